import type { SimulationEvent } from '../procedures/events.js';

const CLEAR = '\r\x1b[K';
/** The time that is left is estimated from this many of the latest steps. */
const REMEMBERED_STEPS = 10;

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Where a run stands, and how long it may still take. */
export class Forecast {
  lastStep = 0;
  private readonly ends: number[] = [];

  observe(event: SimulationEvent, now: number = performance.now()): void {
    const isFirst = event.kind === 'start' && this.ends.length === 0;
    const endsStep = event.kind === 'accepted' && event.fraction === 1;
    if (!isFirst && !endsStep) return;
    this.ends.push(now);
    if (this.ends.length > REMEMBERED_STEPS + 1) this.ends.shift();
  }

  /** Returns the estimated time until the last step ends, or undefined until one step has ended. */
  secondsLeft(stepsDone: number): number | undefined {
    const { ends } = this;
    return ends.length < 2
      ? undefined
      : ((ends[ends.length - 1] - ends[0]) / (1000 * (ends.length - 1))) * (this.lastStep - stepsDone);
  }
}

/** The last line of a terminal, which is written over as a run goes on. */
export class StatusLine {
  private text = '';

  constructor(
    private readonly terminal: NodeJS.WriteStream,
    private readonly forecast: Forecast,
  ) {}

  show(event: SimulationEvent): void {
    if (event.kind !== 'iteration') return;
    const left = this.forecast.secondsLeft(event.step - 1);
    const residual = `residual ${Math.abs(event.largestResidual.value).toExponential(1)}`;
    const parts = [`step ${event.step} of ${this.forecast.lastStep}`, `iteration ${event.iteration}`, residual];
    this.text = [...parts, ...(left === undefined ? [] : [`about ${duration(left)} left`])]
      .join(', ')
      .slice(0, (this.terminal.columns || 80) - 1);
    this.terminal.write(CLEAR + this.text);
  }

  /** Runs `write`, and keeps the status line below what that adds to the terminal. */
  around(write: () => void): void {
    if (this.text) this.terminal.write(CLEAR);
    write();
    if (this.text) this.terminal.write(this.text);
  }

  end(): void {
    if (this.text) this.terminal.write(CLEAR);
    this.text = '';
  }
}
