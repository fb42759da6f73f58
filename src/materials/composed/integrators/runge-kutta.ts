// Explicit integration of the rate equations (Bălan 2015, Algorithm 2). As printed it is unstable in steps beyond the
// yield strain, and drifts. So it starts where the step meets the yield surface, goes in substeps, and ends each on the
// surface.

import { contract3 } from '../../../tensor/dense.js';
import { combine3, deviator3, matrix3, scale3 } from '../../../tensor/matrix.js';
import type { UpdateFailure } from '../../core/point.js';
import type { RateLaw } from '../drivers/corotational.js';
import type { Moduli } from '../elasticity/moduli.js';
import { hookeLaw, type StrainLaw } from '../elasticity/strain-laws.js';
import type { Workspace } from '../workspace.js';
import type { SaturatingBackStress } from '../yielding/back-stress.js';
import type { Gauge } from '../yielding/gauges.js';
import type { Hardening } from '../yielding/hardening.js';

/** An explicit Runge–Kutta scheme in which each stage takes only the rates of the stage before it. */
interface Tableau {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

export const TABLEAUS: Readonly<Record<string, Tableau>> = {
  forward_euler: { nodes: [0], weights: [1] },
  runge_kutta_2: { nodes: [0, 1], weights: [1 / 2, 1 / 2] },
  runge_kutta_4: { nodes: [0, 1 / 2, 1 / 2, 1], weights: [1 / 6, 1 / 3, 1 / 3, 1 / 6] },
};

/**
 * The elastic stress increment of one substep, over the yield stress. All substeps but the last have this size, so the
 * response is continuous in the strain.
 */
const SUBSTEP_SIZE = 0.2;
const MOST_SUBSTEPS = 20000;

// The integrated values: the stress deviator, the back stress, λ and the plastic work.
const BACK = 9;
const MULTIPLIER = 18;
const WORK = 19;
const SIZE = 20;

export class RungeKutta implements RateLaw {
  private readonly elasticity: StrainLaw;
  private readonly shear: number;
  private readonly values = new Float64Array(SIZE);
  private readonly stage = new Float64Array(SIZE);
  private readonly rates = new Float64Array(SIZE);
  private readonly sum = new Float64Array(SIZE);
  /** 2G Δε′ */
  private readonly loading = matrix3();
  private readonly relative = matrix3();
  private readonly normal = matrix3();

  constructor(
    private readonly workspace: Workspace,
    moduli: Moduli,
    private readonly gauge: Gauge,
    private readonly hardening: Hardening,
    private readonly back: SaturatingBackStress,
    private readonly tableau: Tableau,
  ) {
    workspace.setInitialStrength(hardening.initial);
    this.elasticity = hookeLaw(moduli);
    this.shear = moduli.shear;
  }

  update(strain: Float64Array, stress: Float64Array, increment: Float64Array): UpdateFailure | undefined {
    const { workspace, values, loading, relative, back } = this;
    const strength = workspace.strength.before[0];
    this.elasticity.findStress(strain, stress);
    deviator3(stress, values);
    for (let k = 0; k < 9; k++) values[BACK + k] = back.slot.before[k];
    values[MULTIPLIER] = workspace.plasticStrain.before[0];
    values[WORK] = 0;
    if (!workspace.yields(this.measure(values) - strength, strength)) return undefined;
    deviator3(increment, loading);
    scale3(2 * this.shear, loading, loading);
    const substep = (SUBSTEP_SIZE * strength) / this.gauge.evaluate(loading, this.normal);
    const plasticShare = this.retreatToSurface(strength);
    if (plasticShare > MOST_SUBSTEPS * substep) return 'the step is too large for explicit integration';
    for (let left = plasticShare; left > 0; left -= substep) this.advance(Math.min(left, substep));

    deviator3(stress, relative);
    combine3(1, values, -1, relative, relative);
    combine3(1, stress, 1, relative, stress);
    combine3(1, strain, 0.5 / this.shear, relative, strain);
    for (let k = 0; k < 9; k++) back.slot.after[k] = values[BACK + k];
    workspace.plasticStrain.after[0] = values[MULTIPLIER];
    workspace.strength.after[0] = this.hardening.stressAt(values[MULTIPLIER]);
    workspace.plasticWork = values[WORK];
    return undefined;
  }

  /** σ̄(σ′ − X), which leaves its argument in `relative` and its gradient in `normal`. */
  private measure(values: Float64Array): number {
    for (let k = 0; k < 9; k++) this.relative[k] = values[k] - values[BACK + k];
    return this.gauge.evaluate(this.relative, this.normal);
  }

  /**
   * Moves the trial stress back to where it last left the surface, and returns the share of the step that this undoes.
   * The yield function is convex along the step, so Newton's method nears that place from outside.
   */
  private retreatToSurface(strength: number): number {
    const { values, loading } = this;
    let share = 0;
    for (let count = 0, move = 1; count < 60 && move > 1e-15 && share < 1; count++) {
      const excess = this.measure(values) - strength;
      const slope = contract3(this.normal, loading);
      move = Math.min(1 - share, slope > 0 ? excess / slope : 1);
      combine3(1, values, -move, loading, values);
      share += move;
    }
    return share;
  }

  private advance(share: number): void {
    const { values, stage, rates, sum, relative } = this;
    const { nodes, weights } = this.tableau;
    sum.set(values);
    rates.fill(0);
    for (let i = 0; i < nodes.length; i++) {
      for (let k = 0; k < SIZE; k++) stage[k] = values[k] + nodes[i] * share * rates[k];
      this.findRates(stage);
      for (let k = 0; k < SIZE; k++) sum[k] += weights[i] * share * rates[k];
    }
    values.set(sum);
    const drift = this.hardening.stressAt(values[MULTIPLIER]) / this.measure(values) - 1;
    combine3(1, values, drift, relative, values);
  }

  /** Writes the rates of the integrated values, with the whole step as the unit of time. */
  private findRates(values: Float64Array): void {
    const { rates, normal, relative, loading, hardening, shear } = this;
    const { saturation, rate } = this.back;
    const measure = this.measure(values);
    // The slope of a power law is infinite at zero, and is taken just beyond.
    hardening.stressAt(Math.max(values[MULTIPLIER], 1e-12));
    let resistance = 2 * shear * contract3(normal, normal) + hardening.slope;
    for (let k = 0; k < 9; k++) {
      rates[BACK + k] = rate * ((saturation * relative[k]) / measure - values[BACK + k]);
      resistance += normal[k] * rates[BACK + k];
    }
    const multiplier = Math.max(0, contract3(normal, loading)) / resistance;
    combine3(1, loading, -2 * shear * multiplier, normal, rates);
    for (let k = 0; k < 9; k++) rates[BACK + k] *= multiplier;
    rates[MULTIPLIER] = multiplier;
    rates[WORK] = multiplier * contract3(values, normal);
  }
}
