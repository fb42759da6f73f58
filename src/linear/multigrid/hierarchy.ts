import { type LinearKernels, loadLinearKernels } from '../../kernels/linear.js';
import type { Arena } from '../../parallel/arena.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedReals } from '../../parallel/shared.js';
import type { BlockMatrix } from '../assembled/matrix.js';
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

/** Positions in units of the model's size keep the turns of aggregates in the range of single precision. */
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
  private readonly top: LevelVectors;
  private readonly bottom: LevelVectors;
  private readonly bottomDoubles: Float64Array;
  /** All single-precision matrices are multiplied by this. */
  private scale = 1;

  /** The matrix must be complete, since the hierarchy holds for its fixed equations only. */
  constructor(
    private readonly fine: BlockMatrix,
    positions: Float64Array,
    localAxes: LocalAxes | undefined,
    arena: Arena,
    pool: Pool,
  ) {
    this.size = fine.size;
    this.kernels = loadLinearKernels(arena.memory);
    this.top = allocateLevelVectors(fine.size, arena);
    const { free } = fine.data;
    let [matrix, vectors] = [fine, this.top];
    let points: Points = { positions: atUnitSize(positions), neighbours: fine.data.pattern.neighbours };
    let isActive = new Uint8Array(fine.size / 3).map(
      (_, group) => free[3 * group] | free[3 * group + 1] | free[3 * group + 2],
    );
    const coarsestPoints = Number(process.env.CP ?? 300);
    while (isActive.includes(1) && (isActive.length > coarsestPoints || matrix === fine)) {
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
      if (process.env.DBG)
        console.error(
          'level',
          isActive.length,
          'blocks',
          matrix.data.pattern.stored.entries.length,
          'P',
          transfer.blockCount,
          '->',
          aggregation.centres.length / 3,
        );
      [matrix, vectors, points] = [transfer.coarseMatrix, transfer.coarseVectors, transfer.coarsePoints];
      isActive = new Uint8Array(matrix.size / 6).fill(1);
    }
    const groupPositions =
      matrix === fine
        ? points.positions
        : sharedReals(new Float64Array(matrix.size).map((_, k) => points.positions[3 * Math.floor(k / 6) + (k % 3)]));
    const symbolic = analyzePattern(matrix.data.pattern.neighbours, matrix.data.free, groupPositions, pool);
    if (process.env.DBG) console.error('coarsest ops', symbolic.operations, symbolic.offsets.at(-1));
    this.coarsest = new Factor(matrix.data, symbolic, 'double', arena, pool);
    this.bottom = vectors;
    this.bottomDoubles = arena.allocate(Float64Array, 2 * matrix.size);
  }

  /** Of each level's matrix, finest first. */
  get blockCounts(): number[] {
    return [this.fine.blockCount, ...this.levels.map(({ transfer }) => transfer.coarseMatrix.blockCount)];
  }

  /** Builds all levels from the matrix's present values. */
  rebuild(): undefined {
    const { values, free, pattern } = this.fine.data;
    let largest = 0;
    for (let equation = 0; equation < free.length; equation++)
      if (free[equation])
        largest = Math.max(
          largest,
          values[9 * (pattern.stored.start[((equation / 3) | 0) + 1] - 1) + 4 * (equation % 3)],
        );
    this.scale = 1 / (largest || 1);
    for (const [index, { smoother, transfer }] of this.levels.entries()) {
      smoother.load(this.scale);
      transfer.smooth(this.scale * Number(index === 0 ? (process.env.OM ?? 0.4) : (process.env.OM1 ?? 0.4)));
      transfer.project();
    }
    this.coarsest.compute();
  }

  /** Takes the present values on the finest level alone. */
  refresh(): void {
    this.levels[0]?.smoother.load(this.scale);
  }

  apply(rightSide: Float64Array, solution: Float64Array): void {
    const { kernels, top, levels, bottom, bottomDoubles } = this;
    kernels.narrowGroups(rightSide.byteOffset, top.rightSide.byteOffset, 1, 0, this.size / 3);
    for (const { smoother, transfer } of levels) {
      smoother.sweepForward();
      transfer.restrict();
    }
    const { size } = this.coarsest;
    kernels.widenGroups(bottomDoubles.byteOffset, bottom.rightSide.byteOffset, 1, 0, size / 3);
    this.coarsest.apply(bottomDoubles, bottomDoubles.subarray(size));
    kernels.narrowGroups(bottomDoubles.byteOffset + 8 * size, bottom.solution.byteOffset, 1 / this.scale, 0, size / 3);
    for (let index = levels.length - 1; index >= 0; index--) {
      levels[index].transfer.prolong();
      levels[index].smoother.sweepBackward();
    }
    kernels.widenGroups(solution.byteOffset, top.solution.byteOffset, this.scale, 0, this.size / 3);
  }

  release(): void {
    for (const { smoother, transfer } of this.levels) for (const part of [smoother, transfer]) part.release();
    this.coarsest.release();
  }
}
