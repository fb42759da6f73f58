import { existsSync, statSync, truncateSync } from 'node:fs';
import { relative } from 'node:path';
import { ENERGY_HEADING, type Energies, energyRow } from '../formats/energy.js';
import { accessing, addTo, type Content } from '../formats/files.js';
import { FRACTURE_HEADING, mergeFractureRows } from '../formats/fracture-csv.js';
import type { SavedRun } from '../store/saved-run.js';
import { namesOf } from './file-names.js';
import type { Job } from './job.js';
import { RowFiles } from './row-files.js';
import type { RunSettings } from './settings.js';

/** Where a deck that begins with `retrieve` took over. */
interface Origin {
  readonly step: number;
  /**
   * The last step for which crack growth was tested. A run that stopped at a limit of growth has already listed the
   * deaths of the step that it did not solve.
   */
  readonly testedStep: number;
}

/** What a checkpoint holds of the growing files. Names are relative to the output directory. */
interface FilesMemory {
  readonly origin: Origin | null;
  /** The bytes in each file that the run has begun. */
  readonly lengths: Readonly<Record<string, number>>;
  /** The file that takes the printed output. */
  readonly printout: string | null;
}

const lengthOf = (path: string): number =>
  accessing('read', path, () => statSync(path, { throwIfNoEntry: false })?.size ?? 0);

/** The files that grow as steps are solved. A new run starts them afresh, and a continued one adds to them. */
export class GrowingFiles {
  readonly origin: Origin | null;
  printout: string | undefined;
  readonly rows: RowFiles;
  private readonly begun = new Set<string>();

  constructor(
    private readonly job: Job,
    saved: SavedRun | undefined,
    resumed: FilesMemory | undefined,
    warn: (message: string) => void,
  ) {
    this.rows = new RowFiles(job.files, warn);
    const { step } = job;
    const testedStep = Math.max(step, saved?.fracture.growth.step ?? 0);
    this.origin = resumed ? resumed.origin : saved ? { step, testedStep } : null;
  }

  get memory(): FilesMemory {
    const nameOf = (path: string): string => relative(this.job.files.outputDirectory, path);
    const { moved } = this.rows;
    const paths = [...[...this.begun].filter((path) => !moved.has(path)), ...moved.values()];
    return {
      origin: this.origin,
      lengths: Object.fromEntries(paths.map((path) => [nameOf(path), lengthOf(path)])),
      printout: this.printout ? nameOf(this.printout) : null,
    };
  }

  /** Removes from each file what was added after a checkpoint. */
  cutBack({ lengths, printout }: FilesMemory, warn: (message: string) => void): void {
    const { files } = this.job;
    for (const [name, length] of Object.entries(lengths)) {
      const path = files.outputPath(name);
      const found = lengthOf(path);
      if (found < length)
        warn(`${name} is shorter than it was at the checkpoint, so it lacks some of the earlier steps`);
      if (found > length) accessing('write', path, () => truncateSync(path, length));
      this.begun.add(this.rows.resume(path));
    }
    this.printout = printout === null ? undefined : files.outputPath(printout);
  }

  /**
   * Notes the packet files and batch messages that the run will add to. A continued run adds to them without reading
   * them, so a checkpoint must know their lengths from the start.
   */
  expectAdditions(comingSettings: readonly RunSettings[]): void {
    const { model, files } = this.job;
    for (const settings of comingSettings) {
      const { packets, batchMessages } = namesOf({ model, requests: { settings } });
      for (const name of [packets, batchMessages]) if (name) this.begun.add(files.checkedOutputPath(name));
    }
  }

  /** Starts a file for the printed output, or with no name ends it. */
  redirect(name: string | undefined): void {
    this.printout = name && this.job.files.outputPath(name);
    if (!this.printout) return;
    addTo(this.printout, [], true);
    this.begun.add(this.printout);
  }

  addEnergies(step: number, energies: Energies): void {
    const rows = [energyRow(step, energies)];
    this.addRows(namesOf(this.job).energy, ENERGY_HEADING, /^ *(\d+) +-?0\.\d{8}.*\n/gm, step - 1, rows);
  }

  addFractureRows(step: number, rows: readonly string[]): void {
    const name = namesOf(this.job).fracture;
    const isRetrievedStep = step === this.origin?.step;
    this.addRows(name, FRACTURE_HEADING, /^(\d+),.*\n/gm, this.origin?.step ?? 0, isRetrievedStep ? [] : rows);
    if (!isRetrievedStep) return;
    // The run that wrote the restart file may have written these rows already, and others of this step that must stay.
    this.rows.write(name, [...mergeFractureRows(this.rows.read(name), rows)].join(''));
  }

  addElementRows(name: string, rows: readonly string[]): void {
    this.addRows(name, '    step   element\n', /^ *(\d+) .*\n/gm, this.origin?.testedStep ?? 0, rows);
  }

  addPacket(packet: Content): void {
    this.add(namesOf(this.job).packets, packet);
  }

  addBatchMessage(message: string): void {
    if (message) this.add(namesOf(this.job).batchMessages, [message]);
  }

  /**
   * Adds rows to a file. The run that wrote the restart file may have gone on, so its rows after step `lastKept` are
   * dropped first. The pattern `row` matches a row and captures its step.
   */
  private addRows(name: string, heading: string, row: RegExp, lastKept: number, rows: readonly string[]): void {
    const path = this.job.files.outputPath(name);
    if (!this.begun.has(path)) {
      const earlier = this.origin && existsSync(path) ? this.rows.read(name) : heading;
      const wholeLines = earlier.slice(0, earlier.lastIndexOf('\n') + 1);
      this.rows.write(
        name,
        wholeLines.replace(row, (line, step) => (Number(step) <= lastKept ? line : '')),
      );
      this.begun.add(path);
    }
    this.rows.add(name, rows.join(''));
  }

  private add(name: string | undefined, content: Content): void {
    if (name === undefined) return;
    const path = this.job.files.outputPath(name);
    addTo(path, content, !this.origin && !this.begun.has(path));
    this.begun.add(path);
  }
}
