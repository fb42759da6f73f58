import type { Vector3 } from '../tensor/vector.js';

/** Points of a reference cell or of one of its faces, and their weights. */
export interface Quadrature {
  /** The parametric coordinates of the points. */
  readonly points: readonly Vector3[];
  readonly weights: readonly number[];
}

/**
 * Builds a rule from orbits, which are sets of points that share one weight. The weights of all points must sum to 1,
 * and are multiplied by `size`, the parametric size of the cell.
 */
export function fromOrbits(
  size: number,
  ...orbits: readonly (readonly [weight: number, points: readonly Vector3[]])[]
): Quadrature {
  return {
    points: orbits.flatMap(([, points]) => points),
    weights: orbits.flatMap(([weight, points]) => points.map(() => size * weight)),
  };
}
