// What a run keeps of each step, beside the output that its deck asks for at once.

import type { Located, RecordCommand } from '../decks/warp3d/commands.js';
import { includes } from '../model/ranges.js';
import { addHistoryColumn, HistoryFile } from './history.js';
import { type ReportMemory, ReportRecorder } from './report-recorder.js';
import type { Simulation } from './simulation.js';
import { VtkSeries } from './vtk-series.js';
import type { Workspace } from './workspace.js';

export interface RecordOptions {
  /** Writes every step for ParaView, as `output vtk` at the head of the deck does. */
  readonly vtk?: boolean;
  /** Writes a report as one HTML file, also if the analysis fails. */
  readonly report?: boolean;
}

/** Part of the restart format. */
export interface RecordsMemory {
  /** The last step of each series. */
  readonly series: Readonly<Record<string, number>>;
  readonly report: ReportMemory | undefined;
}

const EVERY_STEP = [{ first: 1, last: Number.MAX_SAFE_INTEGER, stride: 1 }];

/** Takes a request into the deck's state. Says whether it is for the last step alone. */
export function takeRequest(workspace: Workspace, command: Located<RecordCommand>): boolean {
  if (command.kind === 'history column') addHistoryColumn(workspace, command.name, command.subject);
  else if (!command.steps && workspace.step > 0) return true;
  else
    workspace.state.vtk = {
      name: command.name ?? workspace.model.fileName,
      steps: command.steps ? workspace.rangesOf(command.steps, 'step') : EVERY_STEP,
    };
  return false;
}

export class Recorders {
  readonly report: ReportRecorder | undefined;
  readonly history: HistoryFile;
  private readonly series = new Map<string, VtkSeries>();

  constructor(
    private readonly workspace: Workspace,
    private readonly options: RecordOptions,
    private readonly retrievedStep: number | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.report = options.report ? new ReportRecorder() : undefined;
    this.history = new HistoryFile(workspace, retrievedStep !== undefined);
  }

  get memory(): RecordsMemory {
    const series = Object.fromEntries([...this.series].map(([name, { lastStep }]) => [name, lastStep]));
    return { series, report: this.report?.memory };
  }

  /** Takes the files back to a checkpoint. */
  cutBack({ series, report }: RecordsMemory, warn: (message: string) => void): void {
    const { files, step } = this.workspace;
    for (const [name, lastStep] of Object.entries(series)) {
      this.series.set(name, new VtkSeries(files, name, lastStep));
      if (this.series.get(name)?.lastStep !== lastStep)
        warn(`${name}.pvd is shorter than it was at the checkpoint, so it lacks some of the earlier steps`);
    }
    this.history.cutBack(step, warn);
    if (report) this.report?.restore(report);
  }

  take(command: Located<RecordCommand>, simulation: Simulation | undefined): void {
    const isForOneStep = takeRequest(this.workspace, command);
    if (!simulation) return;
    if (isForOneStep) this.writeVtk(command.name ?? this.workspace.model.fileName, simulation);
    else this.record(simulation);
  }

  /** At the start of a run, and after each step. What has this step already leaves it. */
  record(simulation: Simulation): void {
    const { state, model } = this.workspace;
    const { step } = simulation;
    simulation.clock.measure('records', () => {
      const { vtk } = state;
      if (this.options.vtk) this.writeVtk(model.fileName, simulation);
      if (vtk && (step === 0 ? vtk.steps.length > 0 : includes(vtk.steps, step))) this.writeVtk(vtk.name, simulation);
      this.history.add(simulation, this.warn);
      this.report?.addStep(simulation);
    });
  }

  private writeVtk(name: string, simulation: Simulation): void {
    const series = this.series.get(name) ?? new VtkSeries(this.workspace.files, name, this.retrievedStep);
    this.series.set(name, series);
    series.add(simulation);
  }
}
