// The command `weft3d example`, which copies the decks of input/.

import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { accessing, FileError } from '../formats/files.js';
import { packageFile } from '../formats/package-files.js';
import { UsageError } from './arguments.js';

const textOf = (name: string): string => readFileSync(packageFile(`input/${name}`), 'utf8');

/** Returns a deck and the files that it reads or that its comments name. */
function filesOf(deck: string, all: readonly string[]): string[] {
  const named = textOf(deck).match(/[\w-]+\.(inp|msh|geo)\b/g) ?? [];
  return [...new Set([deck, ...named.filter((name) => all.includes(name))])];
}

/** Returns the first sentence of a deck's opening comment. */
function summaryOf(deck: string): string {
  const comment = /^(?:[c!] .*\n)+/.exec(textOf(deck))?.[0] ?? '';
  return comment
    .replace(/^[c!] +/gm, '')
    .replaceAll('\n', ' ')
    .split(/(?<!\bal)\. /)[0];
}

/**
 * Copies an example into the working directory, or without a name lists the examples. It never writes over a file that
 * differs. Returns the lines to print.
 */
export function copyExample(name: string | undefined): string[] {
  const all = readdirSync(packageFile('input')).sort();
  const decks = all.filter((file) => /^(structure|path) /m.test(textOf(file)));
  const names = decks.map((deck) => deck.slice(0, -4));
  if (name === undefined) return names.map((each, k) => `${each.padEnd(14)}${summaryOf(decks[k])}`);
  const deck = decks[names.indexOf(name.toLowerCase().replace(/\.inp$/, ''))];
  if (!deck) throw new UsageError(`there is no example ${name}; the examples are ${names.join(', ')}`);
  const files = filesOf(deck, all);
  const changed = files.find(
    (file) => existsSync(file) && accessing('read', file, () => readFileSync(file, 'utf8')) !== textOf(file),
  );
  if (changed)
    throw new FileError(`${changed} is already here, and is not the example's; move it, or use another folder`);
  for (const file of files) accessing('write', file, () => copyFileSync(packageFile(`input/${file}`), file));
  return [
    `wrote ${files.join(', ')}`,
    `run it with: ${/^path /m.test(textOf(deck)) ? `weft3d point ${deck}` : `weft3d run ${deck} --report`}`,
  ];
}
