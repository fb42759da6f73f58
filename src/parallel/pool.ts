import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { Board, createBoardMemory, type PreparedTask } from './board.js';
import type { WorkerMessage, WorkerSetup } from './serve.js';
import { sharedArray } from './shared.js';
import type { Task, TaskKind } from './task.js';

/** The calling thread and `threadCount − 1` workers, which share the items of one loop at a time. */
export class Pool {
  private readonly memory = createBoardMemory();
  private readonly tasks = new Map<number, PreparedTask>();
  private readonly workers: Worker[] = [];
  private readonly ports: MessagePort[] = [];
  private readonly board: Board;
  private nextId = 0;
  private ownError: unknown;

  /** `script` is a module that calls `serve` with every kind of task that the pool will get. */
  constructor(
    readonly threadCount: number,
    script: URL,
    /** The URLs of modules that the script must load first. */
    modules: readonly string[] = [],
  ) {
    const keepError = (error: unknown): void => {
      this.ownError ??= error;
    };
    this.board = new Board(this.memory, 0, (id) => this.tasks.get(id) as PreparedTask, keepError);
    for (let thread = 1; thread < threadCount; thread++) {
      const { port1, port2 } = new MessageChannel();
      const workerData: WorkerSetup = { memory: this.memory, thread, port: port2, modules };
      const worker = new Worker(script, { workerData, transferList: [port2], execArgv: [] });
      worker.on('error', keepError);
      worker.unref();
      this.workers.push(worker);
      this.ports.push(port1);
    }
  }

  createTask<Data>(kind: TaskKind<Data>, data: Data, count: number): Task {
    const id = this.nextId++;
    const work = kind.prepare(data, this.board);
    const { values } = this.memory;
    const isShared = count > 1 && this.ports.length > 0;
    if (isShared) {
      const finishedIn = sharedArray(Int32Array, count);
      this.tasks.set(id, { work, finishedIn });
      this.broadcast({ id, kind: kind.name, data, finishedIn });
    }
    return {
      run: (...given: number[]): void => {
        for (let i = 0; i < given.length; i++) values[i] = given[i];
        if (!isShared) for (let item = 0; item < count; item++) work(item, values);
        else if (!this.board.lead(id, count) || this.ownError) throw this.takeError();
      },
      release: (): void => {
        if (this.tasks.delete(id)) this.broadcast({ id, kind: undefined });
      },
    };
  }

  /** Runs a loop that is needed only once. */
  runOnce<Data>(kind: TaskKind<Data>, data: Data, count: number): void {
    const task = this.createTask(kind, data, count);
    try {
      task.run();
    } finally {
      task.release();
    }
  }

  /** Ends the workers. Tasks still run afterwards, on the calling thread. */
  async close(): Promise<void> {
    for (const port of this.ports.splice(0)) port.close();
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private broadcast(message: WorkerMessage): void {
    for (const port of this.ports) port.postMessage(message);
  }

  private takeError(): unknown {
    let error = this.ownError;
    this.ownError = undefined;
    for (const port of this.ports) {
      for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port)) error ??= got.message;
    }
    return error;
  }
}
