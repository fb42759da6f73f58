import type { Arena } from '../../parallel/arena.js';
import { type Lists, listCount } from '../../parallel/lists.js';
import { sharedArray } from '../../parallel/shared.js';
import type { CellSink, SystemStructure } from '../system.js';

/** Element matrices in the tiled layout of kernels/simd/linear/element-by-element.ts. */
export interface ElementMatricesData {
  readonly memory: WebAssembly.Memory;
  readonly groupsOfCell: Lists;
  /** Where each element's matrix begins in `values`, with the total at the end. */
  readonly offsets: Float64Array;
  readonly values: Float64Array;
  /** The diagonal of the sum of the matrices. */
  readonly diagonalSum: Float64Array;
}

function paddedOrder(groupsOfCell: Lists, element: number): number {
  return (3 * (groupsOfCell.start[element + 1] - groupsOfCell.start[element]) + 1) & ~1;
}

export function largestOrder(groupsOfCell: Lists): number {
  let largest = 0;
  for (let element = 0; element < listCount(groupsOfCell); element++) {
    largest = Math.max(largest, paddedOrder(groupsOfCell, element));
  }
  return largest;
}

export function allocateElementMatrices(
  { groupsOfCell, groupCount }: SystemStructure,
  arena: Arena,
): ElementMatricesData {
  const count = listCount(groupsOfCell);
  const offsets = sharedArray(Float64Array, count + 1);
  for (let element = 0; element < count; element++) {
    const order = paddedOrder(groupsOfCell, element);
    offsets[element + 1] = offsets[element] + (order * (order + 2)) / 2;
  }
  return {
    memory: arena.memory,
    groupsOfCell: {
      start: arena.copyIntegers(groupsOfCell.start),
      entries: arena.copyIntegers(groupsOfCell.entries),
    },
    offsets,
    values: arena.allocate(Float64Array, offsets[count]),
    diagonalSum: arena.allocate(Float64Array, 3 * groupCount),
  };
}

/** Returns for each stored value its index in a matrix of 3×3 blocks, or −1 if the value is padding. */
function tileSources(groupCount: number): Int32Array {
  const order = 3 * groupCount;
  const source = (i: number, j: number): number =>
    i < j
      ? source(j, i)
      : i < order
        ? 9 * (Math.floor(i / 3) * groupCount + Math.floor(j / 3)) + 3 * (i % 3) + (j % 3)
        : -1;
  const sources: number[] = [];
  for (let i = 0; i < order; i += 2) {
    for (let j = i; j < order; j += 2)
      sources.push(source(i, j), source(i, j + 1), source(i + 1, j), source(i + 1, j + 1));
  }
  return Int32Array.from(sources);
}

export function storeInto({ groupsOfCell, offsets, values, diagonalSum }: ElementMatricesData): CellSink {
  const sourcesByCount: Int32Array[] = [];
  return (element, matrix) => {
    const first = groupsOfCell.start[element];
    const count = groupsOfCell.start[element + 1] - first;
    sourcesByCount[count] ??= tileSources(count);
    const sources = sourcesByCount[count];
    const offset = offsets[element];
    for (let k = 0; k < sources.length; k++) values[offset + k] = sources[k] < 0 ? 0 : matrix[sources[k]];
    for (let a = 0; a < count; a++) {
      const equation = 3 * groupsOfCell.entries[first + a];
      for (let i = 0; i < 3; i++) diagonalSum[equation + i] += matrix[9 * a * (count + 1) + 4 * i];
    }
  };
}
