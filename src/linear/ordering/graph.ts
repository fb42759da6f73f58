/** An undirected graph without loops. The neighbours of v are `neighbours[start[v] … start[v + 1])`. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
  readonly weights: Int32Array;
  /** The weight of each edge, in the order of `neighbours`. It is absent when every edge weighs 1. */
  readonly edgeWeights?: Int32Array;
}

/** The side of a vertex that lies in the separator. Other vertices are on side 0 or 1. */
export const SEPARATOR = 2;

/** A vertex separator: no edge joins side 0 to side 1. */
export interface Partition {
  readonly sides: Uint8Array;
  /** The total weight of side 0, side 1 and the separator. */
  readonly weights: Int32Array;
}

export function partitionOf(graph: Graph, sides: Uint8Array): Partition {
  const weights = new Int32Array(3);
  for (let vertex = 0; vertex < graph.size; vertex++) weights[sides[vertex]] += graph.weights[vertex];
  return { sides, weights };
}

/** Returns the cost to minimize: the separator's weight, raised as the sides grow unequal. */
export function partitionCost({ weights }: Partition): number {
  const total = weights[0] + weights[1];
  if (weights[0] === 0 || weights[1] === 0) return Number.POSITIVE_INFINITY;
  return ((weights[SEPARATOR] + 0.5) * total) / Math.sqrt(weights[0] * weights[1]);
}

/** Returns a generator of random integers below a limit. The seed makes an ordering the same in every run. */
export function seededRandom(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 8) / 0x1000000) * limit);
  };
}
