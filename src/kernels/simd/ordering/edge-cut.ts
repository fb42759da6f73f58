import { GainQueue } from './gain-queue';
import { cutCost, Graph } from './graph';
import { Bytes, Integers, integers, record } from './memory';

const MAXIMUM_PASSES = 12;
/** A pass ends when this many moves, and half as many as the cut has vertices, have gained nothing. */
const LEAST_PATIENCE = 10;

/**
 * A division of a graph into sides 0 and 1, which passes after Fiduccia and Mattheyses (1982) improve. A pass moves
 * vertices in one direction only. It goes on through losses, and then keeps its best state.
 */
@unmanaged
export class EdgeCut {
  private graph: Graph;
  private sides: Bytes;
  private cut: i32;
  private sideWeights: Integers;
  /** For each vertex, the weight of its edges that are cut, and of all its edges. */
  private crossing: Integers;
  private degrees: Integers;
  private moves: Integers;
  private queue: GainQueue;

  static reserve(capacity: i32): EdgeCut {
    const cut = record<EdgeCut>();
    cut.sideWeights = integers(2);
    cut.crossing = integers(capacity);
    cut.degrees = integers(capacity);
    cut.moves = integers(capacity);
    cut.queue = GainQueue.reserve(capacity, integers(capacity));
    return cut;
  }

  get cost(): f64 {
    return cutCost(this.cut, this.sideWeights[0], this.sideWeights[1]);
  }

  /** Takes up a division, which the other methods change in place. */
  load(graph: Graph, sides: Bytes): void {
    const neighbours = graph.neighbours;
    const edgeWeights = graph.edgeWeights;
    this.graph = graph;
    this.sides = sides;
    this.sideWeights.fill(0, 2);
    let cut = 0;
    for (let vertex = 0; vertex < graph.size; vertex++) {
      const side: i32 = sides[vertex];
      let crossing = 0;
      let degree = 0;
      for (let k = graph.start[vertex], end = graph.start[vertex + 1]; k < end; k++) {
        degree += edgeWeights[k];
        crossing += edgeWeights[k] * ((sides[neighbours[k]] as i32) ^ side);
      }
      this.crossing[vertex] = crossing;
      this.degrees[vertex] = degree;
      this.sideWeights[side] += graph.weights[vertex];
      cut += crossing * side;
    }
    this.cut = cut;
  }

  /** Grows side 0 greedily from a seed, while all else lies on side 1. */
  grow(seed: i32): void {
    this.move(seed);
    this.passTowards(0, true);
  }

  refine(): void {
    let side = this.sideWeights[0] < this.sideWeights[1] ? 0 : 1;
    for (let pass = 0, fruitless = 0; pass < MAXIMUM_PASSES && fruitless < 2; pass++) {
      fruitless = this.passTowards(side, false) ? 0 : fruitless + 1;
      side = 1 - side;
    }
  }

  private passTowards(side: i32, isGrowing: bool): bool {
    const graph = this.graph;
    const sides = this.sides;
    const crossing = this.crossing;
    const queue = this.queue;
    const size = graph.size;
    queue.clear();
    for (let vertex = 0; vertex < size; vertex++)
      if (crossing[vertex] > 0 && sides[vertex] !== side) queue.insert(vertex, this.gain(vertex));
    const patience = isGrowing ? size : queue.size / 2 + LEAST_PATIENCE;
    let bestCost = this.cost;
    let kept = 0;
    let count = 0;
    let unreached = 0;
    while (count - kept < patience && this.sideWeights[side] / 3 < this.sideWeights[1 - side]) {
      if (queue.size === 0) {
        // A graph may have several components, and growth then goes on in the next.
        if (!isGrowing) break;
        while (sides[unreached] === side) unreached++;
        queue.insert(unreached, 0);
      }
      const vertex = queue.takeBest();
      this.move(vertex);
      this.moves[count++] = vertex;
      for (let k = graph.start[vertex], end = graph.start[vertex + 1]; k < end; k++) {
        const neighbour = graph.neighbours[k];
        if (sides[neighbour] === side) continue;
        if (queue.has(neighbour)) queue.raise(neighbour, 2 * graph.edgeWeights[k]);
        else queue.insert(neighbour, this.gain(neighbour));
      }
      const cost = this.cost;
      if (cost < bestCost) {
        bestCost = cost;
        kept = count;
      }
    }
    while (count > kept) this.move(this.moves[--count]);
    return kept > 0;
  }

  @inline private gain(vertex: i32): i32 {
    return 2 * this.crossing[vertex] - this.degrees[vertex];
  }

  private move(vertex: i32): void {
    const graph = this.graph;
    const sides = this.sides;
    const crossing = this.crossing;
    const neighbours = graph.neighbours;
    const edgeWeights = graph.edgeWeights;
    const side = 1 - (sides[vertex] as i32);
    this.cut -= this.gain(vertex);
    crossing[vertex] = this.degrees[vertex] - crossing[vertex];
    sides[vertex] = side as u8;
    this.sideWeights[side] += graph.weights[vertex];
    this.sideWeights[1 - side] -= graph.weights[vertex];
    for (let k = graph.start[vertex], end = graph.start[vertex + 1]; k < end; k++) {
      const neighbour = neighbours[k];
      crossing[neighbour] += edgeWeights[k] * (2 * ((sides[neighbour] as i32) ^ side) - 1);
    }
  }
}
