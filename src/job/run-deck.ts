import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { FileError } from '../formats/files.js';
import { Device } from '../kernels/gpu/device.js';
import type { Item } from '../language/commands.js';
import type { Report } from '../language/line.js';
import { type Diagnostic, formatDiagnostic } from '../language/location.js';
import type { Model, ModelOptions } from '../model/model.js';
import { type CheckedDeck, checkDeck } from './deck-check.js';
import { type Deck, DeckFiles } from './deck-files.js';
import { DeckRun, type RunOptions } from './deck-run.js';
import { describeUsage } from './gpu.js';
import { Printer } from './printer.js';
import { describeFiles, describeTimes } from './progress.js';
import { checkOptions, type Simulation } from './simulation.js';
import { Workspace } from './workspace.js';

export { type Deck, type Diagnostic, formatDiagnostic };

export interface DeckOptions extends RunOptions, ModelOptions {
  /** Where files are read and written. Default: the working directory. */
  readonly directory?: string;
  /** Where files are written instead. It is made if need be. */
  readonly outputDirectory?: string;
  /** Gets the printed output. Default: none is kept. */
  readonly print?: (text: string) => void;
  /** Gets each error and warning as it is found. Those of the input all come before any solving. */
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
  /**
   * Hears of the last step that the deck will solve, before it begins.
   * @internal
   */
  readonly onPlan?: (lastStep: number) => void;
}

export interface DeckOutcome {
  readonly status: 'done' | 'failed' | 'bad input';
  readonly diagnostics: readonly Diagnostic[];
  /** Closed, with the results of the last step. A deck that solves and retrieves nothing has none. */
  readonly simulation: Simulation | undefined;
  /** The full paths of the files that were written. */
  readonly files: readonly string[];
}

interface ReadDeck {
  readonly name: string;
  readonly files: DeckFiles;
  readonly items: readonly Item[];
  readonly checked: CheckedDeck;
  /** `report` adds to them. */
  readonly diagnostics: readonly Diagnostic[];
  readonly report: Report;
  readonly hasErrors: boolean;
}

/** @internal */
export function readDeck(deck: Deck, options: DeckOptions, checkFurther?: (model: Model) => void): ReadDeck {
  const files = new DeckFiles(resolve(options.directory ?? '.'), options.plugins ?? [], options.outputDirectory);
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
  const checked = checkDeck(items, files, checkFurther);
  for (const diagnostic of checked.diagnostics) report(diagnostic);
  if (items.every(({ kind }) => kind === 'echo'))
    report({ file: main.name, line: 1, column: 1, severity: 'error', message: 'the deck holds no commands' });
  const hasErrors = diagnostics.some(({ severity }) => severity === 'error');
  return { name: main.name, files, items, checked, diagnostics, report, hasErrors };
}

/** Returns what went wrong. */
function writeReport(
  { report, recorders, workspace, simulation }: DeckRun,
  deck: ReadDeck,
  failure: Diagnostic | undefined,
): Diagnostic | undefined {
  const place = { file: deck.name, line: 1, column: 1 };
  if (report && !simulation)
    deck.report({ ...place, severity: 'warning', message: 'nothing was computed or retrieved, so there is no report' });
  if (!report || !simulation) return undefined;
  try {
    report.write(workspace.files.outputPath(`${workspace.model.fileName}.html`), simulation, {
      deck: deck.name,
      messages: [...(failure ? [failure] : []), ...deck.diagnostics].map(formatDiagnostic),
      hasFailed: failure !== undefined,
      historyNames: workspace.state.history.map(({ name }) => name),
      historyRows: workspace.state.history.length > 0 ? recorders.history.readRows() : [],
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return { ...place, severity: 'error', message: error.message };
  }
}

/**
 * Checks a whole deck, and runs it if it has no errors. Throws a `FileError` if the deck itself cannot be read,
 * and a `GpuError` if a GPU is asked for and there is none.
 */
export async function runDeck(deck: Deck, options: DeckOptions = {}): Promise<DeckOutcome> {
  checkOptions(options);
  const read = readDeck(deck, options);
  const { files, items, checked, diagnostics, report } = read;
  if (read.hasErrors) return { status: 'bad input', diagnostics, simulation: undefined, files: [] };
  options.onPlan?.(checked.workspace?.step ?? 0);
  // The model of the check is as large as that of the run.
  checked.workspace = undefined;

  const printer = new Printer(options.print ?? (() => undefined));
  const run = new DeckRun(new Workspace(files, checked.saved), checked.saved, printer, options, report);
  // A missing GPU is found before the deck has written anything.
  const reserved = options.gpu ? await Device.open() : undefined;
  const start = async (): Promise<Diagnostic | undefined> => {
    files.makeOutputDirectory();
    return run.run(items);
  };
  const failure = await start().finally(() => reserved?.close());
  const failures = [failure, writeReport(run, read, failure)].filter((each) => each !== undefined);
  const written = [...files.written].filter((path) => existsSync(path));
  const usage = run.simulation?.gpuUsage;
  if (usage) printer.print(describeUsage(usage));
  printer.print(describeFiles(written.map((path) => files.shown(path))));
  printer.print(describeTimes(run.seconds, run.simulation?.clock.seconds ?? new Map()));
  for (const each of failures) report(each);
  printer.flush();
  return { status: failures.length > 0 ? 'failed' : 'done', diagnostics, simulation: run.simulation, files: written };
}
