import { polarRotation, transpose3 } from '../../tensor/dense.js';
import { stressRotation, VOIGT_COLUMN, VOIGT_ROW } from '../../tensor/voigt.js';

/** Converts between the global frame, in which a material of F works, and the unrotated frame of the elements. */
export class UnrotatedFrame {
  private readonly rotation = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  /** Takes a global stress to the unrotated one; its transpose takes an unrotated strain to the global one. */
  private readonly voigt = new Float64Array(36);
  private readonly work = new Float64Array(36);

  follow(gradient: Float64Array): void {
    polarRotation(gradient, this.rotation);
    stressRotation(transpose3(this.rotation, this.inverse), this.voigt);
  }

  /** Takes a stress to the unrotated frame in place. Its six entries begin at `first` and lie `stride` apart. */
  unrotate(values: Float64Array, first = 0, stride = 1): void {
    const { voigt, work } = this;
    for (let j = 0; j < 6; j++) work[j] = values[first + stride * j];
    for (let i = 0; i < 6; i++) {
      let sum = 0;
      for (let j = 0; j < 6; j++) sum += voigt[6 * i + j] * work[j];
      values[first + stride * i] = sum;
    }
  }

  unrotateTangent(tangent: Float64Array): void {
    for (let k = 0; k < 6; k++) this.unrotate(tangent, k, 6);
    for (let k = 0; k < 6; k++) this.unrotate(tangent, 6 * k, 1);
  }

  /** result = (I + ε) F, for a small strain ε that is given in the unrotated frame. */
  stretch(strain: Float64Array, gradient: Float64Array, result: Float64Array): void {
    result.set(gradient);
    for (let k = 0; k < 6; k++) {
      let half = 0;
      for (let j = 0; j < 6; j++) half += 0.5 * this.voigt[6 * j + k] * strain[j];
      for (let j = 0; j < 3; j++) {
        result[3 * VOIGT_ROW[k] + j] += half * gradient[3 * VOIGT_COLUMN[k] + j];
        result[3 * VOIGT_COLUMN[k] + j] += half * gradient[3 * VOIGT_ROW[k] + j];
      }
    }
  }
}
