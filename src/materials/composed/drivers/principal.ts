// Isotropic laws without a back stress keep the principal axes of the trial strain, and return on three values
// (Simo and Meschke 1993, section 3.3). Their tangent has a closed form.

import { multiply3 } from '../../../tensor/dense.js';
import {
  halfLogarithmNearIdentity,
  IDENTITY,
  matrix3,
  multiplyBy,
  multiplyTransposed,
} from '../../../tensor/matrix.js';
import { Spectrum } from '../../../tensor/spectrum.js';
import type { UpdateFailure } from '../../core/point.js';
import { isotropicStiffness } from '../../core/radial-tangent.js';
import type { StrainMeasure } from '../elasticity/isochoric-measure.js';
import type { Slot, Workspace } from '../workspace.js';
import type { FiniteLaw } from './finite.js';
import { PLASTIC_INVERSE, type StrainReturn } from './logarithmic.js';

export interface PrincipalReturn {
  /** Turns three trial elastic strains into the true ones. Writes their stresses, and ∂τᵢ/∂εⱼ of the trial strains. */
  update(strains: Float64Array, stresses: Float64Array, moduli: Float64Array): UpdateFailure | undefined;
  /**
   * A short cut that needs no principal axes. Returns whether a strain is elastic, and if so writes its stress and
   * moduli.
   */
  respondElastically?(strain: Float64Array, stress: Float64Array, moduli: Float64Array): boolean;
}

/** Below this gap between two strains, their difference quotient is mostly round-off. */
const LEAST_GAP = 1e-9;

/** Writes factor · (a ⊗ b + b ⊗ a) in Voigt order, for the vectors that begin at `a` and `b`. */
function symmetricProduct(
  factor: number,
  vectors: Float64Array,
  a: number,
  b: number,
  result: Float64Array,
  first: number,
): void {
  const x = factor * vectors[a];
  const y = factor * vectors[a + 1];
  const z = factor * vectors[a + 2];
  result[first] = 2 * x * vectors[b];
  result[first + 1] = 2 * y * vectors[b + 1];
  result[first + 2] = 2 * z * vectors[b + 2];
  result[first + 3] = x * vectors[b + 1] + y * vectors[b];
  result[first + 4] = y * vectors[b + 2] + z * vectors[b + 1];
  result[first + 5] = x * vectors[b + 2] + z * vectors[b];
}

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
  /** Six symmetric products of the directions, and the moduli of the last three. */
  private readonly basis = new Float64Array(36);
  private readonly shears = new Float64Array(3);
  /** Whether the last response was elastic, with a strain so small that Hooke's moduli are its tangent to 2·10⁻⁵. */
  private isHookean = false;

  /** Without a `measure`, the return gets logarithmic strains. */
  constructor(
    private readonly workspace: Workspace,
    private readonly principal: PrincipalReturn,
    private readonly measure?: StrainMeasure,
  ) {
    this.plasticInverse = workspace.slot(PLASTIC_INVERSE, IDENTITY);
  }

  respond(gradient: Float64Array, _previous: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { spectrum, elastic, directions, trial, strains, scratch, measure } = this;
    multiply3(gradient, this.plasticInverse.before, elastic);
    this.isHookean = !measure && this.respondAtSmallStrain(stress);
    if (this.isHookean) return undefined;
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
    if (failure || !this.workspace.hasYielded) return failure;
    measure?.toLogarithms(strains);
    for (let i = 0; i < 3; i++) strains[i] = Math.exp(strains[i] - trial[i]);
    spectrum.compose(strains, scratch);
    multiplyBy(this.plasticInverse.after, scratch);
    return undefined;
  }

  /** Montáns and Bathe 2005, equations 135 and 136, as a Jaumann modulus. */
  findTangent(factor: number, tangent: Float64Array): void {
    const { basis, shears, directions, moduli } = this;
    if (this.isHookean) {
      isotropicStiffness((factor * (moduli[0] + 2 * moduli[1])) / 3, (factor * (moduli[0] - moduli[1])) / 2, tangent);
      return;
    }
    for (let i = 0; i < 3; i++) {
      const j = i === 2 ? 0 : i + 1;
      symmetricProduct(0.5, directions, 3 * i, 3 * i, basis, 6 * i);
      symmetricProduct(1, directions, 3 * i, 3 * j, basis, 18 + 6 * i);
      shears[i] = factor * this.shearModulus(i, j);
    }
    for (let k = 0; k < 6; k++) {
      const x = factor * (basis[k] * moduli[0] + basis[6 + k] * moduli[3] + basis[12 + k] * moduli[6]);
      const y = factor * (basis[k] * moduli[1] + basis[6 + k] * moduli[4] + basis[12 + k] * moduli[7]);
      const z = factor * (basis[k] * moduli[2] + basis[6 + k] * moduli[5] + basis[12 + k] * moduli[8]);
      const xy = shears[0] * basis[18 + k];
      const yz = shears[1] * basis[24 + k];
      const zx = shears[2] * basis[30 + k];
      for (let l = 0; l < 6; l++)
        tangent[6 * k + l] =
          x * basis[l] +
          y * basis[6 + l] +
          z * basis[12 + l] +
          xy * basis[18 + l] +
          yz * basis[24 + l] +
          zx * basis[30 + l];
    }
  }

  /**
   * Tries the short cut for a small elastic strain, and returns whether it applied. It does for most points of most
   * models.
   */
  private respondAtSmallStrain(stress: Float64Array): boolean {
    const { elastic, scratch, principal } = this;
    if (!principal.respondElastically) return false;
    multiply3(elastic, elastic, scratch, true);
    return halfLogarithmNearIdentity(scratch) && principal.respondElastically(scratch, stress, this.moduli);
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

/** Applies a return in principal values to full tensors, through their spectral decomposition. */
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
