// Chooses the method that suits a model, by the model's size and shape.

import type { FactorSize, SolverResources } from './method.js';

export type MethodName = 'direct' | 'multigrid' | 'single-precision factor' | 'double-precision factor';

// The next two limits are in operations of one factorization, per group of equations.
/** Below this a factorization costs less than the element matrices do, and exact solves are as good as free. */
const CHEAP_FACTOR = 3e4;
/** Above this, multigrid is faster than even a factor that is reused. */
const EXPENSIVE_FACTOR = 3e5;
/** The count of stored blocks per group in a mesh of 8-node bricks. */
const BRICK_BLOCKS = 14;
/** The estimate of the operations is seldom too high by more than this factor. */
const ESTIMATE_MARGIN = 3;

/** Returns the count of free equations on the smallest of the three planes that halve the model. */
function narrowestCut({ matrix, structure: { positions } }: SolverResources): number {
  const { free, pattern } = matrix.data;
  const { start, entries } = pattern.stored;
  const count = matrix.size / 3;
  const coordinates = new Float64Array(count);
  const cuts = [0, 1, 2].map((axis) => {
    for (let group = 0; group < count; group++) coordinates[group] = positions[3 * group + axis];
    const median = coordinates.slice().sort()[(count - 1) >> 1];
    const isOnCut = new Uint8Array(count);
    for (let row = 0; row < count; row++) {
      const isAbove = coordinates[row] > median;
      for (let k = start[row]; k < start[row + 1]; k++)
        if (coordinates[entries[k]] > median !== isAbove) isOnCut[isAbove ? entries[k] : row] = 1;
    }
    let size = 0;
    for (let equation = 0; equation < free.length; equation++) size += free[equation] & isOnCut[(equation / 3) | 0];
    return size || free.length;
  });
  return Math.min(...cuts);
}

/** Estimates the size of a factor without ordering the equations, from the growth of nested dissection on a cube. */
export function estimateFactorSize(resources: SolverResources): FactorSize {
  const cut = narrowestCut(resources);
  return { operations: 10 * resources.matrix.size * cut ** 1.5, entries: 16 * resources.matrix.size * Math.sqrt(cut) };
}

export function firstMethod(resources: SolverResources, estimate: FactorSize): MethodName {
  const groups = resources.matrix.size / 3;
  // Quadratic elements make a cycle more expensive by their longer rows, and need about as many times more cycles.
  const expensive = EXPENSIVE_FACTOR * groups * Math.max(1, resources.matrix.blockCount / (BRICK_BLOCKS * groups)) ** 2;
  if (estimate.operations > ESTIMATE_MARGIN * expensive) return 'multigrid';
  const { operations } = resources.factorSize;
  return operations <= CHEAP_FACTOR * groups
    ? 'direct'
    : operations <= expensive
      ? 'single-precision factor'
      : 'multigrid';
}
