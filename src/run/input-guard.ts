// The files that a run reads, and so must never write.

import { fstatSync, realpathSync, statSync } from 'node:fs';

/** Returns a path with its links resolved, or the path itself if it has no real path, as a pipe has none. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Returns an identity that is the same under every name and link of a file, or undefined if it is no regular file. */
function inodeOf(file: string | number): string | undefined {
  try {
    const found =
      typeof file === 'number'
        ? fstatSync(file, { bigint: true })
        : statSync(file, { bigint: true, throwIfNoEntry: false });
    return found?.isFile() ? `${found.dev} ${found.ino}` : undefined;
  } catch {
    return undefined;
  }
}

export class InputGuard {
  readonly paths = new Set<string>();
  private readonly byInode = new Map<string | undefined, string | number>();

  /** Records an input, which is given by its path or by the descriptor of an open file. */
  add(file: string | number): void {
    if (typeof file === 'string') this.paths.add(file).add(realPath(file));
    this.byInode.set(inodeOf(file), file);
  }

  holds(path: string): boolean {
    const inode = inodeOf(path);
    if (inode === undefined) return false;
    const known = this.byInode.get(inode);
    // An input that was edited meanwhile has given its inode back, and any new file may have it.
    return this.paths.has(realPath(path)) || (known !== undefined && inodeOf(known) === inode);
  }
}
