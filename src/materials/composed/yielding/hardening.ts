import { required } from '../../core/constants.js';
import { flowCurves } from '../../core/curves.js';
import {
  NOT_NEGATIVE,
  numberParameter,
  type Parameter,
  type Properties,
  PropertyError,
  SHARE,
  type ValidRange,
} from '../../core/declaration.js';
import type { FlowStress } from '../../core/flow-stress.js';
import { CURVES, YIELD_STRESS } from '../../core/parameters.js';
import { tabulatedFlow } from '../../core/tabulated-flow.js';

const EXPONENT_RANGE: ValidRange = { contains: (n) => n > 0 && n <= 1, requirement: 'lie above 0, and not above 1' };

const LINEAR = numberParameter('plastic_modulus', 0, NOT_NEGATIVE);
const SATURATION = numberParameter('saturation', 0, NOT_NEGATIVE);
const SATURATION_RATE = numberParameter('saturation_rate', 0, NOT_NEGATIVE);
const POWER_MODULUS = numberParameter('power_modulus', 0, NOT_NEGATIVE);
const POWER_EXPONENT = numberParameter('power_exponent', 1, EXPONENT_RANGE);
export const ISOTROPIC_SHARE = numberParameter('isotropic_share', 1, SHARE);

export const HARDENING_PARAMETERS: readonly Parameter[] = [
  YIELD_STRESS,
  LINEAR,
  SATURATION,
  SATURATION_RATE,
  POWER_MODULUS,
  POWER_EXPONENT,
  CURVES,
];

/** k = k₀ + H ε̄ + Q (1 − exp(−δ ε̄)) + C ε̄ⁿ */
class HardeningSum implements FlowStress {
  stress = 0;
  strainSlope = 0;
  readonly rateSlope = 0;
  private readonly initial: number;
  private readonly linear: number;
  private readonly saturation: number;
  private readonly rate: number;
  private readonly modulus: number;
  private readonly exponent: number;

  constructor(properties: Properties) {
    this.initial = positiveYieldStress(properties);
    this.linear = properties.number(LINEAR);
    this.saturation = properties.number(SATURATION);
    this.rate = this.saturation > 0 ? required(properties, SATURATION_RATE) : 0;
    this.modulus = properties.number(POWER_MODULUS);
    this.exponent = this.modulus > 0 ? required(properties, POWER_EXPONENT) : 1;
  }

  evaluate(strain: number): void {
    const { saturation, rate, modulus, exponent } = this;
    const remaining = saturation > 0 ? saturation * Math.exp(-rate * strain) : 0;
    const power = modulus > 0 && strain > 0 ? modulus * strain ** (exponent - 1) : 0;
    this.stress = this.initial + (this.linear + power) * strain + saturation - remaining;
    this.strainSlope = this.linear + exponent * power + rate * remaining;
  }
}

export function positiveYieldStress(properties: Properties): number {
  const stress = properties.number(YIELD_STRESS);
  if (stress > 0) return stress;
  throw new PropertyError('it needs a positive yld_pt');
}

/** The flow stress as a function of the equivalent plastic strain. */
export class Hardening {
  readonly initial: number;
  /** The hardening modulus at the strain of the last `stressAt`. */
  slope = 0;
  private readonly curve: FlowStress;

  constructor(properties: Properties) {
    const family = flowCurves(properties.curves(CURVES));
    const [first] = family;
    if (first && first.kind !== 'plain') throw new PropertyError(`this model takes no ${first.kind} curves`);
    this.curve = first ? tabulatedFlow(family) : new HardeningSum(properties);
    this.initial = this.stressAt(0);
  }

  stressAt(strain: number): number {
    const { curve } = this;
    curve.evaluate(strain, 0, 0);
    this.slope = curve.strainSlope;
    return curve.stress;
  }
}

export function hardens(properties: Properties): boolean {
  return properties.has(CURVES) || [LINEAR, SATURATION, POWER_MODULUS].some((each) => properties.number(each) !== 0);
}
