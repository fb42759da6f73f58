// Chooses the method that suits a model, by the model's size and shape.

import { slenderShare } from '../multigrid/corners.js';
import { factorCosts, multigridCosts, solveCost } from './costs.js';
import type { FactorSize, SolverResources } from './method.js';

/** A factorization with no more operations than these, in all and for each group, makes exact solves as good as free. */
const [SMALL_FACTOR, CHEAP_FACTOR] = [5e7, 3e4];
/** The estimate of a factor's cost is seldom too high by more than this factor. */
const ESTIMATE_MARGIN = 3;
/** The usual iterations of a solve: with a reused factor, with multigrid, and with multigrid among slender
 * quadratic bricks of a reduced rule, whose modes of little stiffness neither smoothing nor the corners reach. The second
 * is that of much plastic flow, since a factor is the surer of the two where their costs are close. */
const [FACTOR_ITERATIONS, MULTIGRID_ITERATIONS, SOFT_MULTIGRID_ITERATIONS] = [7, 24, 80];
/** A smaller share of slender edges than this does no such harm. */
const HARMLESS_SLENDER_SHARE = 0.005;
/** The usual number of blocks on the coarse levels, for each block of the matrix. */
const COARSE_SHARE = 0.4;

/** What is expected of the two ways to solve, before either has been tried. */
export interface Forecast {
  readonly first: 'direct' | 'reused-factor' | 'multigrid';
  /** The cost of one factorization, and of one solve of a long run by each way. */
  readonly factorization: number;
  readonly byFactor: number;
  readonly byMultigrid: number;
}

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
function estimateFactorSize(resources: SolverResources): FactorSize {
  const cut = narrowestCut(resources);
  return { operations: 10 * resources.matrix.size * cut ** 1.5, entries: 16 * resources.matrix.size * Math.sqrt(cut) };
}

export function forecast(resources: SolverResources): Forecast {
  const { blockCount, size } = resources.matrix;
  const { hasSoftModes, edgeEnds, positions } = resources.structure;
  const isSoft = hasSoftModes && edgeEnds && slenderShare(edgeEnds, positions) > HARMLESS_SLENDER_SHARE;
  const iterations = isSoft ? SOFT_MULTIGRID_ITERATIONS : MULTIGRID_ITERATIONS;
  const byMultigrid = solveCost(multigridCosts([blockCount, COARSE_SHARE * blockCount]), iterations);
  const compare = (factorSize: FactorSize): Forecast => {
    const costs = factorCosts(blockCount, factorSize, 'single', 'short');
    const byFactor = solveCost(costs, FACTOR_ITERATIONS);
    const isFree = factorSize.operations <= Math.min(SMALL_FACTOR, (CHEAP_FACTOR * size) / 3);
    const first = isFree ? 'direct' : byFactor <= byMultigrid ? 'reused-factor' : 'multigrid';
    return { first, factorization: costs.build, byFactor, byMultigrid };
  };
  const estimate = compare(estimateFactorSize(resources));
  return estimate.byFactor > ESTIMATE_MARGIN * byMultigrid ? estimate : compare(resources.factorSize);
}
