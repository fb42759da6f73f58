// Numbers the columns of the factor, and lists the rows of its supernodes.

import { amalgamate } from './amalgamation';
import { buildEliminationTree } from './elimination-tree';
import { Graph } from './graph';
import { accumulate, Bytes, filled, Integers, integers, record } from './memory';
import { Mesh } from './mesh';

/** The fields are those of `Supernodes` in linear/direct/supernodes.ts, which reads them in this order. */
@unmanaged
export class Supernodes {
  count: i32;
  firstColumn: Integers;
  firstRow: Integers;
  rows: Integers;
  parents: Integers;
  columnOf: Integers;
}

/**
 * Returns the final order, in which the vertices of each supernode follow their earliest neighbours. The rows that a
 * descendant has in a supernode then come in runs, which the kernels update with whole vectors.
 */
function sortSupernodes(graph: Graph, treeOrder: Integers, supernodeOf: Integers, count: i32): Integers {
  const size = graph.size;
  const neighbours = graph.neighbours;
  const start = filled(count + 1, 0);
  for (let vertex = 0; vertex < size; vertex++) start[supernodeOf[vertex] + 1] += 1;
  const next = accumulate(start, count);
  const order = integers(size);
  const isPlaced = filled(size, 0);
  for (let position = 0; position < size; position++) {
    const vertex = treeOrder[position];
    for (let k = graph.start[vertex] - 1, first = k, end = graph.start[vertex + 1]; k < end; k++) {
      const reached = k === first ? vertex : neighbours[k];
      if (isPlaced[reached]) continue;
      isPlaced[reached] = 1;
      order[next[supernodeOf[reached]]] = reached;
      next[supernodeOf[reached]] += 1;
    }
  }
  return order;
}

/**
 * A vertex is a row of the supernodes that lie on the paths from its earlier neighbours up to its own. Taking the
 * vertices in order leaves every list ascending.
 */
function listRows(graph: Graph, order: Integers, supernodeOf: Integers, supernodes: Supernodes): void {
  const neighbours = graph.neighbours;
  const parents = supernodes.parents;
  const next = accumulate(supernodes.firstRow, supernodes.count);
  const lastRowOf = filled(supernodes.count, -1);
  const rows = integers(supernodes.firstRow[supernodes.count]);
  for (let position = 0, column = 0; position < graph.size; position++) {
    const vertex = order[position];
    const own = supernodeOf[vertex];
    const weight = graph.weights[vertex];
    for (let k = graph.start[vertex] - 1, first = k, end = graph.start[vertex + 1]; k < end; k++) {
      let supernode = k === first ? own : supernodeOf[neighbours[k]];
      while ((supernode as u32) <= (own as u32) && lastRowOf[supernode] !== vertex) {
        lastRowOf[supernode] = vertex;
        for (let i = 0; i < weight; i++) rows[next[supernode] + i] = column + i;
        next[supernode] += weight;
        supernode = parents[supernode];
      }
    }
    column += weight;
  }
  supernodes.rows = rows;
}

function numberColumns(mesh: Mesh, order: Integers, free: Bytes): Integers {
  const columnOf = filled(3 * mesh.groupCount, -1);
  const next = integers(mesh.graph.size);
  for (let position = 0, column = 0; position < mesh.graph.size; position++) {
    next[order[position]] = column;
    column += mesh.graph.weights[order[position]];
  }
  for (let equation = 0; equation < 3 * mesh.groupCount; equation++) {
    if (!free[equation]) continue;
    const vertex = mesh.vertexOf[equation / 3];
    columnOf[equation] = next[vertex];
    next[vertex] += 1;
  }
  return columnOf;
}

/** Finds the supernodes of the mesh's order, and changes that order only in ways that cause no further fill. */
export function findSupernodes(mesh: Mesh, free: Bytes): Supernodes {
  const graph = mesh.graph;
  const tree = buildEliminationTree(graph, mesh.order);
  const lastOf = amalgamate(graph, tree);
  const supernodeOf = integers(graph.size);
  let count = 0;
  for (let node = 0; node < graph.size; node++) if (lastOf[node] === node) supernodeOf[tree.order[node]] = count++;

  const supernodes = record<Supernodes>();
  supernodes.count = count;
  supernodes.firstColumn = filled(count + 1, 0);
  supernodes.firstRow = filled(count + 1, 0);
  supernodes.parents = integers(count);
  for (let node = graph.size - 1; node >= 0; node--) {
    const supernode = supernodeOf[tree.order[lastOf[node]]];
    supernodeOf[tree.order[node]] = supernode;
    supernodes.firstColumn[supernode + 1] += graph.weights[tree.order[node]];
    if (lastOf[node] !== node) continue;
    supernodes.firstRow[supernode + 1] = tree.heights[node];
    supernodes.parents[supernode] = tree.parents[node] < 0 ? -1 : supernodeOf[tree.order[tree.parents[node]]];
  }
  accumulate(supernodes.firstColumn, count);
  const order = sortSupernodes(graph, tree.order, supernodeOf, count);
  listRows(graph, order, supernodeOf, supernodes);
  supernodes.columnOf = numberColumns(mesh, order, free);
  return supernodes;
}
