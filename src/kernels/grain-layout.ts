// The layout of the arrays through which the grain kernels take and return their numbers. TypeScript and AssemblyScript
// both read this file.
//
// Two models share the layout: the rate form, which is the material `cp`, and the finite crystal, `finite_crystal`.
// Where an entry means something else in each, it has one name for each model, and a neutral name for code that serves
// both.

// The record of a grain, which is part of the restart format.
/** The initial orientation g, a 3×3 matrix that takes sample components to crystal components. */
export const ORIENTATION = 0;
/** A 3×3 matrix that holds the plastic part of the deformation. */
export const PLASTIC_PART = 9;
/** In the rate form, the plastic rotation R_p. */
export const PLASTIC_ROTATION = PLASTIC_PART;
/** In the finite crystal, A = F_p⁻¹ gᵀ, so that F A is the elastic deformation of the lattice. */
export const INVERSE_PLASTIC_DEFORMATION = PLASTIC_PART;
/** The first six unknowns of an update. `HARDENING`, the seventh, must follow them. */
export const STRESS = 18;
/** In the rate form, the stress in the unrotated frame. */
export const UNROTATED_STRESS = STRESS;
/** In the finite crystal, Ĉ_e − I in the axes of the crystal. */
export const ELASTIC_STRAIN = STRESS;
/** The seventh unknown of an update. */
export const HARDENING = 24;
/** In the rate form, the part y of the slip resistance that strain has added. It is 0 before the first step. */
export const ADDED_RESISTANCE = HARDENING;
/** In the finite crystal, the sum Σ g over the slip systems. */
export const TOTAL_HARDENING = HARDENING;
/** The index of the grain's crystal among those of the material. */
export const CRYSTAL = 25;
export const PLASTIC_INCREMENT = 26;
/** The last step's slip on each system. Each system's g, or its resistance by a plug-in's law, comes after these. */
export const SLIPS = 32;

// The grain inputs, which a point gives to all its grains of one crystal.
/** The reference slip d of the power law Δγ = d (τ/G)ⁿ. */
export const REFERENCE_SLIP = 0;
/** A value of τ/G that the solution is unlikely to pass by much. */
export const RATIO_CAP = 1;
// The inputs of the rate form, whose slip resistance is G = floor + scale · y.
export const STRAIN = 2;
/** R, by which WARP3D turns the plastic spin. An objective update does not read it. */
export const ROTATION = 8;
export const FLOOR = 17;
export const SCALE = 18;
export const INVERSE_SATURATION = 19;
/** The slip per unit of τ that diffusion adds. */
export const DIFFUSION = 20;
export const FIRST_HARDENING = 21;
/** ∂ ln d/∂Δε, and the derivatives of the floor and of the inverse saturation by ln d. */
export const RATE_GRADIENT = 22;
export const FLOOR_SLOPE = 28;
export const SATURATION_SLOPE = 29;
/** The step's spin of the material within the unrotated frame, as (W₂₃, W₃₁, W₁₂). */
export const MATERIAL_SPIN = 30;
// The inputs of the finite crystal: the isochoric stretch at the end of the step, and the step's change of its square.
export const STRETCH = 2;
export const SQUARE_CHANGE = 11;
/** The size of that change as a strain. It stays fixed while a tangent is found by differences. */
export const STEP_STRAIN = 17;
export const INPUT_SIZE = 33;

// The sums over the grains of a point.
/** The six components from which the material finds its stress. */
export const RESPONSE = 0;
/** In the rate form, the unrotated stress. */
export const STRESS_SUM = RESPONSE;
/** In the finite crystal, b̂_e − I. */
export const SPATIAL_ELASTIC_STRAIN = RESPONSE;
/** The derivative of the response by the strain, column by column. */
export const TANGENT = 6;
export const PLASTIC_STRAIN = 42;
export const PLASTIC_WORK = 48;
export const EQUIVALENT_STRAIN = 49;
export const ITERATIONS = 50;
export const FAILURES = 51;
export const SLIP_SUMS = 52;

// The constants of a crystal.
export const EXPONENT = 0;
/** The modulus that scales the hardening. */
export const HARDENING_MODULUS = 1;
/** In the rate form, θ₀. */
export const INITIAL_HARDENING_RATE = HARDENING_MODULUS;
/** In the finite crystal, Q/μ. */
export const RELATIVE_HARDENING_MODULUS = HARDENING_MODULUS;
// The constants of the rate form, beginning with the exponent m of the Voce law.
export const VOCE_EXPONENT = 2;
/** 1 if hᵐ keeps the sign of h, and 0 if it is |h|ᵐ. */
export const KEEPS_SIGN = 3;
/** 1 if the stress, the stiffness and the slip systems turn with the lattice, and 0 if they turn as in WARP3D. */
export const IS_OBJECTIVE = 4;
// The constants of the finite crystal: G₀/μ, q, B, μ, and the number of substeps, where 0 lets the kernel choose.
export const FRICTION = 2;
export const LATENT_RATIO = 3;
export const SATURATION = 4;
export const SHEAR_MODULUS = 5;
export const SUBSTEPS = 6;
export const CONSTANT_COUNT = 8;

// The methods of an update.
export const RATE_FORM = 0;
export const BACKWARD_EULER = 1;
export const RUNGE_KUTTA = 2;
export const OPERATOR_SPLIT = 3;

// The flags of an update.
export const WITH_TANGENT = 1;
/** The records for the end of the step hold a first guess on entry. */
export const FROM_GUESS = 2;
export const WITH_GRADIENT = 4;
/** The guess holds the resistance of each system, which stays as it is. */
export const GIVEN_RESISTANCES = 8;
export const ISOTROPIC = 16;
/** In the rate form, the plastic work takes the mean stress of the step, and not that of its end. */
export const TRAPEZOID_WORK = 32;

/** The most grains in one update. */
export const BATCH_SIZE = 128;
export const MOST_SYSTEMS = 48;
