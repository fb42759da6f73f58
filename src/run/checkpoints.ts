// The checkpoints of a run: restart files named `<structure>_<step>.checkpoint`, of which the two newest are kept.

import { renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { accessing, flushToDisk, namesIn } from '../formats/files.js';
import type { Simulation } from '../simulation/simulation.js';
import type { CheckpointRecord, Frozen, TextPlace } from '../store/saved-run.js';
import { realPath } from './input-guard.js';
import type { JobFiles } from './job-files.js';
import type { CheckpointInterval } from './options.js';

const NAME = /^(.+)_(\d{7})\.checkpoint$/;

/** Lists the checkpoints of one structure, or of all, with the newest first. */
export function listCheckpoints(
  folder: string,
  structure?: string,
): { path: string; structure: string; step: number }[] {
  return namesIn(folder)
    .flatMap((name) => {
      const [, own, step] = NAME.exec(name) ?? [];
      return own && own === (structure ?? own)
        ? [{ path: join(folder, name), structure: own, step: Number(step) }]
        : [];
    })
    .sort((a, b) => b.step - a.step);
}

export class Checkpoints {
  /** The files written since the last checkpoint. They must reach the disk before the next one, which counts on them. */
  private readonly unflushed = new Set<string>();
  private lastTime = performance.now();

  /** `retrieved` is the file that the deck begins with. If that is a checkpoint, it is left alone. */
  constructor(
    private readonly files: JobFiles,
    private readonly structure: string,
    private readonly interval: CheckpointInterval | undefined,
    private readonly retrieved: string | undefined,
  ) {
    files.leftovers?.remove(files.outputDirectory, (name) => NAME.exec(name)?.[1] === structure);
    if (interval) files.onOutput = (path) => this.unflushed.add(path);
  }

  private get own(): string[] {
    const paths = listCheckpoints(this.files.outputDirectory, this.structure).map(({ path }) => path);
    return paths.filter((path) => !this.isRetrieved(path));
  }

  isDue(step: number): boolean {
    const { interval } = this;
    if (!interval) return false;
    return 'steps' in interval
      ? step % interval.steps === 0
      : performance.now() - this.lastTime >= 60_000 * interval.minutes;
  }

  /**
   * Keeps the last checkpoint of an earlier run under another name, and removes its others. A new run must neither be
   * mistaken for that run nor destroy it. Returns the new name, if a checkpoint was kept.
   */
  setAsideEarlier(): string | undefined {
    const [newest] = this.own;
    const name = `${this.structure}_earlier_db`;
    const path = this.files.resolve(name, this.files.outputDirectory);
    const isKept = newest !== undefined && !this.isRetrieved(path);
    this.keep(Number(isKept));
    if (isKept) accessing('write', name, () => renameSync(newest, this.files.checkedOutputPath(name)));
    return isKept ? name : undefined;
  }

  /** Writes a checkpoint, and returns its path. Returns undefined if it would replace the retrieved file. */
  write(simulation: Simulation, checkpoint: Frozen<CheckpointRecord<TextPlace>>): string | undefined {
    const { files, unflushed } = this;
    const { step } = simulation;
    const name = `${this.structure}_${String(step).padStart(7, '0')}.checkpoint`;
    if (this.isRetrieved(files.resolve(name, files.outputDirectory))) return undefined;
    for (const path of [...unflushed, ...new Set([...unflushed].map((each) => dirname(each)))]) flushToDisk(path);
    const path = files.outputPath(name);
    simulation.saveCheckpoint(path, checkpoint);
    unflushed.clear();
    // A checkpoint of a later step was passed over as damaged, and must not take the place of a good one.
    const { own } = this;
    const place = own.indexOf(path);
    this.remove([...own.slice(0, place), ...own.slice(place + 2)]);
    this.lastTime = performance.now();
    return path;
  }

  /** Removes all checkpoints but the newest `count`. */
  keep(count: number): void {
    this.remove(this.own.slice(count));
  }

  private remove(paths: readonly string[]): void {
    for (const path of paths.filter((each) => !this.files.inputs.holds(each))) {
      accessing('write', path, () => rmSync(path, { force: true }));
      this.files.written.delete(path);
    }
  }

  private isRetrieved(path: string): boolean {
    return this.retrieved !== undefined && realPath(path) === realPath(this.retrieved);
  }
}
