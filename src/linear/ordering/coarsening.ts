import type { Graph } from './graph.js';

interface Coarsening {
  readonly graph: Graph;
  /** The coarse vertex of each fine one. */
  readonly coarseOf: Int32Array;
}

/** Pairs each vertex, in random order, with the free neighbour across its heaviest edge, or with itself. */
function matchHeavyEdges(graph: Graph, heaviest: number, random: (limit: number) => number): Int32Array {
  const { size, start, neighbours, weights, edgeWeights } = graph;
  const order = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    const j = random(i + 1);
    order[i] = order[j];
    order[j] = i;
  }
  const mates = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const vertex = order[i];
    if (mates[vertex] >= 0) continue;
    let mate = vertex;
    let strongest = 0;
    for (let k = start[vertex], end = start[vertex + 1]; k < end; k++) {
      const neighbour = neighbours[k];
      const strength = edgeWeights ? edgeWeights[k] : 1;
      if (strength <= strongest || mates[neighbour] >= 0 || weights[vertex] + weights[neighbour] > heaviest) continue;
      strongest = strength;
      mate = neighbour;
    }
    mates[vertex] = mate;
    mates[mate] = vertex;
  }
  return mates;
}

/** A graph of about half the size, in which no merged vertex weighs more than `heaviest`. */
export function coarsen(fine: Graph, heaviest: number, random: (limit: number) => number): Coarsening {
  const mates = matchHeavyEdges(fine, heaviest, random);
  const coarseOf = new Int32Array(fine.size);
  let size = 0;
  for (let vertex = 0; vertex < fine.size; vertex++) {
    coarseOf[vertex] = mates[vertex] < vertex ? coarseOf[mates[vertex]] : size++;
  }
  const start = new Int32Array(size + 1);
  const weights = new Int32Array(size);
  const neighbours = new Int32Array(fine.start[fine.size]);
  const edgeWeights = new Int32Array(neighbours.length);
  const slotOf = new Int32Array(size).fill(-1);
  let count = 0;
  for (let first = 0; first < fine.size; first++) {
    if (mates[first] < first) continue;
    const coarse = coarseOf[first];
    const rowStart = count;
    for (let vertex = first, left = mates[first] === first ? 1 : 2; left > 0; left--, vertex = mates[first]) {
      weights[coarse] += fine.weights[vertex];
      for (let k = fine.start[vertex], end = fine.start[vertex + 1]; k < end; k++) {
        const neighbour = coarseOf[fine.neighbours[k]];
        if (neighbour === coarse) continue;
        if (slotOf[neighbour] < rowStart) {
          slotOf[neighbour] = count;
          neighbours[count++] = neighbour;
        }
        edgeWeights[slotOf[neighbour]] += fine.edgeWeights ? fine.edgeWeights[k] : 1;
      }
    }
    start[coarse + 1] = count;
  }
  return { graph: { size, start, neighbours, weights, edgeWeights }, coarseOf };
}
