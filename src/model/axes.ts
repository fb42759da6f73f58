import { ModelError } from './checks.js';

const cross = (a: readonly number[], b: readonly number[]): number[] =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (a: readonly number[]): number[] => a.map((value) => value / Math.hypot(...a));

/**
 * Returns three orthonormal axes, one after the other, from six numbers: the first axis, and a vector in the plane of
 * the first two.
 */
export function materialAxes(vectors: readonly number[]): number[] {
  if (vectors.length !== 6 || !vectors.every(Number.isFinite))
    throw new ModelError('material axes take six finite numbers, which are two vectors');
  const first = unit(vectors.slice(0, 3));
  const normal = cross(first, unit(vectors.slice(3)));
  if (!(Math.hypot(...normal) > 1e-6))
    throw new ModelError('the two vectors of the material axes must be neither zero nor parallel');
  const third = unit(normal);
  return [...first, ...cross(third, first), ...third];
}
