import { type Lists, listAt, listCount, packLists } from '../../parallel/lists.js';
import type { Dissection } from '../ordering/nested-dissection.js';

/** The structure of a factor in terms of groups, which are named by their position in `order`. */
export interface Supernodes {
  readonly order: Int32Array;
  /** Supernode s holds positions `first[s] … first[s + 1] − 1`. */
  readonly first: readonly number[];
  /** The later positions that have non-zero rows in each supernode, ascending. */
  readonly rows: Lists;
  /** The parent of each supernode, which is the supernode that holds its first later row, or −1 for a root. */
  readonly parents: Int32Array;
}

/**
 * Sorts each piece by its vertices' earliest neighbours. The rows that a descendant has in a separator then come
 * in runs, which the kernels update with whole vectors.
 */
function sortPieces(order: Int32Array, first: readonly number[], adjacency: Lists, positionOf: Int32Array): void {
  const earliest = new Int32Array(positionOf.length);
  for (let piece = 0; piece + 1 < first.length; piece++) {
    const vertices = order.subarray(first[piece], first[piece + 1]);
    for (const vertex of vertices) {
      earliest[vertex] = order.length;
      for (let k = adjacency.start[vertex]; k < adjacency.start[vertex + 1]; k++) {
        const position = positionOf[adjacency.entries[k]];
        if (position >= 0 && position < earliest[vertex]) earliest[vertex] = position;
      }
    }
    vertices.sort((a, b) => earliest[a] - earliest[b] || a - b);
    for (let i = 0; i < vertices.length; i++) positionOf[vertices[i]] = first[piece] + i;
  }
}

/** Takes each separator and leaf as a dense supernode, and finds its rows from its neighbours and its children. */
export function findSupernodes({ order, beginsPiece }: Dissection, adjacency: Lists): Supernodes {
  const first = [...Array.from(beginsPiece.keys()).filter((position) => beginsPiece[position]), order.length];
  const count = first.length - 1;
  const positionOf = new Int32Array(listCount(adjacency)).fill(-1);
  sortPieces(order, first, adjacency, positionOf);
  const supernodeOf = new Int32Array(order.length);
  for (let s = 0; s < count; s++) supernodeOf.fill(s, first[s], first[s + 1]);

  const rows: Int32Array[] = [];
  const children: number[][] = Array.from({ length: count }, () => []);
  const parents = new Int32Array(count).fill(-1);
  const seenIn = new Int32Array(order.length).fill(-1);
  const found = new Int32Array(order.length);
  for (let s = 0; s < count; s++) {
    let length = 0;
    const include = (position: number): void => {
      if (position < first[s + 1] || seenIn[position] === s) return;
      seenIn[position] = s;
      found[length++] = position;
    };
    for (let position = first[s]; position < first[s + 1]; position++) {
      for (const neighbour of listAt(adjacency, order[position])) include(positionOf[neighbour]);
    }
    for (const child of children[s]) rows[child].forEach(include);
    rows.push(found.slice(0, length).sort());
    if (length === 0) continue;
    parents[s] = supernodeOf[rows[s][0]];
    children[parents[s]].push(s);
  }
  return { order, first, rows: packLists(rows), parents };
}
