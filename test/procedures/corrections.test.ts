import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SOLVER_NAMES } from '../../src/procedures/solvers/solver-choice.js';
import { cubeDeck, run } from '../support/decks.js';
import { meshedModel, near, pullAlongX } from '../support/meshes.js';
import { blockModel, holdOnPlanes, MATERIALS, range, solved, total } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

describe('convergence', () => {
  test('a plastic bar has the same strain in any units', async () => {
    const exponent = fc.integer({ min: -9, max: 9 }).map((power) => 10 ** power);
    await fc.assert(
      fc.asyncProperty(exponent, exponent, async (length, stress) => {
        const block = blockModel({
          size: [length, length, length],
          material: ['bilinear', { e: 1000 * stress, nu: 0.3, yld_pt: stress, tan_e: 10 * stress }],
        });
        const { model, at } = block;
        holdOnPlanes(block);
        model.loads.definePattern('pull').addNodal(at({ x: length }), { x: (1.5 * stress * length ** 2) / 4 });
        model.loads.defineSteps([1], { pull: 1 });
        model.setParameters({ minimumIterations: 1 });
        const { displacements } = await solved(model, 1);
        expectClose(displacements.get(1, 0) / length, 1 / 1000 + 0.5 / 10, 1e-8);
      }),
      { numRuns: 25, seed: 1, examples: [[1e-9, 1e-9]] },
    );
  });

  test.each([
    ['residual', { 'norm residual': 1e-6 }],
    ['displacement', { 'norm displacement': 1e-6 }],
  ])('a %s test passes at round-off: in a hold, and after unloading', async (_, convergence) => {
    const block = blockModel({
      divisions: [3, 2, 2],
      size: [3e3, 1e3, 1e3],
      distortion: 0.3,
      material: MATERIALS.elastic,
    });
    const { model, at } = block;
    model.constraints.fix(at({ x: 0 }), { u: 0, v: 0, w: 0 });
    model.loads.definePattern('tip').addNodal(at({ x: 3e3 }), { y: 1e7 });
    for (const [k, tip] of [1, 1, 0, -2].entries()) model.loads.defineSteps([k + 1], { tip });
    model.setParameters({ convergence, maximumIterations: 5 });
    const { displacements, warnings } = await solved(model, 4);
    expect(Math.max(...displacements.data.map(Math.abs))).toBeLessThan(1e-9);
    expect(warnings).toEqual([]);
  });
});

describe('the start of a motion', () => {
  // The oscillator has a period of 1, and a static displacement of 1.
  const oscillator = (steps: string, start = '') => `structure spring
material m
 properties link stiff_link ${4 * Math.PI ** 2} mass_link 2
number of nodes 2 elements 1
coordinates
 1 0 0 0
 2 1 0 0
elements
 1 type link2 material m
incidences
 1 1 2
${start}
constraints
 1 u 0 v 0 w 0
 2 v 0 w 0
loading p
 nodal loads
 2 force_x ${4 * Math.PI ** 2}
loading history
 nonlinear
 ${steps}
nonlinear analysis parameters
 convergence test norm residual tolerance 1e-6
 time step 0.01
compute displacements for loading history step 25
`;
  const SUDDEN = oscillator('step 1 p 1\n steps 2-25 p 0');
  const RELEASED = oscillator('steps 1-25 p 0', 'initial conditions\n displacements\n nodes 2 u 1');
  const end = async (deck: string, conventions: 'exact' | 'warp3d') =>
    (await run(deck, { conventions })).simulation.atNodes('displacements').get(1, 0);

  test("a load that step 1 applies and step 2 holds gives 1 − cos ωt, and WARP3D's is half a step late", async () => {
    expect(await end(SUDDEN, 'exact')).toBeCloseTo(1, 2);
    expect(await end(SUDDEN, 'warp3d')).toBeCloseTo(1 - Math.cos(2 * Math.PI * 0.245), 2);
  });

  test('a load that goes on growing starts from zero', async () => {
    const ramp = oscillator('steps 1-25 p 0.01');
    expect(await end(ramp, 'exact')).toBeCloseTo(0.25 - 1 / (2 * Math.PI), 3);
  });

  test('an initial displacement gives cos ωt, and stays for good in WARP3D', async () => {
    expect(await end(RELEASED, 'exact')).toBeCloseTo(0, 2);
    expect(await end(RELEASED, 'warp3d')).toBeCloseTo(1, 10);
  });

  test('a model with mass and a long time step stays static', async () => {
    const deck = cubeDeck({
      material: 'material steel\n properties linear_elastic e 1000 nu 0.25 rho 1',
      steps: 'loading history\n nonlinear\n step 1 pull 1\n steps 2-3 pull 0',
      settings: ' time step 1e6',
      compute: 'compute displacements for loading history step 3',
    });
    expectClose((await run(deck)).simulation.atNodes('displacements').get(1, 0), 0.01, 1e-9);
  });
});

/** A cube on a rigid floor, with a force of 1 on its top. */
function restingCube() {
  const block = blockModel({ divisions: [2, 2, 2] });
  const { model, at } = block;
  const points = [
    [-5, -5, 0],
    [5, -5, 0],
    [-5, 5, 0],
  ] as const;
  model.contact.define(1, { kind: 'plane', points, stiffness: 1e5 });
  model.constraints.fix(at({ x: 0 }), { u: 0 });
  model.constraints.fix(at({ y: 0 }), { v: 0 });
  model.loads.definePattern('weight').addNodal(at({ z: 1 }), { z: -1 / 9 });
  model.loads.defineSteps([1], { weight: 1 });
  return block;
}

describe('reactions', () => {
  test('a floor that a body only touches holds it, and its reactions balance the load', async () => {
    const { model, at } = restingCube();
    const { reactions, warnings } = await solved(model, 1);
    expectClose(total(reactions, at({ z: 0 }), 2), 1, 1e-8);
    expect(warnings).toEqual([]);
  });

  test('a support takes the whole force of its equations in every step, and the joined nodes none', async () => {
    const block = blockModel({ divisions: [2, 2, 2] });
    const { model, at } = block;
    holdOnPlanes(block);
    const [grip, ...others] = at({ x: 1 });
    model.constraints.fix([grip], { u: 0.001 });
    for (const node of others)
      model.constraints.addEquation([
        { node, component: 'u', coefficient: 1 },
        { node: grip, component: 'u', coefficient: -1 },
      ]);
    model.loads.defineSteps([1, 2, 3], {});
    const { reactions, notes } = await solved(model, 3);
    expectClose(reactions.get(grip - 1, 0), 200 * 0.003, 1e-9);
    expect(Math.abs(total(reactions, others, 0))).toBeLessThan(1e-12);
    expect(notes).toEqual([expect.stringContaining('equations or ties')]);
  });
});

describe('a tie', () => {
  function tiedBoxes(gap = 0) {
    const parts = [
      { type: 'l3disop', divisions: [1, 1, 1] },
      { type: 'l3disop', divisions: [1, 2, 2], place: ([x, y, z]: number[]) => [1 + gap + x, y, z] },
    ];
    const mesh = meshedModel(parts, MATERIALS.elastic);
    const warnings: string[] = [];
    mesh.model.onWarning = (message) => warnings.push(message);
    const [primary, secondary] = parts.map((part, k) => mesh.facesWhere(near(0, 1 - k), mesh.logical, part));
    mesh.model.constraints.tie(primary, secondary, 0.5, { exact: false });
    return { ...mesh, warnings };
  }

  test('of a deck carries a uniform stress, also at planes of symmetry', async () => {
    const mesh = tiedBoxes();
    pullAlongX(mesh, 2);
    const { displacements } = await solved(mesh.model, 1);
    const uniform = mesh.points.flatMap(([x, y, z]) => [x, -0.3 * y, -0.3 * z].map((value) => value / 30000));
    expectClose(displacements.data, uniform, 1e-9);
    expect(mesh.warnings).toEqual([]);
  });

  test('across a gap gets a warning', () => {
    expect(tiedBoxes(0.3).warnings).toEqual([expect.stringContaining('tied across a gap')]);
  });

  test('ends with the element of its primary face', async () => {
    const { simulation } = await run(`structure column
material a
 properties bilinear e 1000 nu 0 yld_pt 1e6 killable
number of nodes 20 elements 3
elements
 all type l3disop material a
coordinates
${[0, 1, 2, 2, 3].flatMap((z, level) => ['0 0', '1 0', '1 1', '0 1'].map((xy, k) => ` ${4 * level + k + 1} ${xy} ${z}`)).join('\n')}
incidences
 1 1-8
 2 5-12
 3 13-20
surface below
 2 face 2
surface above
 3 face 1
tie mesh joint
 primary below secondary above
constraints
 all u 0 v 0
 1-4 w 0
 17-20 w 0.01
loading history
 nonlinear
 steps 1-6 constraints 1
crack growth parameters
 type of growth user
 force release type steps
 release steps 2
nonlinear analysis parameters
 convergence test norm residual tolerance 1e-6
compute displacements for loading history step 1
delete elements 2
compute displacements for loading history step 6
`);
    expectClose(simulation.atNodes('displacements').get(12, 2), 0.06, 1e-9);
    expect(Math.abs(total(simulation.atNodes('reactions'), range(17, 20), 2))).toBeLessThan(1e-9);
  });
});

describe.each(SOLVER_NAMES)('with %s', (solver) => {
  function pulledAtBothEnds(imbalance: number) {
    const { model, at } = blockModel({ divisions: [2, 1, 1], size: [2, 1, 1] });
    const pattern = model.loads.definePattern('pull');
    pattern.addNodal(at({ x: 0 }), { x: -0.25 });
    pattern.addNodal(at({ x: 2 }), { x: 0.25 + imbalance });
    model.loads.defineSteps([1, 2], { pull: 1 });
    return model;
  }

  test('a body without supports is held if its loads balance, with one warning', async () => {
    const { simulation, warnings } = await solved(pulledAtBothEnds(0), 2, { solver });
    const stresses = simulation.atPoints('stresses');
    expect(stresses.get(0, 0, 0)).toBeCloseTo(2, 6);
    expect(warnings).toEqual([expect.stringMatching(/nothing resists 6 rigid motions.*node \d+/)]);
  });

  test('and is an error if they do not', async () => {
    await expect(solved(pulledAtBothEnds(0.01), 1, { solver })).rejects.toThrow(/not held.*direction X/);
  });

  test.each([
    [0.8, 0, 0],
    [1.25, 1, 0],
    [1.25, 1, 1e-6],
  ])(
    'a straight column at %s of its Euler load gets %i warnings of instability; density %s',
    async (share, count, rho) => {
      const length = 12;
      const mesh = meshedModel(
        [{ type: 'q3disop', rule: '3x3x3', divisions: [6, 1, 1], place: ([x, y, z]) => [length * x, y, z] }],
        ['linear_elastic', { e: 1000, nu: 0, rho }],
        true,
      );
      const { model, nodesWhere } = mesh;
      model.constraints.fix(nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
      // The far end slides sideways without turning, so that the strain at buckling is π² I / (A L²).
      model.constraints.fix(nodesWhere(near(0, length)), { u: (-share * Math.PI ** 2) / 12 / length });
      model.loads.defineSteps([1], {});
      model.setParameters({ convergence: { 'norm residual': 1e-3 } });
      const { warnings } = await solved(model, 1, { solver });
      expect(warnings.filter((warning) => warning.includes('unstable'))).toHaveLength(count);
    },
  );
});

test('a distant shape does not hold a loaded body', async () => {
  const { model } = restingCube();
  model.contact.define(1, { kind: 'sphere', centre: [9, 9, 9], radius: 1, stiffness: 1e5 });
  await expect(solved(model, 1)).rejects.toThrow(/not held.*direction Z/);
});
