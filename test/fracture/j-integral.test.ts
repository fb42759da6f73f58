/** @module-tag slow */

import { describe, expect, test } from 'vitest';
import {
  type Body,
  boundaryLayer,
  crackedDisc,
  gridOf,
  holdInPlaneStrain,
  PLANE_MODULUS,
  POISSON,
  ringValues,
  sweptModel,
  throughDomain,
  williams,
  YOUNG,
} from '../support/cracks.js';
import { near } from '../support/meshes.js';
import { type MaterialChoice, range, simulate } from '../support/models.js';
import { expectAllClose, expectClose } from '../support/numbers.js';
import { verify } from '../support/verification.js';

const YIELD_STRESS = 60;
const STEEL = { e: YOUNG, nu: POISSON, yld_pt: YIELD_STRESS };

test.each(['mises', 'deformation'])(
  'in small-scale yielding of %s, J is the applied value on every path',
  async (name) => {
    // The plastic zone reaches about 0.15 (K/σ₀)² = 0.004, which is through ring 6.
    const body = boundaryLayer(2, { material: [name, { ...STEEL, n_power: 10 }], rule: '2x2x2' }, 16, 6);
    const simulation = simulate(body.model);
    await simulation.solve(5);
    const result = simulation.domainIntegrals(throughDomain(body.frontAt(0), range(4, 14), { symmetric: true }));
    expect(simulation.atCentres('stresses').get(2 * 16 + 3, 7)).toBeGreaterThan(YIELD_STRESS);
    verify(
      'Fracture',
      `J in small-scale yielding of \`${name}\`, 11 rings`,
      ringValues(result, 'J'),
      10 ** 2 / PLANE_MODULUS,
      0.01,
    );
    expect(result.warnings).toEqual([]);
  },
);

test.each([false, true])(
  'a symmetric half gives the J, K and T of the whole (finite strain: %s)',
  async (finiteStrain) => {
    const material: MaterialChoice = ['bilinear', { ...STEEL, tan_e: 3000 }];
    const values: number[][][] = [];
    for (const symmetric of [true, false]) {
      const body = crackedDisc(symmetric, { type: 'l3disop', material }, 6, 6);
      body.model.mesh.setElements(range(1, body.elements.length), { type: 'l3disop', material: 'solid', finiteStrain });
      body.model.setParameters({ convergence: { 'norm residual': 1e-8 } });
      holdInPlaneStrain(body);
      body.moveRim(williams(20, 0, -8));
      const simulation = simulate(body.model);
      await simulation.solve(3);
      expect(simulation.energies.plastic).toBeGreaterThan(0);
      const result = simulation.domainIntegrals(
        throughDomain(body.frontAt(0), range(1, 5), { symmetric, interaction: ['plane strain'] }),
      );
      values.push(
        (['J', 'KI plane strain', 'T11 plane strain'] as const).map((quantity) => ringValues(result, quantity)),
      );
    }
    for (const k of [0, 1, 2]) expectClose(values[0][k], values[1][k], 1e-7);
  },
);

test('a hyperelastic solid has the J of its field, and an anisotropic one is warned of', async () => {
  const integralsOf = async (properties: object) => {
    const body = boundaryLayer(
      2,
      { material: ['hyperelastic', properties as never], rule: '2x2x2', finiteStrain: true },
      16,
      6,
    );
    const simulation = simulate(body.model);
    await simulation.solve(5);
    return simulation.domainIntegrals(throughDomain(body.frontAt(0), range(6, 14), { symmetric: true }));
  };
  const isotropic = await integralsOf({ e: YOUNG, nu: POISSON });
  expectAllClose(ringValues(isotropic, 'J'), 10 ** 2 / PLANE_MODULUS, 0.01);
  const { warnings } = await integralsOf({
    energy: 'hencky',
    orthotropic: [3e4, 2e4, 3e4, 0.3, 0.2, 0.3, 1e4, 1e4, 1e4],
  });
  expect([isotropic.warnings, warnings]).toEqual([[], [expect.stringContaining('anisotropic')]]);
});

describe('a centre crack of half length 1 in a stress s₀ + s₁|x| that no load causes', () => {
  const EXPANSION = 1e-5;
  /** The stress of one degree of cooling, with y and z held. */
  const PER_DEGREE = (YOUNG * EXPANSION) / (1 - POISSON);
  const [LEVEL, SLOPE] = [1, 3];
  const stressAt = (x: number) => LEVEL + SLOPE * Math.min(x, 2);
  // From the weight function of a crack in an infinite plate.
  const J = (Math.PI * (LEVEL + (2 * SLOPE) / Math.PI) ** 2) / PLANE_MODULUS;
  const STEPS = [0, 0.01, 0.03, 0.07, 0.15, 0.3, 0.6, 1];

  function quarterPlate(material: MaterialChoice) {
    const xs = [...STEPS.toReversed().map((step) => 1 - step), ...STEPS.slice(1).map((step) => 1 + step), 4, 10, 40];
    return sweptModel({
      section: gridOf(xs, [...STEPS, 2, 4, 10, 40]),
      tips: [1],
      material: [material[0], { ...material[1], alpha: EXPANSION }],
    });
  }

  function hold(body: Body, ligament: number) {
    const { constraints } = body.model;
    constraints.clear();
    holdInPlaneStrain(body);
    constraints.fix(body.nodesWhere(near(0, 0)), { u: 0 });
    constraints.fix(
      body.nodesWhere(([x, y]) => y === 40 || (y === 0 && x >= ligament)),
      { v: 0 },
    );
  }

  function defineHeat({ model, places }: Body, temperatureAt: (x: number) => number) {
    const pattern = model.loads.definePattern('heat');
    for (const [k, [x]] of places.entries()) pattern.addNodal([k + 1], { temperature: temperatureAt(x) });
  }

  const domainOf = (body: Body) =>
    throughDomain(body.frontAt(1), [1, 3, 4, 5, 6], { symmetric: true, omitFrontElements: true });

  async function cooled() {
    const body = quarterPlate(['linear_elastic', { e: YOUNG, nu: POISSON }]);
    hold(body, 1);
    defineHeat(body, (x) => -stressAt(x) / PER_DEGREE);
    body.model.loads.defineSteps([1], { heat: 1 });
    const simulation = simulate(body.model);
    await simulation.solve(1);
    return simulation.domainIntegrals(domainOf(body));
  }

  test('has its J when the stress is thermal', async () => {
    const result = await cooled();
    expectAllClose(ringValues(result, 'J').slice(1), J, 0.01);
    expect(Math.abs(result.values.J[4].terms[5])).toBeGreaterThan(0.1 * J);
  });

  test('keeps the thermal term beside a graded table that no material uses, which WARP3D does not', async () => {
    const integralsBy = async (conventions: 'exact' | 'warp3d') => {
      const body = quarterPlate(['linear_elastic', { e: YOUNG, nu: POISSON }]);
      hold(body, 1);
      defineHeat(body, (x) => -stressAt(x) / PER_DEGREE);
      body.model.loads.defineSteps([1], { heat: 1 });
      body.model.grading.set([1], { e: YOUNG });
      const simulation = simulate(body.model, { conventions });
      await simulation.solve(1);
      return simulation.domainIntegrals(domainOf(body));
    };
    expectAllClose(ringValues(await integralsBy('exact'), 'J').slice(1), J, 0.01);
    const { values, warnings } = await integralsBy('warp3d');
    expect(values.J[4].terms.slice(5)).toEqual([0, 0, 0]);
    expect(warnings).toContainEqual(expect.stringContaining('lacks the thermal term of J'));
  });

  test('has the same J when plastic flow left the stress, once that is named the initial state', async () => {
    const body = quarterPlate(['bilinear', { ...STEEL, tan_e: 0.01 }]);
    const { model } = body;
    // Heated beyond yield and cooled again, the uncracked plate keeps the excess as a tension.
    hold(body, 0);
    defineHeat(body, (x) => (YIELD_STRESS + stressAt(x)) / PER_DEGREE);
    for (const [k, heat] of [0.9, 0.1, -1, 0].entries()) model.loads.defineSteps([k + 1], { heat });
    model.setParameters({ initialStateStep: 3, extrapolate: false });
    const simulation = simulate(model);
    await simulation.solve(3);
    model.constraints.release(
      body.nodesWhere(([x, y]) => y === 0 && x < 1),
      ['v'],
    );
    await simulation.solve(4);
    const result = simulation.domainIntegrals(domainOf(body));
    expectAllClose(ringValues(result, 'J'), J, 0.01);
    const { terms } = result.values.J[4];
    expect(Math.abs(terms[6] + terms[7])).toBeGreaterThan(0.1 * J);
  });
});
