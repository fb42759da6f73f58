// The parameters that several models share.

import {
  flagParameter,
  NOT_NEGATIVE,
  type NumberParameter,
  numberParameter,
  type Parameter,
  POSITIVE,
  type ValidRange,
} from './declaration.js';

export const POISSON_RANGE: ValidRange = {
  contains: (nu) => nu > -1 && nu < 0.5,
  requirement: 'lie between -1 and 0.5, both excluded',
};
const EXPONENT_RANGE: ValidRange = {
  contains: (n) => n === 0 || n > 1,
  requirement: 'exceed 1, or be 0 for no power law',
};

export const YOUNG: NumberParameter = numberParameter('e', 30000, POSITIVE);
export const POISSON: NumberParameter = numberParameter('nu', 0.3, POISSON_RANGE);
export const DENSITY: NumberParameter = numberParameter('rho', 0, NOT_NEGATIVE);
export const EXPANSION: NumberParameter = numberParameter('alpha', 0, undefined, ['ALPHA']);
export const DIRECTIONAL_EXPANSION: readonly NumberParameter[] = ['x', 'y', 'z', 'xy', 'yz', 'xz'].map((axes) =>
  numberParameter(`alpha${axes}`, 0, undefined, [`ALPHA${axes.toUpperCase()}`]),
);
export const REFERENCE_TEMPERATURE: NumberParameter = numberParameter('alpha_zero', 0, undefined, [
  'alpha_zero',
  'alpha_reference',
]);
export const THICKNESS_RATIO: NumberParameter = numberParameter('thickness_ratio', 1, POSITIVE, ['THICKNESs_ratio']);
export const NO_CUTBACK: Parameter & { kind: 'flag' } = flagParameter('no_cutback', ['NO_CUTback']);
export const KILLABLE: Parameter & { kind: 'flag' } = flagParameter('killable', ['KILLable']);

/** The parameters that every solid takes. */
export const SOLID_PARAMETERS: readonly Parameter[] = [
  YOUNG,
  POISSON,
  DENSITY,
  EXPANSION,
  ...DIRECTIONAL_EXPANSION,
  THICKNESS_RATIO,
  NO_CUTBACK,
  KILLABLE,
];

export const YIELD_STRESS: NumberParameter = numberParameter('yld_pt', 0, NOT_NEGATIVE, ['YLD_PT', 'SIG_O']);
export const TANGENT_MODULUS: NumberParameter = numberParameter('tan_e', 0, undefined, ['TAN_E']);
export const HARDENING_EXPONENT: NumberParameter = numberParameter('n_power', 0, EXPONENT_RANGE, ['N_POWer']);
export const VISCOUS_EXPONENT: NumberParameter = numberParameter('m_power', 0, NOT_NEGATIVE, ['M_POWer']);
export const REFERENCE_RATE: NumberParameter = numberParameter('ref_eps', 0, NOT_NEGATIVE, ['REF_EPS']);
export const CURVES: Parameter & { kind: 'curves' } = { kind: 'curves', name: 'curves', keywords: ['CURVEs'] };

/** The parameters that define the flow stress of `mises` and `gurson`. */
export const FLOW_PARAMETERS: readonly Parameter[] = [
  YIELD_STRESS,
  TANGENT_MODULUS,
  HARDENING_EXPONENT,
  VISCOUS_EXPONENT,
  REFERENCE_RATE,
  CURVES,
];
