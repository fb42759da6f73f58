import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { Board, createBoardMemory, markDeath, type PreparedTask, ThreadError } from './board.js';
import type { WorkerMessage, WorkerSetup } from './serve.js';
import { sharedArray } from './shared.js';
import type { Task, TaskKind } from './task.js';

/** The calling thread and `threadCount − 1` workers, which share the items of one loop at a time. */
export class Pool {
  private readonly memory = createBoardMemory();
  private readonly tasks = new Map<number, PreparedTask>();
  private readonly workers: Worker[] = [];
  private readonly ports: MessagePort[] = [];
  /** One port for each worker, which closes when that worker ends. See `watch`. */
  private readonly lifelines: MessagePort[] = [];
  private readonly board: Board;
  private nextId = 0;
  private ownError: unknown;
  /** The error that ended a worker. It is known only if this thread has been back in its event loop since. */
  private causeOfDeath: Error | undefined;

  /** `script` is a module that calls `serve` with every kind of task that the pool will get. */
  constructor(
    readonly threadCount: number,
    private readonly script: URL,
    /** The URLs of modules that the script must load first. */
    modules: readonly string[] = [],
  ) {
    const keepError = (error: unknown): void => {
      this.ownError ??= error;
    };
    this.board = new Board(
      this.memory,
      0,
      (id) => this.tasks.get(id) as PreparedTask,
      keepError,
      () => this.watch(),
    );
    for (let thread = 1; thread < threadCount; thread++) {
      const [messages, lifeline] = [new MessageChannel(), new MessageChannel()];
      this.start({ memory: this.memory, thread, port: messages.port2, modules, lifelines: [lifeline.port2] });
      this.ports.push(messages.port1);
      this.lifelines.push(lifeline.port1);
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
        else if (this.causeOfDeath) throw new ThreadError(`a worker thread has died: ${this.causeOfDeath.message}`);
        else if (!this.board.lead(id, count)) throw this.takeError();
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
    for (const port of [...this.ports.splice(0), ...this.lifelines.splice(0)]) port.close();
    // The watching thread ends first, or it would report the end of the workers as a failure.
    if (this.workers.length === this.threadCount) await this.workers.pop()?.removeAllListeners('exit').terminate();
    await Promise.all(this.workers.splice(0).map((worker) => worker.removeAllListeners('exit').terminate()));
  }

  private start(workerData: WorkerSetup): void {
    const transferList = [...(workerData.port ? [workerData.port] : []), ...workerData.lifelines];
    const worker = new Worker(this.script, { workerData, transferList, execArgv: [] });
    worker.on('error', (error) => {
      this.causeOfDeath ??= error;
    });
    worker.on('exit', () => markDeath(this.memory));
    worker.unref();
    this.workers.push(worker);
  }

  /**
   * Starts one more thread, which watches for the death of a worker. A thread that is blocked in a wait gets no events,
   * so it would never hear of one itself.
   */
  private watch(): void {
    const lifelines = this.lifelines.splice(0);
    if (lifelines.length > 0) this.start({ memory: this.memory, thread: -1, port: undefined, modules: [], lifelines });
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
