import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { accessing, addBeforeEnding, writeWhole } from '../formats/files.js';
import { readText } from '../formats/reading.js';
import { readSeries, SERIES_ENDING, seriesEntry, seriesFile } from '../formats/vtu.js';
import type { Simulation } from '../simulation/simulation.js';
import type { JobFiles } from './job-files.js';

/** Writes `name.pvd`, and the steps that it lists in the folder `name_vtk`. Only files that are whole are listed. */
export class VtkSeries {
  lastStep: number;

  /** The steps up to `lastKept` stay from an earlier run. */
  constructor(
    private readonly files: JobFiles,
    private readonly name: string,
    lastKept = -1,
  ) {
    const path = files.outputPath(`${name}.pvd`);
    const earlier = lastKept >= 0 && existsSync(path) ? [...readSeries(readText(path))] : [];
    const kept = earlier.filter(([step]) => step <= lastKept);
    this.lastStep = kept.at(-1)?.[0] ?? -1;
    writeWhole(path, seriesFile(kept.map(([, entry]) => entry)));
  }

  add(simulation: Simulation): void {
    const { files, name } = this;
    const { step, time } = simulation;
    if (step <= this.lastStep) return;
    const tail = `_vtk/${basename(name)}_${String(step).padStart(7, '0')}.vtu`;
    const path = files.outputPath(name + tail);
    accessing('write', path, () => mkdirSync(dirname(path), { recursive: true }));
    simulation.writeVtk(path);
    addBeforeEnding(files.outputPath(`${name}.pvd`), seriesEntry(time, basename(name) + tail), SERIES_ENDING);
    this.lastStep = step;
  }
}
