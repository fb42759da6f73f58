// Backward Euler for any elastic law, yield function, flow direction and hardening:
//
//     Δ = Δλ m(σ(Δ), q(Δ, Δλ)),   f(σ(Δ), q(Δ, Δλ)) = 0
//
// The plastic increment Δ is subtracted from a strain, or goes into Fe = Fe_trial exp(−Δ).

import { contract3 } from '../../../tensor/dense.js';
import { combine3, copy3, matrix3, norm3 } from '../../../tensor/matrix.js';
import { VOIGT_COLUMN, VOIGT_OF_ENTRY, VOIGT_ROW } from '../../../tensor/voigt.js';
import type { UpdateFailure } from '../../core/point.js';
import type { StrainReturn } from '../drivers/logarithmic.js';
import type { StrainLaw } from '../elasticity/strain-laws.js';
import type { Workspace } from '../workspace.js';
import { LocalNewton, type LocalProblem } from './local-newton.js';

export interface FlowRule {
  /**
   * The number of hardening variables that have no closed update. Their increments, scaled to the size of a strain,
   * follow the nine components of Δ.
   */
  readonly extraUnknowns: number;
  /** Whether the return uses the hardening of the start of the step, so that `harden` is called only after it. */
  readonly isLagged?: boolean;
  /** Brings the state to the end of the step. */
  harden(stress: Float64Array, increment: Float64Array, multiplier: number): void;
  /** Returns f in the state that `harden` left. Writes m to `direction`, followed by the rate of each extra unknown. */
  evaluate(stress: Float64Array, direction: Float64Array, multiplier: number): number;
}

export interface Relaxation {
  /** Whether Δ is symmetric, and so has six unknowns. Otherwise all nine components are unknown. */
  readonly isSymmetric: boolean;
  /** Writes the stress that is left after the plastic increment. */
  relax(increment: Float64Array, stress: Float64Array): void;
}

export const NO_RETURN = 'the return to the yield surface did not converge';

export class GeneralReturn implements LocalProblem {
  /** The plastic increment Δ and the stress that the last update found. */
  readonly increment: Float64Array;
  readonly stress = matrix3();
  private readonly direction: Float64Array;
  private readonly newton: LocalNewton;
  /** The unknown of each entry of `increment`, and an entry for each unknown. The last unknown is Δλ. */
  private readonly unknowns: Int32Array;
  private readonly entries: Int32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly relaxation: Relaxation,
    private readonly rule: FlowRule,
    private readonly shear: number,
  ) {
    const all = Array.from({ length: 9 + rule.extraUnknowns }, (_, k) => k);
    const symmetric = VOIGT_ROW.map((row, k) => 3 * row + VOIGT_COLUMN[k]);
    this.entries = Int32Array.from(relaxation.isSymmetric ? [...symmetric, ...all.slice(9)] : all);
    this.unknowns = Int32Array.from(all, (k) => (relaxation.isSymmetric ? (VOIGT_OF_ENTRY[k] ?? k - 3) : k));
    this.increment = new Float64Array(all.length);
    this.direction = new Float64Array(all.length);
    this.newton = new LocalNewton(this, this.entries.length + 1);
  }

  update(): UpdateFailure | undefined {
    const { workspace, rule, newton, increment, stress } = this;
    if (workspace.isPerturbed && !workspace.isElastic) {
      workspace.yields(Number.POSITIVE_INFINITY, 0);
      newton.follow();
    } else {
      this.relaxation.relax(increment.fill(0), stress);
      // Without cohesion, the size of the yield surface says little of the stress.
      const size = Math.max(workspace.strength.before[0], 0.01 * norm3(stress));
      if (!workspace.yields(rule.evaluate(stress, this.direction, 0), size)) return undefined;
      newton.x.fill(0);
      if (!newton.solve(size / (3 * this.shear))) return NO_RETURN;
    }
    if (rule.isLagged) rule.harden(stress, increment, newton.x[this.entries.length]);
    workspace.plasticWork = contract3(stress, increment);
    return undefined;
  }

  findResidual(x: Float64Array, residual: Float64Array): void {
    const { rule, increment, stress, direction, entries, unknowns } = this;
    const multiplier = x[entries.length];
    for (let k = 0; k < unknowns.length; k++) increment[k] = x[unknowns[k]];
    this.relaxation.relax(increment, stress);
    if (!rule.isLagged) rule.harden(stress, increment, multiplier);
    residual[entries.length] = rule.evaluate(stress, direction, multiplier) / (3 * this.shear);
    for (let k = 0; k < entries.length; k++) residual[k] = x[k] - multiplier * direction[entries[k]];
  }

  isAdmissible(x: Float64Array): boolean {
    return x[this.entries.length] >= 0;
  }
}

/** The general return for a strain from which Δ is subtracted. */
export class AdditiveReturn implements StrainReturn, Relaxation {
  readonly isSymmetric = true;
  private readonly trial = matrix3();
  private readonly general: GeneralReturn;

  constructor(
    workspace: Workspace,
    private readonly elasticity: StrainLaw,
    rule: FlowRule,
    shear: number,
  ) {
    this.general = new GeneralReturn(workspace, this, rule, shear);
  }

  relax(increment: Float64Array, stress: Float64Array): void {
    combine3(1, this.trial, -1, increment, stress);
    this.elasticity.findStress(stress, stress);
  }

  update(strain: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { general } = this;
    copy3(strain, this.trial);
    const failure = general.update();
    combine3(1, strain, -1, general.increment, strain);
    copy3(general.stress, stress);
    return failure;
  }
}
