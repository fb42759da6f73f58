import { join } from 'node:path';
import { expect, test } from 'vitest';
import { type GrowthParameters, Simulation, StopCondition } from '../../src/index.js';
import { boundaryLayer, PLANE_MODULUS, POISSON, spaced, throughDomain, YOUNG } from '../support/cracks.js';
import { scratchFolder } from '../support/decks.js';
import { BY_ANGLE, crackedStrip, KILLABLE, watch } from '../support/growth.js';
import { fingerprint, range, simulate } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

const BY_STRAIN = {
  type: 'smcs',
  smcs: { type: 1, alpha: 0.004 },
  release: 'steps',
  loadControl: true,
  strainChange: 0.001,
} as const;

/** Only elements on the crack plane can die. With regularization only every other one, so that each node keeps a live one. */
function weakStrip(growth: Partial<GrowthParameters>, layers: number) {
  const { model, elements } = crackedStrip(growth, 0.004, { material: KILLABLE, layers: spaced(0, layers, layers) });
  model.materials.define('lasting', 'mises', { ...KILLABLE[1], killable: false } as never);
  model.mesh.setElements(
    range(1, elements.length).filter(
      (element) => (element - 1) % 48 >= 12 || (growth.regularization && element % 2 === 0),
    ),
    { type: 'l3disop', material: 'lasting' },
  );
  model.setParameters({ convergence: { 'norm residual': 2 }, maximumIterations: 100, adaptive: true });
  return model;
}

test.each<[string, Partial<GrowthParameters>]>([
  ['extinction by steps', BY_STRAIN],
  [
    'extinction by traction–separation',
    { ...BY_STRAIN, release: 'traction-separation', planeNormal: 'y', cellHeight: 1, releaseFraction: 0.02 },
  ],
  ['regularization', { ...BY_STRAIN, regularization: { type: 2, length: 1, gf: 2, m: 1 } }],
  ['node release', { ...BY_ANGLE, releaseSteps: 5, releaseAngle: 0.5, loadControl: true, overshootControl: true }],
])(
  '%s is bit-identical on 1 and 2 threads, and when retrieved in the middle of a release',
  { tags: ['slow'] },
  async (_, growth) => {
    const file = join(scratchFolder(), 'restart');
    // Enough elements for a worker to be used.
    const make = () => weakStrip(growth, 8);
    const [unbroken, saving] = [watch(make()), watch(make(), 2)];
    while (saving.events('force release').length < 2) await saving.simulation.solve(saving.simulation.step + 1);
    expect(saving.events('force release')[1].shares.some(([, share]) => share > 0 && share < 1)).toBe(true);
    saving.simulation.save(file);
    const last = saving.simulation.step + 4;
    const all = [unbroken.simulation, saving.simulation, Simulation.retrieve(file, { threads: 1 })];
    for (const simulation of all) await simulation.solve(last);
    expect(
      saving
        .events('solver')
        .map(({ description }) => description)
        .join(),
    ).toContain('2 threads');
    expect(unbroken.events('load factor').length).toBeGreaterThan(0);
    expect(all.map((simulation) => fingerprint(simulation).equals(fingerprint(all[0])))).toEqual([true, true, true]);
  },
);

test.each<[Partial<GrowthParameters>, Partial<GrowthParameters>, string]>([
  [BY_STRAIN, { killLimit: 1 }, 'the limit is 1'],
  [BY_STRAIN, { stopElements: [5] }, 'element 5 is killed'],
  [BY_ANGLE, { stopNodes: [21] }, 'node 21 is released'],
])('with %j, lifting %j continues as if it had never been', async (growth, limit, reason) => {
  const [stopped, unbroken] = [limit, {}].map((each) => simulate(weakStrip({ ...growth, ...each }, 1)));
  await expect(stopped.solve(40)).rejects.toThrow(reason);
  const last = stopped.step + 4;
  await expect(stopped.solve(last)).rejects.toThrow(StopCondition);
  stopped.model.growth.set({ killLimit: null, stopElements: [], stopNodes: [] });
  await Promise.all([stopped.solve(last), unbroken.solve(last)]);
  expect(fingerprint(stopped).equals(fingerprint(unbroken))).toBe(true);
});

/** A boundary layer under a growing K, and a way to solve one more step and find its J. */
function controlledLayer() {
  const body = boundaryLayer(10, {}, 7, 5);
  const simulation = simulate(body.model);
  const advance = async () => {
    await simulation.solve(simulation.step + 1);
    return simulation.domainIntegrals(throughDomain(body.frontAt(0), [5], { symmetric: true })).values.J[0].value;
  };
  return { ...body, simulation, advance };
}

test('the automatic second step adds the K that was asked for, and needs a J to go by', async () => {
  const { model, advance } = controlledLayer();
  model.setParameters({ secondStepK: 4 });
  const [first, second] = [await advance(), await advance()].map((j) => Math.sqrt(j * PLANE_MODULUS));
  expectClose(second - first, 4, 1e-9);
  const blind = controlledLayer();
  blind.model.setParameters({ secondStepK: 4 });
  await expect(blind.simulation.solve(2)).rejects.toThrow('needs "compute domain integral" after every step');
});

/** A strip under a growing force or lift, with the ratios of its J to the elastic one at the same force. */
function loadedStrip(lift = 0) {
  const { model, nodesWhere, frontAt, points } = crackedStrip({}, 0, {
    material: ['mises', { e: YOUNG, nu: POISSON, yld_pt: 60, tan_e: 3000 }],
  });
  const ligament = nodesWhere(([x, y]) => y === 0 && x >= 4);
  model.constraints.clear();
  model.constraints.fix(range(1, points.length), { w: 0 });
  model.constraints.fix(ligament, { v: 0 });
  model.constraints.fix(frontAt(12), { u: 0 });
  model.loads.definePattern('pull').addNodal(
    nodesWhere(([, y]) => y === 4),
    { y: 0.5 },
  );
  if (lift)
    model.constraints.fix(
      nodesWhere(([, y]) => y === 4),
      { v: lift },
    );
  model.loads.defineSteps(range(1, 60), { pull: lift ? 0 : 1 });
  const simulation = simulate(model);
  const [levels, js]: number[][] = [[], []];
  const advance = async () => {
    await simulation.solve(simulation.step + 1);
    levels.push(ligament.reduce((sum, node) => sum - simulation.atNodes('reactions').get(node - 1, 1), 0));
    js.push(simulation.domainIntegrals(throughDomain(frontAt(4), [3], { symmetric: true })).values.J[0].value);
  };
  return { model, advance, levels, ratios: () => js.map((j, k) => j / js[0] / (levels[k] / levels[0]) ** 2) };
}

test.each([0, 0.001])(
  'with a lift of %d, the J cutoff stops once J is that multiple of the elastic one',
  async (lift) => {
    const { model, advance, ratios } = loadedStrip(lift);
    model.setParameters({ jCutoff: 1.5 });
    await expect(async () => {
      for (const _ of range(1, 60)) await advance();
    }).rejects.toThrow(StopCondition);
    expect(ratios().findIndex((ratio) => ratio >= 1.5)).toBe(ratios().length - 1);
  },
);

test('the J cutoff follows the forces when the steps leave the prescribed displacements out', async () => {
  const { model, advance, ratios } = loadedStrip();
  model.constraints.fix([1], { w: 1 });
  model.loads.defineSteps(range(1, 60), { pull: 1 }, 0);
  model.setParameters({ jCutoff: 1.5 });
  await expect(async () => {
    for (const _ of range(1, 60)) await advance();
  }).rejects.toThrow(StopCondition);
  expect(ratios().findIndex((ratio) => ratio >= 1.5)).toBe(ratios().length - 1);
});

test('adaptive steps grow by a tenth while J is elastic, and then hold the rise of its ratio near the target', async () => {
  const { model, advance, levels, ratios } = loadedStrip();
  model.setParameters({ jRatioIncrease: 0.05 });
  for (const _ of range(1, 30)) await advance();
  expectClose(
    levels.slice(0, 4).map((level) => level / levels[0]),
    [1, 2, 3.1, 4.31],
    1e-6,
  );
  const [before, after] = ratios().slice(-2);
  expectClose(after - before, 0.05, 0.1);
});
