import { type ActionCommand, type Command, isCommand } from '../decks/warp3d/commands.js';
import { FileError } from '../formats/files.js';
import { type Diagnostic, diagnosticAt, InputError, type Location } from '../formats/location.js';
import { factorsPacket } from '../formats/packets.js';
import type { PatranNames } from '../formats/result-files.js';
import { ModelError } from '../model/checks.js';
import { type SimulationEvent, StopCondition } from '../procedures/events.js';
import { AnalysisError } from '../terms/failure.js';
import { act, runOutputCommands, saveRun } from './actions.js';
import { namesOf } from './file-names.js';
import { recordGrowth, writeGrowthStatus } from './fracture-output.js';
import { planeListing } from './listings.js';
import { ModelBuilder } from './model-builder.js';
import { isOutputStep } from './output-commands.js';
import type { Printer } from './printer.js';
import { batchMessage, describeEvent, describeFactors } from './progress.js';
import type { ReadDeck } from './read-deck.js';
import { Recorders, type RecordOptions } from './recorders.js';
import type { ReportRecorder } from './report-recorder.js';
import type { CheckpointInterval } from './restart/checkpoints.js';
import { RunKeeper } from './restart/run-keeper.js';
import type { SavedRun } from './restart/saved-run.js';
import { RunFiles } from './run-files.js';
import { Simulation, type SimulationOptions } from './simulation.js';
import type { OutputContext } from './step-output.js';
import { Workspace } from './workspace.js';

export interface RunOptions extends SimulationOptions, RecordOptions {
  /** `1994` names Patran files like `pbd00010`. Default: `current`, like `wnbd0000010`. */
  readonly patranNames?: PatranNames;
  /** Saves the run so often, for `resume`. */
  readonly checkpoint?: CheckpointInterval;
  /** Ends the run at the next iteration, and saves the last whole step. */
  readonly signal?: AbortSignal;
}

/** The next step is not begun if it would probably end beyond this share of the time limit. */
const USABLE_TIME = 0.9;

export const isOutOfMemory = (error: unknown): error is RangeError =>
  error instanceof RangeError && /allocat|memory|array length/i.test(error.message);

class TimeLimit extends AnalysisError {}

/** Runs the commands of a deck that has passed its check. */
export class DeckRun implements OutputContext {
  readonly workspace: Workspace;
  readonly runFiles: RunFiles;
  readonly recorders: Recorders;
  readonly patranNames: PatranNames | undefined;
  readonly warnedOf: Set<string>;
  simulation: Simulation | undefined;
  /** The commands that are done. */
  position: number;
  location: Location;
  isInterrupted = false;
  private keeper: RunKeeper | undefined;
  private saved: SavedRun | undefined;
  private readonly builder: ModelBuilder;
  private readonly startTime = performance.now();
  private lastStepSeconds: number | undefined;
  /** Whether all the output of the last step is written, and no later command has begun any. */
  private isBetweenSteps = false;
  /** Why the output of an event could not be written. */
  private unwritten: unknown;

  constructor(
    readonly read: ReadDeck,
    readonly printer: Printer,
    private readonly options: RunOptions,
  ) {
    const { checked, files, head, resumption } = read;
    this.saved = checked.saved;
    // Each is as large as the model of the run.
    checked.saved = checked.workspace = undefined;
    this.workspace = new Workspace(files, this.saved);
    // The check has already reported all that the model has to say.
    this.workspace.model.onWarning = () => undefined;
    this.builder = new ModelBuilder(this.workspace, () => undefined);
    this.runFiles = new RunFiles(this.workspace, this.saved, resumption?.memory.files);
    this.patranNames = options.patranNames;
    this.recorders = new Recorders(this.workspace, options, this.runFiles.origin?.step, (message) =>
      this.warnOnce(message),
    );
    this.warnedOf = new Set(resumption?.memory.warnedOf);
    this.position = resumption?.memory.position ?? 0;
    this.location = head;
  }

  get report(): ReportRecorder | undefined {
    return this.recorders.report;
  }

  get seconds(): number {
    return (performance.now() - this.startTime) / 1000;
  }

  /** Returns the error that ended the run early, if one did. */
  async run(): Promise<Diagnostic | undefined> {
    try {
      await this.runToStop();
      this.printer.flush();
      this.keeper?.finish();
      return undefined;
    } catch (error) {
      return this.fail(error);
    } finally {
      await this.simulation?.close();
    }
  }

  /** The printout gets every warning. The list of diagnostics gets one of each kind, since steps would repeat them. */
  warnOnce(message: string, location: Location = this.location): void {
    this.printer.print(` >> warning: ${message}\n`);
    this.tellOnce(message, location);
  }

  private tellOnce(message: string, location: Location): void {
    const kind = message.replace(/^step \d+|(: J runs|at node|out of equilibrium).*/g, '');
    if (this.warnedOf.size < this.warnedOf.add(kind).size)
      this.read.diagnostics.report(diagnosticAt(location, 'warning', message));
  }

  /** Saves what can be saved, also before an error of our own is passed on. */
  private fail(error: unknown): Diagnostic {
    const { signal } = this.options;
    this.isInterrupted = signal?.aborted === true && error === signal.reason;
    const isForeseen = [InputError, AnalysisError, FileError, ModelError].some((kind) => error instanceof kind);
    const needsChange =
      (error instanceof AnalysisError || error instanceof ModelError) && !(error instanceof TimeLimit);
    const cause = this.isInterrupted
      ? `the run is interrupted in step ${this.workspace.step + 1}: ${(error as Error)?.message ?? error}`
      : `${isOutOfMemory(error) ? 'out of memory: ' : ''}${(error as Error).message}`;
    // The file of the printout may be the very one that failed.
    if (error instanceof FileError) this.printer.abandonFile();
    const advice =
      this.isBetweenSteps && !this.unwritten ? this.keeper?.rescue(needsChange) : this.keeper?.rescueState();
    if (!(this.isInterrupted || isForeseen || isOutOfMemory(error))) {
      if (advice) this.read.diagnostics.mention(diagnosticAt(this.location, 'warning', advice));
      throw error;
    }
    if (error instanceof AnalysisError) this.runFiles.addBatchMessage(`${cause}\n`);
    const location = error instanceof InputError ? error.location : this.location;
    return diagnosticAt(location, 'error', advice ? `${cause}. ${advice}` : cause);
  }

  private async runToStop(): Promise<void> {
    const { items, resumption } = this.read;
    if (resumption) this.resume(resumption);
    try {
      for (const item of items.slice(resumption?.start ?? 0)) {
        if (item.kind === 'echo') for (const line of item.lines) this.printer.print(`       ${line}\n`);
        if (isCommand(item)) await this.obey(item);
      }
    } catch (error) {
      if (!(error instanceof StopCondition)) throw error;
      this.leaveStep();
      this.warnOnce(`${error.message}; the run ends here`);
      saveRun(error.restartFile, this);
    }
  }

  private async obey(command: Command): Promise<void> {
    const { workspace, printer, builder } = this;
    this.location = command.location;
    if (builder.handles(command)) builder.apply(command);
    else if (command.kind === 'compute') await this.compute(command);
    else if (command.kind !== 'retrieve') act(command, this);
    this.position++;
    if (command.kind === 'mesh import') for (const note of workspace.meshNotes) printer.print(` >> ${note}\n`);
    if (command.kind === 'plane' && command.verify) printer.print(planeListing(workspace.model, command));
    if (command.kind !== 'retrieve') return;
    this.startSimulation();
    printer.print(`\n >> restarted from ${command.file} after step ${workspace.step}\n`);
  }

  private resume({ path, memory }: NonNullable<ReadDeck['resumption']>): void {
    const { runFiles, printer, read } = this;
    const warn = (message: string): void => void read.diagnostics.mention(diagnosticAt(read.head, 'warning', message));
    runFiles.cutBack(memory.files, warn);
    this.recorders.cutBack(memory.records, warn);
    this.startSimulation();
    printer.print(`\n >> resumed from ${read.files.shown(path)} after step ${this.workspace.step}\n`);
    printer.redirect(runFiles.printout);
  }

  private startSimulation(): Simulation {
    const { workspace, saved } = this;
    const options = { ...this.options, onEvent: (event: SimulationEvent) => this.hear(event) };
    // The check has found the mesh sound, and a locked one is not checked again.
    workspace.model.data.locked = true;
    const simulation = saved
      ? Simulation.resume(workspace.model, saved, options)
      : new Simulation(workspace.model, options);
    this.saved = undefined;
    this.simulation = simulation;
    simulation.deckState = workspace.state;
    const keeper = new RunKeeper(this, simulation, this.read, this.options);
    this.recorders.record(simulation);
    this.runFiles.expectAdditions(this.read.items);
    keeper.begin();
    this.keeper = keeper;
    return simulation;
  }

  private async compute({ loading, steps }: ActionCommand & { kind: 'compute' }): Promise<void> {
    const { workspace } = this;
    const last = workspace.numbersOf(steps, 'step').reduce((highest, step) => Math.max(highest, step), 0);
    workspace.state.loading = loading;
    this.printer.flush();
    const simulation = this.simulation ?? this.startSimulation();
    this.recorders.record(simulation);
    while (workspace.step < last) {
      this.keeper?.beforeStep();
      this.isBetweenSteps = true;
      this.keepTimeLimit();
      const start = this.seconds;
      await simulation.solve(workspace.step + 1, { signal: this.options.signal });
      workspace.step++;
      this.leaveStep();
      this.finishStep(simulation);
      this.keeper?.afterStep();
      this.lastStepSeconds = this.seconds - start;
    }
  }

  private finishStep(simulation: Simulation): void {
    const { step, history } = simulation;
    const { workspace, printer, runFiles } = this;
    const { multipliers, constraints } = history.accumulated;
    const factors = workspace.model.data.loads.patterns.map(
      ({ name }, k) => [name.slice(0, 8), multipliers[k] ?? 0] as const,
    );
    factors.push(['constraints', constraints]);
    printer.print(describeFactors(step, factors));
    writeGrowthStatus(simulation, this);
    runFiles.addEnergies(step, history.energies);
    runFiles.addPacket(factorsPacket(step, factors));
    this.recorders.record(simulation);
    if (isOutputStep(workspace, step)) runOutputCommands(this);
    printer.flush();
  }

  private keepTimeLimit(): void {
    const { state, step } = this.workspace;
    const { timeLimit } = state.settings;
    if (timeLimit === null || this.lastStepSeconds === undefined) return;
    if (this.seconds + this.lastStepSeconds <= USABLE_TIME * timeLimit) return;
    const name = namesOf(this.workspace).overtime;
    saveRun(name, this);
    throw new TimeLimit(
      `step ${step + 1} would not end within the time limit of ${timeLimit} s; a new deck can "retrieve from file '${name}'"`,
      step + 1,
    );
  }

  private hear(event: SimulationEvent): void {
    const { settings } = this.workspace.state;
    try {
      this.printer.print(describeEvent(event, this.seconds, settings));
      this.printer.flush();
      if (settings.batchMessages) this.runFiles.addBatchMessage(batchMessage(event, this.seconds));
      recordGrowth(event, this);
    } catch (error) {
      this.unwritten ??= error;
    }
    // Any other event may come amid a change of the state, which must be finished before it can be saved.
    if (this.unwritten && event.kind === 'iteration') this.leaveStep();
    if (event.kind === 'warning') this.tellOnce(event.message, this.location);
    this.report?.addEvent(event);
    this.options.onEvent?.(event);
  }

  private leaveStep(): void {
    this.isBetweenSteps = false;
    if (this.unwritten) throw this.unwritten;
  }
}
