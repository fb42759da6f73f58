import type { MaterialPoint, UpdateFailure } from './point.js';

/** The scalar part of a radial return. The stress falls by 3 G Δε̄ ξ / q, where ξ = s − α at the trial stress. */
export interface RadialReturn {
  /** The trial value q = √(3/2) |ξ|, which the caller sets. The material sets the rest. */
  trial: number;
  /** Δε̄ */
  increment: number;
  /** The back stress grows by this times Δε̄ ξ / q. */
  kinematicModulus: number;
  /** The two shear moduli of the tangent; see radial-tangent.ts. */
  secantShear: number;
  tangentShear: number;
}

export function createRadialReturn(): RadialReturn {
  return {
    trial: Number.NaN,
    increment: Number.NaN,
    kinematicModulus: 0,
    secantShear: Number.NaN,
    tangentShear: Number.NaN,
  };
}

/**
 * A Mises surface, √(3/2) |s − α| = Y, with Y = `initialRadius` + `slope` × one of the state variables. The entries are
 * places in the state. The plastic work is Δε̄ times the mean, over both ends of the step, of the Mises stress if there is a
 * back stress, and otherwise of Y.
 */
export interface MisesSurface {
  readonly initialRadius: number;
  readonly slope: number;
  readonly hardeningEntry: number;
  /** The entries to which each step writes Y, and 1 if it yields or else 0. */
  readonly radiusEntry: number;
  readonly yieldingEntry: number;
  /** Where the back stress α begins, or −1 if there is none. */
  readonly backStressEntry: number;
  /**
   * Finds the flow of a point that yields, and brings the scalars of its state, which begins at `at`, to the end of the
   * step. Of `point` it may read only the time step, the temperatures and the flags.
   */
  flow(outcome: RadialReturn, state: Float64Array, at: number, point: MaterialPoint): UpdateFailure | undefined;
}

/**
 * The stresses within which a material follows Hooke's isotropic law with constant moduli, and its work is that of the
 * trapezoidal rule. The elements then do the tensor algebra of its points themselves, in place of calling `update`.
 */
export interface ElasticRange {
  readonly bulk: number;
  readonly shear: number;
  /** A material that never yields has no surface. */
  readonly surface: MisesSurface | undefined;
}
