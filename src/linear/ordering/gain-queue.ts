/** A binary heap of vertices, largest gain first, in which a gain can be raised. */
export class GainQueue {
  size = 0;
  private readonly heap: Int32Array;
  private readonly positions: Int32Array;
  private readonly gains: Int32Array;

  constructor(capacity: number) {
    this.heap = new Int32Array(capacity);
    this.positions = new Int32Array(capacity);
    this.gains = new Int32Array(capacity);
  }

  insert(vertex: number, gain: number): void {
    this.gains[vertex] = gain;
    this.siftUp(vertex, this.size++);
  }

  /** Adds to the gain of a vertex, which must be in the queue. */
  raise(vertex: number, amount: number): void {
    this.gains[vertex] += amount;
    this.siftUp(vertex, this.positions[vertex]);
  }

  takeBest(): number {
    const { heap, gains, positions } = this;
    const best = heap[0];
    const vertex = heap[--this.size];
    let position = 0;
    for (let child = 1; child < this.size; child = 2 * position + 1) {
      if (child + 1 < this.size && gains[heap[child + 1]] > gains[heap[child]]) child++;
      if (gains[heap[child]] <= gains[vertex]) break;
      heap[position] = heap[child];
      positions[heap[child]] = position;
      position = child;
    }
    heap[position] = vertex;
    positions[vertex] = position;
    return best;
  }

  private siftUp(vertex: number, from: number): void {
    const { heap, gains, positions } = this;
    let position = from;
    while (position > 0) {
      const parent = (position - 1) >> 1;
      if (gains[heap[parent]] >= gains[vertex]) break;
      heap[position] = heap[parent];
      positions[heap[parent]] = position;
      position = parent;
    }
    heap[position] = vertex;
    positions[vertex] = position;
  }
}
