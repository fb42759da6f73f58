// The record of an integration point: these entries, then the material's state variables. TypeScript and AssemblyScript
// both read this file.

export const STRESS = 0;
export const STRAIN = 6;
export const WORK = 12;
export const PLASTIC_WORK = 13;
export const MATERIAL_STATE = 14;

/** The count of doubles in each of the two copies of records that the element kernels hold. Both stay in a fast cache. */
export const RECORD_CAPACITY = 2048;
/** The count of the assembly's targets that the kernels hold. */
export const TARGET_CAPACITY = 1024;

// The elastic range of a point; see materials/core/elastic-range.ts.
export const RANGE_BULK = 0;
export const RANGE_SHEAR = 1;
export const RANGE_RADIUS = 2;
export const RANGE_SLOPE = 3;
export const RANGE_SIZE = 4;

// The numbers of a point's `RadialReturn`; see the same file.
export const RETURN_TRIAL = 0;
export const RETURN_INCREMENT = 1;
export const RETURN_KINEMATIC_MODULUS = 2;
export const RETURN_SECANT_SHEAR = 3;
export const RETURN_TANGENT_SHEAR = 4;
export const RETURN_SIZE = 5;
