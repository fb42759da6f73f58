// What a user is told when the hardening law of a plug-in goes wrong.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPlugin } from '../../src/index.js';
import { cp, crystalBlock } from '../support/crystals.js';
import { scratchFolder } from '../support/decks.js';
import { holdOnPlanes, simulate } from '../support/models.js';

/** The plug-in's laws are sound until a system slips. */
const SOURCE = `
const law = (name, spoil, firstState = 0) => ({
  name,
  statePerSystem: 1,
  create: () => ({
    initialize(resistances, state) {
      resistances.fill(60);
      state.fill(firstState);
    },
    harden(grain) {
      if (grain.slips.some((slip) => Math.abs(slip) > 1e-4)) spoil(grain);
    },
  }),
});
let calls = 0;
export default {
  hardeningLaws: [
    law('throwing', () => { throw new Error('ρ is negative'); }),
    law('wordy', () => { throw 'x'.repeat(1000); }),
    law('negative', ({ resistances }) => resistances.fill(-2)),
    law('endless', ({ resistances }) => resistances.fill(Infinity)),
    law('spoilt', ({ state }) => state.fill(NaN)),
    law('restless', ({ resistances }) => resistances.fill(61 + Math.sin(calls++))),
    law('unborn', () => {}, NaN),
  ],
};`;

async function pull(hardening: string, n_crystals: number, threads: number) {
  const plugins = [await loadPlugin(join(scratchFolder({ 'laws.mjs': SOURCE }), 'laws.mjs'))];
  const block = crystalBlock(cp({ hardening }, { orientation_input: 'random', n_crystals }), { plugins });
  holdOnPlanes(block);
  block.model.constraints.fix(block.at({ x: 1 }), { u: 0.005 });
  return simulate(block.model, { threads }).solve(1);
}

test.each([
  ['throwing', 'threw "ρ is negative" in element 1'],
  ['wordy', `threw "${'x'.repeat(225)} in element 1`],
  ['negative', 'gave the resistance -2 in'],
  ['endless', 'gave the resistance Infinity in'],
  ['spoilt', 'gave a state that is not finite'],
  ['restless', 'did not agree with the stress after 60 turns'],
])('the fault of the law %s is named', async (law, fault) => {
  await expect(pull(law, 3, 1)).rejects.toThrow(`the hardening law ${law} ${fault}`);
});

test('the fault is named where threads share the grains of a point', async () => {
  await expect(pull('throwing', 300, 2)).rejects.toThrow('the hardening law throwing threw "ρ is negative" in');
});

test('a law that starts with a state that is not finite is refused', async () => {
  await expect(pull('unborn', 3, 1)).rejects.toThrow('the hardening law unborn must start with a finite state');
});
