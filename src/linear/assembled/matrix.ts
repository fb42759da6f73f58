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
  /** For each group, bit i is set if its equation i is free. */
  readonly freeBits: Uint8Array;
  /** Holds 1 for each group that is coupled to an equation which is fixed, or has been. */
  readonly isNearFixed: Uint8Array;
}

const [CLEAR, COMPLETE, MULTIPLY] = [0, 1, 2];

const ALL_FREE = 7;

/** Zeroes the rows and columns of a block whose bits are not set. */
function maskBlock(values: Float64Array, at: number, rowBits: number, columnBits: number): void {
  for (let i = 0; i < 3; i++) {
    if (!((rowBits >> i) & 1)) values[at + 3 * i] = values[at + 3 * i + 1] = values[at + 3 * i + 2] = 0;
    if (!((columnBits >> i) & 1)) values[at + i] = values[at + i + 3] = values[at + i + 6] = 0;
  }
}

/** Adds the diagonal, and gives fixed equations the row and column of the identity. */
function completeRows(matrix: BlockMatrixData, first: number, end: number): void {
  const { values, skew, diagonal, free, freeBits, isNearFixed } = matrix;
  const { start, entries } = matrix.pattern.stored;
  for (let row = first; row < end; row++) {
    if (isNearFixed[row]) {
      for (let k = start[row]; k < start[row + 1]; k++) {
        if ((freeBits[row] & freeBits[entries[k]]) === ALL_FREE) continue;
        maskBlock(values, 9 * k, freeBits[row], freeBits[entries[k]]);
        if (skew) maskBlock(skew.values, 9 * k, freeBits[row], freeBits[entries[k]]);
      }
    }
    for (let i = 0, at = 9 * (start[row + 1] - 1); i < 3; i++) {
      const added = free[3 * row + i] ? diagonal[3 * row + i] : 1;
      if (added !== 0) values[at + 4 * i] += added;
    }
  }
}

/** Brings `freeBits` and `isNearFixed` up to date with `free`. */
function noteFixedEquations({ free, freeBits, isNearFixed, pattern: { neighbours } }: BlockMatrixData): void {
  for (let group = 0; group < freeBits.length; group++) {
    const bits = free[3 * group] | (free[3 * group + 1] << 1) | (free[3 * group + 2] << 2);
    if (bits === freeBits[group]) continue;
    freeBits[group] = bits;
    for (let k = neighbours.start[group]; k < neighbours.start[group + 1]; k++) isNearFixed[neighbours.entries[k]] = 1;
  }
}

export const matrixPass: TaskKind<BlockMatrixData> = {
  name: 'block matrix pass',
  prepare(matrix, context) {
    const { blockProduct, skewProduct, clearBytes } = loadLinearKernels(matrix.memory);
    const { chunks, conflicts } = matrix.pattern;
    const { start, entries } = matrix.pattern.stored;
    const [starts, columns] = [start.byteOffset, entries.byteOffset];
    const clear = ({ values, stages }: Staged<Float64Array>, from: number, to: number): void => {
      if (stages.length > 0) values.fill(0, from, to);
      else clearBytes(values.byteOffset + 8 * from, 8 * (to - from));
    };
    return (item, given) => {
      const first = chunks[2 * item];
      const end = chunks[2 * item + 1];
      if (given[0] === CLEAR) {
        clear(matrix, 9 * start[first], 9 * start[end]);
        if (matrix.skew) clear(matrix.skew, 9 * start[first], 9 * start[end]);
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
      freeBits: sharedArray(Uint8Array, this.size / 3).fill(ALL_FREE),
      isNearFixed: sharedArray(Uint8Array, this.size / 3),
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
    noteFixedEquations(this.data);
    this.pass.run(COMPLETE);
  }

  apply(x: Float64Array, result: Float64Array): void {
    this.pass.run(MULTIPLY, x.byteOffset, result.byteOffset);
  }

  release(): void {
    this.pass.release();
  }
}
