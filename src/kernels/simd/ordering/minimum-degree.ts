// Orders a leaf of the dissection by minimum degree, in view of its halo (Pellegrini, Roman and Amestoy 2000). A leaf is
// small, so the rows of its elimination graph are sets of bits, with one bit for every three equations.

import { Graph } from './graph';
import { Integers, integers, Values, values } from './memory';

type Bits = Values<u64>;

function bitCount(graph: Graph, vertex: i32): i32 {
  return (graph.weights[vertex] + 2) / 3;
}

function hasBit(bits: Bits, bit: i32): bool {
  return ((bits[bit >> 6] >> (bit as u64)) & 1) !== 0;
}

function addVertex(bits: Bits, first: i32, count: i32): void {
  for (let bit = first; bit < first + count; bit++) bits[bit >> 6] |= (1 as u64) << (bit as u64);
}

/** Gives each vertex of the leaf and of its halo its first bit, and returns the count of bits. */
function assignBits(graph: Graph, vertices: Integers, size: i32, bitOf: Integers): i32 {
  const neighbours = graph.neighbours;
  let count = 0;
  for (let i = 0; i < size; i++) {
    bitOf[vertices[i]] = count;
    count += bitCount(graph, vertices[i]);
  }
  for (let i = 0; i < size; i++) {
    for (let k = graph.start[vertices[i]], end = graph.start[vertices[i] + 1]; k < end; k++) {
      if (bitOf[neighbours[k]] >= 0) continue;
      bitOf[neighbours[k]] = count;
      count += bitCount(graph, neighbours[k]);
    }
  }
  return count;
}

/** Rearranges the vertices of a leaf. `bitOf` holds −1 for every vertex of the graph, before and afterwards. */
export function orderLeaf(graph: Graph, vertices: Integers, size: i32, bitOf: Integers): void {
  const neighbours = graph.neighbours;
  const words = (assignBits(graph, vertices, size, bitOf) + 63) >> 6;
  const rows = values<u64>(size * words).fill(0, size * words);
  const degrees = integers(size);
  const unordered = integers(size);
  const remaining = integers(size);
  unordered.copy(vertices, size);
  for (let i = 0; i < size; i++) {
    const row = rows.from(i * words);
    addVertex(row, bitOf[vertices[i]], bitCount(graph, vertices[i]));
    for (let k = graph.start[vertices[i]], end = graph.start[vertices[i] + 1]; k < end; k++)
      addVertex(row, bitOf[neighbours[k]], bitCount(graph, neighbours[k]));
    let degree = -bitCount(graph, vertices[i]);
    for (let word = 0; word < words; word++) degree += popcnt(row[word]) as i32;
    degrees[i] = degree;
    remaining[i] = i;
  }

  const eliminated = values<u64>(words).fill(0, words);
  for (let done = 0; done < size; done++) {
    let best = done;
    for (let i = done + 1; i < size; i++) if (degrees[remaining[i]] < degrees[remaining[best]]) best = i;
    const pivot = remaining[best];
    remaining[best] = remaining[done];
    const vertex = unordered[pivot];
    vertices[done] = vertex;
    addVertex(eliminated, bitOf[vertex], bitCount(graph, vertex));
    const clique = rows.from(pivot * words);
    let cliqueSize = 0;
    for (let word = 0; word < words; word++) cliqueSize += popcnt(clique[word] & ~eliminated[word]) as i32;
    for (let i = done + 1; i < size; i++) {
      const other = remaining[i];
      if (!hasBit(clique, bitOf[unordered[other]])) continue;
      const row = rows.from(other * words);
      let degree = 0;
      for (let word = 0; word < words; word++) {
        const joined = (row[word] | clique[word]) & ~eliminated[word];
        row[word] = joined;
        degree += popcnt(joined) as i32;
      }
      // A vertex that has no neighbour outside the clique causes no fill, and joins the pivot's supernode.
      degrees[other] = degree === cliqueSize ? -1 : degree - bitCount(graph, unordered[other]);
    }
  }

  for (let i = 0; i < size; i++) {
    bitOf[vertices[i]] = -1;
    for (let k = graph.start[vertices[i]], end = graph.start[vertices[i] + 1]; k < end; k++) bitOf[neighbours[k]] = -1;
  }
}
