// What the methods cost, in nanoseconds of one thread on the machine where they were tuned. Only the ratios matter.
// They are constants, so that no choice depends on a clock or on the number of threads.

import type { Precision } from '../direct/factor.js';
import type { Hierarchy } from '../multigrid/hierarchy.js';
import type { FactorSize, SolverResources } from './method.js';

const PER_OPERATION = { single: 0.04, double: 0.075 };
/** The cost, for each entry of a factor, of loading it and of the dense work that does not run at full speed. */
const PER_ENTRY_FACTORED = 15;
/** The cost, for each entry of a factor, of both substitutions, whose speed is limited by memory. */
const PER_ENTRY_SOLVED = { single: 1.2, double: 1.8 };
/**
 * The costs, for each block of the matrix, of a product in double precision, of two sweeps in single precision, and of
 * building a hierarchy.
 */
const [PER_BLOCK_MULTIPLIED, PER_BLOCK_SMOOTHED, PER_BLOCK_COARSENED] = [12, 24, 550];

export function factorCosts(
  { matrix }: SolverResources,
  { operations, entries }: FactorSize,
  precision: Precision,
): { buildCost: number; iterationCost: number } {
  return {
    buildCost: PER_OPERATION[precision] * operations + PER_ENTRY_FACTORED * entries,
    iterationCost: PER_ENTRY_SOLVED[precision] * entries + PER_BLOCK_MULTIPLIED * matrix.blockCount,
  };
}

export function hierarchyCost({ blockCounts }: Hierarchy): number {
  return PER_BLOCK_COARSENED * blockCounts.reduce((sum, count) => sum + count, 0);
}

export function cycleCost({ blockCounts }: Hierarchy): number {
  return (
    PER_BLOCK_MULTIPLIED * blockCounts[0] + PER_BLOCK_SMOOTHED * blockCounts.reduce((sum, count) => sum + count, 0)
  );
}
