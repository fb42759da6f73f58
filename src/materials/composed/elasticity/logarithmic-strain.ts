import { pullBack, pushForward } from '../../../tensor/matrix.js';
import { Spectrum } from '../../../tensor/spectrum.js';

/**
 * The logarithmic strain E = ½ ln C, and the conversion of its conjugate stress to the second Piola–Kirchhoff stress.
 */
export class LogarithmicStrain {
  private readonly spectrum = new Spectrum();
  private readonly logarithms = new Float64Array(3);
  private readonly inverses = new Float64Array(3);

  decompose(metric: Float64Array, strain: Float64Array): void {
    const { spectrum, logarithms, inverses } = this;
    spectrum.decompose(metric);
    for (let i = 0; i < 3; i++) {
      logarithms[i] = 0.5 * Math.log(spectrum.values[i]);
      inverses[i] = 1 / Math.sqrt(spectrum.values[i]);
    }
    spectrum.compose(logarithms, strain);
  }

  /** Sᵢⱼ = Tᵢⱼ (ln cᵢ − ln cⱼ)/(cᵢ − cⱼ) in principal axes (Sanz et al. 2017, equation 83), in a form without 0/0. */
  toSecondPiola(stress: Float64Array): void {
    const { spectrum, logarithms, inverses } = this;
    pushForward(spectrum.vectors, stress, stress);
    for (let i = 0; i < 3; i++) {
      const j = i === 2 ? 0 : i + 1;
      const gap = logarithms[i] - logarithms[j];
      const factor = inverses[i] * inverses[j] * (gap === 0 ? 1 : gap / Math.sinh(gap));
      stress[4 * i] /= spectrum.values[i];
      stress[3 * i + j] *= factor;
      stress[3 * j + i] *= factor;
    }
    pullBack(spectrum.vectors, stress, stress);
  }

  /** U⁻¹ */
  inverseStretch(result: Float64Array): void {
    this.spectrum.compose(this.inverses, result);
  }
}
