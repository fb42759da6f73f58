import { loadLinearKernels } from '../kernels/linear.js';
import type { Arena } from '../parallel/arena.js';
import { composeLists, invertLists, type Lists, listAt } from '../parallel/lists.js';
import type { Pool } from '../parallel/pool.js';
import { sharedArray } from '../parallel/shared.js';
import type { Task, TaskKind } from '../parallel/task.js';
import type { ElementSink, LinearOperator, LinearSystem, SystemStructure } from './system.js';

/** A sparse matrix of 3×3 blocks with both triangles stored, so that threads can share a product by rows. */
export interface BlockMatrixData {
  readonly memory: WebAssembly.Memory;
  /** The block columns of each block row, ascending. */
  readonly pattern: Lists;
  readonly values: Float64Array;
  readonly elementGroups: Lists;
  readonly diagonal: Float64Array;
  readonly free: Uint8Array;
}

const ROWS_PER_ITEM = 512;

export function assembleInto({ pattern, values, elementGroups }: BlockMatrixData): ElementSink {
  const { start, entries: columns } = pattern;
  const groups = elementGroups.entries;
  const blockOfColumn = new Int32Array(start.length - 1);
  return (element, matrix) => {
    const first = elementGroups.start[element];
    const end = elementGroups.start[element + 1];
    let source = 0;
    for (let a = first; a < end; a++) {
      const row = groups[a];
      for (let k = start[row], last = start[row + 1]; k < last; k++) blockOfColumn[columns[k]] = k;
      for (let b = first; b < end; b++) {
        const target = 9 * blockOfColumn[groups[b]];
        for (let i = 0; i < 9; i++) values[target + i] += matrix[source + i];
        source += 9;
      }
    }
  };
}

function rowRange(matrix: BlockMatrixData, item: number): [first: number, end: number] {
  return [item * ROWS_PER_ITEM, Math.min((item + 1) * ROWS_PER_ITEM, matrix.pattern.start.length - 1)];
}

const clearing: TaskKind<BlockMatrixData> = {
  name: 'clear block matrix',
  prepare: (matrix) => (item) => {
    const [first, end] = rowRange(matrix, item);
    matrix.values.fill(0, 9 * matrix.pattern.start[first], 9 * matrix.pattern.start[end]);
  },
};

/** Adds the diagonal, and gives fixed equations the row and column of the identity. */
function completeRow({ pattern, values, diagonal, free }: BlockMatrixData, row: number): void {
  const rowIsFree = free[3 * row] & free[3 * row + 1] & free[3 * row + 2];
  for (let k = pattern.start[row]; k < pattern.start[row + 1]; k++) {
    const column = pattern.entries[k];
    if (column !== row && rowIsFree & free[3 * column] & free[3 * column + 1] & free[3 * column + 2]) continue;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) if (!(free[3 * row + i] & free[3 * column + j])) values[9 * k + 3 * i + j] = 0;
      if (column === row) values[9 * k + 4 * i] += free[3 * row + i] ? diagonal[3 * row + i] : 1;
    }
  }
}

const completion: TaskKind<BlockMatrixData> = {
  name: 'complete block matrix',
  prepare: (matrix) => (item) => {
    const [first, end] = rowRange(matrix, item);
    for (let row = first; row < end; row++) completeRow(matrix, row);
  },
};

const product: TaskKind<BlockMatrixData> = {
  name: 'block matrix product',
  prepare(matrix) {
    const kernels = loadLinearKernels(matrix.memory);
    const { start, entries } = matrix.pattern;
    return (item, addresses) => {
      const [first, end] = rowRange(matrix, item);
      kernels.blockProduct(
        start.byteOffset,
        entries.byteOffset,
        matrix.values.byteOffset,
        addresses[0],
        addresses[1],
        first,
        end,
      );
    };
  },
};

export const blockMatrixTasks: readonly TaskKind<never>[] = [clearing, completion, product];

/** Each group's neighbours and itself, ascending. */
function findPattern({ elementGroups, groupCount }: SystemStructure): Lists {
  const pattern = composeLists(invertLists(elementGroups, groupCount), elementGroups, groupCount);
  // The pattern is symmetric, so its transpose is the same with sorted rows.
  return invertLists(pattern, groupCount);
}

/** The assembled stiffness. It applies to vectors of its own arena. */
export class BlockMatrix implements LinearOperator {
  readonly size: number;
  readonly data: BlockMatrixData;
  private readonly clearing: Task;
  private readonly completion: Task;
  private readonly product: Task;

  constructor(structure: SystemStructure, arena: Arena, pool: Pool) {
    const { start, entries } = findPattern(structure);
    this.size = 3 * structure.groupCount;
    this.data = {
      memory: arena.memory,
      pattern: { start: arena.copyIntegers(start), entries: arena.copyIntegers(entries) },
      values: arena.allocate(Float64Array, 9 * entries.length),
      elementGroups: structure.elementGroups,
      diagonal: sharedArray(Float64Array, this.size),
      free: sharedArray(Uint8Array, this.size),
    };
    const items = Math.ceil(structure.groupCount / ROWS_PER_ITEM);
    this.clearing = pool.createTask(clearing, this.data, items);
    this.completion = pool.createTask(completion, this.data, items);
    this.product = pool.createTask(product, this.data, items);
  }

  clear(): void {
    this.clearing.run();
  }

  /** Call once, after all elements are in. */
  complete({ diagonal, free }: LinearSystem): void {
    this.data.diagonal.set(diagonal);
    this.data.free.set(free);
    this.completion.run();
  }

  apply(x: Float64Array, result: Float64Array): void {
    this.product.run(x.byteOffset, result.byteOffset);
  }

  /** The index of each row's diagonal block, or −1 for a group that no element has. */
  findDiagonalBlocks(): Int32Array {
    const { pattern } = this.data;
    return Int32Array.from({ length: this.size / 3 }, (_, row) => {
      const offset = listAt(pattern, row).indexOf(row);
      return offset < 0 ? -1 : pattern.start[row] + offset;
    });
  }

  release(): void {
    for (const task of [this.clearing, this.completion, this.product]) task.release();
  }
}
