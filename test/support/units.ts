// How the constants of each material change with the units of stress and length. The unit of time stays.

import type { Curve } from '../../src/materials/core/declaration.js';
import { cp, finite, MTS, VOCE } from './crystals.js';
import { LIBRARY } from './library.js';
import { MATERIALS, type MaterialChoice } from './models.js';

type Values = Record<string, unknown>;

const powers = (power: number, names: string) => Object.fromEntries(names.split(/\s+/).map((name) => [name, power]));

/** The power of stress in the unit of each property that has one. */
const STRESS_POWERS: Record<string, number> = {
  ...powers(
    1,
    `e rho yld_pt tan_e q_u h_u gp_h_u gp_beta_u gp_delta_u bulk shear shear_moduli spring_moduli plastic_modulus saturation
    power_modulus kinematic_modulus back_saturation isotropic_modulus back_modulus viscous_stress cohesion consolidation
    unit_pressure tensile_shift eta_1 softening_stress compaction_linear compaction_cubic compaction_pole tensile_limit
    mu c11 c12 c13 c33 c44 c55 theta_0 tau_y tau_v tau_a mu_0 d_0 tau_hat_y tau_hat_v boltz trap_number
    shear_modulus bulk_modulus lattice_friction hardening_modulus
    stiff_link mass_link stifft stiffs stiffn sig_peak tau_peak g_normal g_shear`,
  ),
  ...powers(-1, 'back_recovery pressure_decay aspect_growth id_v molar_volume h_partial_volume'),
  tip_rounding: 2,
};
/** Where the unit follows from an exponent: Norton's B for n = 5, and the cap of `granular` for n + m = 3. */
const OWN_POWERS: Record<string, Record<string, number>> = { creep: { b: -5 }, granular: { cap_factor: -1 } };
const LENGTH_POWERS: Record<string, number> = {
  ...powers(1, 'delta_peak g_normal g_shear'),
  ...powers(-1, 'stiff_link mass_link stifft stiffs stiffn'),
  rho: -2,
  boltz: 3,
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

/** Returns a material whose stresses and lengths are larger by these factors. The stress of a link is its force. */
export function inUnits([model, properties]: MaterialChoice, stress: number, length = 1): MaterialChoice {
  const convert = (name: string, value: unknown): unknown => {
    if (name === 'crystal') return inUnits([model, value as Values], stress, length)[1];
    if (name === 'curves') return (value as Curve[]).map((curve) => scaledCurve(curve, stress));
    if (name === 'orthotropic') return (value as number[]).map((each, k) => (k >= 3 && k < 6 ? each : each * stress));
    const isBurgersVector = model === 'cp' && name === 'b';
    const lengthPower = isBurgersVector ? 1 : (LENGTH_POWERS[name] ?? 0);
    const factor = stress ** (OWN_POWERS[model]?.[name] ?? STRESS_POWERS[name] ?? 0) * length ** lengthPower;
    if (Array.isArray(value)) return value.map((each) => each * factor);
    return typeof value === 'number' ? value * factor : value;
  };
  const given = Object.entries({ ...DEFAULTS[model], ...properties });
  return [model, Object.fromEntries(given.map(([name, value]) => [name, convert(name, value)]))];
}

/** Every material of a solid, with each constant that has a unit. */
export const SOLIDS: Record<string, MaterialChoice> = {
  ...MATERIALS,
  ...LIBRARY,
  'Voce crystal': cp(VOCE),
  'creeping crystal': cp({ ...VOCE, harden_n: 5, alter_mode: 'on', gamma_bar: 1e-3, id_v: 1e-6 }),
  'MTS crystal': cp({ ...MTS, boltz: 1.3806e-20 }),
  'finite crystal': finite(),
  'explicit finite crystal': finite({ integrator: 'runge_kutta' }),
  'split finite crystal': finite({ integrator: 'operator_split' }),
};
