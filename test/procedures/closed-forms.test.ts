import { describe, expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { blockModel, holdOnPlanes, MATERIALS, moveBoundary, range, rowOf, simulate, total } from '../support/models.js';
import {
  apply,
  expectClose,
  type Matrix,
  product,
  rotation,
  tensorOf,
  transpose,
  voigtOf,
} from '../support/numbers.js';
import { verify } from '../support/verification.js';

const [YOUNG, POISSON] = [200, 0.3];
const SHEAR = YOUNG / (2 * (1 + POISSON));
const LAME = (2 * SHEAR * POISSON) / (1 - 2 * POISSON);

describe.each([true, false])('distorted bricks, B-bar: %s', (bbar) => {
  test('pass the patch test', async () => {
    const block = blockModel({ divisions: [3, 3, 3], distortion: 0.3, bbar });
    const gradient = [
      [1, 2, -1],
      [0.5, -2, 3],
      [2, 1, 4],
    ].map((row) => row.map((value) => 1e-3 * value));
    moveBoundary(block, gradient);
    block.model.loads.defineSteps([1], {});
    const simulation = simulate(block.model);
    await simulation.solve(1);
    expectClose(
      simulation.atNodes('displacements').data,
      block.points.flatMap((point) => apply(gradient, point)),
      1e-12,
    );
    const strain = [1, -2, 4, 2.5, 4, 1].map((value) => 1e-3 * value);
    const stress = strain.map((value, k) => (k < 3 ? LAME * 3e-3 + 2 * SHEAR * value : SHEAR * value));
    const [stresses, strains] = [simulation.atPoints('stresses'), simulation.atNodes('strains')];
    for (let element = 0; element < 27; element++)
      for (let point = 0; point < 8; point++) expectClose(rowOf(stresses.pick(element), point, 6), stress, 1e-11);
    for (let node = 0; node < 64; node++) expectClose(rowOf(strains, node, 6), strain, 1e-11);
  });
});

test('bricks collapsed to wedges carry a uniform stress under a face pressure', async () => {
  const model = new Model();
  model.materials.define('solid', 'linear_elastic', { e: YOUNG, nu: POISSON });
  model.mesh.setNodeCount(8);
  model.mesh.setElementCount(2);
  for (const node of range(0, 7)) model.mesh.setCoordinates(node + 1, node & 1, (node >> 1) & 1, node >> 2);
  model.mesh.setIncidences(1, [1, 2, 4, 4, 5, 6, 8, 8]);
  model.mesh.setIncidences(2, [1, 4, 3, 3, 5, 8, 7, 7]);
  model.mesh.setElements([1, 2], { type: 'l3disop', material: 'solid' });
  model.constraints.fix([1, 3, 5, 7], { u: 0 });
  model.constraints.fix([1, 2, 5, 6], { v: 0 });
  model.constraints.fix([1, 2, 3, 4], { w: 0 });
  model.loads.definePattern('press').setOnElements([1, 2], { kind: 'face', face: 2, pressure: 3 });
  model.loads.defineSteps([1], { press: 1 });
  model.setParameters({ convergence: { 'norm residual': 1e-8 } });
  const simulation = simulate(model);
  await simulation.solve(1);
  for (const element of [0, 1])
    expectClose(rowOf(simulation.atCentres('stresses'), element, 6), [0, 0, -3, 0, 0, 0], 1e-12);
});

test.each(['kinematic', 'gurson'])('a rigid rotation only turns the stress of a yielded %s body', async (name) => {
  const block = blockModel({ divisions: [2, 2, 2], distortion: 0.25, material: MATERIALS[name], finiteStrain: true });
  const stretch = tensorOf([1.01, 0.996, 0.995, 0.003, 0, 0.001]);
  const simulation = simulate(block.model);
  block.model.loads.defineSteps(range(1, 41), {});
  block.model.setParameters({ extrapolate: false });
  let reached = tensorOf([1, 1, 1, 0, 0, 0]);
  const deformTo = async (next: Matrix) => {
    moveBoundary(
      block,
      next.map((row, i) => row.map((value, j) => value - reached[i][j])),
    );
    reached = next;
    await simulation.solve(simulation.step + 1);
  };
  await deformTo(stretch);
  const before = rowOf(simulation.atCentres('stresses'), 3, 11);
  expect(before[8]).toBeGreaterThan(0.005);
  for (const k of range(1, 40)) await deformTo(product(rotation([1, 2, 3], k / 20), stretch));
  const r = rotation([1, 2, 3], 2);
  const after = rowOf(simulation.atCentres('stresses'), 3, 11);
  expectClose(after.slice(0, 6), voigtOf(product(product(r, tensorOf(before)), transpose(r))), 1e-8);
  expectClose(after[8], before[8], 1e-8);
});

// Dodds and Healy (1991), for a hypoelastic solid with the Green–Naghdi rate.
describe('at large strain', () => {
  test('a bar stretched to seven times its length has σ = E ln λ', async () => {
    const block = blockModel({ finiteStrain: true });
    holdOnPlanes(block);
    block.model.constraints.fix(block.at({ x: 1 }), { u: 0.02 });
    block.model.loads.defineSteps(range(1, 300), {});
    // The stress terms of the tangent are meant for stresses far below the moduli.
    block.model.setParameters({ maximumIterations: 100, consistentQ: false });
    const simulation = simulate(block.model);
    for (const stretch of [2, 4, 7]) {
      await simulation.solve(50 * (stretch - 1));
      verify(
        'Dodds 1991',
        `elastic bar: σ/E at the stretch ${stretch}`,
        simulation.atCentres('stresses').get(0, 0) / YOUNG,
        Math.log(stretch),
        3e-5,
      );
      expectClose(
        total(simulation.atNodes('reactions'), block.at({ x: 1 }), 0),
        stretch ** (-2 * POISSON) * YOUNG * Math.log(stretch),
        3e-5,
      );
    }
  });

  test('simple shear up to γ = 8 does not oscillate', async () => {
    const block = blockModel({ finiteStrain: true });
    moveBoundary(block, [
      [0, 0.02, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    block.model.loads.defineSteps(range(1, 400), {});
    const simulation = simulate(block.model);
    for (const shear of [1, 4, 8]) {
      await simulation.solve(50 * shear);
      const b = Math.atan(shear / 2);
      const normal = 4 * SHEAR * (Math.cos(2 * b) * Math.log(Math.cos(b)) + b * Math.sin(2 * b) - Math.sin(b) ** 2);
      const tangential =
        2 * SHEAR * Math.cos(2 * b) * (2 * b - 2 * Math.tan(2 * b) * Math.log(Math.cos(b)) - Math.tan(b));
      expectClose(rowOf(simulation.atCentres('stresses'), 0, 6), [normal, -normal, 0, tangential, 0, 0], 3e-5);
      verify(
        'Dodds 1991',
        `simple shear: σ₁₂/G at γ = ${shear}`,
        simulation.atCentres('stresses').get(0, 3) / SHEAR,
        tangential / SHEAR,
        1e-4,
      );
    }
  });
});

describe("Newmark's average acceleration", () => {
  test('conserves the energy of an elastic body, even with long steps', async () => {
    const block = blockModel({
      divisions: [4, 2, 2],
      distortion: 0.2,
      material: ['linear_elastic', { e: YOUNG, rho: 2 }],
    });
    block.model.constraints.fix(block.at({ x: 0 }), { u: 0, v: 0, w: 0 });
    block.model.initial.setVelocity(block.at({ x: 1 }), { u: 1, v: 0.5 });
    block.model.loads.defineSteps(range(1, 60), {});
    block.model.setParameters({ timeStep: 0.05 });
    const simulation = simulate(block.model);
    const internal: number[] = [];
    for (const step of range(1, 60)) {
      await simulation.solve(step);
      // The end face of the four layers carries an eighth of the mass.
      expectClose(simulation.energies.kinetic + simulation.energies.internal, 0.5 * (2 / 8) * 1.25, 2e-2);
      internal.push(simulation.energies.kinetic + simulation.energies.internal);
    }
    expectClose(
      internal,
      internal.map(() => internal[0]),
      1e-11,
    );
    expect(simulation.energies.internal).toBeGreaterThan(0.01);
  });

  test('is of second order', async () => {
    const errorWith = async (steps: number) => {
      // Half of the unit mass swings on a spring of stiffness 2, so ω = 2.
      const block = blockModel({ material: ['linear_elastic', { e: 2, nu: 0, rho: 1 }] });
      holdOnPlanes(block);
      block.model.initial.setVelocity(block.at({ x: 1 }), { u: 1 });
      block.model.loads.defineSteps(range(1, steps), {});
      block.model.setParameters({ timeStep: 1.2 / steps });
      const simulation = simulate(block.model);
      await simulation.solve(steps);
      return simulation.atNodes('displacements').get(1, 0) - Math.sin(2.4) / 2;
    };
    expect((await errorWith(20)) / (await errorWith(40))).toBeCloseTo(4, 1);
    expect((await errorWith(40)) / (await errorWith(80))).toBeCloseTo(4, 2);
  });
});

test('reactions balance body forces and tractions, along skewed axes too', async () => {
  const block = blockModel({ divisions: [2, 2, 2], size: [2, 1, 1], distortion: 0.2 });
  const { model, at } = block;
  model.constraints.setAxes(at({ x: 0 }), rotation([1, 1, 0], 0.7) as never);
  model.constraints.fix(at({ x: 0 }), { u: 0, v: 0, w: 0 });
  const pattern = model.loads.definePattern('load');
  pattern.setOnElements(range(1, 8), { kind: 'body', z: -3 });
  pattern.setOnElements([5, 6, 7, 8], { kind: 'face', face: 2, x: 0.5, y: 1 });
  model.loads.defineSteps([1], { load: 2 });
  const simulation = simulate(model);
  await simulation.solve(1);
  expectClose(
    [0, 1, 2].map((axis) => total(simulation.atNodes('reactions'), at({ x: 0 }), axis)),
    [-2, -4, 12],
    1e-11,
  );
});

test('free thermal expansion causes no stress', async () => {
  const block = blockModel({
    divisions: [2, 2, 2],
    distortion: 0.2,
    material: ['linear_elastic', { e: YOUNG, alphax: 1e-3, alphaz: 2e-3 }],
  });
  holdOnPlanes(block);
  block.model.initial.setTemperature(range(1, 27), 20);
  block.model.loads.definePattern('heat').addNodal(range(1, 27), { temperature: 5 });
  block.model.loads.defineSteps([1, 2], { heat: 1 });
  const simulation = simulate(block.model);
  await simulation.solve(2);
  expectClose(rowOf(simulation.atNodes('displacements'), 26), [0.01, 0, 0.02], 1e-11);
  expect(rowOf(simulation.atNodes('temperatures'), 26)).toEqual([30, 10]);
  expect(simulation.atCentres('stresses').get(0, 7)).toBeLessThan(1e-12);
});
