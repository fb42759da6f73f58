// The shared work queue through which threads hand out the items of a run. A run is one execution of a parallel loop,
// and an item is one of its iterations.
//
// Every item ever run has a ticket from one counter. A thread owns an item once it has moved NEXT past its ticket. The
// run cannot end before that item does, so the run's description is stable from then on. A worker that starts late
// therefore simply joins in, and nobody waits for it.

import { sharedArray } from './shared.js';
import type { ItemWork, ThreadContext } from './task.js';

// Positions in `BoardMemory.words`. Words that different threads write lie a cache line apart.
const NEXT = 0;
const END = 16;
const FIRST = 17;
const TASK = 18;
const RUN = 19;
const FAILED = 20;
const DEAD = 21;
const UNFINISHED = 32;

const MAXIMUM_VALUES = 16;
/**
 * A thread polls this often before it sleeps. That takes about 100 µs, which bridges the gaps between the runs of an
 * iterative solve.
 */
const SPINS = 20000;
/** How long a thread sleeps before it asks whether the one that it waits for still lives. */
const PATIENCE_MILLISECONDS = 1000;

/** A worker has ended, and its work will never be done. */
export class ThreadError extends Error {}

export interface BoardMemory {
  readonly words: Int32Array;
  readonly values: Float64Array;
}

/** One thread's side of a task. `finishedIn[item]` is the last run that finished the item. */
export interface PreparedTask {
  readonly work: ItemWork;
  readonly finishedIn: Int32Array;
}

export function createBoardMemory(): BoardMemory {
  return { words: sharedArray(Int32Array, 48), values: sharedArray(Float64Array, MAXIMUM_VALUES) };
}

export function markDeath({ words }: BoardMemory): void {
  Atomics.store(words, DEAD, 1);
}

/** One thread's access to the shared work queue. */
export class Board implements ThreadContext {
  private finishedIn: Int32Array | undefined;

  constructor(
    private readonly memory: BoardMemory,
    readonly thread: number,
    private readonly findTask: (id: number) => PreparedTask,
    private readonly report: (error: unknown) => void,
    private readonly onLongWait?: () => void,
  ) {}

  awaitItem(item: number): void {
    if (this.finishedIn) this.waitUntilEqual(this.finishedIn, item, this.memory.words[RUN]);
  }

  /** Offers a run to all threads and takes part in it. Returns whether every item succeeded. */
  lead(task: number, count: number): boolean {
    const { words } = this.memory;
    this.requireLife();
    words[FIRST] = words[END];
    words[TASK] = task;
    words[RUN]++;
    words[FAILED] = 0;
    Atomics.store(words, UNFINISHED, count);
    Atomics.add(words, END, count);
    Atomics.notify(words, END);
    this.takeItems();
    this.waitUntilEqual(words, UNFINISHED, 0);
    return Atomics.load(words, FAILED) === 0;
  }

  /** Takes part in every run, until the thread is terminated. */
  follow(): never {
    const { words } = this.memory;
    for (;;) {
      const end = Atomics.load(words, END);
      this.takeItems();
      let polls = 0;
      while (polls < SPINS && Atomics.load(words, END) === end) polls++;
      if (polls === SPINS) Atomics.wait(words, END, end);
    }
  }

  private requireLife(): void {
    if (Atomics.load(this.memory.words, DEAD)) throw new ThreadError('a worker thread has died');
  }

  private waitUntilEqual(words: Int32Array, index: number, wanted: number): void {
    for (let polls = 0; ; polls++) {
      const seen = Atomics.load(words, index);
      if (seen === wanted) return;
      if (polls <= SPINS) continue;
      this.requireLife();
      if (Atomics.wait(words, index, seen, PATIENCE_MILLISECONDS) === 'timed-out') this.onLongWait?.();
    }
  }

  private takeItems(): void {
    const { words } = this.memory;
    for (;;) {
      const ticket = Atomics.load(words, NEXT);
      if (ticket === Atomics.load(words, END)) return;
      if (Atomics.compareExchange(words, NEXT, ticket, ticket + 1) === ticket) this.doItem((ticket - words[FIRST]) | 0);
    }
  }

  /** Runs one item. An item that throws still counts as finished, so that no thread waits for it forever. */
  private doItem(item: number): void {
    const { words, values } = this.memory;
    const { work, finishedIn } = this.findTask(words[TASK]);
    this.finishedIn = finishedIn;
    try {
      work(item, values);
    } catch (error) {
      this.report(error);
      Atomics.store(words, FAILED, 1);
    }
    this.finishedIn = undefined;
    Atomics.store(finishedIn, item, words[RUN]);
    Atomics.notify(finishedIn, item);
    if (Atomics.sub(words, UNFINISHED, 1) === 1) Atomics.notify(words, UNFINISHED);
  }
}
