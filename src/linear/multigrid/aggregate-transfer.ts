import { loadLinearKernels } from '../../kernels/linear.js';
import type { Arena } from '../../parallel/arena.js';
import { awaitEarlier, findConflicts } from '../../parallel/colouring.js';
import type { Lists } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { stage } from '../../parallel/staging.js';
import type { Task, TaskKind } from '../../parallel/task.js';
import { BlockMatrix } from '../assembled/matrix.js';
import { entriesByChunk } from '../assembled/pattern.js';
import type { Aggregation } from './aggregation.js';
import {
  coarseMatrixPass,
  findCoarseNeighbours,
  findPlaces,
  forBothGroups,
  type HalfProduct,
  lowerHalf,
} from './coarse-matrix.js';
import type { Level, Transfer } from './level.js';
import { type ProlongatorData, ProlongatorRows } from './prolongator.js';
import { allocateLevelVectors, type LevelVectors, type SmootherData } from './smoother.js';

interface TransferData extends ProlongatorData {
  readonly coarse: LevelVectors;
  readonly half: HalfProduct;
  /** For each chunk of the fine matrix, the chunks that write to any of the same aggregates. */
  readonly conflicts: Lists;
  /** Per thread: the three arrays that `galerkinRows` works in. */
  readonly scratch: readonly (readonly (Int32Array | Float64Array)[])[];
}

const [SMOOTH, PROJECT, RESTRICT, PROLONG] = [0, 1, 2, 3];

/**
 * ω of the prolongator: 4/3 over the spectral radius of D⁻¹A, which is near 3 for bricks. The number of iterations
 * barely depends on it.
 */
const DAMPING = 0.45;

const addressOf = (array: ArrayBufferView): number => array.byteOffset;

export const transferPass: TaskKind<TransferData> = {
  name: 'multigrid transfer',
  prepare(data, context) {
    const { fine, coarse, half, support, conflicts } = data;
    const { galerkinRows, restrictRows, prolongRows } = loadLinearKernels(fine.matrix.memory);
    const { chunks, stored } = fine.matrix.pattern;
    const [starts, columns, values] = [support.start, support.entries, data.values].map(addressOf);
    const [residual, solution, coarseRight, coarseSolution] = [
      fine.residual,
      fine.solution,
      coarse.rightSide,
      coarse.solution,
    ].map(addressOf);
    const rows = new ProlongatorRows(data);

    const project = (first: number, end: number): void => {
      const matrix = stage(fine.matrix, context.thread, 9 * stored.start[first], 9 * stored.start[end]);
      const [aStart, aColumns] = [stored.start, stored.entries].map(addressOf);
      const [cStart, cColumns, cValues] = [half.neighbours.start, half.neighbours.entries, half.values].map(addressOf);
      const [slots, touched, partials] = data.scratch[context.thread].map(addressOf);
      galerkinRows(
        aStart,
        aColumns,
        matrix,
        starts,
        columns,
        values,
        cStart,
        cColumns,
        cValues,
        slots,
        touched,
        partials,
        first,
        end,
      );
    };

    return (item, given) => {
      const first = chunks[2 * item];
      const end = chunks[2 * item + 1];
      if (given[0] === PROLONG) prolongRows(starts, columns, values, solution, coarseSolution, first, end);
      else if (given[0] === SMOOTH) for (let row = first; row < end; row++) rows.build(row, given[1]);
      else {
        awaitEarlier(context, conflicts, item);
        if (given[0] === PROJECT) project(first, end);
        else restrictRows(starts, columns, values, residual, coarseRight, first, end);
      }
    };
  },
};

/** The transfer to a level whose points are aggregates, each with a translation and a rotation. */
export class AggregateTransfer implements Transfer {
  readonly coarse: Level;
  readonly values: Float32Array;
  private readonly half: HalfProduct;
  private readonly pass: Task;
  private readonly completion: Task;

  constructor(fine: SmootherData, { points, localAxes }: Level, aggregation: Aggregation, arena: Arena, pool: Pool) {
    const count = aggregation.centres.length / 3;
    const { chunks } = fine.matrix.pattern;
    const pointShift = fine.matrix.free.length > points.positions.length ? 1 : 0;
    const support = arena.copyLists(pointShift ? forBothGroups(aggregation.support, false) : aggregation.support);
    const neighbours = findCoarseNeighbours(points.neighbours, aggregation.support, count);
    this.coarse = {
      matrix: new BlockMatrix(forBothGroups(neighbours, true), arena, pool),
      vectors: allocateLevelVectors(6 * count, arena),
      points: { positions: aggregation.centres, neighbours },
      localAxes: undefined,
    };
    this.values = arena.allocate(Float32Array, 18 * support.entries.length);
    const lower = arena.copyLists(lowerHalf(neighbours));
    this.half = { neighbours: lower, values: arena.allocate(Float64Array, 36 * lower.entries.length) };
    const data: TransferData = {
      ...aggregation,
      fine,
      pointShift,
      positions: points.positions,
      localAxes,
      support,
      values: this.values,
      coarse: this.coarse.vectors,
      half: this.half,
      conflicts: findConflicts(entriesByChunk(chunks, support, count), count),
      scratch: Array.from({ length: pool.threadCount }, () => [
        arena.allocate(Int32Array, count),
        arena.allocate(Int32Array, count),
        arena.allocate(Float64Array, 18 * (count + 1)),
      ]),
    };
    const coarse = this.coarse.matrix.data;
    this.pass = pool.createTask(transferPass, data, chunks.length / 2);
    this.completion = pool.createTask(
      coarseMatrixPass,
      { half: this.half, neighbours, places: findPlaces(neighbours, lower), coarse },
      coarse.pattern.chunks.length / 2,
    );
  }

  smooth(scale: number): void {
    this.pass.run(SMOOTH, scale * DAMPING);
  }

  project(): void {
    this.half.values.fill(0);
    this.pass.run(PROJECT);
    this.completion.run();
  }

  restrict(): void {
    this.coarse.vectors.rightSide.fill(0);
    this.pass.run(RESTRICT);
  }

  prolong(): void {
    this.pass.run(PROLONG);
  }

  release(): void {
    for (const part of [this.pass, this.completion, this.coarse.matrix]) part.release();
  }
}
