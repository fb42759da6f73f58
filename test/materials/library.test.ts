// The composed materials in elements and in decks.

import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/index.js';
import { findMaterialModel } from '../../src/materials/registry.js';
import { isSolid } from '../../src/space/element-type.js';
import { ELEMENT_TYPES } from '../../src/space/element-types.js';
import { combined, IDENTITY } from '../support/crystals.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { AA5182, LIBRARY, MOSLER_ELASTICITY, NECKING_STEEL, WEALD_CLAY } from '../support/library.js';
import { meshedModel } from '../support/meshes.js';
import {
  type BlockOptions,
  blockModel,
  fingerprint,
  holdOnPlanes,
  type MaterialChoice,
  moveBoundary,
  range,
  rowOf,
  simulate,
  total,
} from '../support/models.js';
import { expectClose, largest, randomStream } from '../support/numbers.js';
import { at, drive, lonePoint, pull, stressesAt, toGradient } from '../support/points.js';

const ONE_OF_EACH = Object.values(
  Object.fromEntries(
    Object.entries(LIBRARY)
      .toReversed()
      .map((entry) => [entry[1][0], entry]),
  ),
);
const STEP = [
  [-0.012, 0.01, 0.002],
  [-0.003, 0.004, 0.006],
  [0.004, 0, 0.005],
];

/** A clamped block that is pressed and sheared into uneven flow. */
function bentBlock(material: MaterialChoice, options: BlockOptions, size = 0.004) {
  const block = blockModel({ size: [2, 1, 1], distortion: 0.2, material, finiteStrain: true, ...options });
  block.model.constraints.fix(block.at({ x: 0 }), { u: 0, v: 0, w: 0 });
  block.model.constraints.fix(block.at({ x: 2 }), { u: -size, v: size / 2, w: 0 });
  block.model.loads.defineSteps(range(1, 10), {});
  return block;
}

describe.each(ONE_OF_EACH)('%s', (_, material) => {
  test('is in every solid element of finite strain what it is at a point', async () => {
    const axes = findMaterialModel(material[0])?.takesAxes ? [1, 2, 0, 0, 1, 1] : undefined;
    const expected = stressesAt(drive(material, [toGradient(combined(IDENTITY, 2, STEP), 2, 2)], { axes }));
    for (const { name } of ELEMENT_TYPES.filter((type) => isSolid(type) && !type.hasIncompatibleModes)) {
      const block = meshedModel([{ type: name, divisions: [1, 1, 1] }], material, true);
      const { mesh } = block.model;
      mesh.setElements(range(1, mesh.elementCount), { type: name, material: 'solid', finiteStrain: true, axes });
      moveBoundary({ ...block, boundary: range(1, mesh.nodeCount) } as never, STEP);
      block.model.loads.defineSteps([1, 2], {});
      const simulation = simulate(block.model);
      await simulation.solve(2);
      expectClose(rowOf(simulation.atCentres('stresses'), mesh.elementCount - 1, 6), expected, 1e-7);
    }
  });

  test('is bit-identical on 1 and 3 threads, and after save and retrieve', { tags: ['slow'] }, async () => {
    const file = join(scratchFolder(), 'restart');
    const prints = [];
    for (const threads of [1, 3]) {
      const { model } = bentBlock(material, { divisions: [8, 5, 5] }, material[0] === 'powder' ? 0.002 : 0.004);
      model.setParameters({ convergence: { 'norm residual': 0.01 }, adaptive: true, lineSearch: true });
      const simulation = simulate(model, { threads });
      await simulation.solve(2);
      if (threads > 1) simulation.save(file);
      await simulation.solve(3);
      expect(simulation.energies.plastic > 0).toBe(material[0] !== 'hyperelastic');
      prints.push(fingerprint(simulation));
    }
    const continued = Simulation.retrieve(file, { threads: 1 });
    await continued.solve(3);
    expect([prints[1], fingerprint(continued)].map((print) => print.equals(prints[0]))).toEqual([true, true]);
  });

  test('expands freely without stress, and keeps an initial stress that its supports hold', () => {
    const dense = { granular: { hardening_start: 4 }, cam_clay: { consolidation: 200 } }[material[0]];
    const heated = drive([material[0], { ...material[1], ...dense, alpha: 1e-4 }], [{ steps: 2, temperature: 100 }]);
    expectClose([at(heated, 'strain_xx'), at(heated, 'strain_zz')], [0.01, 0.01], 1e-5);
    const initialStress = { xx: -0.3, yy: -0.2, zz: -0.25, xy: 0.02 };
    const held = drive([material[0], { ...material[1], ...dense }], [toGradient(IDENTITY)], { initialStress });
    expectClose(stressesAt(held), [-0.3, -0.2, -0.25, 0.02, 0, 0], 1e-7);
  });
});

test.each([
  [false, 0],
  [true, 0],
  [true, 0.3],
])(
  "with B-bar %s and the stabilization %d, Newton's method converges quadratically at large strain",
  async (bbar, bbarStabilization) => {
    for (const material of [
      ['hyperelastic', { bulk: 5, shear: 1 }],
      ['endochronic', { bulk: 5, shear: 1, branches: [0.5, 1] }],
    ]) {
      const iterations: number[] = [];
      const { model } = bentBlock(material as MaterialChoice, { divisions: [4, 3, 3], bbar }, -0.2);
      model.setParameters({ bbarStabilization });
      await simulate(model, {
        onEvent: (event) => event.kind === 'accepted' && iterations.push(event.iterations),
      }).solve(6);
      expect(Math.max(...iterations.slice(1))).toBeLessThanOrEqual(4);
    }
  },
);

test('the mean volume keeps nearly incompressible rubber from locking', async () => {
  const forceOf = async (bulk: number, bbar: boolean) => {
    const { model, at } = bentBlock(['hyperelastic', { bulk, shear: 1 }], { divisions: [6, 4, 4], bbar }, -0.02);
    model.setParameters({ convergence: { 'norm residual': 1e-4 }, adaptive: true });
    const simulation = simulate(model);
    // Further on, the locked bricks buckle under their own false pressure.
    await simulation.solve(1);
    return total(simulation.atNodes('reactions'), at({ x: 2 }), 0);
  };
  expectClose(await forceOf(1e5, true), await forceOf(1e3, true), 0.01);
  expect((await forceOf(1e5, false)) / (await forceOf(1e5, true))).toBeGreaterThan(20);
});

test('the internal energy of a foam is its stored energy, at half its volume', async () => {
  const block = blockModel({ material: ['hyperelastic', { bulk: 2, shear: 1, energy: 'hencky' }], finiteStrain: true });
  holdOnPlanes(block);
  moveBoundary(
    block,
    IDENTITY.map((row) => row.map((value) => -0.002 * value)),
  );
  block.model.loads.defineSteps(range(1, 100), {});
  const simulation = simulate(block.model);
  await simulation.solve(100);
  expectClose(simulation.energies.internal, Math.log(0.8 ** 3) ** 2, 1e-5);
});

test('clay under its initial stress stays at rest, and is as stiff as that stress makes it', async () => {
  const block = blockModel({
    material: ['cam_clay', { ...WEALD_CLAY, tensile_shift: 0, consolidation: 200 }],
    finiteStrain: true,
  });
  holdOnPlanes(block);
  block.model.initial.setStress([1], [-138, -138, -138, 0, 0, 0]);
  const cell = block.model.loads.definePattern('cell');
  for (const face of [2, 4, 5]) cell.setOnElements([1], { kind: 'face', face, pressure: 1 });
  block.model.loads.defineSteps([1], { cell: 138 });
  block.model.loads.defineSteps([2], { cell: 0.01 });
  const simulation = simulate(block.model);
  await simulation.solve(1);
  expect(largest(simulation.atNodes('displacements').data)).toBeLessThan(1e-12);
  await simulation.solve(2);
  // The modulus is that of the Kirchhoff stress J σ, so the true pressure p rises by that plus p for a unit of compression.
  expectClose(-0.01 / (3 * simulation.atNodes('displacements').get(7, 0)), 7404.8 + 138, 1e-3);
});

test('each element set has its own axes', async () => {
  const block = blockModel({ material: ['hyperelastic', MOSLER_ELASTICITY], divisions: [3, 1, 1], finiteStrain: true });
  const sets = [undefined, [0, 1, 0, 1, 0, 0], [0, 0, 2, 0, 1, 1]];
  for (const [k, axes] of sets.entries())
    block.model.mesh.setElements([k + 1], { type: 'l3disop', material: 'solid', finiteStrain: true, axes });
  moveBoundary(block, [
    [1e-7, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ]);
  block.model.loads.defineSteps([1], {});
  const simulation = simulate(block.model);
  await simulation.solve(1);
  expectClose(
    range(0, 2).map((element) => simulation.atCentres('stresses').get(element, 0) / 1e-7),
    [240710, 211050, 229250],
    1e-6,
  );
});

test('the check of convexity agrees with chords of the yield surface', () => {
  // Cazacu and Barlat's isotropic surface is convex for −3√3/2 ≤ c ≤ 3√3/4, in their sign and range.
  const isAccepted = (c: number) => {
    try {
      return Boolean(
        lonePoint(['variational_plasticity', { yld_pt: 1, cazacu_a: Array(6).fill(1), cazacu_b: Array(11).fill(c) }]),
      );
    } catch (error) {
      expect((error as Error).message).toContain('not convex');
      return false;
    }
  };
  const isConvex = (c: number) => {
    const point = (angle: number) =>
      [Math.cos(angle), Math.sin(angle)].map(
        (value) => value / Math.cbrt(1 - (2 * c * Math.cos(3 * angle)) / 27 ** 0.5),
      );
    return range(0, 359).every((k) => {
      const [a, b, d] = [-1, 0, 1].map((offset) => point(((k + offset) * Math.PI) / 180));
      return (b[0] - a[0]) * (d[1] - b[1]) - (b[1] - a[1]) * (d[0] - b[0]) >= 0;
    });
  };
  const values = [-2.7, -1.4, -1.2, 0, 1, 1.27, 1.33, 2, 3];
  expect(values.map(isAccepted)).toEqual(values.map((c) => Math.abs(c) < 2.5 && isConvex(c)));
  expect(values.filter(isAccepted)).toEqual([-1.2, 0, 1, 1.27]);
});

test('the return for the Lode angle is the closest point of the surface', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(0.5, 0.9999), fc.constantFrom(0, 1, 1.7), (seed, b, c) => {
      const random = randomStream(seed);
      const [xx, yy] = [0.02 * random(), 0.02 * random()];
      const history = drive(
        ['lode_plasticity', { bulk: 1e3, shear: 500, yld_pt: 0.1, lode_a: 1, lode_b: b, lode_c: c }],
        [{ steps: 1, strain: { xx, yy, zz: -xx - yy } }],
      );
      const distance = (stresses: number[]) =>
        Math.hypot(...[xx, yy, -xx - yy].map((strain, i) => 1000 * strain - stresses[i]));
      const surface = range(0, 5999).map((k) => {
        const angle = (k * Math.PI) / 3000;
        const mises = 0.1 / Math.cos(Math.acos(b * Math.cos(3 * angle)) / 3 - (c * Math.PI) / 6);
        return distance([0, 1, 2].map((i) => (2 / 3) * mises * Math.cos(angle - (2 * Math.PI * i) / 3)));
      });
      fc.pre(at(history, 'c3') === 1);
      expect(Math.abs(distance(stressesAt(history)) - Math.min(...surface))).toBeLessThan(1e-5);
    }),
    { numRuns: 20 },
  );
});

test('a cone that is pulled apart rests at its apex', () => {
  const history = drive(LIBRARY['Drucker–Prager'], [
    { steps: 2, strain: { xx: 0.01, yy: 0.008, zz: 0.009, xy: 0.001 } },
  ]);
  expectClose(
    stressesAt(history).map((stress) => stress * at(history, 'volume_ratio')),
    [16 / 0.58, 16 / 0.58, 16 / 0.58, 0, 0, 0],
    1e-5,
  );
});

test('a failed local solve cuts the step', { tags: ['slow'] }, async () => {
  const solve = async (adaptive: boolean) => {
    const block = blockModel({
      material: [
        'corotational_plasticity',
        { ...AA5182, yld_pt: 0.5, saturation: 0, back_saturation: 0, integrator: 'forward_euler' },
      ],
    });
    moveBoundary(block, [
      [0, 0.1, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    block.model.loads.defineSteps([1], {});
    block.model.setParameters({ adaptive });
    const simulation = simulate(block.model);
    await simulation.solve(1);
    return simulation.atCentres('stresses').get(0, 3);
  };
  await expect(solve(false)).rejects.toThrow('the step is too large for explicit integration');
  expectClose(await solve(true), 0.5 / Math.sqrt(2 * 1.61), 1e-9);
});

const NONLINEAR = 'elements\n 1 type l3disop nonlinear material steel';
const deckWith = (properties: string, parts = {}) =>
  cubeDeck({ material: `material steel\n properties ${properties}`, elements: NONLINEAR, ...parts });

test('a deck gives axes, lists of numbers and `states` output', async () => {
  const { lines, warnings } = await run(
    deckWith('corotational_plasticity e 1000 hill 0.65 0.57 0.43,\n 1.5 1.5 1.61 yld_pt 5 plastic_modulus 100', {
      elements: 'elements\n 1 type l3disop linear material steel axes 0 1 0, -1 0 0',
      output: 'output flat text element states',
    }),
  );
  const measure = 10 * Math.sqrt(0.65 + 0.43);
  const row = lines('wem0000001_text_corotational_plasticity').filter((line) => line && !line.startsWith('#'))[0];
  expectClose(row.trim().split(/ +/).slice(0, 3).map(Number), [(measure - 5) / 100, measure, 1], 1e-5);
  expect(warnings).toEqual([]);
});

test.each([
  ['lode_plasticity yld_pt 5 lode_b 1.2', '3:38: lode_b must lie between 0 and 0.999999 for a convex'],
  ['granular cone_factor 0.2 lode_beta 0.9', '3:38: lode_beta must lie between -0.7559 and 0.7559 for a convex'],
  ['log_hill yld_pt 5 hill 1 1 -0.6 1 1 1', 'the yield surface of hill is not convex'],
  ['log_hill yld_pt 5 hill 1 1 1 1 1', 'expected a number for hill'],
  ['mandel_plasticity yld_pt 5 cazacu_a 1 1 1 1 1 1 cazacu_b 2 2 2 2 2 2 2 2 2 2 2', 'cazacu_b is not convex'],
  ['rate_potential yld_pt 5 srp_exponent 1.5 srp 1 1 1 1 1 1 0 1 1 1 1 1 1 1 1 0 1 1', 'the potential vanishes'],
  ['hyperelastic energy hencky orthotropic 1 1 1 0.6 0.6 0.6 1 1 1', 'positive definite'],
  ['hyperelastic orthotropic 1 1 1 0.3 0.3 0.3 1 1 1', 'need "energy hencky" or "energy st_venant"'],
  ['log_mises', 'it needs a positive yld_pt'],
  ['log_mises yld_pt 5 saturation 3', 'saturation_rate must be given'],
  ['log_mises yld_pt 5 bulk 3', 'shear must be given'],
  [
    'cam_clay shear 1 compression_index 0.1 swelling_index 0.2 specific_volume 2',
    'must be less than compression_index',
  ],
  ['endochronic branches 1 2 3', 'expected a number for branches'],
  ['semi_implicit_sand friction_table 0 1 0, 0 2 1', 'must rise from 0'],
  ['powder compaction_pole 1 compaction_limit -1 aspect 0.05', 'zero stress lies outside the yield surface'],
])('"%s" is a located error', async (properties, message) => {
  const { status, errors } = await attempt(deckWith(properties));
  expect([status, errors]).toEqual(['bad input', [expect.stringContaining(message)]]);
  expect(errors[0]).toMatch(/^deck:3:\d+: /);
});

test.each([
  [{ elements: 'elements\n 1 type l3disop linear material steel' }, 'needs nonlinear elements'],
  [{ elements: `${NONLINEAR} axes 1 0 0 2 0 0` }, 'neither zero nor parallel'],
  [
    { material: 'material steel\n properties mises yld_pt 5', elements: `${NONLINEAR} axes 1 0 0 0 1 0` },
    'no material axes',
  ],
  [
    { settings: 'initial conditions\n stresses\n 1 -900. -900. -900.' },
    'which no elastic strain of material steel gives',
  ],
])('%j is an error', async (parts, message) => {
  const { errors } = await attempt(deckWith('hyperelastic e 1000 energy st_venant', parts));
  expect(errors[0]).toContain(message);
});

test('a property that the others leave unused is named', async () => {
  const { warnings } = await run(
    deckWith('log_mises e 900 bulk 800 shear 400 yld_pt 50 saturation_rate 3 plastic_spin'),
  );
  expect(warnings.map((warning) => /steel: (\S+) is unused/.exec(warning)?.[1])).toEqual([
    'e',
    'saturation_rate',
    'plastic_spin',
  ]);
});

test('a granular soil that starts beyond its cap is warned of', async () => {
  const warningsWith = async (start: number) =>
    (
      await attempt(
        deckWith(`granular cap_factor 1e-4 cone_factor 0.26 eta_1 3 tensile_shift 6.5 hardening_start ${start}`, {
          compute: '',
        }),
      )
    ).warnings;
  expect([await warningsWith(0.016), await warningsWith(4)]).toEqual([[expect.stringContaining('beyond the cap')], []]);
});

test('a graded yield stress reaches each point', async () => {
  const block = blockModel({
    material: ['log_mises', { ...NECKING_STEEL, saturation: 0, plastic_modulus: 0, yld_pt: 'fgm' }],
    divisions: [1, 2, 1],
    finiteStrain: true,
  });
  for (const [k, [, y]] of block.points.entries()) block.model.grading.set([k + 1], { yld_pt: 100 + 200 * y });
  moveBoundary(block, [
    [0, 0, 0.05],
    [0, 0, 0],
    [0, 0, 0],
  ]);
  block.model.loads.defineSteps([1], {});
  const simulation = simulate(block.model);
  await simulation.solve(1);
  expectClose(
    [0, 1].map((element) => simulation.atCentres('stresses').get(element, 9)),
    [150, 250],
    1e-9,
  );
});

test('a step of any size gives the same tension in logarithmic strain', () => {
  const [one, many] = [1, 50].map((steps) => stressesAt(drive(['log_mises', NECKING_STEEL], [pull(1.5, steps)])));
  expectClose(one, many, 1e-9);
});
