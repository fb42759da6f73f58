// A gauge is a convex function of degree one. It serves as an equivalent stress or as a strain-rate potential.

import { contract3, trace3 } from '../../../tensor/dense.js';
import { addToDiagonal, deviator3, matrix3, scale3 } from '../../../tensor/matrix.js';
import { VOIGT_OF_ENTRY } from '../../../tensor/voigt.js';
import { numbersParameter, type Properties, PropertyError } from '../../core/declaration.js';

export interface Gauge {
  /** Returns its value and writes its gradient, which must not be `tensor`. */
  evaluate(tensor: Float64Array, gradient: Float64Array): number;
}

/** √(Σ wᵢⱼ A′ᵢⱼ²). It takes the unsymmetric Mandel stress of an anisotropic solid as it is. */
class QuadraticGauge implements Gauge {
  private readonly weights: Float64Array;
  private readonly deviator = matrix3();

  /** Six weights in Voigt order. */
  constructor(weights: readonly number[]) {
    this.weights = Float64Array.from(VOIGT_OF_ENTRY, (k) => weights[k]);
  }

  evaluate(tensor: Float64Array, gradient: Float64Array): number {
    const { weights, deviator } = this;
    deviator3(tensor, deviator);
    for (let k = 0; k < 9; k++) gradient[k] = weights[k] * deviator[k];
    const value = Math.sqrt(Math.max(0, contract3(gradient, deviator)));
    addToDiagonal(gradient, -trace3(gradient) / 3);
    scale3(value === 0 ? 0 : 1 / value, gradient, gradient);
    return value;
  }
}

/** F, G, H, L, M, N of Hill 1948. */
export const HILL = numbersParameter('hill', 6);
const MISES: readonly number[] = [0.5, 0.5, 0.5, 1.5, 1.5, 1.5];

function isClosed([f, g, h, ...shears]: Iterable<number>): boolean {
  return f * g + g * h + h * f > 0 && f + g + h > 0 && Math.min(...shears) > 0;
}

/** √(F (σ₂₂ − σ₃₃)² + G (σ₃₃ − σ₁₁)² + H (σ₁₁ − σ₂₂)² + 2L σ₂₃² + 2M σ₃₁² + 2N σ₁₂²), if that is convex and closed. */
export function hillForm(constants: Iterable<number>): Gauge | undefined {
  const [f, g, h, l, m, n] = constants;
  if (!isClosed(constants)) return undefined;
  return new QuadraticGauge([2 * (g + h) - f, 2 * (h + f) - g, 2 * (f + g) - h, n, l, m]);
}

function hillConstants(properties: Properties): Iterable<number> {
  const constants = properties.has(HILL) ? properties.numbers(HILL) : MISES;
  if (isClosed(constants)) return constants;
  throw new PropertyError(
    'the yield surface of hill is not convex and closed: F + G + H, FG + GH + HF, L, M and N must be positive',
  );
}

/** Returns Hill's gauge, which is that of von Mises unless the property `hill` is given. */
export function hillGauge(properties: Properties): Gauge {
  return hillForm(hillConstants(properties)) as Gauge;
}

/**
 * Returns the strain-rate potential that is dual to Hill's gauge: equation 44 of Rabahallah et al. 2009, with 1 in
 * place of its three factors 4.
 */
export function dualHillGauge(properties: Properties): Gauge {
  const [f, g, h, l, m, n] = hillConstants(properties);
  const determinant = f * g + g * h + h * f;
  return new QuadraticGauge([f / determinant, g / determinant, h / determinant, 1 / n, 1 / l, 1 / m]);
}
