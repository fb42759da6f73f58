import { FileError } from '../formats/files.js';
import type { Diagnostic, Location } from '../formats/location.js';
import { diagnosticAt, InputError } from '../formats/location.js';
import { factorsPacket } from '../formats/packets.js';
import { ModelError } from '../model/checks.js';
import type { SimulationEvent } from '../procedures/events.js';
import { StopCondition } from '../procedures/events.js';
import { SIMULATION_OPTIONS, Simulation } from '../simulation/simulation.js';
import { AnalysisError } from '../terms/failure.js';
import { Checkpointer } from './checkpointer.js';
import type { Diagnostics } from './diagnostics.js';
import { namesOf } from './file-names.js';
import { recordGrowth, writeGrowthStatus } from './fracture-output.js';
import { GrowingFiles } from './growing-files.js';
import type { Job } from './job.js';
import { describeLoadFactors, loadFactors } from './load-factors.js';
import type { RunOptions } from './options.js';
import type { Operation, Plan, Resumption, RunContext } from './plan.js';
import type { Printer } from './printer.js';
import { batchMessage, describeEvent, describeInertia } from './printout.js';
import { Recorders } from './recorders.js';

/** The next step is not begun if it would probably end beyond this share of the time limit. */
const USABLE_TIME = 0.9;

export const isOutOfMemory = (error: unknown): error is RangeError =>
  error instanceof RangeError && /allocat|memory|array length/i.test(error.message);

class TimeLimit extends AnalysisError {}

/** Warnings that name no topic share one if they differ only in their step, and in the node or the numbers that end them. */
const topicOf = (warning: string): string => warning.replace(/^step \d+|(: J runs|at node).*/g, '');

/** Carries out the operations of a plan. */
export class Runner implements RunContext {
  readonly job: Job;
  readonly growingFiles: GrowingFiles;
  readonly recorders: Recorders;
  simulation: Simulation | undefined;
  location: Location;
  isInterrupted = false;
  /** The count of operations that are done. */
  private operation = 0;
  private readonly warnedOf: Set<string>;
  private checkpointer: Checkpointer | undefined;
  private readonly startTime = performance.now();
  private lastStepSeconds: number | undefined;
  /** Whether all the output of the last step is written, and no later operation has begun any. */
  private isBetweenSteps = false;
  /** The error with which the output of an event failed. It is thrown at the next safe moment. */
  private unwritten: unknown;

  constructor(
    private readonly plan: Plan,
    readonly printer: Printer,
    readonly diagnostics: Diagnostics,
    readonly options: RunOptions,
  ) {
    const { job, saved, resumption, head } = plan;
    this.job = job;
    this.location = head;
    const warn = (message: string): void => this.warn(message);
    this.growingFiles = new GrowingFiles(job, saved, resumption?.checkpoint.files, warn);
    this.recorders = new Recorders(job, options, this.growingFiles, warn);
    this.warnedOf = new Set(resumption?.checkpoint.warnedOf);
    job.files.dataHashes = new Map(Object.entries(resumption?.checkpoint.dataFiles ?? {}));
  }

  get seconds(): number {
    return (performance.now() - this.startTime) / 1000;
  }

  /** Returns the error that ended the run early, if one did. */
  async run(): Promise<Diagnostic | undefined> {
    try {
      await this.runOperations();
      this.printer.flush();
      this.checkpointer?.finish();
      return undefined;
    } catch (error) {
      return this.fail(error);
    } finally {
      await this.simulation?.close();
    }
  }

  warn(message: string, location: Location = this.location): void {
    this.printer.print(` >> warning: ${message}\n`);
    this.reportOnce(message, location);
  }

  save(name: string): void {
    const { simulation, job, printer } = this;
    if (!simulation) return;
    simulation.save(job.files.outputPath(name));
    printer.print(`\n >> restart file written after step ${job.step}: ${name}\n`);
  }

  /** The printout gets every warning. The list of diagnostics gets one of each topic, since steps would repeat them. */
  private reportOnce(message: string, location: Location, topic?: string): void {
    const key = topic ?? topicOf(message);
    if (this.warnedOf.has(key)) return;
    this.warnedOf.add(key);
    this.diagnostics.report({ ...diagnosticAt(location, 'warning', message), ...(topic && { topic }) });
  }

  /**
   * Saves what can be saved, and returns the error as a diagnostic. An internal error is thrown again after the save.
   */
  private fail(error: unknown): Diagnostic {
    const { signal } = this.options;
    this.isInterrupted = signal?.aborted === true && error === signal.reason;
    const isForeseen = [InputError, AnalysisError, FileError, ModelError].some((kind) => error instanceof kind);
    const needsChange =
      (error instanceof AnalysisError || error instanceof ModelError) && !(error instanceof TimeLimit);
    const cause = this.isInterrupted
      ? `the run is interrupted in step ${this.job.step + 1}: ${(error as Error)?.message ?? error}`
      : `${isOutOfMemory(error) ? 'out of memory: ' : ''}${(error as Error).message}`;
    // The file of the printout may be the very one that failed.
    if (error instanceof FileError) this.printer.abandonFile();
    const advice =
      this.isBetweenSteps && !this.unwritten
        ? this.checkpointer?.rescue(needsChange)
        : this.checkpointer?.rescueState();
    if (!(this.isInterrupted || isForeseen || isOutOfMemory(error))) {
      if (advice) this.diagnostics.mention(diagnosticAt(this.location, 'warning', advice));
      throw error;
    }
    if (error instanceof AnalysisError) this.growingFiles.addBatchMessage(`${cause}\n`);
    const location = error instanceof InputError ? error.location : this.location;
    return diagnosticAt(location, 'error', advice ? `${cause}. ${advice}` : cause);
  }

  private async runOperations(): Promise<void> {
    const { operations, resumption } = this.plan;
    if (resumption) this.resume(resumption);
    try {
      for (const operation of operations) {
        // A deck may have a million commands, so only those that must wait are awaited.
        this.begin(operation);
        if (operation.kind === 'solve') await this.solveTo(operation.prepare());
        this.end(operation);
      }
    } catch (error) {
      if (!(error instanceof StopCondition)) throw error;
      this.leaveStep();
      this.warn(`${error.message}; the run ends here`);
      this.save(error.restartFile);
    }
  }

  private begin(operation: Operation): void {
    if (operation.kind === 'echo') for (const line of operation.lines.splice(0)) this.printer.print(`       ${line}\n`);
    else this.location = operation.location;
    if (operation.kind === 'act') operation.perform(this);
  }

  private end(operation: Operation): void {
    this.operation++;
    // The first checkpoint is taken as the simulation starts, and must count the retrieval as done.
    if (operation.kind === 'retrieve') this.continueSaved(`restarted from ${operation.name}`);
  }

  private resume({ path, checkpoint, note }: Resumption): void {
    const { growingFiles, job, plan } = this;
    const warn = (message: string): void => void this.diagnostics.mention(diagnosticAt(plan.head, 'warning', message));
    growingFiles.cutBack(checkpoint.files, warn);
    this.recorders.cutBack(checkpoint.records, warn);
    this.continueSaved(`resumed from ${job.files.shown(path)}`);
    if (note) this.printer.print(` >> note: ${note}\n`);
    this.printer.redirect(growingFiles.printout);
  }

  private continueSaved(origin: string): void {
    const { job, printer, options } = this;
    this.startSimulation();
    printer.print(`\n >> ${origin} after step ${job.step}\n`);
    if (job.model.conventions === 'warp3d' && !options.conventions)
      printer.print(' >> note: the run began with the conventions warp3d, and goes on with them\n');
  }

  private startSimulation(): Simulation {
    const { job, plan } = this;
    const given = Object.fromEntries(SIMULATION_OPTIONS.map((name) => [name, this.options[name]]));
    const options = { ...given, onEvent: (event: SimulationEvent) => this.hear(event) };
    // The check has found the mesh sound, and a locked one is not checked again.
    job.model.data.locked = true;
    const simulation = plan.saved
      ? Simulation.resume(job.model, plan.saved, options)
      : new Simulation(job.model, options);
    plan.saved = undefined;
    this.simulation = simulation;
    this.printer.print(`\n >> inertia: ${describeInertia(simulation.discretization)}\n`);
    simulation.annex = { loadingName: () => job.requests.loading, record: plan.record };
    const runState = (): { operation: number; warnedOf: string[] } => ({
      operation: this.operation,
      warnedOf: [...this.warnedOf],
    });
    const checkpointer = new Checkpointer(this, simulation, plan, runState);
    this.recorders.record(simulation);
    if (this.growingFiles.origin) this.growingFiles.expectAdditions(plan.comingSettings());
    checkpointer.begin();
    this.checkpointer = checkpointer;
    return simulation;
  }

  private async solveTo(lastStep: number): Promise<void> {
    const { job } = this;
    this.printer.flush();
    const simulation = this.simulation ?? this.startSimulation();
    this.recorders.record(simulation);
    while (job.step < lastStep) {
      this.checkpointer?.beforeStep();
      this.isBetweenSteps = true;
      this.keepTimeLimit();
      const start = this.seconds;
      await simulation.solveTowards(job.step + 1, lastStep, this.options.signal);
      job.step++;
      this.leaveStep();
      this.finishStep(simulation);
      this.checkpointer?.afterStep();
      this.lastStepSeconds = this.seconds - start;
    }
  }

  private finishStep(simulation: Simulation): void {
    const { step, progress } = simulation;
    const { job, printer, growingFiles } = this;
    printer.print(describeLoadFactors(job.model, progress));
    writeGrowthStatus(simulation, this);
    growingFiles.addEnergies(step, progress.energies);
    if (namesOf(job).packets) growingFiles.addPacket(factorsPacket(step, loadFactors(job.model, progress)));
    this.recorders.record(simulation);
    this.plan.afterStep(this);
    printer.flush();
  }

  private keepTimeLimit(): void {
    const { requests, step } = this.job;
    const { timeLimit } = requests.settings;
    if (timeLimit === null || this.lastStepSeconds === undefined) return;
    if (this.seconds + this.lastStepSeconds <= USABLE_TIME * timeLimit) return;
    const name = namesOf(this.job).overtime;
    this.save(name);
    throw new TimeLimit(
      `step ${step + 1} would not end within the time limit of ${timeLimit} s; a new deck can "retrieve from file '${name}'"`,
      step + 1,
    );
  }

  private hear(event: SimulationEvent): void {
    const { settings } = this.job.requests;
    try {
      this.printer.print(describeEvent(event, this.seconds, settings));
      this.printer.flush();
      if (settings.batchMessages) this.growingFiles.addBatchMessage(batchMessage(event, this.seconds));
      recordGrowth(event, this);
    } catch (error) {
      this.unwritten ??= error;
    }
    // Any other event may come amid a change of the state, which must be finished before it can be saved.
    if (this.unwritten && event.kind === 'iteration') this.leaveStep();
    if (event.kind === 'warning') this.reportOnce(event.message, this.location, event.topic);
    this.recorders.report?.addEvent(event);
    this.options.onEvent?.(event);
  }

  private leaveStep(): void {
    this.isBetweenSteps = false;
    if (this.unwritten) throw this.unwritten;
  }
}
