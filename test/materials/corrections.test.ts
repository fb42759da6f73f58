// Where the materials differ from those of WARP3D, against closed forms, and how the conventions reach them.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runPointDeck } from '../../src/decks/warp3d/point-deck.js';
import type { CohesiveLaw } from '../../src/materials/cohesive/law.js';
import { CORRECTION_NAMES } from '../../src/model/conventions.js';
import { correctionsOf, createMaterial } from '../../src/model/materials.js';
import { misesStress } from '../../src/tensor/voigt.js';
import { cubeDeck, run, scratchFolder } from '../support/decks.js';
import {
  fingerprint,
  HOT_CURVES,
  MATERIALS,
  type MaterialChoice,
  range,
  simulate,
  workedBlock,
} from '../support/models.js';
import { expectClose, randomStream } from '../support/numbers.js';
import { PointDriver } from './point.js';

const STEEL = { e: 30000, nu: 0.3, yld_pt: 60 };
const STILL = [0, 0, 0, 0, 0, 0];

test.each(['exact', 'warp3d'] as const)(
  'under %s, bilinear ends on its yield surface while H′ changes',
  (conventions) => {
    const driver = new PointDriver(MATERIALS['heated mixed'], conventions);
    driver.advance([0.02, -0.01, -0.01, 0, 0, 0]);
    driver.advance([0, 0, 0, 0.01, 0, 0], 400);
    const relative = driver.stress.map((stress, i) => stress - driver.state[3 + i]);
    expectClose(misesStress(relative), driver.state[1], 1e-12);
  },
);

test.each(['mises', 'gurson'])('viscous %s relaxes to its static flow stress, where WARP3D holds it', (model) => {
  const material: MaterialChoice = [
    model,
    { ...STEEL, m_power: 1, ref_eps: 0.01, ...(model === 'gurson' && { f_0: 1e-9 }) },
  ];
  const [exact, held] = [new PointDriver(material), new PointDriver(material, 'warp3d')];
  for (const driver of [exact, held]) driver.advance([0, 0, 0, 0.02, 0, 0]);
  const overstress = misesStress(exact.stress) - 60;
  for (const driver of [exact, held]) driver.advance(STILL);
  // With m = 1 the viscosity is σ_y/D, and one step of backward Euler divides the overstress by 1 + 3 G Δt D/σ_y.
  expectClose(misesStress(exact.stress) - 60, overstress / (1 + (3 * (30000 / 2.6) * 0.01) / 60), 1e-6);
  expectClose(misesStress(held.stress) - 60, overstress, 1e-6);
});

test('hydrogen that a rising mean stress draws in makes a point flow, whichever side of its surface it was on', () => {
  const jumpIn = (conventions: 'exact' | 'warp3d') => {
    const [inside, outside] = [-1e-12, 1e-12].map((nudge) => {
      const driver = new PointDriver(MATERIALS.hydrogen, conventions);
      driver.advance([0, 0, 0, 0.02, 0, 0]);
      driver.advance([0.001, 0.001, 0.001, nudge, 0, 0]);
      return misesStress(driver.stress);
    });
    return Math.abs(inside / outside - 1);
  };
  expect(jumpIn('exact')).toBeLessThan(1e-9);
  expect(jumpIn('warp3d')).toBeGreaterThan(1e-3);
});

test('ppr resists a small sliding in proportion, where WARP3D does not resist it at all', () => {
  const modes = { g_normal: 0.5, g_shear: 0.9, shape_normal: 3, shape_shear: 3, ratio_normal: 0.2, ratio_shear: 0.1 };
  const stiffness = (sliding: number, conventions: 'exact' | 'warp3d') => {
    const driver = new PointDriver(['ppr', { sig_peak: 20, tau_peak: 12, ...modes }], conventions);
    driver.advance([sliding, 0, 0.002, 0, 0, 0]);
    return driver.stress[0] / sliding;
  };
  for (const sliding of [1e-8, 1e-14]) expectClose(stiffness(sliding, 'exact'), stiffness(1e-7, 'warp3d'), 1e-4);
  expect(stiffness(1e-8, 'warp3d')).toBe(0);
});

test('heated kinematic hardening ends on its yield surface, and flows along the normal there', () => {
  const driver = new PointDriver([
    'bilinear',
    { curves: HOT_CURVES.map((curve) => ({ ...curve, e: 30000, nu: 0.3 })), beta: 0 },
  ]);
  driver.advance([0.04, -0.02, -0.02, 0, 0, 0]);
  const before = driver.stress;
  driver.advance([0, 0, 0, 0.004, 0, 0], 400);
  const relative = driver.stress.map((value, k) => value - driver.report()[6 + k]);
  const plastic = driver.stress.map((value, k) => before[k] + (k === 3 ? (0.004 * 30000) / 2.6 : 0) - value);
  expectClose(misesStress(relative), 40, 1e-12);
  expectClose(
    plastic.map((value) => value / misesStress(plastic)),
    relative.map((value) => value / 40),
    1e-10,
  );
});

test.each([1.01, 3, 10, 50])('the curve of deformation with n = %d has no gap and no kink', (n_power) => {
  const driver = new PointDriver(['deformation', { ...STEEL, nu: 0.49999, n_power }]);
  const slopes = range(0, 5000).map((k) => {
    const [from, to] = [k, k + 1].map((each) => 0.002 * (0.9 + 2e-4 * each));
    const stressAt = (strain: number) =>
      misesStress(driver.attempt([strain, -strain / 2, -strain / 2, 0, 0, 0]).stress);
    return (stressAt(to) - stressAt(from)) / (to - from) / 30000;
  });
  const changes = slopes.slice(1).map((slope, k) => slope - slopes[k]);
  expect(Math.max(...changes)).toBeLessThan(1e-6);
  expect(Math.min(...changes)).toBeGreaterThan(-0.005);
  expectClose(misesStress(driver.attempt([0.02, -0.01, -0.01, 0, 0, 0]).stress), 60 * 10 ** (1 / n_power), 1e-4);
});

test.each([0.005, 0.0056, 0.008])(
  'generalized plasticity takes a reversal by %d in one step as in many',
  (reversal) => {
    const [one, many] = [1, 400].map((steps) => {
      const driver = new PointDriver(['cyclic', { ...MATERIALS['generalized plasticity'][1], sig_tol: 1e-5 }]);
      for (const _ of range(1, 20)) driver.advance([0.001, -0.0005, -0.0005, 0, 0, 0]);
      const before = driver.report()[0];
      for (const _ of range(1, steps))
        driver.advance([-1, 0.5, 0.5, 0, 0, 0].map((share) => (share * reversal) / steps));
      return driver.report()[0] - before;
    });
    expect(many).toBeGreaterThan(0);
    expectClose(one, many, 0.02);
  },
);

describe('cohesive laws', () => {
  test('the effective traction of exp1_intf falls along the secant, and closing is no opening', () => {
    const driver = new PointDriver(['exp1_intf', { sig_peak: 20, delta_peak: 0.01, beta: 0.5 }]);
    const law = driver.material as CohesiveLaw;
    const column = (quantity: 'stresses' | 'strains') => law.columns(quantity, driver.stress, driver.state, false)[1];
    driver.advance([0, 0, 0.02, 0, 0, 0]);
    driver.advance([0, 0, -0.015, 0, 0, 0]);
    expectClose(column('stresses'), 0.5 * Math.exp(-1), 1e-12);
    driver.advance([0.01, 0, -0.1, 0, 0, 0]);
    expectClose([column('strains'), column('stresses')], [0.5, 0.5 * Math.exp(-1)], 1e-12);
    expect(law.softening?.hasFailed([driver.state], { cohesiveMultiplier: 5, pprFraction: 0.9 })).toBe(false);
  });

  test.each([
    ['exact', true],
    ['warp3d', false],
  ] as const)(
    'under %s, that a point of ppr has failed after a leap past its final opening is %s',
    (conventions, fails) => {
      const modes = {
        g_normal: 0.5,
        g_shear: 0.5,
        shape_normal: 3,
        shape_shear: 3,
        ratio_normal: 0.2,
        ratio_shear: 0.1,
      };
      const driver = new PointDriver(['ppr', { sig_peak: 20, tau_peak: 12, ...modes }], conventions);
      driver.advance([0, 0, 1, 0, 0, 0]);
      driver.advance([0, 0, -0.99, 0, 0, 0]);
      const { softening } = driver.material as CohesiveLaw;
      expect(softening?.hasFailed([driver.state], { cohesiveMultiplier: 5, pprFraction: 0.9 })).toBe(fails);
      expect(driver.stress[2] === 0).toBe(fails);
    },
  );
});

test.each(Object.entries(MATERIALS))(
  '%s declares every correction that changes its answer',
  (_, [model, properties]) => {
    const definition = { name: 'test', model, properties: properties as never };
    const answerWith = (corrections: readonly string[]) => {
      const driver = new PointDriver([model, properties]);
      const conventions = Object.fromEntries(CORRECTION_NAMES.map((name) => [name, corrections.includes(name)]));
      Object.assign(driver, { material: createMaterial(definition, conventions as never) });
      const random = randomStream(3);
      return range(0, 40).map((k) => {
        const [a, b, ...shears] = range(1, 5).map(() => 4e-4 * 1.1 ** k * random());
        driver.advance([a, b, -a - b, ...shears], 8);
        return [...driver.stress];
      });
    };
    expectClose(answerWith(correctionsOf(definition)).flat(), answerWith(CORRECTION_NAMES).flat(), 1e-12);
  },
);

test('the threads have the conventions of the model', async () => {
  const answers: Buffer[] = [];
  for (const [conventions, threads] of [
    ['warp3d', 1],
    ['warp3d', 2],
    ['exact', 2],
  ] as const) {
    const { model } = workedBlock(MATERIALS['heated mises'], [8, 4, 4]);
    const simulation = simulate(model, { conventions, threads });
    await simulation.solve(3);
    answers.push(fingerprint(simulation));
  }
  expect([answers[1].equals(answers[0]), answers[2].equals(answers[0])]).toEqual([true, false]);
});

describe('lagged elasticity', () => {
  const material = `stress-strain curve 1 temperature 0 e 30000 nu 0.3 alpha 0
 0 60 1 120
stress-strain curve 2 temperature 400 e 15000 nu 0.3 alpha 0
 0 60 1 120
material steel
 properties mises curves 1 2`;

  test('gets a note by default, and a warning if a later line asks for the conventions of WARP3D', async () => {
    const [exact, lagging] = [
      await run(cubeDeck({ material })),
      await run(cubeDeck({ material: `${material}\nconventions warp3d` })),
    ];
    expect([exact.warnings, lagging.warnings]).toEqual([[], [expect.stringContaining('exact_elasticity')]]);
    expect([exact, lagging].map(({ printed }) => printed.includes('follows e and nu'))).toEqual([true, false]);
  });

  test('is chosen for a path by a line anywhere in its deck', () => {
    const path = 'path hot material steel linear\n steps 10 temperature 400 strain xx 0.05';
    const [exact, lagging] = ['', 'conventions warp3d'].map((line) => {
      const outputDirectory = scratchFolder();
      let printed = '';
      const print = (text: string) => {
        printed += text;
      };
      const { diagnostics } = runPointDeck(
        { name: 'deck', text: `${material}\n${path}\n${line}\n` },
        { outputDirectory, print },
      );
      const rows = readFileSync(join(outputDirectory, 'hot.csv'), 'utf8')
        .trim()
        .split('\n')
        .map((row) => row.split(','));
      const last = (name: string) => Number(rows[11][rows[0].indexOf(name)]);
      return {
        said: [printed.includes('follows e and nu'), diagnostics.length],
        strain: last('c1') + last('stress_xx') / 15000,
      };
    });
    expect([exact.said, lagging.said]).toEqual([
      [true, 0],
      [false, 1],
    ]);
    expectClose(exact.strain, 0.05, 1e-6);
    expect(lagging.strain).toBeLessThan(0.049);
  });
});
