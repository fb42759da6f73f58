// Searches over all deviators, to check a gauge once, when its material is made.

import { symmetricEigen } from '../../../tensor/eigen.js';
import { fromDeviatoric, matrix3, toDeviatoric } from '../../../tensor/matrix.js';
import type { Gauge } from './gauges.js';

const SAMPLES = 600;
const REFINEMENTS = 400;
/** The multiples of these square roots, modulo 1, spread evenly over the unit cube. */
const STRIDES: readonly number[] = [2, 3, 5, 7, 11].map(Math.sqrt);

/**
 * Returns the least value of a function of unit deviators, or NaN if it meets one. It samples all directions, and then
 * makes ever smaller moves from the best.
 */
function leastOverDirections(valueAt: (direction: Float64Array) => number): number {
  let best = new Float64Array(5);
  let least = Number.POSITIVE_INFINITY;
  for (let k = 1; k <= SAMPLES + REFINEMENTS; k++) {
    const reach = k > SAMPLES ? 0.5 * 0.99 ** (k - SAMPLES) : 1;
    const moved = best.map((value, i) => (k > SAMPLES ? value : 0) + reach * (2 * ((k * STRIDES[i]) % 1) - 1));
    const length = Math.hypot(...moved);
    const direction = moved.map((value) => value / length);
    const value = valueAt(direction);
    if (Number.isNaN(value)) return value;
    if (value < least) [least, best] = [value, direction];
  }
  return least;
}

export function leastValue(gauge: Gauge): number {
  const [tensor, gradient] = [matrix3(), matrix3()];
  return leastOverDirections((direction) => {
    fromDeviatoric(direction, tensor);
    return gauge.evaluate(tensor, gradient);
  });
}

/** Whether the Hessian has no negative eigenvalue anywhere. */
export function isConvex(gauge: Gauge): boolean {
  const [tensor, gradient] = [matrix3(), matrix3()];
  const [hessian, values, vectors] = [new Float64Array(25), new Float64Array(5), new Float64Array(25)];
  const change = 1e-6;
  const slopeAt = (direction: Float64Array): Float64Array => {
    fromDeviatoric(direction, tensor);
    const value = gauge.evaluate(tensor, gradient);
    const slope = new Float64Array(5);
    toDeviatoric(gradient, slope);
    return value > 0 ? slope : slope.fill(Number.NaN);
  };
  const leastCurvature = (direction: Float64Array): number => {
    const base = slopeAt(direction);
    const size = Math.hypot(...base);
    for (let i = 0; i < 5; i++) {
      const moved = slopeAt(direction.with(i, direction[i] + change));
      // A gauge is straight along its own ray, which must not count as its least curvature.
      for (let j = 0; j <= i; j++)
        hessian[5 * i + j] = hessian[5 * j + i] = (moved[j] - base[j]) / (change * size) + direction[i] * direction[j];
    }
    if (!hessian.every(Number.isFinite)) return Number.NaN;
    symmetricEigen(hessian, values, vectors);
    return values[4];
  };
  return leastOverDirections(leastCurvature) > -1e-4;
}
