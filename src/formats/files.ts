import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fstatSync,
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
import { getHeapStatistics } from 'node:v8';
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

export function inPieces(bytes: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / READ_SIZE) }, (_, k) =>
    bytes.subarray(k * READ_SIZE, (k + 1) * READ_SIZE),
  );
}

/** A device may never end. */
export function readWhole(file: string, name: string = file): Buffer {
  return accessing('read', name, () => {
    const kind = statSync(file);
    if (kind.isCharacterDevice() || kind.isBlockDevice()) throw new FileError(`cannot read ${name}: it is a device`);
    return readFileSync(file);
  });
}

function readPiece(file: string, position: number): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const piece = Buffer.allocUnsafe(Math.min(READ_SIZE, Math.max(4096, fstatSync(descriptor).size - position)));
    return piece.subarray(0, readSync(descriptor, piece, 0, piece.length, position));
  } finally {
    closeSync(descriptor);
  }
}

/** V8 ends the process without a word of ours once its heap is full, so readers look before that. */
export function requireHeap(name: string): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < 0.8 * limit) return;
  const megabytes = Math.round(limit / 2 ** 20);
  throw new FileError(
    `${name} is too large for the ${megabytes} MB of Node's heap; run with NODE_OPTIONS=--max-old-space-size=${4 * megabytes}`,
  );
}

/** Throws at once if the file cannot be read. It is not open between pieces, so a reader may stop anywhere. */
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

/** Small pieces of text are joined, up to about `size` bytes. */
export function* gathered(content: Content, size: number = 1 << 16): Generator<Uint8Array> {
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
        for (const bytes of gathered(content)) writeFileSync(descriptor, bytes);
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
      for (const bytes of gathered(content)) writeFileSync(descriptor, bytes);
    } finally {
      closeSync(descriptor);
    }
  });
}
