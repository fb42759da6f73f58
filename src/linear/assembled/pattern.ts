// Where the 3×3 blocks of a sparse symmetric matrix lie.
//
// Rows are worked on in chunks of consecutive groups, and the chunks in colour order. Of two mirror-image blocks only
// that of the later row is stored. A pass over the rows is then a true Gauss–Seidel sweep, reads half the matrix,
// and gives the same bits on any number of threads.

import type { Arena } from '../../parallel/arena.js';
import { colourOrder, findConflicts } from '../../parallel/colouring.js';
import { ListBuilder, type Lists, listCount } from '../../parallel/lists.js';
import { sharedArray, sharedIntegers } from '../../parallel/shared.js';

export interface BlockPattern {
  /** All the block columns of each row in ascending order, among them the row itself. */
  readonly neighbours: Lists;
  /** For each entry of `neighbours`, the index of its block, or ~index if the mirror image of the block is stored. */
  readonly blockOf: Int32Array;
  /** The columns of each row's stored blocks, with the diagonal last. They lie in the arena. */
  readonly stored: Lists;
  /** Item i has the rows `chunks[2 i] … chunks[2 i + 1] − 1`. */
  readonly chunks: Int32Array;
  readonly conflicts: Lists;
  /** The most blocks that one chunk stores. */
  readonly largestChunk: number;
}

/** Returns where the diagonal entry of an equation lies among the values of a matrix. */
export function diagonalIndex({ stored }: BlockPattern, equation: number): number {
  return 9 * (stored.start[((equation / 3) | 0) + 1] - 1) + 4 * (equation % 3);
}

/** Returns for each chunk the distinct entries of its rows. */
export function entriesByChunk(chunks: Int32Array, { start, entries }: Lists, valueCount: number): Lists {
  const builder = new ListBuilder();
  const seenIn = new Int32Array(valueCount).fill(-1);
  for (let item = 0; 2 * item < chunks.length; item++) {
    for (let k = start[chunks[2 * item]], end = start[chunks[2 * item + 1]]; k < end; k++) {
      if (seenIn[entries[k]] !== item) builder.add(entries[k]);
      seenIn[entries[k]] = item;
    }
    builder.endList();
  }
  return builder.finish();
}

function cutIntoChunks(neighbours: Lists): Int32Array {
  const count = listCount(neighbours);
  // A chunk needs enough blocks to outweigh the cost of handing it out, and the threads need enough chunks to stay
  // busy.
  const blocks = Math.min(Math.max(neighbours.entries.length / 96, 6000), 60000);
  const size = 2 * Math.ceil((blocks * count) / neighbours.entries.length / 2);
  const bounds = (chunk: number): number[] => [chunk * size, Math.min(count, (chunk + 1) * size)];
  const natural = Int32Array.from(Array.from({ length: Math.ceil(count / size) }, (_, chunk) => bounds(chunk)).flat());
  return sharedIntegers(colourOrder(findConflicts(entriesByChunk(natural, neighbours, count), count)).flatMap(bounds));
}

/** Decides where each block is stored. `neighbours` must be symmetric and ascending, and each row must hold itself. */
export function layOutPattern(neighbours: Lists, arena: Arena): BlockPattern {
  const { start, entries } = neighbours;
  const count = listCount(neighbours);
  const chunks = cutIntoChunks(neighbours);
  const turnOf = new Int32Array(count);
  for (let k = 0, turn = 0; k < chunks.length; k += 2)
    for (let row = chunks[k]; row < chunks[k + 1]; row++) turnOf[row] = turn++;

  const stored = {
    start: arena.allocate(Int32Array, count + 1),
    entries: arena.allocate(Int32Array, (entries.length + count) / 2),
  };
  const blockOf = sharedArray(Int32Array, entries.length);
  // Rows come in ascending order, so this walks along each other row to the mirror image.
  const mirrors = start.slice(0, count);
  for (let row = 0, block = 0; row < count; row++) {
    let diagonal = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const mirror = mirrors[entries[k]]++;
      if (entries[k] === row) diagonal = k;
      if (turnOf[entries[k]] >= turnOf[row]) continue;
      blockOf[k] = block;
      blockOf[mirror] = ~block;
      stored.entries[block++] = entries[k];
    }
    blockOf[diagonal] = block;
    stored.entries[block++] = row;
    stored.start[row + 1] = block;
  }
  let largestChunk = 0;
  for (let k = 0; k < chunks.length; k += 2)
    largestChunk = Math.max(largestChunk, stored.start[chunks[k + 1]] - stored.start[chunks[k]]);
  const conflicts = findConflicts(entriesByChunk(chunks, stored, count), count);
  return { neighbours, blockOf, stored, chunks, conflicts, largestChunk };
}
