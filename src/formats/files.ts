import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { gzipSync } from 'node:zlib';

/** A file could not be read or written, or does not hold what it should. */
export class FileError extends Error {
  override readonly name = 'FileError';
}

/** The contents of a file, piece by piece, so that none needs to fit in memory. */
export type Content = Iterable<string | Uint8Array>;

/** Runs `action`, and turns an error of the operating system into plain words. */
export function accessing<T>(verb: 'read' | 'write', file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { errno, code, message } = error as NodeJS.ErrnoException;
    if (errno === undefined && code !== 'ERR_FS_FILE_TOO_LARGE') throw error;
    throw new FileError(`cannot ${verb} ${file}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
  }
}

const READ_SIZE = 1 << 20;

function readPiece(file: string, position: number): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const piece = Buffer.allocUnsafe(READ_SIZE);
    return piece.subarray(0, readSync(descriptor, piece, 0, READ_SIZE, position));
  } finally {
    closeSync(descriptor);
  }
}

/** Throws at once if the file cannot be read. It is not open between pieces, so a reader may stop anywhere. */
export function readInPieces(file: string, name: string): Iterable<Uint8Array> {
  if (!accessing('read', name, () => statSync(file).isFile()))
    return [accessing('read', name, () => readFileSync(file))];
  const pieceAt = (position: number): Buffer => accessing('read', name, () => readPiece(file, position));
  function* pieces(first: Buffer): Generator<Uint8Array> {
    for (let piece = first, position = 0; piece.length > 0; piece = pieceAt(position)) {
      yield piece;
      position += piece.length;
    }
  }
  return pieces(pieceAt(0));
}

function* gathered(content: Content, size: number): Generator<Uint8Array> {
  let pending = '';
  for (const piece of content) {
    if (typeof piece === 'string') pending += piece;
    if (typeof piece === 'string' && pending.length < size) continue;
    if (pending) yield Buffer.from(pending);
    pending = '';
    if (typeof piece !== 'string') yield piece;
  }
  if (pending) yield Buffer.from(pending);
}

/** A large file becomes several gzip members, which every reader joins. */
export function* compressed(content: Content): Content {
  for (const bytes of gathered(content, 1 << 26)) yield gzipSync(bytes);
}

/** The file appears whole or not at all, and an older one stays until then. `durable` also waits for the disk. */
export function writeWhole(file: string, content: Content, durable = false): void {
  const temporary = `${file}.${randomBytes(4).toString('hex')}.partial`;
  accessing('write', file, () => {
    const descriptor = openSync(temporary, 'wx');
    try {
      try {
        for (const bytes of gathered(content, 1 << 16)) writeFileSync(descriptor, bytes);
        if (durable) fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

/** For files that grow during a run. The content is in the file when this returns. */
export function addTo(file: string, content: Content, startAfresh = false): void {
  accessing('write', file, () => {
    const descriptor = openSync(file, startAfresh ? 'w' : 'a');
    try {
      for (const bytes of gathered(content, 1 << 16)) writeFileSync(descriptor, bytes);
    } finally {
      closeSync(descriptor);
    }
  });
}
