// What the methods cost, in nanoseconds of one thread on the machine where they were tuned. Only the ratios matter.
// They are constants, so that no choice depends on a clock or on the number of threads.

import type { Storage } from '../direct/compact-data.js';
import type { Precision } from '../direct/factor.js';
import type { FactorSize } from './method.js';

export interface Costs {
  readonly build: number;
  readonly iteration: number;
}

const PER_OPERATION = { single: 0.045, double: 0.09 };
/** The cost, for each entry of a factor, of loading it and of the dense work that does not run at full speed. */
const PER_ENTRY_FACTORED = { single: 11, double: 16 };
/** The cost, for each entry of a factor, of both substitutions, whose speed is limited by memory. */
const PER_ENTRY_SOLVED = { short: 0.85, float: 1.35 };
/**
 * The costs, for each block of the matrix, of a product in double precision, of two sweeps in single precision, and of
 * building a hierarchy.
 */
const [PER_BLOCK_MULTIPLIED, PER_BLOCK_SMOOTHED, PER_BLOCK_COARSENED] = [11, 22, 400];
/** A preconditioner is renewed about this seldom. */
const SOLVES_PER_BUILD = 5;

export function factorCosts(blockCount: number, size: FactorSize, precision: Precision, storage: Storage): Costs {
  return {
    build: PER_OPERATION[precision] * size.operations + PER_ENTRY_FACTORED[precision] * size.entries,
    iteration: PER_ENTRY_SOLVED[storage] * size.entries + PER_BLOCK_MULTIPLIED * blockCount,
  };
}

/** `blockCounts` has the number of blocks in each level's matrix, finest first. */
export function multigridCosts(blockCounts: readonly number[]): Costs {
  const all = blockCounts.reduce((sum, count) => sum + count, 0);
  return {
    build: PER_BLOCK_COARSENED * all,
    iteration: PER_BLOCK_MULTIPLIED * blockCounts[0] + PER_BLOCK_SMOOTHED * all,
  };
}

/** Returns the cost of one solve of a long run, with its share of the builds. */
export function solveCost({ build, iteration }: Costs, iterations: number): number {
  return build / SOLVES_PER_BUILD + iterations * iteration;
}
