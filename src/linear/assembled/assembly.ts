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
  /** The memory in which `values` lies, unless the matrix is too large for one. */
  readonly memory: WebAssembly.Memory | undefined;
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

export function planAssembly(matrix: BlockMatrixData, groupsOfCell: Lists, pool: Pool): Assembly {
  const { values, stages, memory, skew, pattern } = matrix;
  const count = listCount(groupsOfCell);
  const start = sharedArray(Int32Array, count + 1);
  for (let element = 0; element < count; element++) {
    const size = groupsOfCell.start[element + 1] - groupsOfCell.start[element];
    start[element + 1] = start[element] + (size * (size + 1)) / 2;
  }
  const assembly = {
    values,
    memory: stages.length === 0 ? memory : undefined,
    skewValues: skew?.values,
    groupsOfCell,
    targets: { start, entries: sharedArray(Int32Array, start[count]) },
  };
  pool.runOnce(targetSearch, { ...assembly, pattern }, Math.ceil(count / ELEMENTS_PER_ITEM));
  return assembly;
}

function addBlock(matrix: Float64Array, source: number, values: Float64Array, target: number): void {
  values[target] += matrix[source];
  values[target + 1] += matrix[source + 1];
  values[target + 2] += matrix[source + 2];
  values[target + 3] += matrix[source + 3];
  values[target + 4] += matrix[source + 4];
  values[target + 5] += matrix[source + 5];
  values[target + 6] += matrix[source + 6];
  values[target + 7] += matrix[source + 7];
  values[target + 8] += matrix[source + 8];
}

function addMirrorImage(
  matrix: Float64Array,
  source: number,
  sign: number,
  values: Float64Array,
  target: number,
): void {
  values[target] += sign * matrix[source];
  values[target + 1] += sign * matrix[source + 3];
  values[target + 2] += sign * matrix[source + 6];
  values[target + 3] += sign * matrix[source + 1];
  values[target + 4] += sign * matrix[source + 4];
  values[target + 5] += sign * matrix[source + 7];
  values[target + 6] += sign * matrix[source + 2];
  values[target + 7] += sign * matrix[source + 5];
  values[target + 8] += sign * matrix[source + 8];
}

/** Returns a sink that adds matrices to `values`. `mirror` is 1 for symmetric matrices, and −1 for skew ones. */
export function assembleInto({ groupsOfCell, targets }: Assembly, values: Float64Array, mirror: number): CellSink {
  const { start, entries } = targets;
  return (element, matrix) => {
    const size = groupsOfCell.start[element + 1] - groupsOfCell.start[element];
    for (let a = 0, next = start[element]; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        const block = entries[next++];
        const source = 9 * (a * size + b);
        if (block >= 0) addBlock(matrix, source, values, 9 * block);
        else addMirrorImage(matrix, source, mirror, values, 9 * ~block);
      }
    }
  };
}
