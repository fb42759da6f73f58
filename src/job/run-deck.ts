import { existsSync } from 'node:fs';
import { FileError, Leftovers } from '../formats/files.js';
import { type Diagnostic, diagnosticAt, formatDiagnostic } from '../formats/location.js';
import { Device } from '../kernels/gpu/device.js';
import type { Deck, FileOptions } from './deck-files.js';
import { DeckRun, type RunOptions } from './deck-run.js';
import { namesOf } from './file-names.js';
import { describeUsage } from './gpu.js';
import { Printer } from './printer.js';
import { describeFiles, describeTimes } from './progress.js';
import { type ReadDeck, readDeck } from './read-deck.js';
import { checkInterval } from './restart/checkpoints.js';
import { checkOptions, type Simulation } from './simulation.js';

export { type Deck, type Diagnostic, formatDiagnostic };

export interface DeckOptions extends RunOptions, FileOptions {
  /** Goes on from the deck's newest good checkpoint, with the options that it was run with unless others are given. */
  readonly resume?: boolean;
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
  /** A run that its `signal` has ended is `interrupted`. */
  readonly status: 'done' | 'failed' | 'interrupted' | 'bad input';
  readonly diagnostics: readonly Diagnostic[];
  /** Closed, with the results of the last step. A deck that solves and retrieves nothing has none. */
  readonly simulation: Simulation | undefined;
  /** The full paths of the files that were written. */
  readonly files: readonly string[];
}

/** Returns what went wrong. */
function writeReport(
  { report, recorders, workspace, simulation }: DeckRun,
  { head, diagnostics }: ReadDeck,
  failure: Diagnostic | undefined,
): Diagnostic | undefined {
  if (report && !simulation && !failure)
    diagnostics.report(diagnosticAt(head, 'warning', 'nothing was computed or retrieved, so there is no report'));
  if (!report || !simulation) return undefined;
  try {
    report.write(workspace.files.outputPath(namesOf(workspace).report), simulation, {
      deck: head.file,
      messages: [...(failure ? [failure] : []), ...diagnostics.lasting].map(formatDiagnostic),
      hasFailed: failure !== undefined,
      historyNames: workspace.state.history.map(({ name }) => name),
      historyRows: workspace.state.history.length > 0 ? recorders.history.readRows() : [],
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return diagnosticAt(head, 'error', error.message);
  }
}

/** The options of a resumed run are those that it had, and those that are given now. */
function withRemembered(options: DeckOptions, { resumption }: ReadDeck): DeckOptions {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...resumption?.memory.options, ...Object.fromEntries(given) };
}

/**
 * Checks a whole deck, and runs it if it has no errors. Throws a `FileError` if the deck itself cannot be read,
 * and a `GpuError` if a GPU is asked for and there is none.
 */
export async function runDeck(deck: Deck, options: DeckOptions = {}): Promise<DeckOutcome> {
  checkOptions(options);
  if (options.checkpoint) checkInterval(options.checkpoint);
  const read = readDeck(deck, options);
  const { files, checked, diagnostics } = read;
  if (diagnostics.hasErrors)
    return { status: 'bad input', diagnostics: diagnostics.all, simulation: undefined, files: [] };
  options.onPlan?.(checked.workspace?.step ?? 0);

  if (options.resume) files.leftovers = new Leftovers();
  const printer = new Printer(options.print ?? (() => undefined));
  const run = new DeckRun(read, printer, withRemembered(options, read));
  // A missing GPU is found before the deck has written anything.
  const reserved = options.gpu ? await Device.open() : undefined;
  const start = async (): Promise<Diagnostic | undefined> => {
    files.makeOutputDirectory();
    return run.run();
  };
  const failure = await start().finally(() => reserved?.close());
  const failures = [failure, writeReport(run, read, failure)].filter((each) => each !== undefined);
  for (const each of failures) diagnostics.report(each);

  const written = [...files.written].filter((path) => existsSync(path));
  const usage = run.simulation?.gpuUsage;
  if (usage) printer.print(describeUsage(usage));
  printer.print(describeFiles(written.map((path) => files.shown(path))));
  printer.print(describeTimes(run.seconds, run.simulation?.clock.seconds ?? new Map()));
  printer.flush();
  const status = run.isInterrupted ? 'interrupted' : failures.length > 0 ? 'failed' : 'done';
  return { status, diagnostics: diagnostics.all, simulation: run.simulation, files: written };
}
