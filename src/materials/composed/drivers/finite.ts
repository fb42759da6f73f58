// The driver of laws that take the total deformation. They are objective, so they get U in place of F, and their stress
// is then the unrotated one. They see the body through a map Θ from the material's own axes, which also holds the thermal
// expansion and the elastic strain of an initial stress: F = U Θ.

import { multiply3, transpose3 } from '../../../tensor/dense.js';
import { combine3, copy3, exponential3, IDENTITY, matrix3, toVoigt } from '../../../tensor/matrix.js';
import { determinant, toMatrix, workProduct } from '../../../tensor/voigt.js';
import { PropertyError } from '../../core/declaration.js';
import type { InitialConditions, Material } from '../../core/material.js';
import type { MaterialPoint, UpdateFailure } from '../../core/point.js';
import { ComposedMaterial, type Driver, type MaterialParts } from '../composed-model.js';
import { LocalNewton, type LocalProblem } from '../integrators/local-newton.js';
import { matrixVariable, type Slot, type Variable } from '../workspace.js';

export interface FiniteLaw {
  /** Whether `respond` reads `previous`. Otherwise the driver does not keep that up to date. */
  readonly readsPrevious?: boolean;
  /** Writes the Kirchhoff stress, from F at the end of the step and at its start. */
  respond(gradient: Float64Array, previous: Float64Array, stress: Float64Array): UpdateFailure | undefined;
  /**
   * Writes `factor` times the Jaumann modulus of the last response. Without this method the driver finds the modulus by
   * differences.
   */
  findTangent?(factor: number, tangent: Float64Array): void;
}

const REFERENCE = matrixVariable('reference_map', 'map', 'From the material axes to the initial body');
const STRETCH: Variable = { name: 'stretch', size: 6, label: 'U', description: 'Right stretch' };
const WORKS: Variable = { name: 'works', size: 2, label: 'W', description: 'Total and plastic, per initial volume' };

/**
 * The strain perturbation for a tangent by differences (Suchocki 2017, after equation 3.22). It balances round-off
 * against the curvature at a yield strain of 10⁻³.
 */
export const PERTURBATION = 1e-8;

class FiniteMaterial extends ComposedMaterial implements Material, LocalProblem {
  readonly takesStretch = true;
  private readonly reference: Slot;
  private readonly stretch: Slot;
  private readonly works: Slot;
  private readonly gradient = matrix3();
  private readonly previous = matrix3();
  private readonly perturbed = matrix3();
  private readonly kirchhoff = matrix3();
  private readonly scratch = matrix3();
  private readonly voigt = new Float64Array(6);
  private readonly baseStress = new Float64Array(6);
  private readonly unloading = new Float64Array(36);
  private readonly prestrain = new LocalNewton(this, 6);

  constructor(
    parts: MaterialParts,
    private readonly law: FiniteLaw,
  ) {
    super(parts);
    this.reference = this.workspace.slot(REFERENCE, IDENTITY);
    this.stretch = this.workspace.slot(STRETCH, [1, 1, 1]);
    this.works = this.workspace.slot(WORKS);
  }

  initialize(state: Float64Array, { axes, stress }: InitialConditions): void {
    const { workspace, reference, prestrain, baseStress } = this;
    workspace.load({ state: workspace.initial, timeStep: 1 }, true);
    if (axes) transpose3(Float64Array.from(axes), reference.before);
    workspace.rewind();
    baseStress.set(stress);
    prestrain.x.fill(0);
    if (baseStress.some(Boolean) && !prestrain.solve(1e-3))
      throw new PropertyError('no elastic strain gives its initial stress');
    workspace.store(state);
  }

  /** Writes the stress that a logarithmic elastic strain gives, less the initial stress that is wanted. */
  findResidual(strain: Float64Array, residual: Float64Array): void {
    const { reference, scratch, kirchhoff } = this;
    this.workspace.rewind();
    toMatrix(strain, 0, 1, scratch);
    exponential3(1, scratch, scratch);
    multiply3(scratch, reference.before, reference.after);
    this.law.respond(reference.after, reference.before, kirchhoff);
    toVoigt(1, kirchhoff, residual);
    for (let i = 0; i < 6; i++) residual[i] -= this.baseStress[i];
  }

  unloadingStiffness(point: MaterialPoint): Float64Array {
    const { previous, gradient, kirchhoff } = this;
    this.workspace.load(point, true);
    this.findGradient(this.stretch.before, this.reference.before, previous);
    copy3(previous, gradient);
    this.law.respond(gradient, previous, kirchhoff);
    this.findTangent(1 / determinant(this.stretch.before), this.unloading);
    return this.unloading;
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    const { workspace, reference, stretch, gradient, previous, kirchhoff } = this;
    workspace.load(point, false);
    this.expand(point.thermalIncrement);
    for (let i = 0; i < 6; i++) stretch.after[i] = point.stretch[i];
    if (this.law.readsPrevious) this.findGradient(stretch.before, reference.before, previous);
    this.findGradient(stretch.after, reference.after, gradient);
    const failure = this.law.respond(gradient, previous, kirchhoff);
    if (failure) return failure;
    const volumeRatio = determinant(stretch.after);
    toVoigt(1 / volumeRatio, kirchhoff, point.stress);
    this.findWorks(point, volumeRatio);
    workspace.store(point.state);
    return point.wantsTangent ? this.findTangent(1 / volumeRatio, point.tangent) : undefined;
  }

  private findGradient(stretch: Float64Array, reference: Float64Array, gradient: Float64Array): void {
    for (let j = 0; j < 3; j++) {
      const x = reference[j];
      const y = reference[3 + j];
      const z = reference[6 + j];
      gradient[j] = stretch[0] * x + stretch[3] * y + stretch[5] * z;
      gradient[3 + j] = stretch[3] * x + stretch[1] * y + stretch[4] * z;
      gradient[6 + j] = stretch[5] * x + stretch[4] * y + stretch[2] * z;
    }
  }

  /** Θ ← exp(−Δε_thermal) Θ */
  private expand(thermal: Float64Array): void {
    if (workProduct(thermal, thermal) === 0) return;
    const { scratch, reference } = this;
    toMatrix(thermal, 0, 0.5, scratch);
    exponential3(-1, scratch, scratch);
    multiply3(scratch, reference.before, reference.after);
  }

  /**
   * The elements keep work per current volume. These laws may change the volume by half, so the totals are kept per
   * initial volume and converted.
   */
  private findWorks(point: MaterialPoint, volumeRatio: number): void {
    const { before, after } = this.works;
    const { previousStress, stress, strainIncrement } = point;
    const previousRatio = determinant(this.stretch.before);
    after[0] += 0.5 * previousRatio * workProduct(previousStress, strainIncrement);
    after[0] += 0.5 * volumeRatio * workProduct(stress, strainIncrement);
    after[1] += this.workspace.plasticWork;
    point.work = after[0] / volumeRatio - before[0] / previousRatio;
    point.plasticWork = after[1] / volumeRatio - before[1] / previousRatio;
  }

  /**
   * Writes the law's own tangent, or else one by differences, in which column j follows from F ← (I + h εⱼ) F (Suchocki
   * 2017, equations 3.16 to 3.22).
   */
  private findTangent(factor: number, tangent: Float64Array): UpdateFailure | undefined {
    const { law, workspace, gradient, perturbed, scratch, kirchhoff, voigt, baseStress } = this;
    if (law.findTangent) {
      law.findTangent(factor, tangent);
      return undefined;
    }
    toVoigt(1, kirchhoff, baseStress);
    for (let j = 0; j < 6; j++) {
      voigt.fill(0);
      voigt[j] = PERTURBATION;
      toMatrix(voigt, 0, 0.5, scratch);
      multiply3(scratch, gradient, perturbed);
      combine3(1, gradient, 1, perturbed, perturbed);
      workspace.perturb();
      const failure = law.respond(perturbed, this.previous, kirchhoff);
      if (failure) return failure;
      toVoigt(1, kirchhoff, voigt);
      for (let i = 0; i < 6; i++) tangent[6 * i + j] = (factor * (voigt[i] - baseStress[i])) / PERTURBATION;
    }
    return undefined;
  }
}

export const FINITE: Driver<FiniteLaw> = {
  variables: [REFERENCE, STRETCH, WORKS].map((variable) => ({ ...variable, isHidden: true })),
  needsFiniteStrain: true,
  create: (parts, law) => new FiniteMaterial(parts, law),
};
