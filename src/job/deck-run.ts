import { AnalysisError, type SimulationEvent, StopCondition } from '../analysis/events.js';
import { FileError, writeWhole } from '../formats/files.js';
import { neutralFile, writeModelFile } from '../formats/model-files.js';
import { factorsPacket } from '../formats/packets.js';
import type { PatranNames } from '../formats/result-files.js';
import type { ActionCommand, Item, Located } from '../language/commands.js';
import type { Report } from '../language/line.js';
import { type Diagnostic, diagnosticAt, InputError, type Location } from '../language/location.js';
import { ModelError } from '../model/checks.js';
import { recordGrowth, writeGrowthStatus, writeIntegrals } from './fracture-output.js';
import { listing, planeListing } from './listings.js';
import { ModelBuilder } from './model-builder.js';
import { isOutputStep, readOutputCommands, useOutputCommands } from './output-commands.js';
import type { Printer } from './printer.js';
import { batchMessage, describeEvent, describeFactors } from './progress.js';
import { Recorders, type RecordOptions } from './recorders.js';
import type { ReportRecorder } from './report-recorder.js';
import { RunFiles } from './run-files.js';
import type { SavedRun } from './saved-run.js';
import { Simulation, type SimulationOptions } from './simulation.js';
import { type OutputContext, writeOutput } from './step-output.js';
import { at, type Workspace } from './workspace.js';

export interface RunOptions extends SimulationOptions, RecordOptions {
  /** `1994` names Patran files like `pbd00010`. Default: `current`, like `wnbd0000010`. */
  readonly patranNames?: PatranNames;
  readonly signal?: AbortSignal;
}

/** The next step is not begun if it would probably end beyond this share of the time limit. */
const USABLE_TIME = 0.9;

/** Runs the commands of a deck that has passed its check. */
export class DeckRun implements OutputContext {
  readonly runFiles: RunFiles;
  readonly recorders: Recorders;
  readonly patranNames: PatranNames | undefined;
  simulation: Simulation | undefined;
  private readonly builder: ModelBuilder;
  private readonly startTime = performance.now();
  private readonly warnedOf = new Set<string>();
  private lastStepSeconds: number | undefined;
  private location: Location = { file: '', line: 1, column: 1 };

  constructor(
    readonly workspace: Workspace,
    private readonly saved: SavedRun | undefined,
    readonly printer: Printer,
    private readonly options: RunOptions,
    private readonly tell: Report,
  ) {
    // The check has already reported all that the model has to say.
    workspace.model.onWarning = () => undefined;
    this.builder = new ModelBuilder(workspace, () => undefined);
    this.runFiles = new RunFiles(workspace, saved);
    this.patranNames = options.patranNames;
    this.recorders = new Recorders(workspace, options, saved?.history.step, (message) =>
      this.warnOnce(message, this.location),
    );
  }

  get report(): ReportRecorder | undefined {
    return this.recorders.report;
  }

  get seconds(): number {
    return (performance.now() - this.startTime) / 1000;
  }

  /** Returns the error that ended the run early, if one did. */
  async run(items: readonly Item[]): Promise<Diagnostic | undefined> {
    try {
      await this.runToStop(items);
      this.printer.flush();
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return diagnosticAt(error.location, 'error', error.message);
      if (!(error instanceof AnalysisError || error instanceof FileError || error instanceof ModelError)) throw error;
      if (error instanceof AnalysisError) this.runFiles.addBatchMessage(`${error.message}\n`);
      return diagnosticAt(this.location, 'error', error.message);
    } finally {
      await this.simulation?.close();
    }
  }

  private async runToStop(items: readonly Item[]): Promise<void> {
    try {
      for (const item of items) {
        if (item.kind === 'echo') for (const line of item.lines) this.printer.print(`       ${line}\n`);
        if (item.kind === 'echo' || item.kind === 'diagnostic') continue;
        this.location = item.location;
        if (this.builder.handles(item)) this.builder.apply(item);
        else if (item.kind === 'compute') await this.compute(item);
        else this.act(item);
        if (item.kind === 'mesh import')
          for (const note of this.workspace.meshNotes) this.printer.print(` >> ${note}\n`);
        if (item.kind === 'plane' && item.verify) this.printer.print(planeListing(this.workspace.model, item));
      }
    } catch (error) {
      if (!(error instanceof StopCondition)) throw error;
      this.warnOnce(`${error.message}; the run ends here`, this.location);
      this.save(error.restartFile);
    }
  }

  private act(command: Located<ActionCommand>): void {
    const { workspace, printer, simulation } = this;
    const { model, files } = workspace;
    switch (command.kind) {
      case 'table':
      case 'packet':
      case 'result file':
      case 'pole figure':
        if (simulation) writeOutput(command, simulation.snapshot, this);
        break;
      case 'vtk':
      case 'history column':
        at(command.location, () => this.recorders.take(command, simulation));
        break;
      case 'domain':
      case 'domain part':
        workspace.defineDomain(command);
        break;
      case 'integrals':
        if (simulation)
          for (const warning of at(command.location, () => writeIntegrals(command, simulation, this)))
            this.warnOnce(warning, command.location);
        break;
      case 'dump':
      case 'display list':
        printer.printAll(listing(workspace, command));
        break;
      case 'output commands':
        useOutputCommands(workspace, command);
        break;
      case 'model file': {
        const path = writeModelFile(model, { ...command, file: files.outputPath(command.file) });
        files.written.add(path);
        printer.print(`\n >> model file written: ${files.shown(path)}\n`);
        break;
      }
      case 'neutral file': {
        const name = command.file ?? `${model.shortName}.neutral`;
        writeWhole(files.outputPath(name), neutralFile(model));
        printer.print(`\n >> Patran neutral file written: ${name}\n`);
        break;
      }
      case 'save':
        this.save(command.file ?? `${model.shortName}_db`);
        break;
      case 'retrieve':
        this.simulation = Simulation.resume(model, this.saved as SavedRun, this.simulationOptions());
        this.simulation.deckState = workspace.state;
        this.recorders.record(this.simulation);
        printer.print(`\n >> restarted from ${command.file} after step ${workspace.step}\n`);
        break;
      case 'redirect':
        printer.redirect(command.file && files.outputPath(command.file));
        break;
      case 'time':
        printer.print(`\n >> elapsed wall time: ${this.seconds.toFixed(2)} s\n`);
    }
  }

  /** The printout gets every warning. The list of diagnostics gets one of each kind, since steps would repeat them. */
  private warnOnce(message: string, location: Location): void {
    this.printer.print(` >> warning: ${message}\n`);
    const kind = message.replace(/^step \d+|(: J runs|at node).*/g, '');
    if (this.warnedOf.size < this.warnedOf.add(kind).size) this.tell(diagnosticAt(location, 'warning', message));
  }

  private save(name: string): void {
    if (!this.simulation) return;
    this.simulation.save(this.workspace.files.outputPath(name));
    this.printer.print(`\n >> restart file written after step ${this.workspace.step}: ${name}\n`);
  }

  private async compute({ loading, steps }: ActionCommand & { kind: 'compute' }): Promise<void> {
    const { workspace } = this;
    const last = workspace.numbersOf(steps, 'step').reduce((highest, step) => Math.max(highest, step), 0);
    workspace.state.loading = loading;
    this.printer.flush();
    // The check has found the mesh sound, and a locked one is not checked again.
    workspace.model.data.locked = true;
    this.simulation ??= new Simulation(workspace.model, this.simulationOptions());
    this.simulation.deckState = workspace.state;
    this.recorders.record(this.simulation);
    while (workspace.step < last) {
      this.keepTimeLimit();
      const start = this.seconds;
      await this.simulation.solve(workspace.step + 1, { signal: this.options.signal });
      workspace.step++;
      this.finishStep(this.simulation);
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
    if (isOutputStep(workspace, step)) this.runOutputCommands();
    printer.flush();
  }

  /** The file may have been edited since the check. A slip in it must not end a long run. */
  private runOutputCommands(): void {
    const warn = (diagnostic: Diagnostic): void => this.tell({ ...diagnostic, severity: 'warning' });
    const attempt = (action: () => void): void => {
      try {
        action();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        warn(diagnosticAt(error.location, 'warning', error.message));
      }
    };
    attempt(() => {
      for (const command of readOutputCommands(this.workspace, this.location, warn)) attempt(() => this.act(command));
    });
  }

  private keepTimeLimit(): void {
    const { model, state, step } = this.workspace;
    const { timeLimit } = state.settings;
    if (timeLimit === null || this.lastStepSeconds === undefined) return;
    if (this.seconds + this.lastStepSeconds <= USABLE_TIME * timeLimit) return;
    const name = `${model.shortName}_overtime_db`;
    this.save(name);
    throw new AnalysisError(
      `step ${step + 1} would not end within the time limit of ${timeLimit} s; continue with "retrieve from file '${name}'"`,
      step + 1,
    );
  }

  private simulationOptions(): SimulationOptions {
    const onEvent = (event: SimulationEvent): void => {
      this.printer.print(describeEvent(event, this.seconds, this.workspace.state.settings));
      this.printer.flush();
      if (this.workspace.state.settings.batchMessages) this.runFiles.addBatchMessage(batchMessage(event, this.seconds));
      if (event.kind === 'warning') this.tell(diagnosticAt(this.location, 'warning', event.message));
      recordGrowth(event, this);
      this.report?.addEvent(event);
      this.options.onEvent?.(event);
    };
    return { ...this.options, onEvent };
  }
}
