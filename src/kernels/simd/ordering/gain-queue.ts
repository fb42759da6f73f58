import { Integers, integers, record, Values, values } from './memory';

/**
 * A binary heap of vertices, largest gain first, in which a gain can be raised. Among equal gains the one that changed
 * last comes first, so that a pass finishes the layer of the mesh that it has begun to move.
 */
@unmanaged
export class GainQueue {
  size: i32;
  private changes: i32;
  private vertices: Integers;
  /** The high half of a key is the gain, and the low half is the count of changes when it was set. */
  private keys: Values<i64>;
  private positions: Integers;

  /** `positions` has room for the place in the heap of every vertex that may be queued. */
  static reserve(capacity: i32, positions: Integers): GainQueue {
    const queue = record<GainQueue>();
    queue.vertices = integers(capacity);
    queue.keys = values<i64>(capacity);
    queue.positions = positions;
    queue.clear();
    return queue;
  }

  clear(): void {
    this.size = 0;
    this.changes = 0;
  }

  has(vertex: i32): bool {
    const position = this.positions[vertex];
    return (position as u32) < (this.size as u32) && this.vertices[position] === vertex;
  }

  insert(vertex: i32, gain: i32): void {
    this.siftUp(vertex, gain, this.size++);
  }

  /** Adds to the gain of a vertex, which must be in the queue. */
  raise(vertex: i32, amount: i32): void {
    const position = this.positions[vertex];
    this.siftUp(vertex, ((this.keys[position] >> 32) as i32) + amount, position);
  }

  takeBest(): i32 {
    const vertices = this.vertices;
    const keys = this.keys;
    const best = vertices[0];
    const size = --this.size;
    const key = keys[size];
    let position = 0;
    for (let child = 1; child < size; child = 2 * position + 1) {
      child += i32(keys[child + 1] > keys[child]);
      if (keys[child] <= key) break;
      this.put(position, vertices[child], keys[child]);
      position = child;
    }
    this.put(position, vertices[size], key);
    return best;
  }

  private siftUp(vertex: i32, gain: i32, position: i32): void {
    const keys = this.keys;
    const key = ((gain as i64) << 32) | (this.changes++ as i64);
    while (position > 0) {
      const parent = (position - 1) >> 1;
      if (keys[parent] >= key) break;
      this.put(position, this.vertices[parent], keys[parent]);
      position = parent;
    }
    this.put(position, vertex, key);
  }

  @inline private put(position: i32, vertex: i32, key: i64): void {
    this.vertices[position] = vertex;
    this.keys[position] = key;
    this.positions[vertex] = position;
  }
}
