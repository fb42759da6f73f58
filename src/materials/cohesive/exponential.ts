// T = e σ_p (δ/δ_p) exp(−δ/δ_p) in an effective opening δ, with unloading towards the origin (Ortiz and Pandolfi, 1999).

import { required } from '../core/constants.js';
import type { MaterialConventions } from '../core/conventions.js';
import { type MaterialModel, NOT_NEGATIVE, numberParameter, POSITIVE, type Properties } from '../core/declaration.js';
import {
  CohesiveLaw,
  cohesiveModel,
  compressionMultiplier,
  NORMAL,
  OWN_STATE,
  PEAK_STRESS,
  type Softening,
  shearOf,
} from './law.js';

const PEAK_OPENING = numberParameter('delta_peak', 0, POSITIVE, ['delta_peak', 'delta_crit']);
const SHEAR_WEIGHT = numberParameter('beta', 0, NOT_NEGATIVE, ['beta', 'beta_coh']);
const COMPRESSION = compressionMultiplier(10);
const LARGEST_OPENING = OWN_STATE;

class ExponentialLaw extends CohesiveLaw {
  readonly labels = { stresses: ['eff', 'eff/peak'], strains: ['eff', 'eff/peak'] };
  override readonly softening: Softening = {
    progress: (states) => this.meanOpening(states) / this.peakOpening,
    hasFailed: (states, { cohesiveMultiplier }) => this.meanOpening(states) > cohesiveMultiplier * this.peakOpening,
  };
  private readonly peakStress: number;
  private readonly peakOpening: number;
  private readonly stiffness: number;
  private readonly compression: number;
  /** ½ ∂δ²/∂jump */
  private readonly weighted = new Float64Array(3);

  constructor(
    private readonly properties: Properties,
    private readonly conventions: MaterialConventions,
    private readonly beta: number = properties.number(SHEAR_WEIGHT),
  ) {
    super();
    this.peakStress = required(properties, PEAK_STRESS);
    this.peakOpening = required(properties, PEAK_OPENING);
    this.stiffness = (Math.E * this.peakStress) / this.peakOpening;
    this.compression = properties.number(COMPRESSION);
    for (let i = 0; i < 3; i++) this.initialStiffness[7 * i] = this.stiffness * (i === NORMAL ? 1 : beta ** 2);
  }

  withoutShear(): CohesiveLaw {
    return new ExponentialLaw(this.properties, this.conventions, 0);
  }

  /**
   * Returns the effective traction or opening, and its ratio to the peak. In WARP3D a point reports the traction of
   * first loading, and a closing jump counts as an opening.
   */
  columns(quantity: 'stresses' | 'strains', traction: Float64Array, jump: Float64Array, isMean: boolean): number[] {
    const { beta, peakOpening } = this;
    const normalJump = quantity === 'strains' ? this.counted(jump[NORMAL]) : Math.max(jump[NORMAL], 0);
    const opening = Math.hypot(beta * shearOf(jump), normalJump);
    if (quantity === 'strains') return [opening, opening / peakOpening];
    const effective =
      isMean || this.conventions.effectiveOpening
        ? Math.hypot(beta === 0 ? 0 : shearOf(traction) / beta, this.counted(traction[NORMAL]))
        : this.stiffness * opening * Math.exp(-opening / peakOpening);
    return [effective, effective / this.peakStress];
  }

  protected respond(state: Float64Array, traction: Float64Array, tangent: Float64Array): void {
    const { beta, peakOpening, weighted } = this;
    const isClosed = state[NORMAL] < 0;
    for (let i = 0; i < 3; i++) weighted[i] = i < NORMAL ? beta ** 2 * state[i] : Math.max(state[i], 0);
    const opening = Math.sqrt(weighted[0] * state[0] + weighted[1] * state[1] + weighted[NORMAL] ** 2);
    const isSmall = opening <= 1e-6 * peakOpening;
    const softens = !isSmall && opening >= state[LARGEST_OPENING];
    state[LARGEST_OPENING] = Math.max(state[LARGEST_OPENING], opening);
    const secant = this.stiffness * (isSmall ? 1 : Math.exp(-state[LARGEST_OPENING] / peakOpening));
    for (let i = 0; i < 3; i++) {
      tangent[7 * i] = i < NORMAL ? beta ** 2 * secant : isClosed ? this.compression * this.stiffness : secant;
      traction[i] = tangent[7 * i] * state[i];
      if (!softens) continue;
      for (let j = 0; j < 3; j++) tangent[6 * i + j] -= (secant * weighted[i] * weighted[j]) / (opening * peakOpening);
    }
  }

  private meanOpening(states: readonly Float64Array[]): number {
    const mean = [0, 1, 2].map((i) => states.reduce((sum, state) => sum + state[i], 0) / states.length);
    return this.beta === 0 ? mean[NORMAL] : Math.hypot(this.beta * shearOf(mean), this.counted(mean[NORMAL]));
  }

  /** Returns the part of a normal jump or traction that counts in an effective one. */
  private counted(normal: number): number {
    return this.conventions.effectiveOpening ? Math.max(normal, 0) : normal;
  }
}

export const exponentialInterface: MaterialModel = {
  ...cohesiveModel(
    'exp1_intf',
    [PEAK_STRESS, PEAK_OPENING, SHEAR_WEIGHT, COMPRESSION],
    [{ name: 'largest_opening', size: 1 }],
    (properties, conventions) => new ExponentialLaw(properties, conventions),
  ),
  corrections: () => ['effectiveOpening'],
};
