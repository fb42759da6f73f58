// The properties of a crystal of the `cp` model, with WARP3D's names and defaults, and its elasticity.

import { invertDefinite } from '../../tensor/dense.js';
import {
  choiceParameter,
  NOT_NEGATIVE,
  numberParameter,
  type Parameter,
  POSITIVE,
  type Properties,
  PropertyError,
} from '../core/declaration.js';
import { POISSON_RANGE } from '../core/parameters.js';
import { LATTICES } from './lattices.js';

export const RATE_EXPONENT_RANGE = {
  contains: (n: number) => n >= 1 && n <= 500,
  requirement: 'lie between 1 and 500',
};
export const SLIP_TYPE = choiceParameter('slip_type', Object.keys(LATTICES));
export const ELASTIC_TYPE = choiceParameter('elastic_type', ['isotropic', 'cubic', 'ti6242']);
export const HARDENING_LAW: Parameter & { kind: 'choice' } = {
  ...choiceParameter('hardening', ['voce', 'voche', 'mts']),
  takesAnyWord: true,
};
export const YOUNG = numberParameter('e', 69000, POSITIVE);
export const POISSON = numberParameter('nu', 0.33, POISSON_RANGE);
const SHEAR = numberParameter('mu', 69000 / 2.66, POSITIVE);
const HEXAGONAL = Object.entries({
  c11: 132812.5,
  c12: 76562.5,
  c13: 67187.5,
  c33: 159375,
  c44: 28125,
  c55: 39843.75,
}).map(([name, value]) => numberParameter(name, value));

export const EXPONENT = numberParameter('harden_n', 20, RATE_EXPONENT_RANGE);
export const MODULUS = numberParameter('theta_0', 100, NOT_NEGATIVE);
export const VOCE_EXPONENT = numberParameter(
  'voce_m',
  1,
  { contains: (m) => m > 0 && m <= 20, requirement: 'be positive and at most 20' },
  ['voce_m', 'voche_m'],
);
export const YIELD_RESISTANCE = numberParameter('tau_y', 0, NOT_NEGATIVE);
export const SATURATION = numberParameter('tau_v', 0, NOT_NEGATIVE);
export const DIFFUSION = numberParameter('id_v', 0, NOT_NEGATIVE);
export const FOLLOWS_TIME = choiceParameter('alter_mode', ['off', 'on']);
export const GRADIENT_FACTOR = numberParameter('k_0', 0, NOT_NEGATIVE);
export const BURGERS = numberParameter('b', 2.87e-7, POSITIVE);

export const ATHERMAL = numberParameter('tau_a', 0);
export const BOLTZMANN = numberParameter('boltz', 1.3806e-20, NOT_NEGATIVE);
export const COLD_SHEAR = numberParameter('mu_0', 69000 / 2.66, POSITIVE);
export const SHEAR_DECLINE = numberParameter('d_0', 0);
export const SHEAR_TEMPERATURE = numberParameter('t_0', 294, POSITIVE);
/** The mechanical thresholds of yield and of saturation. */
export const THRESHOLDS = ['y', 'v'].map((i) => ({
  strength: numberParameter(`tau_hat_${i}`, 0, NOT_NEGATIVE),
  energy: numberParameter(`g_0_${i}`, 0, POSITIVE),
  p: numberParameter(`p_${i}`, 0.5, POSITIVE),
  q: numberParameter(`q_${i}`, 2, POSITIVE),
  rate: numberParameter(`eps_dot_0_${i}`, 1e10, POSITIVE),
}));
/** Another name of `eps_dot_0_y`. */
const REFERENCE_RATE = numberParameter('gamma_bar', 1e10, POSITIVE);

/** In WARP3D these choose among ways of solving the same equations. They are accepted, and have no effect. */
const SOLVER_CONTROLS: readonly Parameter[] = [
  ...['atol', 'rtol', 'atol1', 'rtol1', 'xtol', 'xtol1', 'miter'].map((name) => numberParameter(name, 0)),
  ...['solver', 'method', 'strategy', 'tang_calc', 'gpall'].map((name) => ({
    ...choiceParameter(name, ['']),
    takesAnyWord: true,
  })),
];
/** Constants that only the hardening laws of plug-ins read. */
const FREE_CONSTANTS = [
  ...Array.from({ length: 10 }, (_, k) => `u_${k + 1}`),
  ...Array.from({ length: 100 }, (_, k) => `cp_${String(k + 1).padStart(3, '0')}`),
].map((name) => numberParameter(name, 0));

export const CRYSTAL_PARAMETERS: readonly Parameter[] = [
  ...[SLIP_TYPE, ELASTIC_TYPE, HARDENING_LAW, YOUNG, POISSON, SHEAR, ...HEXAGONAL],
  ...[
    EXPONENT,
    MODULUS,
    VOCE_EXPONENT,
    YIELD_RESISTANCE,
    SATURATION,
    DIFFUSION,
    FOLLOWS_TIME,
    GRADIENT_FACTOR,
    BURGERS,
  ],
  ...[ATHERMAL, BOLTZMANN, COLD_SHEAR, SHEAR_DECLINE, SHEAR_TEMPERATURE],
  ...THRESHOLDS.flatMap((threshold) => Object.values(threshold)),
  REFERENCE_RATE,
  ...SOLVER_CONTROLS,
  ...FREE_CONSTANTS,
];

export function crystalWarnings(properties: Properties): string[] {
  const names = (parameters: readonly Parameter[]): string =>
    parameters.flatMap((parameter) => (properties.has(parameter) ? [parameter.name] : [])).join(', ');
  const law = properties.choice(HARDENING_LAW);
  const controls = names(SOLVER_CONTROLS);
  const voceOnly = law === 'mts' ? names([DIFFUSION, FOLLOWS_TIME]) : '';
  const builtInOnly = HARDENING_LAW.choices.includes(law) ? '' : names([GRADIENT_FACTOR]);
  return [
    controls && `${controls} has no effect: the equations of a grain are always solved to about nine digits`,
    (voceOnly || builtInOnly) && `${voceOnly || builtInOnly} has no effect with ${law} hardening`,
  ].filter(Boolean);
}

/** The 6×6 matrix of a crystal whose axes are planes of symmetry, and whose x and y are alike. */
function tetragonal([xx, xy, xz, zz, planeShear, axialShear]: readonly number[]): Float64Array {
  const matrix = new Float64Array(36);
  for (const [row, values] of [
    [xx, xy, xz],
    [xy, xx, xz],
    [xz, xz, zz],
  ].entries())
    matrix.set(values, 6 * row);
  [matrix[21], matrix[28], matrix[35]] = [planeShear, axialShear, axialShear];
  return matrix;
}

/** Returns the 6×6 elastic compliance in the axes of the crystal. */
export function complianceOf(properties: Properties): Float64Array {
  const type = properties.choice(ELASTIC_TYPE);
  const [young, poisson] = [properties.number(YOUNG), properties.number(POISSON)];
  const shear = type === 'cubic' ? properties.number(SHEAR) : young / (2 * (1 + poisson));
  const matrix =
    type === 'ti6242'
      ? invertDefinite(tetragonal(HEXAGONAL.map((parameter) => properties.number(parameter))))
      : tetragonal([1 / young, -poisson / young, -poisson / young, 1 / young, 1 / shear, 1 / shear]);
  if (!matrix) throw new PropertyError('c11 to c55 must make a positive definite stiffness');
  return matrix;
}
