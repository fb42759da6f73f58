// The driver of laws in rate form, with Hooke's isotropic elasticity. They work in the material's axes, which turn
// either with the polar rotation, like the unrotated frame of the elements, or with the spin.

import { trace3, transpose3 } from '../../../tensor/dense.js';
import {
  addToDiagonal,
  combine3,
  IDENTITY,
  matrix3,
  pullBack,
  pushForward,
  scale3,
  toVoigt,
} from '../../../tensor/matrix.js';
import { toMatrix } from '../../../tensor/voigt.js';
import type { InitialConditions, Material } from '../../core/material.js';
import type { MaterialPoint, UpdateFailure } from '../../core/point.js';
import { trapezoidWork } from '../../core/thermoelasticity.js';
import { ComposedMaterial, type Driver, type MaterialParts } from '../composed-model.js';
import { matrixVariable, type Slot } from '../workspace.js';
import { PERTURBATION } from './finite.js';
import { JaumannFrame } from './jaumann.js';

export interface RateLaw {
  /**
   * Overwrites the trial elastic strain with the true one, and writes its stress. The trial strain already includes the
   * step's `increment`.
   */
  update(strain: Float64Array, stress: Float64Array, increment: Float64Array): UpdateFailure | undefined;
}

const AXES = matrixVariable('material_axes', 'axes', 'The material axes in the unrotated frame, as columns');

class CorotationalMaterial extends ComposedMaterial implements Material {
  readonly takesDeformation: boolean;
  private readonly axes: Slot;
  private readonly frame = new JaumannFrame();
  /** The axes at mid-step and at the end. */
  private readonly middle = matrix3();
  private readonly end = matrix3();
  private readonly start = matrix3();
  private readonly increment = matrix3();
  private readonly strain = matrix3();
  private readonly stress = matrix3();
  private readonly voigt = new Float64Array(6);

  constructor(
    parts: MaterialParts,
    private readonly law: RateLaw,
    followsSpin: boolean,
  ) {
    super(parts);
    this.takesDeformation = followsSpin;
    this.axes = this.workspace.slot(AXES, IDENTITY);
  }

  initialize(state: Float64Array, { axes }: InitialConditions): void {
    this.workspace.load({ state: this.workspace.initial, timeStep: 1 }, true);
    if (axes) transpose3(Float64Array.from(axes), this.axes.after);
    this.workspace.store(state);
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    const { workspace, axes, middle, end, start, voigt } = this;
    workspace.load(point, false);
    middle.set(axes.before);
    end.set(axes.before);
    if (point.deformation && this.takesDeformation) this.frame.turn(point.deformation, middle, end);
    axes.after.set(end);
    toMatrix(point.previousStress, 0, 1, start);
    pullBack(axes.before, start, start);
    const mean = trace3(start) / 3;
    scale3(0.5 / this.shear, start, start);
    addToDiagonal(start, mean * (1 / (3 * this.bulk) - 0.5 / this.shear));

    let failure = this.respond(point.strainIncrement, point.stress);
    point.work = trapezoidWork(point);
    point.plasticWork = workspace.plasticWork;
    workspace.store(point.state);
    if (failure || !point.wantsTangent) return failure;
    if (!workspace.hasYielded) {
      point.tangent.set(this.elasticStiffness(point.temperature));
      return undefined;
    }
    for (let j = 0; j < 6 && !failure; j++) {
      voigt.set(point.strainIncrement);
      voigt[j] += PERTURBATION;
      workspace.perturb();
      failure = this.respond(voigt, voigt);
      for (let i = 0; i < 6; i++) point.tangent[6 * i + j] = (voigt[i] - point.stress[i]) / PERTURBATION;
    }
    return failure;
  }

  private respond(strainIncrement: Float64Array, result: Float64Array): UpdateFailure | undefined {
    const { increment, strain, stress } = this;
    toMatrix(strainIncrement, 0, 0.5, increment);
    pullBack(this.middle, increment, increment);
    combine3(1, this.start, 1, increment, strain);
    const failure = this.law.update(strain, stress, increment);
    pushForward(this.end, stress, stress);
    toVoigt(1, stress, result);
    return failure;
  }
}

/** A law, and whether its axes turn with the spin. */
interface CorotationalLaw {
  readonly rate: RateLaw;
  readonly followsSpin: boolean;
}

export const COROTATIONAL: Driver<CorotationalLaw> = {
  variables: [AXES],
  needsFiniteStrain: false,
  create: (parts, { rate, followsSpin }) => new CorotationalMaterial(parts, rate, followsSpin),
};
