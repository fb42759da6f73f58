// Holds the SIMD element kernels to the textbook formulas, written with plain matrices.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { typeOf } from '../../src/model/sections.js';
import { ContinuumElement } from '../../src/terms/solid/continuum.js';
import {
  apply,
  expectClose,
  inverse,
  type Matrix,
  product,
  randomStream,
  relativeError,
  rotation,
  tensorOf,
  transpose,
  voigtOf,
} from '../support/numbers.js';

const { shape, rules } = typeOf({ type: 'l3disop' });
const [rule] = rules;
const sum = (a: Matrix, b: Matrix, factor = 1): Matrix =>
  a.map((row, i) => row.map((value, j) => value + factor * b[i][j]));
const scaled = (a: Matrix, factor: number): Matrix => sum(a, a, factor - 1);
const determinant = ([a, b, c]: Matrix) =>
  a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);

/** Per point: the 6×24 matrix B̄, the volume, and the Jacobian. */
function strainMatrices(nodes: Matrix, meanShare: number) {
  const points = rule.points.map((point, p) => {
    const derivatives = shape.derivatives(point).map((row) => [...row]);
    const jacobian = product(transpose(nodes), derivatives);
    return {
      jacobian,
      gradients: product(derivatives, inverse(jacobian)),
      volume: determinant(jacobian) * rule.weights[p],
    };
  });
  const whole = points.reduce((volume, point) => volume + point.volume, 0);
  const mean = points.map(({ gradients, volume }) => scaled(gradients, volume / whole)).reduce((a, b) => sum(a, b));
  return points.map(({ gradients, volume, jacobian }) => {
    const columns = gradients.flatMap(([x, y, z], a) =>
      [
        [x, 0, 0, y, 0, z],
        [0, y, 0, x, z, 0],
        [0, 0, z, 0, y, x],
      ].map((column, i) =>
        column.map((value, k) => value + (k < 3 ? (meanShare * (mean[a][i] - gradients[a][i])) / 3 : 0)),
      ),
    );
    return { b: transpose(columns), volume, jacobian };
  });
}

/** By averaging with the inverse transpose. */
function polarRotation(f: Matrix): Matrix {
  let r = f;
  for (let k = 0; k < 30; k++) r = scaled(sum(r, transpose(inverse(r))), 0.5);
  return r;
}

function setUp(seed: number, motion: number) {
  const random = randomStream(seed);
  const noise = (size: number) => shape.nodes.map(() => [0, 1, 2].map(() => size * random()));
  const nodes = sum(
    shape.nodes.map((node) => [...node]),
    noise(0.25),
  );
  const turned = product(nodes, rotation([random(), random(), 1], 3 * random()));
  const displacement = sum(sum(turned, nodes, -1), noise(motion));
  const increment = noise(motion);
  const element = new ContinuumElement(shape, rule);
  element.coordinates.set(nodes.flat());
  element.displacement.set(displacement.flat());
  element.increment.set(increment.flat());
  const root = Array.from({ length: 6 }, () => Array.from({ length: 6 }, random));
  return { element, nodes, displacement, increment, random, tangent: product(root, transpose(root)) };
}

function stiffnessOf({ stiffness }: ContinuumElement): Matrix {
  const lower = (r: number, c: number) =>
    stiffness[9 * (8 * Math.floor(r / 3) + Math.floor(c / 3)) + 3 * (r % 3) + (c % 3)];
  return Array.from({ length: 24 }, (_, r) =>
    Array.from({ length: 24 }, (_, c) => (r >= c ? lower(r, c) : lower(c, r))),
  );
}

describe.each([
  { bbar: false, stabilization: 0 },
  { bbar: true, stabilization: 0 },
  { bbar: true, stabilization: 0.3 },
])('a brick with %o', (options) => {
  const meanShare = options.bbar ? 1 - options.stabilization : 0;

  test.each([false, true])('has the strains and forces of the plain formulas; finite strain: %s', (finiteStrain) => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const { element, nodes, displacement, increment, random } = setUp(seed, 0.1);
        const formulation = { ...options, finiteStrain, stressTerms: true };
        const at = (share: number) =>
          strainMatrices(finiteStrain ? sum(sum(nodes, displacement), increment, share) : nodes, meanShare);
        const [initial, middle, end] = [strainMatrices(nodes, 0), at(0.5), at(1)];
        expect(element.findStrains(formulation)).toBe(-1);
        let force = [new Array(24).fill(0)];
        for (const [p, { b, volume }] of end.entries()) {
          const [rMiddle, rEnd] = [middle, end].map((state) =>
            polarRotation(product(state[p].jacobian, inverse(initial[p].jacobian))),
          );
          const strain = tensorOf(apply(middle[p].b, increment.flat()).map((value, k) => (k < 3 ? value : value / 2)));
          expectClose(element.strains[p], voigtOf(product(product(transpose(rMiddle), strain), rMiddle), 2), 1e-11);
          const stress = Array.from({ length: 6 }, random);
          element.stresses[p].set(stress);
          force = sum(force, product([voigtOf(product(product(rEnd, tensorOf(stress)), transpose(rEnd)))], b), volume);
        }
        element.findForce(formulation);
        expectClose(element.force, force[0], 1e-11);
      }),
      { numRuns: 10 },
    );
  });

  /** With `exactTerms` the moduli give the rate of the Kirchhoff stress, so the Cauchy stress also falls as a point swells. */
  function differentiate(finiteStrain: boolean, stressTerms: boolean, stressLevel: number, exactTerms = false) {
    const { element, tangent, random, nodes, displacement } = setUp(3, 1e-7);
    const formulation = { ...options, finiteStrain, stressTerms, exactTerms };
    const volumesAt = (increment: Float64Array) =>
      strainMatrices(
        sum(
          sum(nodes, displacement),
          nodes.map((_, a) => [...increment.subarray(3 * a, 3 * a + 3)]),
        ),
        0,
      ).map(({ volume }) => volume);
    const initialVolumes = volumesAt(new Float64Array(24));
    const before = Array.from({ length: 6 }, () => stressLevel * random());
    const forceAt = (k: number, change: number) => {
      element.increment.fill(0)[k] = change;
      element.findStrains(formulation);
      const thinning = volumesAt(element.increment).map((volume, p) => (exactTerms ? initialVolumes[p] / volume : 1));
      for (const [p, strain] of element.strains.entries()) {
        element.stresses[p].set(apply(tangent, strain).map((value, i) => (value + before[i]) * thinning[p]));
        element.tangents[p].set(tangent.flat());
      }
      element.findForce(formulation);
      return [...element.force];
    };
    const differences = Array.from(
      { length: 24 },
      (_, k) => scaled(sum([forceAt(k, 1e-6)], [forceAt(k, -1e-6)], -1), 5e5)[0],
    );
    forceAt(0, 0);
    element.findStiffness(formulation);
    return relativeError(stiffnessOf(element).flat(), transpose(differences).flat());
  }

  test('has the derivative of its force as stiffness', () => {
    expect(differentiate(false, true, 1)).toBeLessThan(1e-8);
    expect(differentiate(true, true, 0)).toBeLessThan(1e-8);
  });

  test('has the true stress terms on request, even where the stresses are as large as the moduli', () => {
    expect(differentiate(true, true, 1, true)).toBeLessThan(1e-6);
  });

  test('has with those of WARP3D a finite-strain stiffness that is off by less than the ratio of stress to modulus', () => {
    expect(differentiate(true, true, 0.01)).toBeLessThan(0.003);
  });
});

test('an element that is turned inside out says so', () => {
  const { element, nodes } = setUp(1, 0);
  element.displacement.fill(0);
  element.increment.set(nodes.flatMap(([x]) => [-1.5 * x, 0, 0]));
  expect(
    element.findStrains({ finiteStrain: true, bbar: true, stabilization: 0, stressTerms: true }),
  ).toBeGreaterThanOrEqual(0);
});
