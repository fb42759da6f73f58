import { GainQueue } from './gain-queue';
import { cutCost, Graph } from './graph';
import { Bytes, Integers, integers, record } from './memory';

/** The side of a vertex that lies in the separator. The other vertices of a part are on side 0 or 1. */
export const SEPARATOR: u8 = 2;
/** The side of a vertex that lies in the separator of a larger part. */
export const HALO: u8 = 3;

const MAXIMUM_PASSES = 12;
const MAXIMUM_FRUITLESS_MOVES = 300;

/**
 * A vertex separator of one part of a graph: no edge joins side 0 to side 1. A move takes a separator vertex to one
 * side and pulls its neighbours on the other side into the separator (Ashcraft and Liu 1994).
 */
@unmanaged
export class Separator {
  /** The total weight of side 0, side 1 and the separator. */
  weights: Integers;
  /** The weight of the halo on each side. It counts in the balance, since it lengthens the columns of that side. */
  haloWeights: Integers;
  private graph: Graph;
  private sides: Bytes;
  private vertices: Integers;
  private size: i32;
  private queue: GainQueue;
  /** The changes of a pass, in order: v for a move to the side, ~v for a pull into the separator. */
  private changes: Integers;

  /** `sides` and `queuePositions` go by the vertices of the whole graph, of which `vertices` lists the part. */
  static reserve(graph: Graph, vertices: Integers, size: i32, sides: Bytes, queuePositions: Integers): Separator {
    const separator = record<Separator>();
    separator.weights = integers(3);
    separator.haloWeights = integers(2);
    separator.graph = graph;
    separator.sides = sides;
    separator.vertices = vertices;
    separator.size = size;
    separator.queue = GainQueue.reserve(size, queuePositions);
    separator.changes = integers(2 * size);
    return separator;
  }

  get cost(): f64 {
    const weights = this.weights;
    if (weights[0] === 0 || weights[1] === 0) return Infinity;
    return cutCost(weights[SEPARATOR], weights[0] + this.haloWeights[0], weights[1] + this.haloWeights[1]);
  }

  refine(): void {
    let side: u8 = this.weights[0] < this.weights[1] ? 0 : 1;
    for (let pass = 0, fruitless = 0; pass < MAXIMUM_PASSES && fruitless < 2; pass++) {
      fruitless = this.passTowards(side) ? 0 : fruitless + 1;
      side = 1 - side;
    }
  }

  private passTowards(side: u8): bool {
    const graph = this.graph;
    const sides = this.sides;
    const neighbours = graph.neighbours;
    const changes = this.changes;
    const queue = this.queue;
    const other: u8 = 1 - side;
    queue.clear();
    for (let i = 0; i < this.size; i++)
      if (sides[this.vertices[i]] === SEPARATOR) this.enqueue(this.vertices[i], other, 0);
    const patience = min(2 * queue.size, MAXIMUM_FRUITLESS_MOVES);
    let bestCost = this.cost;
    let kept = 0;
    let count = 0;
    for (let fruitless = 0; queue.size > 0 && fruitless < patience; fruitless++) {
      if (this.weights[side] / 3 > this.weights[other]) break;
      const vertex = queue.takeBest();
      this.move(vertex, side);
      changes[count++] = vertex;
      for (let k = graph.start[vertex], end = graph.start[vertex + 1]; k < end; k++) {
        const neighbour = neighbours[k];
        if (sides[neighbour] !== other) continue;
        this.move(neighbour, SEPARATOR);
        changes[count++] = ~neighbour;
        this.enqueue(neighbour, other, graph.weights[neighbour]);
      }
      const cost = this.cost;
      if (cost < bestCost) {
        bestCost = cost;
        kept = count;
        fruitless = -1;
      }
    }
    while (count > kept) {
      const change = changes[--count];
      this.move(change < 0 ? ~change : change, change < 0 ? other : SEPARATOR);
    }
    return kept > 0;
  }

  /** Queues a separator vertex. If it has just left the other side, its queued neighbours gain `relief`. */
  private enqueue(vertex: i32, other: u8, relief: i32): void {
    const graph = this.graph;
    const sides = this.sides;
    const neighbours = graph.neighbours;
    const weights = graph.weights;
    let gain = weights[vertex];
    for (let k = graph.start[vertex], end = graph.start[vertex + 1]; k < end; k++) {
      const neighbour = neighbours[k];
      const side = sides[neighbour];
      gain -= weights[neighbour] * i32(side === other);
      if (relief > 0 && side === SEPARATOR) this.queue.raise(neighbour, relief);
    }
    this.queue.insert(vertex, gain);
  }

  @inline private move(vertex: i32, side: u8): void {
    const weight = this.graph.weights[vertex];
    this.weights[this.sides[vertex]] -= weight;
    this.weights[side] += weight;
    this.sides[vertex] = side;
  }
}
