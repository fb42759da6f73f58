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

/** A Gauss rule on the line from −1 to 1. */
export type GaussRule = readonly (readonly [position: number, weight: number])[];

export const GAUSS = 1 / Math.sqrt(3);
export const TWO_POINTS: GaussRule = [
  [-GAUSS, 1],
  [GAUSS, 1],
];
export const THREE_POINTS: GaussRule = [
  [-Math.sqrt(0.6), 5 / 9],
  [0, 8 / 9],
  [Math.sqrt(0.6), 5 / 9],
];

/**
 * Returns the product of a Gauss rule on the cube from −1 to 1, carried into another cell. `map` returns the image of a
 * point and the Jacobian there. In the order of the points the first axis varies fastest.
 */
export function mappedProduct(line: GaussRule, map: (point: Vector3) => [Vector3, number]): Quadrature {
  const triples = line.flatMap((third) => line.flatMap((second) => line.map((first) => [first, second, third])));
  const images = triples.map(([first, second, third]) => map([first[0], second[0], third[0]]));
  return {
    points: images.map(([point]) => point),
    weights: triples.map(([first, second, third], k) => first[1] * second[1] * third[1] * images[k][1]),
  };
}

/** Returns for each corner of the triangle (0, 0), (1, 0), (0, 1) the point whose other area coordinates are `low`. */
export const nearTriangleCorners = (low: number): Vector3[] => [
  [1 - 2 * low, low, 0],
  [low, 1 - 2 * low, 0],
  [low, low, 0],
];

const ROOT_15 = Math.sqrt(15);

/** Radon's rule on that triangle, which is exact to degree 5. */
export const SEVEN_POINTS = fromOrbits(
  1 / 2,
  [9 / 40, [[1 / 3, 1 / 3, 0]]],
  [(155 - ROOT_15) / 1200, nearTriangleCorners((6 - ROOT_15) / 21)],
  [(155 + ROOT_15) / 1200, nearTriangleCorners((6 + ROOT_15) / 21)],
);
