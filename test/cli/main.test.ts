import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cubeDeck } from '../support/decks.js';
import { weft3d } from '../support/programs.js';

const DECK = cubeDeck({ output: 'output displacements 7\noutput patran binary displacements' });

test.each([[[]], [['run']], [['run', 'deck.inp']], [['--threads', '2', 'run', 'deck.inp']], [['run', '-']]])(
  '%j runs a deck',
  (words) => {
    const { status, stdout, stderr } = weft3d(words, words.includes('deck.inp') ? '' : DECK, { 'deck.inp': DECK });
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('0.010000           -0.002500');
  },
);

test('the flags work with a deck on standard input', () => {
  const { status, stdout, cwd } = weft3d(
    ['--solver', 'lpcg-diagonal', '--patran-names', '1994', '--threads', '1'],
    DECK,
  );
  expect([status, existsSync(join(cwd, 'pbd00001'))]).toEqual([0, true]);
  expect(stdout).toContain('linear solver: lpcg-diagonal');
});

test.each([[['--help']], [['run', '--help']]])('%j names the flags', (words) => {
  expect(weft3d(words)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/--threads[\s\S]*--solver[\s\S]*--patran-names/),
  });
});

test.each([
  [['run', 'missing.inp'], 'cannot read missing.inp'],
  [['--threads', '0'], 'number of threads'],
  [['--threads', 'many'], 'not "many"'],
  [['--solver', 'magic'], 'magic'],
  [['--thread-count', '2'], 'thread-count'],
  [['run', 'a', 'b'], 'Unknown argument'],
])('%j is bad usage', (words, message) => {
  const { status, stdout, stderr } = weft3d(words, DECK);
  expect([status, stdout, stderr.trimEnd().split('\n')]).toEqual([2, '', [expect.stringContaining(message)]]);
});

test('bad input exits with 2, and a failed analysis with 1', () => {
  expect(weft3d([], cubeDeck({ settings: ' time step soon' }))).toMatchObject({
    status: 2,
    stderr:
      '<stdin>:30:12: error: expected a number for the time step, but found "soon"\nweft3d: 1 error in the input; nothing was solved\n',
  });
  expect(weft3d([], cubeDeck({ constraints: 'constraints\n 1 u 0' }))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^<stdin>:\d+:\d+: error: step 1 failed: [^\n]*not held[^\n]*\n$/),
  });
});
