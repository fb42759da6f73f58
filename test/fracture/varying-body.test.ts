/** @module-tag slow */

import { expect, test } from 'vitest';
import { InelasticStretch } from '../../src/fracture/domain/inelastic-stretch.js';
import type { ConventionsName } from '../../src/index.js';
import {
  boundaryLayer,
  crackedDisc,
  gridOf,
  holdInPlaneStrain,
  POISSON,
  ringValues,
  sweptModel,
  throughDomain,
  YOUNG,
} from '../support/cracks.js';
import { watch } from '../support/growth.js';
import { near } from '../support/meshes.js';
import { type MaterialChoice, range } from '../support/models.js';
import {
  apply,
  expectAllClose,
  expectClose,
  inverse,
  product,
  randomStream,
  rotation,
  tensorOf,
  transpose,
} from '../support/numbers.js';
import { verify } from '../support/verification.js';

const XS = [0, 0.4, 0.8, 1.2, 1.5, 1.8, 1.93, 2, 2.07, 2.2, 2.35, 2.5, 2.65, 2.85, 3.2, 4, 6];
const YS = [0, 0.07, 0.2, 0.35, 0.5, 0.7, 1, 1.6, 2.8, 5];
const RINGS = range(3, 7);
const steel = (yld_pt: number): MaterialChoice => ['deformation', { e: YOUNG, nu: POISSON, yld_pt, n_power: 5 }];
const rubber = (e: number): MaterialChoice => ['hyperelastic', { e, nu: POISSON }];

/** A quarter of a stretched plate, whose crack ends at x = 2 + growth. Rings from 5 on meet the joint at x = 2.5. */
async function jointedPlate(
  [base, other]: MaterialChoice[],
  lift: number,
  { growth = 0, conventions = 'exact' as ConventionsName } = {},
) {
  const finiteStrain = base[0] === 'hyperelastic';
  const body = sweptModel({
    section: gridOf(XS, YS),
    rule: '2x2x2',
    material: base,
    finiteStrain,
    // The elements at the tip move as one, and the joint stays.
    bend: ([x, y, z]) => [x + growth * Math.max(0, Math.min(1, (0.5 - Math.abs(x - 2)) / 0.3)), y, z],
  });
  const { model, nodesWhere, elements, places } = body;
  model.setConventions(conventions);
  model.materials.define('other', other[0], other[1] as never);
  const beyond = range(1, elements.length).filter((k) => elements[k - 1].every((node) => places[node - 1][0] >= 2.5));
  model.mesh.setElements(beyond, { type: 'q3disop', rule: '2x2x2', material: 'other', finiteStrain });
  holdInPlaneStrain(body);
  model.constraints.fix(nodesWhere(near(0, 0)), { u: 0 });
  model.constraints.fix(
    nodesWhere(([x, y]) => y === 0 && x >= 2),
    { v: 0 },
  );
  model.constraints.fix(nodesWhere(near(1, 5)), { v: lift });
  model.loads.defineSteps([1], {});
  const { simulation, hasNoted } = watch(model);
  await simulation.solve(1);
  const result = simulation.domainIntegrals(throughDomain(body.frontAt(2), RINGS, { symmetric: true }));
  return { values: ringValues(result, 'J'), energy: simulation.energies.internal, hasNoted };
}

test.each([
  ['a stronger weld', [steel(60), steel(90)], 0.02, 'plasticJoints'],
  ['a softer rubber, in finite strain', [rubber(10), rubber(4)], 0.15, 'finiteStrainVariation'],
] as const)('ahead of %s, J on every ring is the energy that growth releases', async (name, pair, lift, correction) => {
  const [shorter, longer] = [
    await jointedPlate([...pair], lift, { growth: -0.005 }),
    await jointedPlate([...pair], lift, { growth: 0.005 }),
  ];
  const means = shorter.values.map((value, k) => (value + longer.values[k]) / 2);
  const released = (2 * (shorter.energy - longer.energy)) / 0.01;
  verify(
    'Fracture',
    `J ahead of ${name}, over −dΠ/da`,
    means.map((value) => value / released),
    1,
    0.01,
  );
  expect(shorter.hasNoted(correction)).toBe(true);
});

test("WARP3D's J changes where its rings cross a weld", async () => {
  const { values } = await jointedPlate([steel(60), steel(90)], 0.02, { conventions: 'warp3d' });
  expect(values[4] / values[0]).toBeGreaterThan(1.15);
});

test('an initial state without plastic strain leaves the J of a yielded tip as it is', async () => {
  const valuesOf = async (isGeneral: boolean) => {
    const body = boundaryLayer(30, { material: steel(60) }, 7, 6);
    if (isGeneral) body.model.setParameters({ initialStateStep: 1 });
    const { simulation, hasNoted } = watch(body.model);
    await simulation.solve(2);
    const result = simulation.domainIntegrals(throughDomain(body.frontAt(0), range(2, 6), { symmetric: true }));
    expect(hasNoted('yieldedFront')).toBe(isGeneral);
    return ringValues(result, 'J');
  };
  expectClose(await valuesOf(true), await valuesOf(false), 0.005);
});

test.each([false, true])(
  'a heated nonlinear body keeps the J of a linear one through a rigid turn (initial state: %s)',
  async (isGeneral) => {
    const valuesOf = async (finiteStrain: boolean, angle: number) => {
      const material: MaterialChoice = ['bilinear', { e: YOUNG, nu: POISSON, yld_pt: 1e6, tan_e: 1, alpha: 1e-5 }];
      const body = crackedDisc(false, { material, finiteStrain }, 6, 4);
      holdInPlaneStrain(body);
      body.moveRim(() => ({ u: 0, v: 0 }));
      const { model, points } = body;
      const cooling = model.loads.definePattern('cooling');
      for (const [k, [x]] of points.entries()) cooling.addNodal([k + 1], { temperature: -10 * (1 + x) });
      model.loads.defineSteps([1], { cooling: 1 });
      if (isGeneral) model.setParameters({ initialStateStep: 1 });
      const { simulation } = watch(model);
      await simulation.solve(1);
      const displacements = simulation.atNodes('displacements');
      model.constraints.clear();
      for (const [k, point] of points.entries()) {
        const place = point.map((value, i) => value + displacements.get(k, i));
        const [u, v, w] = apply(rotation([0, 0, 1], angle), place).map((value, i) => value - place[i]);
        model.constraints.fix([k + 1], { u, v, w });
      }
      await simulation.solve(2);
      return ringValues(simulation.domainIntegrals(throughDomain(body.frontAt(0), range(2, 5))), 'J');
    };
    const [linear, turned] = [await valuesOf(false, 0), await valuesOf(true, 0.8)];
    expectAllClose([...linear, ...turned], linear[3], 0.01);
  },
);

test('the elastic and the inelastic strain share the work of any change of a large deformation', () => {
  const random = randomStream(3);
  const [start, rate] = [0, 1].map(() => range(1, 15).map(() => 0.4 * random()));
  const stateAt = (time: number) => {
    const values = start.map((value, k) => value + time * rate[k]);
    const deformation = [0, 1, 2].map((i) => [0, 1, 2].map((j) => values[3 * i + j] + Number(i === j)));
    const kirchhoff = tensorOf(values.slice(9));
    const [stretch, elastic] = [new InelasticStretch(), Float64Array.from(kirchhoff.flat(), (value) => value / 2)];
    stretch.find(Float64Array.from(deformation.flat()), Float64Array.from(kirchhoff.flat()), elastic);
    return { deformation, kirchhoff, elastic, stretch };
  };
  const [before, now, after] = [-1e-5, 0, 1e-5].map(stateAt);
  const work = (stress: Iterable<number>, from: ArrayLike<number>, to: ArrayLike<number>) =>
    [...stress].reduce((sum, value, k) => sum + value * (to[k] - from[k]), 0);
  const nominal = product(now.kirchhoff, transpose(inverse(now.deformation))).flat();
  expectClose(
    work(now.kirchhoff.flat(), before.elastic, after.elastic) +
      work(now.stretch.stress, before.stretch.strain, after.stretch.strain),
    work(nominal, before.deformation.flat(), after.deformation.flat()),
    1e-7,
  );
});
