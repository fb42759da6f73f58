import { coarsen } from './coarsening.js';
import { type Graph, type Partition, partitionCost, partitionOf, SEPARATOR, seededRandom } from './graph.js';
import type { SeparatorRefiner } from './refinement.js';

const COARSEST_SIZE = 80;
const GROWTH_TRIALS = 4;

function totalWeight(graph: Graph): number {
  let total = 0;
  for (let vertex = 0; vertex < graph.size; vertex++) total += graph.weights[vertex];
  return total;
}

function better(a: Partition | undefined, b: Partition): Partition {
  return a && partitionCost(a) <= partitionCost(b) ? a : b;
}

/** Turns a split in two into a separator: the vertices of side 0 that touch side 1. */
function separateBoundary(graph: Graph, sides: Uint8Array): Partition {
  const { start, neighbours } = graph;
  for (let vertex = 0; vertex < graph.size; vertex++) {
    if (sides[vertex] !== 0) continue;
    for (let k = start[vertex], end = start[vertex + 1]; k < end; k++) {
      if (sides[neighbours[k]] !== 1) continue;
      sides[vertex] = SEPARATOR;
      break;
    }
  }
  return partitionOf(graph, sides);
}

/** Grows side 0 breadth first from a seed, until it has half the weight or the seed's component is used up. */
function growRegion(graph: Graph, seed: number): Uint8Array {
  const sides = new Uint8Array(graph.size).fill(1);
  const queue = new Int32Array(graph.size);
  let wanted = totalWeight(graph) / 2 - graph.weights[seed];
  let count = 0;
  queue[count++] = seed;
  sides[seed] = 0;
  for (let head = 0; head < count && wanted >= 0; head++) {
    for (let k = graph.start[queue[head]]; k < graph.start[queue[head] + 1] && wanted >= 0; k++) {
      const neighbour = graph.neighbours[k];
      if (sides[neighbour] === 0) continue;
      sides[neighbour] = 0;
      queue[count++] = neighbour;
      wanted -= graph.weights[neighbour];
    }
  }
  return sides;
}

/** Separates a coarsened graph, then refines the separator on each finer one (Karypis and Kumar 1998). */
function multilevelSeparator(graph: Graph, refiner: SeparatorRefiner, random: (limit: number) => number): Partition {
  if (graph.size > COARSEST_SIZE) {
    const { graph: coarse, coarseOf } = coarsen(graph, (1.5 * totalWeight(graph)) / COARSEST_SIZE, random);
    if (coarse.size < 0.9 * graph.size) {
      const { sides: coarseSides, weights } = multilevelSeparator(coarse, refiner, random);
      const partition = { sides: new Uint8Array(graph.size), weights };
      for (let vertex = 0; vertex < graph.size; vertex++) partition.sides[vertex] = coarseSides[coarseOf[vertex]];
      refiner.refine(graph, partition);
      return partition;
    }
  }
  let best: Partition | undefined;
  for (let trial = 0; trial < GROWTH_TRIALS; trial++) {
    const partition = separateBoundary(graph, growRegion(graph, random(graph.size)));
    refiner.refine(graph, partition);
    best = better(best, partition);
  }
  return best as Partition;
}

/** Splits at the median of one coordinate. On mapped meshes this finds flat cuts that refinement alone misses. */
function planeSeparator(graph: Graph, coordinate: Float64Array): Partition {
  const median = coordinate.slice().sort()[(graph.size - 1) >> 1];
  const sides = new Uint8Array(graph.size);
  for (let vertex = 0; vertex < graph.size; vertex++) sides[vertex] = coordinate[vertex] > median ? 1 : 0;
  return separateBoundary(graph, sides);
}

/** The best of several small separators. `coordinates` holds an array per axis. */
export function findSeparator(
  graph: Graph,
  coordinates: readonly Float64Array[],
  refiner: SeparatorRefiner,
): Partition {
  let best: Partition | undefined;
  for (const coordinate of coordinates) {
    const partition = planeSeparator(graph, coordinate);
    if (graph.size > 200) refiner.refine(graph, partition);
    best = better(best, partition);
  }
  if (best && graph.size <= 200) refiner.refine(graph, best);
  // The large separators near the root decide the cost of the factor, so they get the most trials.
  const trials = graph.size > 2000 ? 2 : graph.size > 100 || partitionCost(best as Partition) === Infinity ? 1 : 0;
  const random = seededRandom(graph.size);
  for (let trial = 0; trial < trials; trial++) best = better(best, multilevelSeparator(graph, refiner, random));
  return best as Partition;
}
