// Finds out whether a material's tangent has a skew part. A wrong verdict only changes how Newton's method converges.

import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { createPoint } from '../core/point.js';

interface Probed {
  initialize(state: Float64Array): void;
  update(point: MaterialPoint): UpdateFailure | undefined;
}

/** Each has shear, and with either sign one dilates and one compacts, so that a surface that depends on pressure is met. */
const DIRECTIONS = [
  [1, -0.7, -0.4, 0.6, -0.3, 0.2],
  [0.2, 0.3, -1, -0.2, 0.4, 0.1],
];
/** These strains reach past the yield point of metals, rocks and soils. */
const SIZES = [1e-3, -1e-3, 1e-2, -1e-2, 5e-2, -5e-2];
/** Differences err by far less than this share of the largest modulus. */
const NOTABLE_SKEW = 0.01;

function hasSkewPart(tangent: Float64Array): boolean {
  const largest = Math.max(...tangent.map(Math.abs));
  return tangent.some((value, k) => value - tangent[6 * (k % 6) + Math.floor(k / 6)] > NOTABLE_SKEW * largest);
}

/** Strains a virgin point in several ways. A trial that the material refuses says nothing. */
export function probeSkewPart(material: Probed, stateSize: number): boolean {
  return DIRECTIONS.some((direction) =>
    SIZES.some((size) => {
      const point = createPoint(stateSize);
      material.initialize(point.state);
      point.strainIncrement.set(direction.map((component) => size * component));
      return material.update(point) === undefined && hasSkewPart(point.tangent);
    }),
  );
}
