// What the program says on standard error: to a person, or as lines of JSON to a scheduler.

import type { Diagnostic } from '../formats/location.js';
import { formatDiagnostic } from '../formats/location.js';
import type { SimulationEvent } from '../procedures/events.js';
import type { DeckOutcome } from '../run/outcome.js';
import { peakMegabytes } from '../run/printout.js';
import { Forecast, StatusLine } from './status-line.js';

export interface Messages {
  readonly forecast: Forecast;
  event(event: SimulationEvent): void;
  diagnostic(diagnostic: Diagnostic): void;
  /** Runs something that writes to the terminal. */
  around(write: () => void): void;
  finish(outcome: DeckOutcome): void;
}

/** Only this many messages of one kind are shown, since a slip on every line of a mesh would bury all the others. */
const MOST_OF_ONE_KIND = 20;

export class PlainMessages implements Messages {
  readonly forecast = new Forecast();
  private readonly status: StatusLine | undefined;
  private readonly counts = new Map<string, number>();
  private leftOut = 0;

  constructor(isQuiet: boolean) {
    if (!isQuiet && process.stderr.isTTY && process.env.TERM !== 'dumb')
      this.status = new StatusLine(process.stderr, this.forecast);
  }

  event(event: SimulationEvent): void {
    this.forecast.observe(event);
    this.status?.show(event);
  }

  diagnostic(diagnostic: Diagnostic): void {
    const kind = diagnostic.topic ?? diagnostic.message.replace(/-?[\d.]+(e[+-]?\d+)?/gi, '#');
    const count = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, count);
    if (count > MOST_OF_ONE_KIND) this.leftOut++;
    else this.around(() => process.stderr.write(`${formatDiagnostic(diagnostic).replace(/\p{Cc}/gu, '?')}\n`));
  }

  around(write: () => void): void {
    if (this.status) this.status.around(write);
    else write();
  }

  finish({ status, diagnostics }: DeckOutcome): void {
    this.status?.end();
    if (this.leftOut > 0) process.stderr.write(`weft3d: ${this.leftOut} more messages like those above are left out\n`);
    const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
    if (status === 'bad input')
      process.stderr.write(`weft3d: ${errors} error${errors > 1 ? 's' : ''} in the input; nothing was solved\n`);
  }
}

export function logJson(event: string, values: object): void {
  process.stderr.write(
    `${JSON.stringify({ event, seconds: Number((performance.now() / 1000).toFixed(3)), ...values })}\n`,
  );
}

export class JsonMessages implements Messages {
  readonly forecast = new Forecast();

  event(event: SimulationEvent): void {
    const { forecast } = this;
    forecast.observe(event);
    if (event.kind === 'iteration')
      logJson('iteration', {
        step: event.step,
        iteration: event.iteration,
        residual: Math.abs(event.largestResidual.value),
      });
    else if (event.kind === 'note') logJson('note', { message: event.message });
    else if (event.kind === 'cut') logJson('cut', { step: event.step, reason: event.reason });
    else if (event.kind === 'accepted' && event.fraction === 1)
      logJson('step', {
        step: event.step,
        lastStep: forecast.lastStep,
        time: event.time,
        secondsLeft: Number(forecast.secondsLeft(event.step)?.toFixed(1)),
      });
  }

  diagnostic({ severity, file, line, column, message }: Diagnostic): void {
    logJson(severity, { file, line, column, message });
  }

  around(write: () => void): void {
    write();
  }

  finish({ status, files, simulation }: DeckOutcome): void {
    logJson('end', {
      status,
      step: simulation?.step,
      phases: Object.fromEntries(simulation?.clock.seconds ?? []),
      peakMegabytes: peakMegabytes(),
      files,
    });
  }
}
