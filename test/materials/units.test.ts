// No constant inside a material has a unit: in other units of stress and length, each gives the same answer.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Curve } from '../../src/materials/core/declaration.js';
import { MATERIAL_MODELS } from '../../src/materials/registry.js';
import { cp, finite, MTS, VOCE } from '../support/crystals.js';
import { LIBRARY } from '../support/library.js';
import { MATERIALS, type MaterialChoice, range } from '../support/models.js';
import { expectClose, randomStream } from '../support/numbers.js';
import { drive } from '../support/points.js';
import { PointDriver } from './point.js';

type Values = Record<string, unknown>;

const powers = (power: number, names: string) => Object.fromEntries(names.split(/\s+/).map((name) => [name, power]));

/** The power of stress in the unit of each property that has one. */
const STRESS_POWERS: Record<string, number> = {
  ...powers(
    1,
    `e yld_pt tan_e q_u h_u gp_h_u gp_beta_u gp_delta_u bulk shear shear_moduli spring_moduli plastic_modulus saturation
    power_modulus kinematic_modulus back_saturation isotropic_modulus back_modulus viscous_stress cohesion consolidation
    unit_pressure tensile_shift eta_1 softening_stress compaction_linear compaction_cubic compaction_pole tensile_limit
    mu c11 c12 c13 c33 c44 c55 theta_0 tau_y tau_v tau_a mu_0 d_0 tau_hat_y tau_hat_v boltz trap_number
    shear_modulus bulk_modulus lattice_friction hardening_modulus
    stiff_link stifft stiffs stiffn sig_peak tau_peak g_normal g_shear`,
  ),
  ...powers(-1, 'back_recovery pressure_decay aspect_growth id_v molar_volume h_partial_volume'),
  tip_rounding: 2,
};
/** Where the unit follows from an exponent: Norton's B for n = 5, and the cap of `granular` for n + m = 3. */
const OWN_POWERS: Record<string, Record<string, number>> = { creep: { b: -5 }, granular: { cap_factor: -1 } };
const LENGTH_POWERS: Record<string, number> = {
  ...powers(1, 'delta_peak g_normal g_shear'),
  ...powers(-1, 'stiff_link stifft stiffs stiffn'),
};
/** The defaults that have a unit, which a user in other units must give. */
const DEFAULTS: Record<string, Values> = {
  mises: { e: 30000 },
  cam_clay: { unit_pressure: 1 },
  granular: { softening_stress: 1 },
  powder: { tensile_limit: 1, tip_rounding: 0.1, viscous_stress: 1 },
  finite_viscoplasticity: { viscous_stress: 1 },
  finite_crystal: { shear_modulus: 80000, bulk_modulus: 164000, lattice_friction: 55, hardening_modulus: 200 },
};

function scaledCurve(curve: Curve, stress: number) {
  const times = (values: readonly number[]) => values.map((value) => value * stress);
  const own = curve.kind === 'temperature' && {
    e: curve.e * stress,
    generalized: curve.generalized && times(curve.generalized),
  };
  return { ...curve, stresses: times(curve.stresses), ...own };
}

function inUnits([model, properties]: MaterialChoice, stress: number, length = 1): MaterialChoice {
  const convert = (name: string, value: unknown): unknown => {
    if (name === 'crystal') return inUnits([model, value as Values], stress)[1];
    if (name === 'curves') return (value as Curve[]).map((curve) => scaledCurve(curve, stress));
    if (name === 'orthotropic') return (value as number[]).map((each, k) => (k >= 3 && k < 6 ? each : each * stress));
    const factor =
      stress ** (OWN_POWERS[model]?.[name] ?? STRESS_POWERS[name] ?? 0) * length ** (LENGTH_POWERS[name] ?? 0);
    if (Array.isArray(value)) return value.map((each) => each * factor);
    return typeof value === 'number' ? value * factor : value;
  };
  const given = Object.entries({ ...DEFAULTS[model], ...properties });
  return [model, Object.fromEntries(given.map(([name, value]) => [name, convert(name, value)]))];
}

const SOLIDS: Record<string, MaterialChoice> = {
  ...MATERIALS,
  ...LIBRARY,
  'Voce crystal': cp(VOCE),
  'creeping crystal': cp({ ...VOCE, harden_n: 5, alter_mode: 'on', gamma_bar: 1e-3, id_v: 1e-6 }),
  'MTS crystal': cp({ ...MTS, boltz: 1.3806e-20 }),
  'finite crystal': finite(),
  'explicit finite crystal': finite({ integrator: 'runge_kutta' }),
  'split finite crystal': finite({ integrator: 'operator_split' }),
};
const PPR = { sig_peak: 20, tau_peak: 12, g_normal: 0.5, g_shear: 0.9, shape_normal: 3, shape_shear: 4 };
const JOINTS: MaterialChoice[] = [
  ['link', { stiff_link: 100 }],
  ['linear_intf', { stifft: 3000, stiffs: 4000, stiffn: 5000 }],
  ['exp1_intf', { sig_peak: 20, delta_peak: 0.01, beta: 0.7 }],
  ['ppr', { ...PPR, ratio_normal: 0.2, ratio_shear: 0.1 }],
];

const UNITS = fc.double({ min: -9, max: 9, noNaN: true }).map((exponent) => 10 ** exponent);

test('every material model is tried in other units', () => {
  const tried = new Set([...Object.values(SOLIDS), ...JOINTS].map(([model]) => model));
  expect(MATERIAL_MODELS.map(({ name }) => name).filter((name) => !tried.has(name))).toEqual([]);
});

test.each(Object.entries(SOLIDS))('%s has the same answer in any unit of stress', (_, material) => {
  const property = fc.property(fc.nat(), UNITS, (seed, unit) => {
    const random = randomStream(seed + 1);
    // Three legs of strain, each with some compression, so that soils stay clear of their apex.
    const legs = range(1, 3).map((leg) => {
      const [xx, yy, xy, yz, xz] = range(1, 5).map(() => 0.008 * random());
      return { steps: 4, temperature: 300 + 10 * leg, strain: { xx, yy, zz: -xx - yy - 0.001 * leg, xy, yz, xz } };
    });
    const [plain, scaled] = [1, unit].map((each) => drive(inUnits(material, each), legs, { initialTemperature: 300 }));
    const inStresses = (names: string[], history: typeof plain, factor: number) =>
      names.flatMap((name) => [...history[name]].map((value) => value / factor));
    for (const names of [
      ['stress_xx', 'stress_yy', 'stress_zz', 'stress_xy', 'stress_yz', 'stress_xz'],
      ['work', 'plastic_work'],
    ])
      expectClose(inStresses(names, scaled, unit), inStresses(names, plain, 1), 1e-8);
  });
  fc.assert(property, {
    seed: 1,
    numRuns: 4,
    endOnFailure: true,
    examples: [
      [1, 1e-9],
      [2, 1e9],
    ],
  });
});

test.each(JOINTS)('%s has the same answer in any units of stress and length', (...material) => {
  const property = fc.property(fc.nat(), UNITS, UNITS, (seed, stressUnit, lengthUnit) => {
    const [plain, scaled] = [
      [1, 1],
      [stressUnit, lengthUnit],
    ].map(([stress, length]) => {
      const random = randomStream(seed + 1);
      const driver = new PointDriver(inUnits(material, stress, length));
      return range(1, 12).flatMap((step) => {
        driver.advance([
          ...range(1, 3).map(() => 0.01 * 0.1 ** Math.max(0, 7 - 2 * step) * length * random()),
          0,
          0,
          0,
        ]);
        return [...driver.stress.map((value) => value / stress), driver.work / (stress * length)];
      });
    });
    expectClose(scaled, plain, 1e-10);
  });
  fc.assert(property, {
    seed: 1,
    numRuns: 30,
    examples: [
      [1, 1e-9, 1e9],
      [2, 1e9, 1e-9],
      [3, 1e-9, 1e-9],
      [4, 1e9, 1e9],
    ],
  });
});
