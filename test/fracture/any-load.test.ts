/** @module-tag slow */

import { describe, expect, test } from 'vitest';
import type { DomainResult } from '../../src/index.js';
import {
  type Body,
  boundaryLayer,
  ELASTIC,
  gridOf,
  holdInPlaneStrain,
  PLANE_MODULUS,
  POISSON,
  ringValues,
  sweptModel,
  throughDomain,
  YOUNG,
} from '../support/cracks.js';
import { watch } from '../support/growth.js';
import { near } from '../support/meshes.js';
import { range, simulate } from '../support/models.js';
import { expectAllClose, expectClose } from '../support/numbers.js';
import { verify } from '../support/verification.js';

const WITH_K = { interaction: ['plane strain'], symmetric: true } as const;

describe('a centre crack of half length 1, where the uncracked plate has a stress σ(x) across it,', () => {
  const EXPANSION = 1e-5;
  const PER_DEGREE = (YOUNG * EXPANSION) / (1 - POISSON);
  const STEPS = [0, 0.003, 0.01, 0.03, 0.07, 0.15, 0.3, 0.6, 1];
  /** K = 2/√π ∫ σ(x)/√(1 − x²) dx, for σ = 3x and for a σ that falls from 4 to 1 at x = 0.7. */
  const OF_SLOPE = 6 / Math.sqrt(Math.PI);
  const OF_STEP = Math.sqrt(Math.PI) + OF_SLOPE * Math.asin(0.7);
  const stepAt = (x: number) => (x < 0.7 ? 4 : 1);

  function quarterPlate(unit = 1) {
    const xs = [...STEPS.toReversed().map((step) => 1 - step), ...STEPS.slice(1).map((step) => 1 + step), 4, 10, 40];
    const body = sweptModel({
      section: gridOf(
        [...xs, 0.66, 0.74].sort((a, b) => a - b),
        [...STEPS, 2, 4, 10, 40],
      ),
      tips: [1],
      material: ['linear_elastic', { e: YOUNG * unit, nu: POISSON, alpha: EXPANSION }],
    });
    holdInPlaneStrain(body);
    body.model.constraints.fix(body.nodesWhere(near(0, 0)), { u: 0 });
    body.model.constraints.fix(
      body.nodesWhere(([x, y]) => y === 40 || (y === 0 && x >= 1)),
      { v: 0 },
    );
    const pattern = body.model.loads.definePattern('load');
    body.model.loads.defineSteps([1], { load: 1 });
    const middleOf = (element: number) => {
      const xs = body.elements[element - 1].map((node) => body.points[node - 1][0]);
      return (Math.min(...xs) + Math.max(...xs)) / 2;
    };
    return { ...body, pattern, middleOf, all: range(1, body.elements.length) };
  }

  async function integralsOf(body: Body) {
    const simulation = simulate(body.model);
    await simulation.solve(1);
    return simulation.domainIntegrals(throughDomain(body.frontAt(1), [4, 6, 8, 9], WITH_K));
  }

  /** T is the stress along the crack less that across it, both at the tip of the uncracked plate. */
  function check(load: string, result: DomainResult, k: number, t: number) {
    verify('Fracture', `weight function, ${load}: KI plane strain`, ringValues(result, 'KI plane strain'), k, 0.01);
    expectAllClose(ringValues(result, 'K from J plane strain'), Math.abs(k), 0.01);
    expectAllClose(ringValues(result, 'T11 plane strain'), t, 0.03);
    expect(result.warnings).toEqual(k < 0 ? [expect.stringContaining('the crack is closed')] : []);
  }

  test('has its K and T under a body force', async () => {
    const body = quarterPlate();
    const along = (3 * (1 - POISSON)) / POISSON;
    body.pattern.setOnElements(body.all, { kind: 'body', x: -along });
    for (const { element, face } of body.facesWhere(near(0, 40)))
      body.pattern.setOnElements([element], { kind: 'face', face, pressure: -40 * along });
    check('body force', await integralsOf(body), OF_SLOPE, along - 3);
  });

  test('has them under nodal temperatures, with their sign', async () => {
    const body = quarterPlate();
    for (const [k, [x]] of body.places.entries())
      body.pattern.addNodal([k + 1], { temperature: (3 * Math.min(x, 2)) / PER_DEGREE });
    check('nodal temperatures', await integralsOf(body), -OF_SLOPE, 3);
  });

  test('has them under element temperatures', async () => {
    const body = quarterPlate();
    for (const element of body.all)
      body.pattern.setOnElements([element], {
        kind: 'temperature',
        change: -stepAt(body.middleOf(element)) / PER_DEGREE,
      });
    check('element temperatures', await integralsOf(body), OF_STEP, -1);
  });

  test('has them under residual stress', async () => {
    const body = quarterPlate();
    for (const element of body.all)
      body.model.initial.setStress([element], [0, stepAt(body.middleOf(element)), 0, 0, 0, 0]);
    check('residual stress', await integralsOf(body), OF_STEP, -1);
  });

  test.each([1, 1e-12])(
    'has them under loads on several faces of an element, in a unit of stress of %d',
    async (unit) => {
      const body = quarterPlate(unit);
      // The supports take the pressure on the sides.
      const sides = [0, 1].flatMap((z) => body.facesWhere(near(2, z)));
      for (const { element, face } of [...sides, ...body.facesWhere(([x, y]) => y === 0 && x <= 1)])
        body.pattern.setOnElements([element], { kind: 'face', face, pressure: 5 * unit });
      const result = await integralsOf(body);
      const inUnits = (
        quantity: 'KI plane strain' | 'K from J plane strain' | 'T11 plane strain' | 'T33 plane strain',
      ) => ringValues(result, quantity).map((value) => value / unit);
      expectAllClose(
        [...inUnits('KI plane strain'), ...inUnits('K from J plane strain')],
        5 * Math.sqrt(Math.PI),
        0.01,
      );
      expectAllClose(inUnits('T11 plane strain'), -5, 0.02);
      expectAllClose(inUnits('T33 plane strain'), -10 * POISSON, 0.02);
    },
  );

  test.each(['graded', 'joined'])('has one K on rings within and across %s moduli', async (kind) => {
    const body = quarterPlate();
    const { model } = body;
    model.materials.define('other', 'linear_elastic', { e: kind === 'graded' ? 'fgm' : 3 * YOUNG, nu: POISSON });
    const others = body.all.filter((element) => kind === 'graded' || body.middleOf(element) > 1.15);
    model.mesh.setElements(others, { type: 'q3disop', material: 'other' });
    if (kind === 'graded')
      for (const [k, [x]] of body.places.entries()) model.grading.set([k + 1], { e: YOUNG * Math.exp(Math.min(x, 2)) });
    model.constraints.fix(body.nodesWhere(near(1, 40)), { v: 0.01 });
    const result = await integralsOf(body);
    // The innermost ring sees hardly any change of the moduli.
    const [inner] = ringValues(result, 'K from J plane strain');
    expectAllClose(
      [...ringValues(result, 'KI plane strain'), ...ringValues(result, 'K from J plane strain')],
      inner,
      0.01,
    );
    expect(Math.abs(result.values.J[3].terms[6])).toBeGreaterThan(0.1 * result.values.J[3].value);
  });
});

test('the two kinetic terms of J cancel in a smooth field of velocity, and add up as in WARP3D', async () => {
  for (const [conventions, sign] of [
    ['exact', -1],
    ['warp3d', 1],
  ] as const) {
    const body = boundaryLayer(0, { material: [ELASTIC[0], { ...ELASTIC[1], rho: 1 }], rule: '3x3x3' }, 4, 6);
    body.model.setConventions(conventions);
    for (const [k, [x, y]] of body.points.entries())
      if (Math.hypot(x, y) < 0.9) body.model.initial.setVelocity([k + 1], { u: 1 + x });
    body.model.setParameters({ timeStep: 1e-9, convergence: { 'norm displacement': 1e-3 } });
    const simulation = simulate(body.model);
    await simulation.solve(1);
    const [{ terms }] = simulation.domainIntegrals(throughDomain(body.frontAt(0), [3], { symmetric: true })).values.J;
    expectClose(terms[3], sign * terms[2], 1e-4);
  }
});

test('a tangent that leans out of the crack plane, or within it, leaves J as it is, and the run says so once', async () => {
  const body = boundaryLayer(30);
  const { simulation, events } = watch(body.model);
  await simulation.solve(1);
  const jWith = (tangent: [number, number, number]) =>
    ringValues(simulation.domainIntegrals(throughDomain(body.frontAt(0), [4, 6], { symmetric: true, tangent })), 'J');
  expectAllClose(jWith([0, 0, 1]), 30 ** 2 / PLANE_MODULUS, 0.01);
  expect(events('note')).toEqual([]);
  expectClose(jWith([0, 0.3, 1]), jWith([0, 0, 1]), 1e-9);
  expectClose(jWith([0.3, 0, 1]), jWith([0, 0, 1]), 1e-3);
  expect(events('note').map(({ message }) => message)).toContainEqual(expect.stringContaining('the weight q'));
  expect(new Set(events('note').map(({ message }) => message)).size).toBe(events('note').length);
});

test('the integrals of a solved step do not change with the time step of the next', async () => {
  const body = boundaryLayer(0, {}, 4, 6);
  const flow = { velocity: 100, mach: 2, gamma: 1.4, direction: [1, 0, 0] };
  const table = [0, 4].map((time) => ({ ...flow, time, pressure: 1 + time }));
  const pattern = body.model.loads.definePattern('flow');
  for (const { element, face } of body.facesWhere(([x, y]) => x < 1e-9 && y < 1e-9))
    pattern.setOnElements([element], { kind: 'piston', face, table });
  body.model.loads.defineSteps([1], { flow: 1 });
  body.model.setParameters({ timeStep: 1 });
  const simulation = simulate(body.model);
  await simulation.solve(2);
  const faceTerm = () =>
    simulation.domainIntegrals(throughDomain(body.frontAt(0), [3], { symmetric: true })).values.J[0].terms[4];
  const before = faceTerm();
  body.model.setParameters({ timeStep: 0.1 });
  expect(before).not.toBe(0);
  expect(faceTerm()).toBe(before);
});
