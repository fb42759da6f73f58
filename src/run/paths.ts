// Turns the name that a deck gives a file into its path on this system.

import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { namesIn } from '../formats/files.js';
import { plainText } from '../formats/typography.js';

/** Returns the path for a name. Backslashes separate folders on every system, and `~` is the home folder. */
export function resolveName(name: string, from: string): string {
  const literal = resolve(from, name);
  if (name.includes('\\') && existsSync(literal)) return literal;
  const portable = name.replaceAll('\\', '/');
  return resolve(from, portable.startsWith('~/') ? join(homedir(), portable.slice(1)) : portable);
}

const folded = (name: string): string => plainText(name).toLowerCase();

/** Returns the paths that differ from this one only in case, as Windows would find them, or in typography. */
export function findAlike(path: string): string[] {
  if (existsSync(path)) return [path];
  const name = folded(basename(path));
  return (dirname(path) === path ? [] : findAlike(dirname(path))).flatMap((folder) =>
    namesIn(folder).flatMap((entry) => (folded(entry) === name ? [join(folder, entry)] : [])),
  );
}
