// The part of a finite deformation that the stress does not account for.
//
// With the Kirchhoff stress τ and a compliance S, let F = exp(S τ) R U*, where R is a rotation and U* is symmetric. For
// any change of F and τ,
//
//   P : dF = τ : d(S τ) + T : d(ln U*),
//
// where T is Rᵀ τ R, with each shear in the principal axes of U* times (sinh x)/x for x = ln(λᵢ/λⱼ). So
// ln U* and T take the places that ε − S σ and σ have in small strain, and no rotation changes them.

import { multiply3, polarRotation, rotate3, transpose3 } from '../../tensor/dense.js';
import { symmetricEigen } from '../../tensor/eigen.js';

const matrix = (): Float64Array => new Float64Array(9);

export class InelasticStretch {
  /** ln U* and T. */
  readonly strain: Float64Array = matrix();
  readonly stress: Float64Array = matrix();
  private readonly values = new Float64Array(3);
  /** The principal axes as rows, and as columns. */
  private readonly axes = matrix();
  private readonly inverseAxes = matrix();
  private readonly remainder = matrix();
  private readonly rotation = matrix();
  private readonly inverseRotation = matrix();
  private readonly scratch = matrix();

  /** `elastic` is S τ for an isotropic S. */
  find(deformation: Float64Array, kirchhoff: Float64Array, elastic: Float64Array): void {
    const { strain, stress, values, axes, remainder, rotation, inverseRotation, scratch } = this;
    strain.set(elastic);
    this.mapStrain((value) => Math.exp(-value));
    multiply3(strain, deformation, remainder);
    polarRotation(remainder, rotation);
    multiply3(transpose3(rotation, inverseRotation), remainder, strain);
    this.mapStrain(Math.log);
    stress.set(kirchhoff);
    rotate3(inverseRotation, stress, scratch);
    rotate3(axes, stress, scratch);
    for (let k = 0; k < 9; k++) {
      const x = Math.log(values[(k / 3) | 0] / values[k % 3]);
      if (x !== 0) stress[k] *= Math.sinh(x) / x;
    }
    rotate3(this.inverseAxes, stress, scratch);
  }

  /** Replaces `strain` by a function of it, and keeps its former principal values and axes. */
  private mapStrain(map: (value: number) => number): void {
    const { strain, values, axes } = this;
    symmetricEigen(strain, values, axes);
    for (let k = 0; k < 9; k++) strain[k] = k % 4 === 0 ? map(values[k / 4]) : 0;
    rotate3(transpose3(axes, this.inverseAxes), strain, this.scratch);
  }
}
