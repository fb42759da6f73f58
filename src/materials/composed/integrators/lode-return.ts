// The return to q G(φ) = k(ε̄) in the deviatoric plane (Panteghini et al. 2025, section 5.2 and Appendix B). The angle φ
// is 0 in uniaxial tension, and η = G′/G. With ψ = φ_trial − φ and the multiplier Γ:
//
//     q = q_trial cos ψ − 3μΓ,   q_trial sin ψ = 3μΓη,   Δε̄ = Γ √(1 + η²)

import { trace3 } from '../../../tensor/dense.js';
import { addToDiagonal, deviator3, norm3, scale3 } from '../../../tensor/matrix.js';
import type { UpdateFailure } from '../../core/point.js';
import { findRoot, type ScalarEquation } from '../../core/scalar-root.js';
import type { PrincipalReturn } from '../drivers/principal.js';
import type { Volumetric } from '../elasticity/volumetric.js';
import type { Workspace } from '../workspace.js';
import type { LodeShape } from '../yielding/lode-shape.js';
import { NO_RETURN } from './general-return.js';
import type { RadialEquation } from './radial.js';

/** The components of two unit deviators: that of tension along the first axis, and the one across it. */
const ALONG = Float64Array.of(2, -1, -1).map((value) => value / Math.sqrt(6));
const ACROSS = Float64Array.of(0, Math.SQRT1_2, -Math.SQRT1_2);
const SEXTANT = Math.PI / 3;

export class LodeReturn implements PrincipalReturn, ScalarEquation {
  derivative = 0;
  private trial = 0;
  private trialAngle = 0;
  /** The last iterate: q, 3μΓ, and the derivatives of the two equations by φ and by 3μΓ. */
  private mises = 0;
  private relaxed = 0;
  private readonly jacobian = new Float64Array(4);
  /** The change of the stress along and across its own direction, for those of the trial stress. */
  private readonly response = new Float64Array(4);
  private cosine = 1;
  private sine = 0;
  private readonly along = new Float64Array(3);
  private readonly across = new Float64Array(3);

  /** Without a `shape` the surface is that of von Mises. The equation must have no kinematic part. */
  constructor(
    private readonly workspace: Workspace,
    private readonly volumetric: Volumetric,
    private readonly shear: number,
    private readonly radial: RadialEquation,
    private readonly shape?: LodeShape,
  ) {}

  update(strains: Float64Array, stresses: Float64Array, moduli: Float64Array): UpdateFailure | undefined {
    const { workspace, shape, shear, response, along, across } = this;
    const x = ALONG[0] * strains[0] + ALONG[1] * (strains[1] + strains[2]);
    const y = ACROSS[1] * (strains[1] - strains[2]);
    const radius = Math.sqrt(x * x + y * y);
    this.cosine = radius > 0 ? x / radius : 1;
    this.sine = radius > 0 ? y / radius : 0;
    this.mises = this.trial = Math.sqrt(6) * shear * radius;
    if (shape) this.trialAngle = Math.atan2(y, x);
    const measure = shape ? this.trial * shape.evaluate(this.trialAngle) : this.trial;
    response[0] = response[3] = 1;
    response[1] = response[2] = 0;
    if (workspace.yields(measure - workspace.strength.before[0], measure)) {
      if (shape) this.returnAtAngle(shape);
      else this.returnRadially();
      if (Number.isNaN(this.mises)) return NO_RETURN;
      workspace.plasticWork = (this.mises * this.relaxed) / (3 * shear);
    }

    const volume = strains[0] + strains[1] + strains[2];
    const pressure = this.volumetric.pressure(volume);
    for (let i = 0; i < 3; i++) {
      along[i] = this.cosine * ALONG[i] + this.sine * ACROSS[i];
      across[i] = this.cosine * ACROSS[i] - this.sine * ALONG[i];
      const deviator = Math.sqrt(2 / 3) * this.mises * along[i];
      stresses[i] = pressure + deviator;
      strains[i] = volume / 3 + deviator / (2 * shear);
    }
    for (let i = 0; i < 3; i++) {
      const first = 2 * shear * (along[i] * response[0] + across[i] * response[2]);
      const second = 2 * shear * (along[i] * response[1] + across[i] * response[3]);
      for (let j = 0; j < 3; j++) moduli[3 * i + j] = this.volumetric.slope + first * along[j] + second * across[j];
    }
    return undefined;
  }

  respondElastically(strain: Float64Array, stress: Float64Array, moduli: Float64Array): boolean {
    const { shear, volumetric, workspace } = this;
    if (this.shape) return false;
    deviator3(strain, stress);
    if (!workspace.isElastic && Math.sqrt(6) * shear * norm3(stress) > workspace.strength.before[0]) return false;
    scale3(2 * shear, stress, stress);
    addToDiagonal(stress, volumetric.pressure(trace3(strain)));
    moduli[1] = volumetric.slope - (2 / 3) * shear;
    moduli[0] = moduli[1] + 2 * shear;
    return true;
  }

  private returnRadially(): void {
    const stiffness = 3 * this.shear;
    this.relaxed = stiffness * this.radial.solve(this.trial, stiffness, 0);
    this.mises = this.trial - this.relaxed;
    this.response[0] = 1 - stiffness / this.radial.derivative;
    this.response[3] = this.mises / this.trial;
  }

  /**
   * Finds the angle of the returned stress. η is zero at both ends of the trial's sextant, so they bracket that angle.
   */
  private returnAtAngle(shape: LodeShape): void {
    const { response, jacobian, trial, trialAngle } = this;
    const low = SEXTANT * Math.floor(trialAngle / SEXTANT);
    const angle = findRoot(this, low, low + SEXTANT, trialAngle, 8 * Number.EPSILON * trial);
    if (Number.isNaN(angle)) this.mises = angle;
    this.cosine = Math.cos(angle);
    this.sine = Math.sin(angle);
    const determinant = jacobian[0] * jacobian[3] - jacobian[1] * jacobian[2];
    for (let k = 0; k < 2; k++) {
      const turned = (k === 0 ? -jacobian[1] * shape.value : jacobian[3]) / determinant;
      const relaxed = (k === 0 ? jacobian[0] * shape.value : -jacobian[2]) / determinant;
      response[k] = 1 - k + trial * Math.sin(trialAngle - angle) * turned - relaxed;
      response[2 + k] = this.mises * turned;
    }
  }

  /** 3μΓη − q_trial sin ψ, with the Γ that puts the stress on the surface at this angle. */
  evaluate(angle: number): number {
    const { workspace, radial, jacobian } = this;
    const shape = this.shape as LodeShape;
    const value = shape.evaluate(angle);
    const { slope, curvature } = shape;
    const along = this.trial * Math.cos(this.trialAngle - angle);
    const across = this.trial * Math.sin(this.trialAngle - angle);
    const obliquity = Math.sqrt(1 + slope * slope);
    const stiffness = (3 * this.shear * value) / obliquity;
    const isOutside = along * value > workspace.strength.before[0];
    const increment = isOutside ? radial.solve(along * value, stiffness, 0) : 0;
    const hardening = isOutside ? radial.derivative - stiffness : 0;
    this.relaxed = (3 * this.shear * increment) / obliquity;
    this.mises = along - this.relaxed;
    jacobian[0] = along + this.relaxed * curvature;
    jacobian[1] = slope;
    jacobian[2] = (hardening * increment * slope * curvature) / obliquity ** 2 - value * (across + this.mises * slope);
    jacobian[3] = value + (hardening * obliquity) / (3 * this.shear);
    this.derivative = isOutside ? jacobian[0] - (jacobian[1] * jacobian[2]) / jacobian[3] : along;
    return this.relaxed * slope - across;
  }
}
