import { Graph } from './graph';
import { filled, Integers, integers, record } from './memory';

/** The elimination tree of an order. Its nodes are positions in a postorder, so every subtree is a range. */
@unmanaged
export class EliminationTree {
  /** The vertex at each position, and the position of each vertex. */
  order: Integers;
  positionOf: Integers;
  /** The parent of each position, or −1 for a root. */
  parents: Integers;
  /** The count of rows in the factor's first column of each position, among them its own. */
  heights: Integers;
}

/** Returns the parent of each position of an order, by path compression (Liu 1986). */
function findParents(graph: Graph, order: Integers, positionOf: Integers): Integers {
  const neighbours = graph.neighbours;
  const parents = filled(graph.size, -1);
  const ancestors = filled(graph.size, -1);
  for (let position = 0; position < graph.size; position++) {
    for (let k = graph.start[order[position]], end = graph.start[order[position] + 1]; k < end; k++) {
      for (let node = positionOf[neighbours[k]]; node < position; ) {
        const next = ancestors[node];
        ancestors[node] = position;
        if (next < 0) {
          parents[node] = position;
          break;
        }
        node = next;
      }
    }
  }
  return parents;
}

/** Returns the place of each node in a postorder that keeps siblings in their order. */
function postorder(parents: Integers, size: i32): Integers {
  const subtreeSizes = filled(size, 1);
  for (let node = 0; node < size; node++) if (parents[node] >= 0) subtreeSizes[parents[node]] += subtreeSizes[node];
  const places = integers(size);
  /** The end of the range that is left for the children of each node. Index −1 serves the roots. */
  const ends = filled(size + 1, size).from(1);
  for (let node = size - 1; node >= 0; node--) {
    places[node] = ends[parents[node]] - 1;
    ends[node] = places[node];
    ends[parents[node]] -= subtreeSizes[node];
  }
  return places;
}

/**
 * Counts the rows of each column without forming them (Gilbert, Ng and Peyton 1994). The columns that hold a row form
 * a subtree. The row's weight is added at the leaves of that subtree, and taken off where their paths meet and above
 * its root, so that sums over subtrees count it once.
 */
function countRows(graph: Graph, tree: EliminationTree): Integers {
  const size = graph.size;
  const neighbours = graph.neighbours;
  const parents = tree.parents;
  const positionOf = tree.positionOf;
  const heights = filled(size, 0);
  const lastColumnOf = filled(size, -1);
  const firstDescendants = integers(size);
  const ancestors = integers(size);
  for (let node = 0; node < size; node++) {
    firstDescendants[node] = node;
    ancestors[node] = node;
  }
  for (let column = 0; column < size; column++) {
    const vertex = tree.order[column];
    const firstDescendant = firstDescendants[column];
    if (firstDescendant === column) heights[column] += graph.weights[vertex];
    for (let k = graph.start[vertex], end = graph.start[vertex + 1]; k < end; k++) {
      const row = positionOf[neighbours[k]];
      if (row < column) continue;
      let meeting = lastColumnOf[row];
      lastColumnOf[row] = column;
      if (meeting >= firstDescendant) continue;
      const weight = graph.weights[neighbours[k]];
      heights[column] += weight;
      if (meeting < 0) continue;
      while (ancestors[meeting] !== meeting) {
        ancestors[meeting] = ancestors[ancestors[meeting]];
        meeting = ancestors[meeting];
      }
      heights[meeting] -= weight;
    }
    const parent = parents[column];
    if (parent < 0) continue;
    heights[parent] += heights[column] - graph.weights[vertex];
    ancestors[column] = parent;
    firstDescendants[parent] = min(firstDescendants[parent], firstDescendant);
  }
  return heights;
}

export function buildEliminationTree(graph: Graph, order: Integers): EliminationTree {
  const size = graph.size;
  const tree = record<EliminationTree>();
  tree.order = integers(size);
  tree.positionOf = integers(size);
  tree.parents = integers(size);
  for (let position = 0; position < size; position++) tree.positionOf[order[position]] = position;
  const parents = findParents(graph, order, tree.positionOf);
  const places = postorder(parents, size);
  for (let position = 0; position < size; position++) {
    tree.order[places[position]] = order[position];
    tree.positionOf[order[position]] = places[position];
    tree.parents[places[position]] = parents[position] < 0 ? -1 : places[parents[position]];
  }
  tree.heights = countRows(graph, tree);
  return tree;
}
