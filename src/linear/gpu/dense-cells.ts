// The few cells that are not solid elements. The GPU never sees them: they act in the refinement on the CPU.

import type { Lists } from '../../parallel/lists.js';
import { listAt, listCount } from '../../parallel/lists.js';
import { sharedArray } from '../../parallel/shared.js';
import type { CellSink } from '../system.js';

/** A whole square matrix, row by row, for each cell from `first` on. */
export interface DenseCells {
  readonly groupsOfCell: Lists;
  readonly first: number;
  /** Where each of those matrices begins in `values`, with the total at the end. */
  readonly offsets: Float64Array;
  readonly values: Float64Array;
}

export function allocateDenseCells(groupsOfCell: Lists, first: number): DenseCells {
  const offsets = sharedArray(Float64Array, listCount(groupsOfCell) - first + 1);
  for (let k = 1; k < offsets.length; k++)
    offsets[k] = offsets[k - 1] + 9 * listAt(groupsOfCell, first + k - 1).length ** 2;
  return { groupsOfCell, first, offsets, values: sharedArray(Float64Array, offsets[offsets.length - 1]) };
}

/** Returns a sink that adds matrices to the cells. `mirror` is 1 for symmetric matrices, and −1 for skew ones. */
export function addToDenseCells({ groupsOfCell, first, offsets, values }: DenseCells, mirror: number): CellSink {
  return (cell, matrix) => {
    const count = groupsOfCell.start[cell + 1] - groupsOfCell.start[cell];
    const offset = offsets[cell - first];
    for (let a = 0; a < count; a++) {
      for (let b = 0; b <= a; b++) {
        for (let k = 0; k < 9; k++) {
          const row = 3 * a + Math.floor(k / 3);
          const column = 3 * b + (k % 3);
          const value = matrix[9 * (a * count + b) + k];
          values[offset + 3 * count * row + column] += value;
          if (b < a) values[offset + 3 * count * column + row] += mirror * value;
        }
      }
    }
  };
}

/** Adds the product of the cells' matrices and x to y. */
export function addDenseProduct(
  { groupsOfCell, first, offsets, values }: DenseCells,
  x: Float64Array,
  y: Float64Array,
): void {
  const { start, entries } = groupsOfCell;
  for (let cell = first; cell < listCount(groupsOfCell); cell++) {
    let next = offsets[cell - first];
    for (let row = 3 * start[cell]; row < 3 * start[cell + 1]; row++) {
      let sum = 0;
      for (let b = start[cell]; b < start[cell + 1]; b++)
        for (let j = 0; j < 3; j++) sum += values[next++] * x[3 * entries[b] + j];
      y[3 * entries[Math.floor(row / 3)] + (row % 3)] += sum;
    }
  }
}
