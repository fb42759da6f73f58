// Shutov 2015: the viscoplasticity of Shutov and Kreißig, with two unimodular metrics and one unknown, ξ = λ Δt.

import { invert3, multiply3, trace3 } from '../../../tensor/dense.js';
import {
  addToDiagonal,
  combine3,
  determinant3,
  deviator3,
  IDENTITY,
  matrix3,
  multiplyBy,
  multiplyTransposed,
  pullBack,
  pushBackward,
  pushForward,
  scale3,
  unimodular,
} from '../../../tensor/matrix.js';
import { Spectrum } from '../../../tensor/spectrum.js';
import { type Constants, constantsOf } from '../../core/constants.js';
import { type MaterialModel, NOT_NEGATIVE, numberParameter, type Properties } from '../../core/declaration.js';
import { YIELD_STRESS } from '../../core/parameters.js';
import type { UpdateFailure } from '../../core/point.js';
import { findRoot, type ScalarEquation } from '../../core/scalar-root.js';
import { composedModel } from '../composed-model.js';
import { FINITE, type FiniteLaw } from '../drivers/finite.js';
import { isotropicModuli, MODULI_PARAMETERS, type Moduli } from '../elasticity/moduli.js';
import { NO_RETURN } from '../integrators/general-return.js';
import { matrixVariable, type Slot, type Workspace } from '../workspace.js';
import { positiveYieldStress } from '../yielding/hardening.js';
import { OVERSTRESS_PARAMETERS, Overstress } from '../yielding/overstress.js';

const PARAMETERS = {
  gamma: numberParameter('isotropic_modulus', 0, NOT_NEGATIVE),
  beta: numberParameter('isotropic_recovery', 0, NOT_NEGATIVE),
  c: numberParameter('back_modulus', 0, NOT_NEGATIVE),
  kappa: numberParameter('back_recovery', 0, NOT_NEGATIVE),
};

const INELASTIC = matrixVariable('inelastic_metric', 'Ci', 'Inelastic metric');
const SUBSTRUCTURE = matrixVariable('substructure_metric', 'Cii', 'Metric of the substructure');
const ROOT = Math.sqrt(2 / 3);

/**
 * The law works with each metric transformed to P (…) P, where P = Cii^(−1/2). Then Cii is the identity, and Ci is Y.
 */
class ViscoplasticLaw implements FiniteLaw, ScalarEquation {
  readonly readsPrevious = true;
  derivative = 0;
  private readonly constants: Constants<typeof PARAMETERS>;
  private readonly yieldStress: number;
  private readonly overstress: Overstress;
  private readonly inelastic: Slot;
  private readonly substructure: Slot;
  private readonly spectrum = new Spectrum();
  private readonly isochoric = matrix3();
  /** P, followed by the transformed C̄, the old Ci and the new Ci. */
  private readonly map = matrix3();
  private readonly metric = matrix3();
  private readonly start = matrix3();
  private readonly end = matrix3();
  private readonly scratch = matrix3();
  private readonly other = matrix3();
  /** The last ξ and its residual, for the secant. */
  private lastMultiplier = 0;
  private lastResidual = 0;

  constructor(
    properties: Properties,
    private readonly workspace: Workspace,
    private readonly moduli: Moduli,
  ) {
    this.constants = constantsOf(properties, PARAMETERS);
    this.yieldStress = positiveYieldStress(properties);
    this.overstress = new Overstress(properties);
    this.inelastic = workspace.slot(INELASTIC, IDENTITY);
    this.substructure = workspace.slot(SUBSTRUCTURE, IDENTITY);
    workspace.setInitialStrength(this.yieldStress);
  }

  respond(gradient: Float64Array, previous: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { workspace, isochoric, inelastic, substructure, constants } = this;
    unimodular(gradient, isochoric);
    this.transformMetrics(substructure.before);
    if (workspace.yields(-this.evaluate(0), this.yieldStress)) {
      this.estimateSubstructure(previous);
      const recovered = constants.kappa * constants.c * this.solve();
      combine3(1, substructure.before, recovered, inelastic.after, substructure.after);
      unimodular(substructure.after, substructure.after);
      const multiplier = this.solve();
      if (Number.isNaN(multiplier)) return NO_RETURN;
      workspace.flow(ROOT * multiplier);
      workspace.plasticWork = multiplier * this.resistance(multiplier);
    }
    invert3(inelastic.after, stress);
    pushForward(isochoric, stress, stress);
    deviator3(stress, stress);
    scale3(this.moduli.shear, stress, stress);
    addToDiagonal(stress, this.moduli.bulk * Math.log(determinant3(gradient)));
    return undefined;
  }

  /** 𝔉₂ − 𝔉₁ of equations 24 and 39. */
  evaluate(multiplier: number): number {
    const { end, scratch, other } = this;
    const resistance = this.resistance(multiplier);
    if (multiplier > 0) this.advance(multiplier / resistance);
    else end.set(this.start);
    invert3(end, other);
    multiply3(this.metric, other, scratch);
    combine3(this.moduli.shear, scratch, -0.5 * this.constants.c, end, scratch);
    deviator3(scratch, scratch);
    multiply3(scratch, scratch, other);
    const residual = resistance - Math.sqrt(Math.max(0, trace3(other)));
    this.derivative = (residual - this.lastResidual) / (multiplier - this.lastMultiplier);
    this.lastMultiplier = multiplier;
    this.lastResidual = residual;
    return residual;
  }

  /** 𝔉₂, with the R of equation 20. */
  private resistance(multiplier: number): number {
    const { strength, timeStep } = this.workspace;
    const { gamma, beta } = this.constants;
    const strain = ROOT * multiplier;
    strength.after[0] =
      this.yieldStress + (strength.before[0] - this.yieldStress + gamma * strain) / (1 + beta * strain);
    return this.overstress.atRate(multiplier / timeStep) + ROOT * strength.after[0];
  }

  private transformMetrics(substructure: Float64Array): void {
    const { map, metric, isochoric } = this;
    this.spectrum.power(substructure, -0.5, map);
    multiplyTransposed(isochoric, isochoric, metric);
    pullBack(map, metric, metric);
    pullBack(map, this.inelastic.before, this.start);
  }

  /** Equation 43 with F₀ = (C̄⁻¹ C̄_old)^(1/2), which keeps the weak invariance. So F₀⁻¹ = F̄⁻¹ (f̄ f̄ᵀ)^(1/2) F̄. */
  private estimateSubstructure(previous: Float64Array): void {
    const { isochoric, scratch, other, substructure } = this;
    unimodular(previous, other);
    invert3(other, scratch);
    multiply3(isochoric, scratch, other);
    multiply3(other, other, scratch, true);
    this.spectrum.power(scratch, 0.5, scratch);
    invert3(isochoric, other);
    multiplyBy(other, scratch);
    multiplyBy(other, isochoric);
    pullBack(other, substructure.before, substructure.after);
  }

  /** Finds ξ and Ci for the current estimate of Cii (equations 44 and 46). */
  private solve(): number {
    const { shear } = this.moduli;
    this.transformMetrics(this.substructure.after);
    const excess = -this.evaluate(0);
    let multiplier = 0;
    if (excess > 0) {
      let high = Math.min(
        excess / shear,
        this.workspace.timeStep * this.overstress.rateAt(excess) || Number.POSITIVE_INFINITY,
      );
      for (let count = 0; count < 60 && this.evaluate(high) < 0; count++) high *= 2;
      multiplier = this.lastResidual < 0 ? Number.NaN : findRoot(this, 0, high, high / 2, 4 * Number.EPSILON * shear);
    }
    pushBackward(this.map, this.end, this.inelastic.after);
    return multiplier;
  }

  /** Equations 30 to 33 for t = ξ/𝔉₂, with the root in a form that does not cancel. */
  private advance(time: number): void {
    const { spectrum, start, end, scratch } = this;
    const softness = time * this.constants.c;
    combine3(1, start, 2 * time * this.moduli.shear, this.metric, end);
    multiply3(start, start, scratch);
    combine3(1, end, -softness, scratch, scratch);
    const z = Math.cbrt(determinant3(scratch));
    spectrum.decompose(end);
    for (let i = 0; i < 3; i++) spectrum.values[i] *= 2 / (z + Math.sqrt(z * z + 4 * softness * spectrum.values[i]));
    spectrum.compose(spectrum.values, end);
    unimodular(end, end);
  }
}

export const finiteViscoplasticity: MaterialModel = composedModel({
  name: 'finite_viscoplasticity',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, YIELD_STRESS, ...Object.values(PARAMETERS), ...OVERSTRESS_PARAMETERS],
  variables: [INELASTIC, SUBSTRUCTURE],
  hasUnsymmetricTangent: () => true,
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    return { law: new ViscoplasticLaw(properties, workspace, moduli), moduli };
  },
});
