import { type LinearKernels, loadLinearKernels } from '../../kernels/linear.js';
import type { Arena } from '../../parallel/arena.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedReals } from '../../parallel/shared.js';
import type { BlockMatrix } from '../assembled/matrix.js';
import { diagonalIndex } from '../assembled/pattern.js';
import { Factor } from '../direct/factor.js';
import { analyzePattern } from '../direct/symbolic.js';
import type { LinearOperator, LocalAxes } from '../system.js';
import { aggregate, type Points } from './aggregation.js';
import { allocateLevelVectors, type LevelVectors, Smoother } from './smoother.js';
import { Transfer } from './transfer.js';

interface Level {
  readonly smoother: Smoother;
  readonly transfer: Transfer;
}

/** Coarsening stops at a level with at most this many points, which is solved by a direct factorization. */
const COARSEST_POINTS = 400;
/**
 * ω of the prolongator: 4/3 over the spectral radius of D⁻¹A, which is near 3 for bricks. The number of iterations
 * barely depends on it.
 */
const DAMPING = 0.45;

/** Scales positions to the model's size, which keeps the rotations of aggregates in the range of single precision. */
function atUnitSize(positions: Float64Array): Float64Array {
  let size = 0;
  for (let k = 3; k < positions.length; k++) size = Math.max(size, Math.abs(positions[k] - positions[k % 3]));
  return sharedReals(positions.map((value, k) => (value - positions[k % 3]) / (size || 1)));
}

/** Smoothed-aggregation multigrid. As an operator it is one V-cycle, for vectors of the matrix's arena. */
export class Hierarchy implements LinearOperator {
  readonly size: number;
  private readonly levels: Level[] = [];
  private readonly coarsest: Factor;
  private readonly kernels: LinearKernels;
  private readonly coarsestVectors: readonly Float64Array[];
  /** All single-precision matrices are multiplied by this. */
  private scale = 1;

  /** The matrix must be complete, since the hierarchy is valid only for the equations that are fixed in it now. */
  constructor(
    private readonly fine: BlockMatrix,
    positions: Float64Array,
    localAxes: LocalAxes | undefined,
    arena: Arena,
    pool: Pool,
  ) {
    this.size = fine.size;
    this.kernels = loadLinearKernels(arena.memory);
    const { free } = fine.data;
    let [matrix, vectors] = [fine, allocateLevelVectors(fine.size, arena)];
    let points: Points = { positions: atUnitSize(positions), neighbours: fine.data.pattern.neighbours };
    let isActive = new Uint8Array(fine.size / 3).map(
      (_, group) => free[3 * group] | free[3 * group + 1] | free[3 * group + 2],
    );
    while (isActive.includes(1) && (isActive.length > COARSEST_POINTS || matrix === fine)) {
      const aggregation = aggregate(points, isActive);
      if (aggregation.centres.length > 0.7 * points.positions.length) break;
      const smoother = new Smoother(matrix.data, vectors, arena, pool);
      const transfer = new Transfer(
        smoother.data,
        points,
        aggregation,
        matrix === fine ? localAxes : undefined,
        arena,
        pool,
      );
      this.levels.push({ smoother, transfer });
      [matrix, vectors, points] = [transfer.coarseMatrix, transfer.coarseVectors, transfer.coarsePoints];
      isActive = new Uint8Array(matrix.size / 6).fill(1);
    }
    const groupPositions =
      matrix === fine
        ? points.positions
        : sharedReals(new Float64Array(matrix.size).map((_, k) => points.positions[3 * Math.floor(k / 6) + (k % 3)]));
    const symbolic = analyzePattern(matrix.data.pattern.neighbours, matrix.data.free, groupPositions, pool);
    this.coarsest = new Factor(matrix.data, symbolic, 'double', arena, pool);
    this.coarsestVectors = [0, 1].map(() => arena.allocate(Float64Array, matrix.size));
  }

  /** The number of blocks in each level's matrix, finest first. */
  get blockCounts(): number[] {
    return [this.fine.blockCount, ...this.levels.map(({ transfer }) => transfer.coarseMatrix.blockCount)];
  }

  /** Builds all levels from the matrix's present values. */
  rebuild(): undefined {
    const { values, free, pattern } = this.fine.data;
    let largest = 0;
    for (let equation = 0; equation < free.length; equation++)
      if (free[equation]) largest = Math.max(largest, values[diagonalIndex(pattern, equation)]);
    this.scale = 1 / (largest || 1);
    for (const { smoother, transfer } of this.levels) {
      smoother.load(this.scale);
      transfer.smooth(this.scale * DAMPING);
      transfer.project();
    }
    this.coarsest.compute();
  }

  /** Reloads the finest level's smoother from the matrix's present values, and keeps the coarse levels as they are. */
  refresh(): void {
    this.levels[0]?.smoother.load(this.scale);
  }

  apply(rightSide: Float64Array, solution: Float64Array): void {
    const { levels } = this;
    for (let index = 0; index < levels.length; index++) {
      levels[index].smoother.sweepForward(index === 0 ? rightSide : undefined);
      levels[index].transfer.restrict();
    }
    if (levels.length > 0) this.solveCoarsest(levels[levels.length - 1].transfer.coarseVectors);
    else this.coarsest.apply(rightSide, solution);
    for (let index = levels.length - 1; index >= 0; index--) {
      levels[index].transfer.prolong();
      levels[index].smoother.sweepBackward(index === 0 ? solution : undefined, this.scale);
    }
  }

  release(): void {
    for (const { smoother, transfer } of this.levels) for (const part of [smoother, transfer]) part.release();
    this.coarsest.release();
  }

  private solveCoarsest({ rightSide, solution }: LevelVectors): void {
    const [right, solved] = this.coarsestVectors;
    this.kernels.widenGroups(right.byteOffset, rightSide.byteOffset, 1, 0, right.length / 3);
    this.coarsest.apply(right, solved);
    this.kernels.narrowGroups(solved.byteOffset, solution.byteOffset, 1 / this.scale, 0, right.length / 3);
  }
}
