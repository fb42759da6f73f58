import { Integers, integers, record } from './memory';

/** An undirected graph without loops. The neighbours of v are `neighbours[start[v] … start[v + 1])`. */
@unmanaged
export class Graph {
  size: i32;
  start: Integers;
  neighbours: Integers;
  weights: Integers;
  /** The weight of each edge, in the order of `neighbours`. Only graphs of cells have them. */
  edgeWeights: Integers;
}

export function reserveGraph(size: i32, edgeCount: i32): Graph {
  const graph = record<Graph>();
  graph.size = size;
  graph.start = integers(size + 1);
  graph.start[0] = 0;
  graph.weights = integers(size);
  graph.neighbours = integers(edgeCount);
  graph.edgeWeights = integers(edgeCount);
  return graph;
}

export function totalWeight(graph: Graph): i32 {
  let total = 0;
  for (let vertex = 0; vertex < graph.size; vertex++) total += graph.weights[vertex];
  return total;
}

/** Returns the cost to minimize: the weight of a cut, raised as the weights of its two sides grow unequal. */
export function cutCost(cut: i32, one: i32, other: i32): f64 {
  if (one <= 0 || other <= 0) return Infinity;
  const total = (one as f64) + (other as f64);
  return (((cut as f64) + 0.5) * total * total) / ((one as f64) * (other as f64));
}

let randomState: u32 = 0;

/** Restarts the random numbers. A seed that depends only on the part makes an ordering the same in every run. */
export function seedRandom(seed: i32): void {
  randomState = seed;
}

export function randomBelow(limit: i32): i32 {
  randomState = randomState * 1664525 + 1013904223;
  return (((randomState as u64) * (limit as u64)) >> 32) as i32;
}
