// Where the grain kernels find their numbers. TypeScript and AssemblyScript both read this file.

// The record of a grain, which is part of the restart format. "Rate" is the model `cp`, and "finite" `finite_crystal`.
/** g, which takes sample components to crystal components at the start. */
export const ORIENTATION = 0;
/** Rate: the plastic rotation R_p. Finite: A = F_p⁻¹ gᵀ, so that F A is the elastic deformation of the lattice. */
export const PLASTIC_PART = 9;
/** Rate: the unrotated stress. Finite: Ĉ_e − I in the axes of the crystal. With the next, the unknowns of an update. */
export const STRESS = 18;
/** Rate: y, the part of the slip resistance that strain has added; 0 before the first step. Finite: Σ g. */
export const HARDENING = 24;
/** The index of its crystal among those of the material. */
export const CRYSTAL = 25;
export const PLASTIC_INCREMENT = 26;
/** The last step's slip on each system. Each system's g, or its resistance by a plug-in's law, comes after these. */
export const SLIPS = 32;

// A pose: what a point asks of the grains of one crystal.
/** d in Δγ = d (τ/G)ⁿ. */
export const REFERENCE_SLIP = 0;
/** A value of τ/G that the solution is unlikely to pass by much. */
export const RATIO_CAP = 1;
// Rate: the resistance is G = floor + scale · y.
export const STRAIN = 2;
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
// Finite: the isochoric stretch at the end of the step, and the step's change of its square.
export const STRETCH = 2;
export const SQUARE_CHANGE = 11;
/** The size of that change as a strain, which the differences for a tangent leave alone. */
export const STEP_STRAIN = 17;
export const INPUT_SIZE = 30;

// The sums over the grains of a point.
/** Rate: the stress. Finite: b̂_e − I. */
export const RESPONSE = 0;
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
/** Rate: θ₀. Finite: Q/μ. */
export const HARDENING_MODULUS = 1;
// Rate.
export const VOCE_EXPONENT = 2;
/** 1 if hᵐ keeps the sign of h. */
export const KEEPS_SIGN = 3;
// Finite: G₀/μ, q, B, μ, and the number of substeps or 0.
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

// Its flags.
export const WITH_TANGENT = 1;
/** The records for the end of the step hold a guess. */
export const FROM_GUESS = 2;
export const WITH_GRADIENT = 4;
/** The guess holds the resistance of each system, which stays as it is. */
export const GIVEN_RESISTANCES = 8;
export const ISOTROPIC = 16;

/** The most grains in one update. */
export const BATCH_SIZE = 128;
export const MOST_SYSTEMS = 48;
