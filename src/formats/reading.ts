// Reading files of any size, and from wherever a deck points.

import { fstatSync, readFileSync, readSync, statSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { accessing, FileError, withFile } from './files.js';

const READ_SIZE = 1 << 20;

export function inPieces(bytes: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / READ_SIZE) }, (_, k) =>
    bytes.subarray(k * READ_SIZE, (k + 1) * READ_SIZE),
  );
}

/** Reads a whole file. A device is refused, since it may never end. */
export function readWhole(file: string, name: string = file): Buffer {
  return accessing('read', name, () => {
    const kind = statSync(file);
    if (kind.isCharacterDevice() || kind.isBlockDevice()) throw new FileError(`cannot read ${name}: it is a device`);
    return readFileSync(file);
  });
}

function readPiece(file: string, position: number): Buffer {
  return withFile(file, 'r', (descriptor) => {
    const piece = Buffer.allocUnsafe(Math.min(READ_SIZE, Math.max(4096, fstatSync(descriptor).size - position)));
    return piece.subarray(0, readSync(descriptor, piece, 0, piece.length, position));
  });
}

/**
 * Throws a `FileError` if the heap is nearly full. Once it is full, V8 ends the process before any message can be
 * given.
 */
export function requireHeap(name: string): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < 0.8 * limit) return;
  const megabytes = Math.round(limit / 2 ** 20);
  throw new FileError(
    `${name} is too large for the ${megabytes} MB of Node's heap; run with NODE_OPTIONS=--max-old-space-size=${4 * megabytes}`,
  );
}

/**
 * Reads a file piece by piece, and throws at once if it cannot be read. The file is not open between pieces, so a
 * reader may stop anywhere.
 */
export function readInPieces(file: string, name: string): Iterable<Uint8Array> {
  if (!accessing('read', name, () => statSync(file).isFile())) return inPieces(readWhole(file, name));
  const pieceAt = (position: number): Buffer => {
    requireHeap(name);
    return accessing('read', name, () => readPiece(file, position));
  };
  function* pieces(first: Buffer): Generator<Uint8Array> {
    for (let piece = first, position = 0; piece.length > 0; piece = pieceAt(position)) {
      yield piece;
      position += piece.length;
    }
  }
  return pieces(pieceAt(0));
}

export const readText = (file: string): string => accessing('read', file, () => readFileSync(file, 'utf8'));
