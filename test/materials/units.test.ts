// No constant inside a material has a unit: in other units of stress and length, each gives the same answer.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MATERIAL_MODELS } from '../../src/materials/registry.js';
import { type MaterialChoice, range } from '../support/models.js';
import { expectClose, randomStream } from '../support/numbers.js';
import { drive } from '../support/points.js';
import { inUnits, SOLIDS } from '../support/units.js';
import { PointDriver } from './point.js';

const PPR = { sig_peak: 20, tau_peak: 12, g_normal: 0.5, g_shear: 0.9, shape_normal: 3, shape_shear: 4 };
const JOINTS: MaterialChoice[] = [
  ['link', { stiff_link: 100 }],
  ['linear_intf', { stifft: 3000, stiffs: 4000, stiffn: 5000 }],
  ['exp1_intf', { sig_peak: 20, delta_peak: 0.01, beta: 0.7 }],
  ['ppr', { ...PPR, ratio_normal: 0.2, ratio_shear: 0.1 }],
];

const UNITS = fc.double({ min: -9, max: 9, noNaN: true }).map((exponent) => 10 ** exponent);

test('every material model is tried in other units', () => {
  const tried = new Set([...Object.values(SOLIDS), ...JOINTS].map(([model]) => model));
  expect(MATERIAL_MODELS.map(({ name }) => name).filter((name) => !tried.has(name))).toEqual([]);
});

test.each(Object.entries(SOLIDS))('%s has the same answer in any unit of stress', (_, material) => {
  const property = fc.property(fc.nat(), UNITS, (seed, unit) => {
    const random = randomStream(seed + 1);
    // Three legs of strain, each with some compression, so that soils stay clear of their apex.
    const legs = range(1, 3).map((leg) => {
      const [xx, yy, xy, yz, xz] = range(1, 5).map(() => 0.008 * random());
      return { steps: 4, temperature: 300 + 10 * leg, strain: { xx, yy, zz: -xx - yy - 0.001 * leg, xy, yz, xz } };
    });
    const [plain, scaled] = [1, unit].map((each) => drive(inUnits(material, each), legs, { initialTemperature: 300 }));
    const inStresses = (names: string[], history: typeof plain, factor: number) =>
      names.flatMap((name) => [...history[name]].map((value) => value / factor));
    for (const names of [
      ['stress_xx', 'stress_yy', 'stress_zz', 'stress_xy', 'stress_yz', 'stress_xz'],
      ['work', 'plastic_work'],
    ])
      expectClose(inStresses(names, scaled, unit), inStresses(names, plain, 1), 1e-8);
  });
  fc.assert(property, {
    seed: 1,
    numRuns: 4,
    endOnFailure: true,
    examples: [
      [1, 1e-9],
      [2, 1e9],
    ],
  });
});

test.each(JOINTS)('%s has the same answer in any units of stress and length', (...material) => {
  const property = fc.property(fc.nat(), UNITS, UNITS, (seed, stressUnit, lengthUnit) => {
    const [plain, scaled] = [
      [1, 1],
      [stressUnit, lengthUnit],
    ].map(([stress, length]) => {
      const random = randomStream(seed + 1);
      const driver = new PointDriver(inUnits(material, stress, length));
      return range(1, 12).flatMap((step) => {
        driver.advance([
          ...range(1, 3).map(() => 0.01 * 0.1 ** Math.max(0, 7 - 2 * step) * length * random()),
          0,
          0,
          0,
        ]);
        return [...driver.stress.map((value) => value / stress), driver.work / (stress * length)];
      });
    });
    expectClose(scaled, plain, 1e-10);
  });
  fc.assert(property, {
    seed: 1,
    numRuns: 30,
    examples: [
      [1, 1e-9, 1e9],
      [2, 1e9, 1e-9],
      [3, 1e-9, 1e-9],
      [4, 1e9, 1e9],
    ],
  });
});
