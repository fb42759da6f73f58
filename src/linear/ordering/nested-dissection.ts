import { type Lists, listCount } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedArray, sharedIntegers } from '../../parallel/shared.js';
import type { TaskKind } from '../../parallel/task.js';
import { type Graph, partitionCost, SEPARATOR } from './graph.js';
import { SeparatorRefiner } from './refinement.js';
import { findSeparator } from './separator.js';

/** An elimination order, cut into the separators and leaves of the dissection. */
export interface Dissection {
  /** The vertices of non-zero weight, first eliminated first. */
  readonly order: Int32Array;
  /** 1 at each position of `order` where a separator or a leaf begins. */
  readonly beginsPiece: Uint8Array;
}

interface DissectionData extends Dissection {
  readonly adjacency: Lists;
  readonly weights: Int32Array;
  readonly positions: Float64Array;
  /** Four numbers per item: the first and end positions of its part, and the ends of the two sides once it is split. */
  readonly parts: Int32Array;
  /** Parts up to this size are dissected to the end in one item. */
  readonly largestWholePart: number;
}

const LEAF_SIZE = 6;

/** Dissects ranges of the order in place. */
class Dissector {
  private readonly localOf: Int32Array;
  private readonly refiner: SeparatorRefiner;
  private readonly neighbours: Int32Array;

  constructor(private readonly data: DissectionData) {
    this.localOf = new Int32Array(listCount(data.adjacency)).fill(-1);
    this.refiner = new SeparatorRefiner(data.order.length);
    this.neighbours = new Int32Array(data.adjacency.entries.length);
  }

  /** Rearranges a range as side 0, side 1, separator, and returns the ends of the sides. A leaf has two empty sides. */
  split(first: number, end: number): [number, number] {
    const { order, beginsPiece, positions } = this.data;
    if (end - first > LEAF_SIZE) {
      const vertices = order.slice(first, end);
      const coordinates = [0, 1, 2].map((axis) => {
        const coordinate = new Float64Array(vertices.length);
        for (let i = 0; i < vertices.length; i++) coordinate[i] = positions[3 * vertices[i] + axis];
        return coordinate;
      });
      const partition = findSeparator(this.subgraph(vertices), coordinates, this.refiner);
      if (partitionCost(partition) < Number.POSITIVE_INFINITY) {
        let next = first;
        const ends = [0, 1, SEPARATOR].map((side) => {
          for (let i = 0; i < vertices.length; i++) if (partition.sides[i] === side) order[next++] = vertices[i];
          return next;
        });
        if (ends[1] < end) beginsPiece[ends[1]] = 1;
        return [ends[0], ends[1]];
      }
    }
    beginsPiece[first] = 1;
    return [first, first];
  }

  splitToLeaves(first: number, end: number): void {
    const pending = [[first, end]];
    for (let part = pending.pop(); part; part = pending.pop()) {
      const [middle, separator] = this.split(part[0], part[1]);
      if (separator > part[0]) pending.push([part[0], middle], [middle, separator]);
    }
  }

  private subgraph(vertices: Int32Array): Graph {
    const { localOf, neighbours } = this;
    const { adjacency } = this.data;
    const size = vertices.length;
    const start = new Int32Array(size + 1);
    const weights = new Int32Array(size);
    for (let i = 0; i < size; i++) localOf[vertices[i]] = i;
    for (let i = 0, count = 0; i < size; i++) {
      for (let k = adjacency.start[vertices[i]], end = adjacency.start[vertices[i] + 1]; k < end; k++) {
        const neighbour = localOf[adjacency.entries[k]];
        if (neighbour >= 0 && neighbour !== i) neighbours[count++] = neighbour;
      }
      start[i + 1] = count;
      weights[i] = this.data.weights[vertices[i]];
    }
    for (let i = 0; i < size; i++) localOf[vertices[i]] = -1;
    return { size, start, neighbours, weights };
  }
}

export const dissectionRound: TaskKind<DissectionData> = {
  name: 'dissection round',
  prepare(data) {
    const dissector = new Dissector(data);
    return (item) => {
      const [first, end] = data.parts.subarray(4 * item);
      if (end - first <= data.largestWholePart) dissector.splitToLeaves(first, end);
      else data.parts.set(dissector.split(first, end), 4 * item + 2);
    };
  },
};

/** Orders the vertices of non-zero weight. The result does not depend on the number of threads. */
export function nestedDissection(
  adjacency: Lists,
  weights: Int32Array,
  positions: Float64Array,
  pool: Pool,
): Dissection {
  const order = sharedIntegers(Array.from(weights.keys()).filter((vertex) => weights[vertex] > 0));
  const beginsPiece = sharedArray(Uint8Array, order.length);
  const common = { order, beginsPiece, adjacency, weights: sharedIntegers(weights), positions };
  const largestWholePart = Math.max(1000, order.length / (3 * pool.threadCount));
  let pending = order.length > 0 ? [0, order.length, 0, 0] : [];
  while (pending.length > 0) {
    const parts = sharedIntegers(pending);
    pool.runOnce(dissectionRound, { ...common, parts, largestWholePart }, parts.length / 4);
    pending = [];
    for (let k = 0; k < parts.length; k += 4) {
      const [first, , middle, separator] = parts.subarray(k);
      if (separator > first) pending.push(first, middle, 0, 0, middle, separator, 0, 0);
    }
  }
  return { order, beginsPiece };
}
