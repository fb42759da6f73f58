import { expect, test } from 'vitest';
import { stressState } from '../../src/fracture/growth/critical-strain.js';
import type { ConventionsName, GrowthParameters } from '../../src/index.js';
import { gridOf, POISSON, spaced, YOUNG } from '../support/cracks.js';
import { crackedStrip, KILLABLE, watch } from '../support/growth.js';
import {
  blockModel,
  holdOnPlanes,
  type MaterialChoice,
  moveBoundary,
  range,
  rowOf,
  simulate,
  total,
} from '../support/models.js';
import { expectClose } from '../support/numbers.js';

const STRAIN_STEP = 0.01;
const PERFECT: MaterialChoice = ['mises', { ...KILLABLE[1], tan_e: 0 }];
const STRONG: MaterialChoice = ['mises', { ...KILLABLE[1], yld_pt: 1e6 }];
/** Without hardening, the plastic strain lags by σ₀/E. */
const plasticStrainAfter = (step: number) => step * STRAIN_STEP - 60 / YOUNG;

/** A unit cube in uniaxial stress, where T = 1/3 and ξ = θ̄ = 1. */
function pulledCube(growth: Partial<GrowthParameters>) {
  const block = blockModel({ material: PERFECT });
  holdOnPlanes(block);
  block.model.constraints.fix(block.at({ x: 1 }), { u: STRAIN_STEP });
  block.model.loads.defineSteps(range(1, 100), {});
  block.model.growth.set({ type: 'smcs', release: 'steps', ...growth });
  return { ...block, ...watch(block.model) };
}

/** The last step that the first element to die lives through. */
async function lastStepAlive({ simulation, events }: ReturnType<typeof watch>) {
  while (simulation.killedElements.length === 0) await simulation.solve(simulation.step + 1);
  return events('killed')[0].step - 1;
}

test.each<[NonNullable<GrowthParameters['smcs']>, number]>([
  [{ type: 1, alpha: 0.5, beta: 1.5, gamma: 0.05, kappa: 0.3 }, 0.05 + 0.5 * Math.exp(-0.5 - 0.3)],
  [{ type: 1, max_eps_critical: 0.125 }, 0.125],
  [
    { type: 2, beta_1: 4, beta_2: 1, a_plus: 1.2, a_minus: 0.6, gamma: 0.02, kappa: 0.1 },
    0.02 + Math.exp(-0.1) / (4 * Math.exp(0.4) - Math.exp(-0.2)),
  ],
  [{ type: 3, alpha_1: 9, beta_1: 1, alpha_2: 0.4, beta_2: 0.9 }, 0.4 * Math.exp(-0.3)],
  // Mohr–Coulomb in tension: σ (√(1 + c₁²) + c₁)/2 = c₂, with σ = A εⁿ.
  [{ type: 4, a: 100, n: 0.5, c_1: 0.75, c_2: 55, c_3: 0.9 }, (55 / 100) ** 2],
  // In uniaxial tension the tearing parameter is the plastic strain.
  [{ type: 5, tp_critical: 0.215 }, 0.215],
])('smcs %j kills in tension at its critical strain', async (smcs, critical) => {
  for (const smcsWeighted of [true, false]) {
    const step = await lastStepAlive(pulledCube({ smcs, smcsWeighted }));
    expect(plasticStrainAfter(step - 1)).toBeLessThan(critical);
    expect(plasticStrainAfter(step)).toBeGreaterThanOrEqual(critical);
  }
});

test('a Gurson element dies when the porosity that its change of volume implies is critical', async () => {
  const block = blockModel({ material: ['gurson', { ...PERFECT[1], f_0: 0.02 }] });
  moveBoundary(block, [
    [0.001, 0, 0],
    [0, 0.001, 0],
    [0, 0, 0.001],
  ]);
  block.model.loads.defineSteps(range(1, 100), {});
  block.model.growth.set({ type: 'gurson', release: 'steps', criticalPorosity: 0.1 });
  // The matrix keeps its volume, and the mean stress at yield is −(2/3) σ₀ ln(q₁ f) with q₁ = 1.5.
  const elastic = (-40 * Math.log(0.15) * 3 * (1 - 2 * POISSON)) / YOUNG;
  expect(await lastStepAlive(watch(block.model))).toBe(Math.ceil((Math.log(0.98 / 0.9) + elastic) / 0.003));
});

test('in simple shear an element dies at the limit of its distortion', async () => {
  const block = blockModel({ material: PERFECT, finiteStrain: true });
  moveBoundary(block, [
    [0, 0.05, 0],
    [0, 0, 0],
    [0, 0, 0],
  ]);
  block.model.loads.defineSteps(range(1, 100), {});
  block.model.growth.set({
    type: 'smcs',
    smcs: { type: 1, alpha: 50 },
    release: 'steps',
    distortion: { ratio: 3, strain: 100 },
  });
  // The Oddy metric is 1 + 2γ² + 2γ⁴/3.
  expect(await lastStepAlive(watch(block.model))).toBe(Math.ceil(Math.sqrt((Math.sqrt(21) - 3) / 2) / 0.05));
  const step = await lastStepAlive(pulledCube({ smcs: { type: 1 }, distortion: { ratio: 25, strain: 0.075 } }));
  expect(step).toBe(Math.ceil((0.075 + 60 / YOUNG) / STRAIN_STEP));
});

test('a regularized element that meets the limit of plastic strain is released in two steps', async () => {
  const cube = pulledCube({
    smcs: { type: 1 },
    distortion: { ratio: 25, strain: 0.075 },
    regularization: { type: 3, length: 1, uf: 10, beta: 1 },
  });
  await cube.simulation.solve((await lastStepAlive(cube)) + 4);
  expect(cube.events('force release').map(({ shares }) => shares[0][1])).toEqual([0.001, 1]);
});

test('the Lode parameter of a uniaxial stress is 1 in any direction, but not in WARP3D', () => {
  const [x, y, z] = [1, 2, 3];
  const stress = Float64Array.of(x * x, y * y, z * z, x * y, y * z, x * z);
  expectClose(stressState(stress, false).lode, 1, 1e-12);
  expect(stressState(stress, true).lode).toBeLessThan(0.9);
});

test('the work of a killed element stays in the totals', async () => {
  const cube = pulledCube({ smcs: { type: 1, alpha: 0.1 } });
  // A first step that ends at yield makes the trapezoidal rule exact.
  cube.model.loads.defineSteps([1], {}, 0.2);
  const plastic = 60 * STRAIN_STEP * ((await lastStepAlive(cube)) - 1);
  await cube.simulation.solve(20);
  const { energies } = cube.simulation;
  const work = plastic + 60 ** 2 / (2 * YOUNG);
  expectClose(
    [energies.killed, energies.killedPlastic, energies.internal, energies.plastic],
    [work, plastic, work, plastic],
    1e-9,
  );
});

test.each<[NonNullable<GrowthParameters['regularization']>, (u: number) => number]>([
  [
    {
      type: 1,
      length: 2,
      uf: 0.2,
      points: [
        [0, 0],
        [0.5, 0.8],
        [1, 1],
      ],
    },
    (u) => Math.min(8 * u, 0.6 + 2 * u),
  ],
  // u_f = 2 G_f/σ = 0.19
  [{ type: 2, length: 2, gf: 5.7, m: 1 }, (u) => 1 - (1 - u / 0.19) ** 2],
  [{ type: 3, length: 2, uf: 0.2, beta: 1 }, (u) => (1 - Math.exp(-u / 0.2)) / (1 - Math.exp(-1))],
  [{ type: 3, length: 2, uf: 0.2, beta: 2 }, (u) => (1 - Math.exp(-u / 0.1)) / (1 - Math.exp(-2))],
])('regularization %j lets the force fall with the plastic strain', async (regularization, damageAt) => {
  // Lasting neighbours keep the nodes of the middle element moving.
  const block = blockModel({
    material: [PERFECT[0], { ...PERFECT[1], killable: false }],
    divisions: [3, 1, 1],
    size: [3, 1, 1],
  });
  block.model.materials.define('weak', PERFECT[0], PERFECT[1] as never);
  block.model.mesh.setElements([2], { type: 'l3disop', material: 'weak' });
  moveBoundary(block, [
    [STRAIN_STEP, 0, 0],
    [0, -STRAIN_STEP / 2, 0],
    [0, 0, -STRAIN_STEP / 2],
  ]);
  block.model.loads.defineSteps(range(1, 100), {});
  block.model.growth.set({ type: 'smcs', smcs: { type: 1, alpha: 0.05, cutoff_triaxiality: -1 }, regularization });
  // The initial mean stress makes the stress uniaxial, at a constant volume.
  block.model.initial.setStress([1, 2, 3], [20, 20, 20, 0, 0, 0]);
  const watched = watch(block.model);
  const onset = await lastStepAlive(watched);
  for (const k of range(1, 12)) {
    await watched.simulation.solve(onset + 1 + k);
    const damage = damageAt(Math.min(0.2, 2 * STRAIN_STEP * k));
    const force = 60 + total(watched.simulation.atNodes('reactions'), block.at({ x: 2 }), 0);
    expectClose(force / 60, damage < 0.99 ? 1 - damage : 0, 1e-9);
    const { results } = watched.simulation.snapshot;
    const fields = [results.states(), results.named.states(), results.named.read().atElements].flatMap((each) => [
      ...each.values(),
    ]);
    const shown = (element: number) =>
      fields.flatMap(({ width, values }) => [...values.subarray(width * element, width * (element + 1))]);
    expect(shown(0).some(Boolean)).toBe(true);
    if (damage < 0.99) expect(shown(1).filter(Boolean)).toEqual([]);
    expect(rowOf(watched.simulation.atCentres('stresses'), 1).slice(0, 11).filter(Boolean)).toEqual([]);
  }
});

test('once the force of deleted elements is gone, the body is one that never had them', async () => {
  const body = crackedStrip({ type: 'user', release: 'steps', releaseSteps: 4 }, 0.01, { material: STRONG });
  const section = gridOf(spaced(0, 12, 12), spaced(0, 4, 4)).filter((_, k) => k !== 4 && k !== 5);
  const holed = crackedStrip({}, 0.01, { section });
  const [simulation, reference] = [simulate(body.model), simulate(holed.model)];
  await simulation.solve(2);
  body.model.growth.deleteElements([5, 6]);
  const twins = holed.points.map((point) => body.points.findIndex((other) => `${other}` === `${point}`));
  const gapAt = async (step: number) => {
    await Promise.all([simulation.solve(step), reference.solve(step)]);
    const [mine, theirs] = [simulation, reference].map((each) => each.atNodes('displacements'));
    return twins.flatMap((twin, k) => rowOf(mine, twin).map((value, i) => value - theirs.get(k, i)));
  };
  const whole = await gapAt(2);
  expect(Math.max(...whole.map(Math.abs))).toBeGreaterThan(1e-3);
  for (const k of range(1, 5))
    expectClose(
      await gapAt(2 + k),
      whole.map((gap) => gap * Math.max(0, 1 - k / 4)),
      1e-10,
    );
  expect(simulation.killedElements).toEqual([5, 6]);
});

test.each([1, -1])(
  'a dead element on the side %i of the crack plane loses the share of its widest opening, but not in WARP3D',
  async (side) => {
    const openings = [0.4, 0.1, 0.4, 0.6, -0.2, 0.5, 0.8, 1.1];
    const remainingForces = async (conventions: ConventionsName) => {
      const { model, at } = blockModel({ material: STRONG, divisions: [1, 2, 1], size: [1, 2, 1] });
      model.setConventions(conventions);
      const plane = 1 - side;
      model.constraints.fix(at({ y: plane }), { u: 0, v: 0, w: 0 });
      for (const y of [1, 2 - plane]) model.constraints.fix(at({ y }), { u: 0, v: 0.01 * side, w: 0 });
      model.loads.defineSteps([1], {});
      for (const [k, opening] of [...openings, 1.1].entries())
        model.loads.defineSteps([k + 2], {}, opening - (openings[k - 1] ?? 0));
      model.growth.set({
        type: 'user',
        release: 'traction-separation',
        planeNormal: 'y',
        planeCoordinate: plane,
        cellHeight: 1,
        releaseFraction: 0.01,
      });
      const { simulation, hasNoted } = watch(model);
      const forceAfter = async (step: number) => {
        await simulation.solve(step);
        return total(simulation.atNodes('reactions'), at({ y: plane }), 1);
      };
      const whole = await forceAfter(1);
      model.growth.deleteElements([side > 0 ? 1 : 2]);
      const shares = [];
      for (const k of openings.keys()) shares.push((await forceAfter(k + 3)) / whole);
      expect(hasNoted('lastingRelease')).toBe(conventions === 'exact');
      return shares;
    };
    expectClose(await remainingForces('exact'), [0.6, 0.6, 0.6, 0.4, 0.4, 0.4, 0.2, 0], 1e-9);
    const inWarp3d = side > 0 ? [0.6, 0.6, 0.3, 0.1, 0.1, 0.1, 0.1, 0.1] : openings.map(() => 1);
    expectClose(await remainingForces('warp3d'), inWarp3d, 1e-9);
  },
);

test.each([
  [[], [1, 2, 3, 4, 5, 6, 7]],
  [
    [5, 6, 7, 8, 9],
    [5, 6, 7],
  ],
])('sequential killing in the order %j takes all that come before a death', async (killOrder, killed) => {
  const { model } = crackedStrip({ type: 'user', release: 'steps', sequential: true, killOrder }, 0.01, {
    material: STRONG,
  });
  const simulation = simulate(model);
  await simulation.solve(1);
  model.growth.deleteElements([7]);
  await simulation.solve(2);
  expect(simulation.killedElements).toEqual(killed);
});
