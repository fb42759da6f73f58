import type { Vector3 } from '../tensor/vector.js';

/** Points of a reference cell or of one of its faces, and their weights. */
export interface Quadrature {
  /** Parametric coordinates. */
  readonly points: readonly Vector3[];
  readonly weights: readonly number[];
}

/** Sets of points with one weight each. The weights sum to 1, and are scaled to the parametric size. */
export function fromOrbits(
  size: number,
  ...orbits: readonly (readonly [weight: number, points: readonly Vector3[]])[]
): Quadrature {
  return {
    points: orbits.flatMap(([, points]) => points),
    weights: orbits.flatMap(([weight, points]) => points.map(() => size * weight)),
  };
}
