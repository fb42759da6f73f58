// Coordinates and incidences from binary files, as records or as a plain stream.

import type { Mesh } from '../model/mesh.js';
import { typeOf } from '../model/sections.js';
import { FileError } from './files.js';
import { readWhole } from './reading.js';
import { joinRecords } from './records.js';

function readData(file: string, isStream: boolean): Buffer {
  const bytes = readWhole(file);
  const data = isStream ? bytes : joinRecords(bytes);
  if (!data) throw new FileError(`${file} is not a file of Fortran records; if it has no record marks, add "stream"`);
  return data;
}

function requireSize(file: string, data: Buffer, size: number, what: string): void {
  if (data.length !== size) throw new FileError(`${file} holds ${data.length} bytes of data, but ${what} take ${size}`);
}

/** Reads a file that holds all x, then all y, then all z, in double precision. */
export function readBinaryCoordinates(mesh: Mesh, file: string, isStream: boolean): void {
  const data = readData(file, isStream);
  const count = mesh.nodeCount;
  requireSize(file, data, 24 * count, `the coordinates of ${count} nodes`);
  const at = (axis: number, index: number): number => data.readDoubleLE(8 * (axis * count + index));
  for (let index = 0; index < count; index++) mesh.setCoordinates(index + 1, at(0, index), at(1, index), at(2, index));
}

/** Reads a file that holds the number of entries, then the nodes of each element in turn, as four-byte integers. */
export function readBinaryIncidences(mesh: Mesh, file: string, isStream: boolean): void {
  const data = readData(file, isStream);
  const counts = Array.from({ length: mesh.elementCount }, (_, index) => {
    const section = mesh.sectionAt(index);
    if (!section) throw new FileError(`element ${index + 1} needs a type before ${file} can be read`);
    return typeOf(section).shape.nodes.length;
  });
  const total = counts.reduce((sum, count) => sum + count, 0);
  requireSize(file, data, 4 * (total + 1), `a count and the nodes of ${counts.length} elements`);
  if (data.readInt32LE(0) !== total)
    throw new FileError(`${file} declares ${data.readInt32LE(0)} entries, but holds ${total}`);
  let entry = 1;
  for (const [index, length] of counts.entries())
    mesh.setIncidences(
      index + 1,
      Array.from({ length }, () => data.readInt32LE(4 * entry++)),
    );
}
