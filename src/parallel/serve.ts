import { type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Board, type BoardMemory, markDeath, type PreparedTask } from './board.js';
import type { ItemWork, TaskKind } from './task.js';

export interface WorkerSetup {
  readonly memory: BoardMemory;
  readonly thread: number;
  /** The channel for tasks and errors. It is undefined for the thread that only watches the workers. */
  readonly port: MessagePort | undefined;
  readonly lifelines: readonly MessagePort[];
  readonly modules: readonly string[];
}

export type WorkerMessage =
  | { readonly id: number; readonly kind: string; readonly data: unknown; readonly finishedIn: Int32Array }
  | { readonly id: number; readonly kind: undefined };

/** The body of a pool's worker script. A worker never returns to the event loop, so it reads its messages directly. */
export function serve(kinds: readonly TaskKind<never>[]): void {
  const { memory, thread, port, lifelines } = workerData as WorkerSetup;
  if (!port) {
    // A port emits 'close' only if it has a listener for messages.
    for (const lifeline of lifelines) lifeline.on('message', () => undefined).on('close', () => markDeath(memory));
    return;
  }
  const tasks = new Map<number, PreparedTask>();

  const prepareOnFirstUse = (name: string, data: unknown): ItemWork => {
    let work: ItemWork | undefined;
    return (item, values) => {
      work ??= kinds.find((kind) => kind.name === name)?.prepare(data as never, board);
      if (!work) throw new Error(`The worker script does not list the task ${name}`);
      work(item, values);
    };
  };

  const findTask = (id: number): PreparedTask => {
    for (;;) {
      const task = tasks.get(id);
      if (task) return task;
      const message = receiveMessageOnPort(port)?.message as WorkerMessage | undefined;
      if (message?.kind !== undefined) {
        tasks.set(message.id, { work: prepareOnFirstUse(message.kind, message.data), finishedIn: message.finishedIn });
      } else if (message) tasks.delete(message.id);
    }
  };

  const report = (error: unknown): void => port.postMessage(error instanceof Error ? error : new Error(String(error)));
  const board: Board = new Board(memory, thread, findTask, report);
  board.follow();
}
