// What the stiffness needs of an integration point, in global axes. TypeScript and AssemblyScript both read this file.

/** The 6×6 moduli, with the terms of the stress rate, times the volume. */
export const MODULI = 0;
/** The Cauchy stress times the volume; zero in small strain. */
export const STRESS = 36;
/** ∂ξ/∂x */
export const INVERSE_JACOBIAN = 42;
export const VOLUME = 51;
export const POINT_SIZE = 52;

// The choices for the stress terms that a finite-strain stiffness has beside the geometric one.
export const NO_TERMS = 0;
/** The matrix Q of simd/element/moduli.ts, and in a B-bar element the geometric term too, are as WARP3D has them. */
export const WARP3D_TERMS = 1;
/** The derivative of the force, if the moduli give the Jaumann rate of the Kirchhoff stress per present volume. */
export const EXACT_TERMS = 2;

// The short form of a tangent D = K m mᵀ + 2 G I_dev + c n nᵀ, in which n is a deviator.
export const RADIAL_DIRECTION = 0;
export const RADIAL_BULK = 6;
export const RADIAL_SHEAR = 7;
/** The factor c. Where it is zero, n is not read. */
export const RADIAL_FACTOR = 8;
export const RADIAL_SIZE = 10;
