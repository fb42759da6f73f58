import { composeLists, invertLists, type Lists, listCount } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedArray } from '../../parallel/shared.js';
import type { TaskKind } from '../../parallel/task.js';
import type { CellSink, SystemStructure } from '../system.js';
import type { BlockMatrixData } from './matrix.js';
import type { BlockPattern } from './pattern.js';

/** Where the blocks of each element matrix go. */
export interface Assembly {
  readonly values: Float64Array;
  readonly skewValues: Float64Array | undefined;
  readonly groupsOfCell: Lists;
  /** For each pair a ≥ b of an element's groups, the entry of `BlockPattern.blockOf` for row a and column b. */
  readonly targets: Lists;
}

const ELEMENTS_PER_ITEM = 1024;

/** Returns for each group its neighbours and itself, in ascending order. */
export function findNeighbours({ groupsOfCell, groupCount }: SystemStructure): Lists {
  const neighbours = composeLists(invertLists(groupsOfCell, groupCount), groupsOfCell, groupCount);
  // The neighbour lists are symmetric, so transposing them only sorts their rows.
  return invertLists(neighbours, groupCount);
}

export const targetSearch: TaskKind<Assembly & { readonly pattern: BlockPattern }> = {
  name: 'assembly targets',
  prepare({ pattern: { neighbours, blockOf }, groupsOfCell, targets }) {
    const blockOfColumn = new Int32Array(listCount(neighbours));
    const { start, entries: groups } = groupsOfCell;
    return (item) => {
      const end = Math.min((item + 1) * ELEMENTS_PER_ITEM, listCount(groupsOfCell));
      for (let element = item * ELEMENTS_PER_ITEM, next = targets.start[element]; element < end; element++) {
        for (let a = start[element]; a < start[element + 1]; a++) {
          for (let k = neighbours.start[groups[a]], last = neighbours.start[groups[a] + 1]; k < last; k++)
            blockOfColumn[neighbours.entries[k]] = blockOf[k];
          for (let b = start[element]; b <= a; b++) targets.entries[next++] = blockOfColumn[groups[b]];
        }
      }
    };
  },
};

export function planAssembly({ values, skew, pattern }: BlockMatrixData, groupsOfCell: Lists, pool: Pool): Assembly {
  const count = listCount(groupsOfCell);
  const start = sharedArray(Int32Array, count + 1);
  for (let element = 0; element < count; element++) {
    const size = groupsOfCell.start[element + 1] - groupsOfCell.start[element];
    start[element + 1] = start[element] + (size * (size + 1)) / 2;
  }
  const assembly = {
    values,
    skewValues: skew?.values,
    groupsOfCell,
    targets: { start, entries: sharedArray(Int32Array, start[count]) },
  };
  pool.runOnce(targetSearch, { ...assembly, pattern }, Math.ceil(count / ELEMENTS_PER_ITEM));
  return assembly;
}

/** Returns a sink that adds matrices to `values`. `mirror` is 1 for symmetric matrices, and −1 for skew ones. */
export function assembleInto({ groupsOfCell, targets }: Assembly, values: Float64Array, mirror: number): CellSink {
  const { start, entries } = targets;
  return (element, matrix) => {
    const size = groupsOfCell.start[element + 1] - groupsOfCell.start[element];
    for (let a = 0, next = start[element]; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        const block = entries[next++];
        const target = 9 * (block < 0 ? ~block : block);
        const source = 9 * (a * size + b);
        // Entries off the diagonal of a block change places in its mirror image.
        const swap = block < 0 ? 2 : 0;
        const sign = block < 0 ? mirror : 1;
        values[target] += sign * matrix[source];
        values[target + 1] += sign * matrix[source + 1 + swap];
        values[target + 2] += sign * matrix[source + 2 + 2 * swap];
        values[target + 3] += sign * matrix[source + 3 - swap];
        values[target + 4] += sign * matrix[source + 4];
        values[target + 5] += sign * matrix[source + 5 + swap];
        values[target + 6] += sign * matrix[source + 6 - 2 * swap];
        values[target + 7] += sign * matrix[source + 7 - swap];
        values[target + 8] += sign * matrix[source + 8];
      }
    }
  };
}
