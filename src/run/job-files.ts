import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { accessing, FileError, type Leftovers } from '../formats/files.js';
import type { Location } from '../formats/location.js';
import { readInPieces } from '../formats/reading.js';
import type { SourceFile } from '../formats/text.js';
import type { Plugin } from '../materials/plugins/loaded.js';
import type { ModelOptions } from '../model/model.js';
import { InputGuard, realPath } from './input-guard.js';
import { findAlike, resolveName } from './paths.js';

export interface FileOptions extends ModelOptions {
  /** Where files are read and written. Default: the working directory. */
  readonly directory?: string;
  /** Where files are written, in place of `directory`. It is made if need be. */
  readonly outputDirectory?: string;
}

/** Returns the SHA-256 of a file's bytes. `name` is the one that an error gives it. */
export function hashOfFile(path: string, name: string): string {
  const hash = createHash('sha256');
  for (const piece of readInPieces(path, name)) hash.update(piece);
  return hash.digest('hex');
}

/** Finds the files that a job reads and writes. */
export class JobFiles {
  /** The paths that output was sent to. */
  readonly written = new Set<string>();
  readonly directory: string;
  readonly outputDirectory: string;
  readonly plugins: readonly Plugin[];
  readonly inputs = new InputGuard();
  /** The half-written files of a killed run. A resumed run removes them for each file that it writes. */
  leftovers: Leftovers | undefined;
  /** The hash of each data file that has been read, by its shown name. A run keeps them, and a check does not. */
  dataHashes: Map<string, string> | undefined;
  /** Is called with each path that is about to be written. */
  onOutput: ((path: string) => void) | undefined;

  constructor({ directory = '.', plugins = [], outputDirectory = '.' }: FileOptions = {}) {
    this.directory = resolve(directory);
    this.plugins = plugins;
    this.outputDirectory = this.resolve(outputDirectory);
    for (const { url } of plugins) this.inputs.add(fileURLToPath(url));
  }

  resolve(name: string, from: string = this.directory): string {
    return resolveName(name, from);
  }

  makeOutputDirectory(): void {
    accessing('write', this.shown(this.outputDirectory), () => mkdirSync(this.outputDirectory, { recursive: true }));
  }

  /** Returns the path at which a file would be written. Throws a `FileError` if that is an input. */
  checkedOutputPath(name: string): string {
    const path = this.resolve(name, this.outputDirectory);
    if (!this.written.has(path) && this.inputs.holds(path))
      throw new FileError(`cannot write ${name}: it is part of the input, which a run never writes over`);
    return path;
  }

  /** Returns the path at which a file is written, and counts it among the written ones. */
  outputPath(name: string): string {
    const path = this.checkedOutputPath(name);
    this.leftovers?.remove(dirname(path), (other) => other === basename(path));
    this.written.add(path);
    this.onOutput?.(path);
    return path;
  }

  /**
   * Returns the path of an input. It is sought in the working directory, as WARP3D does, and then beside the file that
   * names it.
   */
  inputPath(name: string, { file }: Pick<Location, 'file'>): string {
    // WARP3D removes the blanks from a name.
    const names = [name, name.replaceAll(' ', '')];
    const paths = [this.directory, dirname(this.resolve(file))].flatMap((from) =>
      names.map((each) => this.resolve(each, from)),
    );
    const exact = paths.find(existsSync);
    const alike = exact ? [exact] : (paths.map(findAlike).find(({ length }) => length > 0) ?? paths.slice(0, 1));
    if (alike.length > 1)
      throw new FileError(
        `there is no file ${name}, and it may mean ${alike.map((path) => this.shown(path)).join(' or ')}`,
      );
    return alike[0];
  }

  /** Returns the path of a restart file. It is sought first where this run would write it, and then like any input. */
  restartPath(name: string, location: Location): string {
    const own = this.resolve(name, this.outputDirectory);
    return existsSync(own) ? own : this.inputPath(name, location);
  }

  /** Returns a path as messages show it. */
  shown(path: string): string {
    const short = relative(this.directory, path);
    return short.startsWith('..') ? path : short;
  }

  open(path: string, name: string = this.shown(path)): SourceFile {
    const file = { name, content: readInPieces(path, name), identity: realPath(path) };
    this.inputs.add(path);
    return file;
  }

  /** Opens a file of data, such as a mesh. */
  openData(path: string): SourceFile {
    const file = this.open(path);
    this.noteData(path);
    return file;
  }

  /** Records that a file of data is read, so that it is not written over, and `resume` can tell if it has changed. */
  noteData(path: string): void {
    this.inputs.add(path);
    this.dataHashes?.set(this.shown(path), hashOfFile(path, this.shown(path)));
  }
}
