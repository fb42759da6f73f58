import { resolve } from 'node:path';
import { Device } from '../kernels/gpu/device.js';
import { type Diagnostic, formatDiagnostic } from '../language/location.js';
import type { ModelOptions } from '../model/model.js';
import { checkDeck } from './deck-check.js';
import { type Deck, DeckFiles } from './deck-files.js';
import { DeckRun, type RunOptions } from './deck-run.js';
import { describeUsage } from './gpu.js';
import { Printer } from './printer.js';
import { checkOptions, type Simulation } from './simulation.js';
import { Workspace } from './workspace.js';

export { type Deck, type Diagnostic, formatDiagnostic };

export interface DeckOptions extends RunOptions, ModelOptions {
  /** Where files are read and written. Default: the working directory. */
  readonly directory?: string;
  /** Gets the printed output. Default: none is kept. */
  readonly print?: (text: string) => void;
  /** Gets each error and warning as it is found. Those of the input all come before any solving. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
}

export interface DeckOutcome {
  readonly status: 'done' | 'failed' | 'bad input';
  readonly diagnostics: readonly Diagnostic[];
  /** Closed, with the results of the last step. A deck that solves and retrieves nothing has none. */
  readonly simulation: Simulation | undefined;
}

function describeTimes(run: DeckRun): string {
  const phases = [...(run.simulation?.clock.seconds ?? [])].map(
    ([phase, seconds]) => `${phase} ${seconds.toFixed(2)} s`,
  );
  return `\n >> wall time: ${[`${run.seconds.toFixed(2)} s`, ...phases].join(', ')}; peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB\n`;
}

/** Checks a whole deck, and runs it if it has no errors. Throws a `FileError` if the deck itself cannot be read,
 * and a `GpuError` if a GPU is asked for and there is none. */
export async function runDeck(deck: Deck, options: DeckOptions = {}): Promise<DeckOutcome> {
  checkOptions(options);
  const files = new DeckFiles(resolve(options.directory ?? '.'), options.plugins ?? []);
  const main = files.openDeck(deck);
  const diagnostics: Diagnostic[] = [];
  const seen = new Set<string>();
  const report = (diagnostic: Diagnostic): void => {
    // A file that is read several times would repeat itself.
    if (seen.size === seen.add(formatDiagnostic({ ...diagnostic, severity: 'error' })).size) return;
    diagnostics.push(diagnostic);
    options.onDiagnostic?.(diagnostic);
  };

  const items = files.parse(main);
  const checked = checkDeck(items, files);
  for (const diagnostic of checked.diagnostics) report(diagnostic);
  if (items.every(({ kind }) => kind === 'echo'))
    report({ file: main.name, line: 1, column: 1, severity: 'error', message: 'the deck holds no commands' });
  if (diagnostics.some(({ severity }) => severity === 'error'))
    return { status: 'bad input', diagnostics, simulation: undefined };

  const printer = new Printer(options.print ?? (() => undefined));
  const run = new DeckRun(new Workspace(files, checked.saved), checked.saved, printer, options, report);
  // A missing GPU is found before the deck has written anything.
  const reserved = options.gpu ? await Device.open() : undefined;
  const failure = await run.run(items).finally(() => reserved?.close());
  const usage = run.simulation?.gpuUsage;
  if (usage) printer.print(describeUsage(usage));
  printer.print(describeTimes(run));
  if (failure) report(failure);
  printer.flush();
  return { status: failure ? 'failed' : 'done', diagnostics, simulation: run.simulation };
}
