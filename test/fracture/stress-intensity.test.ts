/** @module-tag slow */

import { describe, expect, test } from 'vitest';
import { DomainPlanner } from '../../src/fracture/domain/plan.js';
import { type Domain, Model } from '../../src/index.js';
import { Topology } from '../../src/mesh/topology.js';
import {
  boundaryLayer,
  crackedDisc,
  gridOf,
  holdInPlaneStrain,
  PLANE_MODULUS,
  POISSON,
  press,
  ringValues,
  SHEAR_MODULUS,
  spaced,
  sweptModel,
  throughDomain,
  williams,
  YOUNG,
} from '../support/cracks.js';
import { near } from '../support/meshes.js';
import { range, simulate } from '../support/models.js';
import { apply, expectAllClose, expectClose, randomStream, rotation } from '../support/numbers.js';
import { verify } from '../support/verification.js';

const WITH_K = { interaction: ['plane strain'] } as const;

/** The map √(1 + w) takes rings around w = 0 to a half plane with a crack from 0 to 1. Its rim is near √(last radius). */
const aroundTip = (radii: number[], angles: number[]) =>
  gridOf(radii, angles, (r, angle) => {
    const [real, imaginary] = [1 + r * Math.cos(angle), r * Math.sin(angle)];
    const size = Math.hypot(real, imaginary);
    const root = (square: number) => (square < 1e-12 ? 0 : Math.sqrt(square));
    return [root((size + real) / 2), Math.sign(angle) * root((size - real) / 2)];
  });

test('an edge crack through half of a strip has the handbook K', async () => {
  const outline = [
    [1, 0],
    [1, 0.25],
    [1, 0.5],
    [1, 1],
    [0.75, 1],
    [0.5, 1],
    [0.25, 1],
    [0, 1],
    [0, 0.5],
    [0, 0.25],
    [0, 0],
  ];
  const fan = gridOf([0, 0.03, 0.08, 0.16, 0.3, 0.5, 0.75, 1], range(0, 10), (share, k) => [
    0.5 + share * (outline[k][0] - 0.5),
    share * outline[k][1],
  ]);
  const body = sweptModel({ section: [...fan, ...gridOf(spaced(0, 1, 4), [1, 1.5, 2])], tips: [0.5] });
  holdInPlaneStrain(body);
  body.model.constraints.fix(
    body.nodesWhere(([x, y]) => x > 0.4999 && y === 0),
    { v: 0 },
  );
  body.model.constraints.fix(body.frontAt(1), { u: 0 });
  press(body, near(1, 2), -10);
  const simulation = simulate(body.model);
  await simulation.solve(1);
  const result = simulation.domainIntegrals(
    throughDomain(body.frontAt(0.5), [2, 3, 4, 5], { ...WITH_K, symmetric: true }),
  );
  // Tada, Paris and Irwin, The Stress Analysis of Cracks Handbook, for a/W = 0.5.
  const angle = Math.PI / 4;
  const shape =
    (Math.sqrt(Math.tan(angle) / angle) * (0.752 + 2.02 * 0.5 + 0.37 * (1 - Math.sin(angle)) ** 3)) / Math.cos(angle);
  for (const quantity of ['KI plane strain', 'K from J plane strain'] as const)
    verify(
      'Fracture',
      `edge crack of Tada et al.: ${quantity}`,
      ringValues(result, quantity),
      10 * Math.sqrt(Math.PI * 0.5) * shape,
      0.01,
    );
  expect(result.warnings).toEqual([]);
});

test('an inclined crack in a wide plate has K_I, K_II and T at both tips', async () => {
  const [stress, incline] = [10, Math.PI / 6];
  const turn = rotation([0, 0, 1], incline);
  const right = aroundTip(
    [0, 0.03, 0.08, 0.2, 0.4, 0.7, 1, 1.6, 3, 7, 20, 70, 300, 1600],
    spaced(-Math.PI, Math.PI, 16),
  );
  const body = sweptModel({
    section: [...right, ...right.map((corners) => corners.map(([x, y]) => [-x, -y]))],
    tips: [-1, 1],
    isCut: (x) => Math.abs(x) < 1 - 1e-9,
    bend: (point) => apply(turn, point),
  });
  holdInPlaneStrain(body);
  for (const node of body.nodesWhere(([x, y]) => Math.hypot(x, y) > 35)) {
    const [x, y] = body.points[node - 1];
    body.model.constraints.fix([node], {
      u: (-stress * x * POISSON * (1 + POISSON)) / YOUNG,
      v: (stress * y) / PLANE_MODULUS,
    });
  }
  body.model.loads.defineSteps([1], {});
  const simulation = simulate(body.model);
  await simulation.solve(1);
  const [c, s, k] = [Math.cos(incline), Math.sin(incline), stress * Math.sqrt(Math.PI)];
  for (const tip of [-1, 1]) {
    const results = simulation.frontIntegrals({
      ...WITH_K,
      front: body.frontAt(tip),
      normal: [-s, c, 0],
      rings: [3, 4],
    });
    const all = (quantity: Parameters<typeof ringValues>[1]) =>
      results.flatMap((result) => ringValues(result, quantity));
    verify('Fracture', `inclined crack, tip ${tip}: KI plane strain`, all('KI plane strain'), k * c * c, 0.01);
    // The two tips have opposite directions of growth, and one normal.
    verify('Fracture', `inclined crack, tip ${tip}: KII plane strain`, all('KII plane strain'), tip * k * s * c, 0.01);
    verify(
      'Fracture',
      `inclined crack, tip ${tip}: T11 plane strain`,
      all('T11 plane strain'),
      stress * (s * s - c * c),
      0.01,
    );
    expectAllClose(all('J'), (k * c) ** 2 / PLANE_MODULUS, 0.01);
  }
});

describe('a penny crack of radius 1 in a large ball', () => {
  const K = (2 * 10) / Math.sqrt(Math.PI);
  const options = { ...WITH_K, normal: [0, 1, 0], symmetric: true, rings: [2, 3] } as const;

  async function solvePenny(
    isClosed: boolean,
    load: 'remote stress' | 'face pressure',
    conventions: 'exact' | 'warp3d' = 'exact',
  ) {
    const body = sweptModel({
      section: aroundTip([0, 0.015, 0.035, 0.08, 0.2, 0.5, 1, 2, 6, 25, 144], spaced(0, Math.PI, 6)),
      layers: isClosed ? spaced(0, 2 * Math.PI, 16) : spaced(0, Math.PI / 2, 8),
      tips: [1],
      bend: ([r, y, angle]) => [r * Math.cos(angle), y, r * Math.sin(angle)],
    });
    const { constraints } = body.model;
    const onPlane = (axis: number) =>
      range(1, body.points.length).filter((node) => near(axis, 0)(body.points[node - 1]));
    constraints.fix(
      body.nodesWhere(([r, y]) => r > 1 - 1e-9 && y < 1e-9),
      { v: 0 },
    );
    constraints.fix(onPlane(0), { u: 0 });
    constraints.fix(onPlane(2), { w: 0 });
    // The stresses along the crack that a hydrostatic pull brings do nothing to K.
    if (load === 'remote stress') press(body, ([r, y]) => Math.hypot(r, y) > 11, -10);
    else press(body, ([r, y]) => r < 1 + 1e-9 && y < 1e-9, 10);
    const simulation = simulate(body.model, { conventions });
    await simulation.solve(1);
    return { simulation, front: body.frontAt(1) };
  }

  test.each([
    [true, 'remote stress'],
    [false, 'remote stress'],
    [false, 'face pressure'],
  ] as const)("has Sneddon's K all along a whole front (closed: %s) under %s", async (isClosed, load) => {
    const { simulation, front } = await solvePenny(isClosed, load);
    const random = randomStream(3);
    const shuffled = front
      .map((node) => [random(), node])
      .sort(([a], [b]) => a - b)
      .map(([, node]) => node);
    const results = simulation.frontIntegrals({ ...options, front: shuffled });
    for (const quantity of ['KI plane strain', 'K from J plane strain'] as const)
      verify(
        'Fracture',
        `Sneddon's penny crack, ${isClosed ? 'whole' : 'quarter'}, ${load}: ${quantity}`,
        results.flatMap((result) => ringValues(result, quantity)),
        K,
        0.01,
      );
    expectClose(
      results.map(({ distance }) => distance),
      isClosed ? spaced(0, 2 * Math.PI, 16).slice(0, -1) : spaced(0, Math.PI / 2, 8),
      1e-3,
    );
    expect(results.map(({ node }) => node).sort()).toEqual(front.filter((_, k) => k % 2 === 0).sort());
    expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
  });

  test('has it in single domains, and as the mean over all of its curved front', async () => {
    const { simulation, front } = await solvePenny(false, 'face pressure');
    for (const piece of [
      { front: front.slice(2, 7), type: 'b' },
      { front: front.slice(2, 7), type: 'b', faceTraction: [0, 10, 0] },
      { front: front.slice(4, 7), type: 'a' },
      { front: front.slice(4, 11), type: 'd' },
      { front, type: 'd' },
    ] as const) {
      const result = simulation.domainIntegrals({ ...options, order: 'quadratic', ...piece });
      for (const quantity of ['KI plane strain', 'K from J plane strain'] as const)
        expectAllClose(ringValues(result, quantity), K, 0.01);
      expect(result.warnings).toEqual([]);
    }
  });

  test.each([false, true])('has it as in WARP3D with a given face traction (circular: %s)', async (circular) => {
    const { simulation, front } = await solvePenny(false, 'face pressure', 'warp3d');
    const domain: Domain = { ...options, front: front.slice(2, 7), order: 'quadratic', type: 'b', circular };
    const result = simulation.domainIntegrals({ ...domain, faceTraction: [0, 10, 0] });
    for (const quantity of ['KI plane strain', 'K from J plane strain'] as const)
      expectAllClose(ringValues(result, quantity), K, 0.01);
    expect(result.warnings).toEqual([]);
    expect(simulation.domainIntegrals(domain).warnings).toEqual([
      expect.stringContaining('give "crack face tractions"'),
    ]);
  });
});

test('a front that starts straight has no circle, so `circular` leaves it a polynomial', async () => {
  const body = boundaryLayer(2, {
    layers: [0, 0.25, 0.5],
    bend: ([x, y, z]) => [x + 0.1 * Math.max(0, z - 0.25) ** 2, y, z],
  });
  const simulation = simulate(body.model, { conventions: 'warp3d' });
  await simulation.solve(1);
  const [polynomial, circle] = [false, true].map((circular) =>
    ringValues(
      simulation.domainIntegrals(throughDomain(body.frontAt(0), [6, 7], { ...WITH_K, symmetric: true, circular })),
      'KI plane strain',
    ),
  );
  expectAllClose(circle, 2, 0.02);
  expect(circle).toEqual(polynomial);
});

test.each(['q3disop', 'tet10'])('%s gives back the K_I, K_II and T of a Williams field', async (type) => {
  const body = crackedDisc(false, { type, layers: [0, 0.01] });
  holdInPlaneStrain(body);
  body.moveRim(williams(30, -12, 25));
  const simulation = simulate(body.model);
  await simulation.solve(1);
  const result = simulation.domainIntegrals(throughDomain(body.frontAt(0), [4, 5, 6, 7], WITH_K));
  expectAllClose(ringValues(result, 'KI plane strain'), 30, 0.01);
  expectAllClose(ringValues(result, 'KII plane strain'), -12, 0.01);
  expectAllClose(ringValues(result, 'T11 plane strain'), 25, 0.01);
  expectAllClose(ringValues(result, 'T33 plane strain'), POISSON * 25, 0.01);
  expectAllClose(ringValues(result, 'J'), (30 ** 2 + 12 ** 2) / PLANE_MODULUS, 0.01);
  expect(result.warnings).toEqual([]);
});

test('an antiplane field gives back its K_III and T₁₃', async () => {
  const body = crackedDisc(false);
  body.model.constraints.fix(range(1, body.points.length), { u: 0, v: 0 });
  body.moveRim((r, angle) => ({
    w: (2 * 20 * Math.sqrt(r / (2 * Math.PI)) * Math.sin(angle / 2) + 15 * r * Math.cos(angle)) / SHEAR_MODULUS,
  }));
  const simulation = simulate(body.model);
  await simulation.solve(1);
  const result = simulation.domainIntegrals(throughDomain(body.frontAt(0), [3, 5, 7], WITH_K));
  expectAllClose(ringValues(result, 'KIII'), 20, 0.01);
  expectAllClose(ringValues(result, 'KIII from J'), 20, 0.01);
  expectAllClose(ringValues(result, 'T13'), 15, 0.01);
  expectAllClose(ringValues(result, 'KI plane strain'), 0, 1e-9);
});

test('every function type, the one-point rule and q given by hand find K with 8-node bricks', async () => {
  const body = boundaryLayer(30, { type: 'l3disop', layers: [0, 0.1, 0.3] }, 28, 16, 0.8);
  const simulation = simulate(body.model);
  await simulation.solve(1);
  const front = body.frontAt(0);
  const byHand = body.places.map(([x, y], k) => ({ nodes: [k + 1], q: Math.max(0, 1 - 2 * Math.hypot(x, y)) }));
  for (const options of [
    { type: 'a', front: front.slice(0, 2) },
    { type: 'b' },
    { type: 'c', front: front.slice(1) },
    { onePoint: true },
    { rings: undefined, weights: byHand, elements: range(1, body.elements.length) },
  ] as const) {
    const result = simulation.domainIntegrals(
      throughDomain(front, [18, 22], { symmetric: true, order: 'linear', ...options }),
    );
    expectAllClose(ringValues(result, 'K from J plane strain'), 30, 0.01);
  }
});

test.each([
  ['q3disop', false],
  ['tet10', false],
  ['q3disop', true],
] as const)(
  'a pressure on the faces of %s gives the J of the same pull from afar (finite strain: %s)',
  async (type, finiteStrain) => {
    const js: number[][] = [];
    for (const isRemote of [true, false]) {
      const body = crackedDisc(true, { type, finiteStrain, layers: [0, 0.01] }, 12, 10, 0.68);
      holdInPlaneStrain(body);
      body.model.constraints.fix(body.frontAt(1).slice(0, 1), { u: 0 });
      press(body, ([x, y]) => (isRemote ? Math.hypot(x, y) > 0.9 : x < 1e-9 && y < 1e-9), isRemote ? -10 : 10);
      const simulation = simulate(body.model);
      await simulation.solve(1);
      const results = simulation.frontIntegrals({
        front: body.frontAt(0),
        normal: [0, 1, 0],
        symmetric: true,
        rings: [5, 7],
      });
      js.push([0, 1].map((ring) => results.reduce((sum, { values }) => sum + values.J[ring].value, 0)));
    }
    expectClose(js[1], js[0], 0.01);
  },
);

test('a whole front that ends at a mid-side node names it by its number, in a mesh whose numbers have gaps', () => {
  const { points, elements, frontAt } = crackedDisc(true, {}, 2, 2);
  const model = new Model('gaps');
  model.materials.define('solid', 'linear_elastic', { e: YOUNG, nu: POISSON });
  model.mesh.load({
    coordinates: Float64Array.from(points.flat()),
    incidences: Int32Array.from(elements.flat(), (node) => node - 1),
    nodeNumbers: Int32Array.from(points, (_, k) => 10 * (k + 1)),
    typeNames: ['q3disop'],
    types: new Uint8Array(elements.length),
    sets: [],
    orientations: new Float64Array(0),
  });
  model.mesh.setElements(range(1, elements.length), { material: 'solid' });
  const [corner, middle] = frontAt(0).map((node) => 10 * node);
  const planner = new DomainPlanner(model, new Topology(model.mesh));
  expect(() => planner.whole({ front: [corner, middle], normal: [0, 1, 0], rings: [1] })).toThrow(
    new RegExp(`must alternate .* at node ${middle}$`),
  );
});
