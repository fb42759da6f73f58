import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/index.js';
import { SOLVER_NAMES } from '../../src/procedures/solvers/solver-choice.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { meshedModel, near, type Part, pullAlongX } from '../support/meshes.js';
import { blockModel, fingerprint, MATERIALS, range, rowOf, simulate, total, workedBlock } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

function tiedBoxes(first: Part, second: Part, material = MATERIALS.elastic) {
  const behind = { ...second, place: ([x, y, z]: number[]) => [1 + x, y, z] };
  const mesh = meshedModel([first, behind], material);
  mesh.model.constraints.tie(
    mesh.facesWhere(near(0, 1), mesh.points, first),
    mesh.facesWhere(near(0, 1), mesh.points, behind),
  );
  pullAlongX(mesh, 2);
  return mesh;
}

describe.each(SOLVER_NAMES)('with %s', (solver) => {
  // A tie passes the patch test where the secondary faces can take every shape of the primary ones.
  test.each([
    ['l3disop', 'l3disop'],
    ['q3disop', 'q3disop'],
    ['l3disop', 'tet10'],
  ])('a uniform stress crosses a tie from %s to a finer mesh of %s', async (first, second) => {
    const { model, points } = tiedBoxes(
      { type: first, divisions: [2, 2, 2], distortion: 0.2 },
      { type: second, divisions: [2, 4, 6], distortion: 0.2 },
    );
    const simulation = simulate(model, { solver });
    await simulation.solve(1);
    expectClose(
      simulation.atNodes('displacements').data,
      points.flatMap(([x, y, z]) => [x, -0.3 * y, -0.3 * z].map((value) => value / 30000)),
      1e-7,
    );
  });
});

test("WARP3D's kind of tie leaves out the fixed nodes of a face, and says so", async () => {
  const parts = [
    { type: 'l3disop', divisions: [1, 1, 1] },
    { type: 'l3disop', divisions: [1, 2, 1], place: ([x, y, z]: number[]) => [1 + x, y, z] },
  ];
  const mesh = meshedModel(parts, MATERIALS.elastic);
  const warnings: string[] = [];
  mesh.model.onWarning = (message) => warnings.push(message);
  const [primary, secondary] = parts.map((part) => mesh.facesWhere(near(0, 1), mesh.points, part));
  mesh.model.constraints.tie(primary, secondary, 0.05, { exact: false });
  pullAlongX(mesh, 2);
  const simulation = simulate(mesh.model, { conventions: 'warp3d' });
  await simulation.solve(1);
  const [halfWay, edge] = [0.5, 1].map((y) =>
    simulation.atNodes('displacements').get(mesh.nodesWhere((point) => `${point}` === `1,${y},0`)[0] - 1, 1),
  );
  expect(edge).toBeLessThan(0);
  expectClose(halfWay, edge, 1e-12);
  expect(warnings).toEqual([expect.stringContaining('"exact on"')]);
});

test('a periodic cube has a uniform stress, through chains of equations', async () => {
  const { model, points, at } = blockModel({ divisions: [3, 3, 3], distortion: 0.3, material: MATERIALS.isotropic });
  const corners = [at({ x: 1, y: 0, z: 0 })[0], at({ x: 0, y: 1, z: 0 })[0], at({ x: 0, y: 0, z: 1 })[0]];
  for (const [k, point] of points.entries()) {
    const axis = point.indexOf(1);
    if (axis < 0 || corners.includes(k + 1)) continue;
    for (const component of ['u', 'v', 'w'] as const)
      model.constraints.addEquation(
        [k + 1, k + 1 - 3 * 4 ** axis, corners[axis]].map((node, term) => ({
          node,
          component,
          coefficient: term === 0 ? 1 : -1,
        })),
      );
  }
  model.constraints.fix([1], { u: 0, v: 0, w: 0 });
  model.constraints.fix([corners[0]], { u: 0.01, v: 0, w: 0 });
  model.constraints.fix([corners[1]], { w: 0 });
  model.loads.defineSteps([1], {});
  const simulation = simulate(model);
  await simulation.solve(1);
  for (const element of range(0, 26))
    expectClose(rowOf(simulation.atCentres('stresses'), element, 6), [64.8, 0, 0, 0, 0, 0], 1e-9);
  expectClose(simulation.atNodes('reactions').get(corners[0] - 1, 0), 64.8, 1e-9);
});

test('nodes that are joined carry their masses together', async () => {
  const { model, at } = blockModel({ material: ['linear_elastic', { e: 1, rho: 2 }] });
  for (const node of range(2, 8))
    model.constraints.addEquation([
      { node, component: 'u', coefficient: 2 },
      { node: 1, component: 'u', coefficient: -2 },
    ]);
  model.loads.definePattern('push').addNodal(at({ x: 1 }), { x: 1 });
  model.loads.defineSteps([1], { push: 1 });
  const simulation = simulate(model);
  await simulation.solve(1);
  expectClose(rowOf(simulation.atNodes('accelerations'), 5), [2, 0, 0], 1e-12);
});

const PLANES = 'constraints\n plane x=0 symmetry\n plane y=0 symmetry\n plane z=0 symmetry\n';
const compute = (step: number) => `compute displacements for loading history step ${step}`;
const stressOf = async (parts: Parameters<typeof cubeDeck>[0]) =>
  (await run(cubeDeck(parts))).simulation.atCentres('stresses').get(0, 0);

test.each([
  [
    'multipoint\n 2 1.0 u - 3 1.0 u = 0\n 3 1.0 u -2 0.5 u = 0.',
    'cycle: u of node 2 depends on u of node 3 depends on u of node 2',
  ],
  ['multipoint\n 1 1.0 u - 3 1.0 u = 0', 'u of node 1 is fixed'],
  ['multipoint\n 2 1.0 u - 3 1.0 u = 0\n 2 rigid 6', 'u of node 2 is the first term of two'],
  ['multipoint\n 2 1.0 u - 3 1.0 u = 1', 'must be 0'],
  ['tie mesh t\n primary a secondary b', 'there is no surface named a'],
  ['contact\n shape 1 sphere\n center 0 0 0\n radius 1', 'needs a stiffness'],
])('%j is refused', async (lines, message) => {
  expect((await attempt(cubeDeck({ constraints: PLANES + lines }))).errors).toEqual([expect.stringContaining(message)]);
});

test.each([
  [2, 15],
  [3, 10],
  [5, 0],
  [6, 0],
])('a released reaction fades in equal parts: step %i', async (step, stress) => {
  const parts = {
    constraints: `${PLANES} plane x=1 u 0.02`,
    steps: 'loading history\n nonlinear\n steps 1-9 constraints 1.0',
  };
  expect(await stressOf({ ...parts, output: `release constraints steps 4\n 2 3 6 7 u\n${compute(step)}` })).toBeCloseTo(
    stress,
    9,
  );
});

test('the force of a released equation fades too', async () => {
  const parts = {
    constraints: `${PLANES} 2 u 0.02\n multipoint\n${[3, 6, 7].map((node) => `${node} 1.0 u - 2 1.0 u = 0`).join('\n')}`,
    steps: 'loading history\n nonlinear\n step 1 constraints 1.0\n steps 2-3 constraints 0.0',
  };
  const lengthAt = async (step: number) =>
    (await run(cubeDeck({ ...parts, output: `release constraints steps 2\n 7 u 2\n${compute(step)}` }))).simulation
      .atNodes('displacements')
      .get(6, 0);
  expectClose(await lengthAt(2), (0.02 + (await lengthAt(3))) / 2, 1e-9);
  expect(await lengthAt(3)).toBeLessThan(0.015);
});

describe('contact', () => {
  const steps = 'loading history\n nonlinear\n steps 1-9 constraints 1.0';
  const common = '\n stiffness 250\n velocity -0.01 0 0';

  test.each([
    ['exact', -10],
    ['warp3d', 10],
  ] as const)('a moving plane and the cube act as springs in series (%s)', async (conventions, reaction) => {
    const settings = `contact planes\n shape 1 plane\n point 1.01 -1 -1\n point 1.01 -1 2\n point 1.01 2 -1${common}\n friction 0.3`;
    const { simulation, warnings } = await run(cubeDeck({ steps, settings, compute: compute(3) }), { conventions });
    expectClose(
      [simulation.atCentres('stresses').get(0, 0), total(simulation.atNodes('reactions'), [2, 3, 6, 7], 0)],
      [-10, reaction],
      1e-7,
    );
    expect(warnings).toEqual([expect.stringContaining('friction is unused')]);
  });

  test('a fixed node reports the forces of its support and of contact together', async () => {
    const settings = `contact\n shape 1 plane\n point 1.01 -1 -1\n point 1.01 -1 2\n point 1.01 2 -1${common}`;
    const constraints = `${PLANES} plane x=1 u -0.001`;
    const { simulation } = await run(cubeDeck({ steps, constraints, settings, compute: compute(3) }));
    expectClose(total(simulation.atNodes('reactions'), [2, 3, 6, 7], 0), -3, 1e-7);
  });

  test.each([
    'cylinder\n point 10001.01 0.5 -1\n direction 0 0 2\n length 3\n radius 10000',
    'sphere\n center 10001.01 0.5 0.5\n radius 10000',
    'sphere\n center -9998.99 0.5 0.5\n radius 10000\n inside',
  ])('a very large %j acts like the plane', async (shape) => {
    // A depth is the difference of two lengths of 10,000, so the forces carry more round-off than usual.
    const parameters = 'nonlinear analysis parameters\n convergence test norm res tol 1e-4';
    expectClose(
      await stressOf({ steps, parameters, settings: `contact\n surface 1 ${shape}${common}`, compute: compute(3) }),
      -10,
      2e-3,
    );
  });
});

test('an initial stress stays where it is held, and relaxes where it is not', async () => {
  const parts = {
    loads: 'initial conditions\n stresses\n 1 10.0',
    steps: 'loading history\n nonlinear\n step 1 constraints 1.0',
  };
  expectClose(await stressOf({ ...parts, constraints: `${PLANES} plane x=1 u 0` }), 10, 1e-12);
  expectClose((await run(cubeDeck(parts))).simulation.atNodes('displacements').get(1, 0), -0.01, 1e-12);
});

test('a piston load of WARP3D takes the pressure at the start of the step, and answers to the motion of its face', async () => {
  const table =
    'table gas rows 2 type piston\n time flowpressure velocity mach isentropic xdirection ydirection zdirection\n 0 10 5 2 1.4 0 1 0\n 2 30 5 2 1.4 0 1 0';
  const parts = {
    loads: `${table}\nloading pull\n element loads\n 1 face 5 piston gas`,
    steps: 'loading history\n nonlinear\n step 1 pull 1.0\n step 2 pull 0.0',
    settings: 'conventions warp3d',
  };
  expectClose(await stressOf(parts), -10, 1e-12);
  const m = (2 * -0.02) / 5;
  expectClose(
    await stressOf({ ...parts, compute: compute(2) }),
    -20 * (1 + 1.4 * m * (1 + 0.6 * m + 0.2 * m * m)),
    1e-12,
  );
});

test('a bar and a link in series, from a deck', async () => {
  const { simulation, printed } = await run(
    cubeDeck({
      material: 'material steel\n properties bilinear e 1000\nmaterial spring\n properties link stiff_link 100',
      sizes: 'number of nodes 3 elements 2',
      elements: 'elements\n 1 type bar2 nonlinear area 0.1 material steel\n 2 type link2 material spring',
      coordinates: 'coordinates\n 1 0 0 0\n 2 2 0 0\n 3 2 0 0',
      incidences: 'incidences\n 1 1 2\n 2 2 3',
      constraints: 'constraints\n 1 u 0\n 1 2 v 0 w 0',
      loads: 'loading pull\n nodal loads\n 3 force_x 2',
      compute: compute(10),
      output: 'output noheader stresses',
    }),
  );
  const [stretch, extension] = [
    1 + simulation.atNodes('displacements').get(1, 0) / 2,
    simulation.atNodes('displacements').get(2, 0) - simulation.atNodes('displacements').get(1, 0),
  ];
  expectClose([(100 * Math.log(stretch)) / stretch, 100 * extension], [20, 20], 1e-4);
  expect(printed.match(/ 20\.000000/g)?.length).toBe(2);
});

test('a graded bar stretches by the integral of its compliance', async () => {
  const mesh = meshedModel([{ type: 'q3disop', divisions: [8, 2, 2] }], ['linear_elastic', { e: 'fgm', nu: 0 }]);
  for (const [k, [x]] of mesh.points.entries()) mesh.model.grading.set([k + 1], { e: 100 * (1 + x) });
  pullAlongX(mesh, 1);
  const simulation = simulate(mesh.model);
  await simulation.solve(1);
  expectClose(simulation.atNodes('displacements').get(mesh.nodesWhere(near(0, 1))[0] - 1, 0), Math.LN2 / 100, 1e-6);
});

const FEATURES = {
  'a tie between graded tetrahedra and bricks, with mass': () => {
    const { model, points } = tiedBoxes(
      { type: 'q3disop', divisions: [3, 3, 3] },
      { type: 'tet10', divisions: [3, 4, 3] },
      ['mises', { yld_pt: 'fgm', n_power: 5, rho: 0.1 }],
    );
    for (const [k, [, y]] of points.entries()) model.grading.set([k + 1], { yld_pt: 50 + 20 * y });
    model.loads.defineSteps(range(1, 5), { pull: 15 });
    return model;
  },
  'contact, initial stress and a piston load': () => {
    const { model } = workedBlock(MATERIALS.isotropic, [12, 5, 5]);
    model.contact.define(1, {
      kind: 'sphere',
      centre: [1, 0.4, 2],
      radius: 1.002,
      stiffness: 1e4,
      velocity: [0, 0, -0.001],
    });
    model.initial.setStress([5, 6], [10, 0, 0, 3, 0, 0]);
    model.loads.definePattern('gas').setOnElements([2], {
      kind: 'piston',
      face: 1,
      table: [{ time: 0, pressure: 1, velocity: 9, mach: 2, gamma: 1.4, direction: [1, 0, 0] }],
    });
    model.loads.defineSteps(range(1, 5), { gas: 1 });
    return model;
  },
};

test.each(Object.keys(FEATURES))(
  '%s, and a release: bit-identical on threads and after a restart',
  { tags: ['slow'] },
  async (name) => {
    const file = join(scratchFolder(), 'restart');
    const prints: Buffer[] = [];
    for (const threads of [1, 2, 5]) {
      const model = FEATURES[name]();
      const simulation = simulate(model, { threads });
      await simulation.solve(2);
      model.constraints.release([1], ['u'], 3);
      await simulation.solve(3);
      simulation.save(file);
      await simulation.solve(5);
      await simulation.close();
      prints.push(fingerprint(simulation));
    }
    const continued = Simulation.retrieve(file, { threads: 1 });
    await continued.solve(5);
    expect(prints.map((print) => print.equals(fingerprint(continued)))).toEqual([true, true, true]);
  },
);
