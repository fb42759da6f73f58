import { statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addMultipliers, gatherMultipliers } from '../../src/model/multipliers.js';
import { loadKey } from '../../src/model/pattern-summary.js';
import { SummedPatterns } from '../../src/terms/loads/summed-patterns.js';
import { cubeDeck, run, scratchFolder } from '../support/decks.js';
import { blockModel, range } from '../support/models.js';

test('a sum of patterns follows every step, and every change to a pattern', () => {
  const action = fc.tuple(
    fc.constantFrom('step', 'step', 'step', 'grow', 'replace'),
    fc.nat(3),
    fc.integer({ min: -2, max: 2 }),
  );
  fc.assert(
    fc.property(fc.array(action, { maxLength: 30, size: 'max' }), (actions) => {
      const { model } = blockModel();
      const patterns = range(0, 3).map((k) => model.loads.definePattern(`p${k}`));
      const [forces, pressures, factors] = [0, 1, 2].map(() => [0, 0, 0, 0]);
      const sums = new SummedPatterns(model);
      let multipliers = gatherMultipliers([]);
      for (const [kind, pattern, value] of actions) {
        if (kind === 'step') {
          factors[pattern] += value;
          multipliers = addMultipliers(multipliers, gatherMultipliers([{ pattern, multiplier: value }]));
        } else {
          if (kind === 'replace') patterns[pattern] = model.loads.definePattern(`p${pattern}`);
          patterns[pattern].addNodal([1], { x: value });
          patterns[pattern].setOnElements([1], { kind: 'face', face: 2, pressure: value });
          forces[pattern] = value + (kind === 'grow' ? forces[pattern] : 0);
          pressures[pattern] = value;
        }
        const sum = sums.of(multipliers);
        const weighed = (values: number[]) => values.reduce((total, each, k) => total + factors[k] * each, 0);
        expect([sum.forces[0], sum.distributed.get(loadKey(0, 2))?.pressure ?? 0]).toEqual(
          [forces, pressures].map(weighed),
        );
        expect(model.loads.summary.keysOf('pressure').length > 0 || !pressures.some(Boolean)).toBe(true);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('with a pattern for every step, the printout and the restart file grow only as fast as the steps', async () => {
  const [few, many] = await Promise.all(
    [110, 330].map(async (count) => {
      const all = range(1, count);
      const directory = scratchFolder();
      const { simulation, printed } = await run(
        cubeDeck({
          loads: all.map((k) => `loading p${k}\n nodal loads\n 2 3 6 7 force_x ${k}`).join('\n'),
          steps: `loading history\n nonlinear\n${all.map((k) => ` step ${k} p${k} 1`).join('\n')}`,
          compute: `compute displacements for loading history step 5\nsave to file 'db'`,
        }),
        { directory },
      );
      expect(simulation.atNodes('displacements').get(1, 0)).toBeCloseTo((4 * 15) / 1000, 12);
      expect(printed).toMatch(
        new RegExp(`step: +5\n +> p5 +1\\.0+ +constraints .*\\s+patterns .*not changed in this step: ${count - 1}\n`),
      );
      return statSync(join(directory, 'db')).size;
    }),
  );
  expect(many).toBeLessThan(3.1 * few);
});
