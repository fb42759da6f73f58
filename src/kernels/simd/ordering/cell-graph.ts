// The graph of the cells that share a face. A brick has 6 neighbours there, while its nodes have 26 to 80.

import { Graph, reserveGraph } from './graph';
import { accumulate, filled, Integers, integers, record, reserve, Values, values } from './memory';
import { EQUATION_WEIGHT, Mesh } from './mesh';

/** A group with more cells than this, such as one to which many nodes are tied, says nothing of faces. */
const MOST_CELLS_AT_GROUP = 100;

/** The groups of each cell and the cells of each group. */
@unmanaged
class Incidence {
  cellCount: i32;
  start: Integers;
  groups: Integers;
  cellStart: Integers;
  cells: Integers;
}

function invert(cellCount: i32, start: Integers, groups: Integers, groupCount: i32): Incidence {
  const incidence = record<Incidence>();
  incidence.cellCount = cellCount;
  incidence.start = start;
  incidence.groups = groups;
  incidence.cellStart = filled(groupCount + 1, 0);
  incidence.cells = integers(start[cellCount]);
  for (let k = 0; k < start[cellCount]; k++) incidence.cellStart[groups[k] + 1] += 1;
  const next = accumulate(incidence.cellStart, groupCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = start[cell]; k < start[cell + 1]; k++) {
      incidence.cells[next[groups[k]]] = cell;
      next[groups[k]] += 1;
    }
  }
  return incidence;
}

/** Lists the other cells that a cell touches, counts the groups that it shares with each, and returns their number. */
function findTouching(incidence: Incidence, cell: i32, touching: Integers, shared: Integers): i32 {
  const cells = incidence.cells;
  let count = 0;
  shared[cell] = 1;
  for (let k = incidence.start[cell]; k < incidence.start[cell + 1]; k++) {
    const first = incidence.cellStart[incidence.groups[k]];
    const end = incidence.cellStart[incidence.groups[k] + 1];
    if (end - first > MOST_CELLS_AT_GROUP) continue;
    for (let m = first; m < end; m++) {
      const other = cells[m];
      touching[count] = other;
      count += i32(shared[other] === 0);
      shared[other] += 1;
    }
  }
  shared[cell] = 0;
  return count;
}

/** Whether another cell has all the groups of a cell, as an element has those of its loaded face. */
function isCovered(incidence: Incidence, cell: i32, other: i32, shared: i32): bool {
  const size = incidence.start[cell + 1] - incidence.start[cell];
  return shared === size && (other < cell || incidence.start[other + 1] - incidence.start[other] > size);
}

/** Two cells have a face in common if they share nearly as many groups as one of them shares with any cell. */
function isFace(shared: i32, mostShared: i32): bool {
  return 3 * shared > 2 * mostShared;
}

/**
 * Returns the faces that the cells find, as triples of two cells and the count of their groups, and then −1. It writes
 * the most groups that each cell shares with another, or −1 if the cell is covered.
 */
function findFaces(incidence: Incidence, mostShared: Integers): Integers {
  const touching = integers(incidence.cellCount);
  const shared = filled(incidence.cellCount, 0);
  const faces = integers(0);
  let length = 0;
  let capacity = 0;
  for (let cell = 0; cell < incidence.cellCount; cell++) {
    const count = findTouching(incidence, cell, touching, shared);
    let most = 0;
    for (let i = 0; i < count && most >= 0; i++)
      most = isCovered(incidence, cell, touching[i], shared[touching[i]]) ? -1 : max(most, shared[touching[i]]);
    mostShared[cell] = most;
    // The list lies at the top of the stack, so it grows in place.
    for (; capacity <= length + 3 * count; capacity += 1024) reserve(4096);
    for (let i = 0; i < count; i++) {
      const other = touching[i];
      const isKnown = other < cell && isFace(shared[other], mostShared[other]);
      if (most >= 0 && !isKnown && isFace(shared[other], most)) {
        faces[length++] = cell;
        faces[length++] = other;
        faces[length++] = shared[other];
      }
      shared[other] = 0;
    }
  }
  reserve(4);
  faces[length] = -1;
  return faces;
}

function joinFaces(cellCount: i32, faces: Integers, mostShared: Integers): Graph {
  const start = filled(cellCount + 1, 0);
  for (let k = 0; faces[k] >= 0; k += 3) {
    if (mostShared[faces[k + 1]] < 0) continue;
    start[faces[k] + 1] += 1;
    start[faces[k + 1] + 1] += 1;
  }
  const next = accumulate(start, cellCount);
  const graph = reserveGraph(cellCount, start[cellCount]);
  graph.start = start;
  for (let k = 0; faces[k] >= 0; k += 3) {
    if (mostShared[faces[k + 1]] < 0) continue;
    for (let end = 0; end < 2; end++) {
      const slot = next[faces[k + end]];
      next[faces[k + end]] = slot + 1;
      graph.neighbours[slot] = faces[k + 1 - end];
      graph.edgeWeights[slot] = faces[k + 2];
    }
  }
  return graph;
}

/** Divides the weight of each vertex among its cells. */
function weighCells(mesh: Mesh): void {
  const weights = mesh.cells.weights.fill(0, mesh.cells.size);
  mesh.shares = integers(mesh.graph.size);
  for (let vertex = 0; vertex < mesh.graph.size; vertex++) {
    const first = mesh.cellStart[vertex];
    const end = mesh.cellStart[vertex + 1];
    mesh.shares[vertex] = max(1, (EQUATION_WEIGHT * mesh.graph.weights[vertex]) / max(1, end - first));
    for (let k = first; k < end; k++) weights[mesh.cellsOfVertex[k]] += mesh.shares[vertex];
  }
}

/** Gives the mesh the cells whose groups are `groups[start[c] … start[c + 1])`. */
export function connectCells(
  mesh: Mesh,
  cellCount: i32,
  start: Integers,
  groups: Integers,
  positions: Values<f64>,
): void {
  const incidence = invert(cellCount, start, groups, mesh.groupCount);
  const mostShared = integers(cellCount);
  mesh.hasCells = true;
  mesh.cells = joinFaces(cellCount, findFaces(incidence, mostShared), mostShared);
  mesh.cellStart = filled(mesh.graph.size + 1, 0);
  mesh.cellsOfVertex = incidence.cells;
  for (let vertex = 0, count = 0; vertex < mesh.graph.size; vertex++) {
    const group = mesh.groupOf[vertex];
    for (let k = incidence.cellStart[group]; k < incidence.cellStart[group + 1]; k++)
      if (mostShared[incidence.cells[k]] >= 0) mesh.cellsOfVertex[count++] = incidence.cells[k];
    mesh.cellStart[vertex + 1] = count;
  }
  weighCells(mesh);
  mesh.centres = values<f32>(3 * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let axis = 0; axis < 3; axis++) {
      let sum: f64 = 0;
      for (let k = start[cell]; k < start[cell + 1]; k++) sum += positions[3 * groups[k] + axis];
      mesh.centres[3 * cell + axis] = (sum / max(1, start[cell + 1] - start[cell])) as f32;
    }
  }
}

/** Lets each vertex stand in for a cell, in a system that has none. */
export function takeVerticesAsCells(mesh: Mesh, positions: Values<f64>): void {
  const size = mesh.graph.size;
  mesh.hasCells = false;
  mesh.cells = reserveGraph(size, 0);
  mesh.cells.start = mesh.graph.start;
  mesh.cells.neighbours = mesh.graph.neighbours;
  mesh.cells.edgeWeights = filled(mesh.graph.start[size], 1);
  mesh.cellStart = integers(size + 1);
  for (let vertex = 0; vertex <= size; vertex++) mesh.cellStart[vertex] = vertex;
  mesh.cellsOfVertex = mesh.cellStart;
  weighCells(mesh);
  mesh.centres = values<f32>(3 * size);
  for (let k = 0; k < 3 * size; k++) mesh.centres[k] = positions[3 * mesh.groupOf[k / 3] + (k % 3)] as f32;
}
