import { composeLists, invertLists, ListBuilder, type Lists, listCount } from '../../parallel/lists.js';
import { sharedArray } from '../../parallel/shared.js';
import type { TaskKind } from '../../parallel/task.js';
import type { BlockMatrixData } from '../assembled/matrix.js';

/** C of simd/linear/galerkin.ts: a block of six by six for each aggregate and each neighbour up to itself. */
export interface HalfProduct {
  readonly neighbours: Lists;
  readonly values: Float64Array;
}

/** The aggregates that each one is coupled to, ascending. */
export function findCoarseNeighbours(fine: Lists, support: Lists, count: number): Lists {
  const reached = composeLists(composeLists(invertLists(support, count), fine, listCount(fine)), support, count);
  return invertLists(reached, count);
}

/**
 * Turns lists by aggregate into lists by group, since an aggregate has two groups of equations: its translation and its
 * rotation. With `spread`, each entry is an aggregate too, and is replaced by its two groups.
 */
export function forBothGroups({ start, entries }: Lists, spread: boolean): Lists {
  const builder = new ListBuilder();
  for (let group = 0; group < 2 * (start.length - 1); group++) {
    for (let k = start[group >> 1]; k < start[(group >> 1) + 1]; k++) {
      builder.add(spread ? 2 * entries[k] : entries[k]);
      if (spread) builder.add(2 * entries[k] + 1);
    }
    builder.endList();
  }
  return builder.finish();
}

/** Keeps of each list the entries up to its own number. */
export function lowerHalf({ start, entries }: Lists): Lists {
  const builder = new ListBuilder();
  for (let row = 0; row + 1 < start.length; row++) {
    for (let k = start[row]; k < start[row + 1] && entries[k] <= row; k++) builder.add(entries[k]);
    builder.endList();
  }
  return builder.finish();
}

/** Returns for each entry of symmetric, ascending lists where it, or else its mirror image, lies in their lower half. */
export function findPlaces({ start, entries }: Lists, half: Lists): Int32Array {
  const next = half.start.slice();
  const places = sharedArray(Int32Array, entries.length);
  for (let row = 0; row + 1 < start.length; row++) {
    for (let k = start[row]; k < start[row + 1]; k++)
      places[k] = entries[k] <= row ? half.start[row] + k - start[row] : next[entries[k]]++;
  }
  return places;
}

/** A pivot of an aggregate's own block is raised to this share of its group's diagonal. */
const LEAST_PIVOT = 1e-5;

/**
 * Some rigid motions of an aggregate may move nothing: the rotation of a line of nodes about itself, or a translation
 * along a fixed direction. A little stiffness on those alone keeps the coarse matrix regular.
 */
function stiffenIdleMotions(block: Float64Array, work: Float64Array): void {
  work.set(block);
  for (let k = 0; k < 6; k++) {
    const corner = k < 3 ? 0 : 21;
    const least =
      LEAST_PIVOT * (Math.abs(block[corner]) + Math.abs(block[corner + 7]) + Math.abs(block[corner + 14])) || 1;
    if (Math.abs(work[7 * k]) < least) {
      block[7 * k] += least - work[7 * k];
      work[7 * k] = least;
    }
    for (let i = k + 1; i < 6; i++)
      for (let j = k + 1; j < 6; j++) work[6 * i + j] -= (work[6 * i + k] * work[6 * k + j]) / work[7 * k];
  }
}

interface CoarseData {
  readonly half: HalfProduct;
  readonly neighbours: Lists;
  readonly places: Int32Array;
  readonly coarse: BlockMatrixData;
}

/** Writes C + Cᵀ, with one item per chunk of the coarse matrix. */
export const coarseMatrixPass: TaskKind<CoarseData> = {
  name: 'coarse matrix',
  prepare({ half, neighbours, places, coarse: { pattern, values } }) {
    const { chunks, blockOf } = pattern;
    const { start, entries } = neighbours;
    const [block, work] = [new Float64Array(36), new Float64Array(36)];
    return (item) => {
      for (let aggregate = chunks[2 * item] / 2; aggregate < chunks[2 * item + 1] / 2; aggregate++) {
        const count = start[aggregate + 1] - start[aggregate];
        for (let k = start[aggregate], entry = 4 * k; k < start[aggregate + 1]; k++, entry += 2) {
          if (blockOf[entry] < 0) continue;
          const direct = entries[k] <= aggregate ? 1 : 0;
          const mirrored = entries[k] >= aggregate ? 1 : 0;
          for (let i = 0, at = 36 * places[k]; i < 6; i++)
            for (let j = 0; j < 6; j++)
              block[6 * i + j] = direct * half.values[at + 6 * i + j] + mirrored * half.values[at + 6 * j + i];
          if (entries[k] === aggregate) stiffenIdleMotions(block, work);
          for (let quarter = 0; quarter < 4; quarter++) {
            const target = blockOf[entry + (quarter >> 1) * 2 * count + (quarter & 1)];
            if (target < 0) continue;
            const corner = 18 * (quarter >> 1) + 3 * (quarter & 1);
            for (let i = 0; i < 3; i++)
              for (let j = 0; j < 3; j++) values[9 * target + 3 * i + j] = block[corner + 6 * i + j];
          }
        }
      }
    };
  },
};
