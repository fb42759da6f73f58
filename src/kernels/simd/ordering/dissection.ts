// Nested dissection (George 1973) of ranges of a mesh's order.

import { connectCells, takeVerticesAsCells } from './cell-graph';
import { compressPattern } from './compression';
import { Bytes, filled, Integers, integers, record, rewind, stackTop, Values, values } from './memory';
import { Mesh } from './mesh';
import { orderLeaf } from './minimum-degree';
import { Part } from './part';

const LARGEST_LEAF = 20;

/** Returns the mesh of a block pattern. A `cellCount` of 0 means that the system has no cells. */
export function prepareMesh(
  groupCount: i32,
  start: Integers,
  neighbours: Integers,
  free: Bytes,
  positions: Values<f64>,
  cellCount: i32,
  groupStart: Integers,
  groupsOfCell: Integers,
): Mesh {
  const mesh = record<Mesh>();
  mesh.groupCount = groupCount;
  compressPattern(mesh, start, neighbours, free);
  if (cellCount > 0) connectCells(mesh, cellCount, groupStart, groupsOfCell, positions);
  else takeVerticesAsCells(mesh, positions);
  const size = mesh.graph.size;
  mesh.order = integers(size);
  for (let vertex = 0; vertex < size; vertex++) mesh.order[vertex] = vertex;
  mesh.sides = values<u8>(size).fill(0, size);
  mesh.queuePositions = integers(size);
  mesh.localCellOf = filled(mesh.cells.size, 0);
  return mesh;
}

export function vertexCount(mesh: Mesh): i32 {
  return mesh.graph.size;
}

/**
 * Returns a size of stack that is enough to dissect a range. Most of it is for the levels of coarsening, each of which
 * is at most 0.85 times as large as the one before. Pages that are never reached cost nothing.
 */
export function stackBytes(mesh: Mesh, first: i32, end: i32): f64 {
  const cells = mesh.cells;
  const mark = stackTop();
  const isCounted = values<u8>(cells.size).fill(0, cells.size);
  const leafRows = ((LARGEST_LEAF + 1) * (mesh.groupCount as f64)) / 8;
  let bytes = 65536 + 64.0 * (end - first) + 8.0 * cells.size + 4.0 * mesh.graph.size + leafRows;
  for (let position = first; position < end; position++) {
    for (let k = mesh.cellStart[mesh.order[position]]; k < mesh.cellStart[mesh.order[position] + 1]; k++) {
      const cell = mesh.cellsOfVertex[k];
      if (!isCounted[cell]) bytes += 200 + 80 * (cells.start[cell + 1] - cells.start[cell]);
      isCounted[cell] = 1;
    }
  }
  rewind(mark);
  return bytes;
}

/** Rearranges a range as side 0, side 1 and separator, and writes the sizes of the two sides. */
export function divide(mesh: Mesh, first: i32, end: i32, sizes: Integers): void {
  const mark = stackTop();
  Part.reserve(mesh, first, end).divide(sizes);
  rewind(mark);
}

function dissectRange(mesh: Mesh, first: i32, end: i32, sizes: Integers, bitOf: Integers): void {
  // Only the smaller side is a recursive call, which bounds the depth.
  while (end - first > LARGEST_LEAF) {
    divide(mesh, first, end, sizes);
    const middle = first + sizes[0];
    end = middle + sizes[1];
    if (middle - first < end - middle) {
      dissectRange(mesh, first, middle, sizes, bitOf);
      first = middle;
    } else {
      dissectRange(mesh, middle, end, sizes, bitOf);
      end = middle;
    }
  }
  const mark = stackTop();
  orderLeaf(mesh.graph, mesh.order.from(first), end - first, bitOf);
  rewind(mark);
}

/** Orders a range down to its leaves. */
export function dissect(mesh: Mesh, first: i32, end: i32): void {
  dissectRange(mesh, first, end, integers(2), filled(mesh.graph.size, -1));
}
