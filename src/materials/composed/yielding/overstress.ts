import { NOT_NEGATIVE, numberParameter, type Parameter, POSITIVE, type Properties } from '../../core/declaration.js';

const VISCOSITY = numberParameter('viscosity', 0, NOT_NEGATIVE);
const EXPONENT = numberParameter('viscous_exponent', 1, { contains: (m) => m >= 1, requirement: 'be 1 or more' });
const REFERENCE = numberParameter('viscous_stress', 1, POSITIVE);
export const OVERSTRESS_PARAMETERS: readonly Parameter[] = [VISCOSITY, EXPONENT, REFERENCE];

/** Perzyna's law λ = (f/f₀)ᵐ/η. With η = 0 there is no overstress. */
export class Overstress {
  private readonly viscosity: number;
  private readonly exponent: number;
  private readonly reference: number;

  constructor(properties: Properties) {
    this.viscosity = properties.number(VISCOSITY);
    this.exponent = this.viscosity > 0 ? properties.number(EXPONENT) : 1;
    this.reference = this.viscosity > 0 ? properties.number(REFERENCE) : 1;
  }

  /** Returns the overstress at a plastic rate. It is odd in the rate, so that an iteration may pass through zero. */
  atRate(rate: number): number {
    return Math.sign(rate) * this.reference * Math.abs(this.viscosity * rate) ** (1 / this.exponent);
  }

  rateAt(overstress: number): number {
    return (overstress / this.reference) ** this.exponent / this.viscosity;
  }
}
