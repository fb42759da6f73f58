// Motions within a model that nothing resists, and hourglass modes.

import { describe, expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { SOLVER_NAMES } from '../../src/procedures/solvers/solver-choice.js';
import { meshedModel, near } from '../support/meshes.js';
import { blockMesh, blockModel, holdOnPlanes, range, rowOf, solved, total } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

const MECHANISM = /nothing resists (a|\d+) motions? within the model.*node \d+/;

/**
 * A unit cube under a stress of 1 along x. A second one hangs on its edge from (1, 1, 0) to (1, 1, 1). A mass in the first
 * does not hold it, but leaves the hinge to the solver, since the search for free motions passes over a body with mass.
 */
function cubeWithFlap(load: number, stiffness = 200, rho = 0) {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [2, 1],
    [2, 2],
    [1, 2],
  ];
  const model = new Model('flap');
  model.materials.define('soft', 'linear_elastic', { e: 200, nu: 0, rho });
  model.materials.define('flap', 'linear_elastic', { e: stiffness, nu: 0 });
  model.mesh.setNodeCount(14);
  model.mesh.setElementCount(2);
  for (const z of [0, 1])
    for (const [k, [x, y]] of corners.entries()) model.mesh.setCoordinates(7 * z + k + 1, x, y, z);
  for (const [k, base] of [
    [1, 2, 3, 4],
    [3, 5, 6, 7],
  ].entries()) {
    model.mesh.setIncidences(k + 1, [...base, ...base.map((node) => node + 7)]);
    model.mesh.setElements([k + 1], { type: 'l3disop', material: k ? 'flap' : 'soft' });
  }
  model.constraints.fix([1, 4, 8, 11], { u: 0, v: 0, w: 0 });
  const pattern = model.loads.definePattern('pull');
  pattern.addNodal([2, 3, 9, 10], { x: 0.25 });
  pattern.addNodal([6, 13], { x: load });
  model.loads.defineSteps([1, 2], { pull: 1 });
  model.setParameters({ convergence: { 'norm residual': 1e-3 } });
  return model;
}

/** Three bars in the plane z = 0, whose apex nothing holds along z. */
function planeTruss(load: number) {
  const model = new Model('truss');
  model.materials.define('steel', 'linear_elastic', { e: 1000, nu: 0.3 });
  model.mesh.setNodeCount(3);
  model.mesh.setElementCount(2);
  for (const [k, [x, y]] of [
    [-3, 0],
    [3, 0],
    [0, 4],
  ].entries())
    model.mesh.setCoordinates(k + 1, x, y, 0);
  for (const bar of [1, 2]) model.mesh.setIncidences(bar, [bar, 3]);
  model.mesh.setElements([1, 2], { type: 'bar2', material: 'steel', area: 1 });
  model.constraints.fix([1, 2], { u: 0, v: 0, w: 0 });
  model.loads.definePattern('weight').addNodal([3], { y: -1, z: load });
  model.loads.defineSteps([1], { weight: 1 });
  model.setParameters({ convergence: { 'norm residual': 1e-3 } });
  return model;
}

describe.each(SOLVER_NAMES)('with %s', (solver) => {
  test('a flap on a hinge is held, with one warning, and changes no stress', async () => {
    const { simulation, warnings, displacements } = await solved(cubeWithFlap(0), 2, { solver });
    const stresses = simulation.atPoints('stresses');
    expect(stresses.get(0, 0, 0)).toBeCloseTo(2, 5);
    expect(stresses.get(1, 0, 0)).toBeCloseTo(0, 5);
    expect(displacements.get(2, 0)).toBeCloseTo(0.01, 7);
    expect(warnings).toEqual([expect.stringMatching(MECHANISM)]);
  });

  test('and is an error if a load turns it', async () => {
    await expect(solved(cubeWithFlap(0.001), 1, { solver })).rejects.toThrow(/not held/);
  });

  test('a plane truss needs no supports across its plane, unless a load acts that way', async () => {
    const { displacements, warnings } = await solved(planeTruss(0), 1, { solver });
    expectClose(displacements.get(2, 1), -5 / (2 * 1000 * 0.8 ** 2), 1e-8);
    expect(warnings).toEqual([expect.stringMatching(/nothing resists.*node 3 in direction Z/)]);
    await expect(solved(planeTruss(0.01), 1, { solver })).rejects.toThrow(/not held.*node 3 in direction Z/);
  });
});

test('a periodic cell that is free to turn is held at the nodes of its mean gradient, and so does not turn', async () => {
  const { points, bricks } = blockMesh({});
  const model = new Model('cell');
  model.materials.define('solid', 'linear_elastic', { e: 200, nu: 0.25 });
  model.mesh.setNodeCount(11);
  model.mesh.setElementCount(1);
  for (const node of range(1, 11))
    model.mesh.setCoordinates(node, ...((points[node - 1] ?? [0, 0, 0]) as [number, number, number]));
  model.mesh.setIncidences(1, bricks[0]);
  model.mesh.setElements([1], { type: 'l3disop', material: 'solid' });
  model.setParameters({ convergence: { 'norm residual': 1e-6 } });
  const origin = 1;
  model.constraints.fix([origin], { u: 0, v: 0, w: 0 });
  for (const [k, point] of points.entries())
    for (const component of k + 1 === origin ? [] : (['u', 'v', 'w'] as const))
      model.constraints.addEquation([
        { node: k + 1, component, coefficient: 1 },
        ...[0, 1, 2]
          .filter((axis) => point[axis] === 1)
          .map((axis) => ({ node: 9 + axis, component, coefficient: -1 })),
      ]);
  model.loads.definePattern('pull').addNodal([9], { x: 2 });
  model.loads.defineSteps([1], { pull: 1 });
  const { displacements, warnings } = await solved(model, 1);
  expectClose(rowOf(displacements, 7), [0.01, -0.0025, -0.0025], 1e-9);
  expect(warnings).toContainEqual(expect.stringMatching(/nothing resists 3 motions within/));
});

test('displacements that run away are not excused by their own round-off', async () => {
  const model = cubeWithFlap(0.001, 200, 1e-9);
  await expect(solved(model, 1, { solver: 'lpcg-hughes-winget' })).rejects.toThrow(/step 1 failed/);
});

test('the round-off of a very stiff flap is not taken for a stiffness, or for an instability', async () => {
  const { simulation, warnings } = await solved(cubeWithFlap(0, 2e8, 1e-9), 2, { solver: 'direct' });
  expect(simulation.atPoints('stresses').get(0, 0, 0)).toBeCloseTo(2, 5);
  expect(warnings).toEqual([expect.stringMatching(MECHANISM)]);
});

describe('hourglass modes', () => {
  async function plate(rule: string, loadAt: (point: number[]) => boolean, finiteStrain = false) {
    const place = ([x, y, z]: number[]) => [4 * x, y, z];
    const { model, nodesWhere } = meshedModel(
      [{ type: 'q3disop', rule, divisions: [4, 1, 1], place }],
      ['linear_elastic', { e: 1e4, nu: 0.3 }],
      finiteStrain,
    );
    model.constraints.fix(nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
    model.constraints.fix(nodesWhere(near(1, 0)), { v: 0 });
    model.constraints.fix(nodesWhere(loadAt), { w: 0.01 });
    model.loads.defineSteps([1], {});
    return (await solved(model, 1)).warnings.filter((warning) => warning.includes('hourglass modes spoil'));
  }
  const corner = ([x, y, z]: number[]) => x === 4 && y === 1 && z === 1;

  test.each([false, true])('that a point load stirs get a warning; finite strain: %s', async (finiteStrain) => {
    expect(await plate('2x2x2', corner, finiteStrain)).toEqual([expect.stringMatching(/element \d.*14pt_rule/)]);
  });

  test('get none in plain bending, or with the rule that the warning names', async () => {
    expect(await plate('2x2x2', near(0, 4))).toEqual([]);
    expect(await plate('14pt_rule', corner)).toEqual([]);
  });
});

test('the internal energy of a swelling body is the work of its supports', async () => {
  const body = blockModel({ material: ['linear_elastic', { e: 1, nu: 0 }], finiteStrain: true });
  const end = body.at({ x: 1 });
  holdOnPlanes(body);
  body.model.constraints.fix(end, { u: 0.05 });
  body.model.loads.defineSteps(range(1, 20), {});
  const { simulation, reactions, notes } = await solved(body.model, 20);
  // The force is ln λ, whose integral from 1 to 2 is 2 ln 2 − 1. WARP3D has 2 × ½ ln² 2, which is 24 % more.
  expectClose(total(reactions, end, 0), Math.LN2, 3e-4);
  expectClose(simulation.energies.internal, 2 * Math.LN2 - 1, 1e-3);
  expect(notes).toEqual(expect.arrayContaining([expect.stringContaining('the energies of nonlinear elements')]));
});

test('an arch that only a pin holds sideways stays on it, though at first one node alone touches', async () => {
  const place = ([x, y, z]: number[]) => {
    const angle = Math.PI * (1 - x) + 1e-4 * Math.sin(Math.PI * x);
    return [(6.25 + 6 * y) * Math.cos(angle), (6.25 + 6 * y) * Math.sin(angle), z];
  };
  const pressed = async (isGuided: boolean) => {
    const { model, nodesWhere, logical } = meshedModel(
      [{ type: 'l3disop', divisions: [16, 2, 1], place }],
      ['linear_elastic', { e: 2e5, nu: 0.3 }],
    );
    const feet = nodesWhere(([x]) => x < 1e-9 || x > 1 - 1e-9, logical);
    model.constraints.fix(range(1, logical.length), { w: 0 });
    model.constraints.fix(feet, { v: 0 });
    if (isGuided) model.constraints.fix(nodesWhere(near(0, 0.5), logical), { u: 0 });
    model.contact.define(1, {
      kind: 'cylinder',
      point: [0, 0.25, -1],
      direction: [0, 0, 1],
      radius: 6,
      length: 3,
      stiffness: 1e6,
      velocity: [0, 0.01, 0],
    });
    model.loads.defineSteps(range(1, 6), {});
    model.setParameters({ convergence: { 'norm residual': 1e-3 }, adaptive: true, timeStep: 1 });
    return total((await solved(model, 6)).reactions, feet, 1);
  };
  const guided = await pressed(true);
  expect(guided).toBeLessThan(-100);
  expectClose(await pressed(false), guided, 0.01);
});

test('a step that fails at a buckling load says that the structure may be unstable', async () => {
  const place = ([x, y, z]: number[]) => [40 * x, y, z];
  const { model, nodesWhere } = meshedModel(
    [{ type: 'q3disop', rule: '3x3x3', divisions: [4, 1, 1], place }],
    ['linear_elastic', { e: 1000, nu: 0 }],
    true,
  );
  model.constraints.fix(nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
  // Euler's load is π² E I / 4L² = 0.13, and eight nodes share 0.16.
  model.loads.definePattern('push').addNodal(nodesWhere(near(0, 40)), { x: -0.02, z: 1e-3 });
  model.loads.defineSteps([1], { push: 1 });
  model.setParameters({ maximumIterations: 3 });
  await expect(solved(model, 1)).rejects.toThrow(/step 1 failed.*may be unstable/);
});

test.each([false, true])('a weight crosses the gap to its floor; finite strain: %s', async (finiteStrain) => {
  const { model, at } = blockModel({
    divisions: [2, 2, 1],
    finiteStrain,
    material: ['linear_elastic', { e: 1e4, nu: 0 }],
  });
  model.contact.define(1, {
    kind: 'plane',
    points: [
      [-5, -5, -0.3],
      [5, -5, -0.3],
      [-5, 5, -0.3],
    ],
    stiffness: 1e9,
  });
  model.loads.definePattern('weight').setOnElements(range(1, 4), { kind: 'body', z: -2 });
  model.loads.defineSteps([1], { weight: 1 });
  const { displacements, reactions } = await solved(model, 1);
  expectClose(total(reactions, at({ z: 0 }), 2), 2, 2e-4);
  expectClose(displacements.get(at({ z: 1 })[0] - 1, 2), -0.3 - 2 / 2e4, 1e-6);
});

test.each(SOLVER_NAMES)(
  'with %s, a straight column that passes its Euler load and is unloaded gets a warning',
  async (solver) => {
    const place = ([x, y, z]: number[]) => [20 * x, y, z];
    const { model, nodesWhere } = meshedModel(
      [{ type: 'q3disop', rule: '3x3x3', divisions: [20, 1, 1], place }],
      ['linear_elastic', { e: 1000, nu: 0 }],
      true,
    );
    model.constraints.fix(nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
    // The far end slides sideways without turning, so that the strain at buckling is π² I / (A L²).
    model.constraints.fix(nodesWhere(near(0, 20)), { u: -(Math.PI ** 2) / 12 / 20 });
    model.loads.defineSteps([1, 2, 3], {}, 0.4);
    model.loads.defineSteps([4], {}, -1);
    model.setParameters({ convergence: { 'norm residual': 1e-2 } });
    expect((await solved(model, 4, { solver })).warnings).toEqual([expect.stringMatching(/^step 3 is unstable/)]);
  },
);

test.each([
  ['tet4', 'bilinear', { nu: 0.3, yld_pt: 1, tan_e: 1 }, /tet4 lock where they flow/],
  ['wedge6', 'linear_elastic', { nu: 0.499 }, /wedge6 lock where they are nearly incompressible/],
  ['tet4', 'bilinear', { nu: 0.3, yld_pt: 100, tan_e: 1 }, /^$/],
  ['tet10', 'bilinear', { nu: 0.3, yld_pt: 1, tan_e: 1 }, /^$/],
])('a warning of locking: %s of %s with %o', async (type, material, constants, expected) => {
  const { model, nodesWhere } = meshedModel([{ type, divisions: [1, 1, 1] }], [material, { e: 1000, ...constants }]);
  model.constraints.fix(nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
  model.constraints.fix(nodesWhere(near(0, 1)), { u: 0.003 });
  model.loads.defineSteps([1], {});
  expect((await solved(model, 1)).warnings.join()).toMatch(expected);
});
