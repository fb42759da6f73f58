// What a run keeps of each step, beside the output that its deck asks for at once.

import { includes } from '../model/ranges.js';
import type { Simulation } from '../simulation/simulation.js';
import type { GrowingFiles } from './growing-files.js';
import { HistoryFile } from './history-file.js';
import type { Job } from './job.js';
import type { RunOptions } from './options.js';
import { type ReportMemory, ReportRecorder } from './report-recorder.js';
import { VtkSeries } from './vtk-series.js';

/** What a checkpoint holds of the recorders. */
interface RecordsMemory {
  /** The last step of each series for ParaView. */
  readonly series: Readonly<Record<string, number>>;
  readonly report?: ReportMemory;
}

export class Recorders {
  readonly report: ReportRecorder | undefined;
  readonly history: HistoryFile;
  private readonly retrievedStep: number | undefined;
  private readonly series = new Map<string, VtkSeries>();

  constructor(
    private readonly job: Job,
    private readonly options: RunOptions,
    { origin, rows }: GrowingFiles,
    private readonly warn: (message: string) => void,
  ) {
    this.report = options.report ? new ReportRecorder() : undefined;
    this.retrievedStep = origin?.step;
    this.history = new HistoryFile(job, rows, origin !== null);
  }

  get memory(): RecordsMemory {
    const series = Object.fromEntries([...this.series].map(([name, { lastStep }]) => [name, lastStep]));
    return { series, report: this.report?.memory };
  }

  /** Takes the files back to a checkpoint. */
  cutBack({ series, report }: RecordsMemory, warn: (message: string) => void): void {
    const { files, step } = this.job;
    for (const [name, lastStep] of Object.entries(series)) {
      this.series.set(name, new VtkSeries(files, name, lastStep));
      if (this.series.get(name)?.lastStep !== lastStep)
        warn(`${name}.pvd is shorter than it was at the checkpoint, so it lacks some of the earlier steps`);
    }
    this.history.cutBack(step, warn);
    if (report) this.report?.restore(report);
  }

  /** Gives each recorder the last step, unless it has that step already. */
  record(simulation: Simulation): void {
    const { requests, model } = this.job;
    const { step } = simulation;
    simulation.clock.measure('records', () => {
      const { vtk } = requests;
      if (this.options.vtk) this.writeVtk(model.fileName, simulation);
      if (vtk && (step === 0 ? vtk.steps.length > 0 : includes(vtk.steps, step))) this.writeVtk(vtk.name, simulation);
      this.history.add(simulation, this.warn);
      this.report?.addStep(simulation);
    });
  }

  /** Adds the last step to a series for ParaView. */
  writeVtk(name: string, simulation: Simulation): void {
    const series = this.series.get(name) ?? new VtkSeries(this.job.files, name, this.retrievedStep);
    this.series.set(name, series);
    series.add(simulation);
  }
}
