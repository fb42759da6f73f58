// The graph that is ordered has no fixed groups, and one vertex for all groups with the same neighbours (Ashcraft 1995).
// That halves a mesh of one layer of elements, and the coarse levels of multigrid.

import { Graph } from './graph';
import { Bytes, filled, Integers, integers, record, rewind, stackTop } from './memory';
import { Mesh } from './mesh';

function haveSameList(start: Integers, entries: Integers, one: i32, other: i32): bool {
  const length = start[one + 1] - start[one];
  if (start[other + 1] - start[other] !== length) return false;
  for (let k = 0; k < length; k++) if (entries[start[one] + k] !== entries[start[other] + k]) return false;
  return true;
}

/** Returns an earlier free group that has the same neighbours as a given one, or −1. */
function findTwin(start: Integers, entries: Integers, vertexOf: Integers, sums: Integers, group: i32): i32 {
  let sum = 0;
  for (let k = start[group], end = start[group + 1]; k < end; k++) sum += entries[k];
  sums[group] = sum;
  for (let k = start[group]; k < start[group + 1] && entries[k] < group; k++) {
    const other = entries[k];
    if (sums[other] === sum && vertexOf[other] >= 0 && haveSameList(start, entries, group, other)) return other;
  }
  return -1;
}

/** Makes the mesh's graph from ascending lists, each of which holds its own group. It overwrites `entries`. */
export function compressPattern(mesh: Mesh, start: Integers, entries: Integers, free: Bytes): void {
  const groupCount = mesh.groupCount;
  const vertexOf = filled(groupCount, -1);
  const groupOf = integers(groupCount);
  const graph = record<Graph>();
  graph.weights = filled(groupCount, 0);
  graph.start = filled(groupCount + 1, 0);
  graph.neighbours = entries;
  const mark = stackTop();
  const sums = integers(groupCount);
  /** The vertex of each group that is the first of its vertex, or −1. */
  const vertexLed = filled(groupCount, -1);
  let size = 0;
  for (let group = 0; group < groupCount; group++) {
    const weight = (free[3 * group] as i32) + free[3 * group + 1] + free[3 * group + 2];
    if (weight === 0) continue;
    const twin = findTwin(start, entries, vertexOf, sums, group);
    if (twin < 0) {
      groupOf[size] = group;
      vertexLed[group] = size++;
    }
    vertexOf[group] = twin < 0 ? vertexLed[group] : vertexOf[twin];
    graph.weights[vertexOf[group]] += weight;
  }
  let count = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    for (let k = start[groupOf[vertex]], end = start[groupOf[vertex] + 1]; k < end; k++) {
      const neighbour = vertexLed[entries[k]];
      entries[count] = neighbour;
      count += i32(neighbour >= 0) & i32(neighbour !== vertex);
    }
    graph.start[vertex + 1] = count;
  }
  rewind(mark);
  graph.size = size;
  mesh.graph = graph;
  mesh.vertexOf = vertexOf;
  mesh.groupOf = groupOf;
}
