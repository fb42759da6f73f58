// Stress as a function of a strain, which may be the small one, the logarithmic one or Green's.

import { invertDefinite, trace3 } from '../../../tensor/dense.js';
import { addToDiagonal, deviator3 } from '../../../tensor/matrix.js';
import { VOIGT_OF_ENTRY } from '../../../tensor/voigt.js';
import { numbersParameter, type Properties, PropertyError } from '../../core/declaration.js';
import type { Moduli } from './moduli.js';
import { LinearPressure, type Volumetric } from './volumetric.js';

export interface StrainLaw {
  /** Writes the stress of a strain. `stress` may be the same array as `strain`. */
  findStress(strain: Float64Array, stress: Float64Array): void;
}

/** Ψ = U(tr E) + Σ μᵢⱼ (E′ᵢⱼ)² (Sanz et al. 2017, equation 106). */
export class SplitLaw implements StrainLaw {
  private readonly shears: Float64Array;

  /** `shears` is one shear modulus, or six in Voigt order. */
  constructor(
    private readonly volumetric: Volumetric,
    shears: number | ArrayLike<number>,
  ) {
    this.shears = Float64Array.from(VOIGT_OF_ENTRY, (k) => (typeof shears === 'number' ? shears : shears[k]));
  }

  findStress(strain: Float64Array, stress: Float64Array): void {
    const pressure = this.volumetric.pressure(trace3(strain));
    deviator3(strain, stress);
    for (let k = 0; k < 9; k++) stress[k] *= 2 * this.shears[k];
    addToDiagonal(stress, pressure - trace3(stress) / 3);
  }
}

export const hookeLaw = ({ bulk, shear }: Moduli): SplitLaw => new SplitLaw(new LinearPressure(bulk), shear);

/** E1, E2, E3, ν12, ν23, ν13, G12, G23, G13 */
export const ORTHOTROPIC = numbersParameter('orthotropic', 9);

export class OrthotropicLaw implements StrainLaw {
  /** The Voigt averages of the stiffness over all directions. */
  readonly moduli: Moduli;
  private readonly normal: Float64Array;
  private readonly shears: Float64Array;

  constructor(properties: Properties) {
    const [e1, e2, e3, nu12, nu23, nu13, ...shears] = properties.numbers(ORTHOTROPIC);
    const [s12, s23, s13] = [-nu12 / e1, -nu23 / e2, -nu13 / e1];
    const normal = invertDefinite(Float64Array.of(1 / e1, s12, s13, s12, 1 / e2, s23, s13, s23, 1 / e3));
    if (!normal || Math.min(e1, e2, e3, ...shears) <= 0)
      throw new PropertyError('the orthotropic constants must give a positive definite stiffness');
    this.normal = normal;
    this.shears = Float64Array.from(VOIGT_OF_ENTRY, (k) => (k < 3 ? 0 : shears[k - 3]));
    const [diagonal, coupling] = [trace3(normal), normal[1] + normal[2] + normal[5]];
    this.moduli = {
      areMeans: true,
      bulk: (diagonal + 2 * coupling) / 9,
      shear: (diagonal - coupling) / 15 + (shears[0] + shears[1] + shears[2]) / 5,
    };
  }

  findStress(strain: Float64Array, stress: Float64Array): void {
    const { normal, shears } = this;
    const x = strain[0];
    const y = strain[4];
    const z = strain[8];
    for (let k = 0; k < 9; k++) stress[k] = 2 * shears[k] * strain[k];
    for (let i = 0; i < 3; i++) stress[4 * i] = normal[3 * i] * x + normal[3 * i + 1] * y + normal[3 * i + 2] * z;
  }
}
