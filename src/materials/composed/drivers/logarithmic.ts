// Makes a finite-strain law of any small-strain return (Montáns and Bathe 2005, Table I; Sanz et al. 2017, Box 2).

import { multiply3 } from '../../../tensor/dense.js';
import {
  exponential3,
  IDENTITY,
  matrix3,
  multiplyBy,
  multiplyTransposed,
  pushForward,
} from '../../../tensor/matrix.js';
import type { UpdateFailure } from '../../core/point.js';
import { LogarithmicStrain } from '../elasticity/logarithmic-strain.js';
import { matrixVariable, type Slot, type Workspace } from '../workspace.js';
import type { FiniteLaw } from './finite.js';

export interface StrainReturn {
  /** Turns a trial elastic strain into the true one, and writes its stress. */
  update(strain: Float64Array, stress: Float64Array): UpdateFailure | undefined;
}

export const PLASTIC_INVERSE = matrixVariable('inverse_plastic_gradient', 'invFp', 'Inverse of the plastic gradient');

export class LogarithmicLaw implements FiniteLaw {
  private readonly plasticInverse: Slot;
  private readonly trial = new LogarithmicStrain();
  private readonly elastic = matrix3();
  private readonly strain = matrix3();
  private readonly scratch = matrix3();

  constructor(
    private readonly workspace: Workspace,
    private readonly smallStrain: StrainReturn,
  ) {
    this.plasticInverse = workspace.slot(PLASTIC_INVERSE, IDENTITY);
  }

  respond(gradient: Float64Array, _previous: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { trial, elastic, strain, scratch, plasticInverse } = this;
    multiply3(gradient, plasticInverse.before, elastic);
    multiplyTransposed(elastic, elastic, scratch);
    trial.decompose(scratch, strain);
    const failure = this.smallStrain.update(strain, stress);
    trial.toSecondPiola(stress);
    pushForward(elastic, stress, stress);
    if (failure || !this.workspace.hasYielded || this.workspace.isPerturbed) return failure;
    // Fe = R_trial exp(Ee), equation 84 of Sanz et al.
    trial.inverseStretch(scratch);
    multiplyBy(plasticInverse.after, scratch);
    exponential3(1, strain, scratch);
    multiplyBy(plasticInverse.after, scratch);
    return undefined;
  }
}
