/** @module-tag slow */

// The fracture decks in input/, against estimates that do not come from a domain integral.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { meshFiles } from '../examples/meshes.js';
import { resistanceCurve } from '../examples/resistance-curve.js';
import { runInput } from './support/decks.js';
import { expectClose } from './support/numbers.js';
import { verify } from './support/verification.js';

async function runFracture(name: string, piece = '', replacement = '') {
  const outcome = await runInput(name, piece, replacement);
  const rows = outcome.lines(`${name}_fracture.csv`).map((line) => line.split(','));
  const ringsAt = (step: number): number[] => rows.filter((row) => row[0] === `${step}`).map((row) => Number(row[10]));
  return { ...outcome, ringsAt };
}

function expectRings(rings: readonly number[], estimate: number, tolerance: number): void {
  expect(rings.length).toBeGreaterThan(2);
  for (const j of rings) expectClose(j, estimate, tolerance);
}

test('the meshes in input/ are those of the generator', () => {
  for (const [name, text] of Object.entries(meshFiles())) expect(readFileSync(`input/${name}`, 'utf8')).toBe(text);
});

test("the notch blunts to Dodds and Healy's last opening and strain, under the J of the remote field", async () => {
  const { simulation, ringsAt, warnings } = await runFracture('blunting');
  expect(warnings).toEqual([]);
  const remoteJ = (step: number): number => ((111.75 * step) ** 2 * (1 - 0.3 ** 2)) / 30000;
  expectRings(ringsAt(20), remoteJ(20), 0.02);
  expectRings(ringsAt(40), remoteJ(40), 0.06);
  const [shoulder] = simulation.model.selectNodes({ kind: 'coordinates', x: 0, y: 0.5, z: 0 });
  verify(
    'Dodds 1991',
    '§5.3 `blunting.inp`: last opening over the first',
    1 + 2 * simulation.atNodes('displacements').get(shoulder - 1, 1),
    4.96,
    0.05,
  );
  verify('Dodds 1991', '§5.3 plastic strain at the tip', simulation.atCentres('stresses').get(0, 8), 2.08, 0.06);
});

test('J of the Charpy bar is the same in all rings, and near that from the work on its ligament', async () => {
  const { simulation, ringsAt } = await runFracture('charpy', 'impact step 400', 'impact step 160');
  const rings = ringsAt(160);
  expectRings(rings, rings[rings.length - 1], 0.025);
  // The work includes that of the bar without a crack and of the striker's dent, so the estimate is an upper one.
  const estimate = (2 * 2 * simulation.energies.internal) / (0.394 * 0.197);
  expectRings(rings, 0.9 * estimate, 0.1);
});

test('the bend bar tears cell by cell under a rising J, which the work on its ligament gives too', async () => {
  const { simulation, ringsAt, directory, printed } = await runFracture('tearing', 'limit 11', 'limit 3');
  const load = -2 * Number(/Totals: +(\S+)/.exec(printed)?.[1]);
  const handbookK = (2.66 * load * 200) / 50 ** 1.5;
  expectRings(ringsAt(1), (handbookK ** 2 * (1 - 0.3 ** 2)) / 200000, 0.04);
  expectRings(ringsAt(simulation.step), (2 * 2 * simulation.energies.internal) / 25, 0.02);
  const [first] = simulation.killedElements;
  expect(simulation.killedElements).toEqual([first, first + 1, first + 2]);
  const curve = resistanceCurve(directory);
  expect(curve.map(({ extension }) => extension.toFixed(1))).toEqual(['0.2', '0.4', '0.6']);
  expect(curve[1].j).toBeGreaterThan(curve[0].j);
  expect(curve[2].j).toBeGreaterThan(curve[1].j);
});
