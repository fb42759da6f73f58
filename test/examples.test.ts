/** @module-tag slow */

// The programs in examples/, run as their first lines say.

import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runInput, scratchFolder } from './support/decks.js';
import { expectClose } from './support/numbers.js';

async function printedBy(name: string, ...words: string[]): Promise<string[]> {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const { argv } = process;
  process.argv = ['node', name, ...words];
  vi.resetModules();
  try {
    await import(`../examples/${name}.ts`);
    return log.mock.calls.map(([line]) => line);
  } finally {
    process.argv = argv;
    log.mockRestore();
  }
}

const numbersIn = (line: string) => (line.match(/(?<![\w.])[\d.]+(?!\w)/g) as string[]).map(Number);

test('the bar follows the power law in true stress', async () => {
  const lines = await printedBy('tension');
  expectClose(numbersIn(lines[4])[2], 400 * (Math.log(1.05) / 0.002) ** 0.2, 1e-4);
});

test('the sweep finds limit loads a little above those of beam theory', async () => {
  const rows = (await printedBy('sweep')).slice(1).map(numbersIn);
  expect(rows.length).toBe(3);
  // Beam theory is a lower bound: the clamp keeps the section from changing its shape.
  for (const [depth, force] of rows) expectClose(force / ((350 * 5 * depth ** 2) / 400), 1.07, 0.065);
});

test('the fit finds the constants of an exact curve, and follows a rough one to its noise of 1 MPa', async () => {
  const rows = [0.001, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3].map((plastic) => {
    const kirchhoff = 350 + 220 * (1 - Math.exp(-18 * plastic)) + 400 * plastic;
    return `${plastic + kirchhoff / 200000},${kirchhoff / Math.exp((0.4 * kirchhoff) / 200000)}`;
  });
  const file = join(scratchFolder({ 'exact.csv': `strain,stress\n${rows.join('\n')}` }), 'exact.csv');
  expectClose(numbersIn((await printedBy('fit', file))[0]).slice(2), [350, 220, 18, 400], 1e-4);
  expect(numbersIn((await printedBy('fit', 'examples/tension-test.csv'))[1])[0]).toBeLessThan(1.2);
});

test('the restart file of the tube has its hot spots at the bore', async () => {
  const { directory, bytes } = await runInput('tube');
  const lines = await printedBy('hot-spots', join(directory, 'tube_db'));
  expect(lines[0]).toMatch(/^step 7: \d+ of 64 elements/);
  expect(lines.slice(1).map((line) => numbersIn(line)[0] % 8)).toEqual([1, 1, 1]);
  expect(bytes('tube_db.vtu').toString()).toContain('NumberOfCells="64"');
});
