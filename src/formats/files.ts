// File errors, and ways of writing a file so that no failure leaves half of it.

import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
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
    if (file.includes('\0')) throw new FileError(`cannot ${verb} ${file}: no name of a file has a zero byte`);
    if (errno === undefined && code !== 'ERR_FS_FILE_TOO_LARGE') throw error;
    throw new FileError(`cannot ${verb} ${file}: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
  }
}

/** Turns content into bytes, joining small pieces of text up to about `size` bytes. */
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

/** Compresses content with gzip. A large file becomes several gzip members, which every reader joins. */
export function* compressed(content: Content): Content {
  for (const bytes of gathered(content, 1 << 26)) yield gzipSync(bytes);
}

const PARTIAL = /\.[0-9a-f]{8}\.partial$/;

export function withFile<T>(file: string, flags: string, action: (descriptor: number) => T): T {
  const descriptor = openSync(file, flags);
  try {
    return action(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Waits until a file, or the listing of a folder, is on the disk. Not every system can do that, so only a loss of data
 * is an error.
 */
export function flushToDisk(path: string): void {
  accessing('write', path, () => {
    try {
      // Windows flushes only through a handle that may write, and no system opens a folder so.
      withFile(path, statSync(path).isDirectory() ? 'r' : 'r+', fsyncSync);
    } catch (error) {
      if (['EIO', 'ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  });
}

/**
 * Writes a file that appears whole or not at all; an older one stays until then. With `durable` it also waits for the
 * disk.
 */
export function writeWhole(file: string, content: Content, durable = false): void {
  const temporary = `${file}.${randomBytes(4).toString('hex')}.partial`;
  accessing('write', file, () => {
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false)
      throw new FileError(`cannot write ${file}: it is there already, and is not a plain file`);
    try {
      withFile(temporary, 'wx', (descriptor) => {
        for (const bytes of gathered(content)) writeFileSync(descriptor, bytes);
        if (durable) fsyncSync(descriptor);
      });
      renameSync(temporary, file);
    } catch (error) {
      rmSync(temporary, { force: true });
      throw error;
    }
  });
  if (durable) flushToDisk(dirname(file));
}

/** Returns the names in a folder, or an empty list if the folder cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Removes the temporary files that `writeWhole` leaves when its process is killed. Each folder is searched once. */
export class Leftovers {
  private readonly byFolder = new Map<string, string[]>();

  remove(folder: string, isOurs: (name: string) => boolean): void {
    const names = this.byFolder.get(folder) ?? namesIn(folder).filter((name) => PARTIAL.test(name));
    const ours = names.filter((name) => isOurs(name.replace(PARTIAL, '')));
    for (const name of ours) accessing('write', name, () => rmSync(join(folder, name), { force: true }));
    this.byFolder.set(
      folder,
      names.filter((name) => !ours.includes(name)),
    );
  }
}

/**
 * Appends to a file that grows during a run. The content is in the file when this returns, and none of it if this
 * throws.
 */
export function addTo(file: string, content: Content, startAfresh = false): void {
  accessing('write', file, () =>
    withFile(file, startAfresh ? 'w' : 'a', (descriptor) => {
      const before = fstatSync(descriptor);
      try {
        for (const bytes of gathered(content)) writeFileSync(descriptor, bytes);
      } catch (error) {
        if (before.isFile()) truncateSync(file, before.size);
        throw error;
      }
    }),
  );
}

/** Puts text before the ending that a file must keep, in one write. */
export function addBeforeEnding(file: string, text: string, ending: string): void {
  accessing('write', file, () =>
    withFile(file, 'r+', (descriptor) => {
      const { size } = fstatSync(descriptor);
      const [bytes, position] = [Buffer.from(text + ending), Math.max(0, size - Buffer.byteLength(ending))];
      try {
        for (let done = 0; done < bytes.length; )
          done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      } catch (error) {
        ftruncateSync(descriptor, size);
        writeSync(descriptor, ending, position);
        throw error;
      }
    }),
  );
}
