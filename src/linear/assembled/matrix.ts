import { loadLinearKernels } from '../../kernels/linear.js';
import type { Arena } from '../../parallel/arena.js';
import { awaitEarlier } from '../../parallel/colouring.js';
import { type Lists, listCount } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedArray } from '../../parallel/shared.js';
import { allocateStaged, type Staged, stage } from '../../parallel/staging.js';
import type { Task, TaskKind } from '../../parallel/task.js';
import type { LinearOperator, SystemConditions } from '../system.js';
import { type BlockPattern, layOutPattern } from './pattern.js';

/** A sparse symmetric matrix of 3×3 blocks, each stored row by row. */
export interface BlockMatrixData extends Staged<Float64Array> {
  readonly memory: WebAssembly.Memory;
  readonly pattern: BlockPattern;
  /**
   * A skew matrix of the same pattern that is added to the symmetric one. Smoothers and symmetric factors leave it out.
   */
  readonly skew?: Staged<Float64Array>;
  readonly diagonal: Float64Array;
  readonly free: Uint8Array;
}

const [CLEAR, COMPLETE, MULTIPLY] = [0, 1, 2];

/** Adds the diagonal, and gives fixed equations the row and column of the identity. */
function completeRows({ pattern, values, skew, diagonal, free }: BlockMatrixData, first: number, end: number): void {
  const { start, entries } = pattern.stored;
  for (let row = first; row < end; row++) {
    const rowIsFree = free[3 * row] & free[3 * row + 1] & free[3 * row + 2];
    for (let k = start[row]; k < start[row + 1]; k++) {
      const column = entries[k];
      if (column !== row && rowIsFree & free[3 * column] & free[3 * column + 1] & free[3 * column + 2]) continue;
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          if (free[3 * row + i] & free[3 * column + j]) continue;
          values[9 * k + 3 * i + j] = 0;
          if (skew) skew.values[9 * k + 3 * i + j] = 0;
        }
        if (column === row) values[9 * k + 4 * i] += free[3 * row + i] ? diagonal[3 * row + i] : 1;
      }
    }
  }
}

export const matrixPass: TaskKind<BlockMatrixData> = {
  name: 'block matrix pass',
  prepare(matrix, context) {
    const { blockProduct, skewProduct } = loadLinearKernels(matrix.memory);
    const { chunks, conflicts } = matrix.pattern;
    const { start, entries } = matrix.pattern.stored;
    const [starts, columns] = [start.byteOffset, entries.byteOffset];
    return (item, given) => {
      const first = chunks[2 * item];
      const end = chunks[2 * item + 1];
      if (given[0] === CLEAR) {
        matrix.values.fill(0, 9 * start[first], 9 * start[end]);
        matrix.skew?.values.fill(0, 9 * start[first], 9 * start[end]);
      } else if (given[0] === COMPLETE) completeRows(matrix, first, end);
      else {
        const values = stage(matrix, context.thread, 9 * start[first], 9 * start[end]);
        awaitEarlier(context, conflicts, item);
        blockProduct(starts, columns, values, given[1], given[2], first, end);
        if (!matrix.skew) return;
        const skew = stage(matrix.skew, context.thread, 9 * start[first], 9 * start[end]);
        skewProduct(starts, columns, skew, given[1], given[2], first, end);
      }
    };
  },
};

/**
 * The assembled matrix. The kernels address vectors by their offsets, so `apply` takes only vectors of the arena that
 * holds the matrix.
 */
export class BlockMatrix implements LinearOperator {
  readonly size: number;
  readonly data: BlockMatrixData;
  /** Counts the matrices that have been completed, so that a factor can tell whether it is of the present one. */
  revision = 0;
  private isComplete = false;
  private readonly pass: Task;

  constructor(neighbours: Lists, arena: Arena, pool: Pool, isUnsymmetric = false) {
    const pattern = layOutPattern(neighbours, arena);
    const allocate = (): Staged<Float64Array> =>
      allocateStaged(
        Float64Array,
        9 * pattern.stored.entries.length,
        9 * pattern.largestChunk,
        arena,
        pool.threadCount,
      );
    this.size = 3 * listCount(neighbours);
    this.data = {
      ...allocate(),
      skew: isUnsymmetric ? allocate() : undefined,
      memory: arena.memory,
      pattern,
      diagonal: sharedArray(Float64Array, this.size),
      free: sharedArray(Uint8Array, this.size).fill(1),
    };
    this.pass = pool.createTask(matrixPass, this.data, pattern.chunks.length / 2);
  }

  get blockCount(): number {
    return this.data.pattern.stored.entries.length;
  }

  clear(): void {
    this.isComplete = false;
    this.pass.run(CLEAR);
  }

  /** Adds the diagonal and fixes equations, after all cells have been added. */
  complete({ diagonal, free }: Pick<SystemConditions, 'diagonal' | 'free'>): void {
    if (this.isComplete) throw new Error('The matrix is already set up; clear and fill it first');
    this.isComplete = true;
    this.revision++;
    this.data.diagonal.set(diagonal);
    this.data.free.set(free);
    this.pass.run(COMPLETE);
  }

  apply(x: Float64Array, result: Float64Array): void {
    this.pass.run(MULTIPLY, x.byteOffset, result.byteOffset);
  }

  release(): void {
    this.pass.release();
  }
}
