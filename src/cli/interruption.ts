import { constants } from 'node:os';

/** Why the run was asked to end, and the exit status that says so. */
class Interruption extends Error {
  constructor(
    message: string,
    readonly exitCode: number,
  ) {
    super(message);
  }
}

/** Turns signals and a lost standard output into the abort of a run. */
export class Interruptions {
  private readonly controller = new AbortController();
  /** Why some of the printed output was lost, if it was. The run may still have come to its end. */
  lostOutput: Interruption | undefined;

  constructor() {
    process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      this.lostOutput ??=
        code === 'EPIPE'
          ? new Interruption('the pipe of the printed output is closed', 128 + constants.signals.SIGPIPE)
          : new Interruption(`the printed output cannot be written (${message})`, 1);
      this.controller.abort(this.lostOutput);
    });
    // There is nowhere left to complain.
    process.stderr.on('error', () => undefined);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get exitCode(): number {
    return (this.signal.reason as Interruption).exitCode;
  }

  /**
   * Makes the signals that ask for an end abort the run; until this call they end the process at once. A repeated signal
   * does nothing, since `npx` and schedulers send two.
   */
  catchSignals(): void {
    for (const name of ['SIGINT', 'SIGTERM', 'SIGUSR2', 'SIGXCPU'] as const) this.abortOn(name);
    if (process.stdout.isTTY || process.stderr.isTTY) this.abortOn('SIGHUP');
  }

  /**
   * Undoes two habits of Node: it opens a debugger on SIGUSR1, and it forgets that `nohup` has told it to ignore SIGHUP.
   * `nohup` takes the output off the terminal, which is how it is recognized.
   */
  catchEarlySignals(): void {
    this.abortOn('SIGUSR1');
    if (!(process.stdout.isTTY || process.stderr.isTTY)) process.on('SIGHUP', () => undefined);
  }

  private abortOn(name: NodeJS.Signals): void {
    process.on(name, () => this.controller.abort(new Interruption(`it got ${name}`, 128 + constants.signals[name])));
  }
}
