// Which method suits a model, judged by its size and shape.

import type { FactorSize, SolverResources } from './method.js';

export type MethodName = 'direct' | 'multigrid' | 'single-precision factor' | 'double-precision factor';

// In operations of one factorization, per group.
/** Below this a factorization costs less than the element matrices do, and exact solves are as good as free. */
const CHEAP_FACTOR = 3e4;
/** Above this, multigrid is faster than even a factor that is reused. */
const DEAR_FACTOR = 3e5;
/** The stored blocks per group among 8-node bricks. */
const BRICK_BLOCKS = 14;
/** The estimate is seldom too high by more than this. */
const ESTIMATE_MARGIN = 3;

/** The free equations on the smallest of the three planes that halve the model. */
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

/** From the growth of nested dissection on a cube, without ordering the equations. */
export function estimateFactorSize(resources: SolverResources): FactorSize {
  const cut = narrowestCut(resources);
  return { operations: 10 * resources.matrix.size * cut ** 1.5, entries: 16 * resources.matrix.size * Math.sqrt(cut) };
}

export function firstMethod(resources: SolverResources, estimate: FactorSize): MethodName {
  const groups = resources.matrix.size / 3;
  // Quadratic elements make a cycle dearer by their longer rows, and need about as many times more cycles.
  const dear = DEAR_FACTOR * groups * Math.max(1, resources.matrix.blockCount / (BRICK_BLOCKS * groups)) ** 2;
  if (estimate.operations > ESTIMATE_MARGIN * dear) return 'multigrid';
  const { operations } = resources.factorSize;
  return operations <= CHEAP_FACTOR * groups ? 'direct' : operations <= dear ? 'single-precision factor' : 'multigrid';
}
