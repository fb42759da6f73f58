// The return of von Mises, in one unknown, with a curve that is split into an isotropic and a kinematic part
// (Montáns and Bathe 2005, equations 148 and 149).

import { contract3 } from '../../../tensor/dense.js';
import { combine3, deviator3, matrix3, norm3 } from '../../../tensor/matrix.js';
import type { UpdateFailure } from '../../core/point.js';
import { findRoot, type ScalarEquation } from '../../core/scalar-root.js';
import type { StrainReturn } from '../drivers/logarithmic.js';
import type { StrainLaw } from '../elasticity/strain-laws.js';
import type { Slot, Workspace } from '../workspace.js';
import { BACK_STRESS } from '../yielding/back-stress.js';
import type { Hardening } from '../yielding/hardening.js';
import { NO_RETURN } from './general-return.js';

/** trial − stiffness · Δ − weight · (the growth of the back stress) = radius(ε̄ + Δ) */
export class RadialEquation implements ScalarEquation {
  /** The derivative by Δ of the right side less the left. */
  derivative = 0;
  private trial = 0;
  private stiffness = 0;
  private weight = 0;
  /** The plastic strain from which Δ counts, and its flow stress. */
  private start = 0;
  private previous = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly hardening: Hardening,
    private readonly isotropicShare: number,
  ) {
    workspace.setInitialStrength(hardening.initial);
  }

  /**
   * Returns Δ, or NaN if there is no root. It leaves the plastic strain and the strength of the root in the workspace.
   */
  solve(
    trial: number,
    stiffness: number,
    weight: number,
    start: number = this.workspace.plasticStrain.before[0],
  ): number {
    this.trial = trial;
    this.stiffness = stiffness;
    this.weight = weight;
    this.start = start;
    this.previous = this.hardening.stressAt(start);
    const guess = (trial - this.radius(this.previous)) / (stiffness + Math.max(0, this.hardening.slope));
    // A back stress that softens lets the root lie beyond trial/stiffness.
    return findRoot(this, 0, (trial + this.previous) / stiffness, guess, 4 * Number.EPSILON * trial);
  }

  evaluate(increment: number): number {
    const { isotropicShare, weight } = this;
    const growth = this.advance(increment);
    this.derivative = this.stiffness + (isotropicShare + weight * (1 - isotropicShare)) * this.hardening.slope;
    return this.stiffness * increment + weight * growth + this.workspace.strength.after[0] - this.trial;
  }

  /** Brings the plastic strain and the strength to the end of the step. Returns the growth of the back stress. */
  advance(increment: number): number {
    const { workspace } = this;
    workspace.plasticStrain.after[0] = this.start + increment;
    const stress = this.hardening.stressAt(this.start + increment);
    workspace.strength.after[0] = this.radius(stress);
    return (1 - this.isotropicShare) * (stress - this.previous);
  }

  private radius(flowStress: number): number {
    const { initial } = this.hardening;
    return initial + this.isotropicShare * (flowStress - initial);
  }
}

export class RadialReturn implements StrainReturn {
  readonly back: Slot;
  private readonly direction = matrix3();

  /** The elastic law must be isotropic. */
  constructor(
    private readonly workspace: Workspace,
    private readonly elasticity: StrainLaw,
    private readonly shear: number,
    private readonly equation: RadialEquation,
  ) {
    this.back = workspace.slot(BACK_STRESS);
  }

  update(strain: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { workspace, back, direction, equation } = this;
    this.elasticity.findStress(strain, stress);
    deviator3(stress, direction);
    combine3(1, direction, -1, back.before, direction);
    const trial = Math.sqrt(1.5) * norm3(direction);
    if (!workspace.yields(trial - workspace.strength.before[0], trial)) return undefined;
    const increment = equation.solve(trial, 3 * this.shear, 1);
    if (Number.isNaN(increment)) return NO_RETURN;
    const flow = (1.5 * increment) / trial;
    combine3(1, back.before, equation.advance(increment) / trial, direction, back.after);
    combine3(1, strain, -flow, direction, strain);
    combine3(1, stress, -2 * this.shear * flow, direction, stress);
    workspace.plasticWork = flow * contract3(stress, direction);
    return undefined;
  }
}
