import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { accessing, writeWhole } from '../formats/files.js';
import { readSeries, seriesEntry, seriesFile } from '../formats/vtu.js';
import type { DeckFiles } from './deck-files.js';
import type { Simulation } from './simulation.js';

/** `name.pvd`, and the steps that it lists in the folder `name_vtk`. It lists only files that are whole. */
export class VtkSeries {
  private readonly entries = new Map<number, string>();

  /** A continued run keeps the steps up to the one that it starts from. */
  constructor(
    private readonly files: DeckFiles,
    private readonly name: string,
    retrievedStep: number | undefined,
  ) {
    const path = files.outputPath(`${name}.pvd`);
    if (retrievedStep === undefined || !existsSync(path)) return;
    for (const [step, entry] of readSeries(accessing('read', path, () => readFileSync(path, 'utf8'))))
      if (step <= retrievedStep) this.entries.set(step, entry);
    writeWhole(path, seriesFile(this.entries.values()));
  }

  add(simulation: Simulation): void {
    const { files, name, entries } = this;
    const { step, time } = simulation;
    if (entries.has(step)) return;
    const tail = `_vtk/${basename(name)}_${String(step).padStart(7, '0')}.vtu`;
    const path = files.outputPath(name + tail);
    accessing('write', path, () => mkdirSync(dirname(path), { recursive: true }));
    simulation.writeVtk(path);
    entries.set(step, seriesEntry(time, basename(name) + tail));
    writeWhole(files.outputPath(`${name}.pvd`), seriesFile(entries.values()));
  }
}
