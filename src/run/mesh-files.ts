// Reads a mesh of another program, whose format its first lines show.

import { isAscii } from 'node:buffer';
import { FileError, gathered } from '../formats/files.js';
import { InputError } from '../formats/location.js';
import { readAbaqus } from '../formats/meshes/abaqus.js';
import type { TextFile } from '../formats/meshes/abaqus-cards.js';
import { assembleMesh, type MeshRemarks } from '../formats/meshes/assembly.js';
import { readGmsh } from '../formats/meshes/gmsh.js';
import { readPatranNeutral } from '../formats/meshes/patran-neutral.js';
import { MeshFileError, type Place, type RawMesh } from '../formats/meshes/raw-mesh.js';
import type { SourceFile } from '../formats/text.js';
import { linesOf } from '../formats/text.js';
import { plainText } from '../formats/typography.js';
import { checkNumber, ModelError, POSITIVE } from '../model/checks.js';
import type { Model } from '../model/model.js';
import { JobFiles } from './job-files.js';

export interface MeshFileOptions {
  /** A factor on all coordinates. Default: 1. */
  readonly scale?: number;
}

const textOf = (file: SourceFile): TextFile => ({ name: file.name, identity: file.identity, lines: linesOf(file) });

/**
 * Returns the bytes of a Gmsh file. Its scanner takes bytes, since most of a file may be binary, so a text file is made
 * plain for it first.
 */
function plainGmsh(file: SourceFile, pieces: readonly Uint8Array[], start: string): Buffer {
  if (/\$MeshFormat\s+\S+\s+1\s/i.test(start) || pieces.every(isPlain)) return Buffer.concat(pieces);
  return Buffer.concat([...gathered(withLineEnds(linesOf(file)))]);
}

const isPlain = (bytes: Uint8Array): boolean => isAscii(bytes) && !bytes.includes(0);

function* withLineEnds(lines: Iterable<string>): Generator<string> {
  for (const line of lines) yield `${line}\n`;
}

function readRaw(files: JobFiles, path: string): RawMesh {
  const file = files.openData(path);
  const pieces = [...(file.content as Iterable<Uint8Array>)];
  const whole = { ...file, content: pieces };
  const start = [...linesOf({ ...file, content: pieces.slice(0, 1).map((piece) => piece.subarray(0, 4096)) })]
    .join('\n')
    .trimStart();
  const include = (name: string, place: Place): TextFile => {
    try {
      return textOf(files.openData(files.inputPath(name, place)));
    } catch (error) {
      throw error instanceof FileError ? new MeshFileError(place, error.message) : error;
    }
  };
  if (/^\$(MeshFormat|Comments)/i.test(start)) return readGmsh(plainGmsh(whole, pieces, start), file.name);
  if (start.startsWith('*')) return readAbaqus(textOf(whole), include);
  if (/^(2[56]|0?1) +\d+ +\d+ +\d+/.test(start)) return readPatranNeutral(textOf(whole));
  if (/^\s*\*\s*(heading|node|part|include)\s*(,|$)/im.test(start)) return readAbaqus(textOf(whole), include);
  throw new MeshFileError(
    { file: file.name, line: 1 },
    'this is not a mesh of Gmsh or Abaqus, nor a Patran neutral file',
  );
}

export function loadMesh(model: Model, files: JobFiles, path: string, { scale = 1 }: MeshFileOptions): MeshRemarks {
  checkNumber(scale, POSITIVE, 'the scale');
  try {
    const { mesh, ...remarks } = assembleMesh(readRaw(files, path), files.shown(path), scale);
    // The names in a binary file have not been made plain, and those in a deck have.
    model.mesh.load({ ...mesh, sets: mesh.sets.map((set) => ({ ...set, name: plainText(set.name) })) });
    return remarks;
  } catch (error) {
    if (error instanceof ModelError && model.mesh.nodeCount === 0)
      throw new MeshFileError({ file: files.shown(path), line: 1 }, error.message);
    throw error instanceof InputError ? new MeshFileError(error.location, error.message) : error;
  }
}

/**
 * Gives a model the mesh of a Gmsh, Abaqus or Patran neutral file, with its numbers and its sets. Its elements still need
 * `setElements`. Returns what was skipped or changed; what may change the answer also goes to `model.onWarning`. A bad
 * file throws a `FileError` that names the line.
 */
export function readMesh(model: Model, file: string, options: MeshFileOptions = {}): string[] {
  const files = new JobFiles();
  const { notes, warnings } = loadMesh(model, files, files.resolve(file), options);
  for (const warning of warnings) model.onWarning(`${file}: ${warning}`);
  return [...warnings, ...notes];
}
