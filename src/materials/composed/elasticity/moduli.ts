import { required } from '../../core/constants.js';
import { numberParameter, type Parameter, POSITIVE, type Properties } from '../../core/declaration.js';
import { POISSON, YOUNG } from '../../core/parameters.js';

export interface Moduli {
  readonly bulk: number;
  readonly shear: number;
  /** Whether the moduli are means over the directions of an anisotropic solid. */
  readonly areMeans?: boolean;
}

export const BULK = numberParameter('bulk', 0, POSITIVE);
export const SHEAR = numberParameter('shear', 0, POSITIVE);
export const MODULI_PARAMETERS: readonly Parameter[] = [BULK, SHEAR];

/** Returns the moduli from the properties `bulk` and `shear` if either is given, and otherwise from `e` and `nu`. */
export function isotropicModuli(properties: Properties): Moduli {
  if (properties.has(BULK) || properties.has(SHEAR))
    return { bulk: required(properties, BULK), shear: required(properties, SHEAR) };
  const [young, poisson] = [properties.number(YOUNG), properties.number(POISSON)];
  return { bulk: young / (3 - 6 * poisson), shear: young / (2 + 2 * poisson) };
}
