import { type LinearKernels, loadLinearKernels } from '../../kernels/linear.js';
import type { Arena } from '../../parallel/arena.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedReals } from '../../parallel/shared.js';
import type { BlockMatrix } from '../assembled/matrix.js';
import { diagonalIndex } from '../assembled/pattern.js';
import { Factor } from '../direct/factor.js';
import { analyzePattern } from '../direct/symbolic.js';
import type { LinearOperator, LocalAxes, SystemStructure } from '../system.js';
import { AggregateTransfer } from './aggregate-transfer.js';
import { aggregate } from './aggregation.js';
import { CornerTransfer } from './corner-transfer.js';
import { findCornerSpace } from './corners.js';
import type { Level, Transfer } from './level.js';
import { allocateLevelVectors, type LevelVectors, Smoother } from './smoother.js';

interface Stage {
  readonly smoother: Smoother;
  readonly transfer: Transfer;
}

/** Coarsening stops at a level with at most this many points, which is solved by a direct factorization. */
const COARSEST_POINTS = 400;
/** A level that keeps more than this share of the points is not worth having. */
const LEAST_COARSENING = 0.7;

/** Scales positions to the model's size, which keeps the rotations of aggregates in the range of single precision. */
function atUnitSize(positions: Float64Array): Float64Array {
  let size = 0;
  for (let k = 3; k < positions.length; k++) size = Math.max(size, Math.abs(positions[k] - positions[k % 3]));
  return sharedReals(positions.map((value, k) => (value - positions[k % 3]) / (size || 1)));
}

const pointCount = ({ points }: Level): number => points.positions.length / 3;

/** Returns 1 for each point of a level that can move. */
function findActivePoints(level: Level): Uint8Array {
  const { free } = level.matrix.data;
  const isActive = new Uint8Array(pointCount(level));
  for (let k = 0, perPoint = free.length / isActive.length; k < free.length; k++)
    isActive[(k / perPoint) | 0] |= free[k];
  return isActive;
}

/**
 * Multigrid that goes from a quadratic mesh to its corners, and on by smoothed aggregation. As an operator it is one
 * V-cycle, for vectors of the matrix's arena.
 */
export class Hierarchy implements LinearOperator {
  readonly size: number;
  private readonly stages: Stage[] = [];
  private readonly coarsest: Factor;
  private readonly kernels: LinearKernels;
  private readonly coarsestVectors: readonly Float64Array[];
  /** All single-precision matrices are multiplied by this one number. */
  private readonly scale = Float64Array.of(1);

  /** The matrix must be complete, since the hierarchy is valid only for the equations that are fixed in it now. */
  constructor(
    private readonly fine: BlockMatrix,
    { positions, edgeEnds }: SystemStructure,
    localAxes: LocalAxes | undefined,
    private readonly arena: Arena,
    private readonly pool: Pool,
  ) {
    this.size = fine.size;
    this.kernels = loadLinearKernels(arena.memory);
    const points = { positions: atUnitSize(positions), neighbours: fine.data.pattern.neighbours };
    let level: Level = { matrix: fine, vectors: allocateLevelVectors(fine.size, arena), points, localAxes };
    const corners = edgeEnds && findCornerSpace(edgeEnds, level);
    if (corners && corners.kept.length <= LEAST_COARSENING * pointCount(level))
      level = this.addStage(level, () => new CornerTransfer(level, corners, arena, pool));
    while (pointCount(level) > COARSEST_POINTS || level.matrix === fine) {
      const aggregation = aggregate(level.points, findActivePoints(level));
      const count = aggregation.centres.length / 3;
      if (count === 0 || count > LEAST_COARSENING * pointCount(level)) break;
      level = this.addStage(level, ({ data }) => new AggregateTransfer(data, level, aggregation, arena, pool));
    }
    const { matrix } = level;
    const perPoint = matrix.size / pointCount(level);
    const groupPositions = sharedReals(
      new Float64Array(matrix.size).map((_, k) => level.points.positions[3 * Math.floor(k / perPoint) + (k % 3)]),
    );
    const symbolic = analyzePattern(matrix.data.pattern.neighbours, matrix.data.free, groupPositions, pool);
    this.coarsest = new Factor(matrix.data, symbolic, 'double', arena, pool, 'float');
    this.coarsestVectors = [0, 1].map(() => arena.allocate(Float64Array, matrix.size));
  }

  /** The number of blocks in each level's matrix, finest first. */
  get blockCounts(): number[] {
    return [this.fine.blockCount, ...this.stages.map(({ transfer }) => transfer.coarse.matrix.blockCount)];
  }

  /** The entries of the prolongators. With `coarseValues` they are all that `restore` reads, and far less than the matrix. */
  get prolongators(): Float32Array[] {
    return this.stages.flatMap(({ transfer: { values } }) => (values ? [values] : []));
  }

  get coarseValues(): Float64Array[] {
    return [this.scale, ...this.stages.slice(0, 1).map(({ transfer }) => transfer.coarse.matrix.data.values)];
  }

  /**
   * Builds all levels from the matrix's present values, and the prolongators only if asked. Those of the elastic matrix
   * serve plastic flow as well as its own would, or better.
   */
  rebuild(withProlongators = true): undefined {
    const { values, free, pattern } = this.fine.data;
    let largest = 0;
    for (let equation = 0; equation < free.length; equation++)
      if (free[equation]) largest = Math.max(largest, values[diagonalIndex(pattern, equation)]);
    this.scale[0] = 1 / (largest || 1);
    this.buildStages(this.stages, withProlongators);
  }

  /** Builds the levels below the first coarse one. `refresh` must follow. */
  restore(): void {
    if (this.stages.length > 0) this.buildStages(this.stages.slice(1), false);
  }

  /** Brings the finest level up to the matrix's present values, and keeps the coarse levels as they are. */
  refresh(): void {
    if (this.stages.length > 0) this.stages[0].smoother.load(this.scale[0]);
    else this.coarsest.compute();
  }

  apply(rightSide: Float64Array, solution: Float64Array): void {
    const { stages } = this;
    for (let index = 0; index < stages.length; index++) {
      stages[index].smoother.sweepForward(index === 0 ? rightSide : undefined);
      stages[index].transfer.restrict();
    }
    if (stages.length > 0) this.solveCoarsest(stages[stages.length - 1].transfer.coarse.vectors);
    else this.coarsest.apply(rightSide, solution);
    for (let index = stages.length - 1; index >= 0; index--) {
      stages[index].transfer.prolong();
      stages[index].smoother.sweepBackward(index === 0 ? solution : undefined, this.scale[0]);
    }
  }

  release(): void {
    for (const { smoother, transfer } of this.stages) for (const part of [smoother, transfer]) part.release();
    this.coarsest.release();
  }

  /** Returns the next coarser level. */
  private addStage({ matrix, vectors }: Level, createTransfer: (smoother: Smoother) => Transfer): Level {
    const smoother = new Smoother(matrix.data, vectors, this.arena, this.pool);
    const transfer = createTransfer(smoother);
    this.stages.push({ smoother, transfer });
    return transfer.coarse;
  }

  private buildStages(stages: readonly Stage[], withProlongators: boolean): void {
    for (const { smoother, transfer } of stages) {
      smoother.load(this.scale[0]);
      if (withProlongators) transfer.smooth?.(this.scale[0]);
      transfer.project();
    }
    this.coarsest.compute();
  }

  private solveCoarsest({ rightSide, solution }: LevelVectors): void {
    const [right, solved] = this.coarsestVectors;
    this.kernels.widenGroups(right.byteOffset, rightSide.byteOffset, 1, 0, right.length / 3);
    (this.coarsest.compact ?? this.coarsest).apply(right, solved);
    this.kernels.narrowGroups(solved.byteOffset, solution.byteOffset, 1 / this.scale[0], 0, right.length / 3);
  }
}
