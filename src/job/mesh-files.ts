// Reads a mesh of another program, whose format its first lines show.

import { FileError } from '../formats/files.js';
import { readAbaqus } from '../formats/meshes/abaqus.js';
import type { TextFile } from '../formats/meshes/abaqus-cards.js';
import { assembleMesh } from '../formats/meshes/assembly.js';
import { readGmsh } from '../formats/meshes/gmsh.js';
import { readPatranNeutral } from '../formats/meshes/patran-neutral.js';
import { MeshFileError, type Place, type RawMesh } from '../formats/meshes/raw-mesh.js';
import type { SourceFile } from '../language/source.js';
import { linesOf } from '../language/text.js';
import { checkNumber, POSITIVE } from '../model/checks.js';
import type { Model } from '../model/model.js';
import { DeckFiles } from './deck-files.js';

export interface MeshFileOptions {
  /** A factor on all coordinates. Default: 1. */
  readonly scale?: number;
}

const textOf = ({ name, identity, content }: SourceFile): TextFile => ({ name, identity, lines: linesOf(content) });

function readRaw(files: DeckFiles, path: string): RawMesh {
  const file = files.open(path);
  const bytes = Buffer.concat([...(file.content as Iterable<Uint8Array>)]);
  const start = [...linesOf([bytes.subarray(0, 4096)])].join('\n').trimStart();
  const whole = { ...file, content: [bytes] };
  const include = (name: string, place: Place): TextFile => {
    try {
      return textOf(files.open(files.inputPath(name, place)));
    } catch (error) {
      throw error instanceof FileError ? new MeshFileError(place, error.message) : error;
    }
  };
  // Only text can have another encoding, or a mark of its byte order.
  if (/^\$(MeshFormat|Comments)/i.test(start))
    return readGmsh(
      bytes[0] === '$'.charCodeAt(0) && bytes[1] !== 0 ? bytes : Buffer.from([...linesOf([bytes])].join('\n')),
      file.name,
    );
  if (start.startsWith('*')) return readAbaqus(textOf(whole), include);
  if (/^(2[56]|0?1) +\d+ +\d+ +\d+/.test(start)) return readPatranNeutral(textOf(whole));
  throw new MeshFileError(
    { file: file.name, line: 1 },
    'this is not a mesh of Gmsh or Abaqus, nor a Patran neutral file',
  );
}

export function loadMesh(model: Model, files: DeckFiles, path: string, { scale = 1 }: MeshFileOptions): string[] {
  checkNumber(scale, POSITIVE, 'the scale');
  const { mesh, notes } = assembleMesh(readRaw(files, path), files.shown(path), scale);
  model.mesh.load(mesh);
  return notes;
}

/**
 * Gives a model the mesh of a Gmsh, Abaqus or Patran neutral file, with its numbers and its sets. Its elements still need
 * `setElements`. Returns what was skipped or changed. A bad file throws a `FileError` that names the line.
 */
export function readMesh(model: Model, file: string, options: MeshFileOptions = {}): string[] {
  const files = new DeckFiles(process.cwd(), []);
  return loadMesh(model, files, files.resolve(file), options);
}
