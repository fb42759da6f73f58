// The return for a strain-rate potential Ψ (Rabahallah et al. 2009, section 3.5). With Δεᵖ = Δλ N and ξ = ∂Ψ/∂N:
//
//     σ′_trial − 2G Δλ N = X + τ ξ,   Ψ(N) = 1
//
// A negative Δλ stands for a surface that is smaller by 3G |Δλ|, so the sign of the root is the yield test.

import { contract3 } from '../../../tensor/dense.js';
import { combine3, deviator3, fromDeviatoric, matrix3, norm3, scale3, toDeviatoric } from '../../../tensor/matrix.js';
import { PropertyError } from '../../core/declaration.js';
import type { UpdateFailure } from '../../core/point.js';
import type { StrainReturn } from '../drivers/logarithmic.js';
import type { Moduli } from '../elasticity/moduli.js';
import { hookeLaw, type StrainLaw } from '../elasticity/strain-laws.js';
import type { Workspace } from '../workspace.js';
import type { SaturatingBackStress } from '../yielding/back-stress.js';
import { leastValue } from '../yielding/directions.js';
import type { Gauge } from '../yielding/gauges.js';
import type { Hardening } from '../yielding/hardening.js';
import { NO_RETURN } from './general-return.js';
import { LocalNewton, type LocalProblem } from './local-newton.js';

export class PotentialReturn implements StrainReturn, LocalProblem {
  private readonly newton = new LocalNewton(this, 6);
  private readonly elasticity: StrainLaw;
  private readonly shear: number;
  /** A deviator smaller than this times τ is elastic in any direction. */
  private readonly safeSize: number;
  /** The unknowns are N times this yield strain, and Δλ. */
  private readonly unit: number;
  private readonly trial = matrix3();
  private readonly direction = matrix3();
  private readonly gradient = matrix3();
  private readonly imbalance = matrix3();

  constructor(
    private readonly workspace: Workspace,
    moduli: Moduli,
    private readonly potential: Gauge,
    private readonly hardening: Hardening,
    private readonly back: SaturatingBackStress,
  ) {
    workspace.setInitialStrength(hardening.initial);
    this.elasticity = hookeLaw(moduli);
    this.shear = moduli.shear;
    this.unit = hardening.initial / (3 * moduli.shear);
    this.safeSize = 0.9 * leastValue(potential);
    if (!(this.safeSize > 0.02)) throw new PropertyError('the potential vanishes for some plastic strain rate');
  }

  update(strain: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { workspace, newton, direction, shear } = this;
    this.elasticity.findStress(strain, stress);
    deviator3(stress, this.trial);
    if (workspace.isPerturbed) newton.follow();
    else {
      combine3(1, this.trial, -1, this.back.slot.before, direction);
      if (norm3(direction) <= this.safeSize * workspace.strength.before[0]) return undefined;
      if (!this.solve()) return NO_RETURN;
    }
    const multiplier = newton.x[5];
    if (!workspace.yields(multiplier, this.unit)) return undefined;
    combine3(1, strain, -multiplier, direction, strain);
    combine3(1, stress, -2 * shear * multiplier, direction, stress);
    workspace.plasticWork = multiplier * contract3(stress, direction);
    return undefined;
  }

  /** Solves the return, starting from the flow direction of von Mises. Returns whether it converged. */
  private solve(): boolean {
    const { direction, newton, unit } = this;
    const scale = 1 / this.potential.evaluate(direction, this.gradient);
    toDeviatoric(direction, newton.x);
    for (let k = 0; k < 5; k++) newton.x[k] *= scale * unit;
    newton.x[5] = (scale * contract3(direction, direction) - this.workspace.strength.before[0]) / (3 * this.shear);
    return newton.solve(0.1 * unit);
  }

  findResidual(x: Float64Array, residual: Float64Array): void {
    const { workspace, back, direction, gradient, imbalance, shear } = this;
    const multiplier = Math.max(0, x[5]);
    fromDeviatoric(x, direction);
    scale3(1 / this.unit, direction, direction);
    residual[5] = this.potential.evaluate(direction, gradient) - 1;
    workspace.flow(multiplier);
    workspace.strength.after[0] = this.hardening.stressAt(workspace.plasticStrain.after[0]);
    back.advanceAlong(gradient, multiplier);
    combine3(1, this.trial, -1, back.slot.after, imbalance);
    combine3(1, imbalance, -2 * shear * multiplier, direction, imbalance);
    combine3(1, imbalance, -workspace.strength.after[0] - 3 * shear * Math.min(0, x[5]), gradient, imbalance);
    toDeviatoric(imbalance, residual);
  }

  isAdmissible(x: Float64Array): boolean {
    return this.workspace.strength.before[0] + 3 * this.shear * x[5] > 0;
  }
}
