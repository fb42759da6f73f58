// Joins the columns of a factor into supernodes, which may store some zeros in return for wider panels
// (Ashcraft and Grimes 1989).

import { EliminationTree } from './elimination-tree';
import { Graph } from './graph';
import { filled, Integers, integers } from './memory';

// What a supernode costs besides its entries, counted in entries: for each of its rows, whose index is read and whose
// sum is scattered, and for its calls. Larger values give wider panels and more zeros.
const ROW_COST: f64 = 2;
const SUPERNODE_COST: f64 = 40;
/** A panel also stores the zeros above its diagonal, but wider supernodes than this are cut into panels. */
const WIDEST_PANEL = 128;

/** Returns what a merger of a supernode with its parent saves. Heights include the supernodes' own columns. */
function saving(width: i32, height: i32, parentWidth: i32, parentHeight: i32): f64 {
  const below = height - width;
  const zeros = (width as f64) * (parentHeight - below + min(parentWidth, WIDEST_PANEL) / 2);
  return ROW_COST * below + SUPERNODE_COST - zeros;
}

/**
 * Returns for each position the last position of its supernode. At those positions it raises the heights of the tree to
 * the heights of the supernodes.
 */
export function amalgamate(graph: Graph, tree: EliminationTree): Integers {
  const size = graph.size;
  const parents = tree.parents;
  const heights = tree.heights;
  const widths = integers(size);
  const lastOf = integers(size);
  for (let node = 0; node < size; node++) {
    widths[node] = graph.weights[tree.order[node]];
    lastOf[node] = node;
  }

  // A node first takes over one child that has exactly its rows, which stores no zeros.
  for (let node = 0; node < size; node++) {
    const parent = parents[node];
    if (parent < 0 || widths[parent] > graph.weights[tree.order[parent]]) continue;
    if (heights[node] - widths[node] !== heights[parent]) continue;
    lastOf[node] = parent;
    widths[parent] += widths[node];
    heights[parent] = heights[node];
  }
  for (let node = size - 1; node >= 0; node--) lastOf[node] = lastOf[lastOf[node]];

  const firstChild = filled(size, -1);
  const nextSibling = integers(size);
  for (let node = 0; node < size; node++) {
    if (lastOf[node] !== node) continue;
    // The child that saves most goes first, since each merger makes the next one store more zeros.
    for (let round = 0; round < 2; round++) {
      let best = -1;
      let bestSaving: f64 = 0;
      for (let child = firstChild[node]; child >= 0; child = nextSibling[child]) {
        if (lastOf[child] !== child) continue;
        const saved = saving(widths[child], heights[child], widths[node], heights[node]);
        if (saved <= bestSaving) continue;
        if (round > 0) merge(child, node, lastOf, widths, heights);
        else {
          best = child;
          bestSaving = saved;
        }
      }
      if (best >= 0) merge(best, node, lastOf, widths, heights);
    }
    if (parents[node] < 0) continue;
    nextSibling[node] = firstChild[lastOf[parents[node]]];
    firstChild[lastOf[parents[node]]] = node;
  }
  for (let node = size - 1; node >= 0; node--) lastOf[node] = lastOf[lastOf[node]];
  return lastOf;
}

function merge(child: i32, parent: i32, lastOf: Integers, widths: Integers, heights: Integers): void {
  lastOf[child] = parent;
  widths[parent] += widths[child];
  heights[parent] += widths[child];
}
