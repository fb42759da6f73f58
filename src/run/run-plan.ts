import { existsSync } from 'node:fs';
import { FileError } from '../formats/files.js';
import type { Diagnostic, Location } from '../formats/location.js';
import { diagnosticAt, formatDiagnostic } from '../formats/location.js';
import { Device } from '../kernels/gpu/device.js';
import { CORRECTION_NAMES, describeCorrection } from '../model/conventions.js';
import type { Diagnostics } from './diagnostics.js';
import { namesOf } from './file-names.js';
import { describeUsage } from './gpu.js';
import type { RunOptions } from './options.js';
import { withRemembered } from './options.js';
import type { DeckOutcome } from './outcome.js';
import type { Plan } from './plan.js';
import { Printer } from './printer.js';
import { describeFiles, describeTimes } from './printout.js';
import { Runner } from './runner.js';

/** Writes the report, if one is wanted. Returns the error if it could not be written. */
function writeReport(
  { recorders, job, simulation, diagnostics }: Runner,
  head: Location,
  failure: Diagnostic | undefined,
): Diagnostic | undefined {
  const { report, history } = recorders;
  if (report && !simulation && !failure)
    diagnostics.report(diagnosticAt(head, 'warning', 'nothing was computed or retrieved, so there is no report'));
  if (!report || !simulation) return undefined;
  const notes = CORRECTION_NAMES.filter((correction) => simulation.progress.noted.includes(correction)).map(
    (correction) => `note: ${describeCorrection(correction)}`,
  );
  try {
    report.write(job.files.outputPath(namesOf(job).report), simulation, {
      deck: head.file,
      messages: [...[...(failure ? [failure] : []), ...diagnostics.lasting].map(formatDiagnostic), ...notes],
      hasFailed: failure !== undefined,
      historyNames: job.requests.history.map(({ name }) => name),
      historyRows: job.requests.history.length > 0 ? history.readRows() : [],
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return diagnosticAt(head, 'error', error.message);
  }
}

/** Runs a plan to its end, writes the report, and prints the summary. Throws a `GpuError` if a wanted GPU is missing. */
export async function runPlan(
  plan: Plan,
  diagnostics: Diagnostics,
  given: RunOptions,
  print: (text: string) => void,
): Promise<DeckOutcome> {
  const { head, job, resumption } = plan;
  const { files } = job;
  const warn = (message: string): void => void diagnostics.mention(diagnosticAt(head, 'warning', message));
  const options = withRemembered(given, resumption?.checkpoint.options ?? {}, warn);
  const printer = new Printer(print);
  const runner = new Runner(plan, printer, diagnostics, options);
  // A missing GPU is found before the run has written anything.
  const reserved = options.gpu ? await Device.open() : undefined;
  const start = async (): Promise<Diagnostic | undefined> => {
    files.makeOutputDirectory();
    return runner.run();
  };
  let failures: Diagnostic[];
  try {
    const failure = await start().finally(() => reserved?.close());
    failures = [failure, writeReport(runner, head, failure)].filter((each) => each !== undefined);
  } finally {
    runner.growingFiles.rows.close();
  }
  for (const each of failures) diagnostics.report(each);

  const { simulation } = runner;
  const written = [...files.written].filter((path) => existsSync(path));
  const usage = simulation?.gpuUsage;
  if (usage) printer.print(describeUsage(usage));
  printer.print(describeFiles(written.map((path) => files.shown(path))));
  printer.print(describeTimes(runner.seconds, simulation?.clock.seconds ?? new Map()));
  printer.flush();
  const status = runner.isInterrupted ? 'interrupted' : failures.length > 0 ? 'failed' : 'done';
  return { status, diagnostics: diagnostics.all, simulation, files: written };
}
