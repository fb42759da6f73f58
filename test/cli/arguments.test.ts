import { expect, test } from 'vitest';
import { parseInFull, readPlainRun } from '../../src/cli/arguments.js';

const wordsOf = (line: string): string[] => line.split(' ').filter(Boolean);

test.each([
  '',
  'run deck.inp',
  'run --quiet 007 --log-json',
  '--threads 1 --conventions warp3d',
  'run deck.inp --patran-names 1994 --output-dir 01 --checkpoint 30m --memory 2.5 --solver direct --vtk --report --gpu',
])('reads "%s" without the parser, as the parser does', async (line) => {
  expect(readPlainRun(wordsOf(line))).toEqual(await parseInFull(wordsOf(line)));
});

test.each([
  'check',
  'run a b',
  'run -',
  '--threads',
  '--threads=2',
  '--threads -1',
  '--threads 1 --threads 2',
  '--solver best',
  '--plugin a.js',
  '--constructor a',
  'run --quiet false',
  '--help',
])('leaves "%s" to the parser', (line) => {
  expect(readPlainRun(wordsOf(line))).toBeUndefined();
});
