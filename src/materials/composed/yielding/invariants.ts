import { contract3, multiply3, trace3 } from '../../../tensor/dense.js';
import { addToDiagonal, combine3, determinant3, deviator3, matrix3 } from '../../../tensor/matrix.js';
import { NOT_NEGATIVE, numberParameter } from '../../core/declaration.js';

/** The tension t by which a soil's surface is shifted: a cohesion, or a confinement that needs no load. */
export const TENSILE_SHIFT = numberParameter('tensile_shift', 0, NOT_NEGATIVE);

/** The invariants of a symmetric stress, and the gradient of any function of them. */
export class Invariants {
  /** I₁ and J₂ */
  first = 0;
  second = 0;
  /** √27 J₃ / (2 J₂^(3/2)): 1 in uniaxial tension, −1 in compression, and taken as 0 under pure pressure. */
  lode = 0;
  private readonly deviator = matrix3();

  find(stress: Float64Array): void {
    const { deviator } = this;
    deviator3(stress, deviator);
    this.first = trace3(stress);
    this.second = 0.5 * contract3(deviator, deviator);
    this.lode = this.second > 0 ? (Math.sqrt(6.75) * determinant3(deviator)) / this.second ** 1.5 : 0;
  }

  /** Writes the gradient of a function of the last stress, from its derivatives by the three invariants. */
  findGradient(byFirst: number, bySecond: number, byLode: number, gradient: Float64Array): void {
    const { deviator, second } = this;
    const byThird = second > 0 ? (byLode * Math.sqrt(6.75)) / second ** 1.5 : 0;
    const throughLode = second > 0 ? (-1.5 * byLode * this.lode) / second : 0;
    multiply3(deviator, deviator, gradient);
    combine3(byThird, gradient, bySecond + throughLode, deviator, gradient);
    addToDiagonal(gradient, byFirst - (2 / 3) * second * byThird);
  }
}

/** √(⅔ ε′ : ε′) */
export function distortionOf(strain: Float64Array): number {
  return Math.sqrt(Math.max(0, (2 / 3) * (contract3(strain, strain) - trace3(strain) ** 2 / 3)));
}
