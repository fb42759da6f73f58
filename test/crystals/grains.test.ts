/** @module-tag slow */

// The two crystal models at a point, against closed forms and plain statements of their equations.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as at from '../../src/kernels/grain-layout.js';
import { LATTICES, planeFamily } from '../../src/materials/crystal/lattices.js';
import { anglesOf, orientationOf, randomOrientation } from '../../src/materials/crystal/orientation.js';
import { ROTATION } from '../../src/materials/crystal/phase.js';
import { dot } from '../../src/tensor/vector.js';
import { misesStress } from '../../src/tensor/voigt.js';
import {
  combined,
  cp,
  deform,
  finite,
  GrainDriver,
  IDENTITY,
  MTS,
  matrixOf,
  stretched,
  VOCE,
} from '../support/crystals.js';
import { type MaterialChoice, range, rowOf } from '../support/models.js';
import {
  apply,
  expectAllClose,
  expectClose,
  inverse,
  largest,
  type Matrix,
  product,
  randomStream,
  rotation,
  tensorOf,
  transpose,
  voigtOf,
} from '../support/numbers.js';
import { verify } from '../support/verification.js';

const outer = (a: readonly number[], b: readonly number[]) => a.map((x) => b.map((y) => x * y));
const turned = (r: Matrix, voigt: ArrayLike<number>) =>
  voigtOf(product(product(r, tensorOf(Array.from(voigt))), transpose(r)));

function increments(seed: number, size: number) {
  const random = randomStream(seed);
  return range(1, 3).map(() => {
    const [a, b, ...shears] = range(1, 5).map(() => size * random());
    return [a, b, -a - b + 0.05 * size * random(), ...shears];
  });
}

describe('lattices and orientations', () => {
  test.each(Object.entries({ fcc: 12, bcc: 12, single: 1, roters: 12, bcc12: 12, bcc48: 48, hcp6: 6, hcp18: 18 }))(
    '%s has %i distinct systems, whose directions lie in their planes',
    (name, count) => {
      const systems = LATTICES[name];
      expectAllClose(
        systems.map(({ normal, direction }) => dot(normal, direction)),
        0,
        1e-14,
      );
      const alike = systems.flatMap((a) =>
        systems.filter((b) => Math.abs(dot(a.normal, b.normal) * dot(a.direction, b.direction)) > 0.9999),
      );
      expect([systems.length, alike.length]).toEqual([count, count]);
    },
  );

  test('families of planes have their multiplicities', () => {
    const count = (lattice: string, planes: number[][]) =>
      planes.map((plane) => planeFamily(lattice, plane as never).length);
    expect(
      count('fcc', [
        [1, 0, 0],
        [1, 1, 0],
        [1, 1, 1],
        [1, 1, 2],
        [1, 2, 3],
      ]),
    ).toEqual([3, 6, 4, 12, 24]);
    expect(
      count('hcp18', [
        [0, 0, 1],
        [1, 0, 0],
        [1, 1, 0],
        [1, 0, 1],
        [2, 1, 1],
      ]),
    ).toEqual([1, 3, 3, 6, 12]);
    const pyramids = planeFamily('hcp18', [1, 0, 1]);
    for (const { normal } of LATTICES.hcp18.slice(6))
      expect(pyramids.some((other) => Math.abs(dot(normal, other)) > 1 - 1e-12)).toBe(true);
  });

  test("Bunge's angles are three turns, Kocks' zeros are a half turn, and angles come back from their matrix", () => {
    const [first, tilt, last] = [0.4, 1.1, 5];
    const active = product(product(rotation([0, 0, 1], first), rotation([1, 0, 0], tilt)), rotation([0, 0, 1], last));
    expectClose(orientationOf('bunge', [first, tilt, last]), transpose(active).flat(), 1e-14);
    expectClose(orientationOf('kocks', [0, 0, 0]), [-1, 0, 0, 0, -1, 0, 0, 0, 1], 1e-14);
    fc.assert(
      fc.property(
        fc.nat(),
        fc.constantFrom('kocks', 'bunge'),
        fc.constantFrom(0, Math.PI, 1),
        (seed, convention, theta) => {
          for (const g of [randomOrientation(seed, 1, 2), orientationOf(convention, [seed % 6, theta, 2])])
            expectClose(orientationOf(convention, anglesOf(convention, g)), g, 1e-12);
        },
      ),
    );
  });

  test('random orientations have the moments of a uniform distribution, and stay the same for good', () => {
    const all = range(0, 19999).map((grain) => randomOrientation(1, 1 + (grain % 50), Math.floor(grain / 50)));
    const moments = (power: number) =>
      range(0, 8).map((k) => all.reduce((sum, g) => sum + g[k] ** power, 0) / all.length);
    expectAllClose(moments(1), 0, 0.015);
    expectAllClose(moments(2), 1 / 3, 0.02);
    expectAllClose(moments(4), 1 / 5, 0.03);
    expectClose(randomOrientation(2014, 1, 0).slice(0, 2), [-0.34141324490292435, -0.12746524427964528], 1e-12);
  });
});

const MODELS: Record<string, MaterialChoice> = {
  voce: cp(VOCE),
  'voce with odd powers': cp({ ...VOCE, slip_type: 'bcc48', harden_n: 7.5, voce_m: 1.7 }),
  'creeping voce': cp({ ...VOCE, slip_type: 'bcc', harden_n: 5, alter_mode: 'on', gamma_bar: 1e-3, id_v: 1e-6 }),
  hexagonal: cp({ ...VOCE, slip_type: 'hcp18', elastic_type: 'ti6242' }),
  mts: cp(MTS),
  'backward Euler': finite(),
  'backward Euler in bcc48': finite({ slip_type: 'bcc48', rate_exponent: 11.5, latent_ratio: 0.8 }),
  'Runge–Kutta': finite({ integrator: 'runge_kutta' }),
  'operator split': finite({ integrator: 'operator_split' }),
};

test.each(Object.entries(MODELS))('the tangent of %s is the derivative of its stress', (_, material) => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(2e-4, 4e-3), (seed, size) => {
      const driver = new GrainDriver(material);
      const [first, second, last] = increments(seed, size);
      driver.advance(first);
      driver.advance(second);
      const { tangent, gradient, state } = driver.attempt(last);
      const r = matrixOf(state, ROTATION);
      // The stress of a model of F changes in the frame that its tangent refers to, which the nudge must not turn.
      const stressAt = (j: number, change: number) => {
        const nudge = last.map((_, i) => (i === j ? change : 0));
        if (material[0] === 'cp') return driver.attempt(last.with(j, last[j] + change), gradient).stress;
        const point = driver.attempt(last, product(r, stretched(nudge, product(transpose(r), gradient))));
        return turned(product(transpose(r), matrixOf(point.state, ROTATION)), point.stress);
      };
      const columns = last.map((_, j) => {
        const [above, below] = [stressAt(j, 1e-7), stressAt(j, -1e-7)];
        return Array.from(above, (value, i) => (value - below[i]) / 2e-7);
      });
      expectClose(tangent, transpose(columns).flat(), 2e-5);
    }),
    { numRuns: 12 },
  );
});

test('backward Euler satisfies equations 17 and 37 to 46 of Mellbin, Hallberg and Ristinmaa', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(1e-3, 8e-3), (seed, size) => {
      const driver = new GrainDriver(finite({ seed, n_crystals: 1 }), 0.01);
      const [first, second] = increments(seed + 1, size);
      driver.advance(first);
      const { state, stress, gradient } = driver.attempt(second);
      const [old, now] = [driver.state, state].map((each) => each.subarray(driver.material.grains?.layout.headerSize));
      const [slips, g, oldG] = [
        now.subarray(at.SLIPS, at.SLIPS + 12),
        now.subarray(at.SLIPS + 12),
        old.subarray(at.SLIPS + 12),
      ];
      const flow = LATTICES.fcc.reduce(
        (sum, { direction, normal }, s) => combined(sum, slips[s], outer(direction, normal)),
        combined(IDENTITY, -1, IDENTITY),
      );
      const pade = product(inverse(combined(IDENTITY, -0.5, flow)), combined(IDENTITY, 0.5, flow));
      const elastic = product(product(gradient, matrixOf(old, at.PLASTIC_PART)), inverse(pade));
      const [[a, b, c], [d, e, f], [p, q, r]] = gradient;
      const volume = a * (e * r - f * q) - b * (d * r - f * p) + c * (d * q - e * p);
      const modulus = 80000 * volume ** (-2 / 3);
      const ratios = LATTICES.fcc.map(({ direction, normal }, s) => {
        const shear = modulus * dot(apply(elastic, direction) as never, apply(elastic, normal) as never);
        return shear / (55 + 200 * g.reduce((sum, each, t) => sum + (t === s ? 1 : 1.4) * each, 0));
      });
      expectClose(
        slips,
        ratios.map((ratio) => 1e-5 * Math.sign(ratio) * Math.abs(ratio) ** 26),
        1e-7,
      );
      expectClose(
        g,
        ratios.map((ratio, s) => (1 - (1 - 8 * oldG[s]) * Math.exp(-8 * ratio * slips[s])) / 8),
        1e-8,
      );
      const left = voigtOf(product(elastic, transpose(elastic)));
      const pressure = 82000 * (volume ** 2 - 1) - (modulus * (left[0] + left[1] + left[2])) / 3;
      const cauchy = left.map((value, i) => (modulus * value + (i < 3 ? pressure : 0)) / volume);
      expectClose(turned(matrixOf(state, ROTATION), stress), cauchy, 1e-9);
    }),
  );
});

test.each(['voce', 'mts', 'hexagonal', 'backward Euler'])(
  '%s converges through jumps and reversals of strain',
  (name) => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const driver = new GrainDriver([MODELS[name][0], { ...MODELS[name][1], seed, n_crystals: 8 }]);
        for (const [k, size] of [0.01, 1e-9, 0, 1e-4, 0.01].entries()) driver.advance(increments(seed + k, size)[0]);
        expect(misesStress(driver.stress)).toBeGreaterThan(50);
      }),
    );
  },
);

/** Without hardening, and nearly without an effect of the rate: the slip resistance is 60. */
const ideal = (texture: object, slip_type = 'fcc'): [string, MaterialChoice][] => [
  ['cp', cp({ slip_type, e: 6e6, nu: 0.3, harden_n: 300, tau_y: 60, theta_0: 0 }, texture)],
  [
    'finite_crystal',
    finite(
      {
        slip_type,
        shear_modulus: 2e6,
        bulk_modulus: 5e6,
        lattice_friction: 60,
        hardening_modulus: 0,
        rate_exponent: 300,
        reference_rate: 2e-5,
      },
      texture,
    ),
  ],
];

describe.each([0, 1])('model %i', (model) => {
  test("a single crystal flows at the stress of Schmid's law", () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const g = matrixOf(randomOrientation(seed, 1, 0));
        const axis = apply(g, [1, 0, 0]) as never;
        const factor = Math.max(
          ...LATTICES.fcc.map(({ normal, direction }) => Math.abs(dot(normal, axis) * dot(direction, axis))),
        );
        const driver = new GrainDriver(ideal({ orientation_input: 'random', seed })[model][1]);
        let strain = [1e-5, 0, 0, 0, 0, 0];
        for (const _ of range(1, 8)) {
          for (const __ of range(1, 30)) {
            const { stress, tangent } = driver.attempt(strain);
            const step = apply(
              inverse(range(1, 5).map((i) => [...tangent.subarray(6 * i + 1, 6 * i + 6)])),
              stress.subarray(1),
            );
            strain = strain.map((value, i) => value - (step[i - 1] ?? 0) * Math.min(1, 2e-6 / largest(step)));
          }
          driver.advance(strain);
        }
        expectClose(driver.stress, [60 / factor, 0, 0, 0, 0, 0], 0.005);
      }),
      { numRuns: 10 },
    );
  });

  test('random fcc grains have the Taylor factor 3.06', () => {
    const driver = new GrainDriver(ideal({ orientation_input: 'random', n_crystals: 5000 })[model][1]);
    for (const _ of range(1, 10)) driver.advance([2e-5, -1e-5, -1e-5, 0, 0, 0]);
    verify(
      'Crystals',
      `Taylor factor of random fcc grains, \`${ideal({})[model][1][0]}\``,
      misesStress(driver.stress) / 60,
      3.06,
      0.007,
    );
  });

  test('in single slip, the slip direction turns towards the axis of tension as Schmid and Boas found', async () => {
    const start = Math.PI / 3;
    const [direction, normal] = [
      [Math.cos(start), Math.sin(start), 0],
      [-Math.sin(start), Math.cos(start), 0],
    ];
    // cp takes its systems from the start of a step, which so stiff a crystal bears only in small steps.
    const [shear, tolerance] = [model === 0 ? 0.05 : 0.6, 0.002];
    const gradients = range(1, 100).map((k) => {
      const slipped = combined(IDENTITY, (-shear * k) / 100, outer(direction, normal));
      return product(rotation([0, 0, 1], -Math.atan2(slipped[1][0], slipped[0][0])), slipped);
    });
    const [, material] = ideal({ angle_convention: 'bunge', angle_type: 'radians', angles: [start, 0, 0] }, 'single')[
      model
    ];
    const grains = (await deform(material, gradients)).grains(1);
    expectClose(
      grains.angles.get(0, 0, 0) - start,
      Math.asin(Math.sin(start) / gradients[99][0][0]) - start,
      tolerance,
    );
    expectClose(grains.slips.get(0, 0), -shear, tolerance);
  });
});

const PATH = range(1, 12).map((k) =>
  combined(IDENTITY, 0.002 * k, [
    [1, 0.8, 0],
    [0, -0.4, 0.3],
    [0.2, 0, -0.6],
  ]),
);

test.each(['backward Euler', 'Runge–Kutta', 'operator split'])(
  'a rotation that is laid over the motion only turns the answer of %s',
  async (name) => {
    const turns = PATH.map((_, k) => rotation([1, 2, 3], 0.25 * (k + 1)));
    const plain = await deform(MODELS[name], PATH);
    const spun = await deform(
      MODELS[name],
      PATH.map((gradient, k) => product(turns[k], gradient)),
    );
    // The count of explicit substeps follows the element's measure of the strain, which a large turn changes.
    const tolerance = name === 'backward Euler' ? 1e-8 : 2e-3;
    expectClose(
      rowOf(spun.atCentres('stresses'), 0, 6),
      turned(turns[11], rowOf(plain.atCentres('stresses'), 0, 6)),
      tolerance,
    );
    const [before, after] = [plain, spun].map((each) => matrixOf(each.grains(1).orientations.data));
    expectClose(after.flat(), product(before, transpose(turns[11])).flat(), tolerance);
  },
);

test('a rigid rotation turns the stress and the lattices of cp, and changes nothing else', async () => {
  const turn = (angle: number) => rotation([3, -1, 2], angle);
  const plain = await deform(MODELS.voce, PATH);
  const spun = await deform(MODELS.voce, [...PATH, ...range(1, 8).map((k) => product(turn(0.2 * k), PATH[11]))]);
  const [before, after] = [plain, spun].map((each) => rowOf(each.atCentres('stresses'), 0));
  expectClose(after.slice(0, 11), [...turned(turn(1.6), before), ...before.slice(6, 11)], 1e-9);
  const [first, last] = [plain, spun].map((each) => matrixOf(each.grains(1).orientations.data));
  expectClose(last.flat(), product(first, transpose(turn(1.6))).flat(), 1e-9);
});

test('a mechanical threshold saturates at the stress that its formulas give', () => {
  const driver = new GrainDriver(
    cp({ ...MTS, slip_type: 'single', theta_0: 1e6 }, { angle_convention: 'bunge', angles: [0, 0, 0] }),
    0.01,
  );
  for (const _ of range(1, 60))
    driver.attempt([0, 0, 0, 2e-4, 0, 0], IDENTITY).state.forEach((value, k) => {
      driver.state[k] = value;
    });
  const shear = 28000 - 3000 / (Math.exp(200 / 300) - 1);
  const heat = (1.3806e-20 * 300 * Math.log(1e7 / (0.02 / Math.sqrt(3)))) / (shear * 2.87e-7 ** 3);
  const thresholds = 90 * (1 - Math.sqrt(heat / 1.2)) ** 2 + 150 * (1 - (heat / 0.9) ** (1 / 1.5)) ** (1 / 0.7);
  // The slip is √3 times the equivalent strain.
  expectClose(
    driver.attempt([0, 0, 0, 2e-4, 0, 0], IDENTITY).stress[3],
    (10 + (shear / 28000) * thresholds) * 3 ** (0.5 / 20),
    1e-3,
  );
});

test('too few substeps are a failure, and not a wrong stress', () => {
  for (const integrator of ['runge_kutta', 'operator_split'])
    expect(() =>
      new GrainDriver(finite({ integrator, substeps: 20 })).attempt([0.004, -0.002, -0.002, 0, 0, 0]),
    ).toThrow('too few to be stable');
});
