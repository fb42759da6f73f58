/** What a task knows of the thread that runs it. */
export interface ThreadContext {
  /**
   * The thread's index, from 0 (the calling thread) to the thread count less one. It selects per-thread scratch space.
   */
  readonly thread: number;
  /** Returns once an earlier item of the current run is finished. */
  awaitItem(item: number): void;
}

/** Does one item of a run. `values` are the numbers that were given to `Task.run`. */
export type ItemWork = (item: number, values: Float64Array) => void;

/**
 * A kind of parallel loop. Each thread calls `prepare` once with its own clone of the data, so the data may hold
 * only plain values and views on shared memory.
 */
export interface TaskKind<Data> {
  readonly name: string;
  prepare(data: Data, context: ThreadContext): ItemWork;
}

/** A loop whose data every thread of a pool has. */
export interface Task {
  /** Does items 0 … count − 1, starting them in that order, and returns when all are finished. */
  run(...values: number[]): void;
  release(): void;
}
