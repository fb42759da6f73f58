import { describe, expect, test } from 'vitest';
import { extrapolationOf } from '../../src/model/sections.js';
import { ELEMENT_TYPES } from '../../src/space/element-types.js';
import { meshedModel, near, pullAlongX } from '../support/meshes.js';
import { type MaterialChoice, range, rowOf, simulate, total } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { verify } from '../support/verification.js';

const ELASTIC: MaterialChoice = ['linear_elastic', { e: 100, nu: 0.25, rho: 2 }];
const SOLIDS = ELEMENT_TYPES.filter((type) => !type.line && !type.interface);

describe.each(SOLIDS.map((type) => [type.name, type] as const))('%s', (name, { rules, shape }) => {
  // Transition elements fit to each other only in a row along their mid-edge nodes' free direction.
  const divisions = name.startsWith('ts') ? [1, 1, 1] : [2, 2, 2];

  test('has shape functions that are 1 at their own node, and their derivatives', () => {
    for (const [a, node] of shape.nodes.entries())
      expectClose(
        shape.values(node),
        shape.nodes.map((_, b) => Number(a === b)),
        1e-14,
      );
    const [above, below] = [1e-6, -1e-6].map((step) => shape.values([0.2 + step, 0.1 + 2 * step, 0.3 - step]));
    expectClose(
      shape.derivatives([0.2, 0.1, 0.3]).map(([x, y, z]) => x + 2 * y - z),
      above.map((value, a) => (value - below[a]) / 2e-6),
      1e-8,
    );
  });

  // Too few points leave modes without stiffness, so all nodes are moved, and the forces are checked.
  test.each(rules.map((rule) => rule.name))('passes the patch test with %s', async (rule) => {
    // The 9-point rule is of degree 3 in all, which integrates the gradients of a parallelepiped alone exactly.
    const distortion = rule === '9pt_rule' ? 0 : 0.25;
    const { model, points, logical, nodesWhere } = meshedModel(
      [{ type: name, rule, divisions, distortion }],
      ['linear_elastic', { e: 100, nu: 0.25 }],
    );
    for (const [k, [x, y, z]] of points.entries())
      model.constraints.fix([k + 1], { u: 0.01 * x, v: -0.0025 * y, w: -0.0025 * z });
    model.loads.defineSteps([1], {});
    const simulation = simulate(model);
    await simulation.solve(1);
    const [reactions, stresses] = [simulation.atNodes('reactions'), simulation.atNodes('stresses')];
    for (const node of nodesWhere((point) => point[0] > 0.01 && point[0] < 0.99, logical))
      if (divisions[0] > 1) expect(Math.hypot(...rowOf(reactions, node - 1))).toBeLessThan(1e-12);
    expectClose(total(reactions, nodesWhere(near(0, 1)), 0), 1, 1e-12);
    for (const row of points.keys()) expectClose(rowOf(stresses, row, 6), [1, 0, 0, 0, 0, 0], 1e-11);
  });

  // One point, or a constant strain, holds no gradient.
  test.for(name === 'tet4' ? [] : rules.filter(({ points }) => points.length > 1))(
    'carries a linear field from the points of $name to its nodes',
    ({ name: rule, points }) => {
      const mesh = meshedModel([{ type: name, rule, divisions: [2, 2, 2], distortion: 0.3 }], ELASTIC);
      const values = mesh.elements[0].nodes
        .map((node) => mesh.points[node - 1])
        .map(([x, y, z]) => 1 + x - 2 * y + 3 * z);
      const weigh = (weights: readonly number[], all: number[]) =>
        all.reduce((sum, each, k) => sum + weights[k] * each, 0);
      const atPoints = points.map((point) => weigh(shape.values(point), values));
      const rows = extrapolationOf(mesh.model.mesh.sectionAt(0), mesh.model.data.conventions);
      expectClose(
        rows.map((weights) => weigh(weights, atPoints)),
        values,
        1e-12,
      );
    },
  );

  test('turns a pressure into a uniform stress', async () => {
    const mesh = meshedModel(
      [{ type: name, rule: rules.find((rule) => rule.name === '3x3x3')?.name, divisions, distortion: 0.25 }],
      ['linear_elastic', { e: 100, nu: 0.25 }],
    );
    pullAlongX(mesh, 1);
    const simulation = simulate(mesh.model);
    await simulation.solve(1);
    expectClose(
      simulation.atNodes('displacements').data,
      mesh.points.flatMap(([x, y, z]) => [0.01 * x, -0.0025 * y, -0.0025 * z]),
      1e-10,
    );
  });

  test('has the mass and the weight of its volume', async () => {
    const { model, points } = meshedModel([{ type: name, divisions, distortion: 0.25 }], ELASTIC);
    model.constraints.fix(range(1, points.length), { u: 0.5, v: 0, w: 0 });
    model.initial.setVelocity(range(1, points.length), { u: 0.5 });
    model.loads.definePattern('weight').setOnElements(range(1, model.mesh.elementCount), { kind: 'body', z: -3 });
    model.loads.defineSteps([1], { weight: 1 });
    const simulation = simulate(model);
    await simulation.solve(1);
    expectClose(
      [simulation.energies.kinetic, total(simulation.atNodes('reactions'), range(1, points.length), 2)],
      [0.25, 3],
      1e-12,
    );
  });
});

/** Returns the largest error of the nodal stresses in pure bending, whose outer fibres have a unit stress. */
async function errorInBending(type: string, rule: string | undefined, conventions: 'exact' | 'warp3d') {
  const { model, points } = meshedModel([{ type, rule, divisions: [2, 2, 2] }], ['linear_elastic', { e: 1, nu: 0.25 }]);
  for (const [k, [x, y, z]] of points.entries())
    model.constraints.fix([k + 1], { u: x * z, v: (-y * z) / 4, w: -(x * x) / 2 + (y * y - z * z) / 8 });
  model.loads.defineSteps([1], {});
  const simulation = simulate(model, { conventions });
  await simulation.solve(1);
  const stresses = simulation.atNodes('stresses');
  return Math.max(...points.map(([, , z], row) => Math.abs(stresses.get(row, 0) - z)));
}

test.each([
  ['tet10', '4pt_rule'],
  ['tet10', '5pt_rule'],
  ['q3disop', '14pt_rule'],
  ['q3disop', '9pt_rule'],
])("%s with %s has the nodal stresses of pure bending, but not under WARP3D's conventions", async (type, rule) => {
  expect(await errorInBending(type, rule, 'exact')).toBeLessThan(1e-12);
  expect(await errorInBending(type, rule, 'warp3d')).toBeGreaterThan(0.1);
});

test.each(['wedge15', 'pyramid13'])('%s has the nodal stresses of pure bending', async (type) => {
  expect(await errorInBending(type, undefined, 'exact')).toBeLessThan(1e-12);
});

/** A sixteenth of a tube with radii 1 and 2, in plane strain. */
function tube(type: string, count: number, material: MaterialChoice) {
  const place = ([r, turn, z]: number[]) => [
    (1 + r) * Math.cos((Math.PI / 8) * turn),
    (1 + r) * Math.sin((Math.PI / 8) * turn),
    z / count,
  ];
  const mesh = meshedModel([{ type, divisions: [count, count / 2, 1], place }], material);
  const { model, points, logical, nodesWhere } = mesh;
  for (const [k, [x, y]] of points.entries()) {
    const [cos, sin] = [x / Math.hypot(x, y), y / Math.hypot(x, y)];
    model.constraints.setAxes(
      [k + 1],
      [
        [cos, sin, 0],
        [-sin, cos, 0],
        [0, 0, 1],
      ],
    );
  }
  model.constraints.fix(range(1, points.length), { w: 0 });
  model.constraints.fix(
    nodesWhere((point) => near(1, 0)(point) || near(1, 1)(point), logical),
    { v: 0 },
  );
  return { ...mesh, bore: nodesWhere(near(0, 0), logical) };
}

/** The pressure that it takes to widen the bore by `widening` in each step. */
async function pressureAfter(type: string, count: number, material: MaterialChoice, widening: number, steps: number) {
  const { model, bore, points } = tube(type, count, material);
  model.constraints.fix(bore, { u: widening });
  model.loads.defineSteps(range(1, steps), {});
  const simulation = simulate(model);
  await simulation.solve(steps);
  const reactions = simulation.atNodes('reactions');
  return (
    bore.reduce(
      (sum, node) =>
        sum + reactions.get(node - 1, 0) * points[node - 1][0] + reactions.get(node - 1, 1) * points[node - 1][1],
      0,
    ) /
    (Math.PI / 8 / count)
  );
}

test.each([
  ['l3disop', 2],
  ['tet4', 2],
  ['tet10', 4],
  ['q3disop', 4],
  ['wedge6', 2],
  ['wedge15', 4],
  ['pyramid5', 2],
  ['pyramid13', 4],
] as const)("the energy of %s converges to Lamé's at order %i", async (type, order) => {
  const exact = (0.001 * 100 * 3) / (1.25 * (0.5 + 4));
  const [coarse, fine] = await Promise.all(
    (order === 2 ? [16, 32] : type === 'wedge15' ? [8, 16] : [4, 8]).map(
      async (count) => (await pressureAfter(type, count, ['linear_elastic', { e: 100, nu: 0.25 }], 0.001, 1)) - exact,
    ),
  );
  expect(Math.log2(Math.abs(coarse / fine))).toBeGreaterThan(order - 0.3);
});

test.each(['tet10', 'q3disop'])(
  'a fully plastic tube of %s carries its limit pressure, and does not lock',
  async (type) => {
    verify(
      'Elements',
      `limit pressure of a tube of \`${type}\``,
      await pressureAfter(type, 4, ['bilinear', { e: 1000, yld_pt: 1 }], 0.001, 30),
      (2 / Math.sqrt(3)) * Math.LN2,
      0.005,
    );
  },
);
