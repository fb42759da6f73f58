/** @module-tag slow */

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Simulation, type SimulationEvent } from '../../src/index.js';
import { SOLVER_NAMES } from '../../src/procedures/solvers/solver-choice.js';
import { scratchFolder } from '../support/decks.js';
import { fingerprint, MATERIALS, simulate, workedBlock } from '../support/models.js';

/** Enough elements for workers to be used, and for several blocks. */
const DIVISIONS = [12, 6, 5];

const cases = [
  ...Object.keys(MATERIALS).map((name) => [name, undefined] as const),
  ...SOLVER_NAMES.map((solver) => ['power law', solver] as const),
];

test.each(cases)(
  '%s with solver %s is bit-identical on 1, 2 and 5 threads, and after save and retrieve',
  async (name, solver) => {
    const file = join(scratchFolder(), 'restart');
    const prints: Buffer[] = [];
    for (const threads of [1, 2, 5]) {
      const events: SimulationEvent[] = [];
      const simulation = simulate(workedBlock(MATERIALS[name], DIVISIONS).model, {
        threads,
        solver,
        onEvent: (event) => events.push(event),
      });
      await simulation.solve(3);
      // One run does not save, since saving must change nothing.
      if (threads > 1) simulation.save(file);
      await simulation.solve(5);
      await simulation.close();
      expect(events.find(({ kind }) => kind === 'solver')).toMatchObject({
        description: expect.stringContaining(`${threads} thread`),
      });
      if (name !== 'elastic' && name !== 'creep') expect(simulation.energies.plastic).toBeGreaterThan(0);
      prints.push(fingerprint(simulation));
    }
    const continued = Simulation.retrieve(file, { threads: 1, solver });
    await continued.solve(5);
    prints.push(fingerprint(continued));
    expect(prints.map((print) => print.equals(prints[0]))).toEqual([true, true, true, true]);
  },
);

test('two simulations run side by side', async () => {
  const make = (name: string) => simulate(workedBlock(MATERIALS[name], [3, 2, 2]).model);
  const [alone, first, second] = [make('gurson'), make('gurson'), make('mixed')];
  await alone.solve(6);
  await Promise.all([first.solve(6), second.solve(6)]);
  expect(fingerprint(first).equals(fingerprint(alone))).toBe(true);
  expect(fingerprint(second).equals(fingerprint(alone))).toBe(false);
});
