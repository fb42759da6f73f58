import { combine3, deviator3, matrix3, scale3 } from '../../../tensor/matrix.js';
import { required } from '../../core/constants.js';
import { NOT_NEGATIVE, numberParameter, type Parameter, type Properties } from '../../core/declaration.js';
import { matrixVariable, type Slot, type Workspace } from '../workspace.js';
import type { Gauge } from './gauges.js';

export const BACK_STRESS = matrixVariable('back_stress', 'back', 'Back stress in the material axes');

export interface BackStress {
  readonly slot: Slot;
  /** Brings the back stress to the end of a step with this stress, plastic strain increment and multiplier. */
  advance(stress: Float64Array, increment: Float64Array, multiplier: number): void;
}

const MODULUS = numberParameter('kinematic_modulus', 0, NOT_NEGATIVE);
export const RECALL = numberParameter('recall', 0, NOT_NEGATIVE);
export const FLOW_BACK_PARAMETERS: readonly Parameter[] = [MODULUS, RECALL];

/** Ẋ = ⅔ H ε̇ᵖ − b λ̇ X: Prager's rule, or that of Armstrong and Frederick (Bleier and Mosler 2011, equation 26). */
export class FlowBackStress implements BackStress {
  readonly slot: Slot;
  private readonly modulus: number;
  private readonly recall: number;

  constructor(properties: Properties, workspace: Workspace) {
    this.slot = workspace.slot(BACK_STRESS);
    this.modulus = (2 / 3) * properties.number(MODULUS);
    this.recall = this.modulus > 0 ? properties.number(RECALL) : 0;
  }

  advance(_stress: Float64Array, increment: Float64Array, multiplier: number): void {
    const { before, after } = this.slot;
    const factor = 1 / (1 + this.recall * multiplier);
    combine3(factor, before, factor * this.modulus, increment, after);
    deviator3(after, after);
  }
}

export const BACK_SATURATION = numberParameter('back_saturation', 0, NOT_NEGATIVE);
const BACK_RATE = numberParameter('back_rate', 0, NOT_NEGATIVE);
export const SATURATING_BACK_PARAMETERS: readonly Parameter[] = [BACK_SATURATION, BACK_RATE];

/** Ẋ = C (X_sat N − X) λ̇ along N = (σ′ − X)/σ̄, integrated exactly for the N of the end (Bălan 2015, equation 13). */
export class SaturatingBackStress {
  readonly slot: Slot;
  readonly saturation: number;
  readonly rate: number;

  constructor(properties: Properties, workspace: Workspace) {
    this.slot = workspace.slot(BACK_STRESS);
    this.saturation = properties.number(BACK_SATURATION);
    this.rate = this.saturation > 0 ? required(properties, BACK_RATE) : 0;
  }

  advanceAlong(direction: Float64Array, multiplier: number): void {
    const kept = Math.exp(-this.rate * multiplier);
    combine3(kept, this.slot.before, this.saturation * (1 - kept), direction, this.slot.after);
  }
}

/**
 * The saturating back stress for a return that knows the stress in place of N. N is then parallel to σ′ less what is
 * kept of the old X.
 */
export class StressBackStress extends SaturatingBackStress implements BackStress {
  private readonly direction = matrix3();
  private readonly unused = matrix3();

  constructor(
    properties: Properties,
    workspace: Workspace,
    private readonly gauge: Gauge,
  ) {
    super(properties, workspace);
  }

  advance(stress: Float64Array, _increment: Float64Array, multiplier: number): void {
    if (this.saturation === 0) return;
    const { direction } = this;
    combine3(1, stress, -Math.exp(-this.rate * multiplier), this.slot.before, direction);
    deviator3(direction, direction);
    scale3(1 / this.gauge.evaluate(direction, this.unused), direction, direction);
    this.advanceAlong(direction, multiplier);
  }
}
