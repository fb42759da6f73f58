import { elasticLineWarnings, flowCurves } from './curves.js';
import { type Parameter, type Properties, PropertyError } from './declaration.js';
import { type FlowStress, LinearHardening, PowerViscosity } from './flow-stress.js';
import {
  CURVES,
  DIRECTIONAL_EXPANSION,
  EXPANSION,
  HARDENING_EXPONENT,
  POISSON,
  REFERENCE_RATE,
  TANGENT_MODULUS,
  VISCOUS_EXPONENT,
  YIELD_STRESS,
  YOUNG,
} from './parameters.js';
import { PowerLaw } from './power-law.js';
import { tabulatedFlow } from './tabulated-flow.js';

/** H′ = E E_T/(E − E_T) */
export function plasticModulus(properties: Properties): number {
  const young = properties.number(YOUNG);
  const tangent = properties.number(TANGENT_MODULUS);
  if (tangent >= young) throw new PropertyError(`tan_e (${tangent}) must be less than e (${young})`);
  return (young * tangent) / (young - tangent);
}

function inviscidFlow(properties: Properties): FlowStress {
  const family = flowCurves(properties.curves(CURVES));
  if (family.length > 0) return tabulatedFlow(family);
  const yieldStress = properties.number(YIELD_STRESS);
  if (yieldStress === 0) throw new PropertyError('it needs a positive yld_pt or a stress-strain curve');
  const exponent = properties.number(HARDENING_EXPONENT);
  return exponent > 0
    ? new PowerLaw(properties.number(YOUNG), yieldStress, exponent)
    : new LinearHardening(yieldStress, plasticModulus(properties));
}

/**
 * Returns the flow stress that the properties define. Curves take precedence over the power law, and that over linear
 * hardening; viscosity multiplies any of them.
 */
export function chooseFlowStress(properties: Properties): FlowStress {
  const exponent = properties.number(VISCOUS_EXPONENT);
  if (exponent === 0) return inviscidFlow(properties);
  const referenceRate = properties.number(REFERENCE_RATE);
  if (referenceRate === 0) throw new PropertyError('m_power needs a positive ref_eps');
  return new PowerViscosity(inviscidFlow(properties), exponent, referenceRate);
}

export function isRateDependent(properties: Properties): boolean {
  return properties.number(VISCOUS_EXPONENT) > 0 || properties.curves(CURVES)[0]?.kind === 'rate';
}

/** Returns the warnings about the properties that define a flow stress. */
export function flowWarnings(properties: Properties): string[] {
  return [
    ...overriddenProperties(properties),
    ...elasticLineWarnings(properties.curves(CURVES), properties.number(YOUNG)),
  ];
}

/** Names the given properties that others override. */
export function overriddenProperties(properties: Properties): string[] {
  const unused = (parameters: readonly Parameter[], reason: string): string[] =>
    parameters
      .filter((parameter) => properties.has(parameter))
      .map(({ name }) => `${name} is unused, because ${reason}`);
  const [curve] = properties.curves(CURVES);
  const remarks = properties.number(VISCOUS_EXPONENT) === 0 ? unused([REFERENCE_RATE], 'm_power is 0') : [];
  if (curve) remarks.push(...unused([YIELD_STRESS, TANGENT_MODULUS, HARDENING_EXPONENT], 'the curve overrides it'));
  else if (properties.number(HARDENING_EXPONENT) > 0)
    remarks.push(...unused([TANGENT_MODULUS], 'n_power overrides it'));
  if (curve?.kind === 'temperature') {
    remarks.push(
      ...unused([YOUNG, POISSON, EXPANSION, ...DIRECTIONAL_EXPANSION], 'the temperature curves override it'),
    );
  }
  return remarks;
}
