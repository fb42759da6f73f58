import { contract3, multiplyVector, trace3, transpose3 } from '../../../tensor/dense.js';
import { addToDiagonal, combine3, deviator3, matrix3 } from '../../../tensor/matrix.js';
import { Spectrum } from '../../../tensor/spectrum.js';
import type { Gauge } from './gauges.js';

/**
 * For b < 2, |x|ᵇ has no second derivative at 0, as in plane strain. It is taken as (x² + δ²)^(b/2), with δ this share
 * of the size of the tensor. That changes the potential by less than 10⁻⁵ for b ≥ 4/3.
 */
const ROUNDING = 2e-4;

/** The linear transformation A′ or A″ of Rabahallah et al. 2009, equation 48, which has nine constants. */
class Transformation {
  private readonly normal: Float64Array;
  private readonly transposed: Float64Array;
  private readonly shears: Float64Array;
  private readonly diagonal = new Float64Array(3);
  private readonly mapped = new Float64Array(3);

  constructor([a1, a2, a3, a4, a5, a6, yz, xz, xy]: readonly number[]) {
    this.normal = Float64Array.of(0, -a1, -a2, -a3, 0, -a4, -a5, -a6, 0);
    this.transposed = transpose3(this.normal, matrix3());
    this.shears = Float64Array.of(0, xy, xz, xy, 0, yz, xz, yz, 0);
  }

  apply(tensor: Float64Array, result: Float64Array, isTransposed: boolean): void {
    const { diagonal, mapped } = this;
    for (let i = 0; i < 3; i++) diagonal[i] = tensor[4 * i];
    multiplyVector(isTransposed ? this.transposed : this.normal, diagonal, mapped);
    for (let k = 0; k < 9; k++) result[k] = k % 4 === 0 ? mapped[k / 4] : this.shears[k] * tensor[k];
  }
}

/** The strain-rate potential Srp2004-18p, equation 45. */
export class SrpGauge implements Gauge {
  private readonly transformations: readonly Transformation[];
  private readonly spectrum = new Spectrum();
  private readonly deviator = matrix3();
  private readonly scratch = matrix3();

  constructor(
    constants: readonly number[],
    private readonly exponent: number,
  ) {
    this.transformations = [new Transformation(constants.slice(0, 9)), new Transformation(constants.slice(9))];
  }

  evaluate(tensor: Float64Array, gradient: Float64Array): number {
    const { spectrum, deviator, scratch, exponent } = this;
    const { values } = spectrum;
    deviator3(tensor, deviator);
    const rounding = ROUNDING ** 2 * contract3(deviator, deviator);
    let sum = 0;
    let weights = 0;
    gradient.fill(0);
    for (let part = 0; part < 2; part++) {
      this.transformations[part].apply(deviator, scratch, false);
      // The sums E″ᵢ + E″ⱼ are the eigenvalues of E″ − (tr E″) I, but for their sign. That map is its own transpose.
      if (part === 1) addToDiagonal(scratch, -trace3(scratch));
      spectrum.decompose(scratch);
      for (let i = 0; i < 3; i++) {
        const square = values[i] ** 2 + rounding;
        const weight = square ** (exponent / 2 - 1);
        sum += weight * square;
        weights += weight;
        values[i] *= weight;
      }
      spectrum.compose(values, scratch);
      if (part === 1) addToDiagonal(scratch, -trace3(scratch));
      this.transformations[part].apply(scratch, scratch, true);
      combine3(1, gradient, 1, scratch, gradient);
    }
    const value = (sum / (2 ** (2 - exponent) + 2)) ** (1 / exponent);
    combine3(value / sum, gradient, (value / sum) * weights * ROUNDING ** 2, deviator, gradient);
    deviator3(gradient, gradient);
    return value;
  }
}
