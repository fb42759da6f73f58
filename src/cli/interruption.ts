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
  /** The printout is not whole, even if the run has come to its end. */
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

  /** Until then a signal ends the process at once. A repeat does nothing, since `npx` and schedulers send two. */
  catchSignals(): void {
    for (const name of ['SIGINT', 'SIGTERM'] as const)
      process.on(name, () => this.controller.abort(new Interruption(`it got ${name}`, 128 + constants.signals[name])));
  }
}
