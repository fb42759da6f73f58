// The command `weft3d point`, which follows the paths of a deck, and writes a table and a plot for each.

import { FileError, writeWhole } from '../../formats/files.js';
import { type Diagnostic, diagnosticAt, InputError } from '../../formats/location.js';
import { pointPlot, pointTable } from '../../formats/point-files.js';
import { ModelError } from '../../model/checks.js';
import { describeCorrection } from '../../model/conventions.js';
import { sameName } from '../../model/name-index.js';
import { checkLeg, checkPath } from '../../model/path.js';
import { PathRun, toColumns } from '../../procedures/point/path-run.js';
import { Diagnostics } from '../../run/diagnostics.js';
import { JobFiles } from '../../run/job-files.js';
import type { DeckOutcome } from '../../run/outcome.js';
import { AnalysisError } from '../../terms/failure.js';
import { ModelBuilder } from './builders/model-builder.js';
import type { Command, Item } from './commands.js';
import type { Deck, DeckOptions } from './deck-options.js';
import { at, DeckState } from './deck-state.js';
import { openDeck, parseFile } from './open-deck.js';

export interface PointOptions
  extends Pick<DeckOptions, 'directory' | 'outputDirectory' | 'plugins' | 'conventions' | 'print' | 'onDiagnostic'> {
  readonly checkTangent?: boolean;
}

type PathCommand = Command & { kind: 'path' };

const MATERIAL_COMMANDS: readonly Item['kind'][] = ['material', 'crystal', 'curve', 'list', 'structure', 'conventions'];
/**
 * The largest relative error that a tangent may have. Finite differences are far better than this, except at a sharp
 * corner of a yield surface.
 */
const TANGENT_TOLERANCE = 1e-3;

/** Defines the materials of a deck, and checks its paths. */
class PointCheck {
  readonly runs = new Map<PathCommand, PathRun>();
  private readonly builder: ModelBuilder;
  private hasSkipped = false;

  constructor(
    private readonly deck: DeckState,
    private readonly options: PointOptions,
    private readonly diagnostics: Diagnostics,
  ) {
    this.builder = new ModelBuilder(deck, diagnostics.report);
  }

  take(command: Command): void {
    const warn = (message: string): void => this.diagnostics.report(diagnosticAt(command.location, 'warning', message));
    this.deck.model.onWarning = warn;
    try {
      if (command.kind === 'path') at(command.location, () => this.addPath(command));
      else if (MATERIAL_COMMANDS.includes(command.kind) && this.builder.handles(command)) this.builder.apply(command);
      else if (!this.hasSkipped) {
        this.hasSkipped = true;
        warn('a point has only materials and paths; this command and all others are passed over');
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.diagnostics.report(diagnosticAt(error.location, 'error', error.message));
    }
  }

  private addPath(command: PathCommand): void {
    const { name, path } = command;
    const { model } = this.deck;
    if (/[\\/]/.test(name)) throw new ModelError('a path gives its name to two files, so that must hold no slash');
    if ([...this.runs.keys()].some((other) => sameName(other.name, name, Number.POSITIVE_INFINITY)))
      throw new ModelError(`path ${name} is already defined`);
    model.materials.indexOf(path.material);
    // After an error the material may be a stand-in.
    const finiteStrain = this.diagnostics.hasErrors || checkPath(model, path);
    for (const leg of path.legs) at(leg.location, () => checkLeg(leg, finiteStrain));
    if (!this.diagnostics.hasErrors)
      this.runs.set(command, new PathRun(model, { ...path, checkTangent: this.options.checkTangent }));
  }
}

/**
 * Follows a path, and writes the steps that were solved even if a later one fails. Returns the error, if there is one.
 */
function follow(
  { name, path, location }: PathCommand,
  run: PathRun,
  files: JobFiles,
  print: (text: string) => void,
): Diagnostic | undefined {
  const rows: number[][] = [];
  let failure: Diagnostic | undefined;
  try {
    for (const row of run.rows()) rows.push(row);
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    failure = diagnosticAt(path.legs[run.leg].location, 'error', `path ${name}: ${error.message}`);
  }
  const columns = toColumns(run.names, rows);
  try {
    writeWhole(files.outputPath(`${name}.csv`), pointTable(columns));
    writeWhole(files.outputPath(`${name}.svg`), pointPlot(`Path ${name} of material ${path.material}`, columns));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return diagnosticAt(location, 'error', error.message);
  }
  const cuts = run.cutSteps > 0 ? `, ${run.cutSteps} of them in parts` : '';
  print(`path ${name}: ${rows.length - 1} steps${cuts}; wrote ${name}.csv and ${name}.svg\n`);
  const errors = columns.tangent_error;
  if (!errors) return failure;
  const worst = errors.reduce((most, error, step) => (error <= errors[most] ? most : step), 0);
  const finding = `the tangent differs from finite differences by ${errors[worst].toExponential(1)} of the largest modulus`;
  print(`path ${name}: ${finding} at most, in step ${worst}\n`);
  if (failure || errors[worst] <= TANGENT_TOLERANCE) return failure;
  return diagnosticAt(location, 'error', `path ${name}: in step ${worst} ${finding}`);
}

/** Follows all the paths of a deck. Throws a `FileError` if the deck itself cannot be read. */
export function runPointDeck(deck: Deck, options: PointOptions = {}): DeckOutcome {
  const files = new JobFiles(options);
  const main = openDeck(deck, files);
  const diagnostics = new Diagnostics(options.onDiagnostic);
  const check = new PointCheck(new DeckState(files, undefined, options.conventions), options, diagnostics);
  // The conventions hold for all paths, wherever their line stands.
  const items = [...parseFile(main, files).items];
  const isConventions = ({ kind }: Item): boolean => kind === 'conventions';
  for (const item of [...items.filter(isConventions), ...items.filter((each) => !isConventions(each))]) {
    if (item.kind === 'diagnostic') diagnostics.report(item.diagnostic);
    else if (item.kind !== 'echo') check.take(item);
  }
  if (check.runs.size === 0 && !diagnostics.hasErrors)
    diagnostics.report(diagnosticAt({ file: main.name, line: 1, column: 1 }, 'error', 'the deck holds no path'));
  if (diagnostics.hasErrors)
    return { status: 'bad input', diagnostics: diagnostics.all, simulation: undefined, files: [...files.written] };
  files.makeOutputDirectory();
  for (const correction of new Set([...check.runs.values()].flatMap((run) => run.corrections)))
    options.print?.(`note: ${describeCorrection(correction)}\n`);
  for (const [command, run] of check.runs) {
    const failure = follow(command, run, files, options.print ?? (() => undefined));
    if (failure) diagnostics.report(failure);
  }
  return {
    status: diagnostics.hasErrors ? 'failed' : 'done',
    diagnostics: diagnostics.all,
    simulation: undefined,
    files: [...files.written],
  };
}
