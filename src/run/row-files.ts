import { existsSync, statSync } from 'node:fs';
import { accessing, addTo, writeWhole } from '../formats/files.js';
import { readText } from '../formats/reading.js';
import type { JobFiles } from './job-files.js';
import { PrivateCopy } from './private-copy.js';

const OWN_SUFFIX = /\.job-\d+$/;

interface RowFile {
  path: string;
  /** All that this job has in the file. */
  readonly copy: PrivateCopy;
  /** The file as this job has left it. */
  stamp: string;
}

function stampOf(path: string): string {
  const found = accessing('read', path, () => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return `${found?.ino} ${found?.size}`;
}

/**
 * The text files that gain rows in each step. Some have the same name in every job, so a second job in the folder may
 * replace one. This job then moves all its rows to a file of its own.
 */
export class RowFiles {
  /** The files by the paths that their names stand for. */
  private readonly files = new Map<string, RowFile>();

  constructor(
    private readonly jobFiles: JobFiles,
    private readonly warn: (message: string) => void,
  ) {}

  /** The paths to which files have moved, by their usual paths. */
  get moved(): Map<string, string> {
    return new Map([...this.files].flatMap(([usual, { path }]) => (path === usual ? [] : [[usual, path]])));
  }

  /** Goes on with a file that a checkpoint lists, which may have moved. Returns its usual path. */
  resume(path: string): string {
    const usual = path.replace(OWN_SUFFIX, '');
    if (usual !== path) this.files.set(usual, this.found(path));
    return usual;
  }

  read(name: string): string {
    return this.open(name).copy.read();
  }

  write(name: string, text: string): void {
    const usual = this.jobFiles.outputPath(name);
    if (!this.files.has(usual))
      this.files.set(usual, { path: usual, copy: new PrivateCopy(usual), stamp: stampOf(usual) });
    const file = this.open(name);
    writeWhole(file.path, [text]);
    file.stamp = stampOf(file.path);
    file.copy.replace(text);
  }

  add(name: string, rows: string): void {
    const file = this.open(name);
    addTo(file.path, [rows]);
    file.stamp = stampOf(file.path);
    file.copy.add(rows);
  }

  close(): void {
    for (const { copy } of this.files.values()) copy.close();
    this.files.clear();
  }

  private found(path: string): RowFile {
    const text = existsSync(path) && statSync(path).isFile() ? readText(path) : '';
    const copy = new PrivateCopy(path);
    copy.replace(text);
    return { path, copy, stamp: stampOf(path) };
  }

  private open(name: string): RowFile {
    const usual = this.jobFiles.outputPath(name);
    const file = this.files.get(usual) ?? this.found(usual);
    this.files.set(usual, file);
    if (file.stamp === stampOf(file.path)) return file;
    const ownName = `${name}.job-${process.pid}`;
    const path = this.jobFiles.outputPath(ownName);
    writeWhole(path, [file.copy.read()]);
    this.warn(
      `something else has changed ${name}, perhaps another job in this folder; this job's rows are in ${ownName}`,
    );
    return Object.assign(file, { path, stamp: stampOf(path) });
  }
}
