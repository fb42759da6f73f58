// The rate form `cp` in large strain and rotation, against invariances and against the finite crystal.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anglesOf, randomOrientation } from '../../src/materials/crystal/orientation.js';
import { conventionsOf } from '../../src/model/conventions.js';
import { typeOf } from '../../src/model/sections.js';
import { StateGradient } from '../../src/terms/polycrystal/state-gradient.js';
import { combined, cp, crystalBlock, finite, IDENTITY, matrixOf, VOCE } from '../support/crystals.js';
import { type MaterialChoice, range, rowOf, simulate } from '../support/models.js';
import {
  apply,
  expectClose,
  type Matrix,
  product,
  randomStream,
  relativeError,
  rotation,
  tensorOf,
  transpose,
  voigtOf,
} from '../support/numbers.js';
import { at, diagonal, drive, stressesAt, toGradient } from '../support/points.js';

const oriented = (g: Matrix) => ({
  angle_convention: 'bunge',
  angle_type: 'radians',
  angles: [...anglesOf('bunge', Float64Array.from(g.flat()))],
});
const turned = (r: Matrix, matrix: Matrix) => product(product(r, matrix), transpose(r));
const SHEAR = [
  [0, 1, 0],
  [0, 0, 0],
  [0, 0, 0],
];

test('turning the crystal together with its load only turns the stress', () => {
  const gradient = combined(diagonal(1.3, 1, 1 / 1.3), 0.4, SHEAR);
  const errorOf = (seed: number, conventions: 'exact' | 'warp3d') => {
    const [g, r] = [1, 2].map((grain) => matrixOf(randomOrientation(seed, 1, grain)));
    const plain = drive(cp(VOCE, oriented(g)), [toGradient(gradient, 50)], { conventions });
    const other = drive(cp(VOCE, oriented(product(g, transpose(r)))), [toGradient(turned(r, gradient), 50)], {
      conventions,
    });
    const expected = [...voigtOf(turned(r, tensorOf(stressesAt(plain)))), at(plain, 'c2')];
    const found = [...stressesAt(other), at(other, 'c2')];
    return Math.hypot(...found.map((value, k) => value - expected[k])) / at(plain, 'mises');
  };
  fc.assert(
    fc.property(fc.nat(), (seed) => errorOf(seed, 'exact') < 1e-6),
    { numRuns: 5, seed: 1 },
  );
  expect(errorOf(1, 'warp3d')).toBeGreaterThan(0.01);
});

test.each([
  ['rolling', (share: number) => diagonal(Math.exp(0.7 * share), 1, Math.exp(-0.7 * share))],
  ['simple shear', (share: number) => combined(IDENTITY, 2 * share, SHEAR)],
])('after %s, grains have the stress that F = Fᵉ Fᵖ gives them', { tags: ['slow'] }, (_, gradientAt) => {
  const texture = { orientation_input: 'random', n_crystals: 10 };
  const crystal = { e: 208000, nu: 0.3, tau_y: 60, theta_0: 0, harden_n: 20, alter_mode: 'on', gamma_bar: 1e-3 };
  const twin = {
    shear_modulus: 80000,
    lattice_friction: 60,
    hardening_modulus: 0,
    rate_exponent: 20,
    reference_rate: 1e-3,
  };
  const legs = range(1, 500).map((k) => toGradient(gradientAt(k / 500)));
  const deviatorOf = (material: MaterialChoice) => {
    const history = drive(material, legs);
    return stressesAt(history).map((value, k) => value - (k < 3 ? at(history, 'mean_stress') : 0));
  };
  expectClose(deviatorOf(cp(crystal, texture)), deviatorOf(finite(twin, texture)), 0.005);
});

test('a crystal that is sheared along its only system keeps its lattice, and so its stress', () => {
  const material = cp({ ...VOCE, slip_type: 'single', theta_0: 0 }, oriented(IDENTITY));
  const [coarse, fine] = [500, 1000].map((steps) => drive(material, [toGradient(combined(IDENTITY, 2, SHEAR), steps)]));
  // The update is of first order, so two sizes of step give its limit.
  const limitOf = (name: string) => 2 * at(fine, name) - at(coarse, name);
  // The slip is √3 times the equivalent strain.
  expectClose(limitOf('stress_xy'), 60 * 3 ** (0.5 / 20), 1e-3);
  expectClose(limitOf('c3'), 2 / Math.sqrt(3), 1e-3);
});

test('the elastic work is the strain energy, however the strain is divided', () => {
  for (const steps of [1, 7]) {
    const material = cp({ e: 70000, nu: 0.3, tau_y: 60, tau_v: 130 }, { angles: [10, 20, 30] });
    const history = drive(material, [{ steps, strain: { xx: 0.004 } }], { finiteStrain: false });
    expect(at(history, 'c2')).toBeGreaterThan(0.1);
    expectClose(at(history, 'c1'), at(history, 'stress_xx') ** 2 / (2 * 70000), 1e-4);
  }
});

/** Returns the Mises stress of a brick with the gradient term that is turned by `r` in 20 steps, and then bent. */
async function bend(size: number, r: (share: number) => Matrix, k_0 = 3e4) {
  const block = crystalBlock(cp({ ...VOCE, k_0, b: 2.87e-7 * size }, { angles: [10, 20, 30] }), {
    size: [size, size, size],
  });
  block.model.setParameters({ extrapolate: false });
  const simulation = simulate(block.model);
  const place = ([x, y, z]: number[], step: number) => {
    const curvature = (0.004 * Math.max(0, step - 20)) / size;
    return apply(r(Math.min(1, step / 20)), [x + curvature * x * y, y - 0.5 * curvature * x * x, z]);
  };
  for (const step of range(1, 26)) {
    block.model.constraints.clear();
    for (const [k, point] of block.points.entries()) {
      const [u, v, w] = place(point, step).map((value, i) => value - place(point, step - 1)[i]);
      block.model.constraints.fix([k + 1], { u, v, w });
    }
    await simulation.solve(step);
  }
  return rowOf(simulation.atCentres('stresses'), 0)[7];
}

test('the gradient of a linear field is exact in a distorted brick', () => {
  const section = { type: 'l3disop', rule: '2x2x2' };
  const { shape, rules } = typeOf(section);
  const random = randomStream(1);
  const positions = shape.nodes.map((node) => node.map((value) => value + 0.3 * random()));
  const slopes = range(1, 9).map(() => range(1, 3).map(random));
  const field = rules[0].points.flatMap((point) => apply(slopes, apply(transpose(positions), shape.values(point))));
  const errorUnder = (name: 'exact' | 'warp3d') => {
    const gradient = new StateGradient(section as never, conventionsOf(name));
    const found = gradient.find(Float64Array.from(positions.flat()), Float64Array.from(field), 0, 9);
    return relativeError(found, slopes.flat());
  };
  expect(errorUnder('exact')).toBeLessThan(1e-13);
  expect(errorUnder('warp3d')).toBeGreaterThan(0.05);
});

test('the gradient term depends neither on the unit of length nor on a rigid turn', async () => {
  const plain = await bend(1, () => IDENTITY);
  expect(Math.abs(plain / (await bend(1, () => IDENTITY, 0)) - 1)).toBeGreaterThan(0.01);
  expectClose(await bend(1e-6, () => IDENTITY), plain, 1e-6);
  expectClose(await bend(1, (share) => rotation([1, 2, 3], 1.5 * share)), plain, 1e-6);
});
