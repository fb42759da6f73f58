// Isotropic laws without a back stress keep the principal axes of the trial strain, and return on three values
// (Simo and Meschke 1993, section 3.3). Their tangent has a closed form.

import { multiply3 } from '../../../tensor/dense.js';
import { IDENTITY, matrix3, multiplyBy, multiplyTransposed } from '../../../tensor/matrix.js';
import { Spectrum } from '../../../tensor/spectrum.js';
import { VOIGT_COLUMN, VOIGT_ROW } from '../../../tensor/voigt.js';
import type { UpdateFailure } from '../../material.js';
import type { StrainMeasure } from '../elasticity/isochoric-measure.js';
import type { Slot, Step } from '../step.js';
import type { FiniteLaw } from './finite.js';
import { PLASTIC_INVERSE, type StrainReturn } from './logarithmic.js';

export interface PrincipalReturn {
  /** Turns three trial elastic strains into the true ones. Writes their stresses, and ∂τᵢ/∂εⱼ of the trial strains. */
  update(strains: Float64Array, stresses: Float64Array, moduli: Float64Array): UpdateFailure | undefined;
}

/** Below this gap between two strains, their difference quotient is mostly round-off. */
const LEAST_GAP = 1e-9;

export class PrincipalLaw implements FiniteLaw {
  private readonly plasticInverse: Slot;
  private readonly spectrum = new Spectrum();
  private readonly elastic = matrix3();
  /** The principal directions in the deformed body, as rows. */
  private readonly directions = matrix3();
  private readonly trial = new Float64Array(3);
  private readonly strains = new Float64Array(3);
  private readonly stresses = new Float64Array(3);
  private readonly moduli = matrix3();
  private readonly scratch = matrix3();
  /** Six symmetric products of the directions, and the stress rate for each. */
  private readonly basis = new Float64Array(36);
  private readonly responses = new Float64Array(36);

  /** Without a `measure`, the return gets logarithmic strains. */
  constructor(
    private readonly step: Step,
    private readonly principal: PrincipalReturn,
    private readonly measure?: StrainMeasure,
  ) {
    this.plasticInverse = step.slot(PLASTIC_INVERSE, IDENTITY);
  }

  respond(gradient: Float64Array, _previous: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { spectrum, elastic, directions, trial, strains, scratch, measure } = this;
    multiply3(gradient, this.plasticInverse.before, elastic);
    multiplyTransposed(elastic, elastic, scratch);
    spectrum.decompose(scratch);
    multiply3(spectrum.vectors, elastic, directions, true);
    for (let i = 0; i < 3; i++) {
      const inverseStretch = 1 / Math.sqrt(spectrum.values[i]);
      for (let j = 0; j < 3; j++) directions[3 * i + j] *= inverseStretch;
      strains[i] = trial[i] = 0.5 * Math.log(spectrum.values[i]);
    }
    measure?.fromLogarithms(strains);
    const failure = this.principal.update(strains, this.stresses, this.moduli);
    if (measure) multiplyBy(this.moduli, measure.slopes);
    spectrum.compose(this.stresses, stress, directions);
    if (failure || !this.step.hasYielded) return failure;
    measure?.toLogarithms(strains);
    for (let i = 0; i < 3; i++) strains[i] = Math.exp(strains[i] - trial[i]);
    spectrum.compose(strains, scratch);
    multiplyBy(this.plasticInverse.after, scratch);
    return undefined;
  }

  /** Montáns and Bathe 2005, equations 135 and 136, as a Jaumann modulus. */
  findTangent(factor: number, tangent: Float64Array): void {
    const { basis, responses, directions, moduli } = this;
    for (let i = 0; i < 3; i++) {
      const j = i === 2 ? 0 : i + 1;
      const shear = factor * this.shearModulus(i, j);
      for (let k = 0; k < 6; k++) {
        const row = VOIGT_ROW[k];
        const column = VOIGT_COLUMN[k];
        const mixed =
          directions[3 * i + row] * directions[3 * j + column] + directions[3 * j + row] * directions[3 * i + column];
        basis[6 * k + i] = directions[3 * i + row] * directions[3 * i + column];
        basis[6 * k + 3 + i] = mixed;
        responses[6 * k + 3 + i] = shear * mixed;
      }
    }
    for (let k = 0; k < 36; k += 6)
      for (let j = 0; j < 3; j++)
        responses[k + j] =
          factor * (basis[k] * moduli[j] + basis[k + 1] * moduli[3 + j] + basis[k + 2] * moduli[6 + j]);
    for (let k = 0; k < 36; k += 6) {
      for (let l = 0; l < 6; l++) {
        let sum = 0;
        for (let m = 0; m < 6; m++) sum += responses[k + m] * basis[6 * l + m];
        tangent[k + l] = sum;
      }
    }
  }

  /** ½ (τᵢ − τⱼ) coth(Eᵢ − Eⱼ), or its limit. */
  private shearModulus(i: number, j: number): number {
    const { stresses, moduli } = this;
    const { values } = this.spectrum;
    const tanh = (values[i] - values[j]) / (values[i] + values[j]);
    if (Math.abs(tanh) > LEAST_GAP) return (stresses[i] - stresses[j]) / (2 * tanh);
    return (moduli[4 * i] + moduli[4 * j] - moduli[3 * i + j] - moduli[3 * j + i]) / 4;
  }
}

/** A return on three values as one on tensors. */
export class SpectralReturn implements StrainReturn {
  private readonly spectrum = new Spectrum();
  private readonly stresses = new Float64Array(3);
  private readonly moduli = matrix3();

  constructor(private readonly principal: PrincipalReturn) {}

  update(strain: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { spectrum, stresses } = this;
    spectrum.decompose(strain);
    const failure = this.principal.update(spectrum.values, stresses, this.moduli);
    spectrum.compose(spectrum.values, strain);
    spectrum.compose(stresses, stress);
    return failure;
  }
}
