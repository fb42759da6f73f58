import { GainQueue } from './gain-queue.js';
import { type Graph, type Partition, SEPARATOR } from './graph.js';

/** No move may give one side more than this share of the graph's weight. */
const LARGEST_SHARE = 0.6;
const MAXIMUM_PASSES = 20;
const MAXIMUM_FRUITLESS_MOVES = 300;

/**
 * Shrinks vertex separators by Fiduccia–Mattheyses passes. A move takes a separator vertex to one side and
 * pulls its neighbours on the other side into the separator. A pass goes on through losses, then keeps its best state.
 */
export class SeparatorRefiner {
  private readonly queue: GainQueue;
  /** The changes of a pass, in order: v for a move to the side, ~v for a pull into the separator. */
  private readonly changes: Int32Array;

  constructor(capacity: number) {
    this.queue = new GainQueue(capacity);
    this.changes = new Int32Array(2 * capacity);
  }

  refine(graph: Graph, partition: Partition): void {
    let side = partition.weights[0] < partition.weights[1] ? 0 : 1;
    for (let pass = 0, fruitless = 0; pass < MAXIMUM_PASSES && fruitless < 2; pass++) {
      fruitless = this.passTowards(graph, partition, side) ? 0 : fruitless + 1;
      side = 1 - side;
    }
  }

  private passTowards(graph: Graph, partition: Partition, side: number): boolean {
    const { queue, changes } = this;
    const { sides, weights } = partition;
    const { start, neighbours } = graph;
    const other = 1 - side;
    queue.size = 0;
    for (let vertex = 0; vertex < graph.size; vertex++) {
      if (sides[vertex] === SEPARATOR) this.enqueue(graph, sides, vertex, other, 0);
    }
    const patience = Math.min(3 * queue.size, MAXIMUM_FRUITLESS_MOVES);
    const heaviestSide = LARGEST_SHARE * (weights[0] + weights[1] + weights[SEPARATOR]);
    let bestWeight = weights[SEPARATOR];
    let bestImbalance = Math.abs(weights[0] - weights[1]);
    let kept = 0;
    let count = 0;
    for (let fruitless = 0; queue.size > 0 && fruitless < patience; fruitless++) {
      const vertex = queue.takeBest();
      if (weights[side] + graph.weights[vertex] > heaviestSide) break;
      move(graph, partition, vertex, side);
      changes[count++] = vertex;
      for (let k = start[vertex]; k < start[vertex + 1]; k++) {
        const neighbour = neighbours[k];
        if (sides[neighbour] !== other) continue;
        move(graph, partition, neighbour, SEPARATOR);
        changes[count++] = ~neighbour;
        this.enqueue(graph, sides, neighbour, other, graph.weights[neighbour]);
      }
      const imbalance = Math.abs(weights[0] - weights[1]);
      if (weights[SEPARATOR] < bestWeight || (weights[SEPARATOR] === bestWeight && imbalance < bestImbalance)) {
        bestWeight = weights[SEPARATOR];
        bestImbalance = imbalance;
        kept = count;
        fruitless = -1;
      }
    }
    while (count > kept) {
      const change = changes[--count];
      move(graph, partition, change < 0 ? ~change : change, change < 0 ? other : SEPARATOR);
    }
    return kept > 0;
  }

  /** Queues a separator vertex. If it has just left the other side, its queued neighbours gain `relief`. */
  private enqueue(
    { start, neighbours, weights }: Graph,
    sides: Uint8Array,
    vertex: number,
    other: number,
    relief: number,
  ): void {
    let gain = weights[vertex];
    for (let k = start[vertex], end = start[vertex + 1]; k < end; k++) {
      const neighbour = neighbours[k];
      if (sides[neighbour] === other) gain -= weights[neighbour];
      else if (relief > 0 && sides[neighbour] === SEPARATOR) this.queue.raise(neighbour, relief);
    }
    this.queue.insert(vertex, gain);
  }
}

function move(graph: Graph, { sides, weights }: Partition, vertex: number, side: number): void {
  weights[sides[vertex]] -= graph.weights[vertex];
  weights[side] += graph.weights[vertex];
  sides[vertex] = side;
}
