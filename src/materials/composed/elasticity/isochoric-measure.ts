import { matrix3 } from '../../../tensor/matrix.js';

/** Three principal strains as functions of the logarithmic ones. Both conversions work in place. */
export interface StrainMeasure {
  /** ∂εᵢ/∂Eⱼ at the last `fromLogarithms`. */
  readonly slopes: Float64Array;
  fromLogarithms(strains: Float64Array): void;
  /** Converts back to logarithmic strains. The strains must have the volume of the last `fromLogarithms`. */
  toLogarithms(strains: Float64Array): void;
}

/**
 * The mean m that makes det(B′ + m I) = 1, for a deviator with the invariants J₂ and J₃ (Panteghini et al. 2025,
 * equation A.6). It is the largest root of m³ − J₂ m + J₃ = 1, which Newton's method nears from above.
 */
export function unimodularMean(second: number, third: number): number {
  let mean = 1 + Math.sqrt((4 / 3) * second);
  for (let change = 1, count = 0; change > 1e-9 && count < 50; count++) {
    change = (mean * (mean * mean - second) + third - 1) / (3 * mean * mean - second);
    mean -= change;
  }
  return mean;
}

/** ε = ⅓ (J − 1) I + ½ dev B̄e (Panteghini et al. 2025, Algorithm 1). */
export class IsochoricMeasure implements StrainMeasure {
  readonly slopes = matrix3();
  private meanLogarithm = 0;
  private meanStrain = 0;

  fromLogarithms(strains: Float64Array): void {
    this.meanLogarithm = (strains[0] + strains[1] + strains[2]) / 3;
    this.meanStrain = Math.expm1(3 * this.meanLogarithm) / 3;
    for (let i = 0; i < 3; i++) strains[i] = Math.exp(2 * (strains[i] - this.meanLogarithm));
    const mean = (strains[0] + strains[1] + strains[2]) / 3;
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++)
        this.slopes[3 * i + j] =
          this.meanStrain + (1 + mean - strains[i] - strains[j]) / 3 + (i === j ? strains[i] : 0);
    for (let i = 0; i < 3; i++) strains[i] = this.meanStrain + 0.5 * (strains[i] - mean);
  }

  toLogarithms(strains: Float64Array): void {
    for (let i = 0; i < 3; i++) strains[i] = 2 * (strains[i] - this.meanStrain);
    const second = 0.5 * (strains[0] ** 2 + strains[1] ** 2 + strains[2] ** 2);
    const mean = unimodularMean(second, strains[0] * strains[1] * strains[2]);
    for (let i = 0; i < 3; i++) strains[i] = this.meanLogarithm + 0.5 * Math.log(strains[i] + mean);
  }
}
