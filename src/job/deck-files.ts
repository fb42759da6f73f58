import { existsSync, mkdirSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Item } from '../decks/warp3d/commands.js';
import { parseDeck } from '../decks/warp3d/parser.js';
import type { SourceFile } from '../decks/warp3d/scanner/source.js';
import { accessing, FileError, type Leftovers } from '../formats/files.js';
import { InputError, type Location } from '../formats/location.js';
import { inPieces, readInPieces } from '../formats/reading.js';
import { CRYSTAL_PARAMETERS } from '../materials/crystal/crystal.js';
import type { Plugin } from '../materials/plugins/loaded.js';
import { MATERIAL_MODELS } from '../materials/registry.js';
import type { ModelOptions } from '../model/model.js';
import { ELEMENT_TYPES } from '../space/element-types.js';
import { InputGuard, realPath } from './input-guard.js';
import { findAlike, resolveName } from './paths.js';

/** A deck in a file, or its text with a name for messages. */
export type Deck =
  | { readonly file: string }
  | {
      readonly text: string | Uint8Array;
      readonly name?: string;
      /**
       * Of the open file that the text came from.
       * @internal
       */
      readonly descriptor?: number;
    };

export interface FileOptions extends ModelOptions {
  /** Where files are read and written. Default: the working directory. */
  readonly directory?: string;
  /** Where files are written instead. It is made if need be. */
  readonly outputDirectory?: string;
}

/** Finds and reads the files that a deck names. */
export class DeckFiles {
  /** The paths that output was sent to. */
  readonly written = new Set<string>();
  readonly directory: string;
  readonly outputDirectory: string;
  readonly plugins: readonly Plugin[];
  readonly inputs = new InputGuard();
  /** Only a resumed run has any, and it removes those of each file that it writes. */
  leftovers: Leftovers | undefined;
  /** Hears of each path that is about to be written. */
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

  /** Where a file would be written. Throws a `FileError` if that is an input. */
  checkedOutputPath(name: string): string {
    const path = this.resolve(name, this.outputDirectory);
    if (!this.written.has(path) && this.inputs.holds(path))
      throw new FileError(`cannot write ${name}: it is part of the input, which a run never writes over`);
    return path;
  }

  /** Where a file is written. */
  outputPath(name: string): string {
    const path = this.checkedOutputPath(name);
    this.leftovers?.remove(dirname(path), (other) => other === basename(path));
    this.written.add(path);
    this.onOutput?.(path);
    return path;
  }

  /** A file is sought in the working directory, as WARP3D does, and then beside the file that names it. */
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

  /** A restart file is first sought where this run would write it. */
  restartPath(name: string, location: Location): string {
    const own = this.resolve(name, this.outputDirectory);
    return existsSync(own) ? own : this.inputPath(name, location);
  }

  /** A path as messages show it. */
  shown(path: string): string {
    const short = relative(this.directory, path);
    return short.startsWith('..') ? path : short;
  }

  open(path: string, name: string = this.shown(path)): SourceFile {
    const file = { name, content: readInPieces(path, name), identity: realPath(path) };
    this.inputs.add(path);
    return file;
  }

  openDeck(deck: Deck): SourceFile {
    if ('file' in deck) return this.open(this.resolve(deck.file), deck.file);
    if (deck.descriptor !== undefined) this.inputs.add(deck.descriptor);
    return {
      name: deck.name ?? '<deck>',
      identity: '',
      content: typeof deck.text === 'string' ? deck.text : inPieces(deck.text),
    };
  }

  parse(main: SourceFile): Item[] {
    // Of two models with one keyword, the grammar takes the later.
    const materialModels = [...this.plugins.toReversed().flatMap(({ models }) => models), ...MATERIAL_MODELS];
    return parseDeck(main, (name, location) => this.include(name, location), {
      materialModels,
      crystalParameters: CRYSTAL_PARAMETERS,
      elementTypes: ELEMENT_TYPES,
    });
  }

  private include(name: string, location: Location): SourceFile {
    try {
      return this.open(this.inputPath(name, location));
    } catch (error) {
      throw error instanceof FileError ? new InputError(error.message, location) : error;
    }
  }
}
