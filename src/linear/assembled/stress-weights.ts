// The forces on the tiny elements of a crack tip are lost in any norm of the residual, and so is their energy. Exact solves
// bring them to equilibrium all the same. An inexact solve does so only if it also watches the residual as a stress.

import type { Lists } from '../../parallel/lists.js';
import { distanceSquared } from '../multigrid/aggregation.js';

/** In a mesh whose areas differ by less than this factor, the plain norm sees every node. */
const MILD_GRADING = 100;
/** The square of the share of an element's size below which a distance counts as none. */
const COINCIDENT = 1e-16;

/**
 * Returns for each group the square of the inverse of an area that it stands for, with a largest value of 1. It returns
 * nothing for a mesh that is hardly graded.
 */
export function findStressWeights({ start, entries }: Lists, positions: Float64Array): Float64Array | undefined {
  const weights = new Float64Array(start.length - 1);
  let [least, largest] = [Number.POSITIVE_INFINITY, 0];
  for (let group = 0; group < weights.length; group++) {
    let nearest = Number.POSITIVE_INFINITY;
    let farthest = 0;
    for (let k = start[group]; k < start[group + 1]; k++) {
      const distance = distanceSquared(positions, group, entries[k]);
      farthest = Math.max(farthest, distance);
      // Nodes that coincide but for round-off do not set the scale.
      if (distance > COINCIDENT * farthest && distance < nearest) nearest = distance;
    }
    if (farthest === 0) continue;
    weights[group] = 1 / (Math.max(nearest, COINCIDENT * farthest) * farthest);
    least = Math.min(least, weights[group]);
    largest = Math.max(largest, weights[group]);
  }
  return largest > MILD_GRADING ** 2 * least ? weights.map((weight) => weight / largest) : undefined;
}
