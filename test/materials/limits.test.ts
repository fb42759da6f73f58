import { expect, test } from 'vitest';
import { drivePoint, Model } from '../../src/index.js';
import { attempt, cubeDeck, run } from '../support/decks.js';
import { type MaterialChoice, range } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { PointDriver } from './point.js';

test.each([0, 0.4, 1])('generalized plasticity with gp_beta_u 0 and gp_tau %d is bilinear plasticity', (share) => {
  const steel = { e: 30000, nu: 0.3, yld_pt: 60 };
  const generalized = new PointDriver([
    'cyclic',
    { ...steel, generalized_plasticity: true, gp_h_u: 2000, gp_tau: share, gp_beta_u: 0, gp_delta_u: 5000 },
  ]);
  const bilinear = new PointDriver(['bilinear', { ...steel, tan_e: (30000 * 2000) / 32000, beta: share }]);
  const path = range(1, 30).map((k) => (k <= 10 ? 0.001 : -0.001));
  const stresses = path.map((strain) => generalized.pull(strain));
  expectClose(stresses[9], 60 + 1875 * 0.008, 1e-9);
  expectClose(
    stresses,
    path.map((strain) => bilinear.pull(strain)),
    1e-9,
  );
});

test('a bilinear material whose tan_e is not below e warns, serves while elastic and fails if it yields', async () => {
  const material = 'material steel\n properties bilinear e 1000 yld_pt 25 tan_e 1000';
  const compute = (step: number) => `compute displacements for loading history step ${step}`;
  const { warnings, simulation } = await run(cubeDeck({ material, compute: compute(2) }));
  expect(warnings).toEqual([expect.stringContaining('tan_e is not less than e')]);
  expectClose(simulation.atNodes('displacements').get(1, 0), 20 / 1000, 1e-12);
  const { status, errors } = await attempt(cubeDeck({ material, compute: compute(3) }));
  expect([status, errors]).toEqual([
    'failed',
    [expect.stringMatching(/step 3 failed.*yields whose tan_e is not less than its e/s)],
  ]);
});

const CHARGED = {
  e: 2e11,
  yld_pt: 4e8,
  n_power: 10,
  lattice_parameter: 3e-10,
  molar_volume: 1e-5,
  initial_hydrogen_conc: 0.1,
};

function withCurve(generalized: number[]): MaterialChoice {
  const curve = {
    kind: 'temperature',
    temperature: 0,
    e: 30000,
    nu: 0.3,
    alpha: 0,
    strains: [],
    stresses: [],
    generalized,
  };
  return ['cyclic', { generalized_plasticity: true, curves: [curve] }];
}

/** Distorts a point at constant volume. */
function distort([name, properties]: MaterialChoice, pressure = 0) {
  const model = new Model();
  model.materials.define('test', name, properties as never);
  return drivePoint(model, {
    material: 'test',
    finiteStrain: false,
    initialStress: { xx: -pressure, yy: -pressure, zz: -pressure },
    legs: [{ steps: 4, strain: { xx: 0.02, yy: -0.01, zz: -0.01 } }],
  });
}

test.each<[string, MaterialChoice]>([
  ['lost all its strength before the porosity f_0 0.9', ['gurson', { yld_pt: 60, f_0: 0.9 }]],
  ['lost all its strength before the porosity f_0 0.4', ['gurson', { yld_pt: 60, f_0: 0.4, q3: 1 }]],
  ['must not exceed nils_number', ['mises_hydrogen', { ...CHARGED, nils_number: 0.05 }]],
  [
    'hydrogen has taken the flow stress below zero',
    ['mises_hydrogen', { ...CHARGED, nils_number: 1, softening_parameter: -20 }],
  ],
  ['must be finite and not negative', withCurve([60, -5000, 10, 5000])],
  ['must be finite and not negative', withCurve([60, 500, 10, Number.NaN])],
])('constants without a meaning end in "%s"', (message, material) => {
  expect(() => distort(material)).toThrow(message);
});

test('a porous solid just short of its last porosity has the strength (1 − q₁ f) σ_y', () => {
  expectClose(
    new PointDriver(['gurson', { yld_pt: 60, f_0: 0.6 }]).attempt([0, 0, 0, 0.002, 0, 0]).stress[3],
    6 / Math.sqrt(3),
    1e-9,
  );
});

test('a sand that has lost its friction keeps its pressure, and carries no shear', () => {
  const history = distort(['semi_implicit_sand', { friction_table: [0, 1, 0, 0.001, 0, 0] }], 50);
  // As at an apex, it keeps 10⁻⁷ of the trial stress 3 G Δε.
  expectClose(history.mean_stress[4], -50, 1e-9);
  expectClose(history.mises[4], (1e-7 * 3 * 30000 * 0.005) / 2.6, 1e-5);
});

test('a power law whose exponent is all but 1 is all but elastic', () => {
  expectClose(distort(['mises', { yld_pt: 60, n_power: 1 + 1e-12 }]).mises[4], (3 * 30000 * 0.02) / 2.6, 1e-3);
});
