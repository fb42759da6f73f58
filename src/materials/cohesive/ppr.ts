// Tractions from the potential A(Δₙ) B(Δₜ), each unloading towards the origin on its own.

import { required } from '../core/constants.js';
import type { MaterialConventions } from '../core/conventions.js';
import {
  type MaterialModel,
  numberParameter,
  POSITIVE,
  PROPER_SHARE,
  type Properties,
  type ValidRange,
} from '../core/declaration.js';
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
import { type ModeConstants, PotentialFactor } from './ppr-factor.js';

const SHAPE_RANGE: ValidRange = { contains: (shape) => shape > 1, requirement: 'exceed 1' };
const MODES = (['normal', 'shear'] as const).map((name) => ({
  name,
  strength: name === 'normal' ? PEAK_STRESS : numberParameter('tau_peak', 0, POSITIVE),
  energy: numberParameter(`g_${name}`, 0, POSITIVE),
  shape: numberParameter(`shape_${name}`, 0, SHAPE_RANGE),
  ratio: numberParameter(`ratio_${name}`, 0, PROPER_SHARE),
}));
const COMPRESSION = compressionMultiplier(2);

const LARGEST_NORMAL = OWN_STATE;
const LARGEST_SHEAR = OWN_STATE + 1;
/** Sliding below this fraction of the jump is taken to have no direction. */
const LEAST_SHEAR = 1e-5;
const ROUND_OFF = 1e-9;

class PotentialLaw extends CohesiveLaw {
  readonly labels = { stresses: ['shr/peak', 'nml/peak'], strains: ['shr/peak', 'nml/peak'] };
  override readonly softening: Softening = {
    progress: (states) =>
      Math.max(...states.map((state) => Math.hypot(shearOf(state), state[NORMAL]))) /
      Math.hypot(this.normal.peakOpening, this.shear.peakOpening),
    hasFailed: (states, { pprFraction }) =>
      states.every(
        (state) =>
          state[LARGEST_NORMAL] > pprFraction * this.normal.finalOpening ||
          state[LARGEST_SHEAR] > pprFraction * this.shear.finalOpening,
      ),
  };
  private readonly modes: readonly ModeConstants[];
  private readonly normal: PotentialFactor;
  private readonly shear: PotentialFactor;
  private readonly compression: number;
  private readonly remembersAnyOpening: boolean;
  private readonly resistsAnySliding: boolean;
  /**
   * The traction of the mode last evaluated, divided by the other mode's factor, and the derivative of that quotient.
   */
  private pull = 0;
  private pullSlope = 0;

  constructor(properties: Properties, { pprShearTraction, pprLargestOpening, pprSmallSliding }: MaterialConventions) {
    super();
    this.remembersAnyOpening = pprLargestOpening;
    this.resistsAnySliding = pprSmallSliding;
    this.modes = MODES.map(({ name, strength, energy, shape, ratio }) => ({
      name,
      strength: required(properties, strength),
      energy: required(properties, energy),
      shape: required(properties, shape),
      ratio: required(properties, ratio),
    }));
    this.normal = new PotentialFactor(this.modes[0], this.modes[1], pprShearTraction);
    this.shear = new PotentialFactor(this.modes[1], this.modes[0], pprShearTraction);
    this.compression = properties.number(COMPRESSION);
    for (let i = 0; i < 3; i++)
      this.initialStiffness[7 * i] =
        i === NORMAL
          ? this.normal.initialCurvature * this.shear.evaluate(0)
          : this.shear.initialCurvature * this.normal.evaluate(0);
  }

  columns(quantity: 'stresses' | 'strains', traction: Float64Array, jump: Float64Array): number[] {
    return quantity === 'stresses'
      ? [shearOf(traction) / this.modes[1].strength, traction[NORMAL] / this.modes[0].strength]
      : [shearOf(jump) / this.shear.peakOpening, jump[NORMAL] / this.normal.peakOpening];
  }

  protected respond(state: Float64Array, traction: Float64Array, tangent: Float64Array): void {
    const { normal, shear } = this;
    const opening = Math.max(state[NORMAL], 0);
    const sliding = shearOf(state);
    const slides =
      sliding > ROUND_OFF * shear.peakOpening && sliding >= LEAST_SHEAR * (Math.abs(state[NORMAL]) + sliding);
    if (state[NORMAL] < 0) {
      this.pullSlope = this.compression * normal.initialCurvature;
      this.pull = this.pullSlope * state[NORMAL];
    } else this.findPull(normal, opening, sliding < shear.conjugateOpening, state, LARGEST_NORMAL);
    shear.evaluate(sliding);
    traction[NORMAL] = this.pull * shear.value;
    tangent[7 * NORMAL] = this.pullSlope * shear.value;
    if (slides) {
      for (let i = 0; i < NORMAL; i++) tangent[6 * NORMAL + i] = (this.pull * shear.derivative * state[i]) / sliding;
    }

    this.findPull(shear, sliding, opening < normal.conjugateOpening, state, LARGEST_SHEAR);
    normal.evaluate(opening);
    // With unlike shapes WARP3D's traction jumps at the origin, where its own slope is of no use.
    const isFresh = this.pullSlope !== 0 && state[LARGEST_SHEAR] < LEAST_SHEAR * shear.peakOpening;
    const secant = normal.value * (slides ? this.pull / sliding : isFresh ? shear.initialCurvature : this.pullSlope);
    for (let i = 0; i < NORMAL; i++) {
      tangent[7 * i] = secant;
      // WARP3D gives a small sliding no traction, so Newton's method stalls in pure opening.
      if (slides || this.resistsAnySliding) traction[i] = secant * state[i];
      if (!slides) continue;
      tangent[6 * i + NORMAL] = (normal.derivative * this.pull * state[i]) / sliding;
      for (let j = 0; j < NORMAL; j++)
        tangent[6 * i + j] += ((normal.value * this.pullSlope - secant) * state[i] * state[j]) / sliding ** 2;
    }
  }

  /**
   * Sets `pull` and `pullSlope` for one mode. In WARP3D the largest opening grows only while there is a traction.
   */
  private findPull(
    factor: PotentialFactor,
    opening: number,
    holds: boolean,
    state: Float64Array,
    largest: number,
  ): void {
    if (!holds || opening >= factor.finalOpening) {
      if (this.remembersAnyOpening) state[largest] = Math.max(state[largest], opening);
      this.pull = 0;
      this.pullSlope = 0;
      return;
    }
    const isLoading = opening >= state[largest];
    if (isLoading) state[largest] = opening;
    factor.evaluate(state[largest]);
    this.pullSlope = isLoading ? factor.curvature : factor.slope / state[largest];
    this.pull = isLoading ? factor.slope : this.pullSlope * opening;
  }
}

export const ppr: MaterialModel = {
  ...cohesiveModel(
    'ppr',
    [...MODES.flatMap(({ strength, energy, shape, ratio }) => [strength, energy, shape, ratio]), COMPRESSION],
    [
      { name: 'largest_normal_jump', size: 1 },
      { name: 'largest_shear_jump', size: 1 },
    ],
    (properties, conventions) => new PotentialLaw(properties, conventions),
  ),
  corrections: (properties) =>
    properties.number(MODES[0].shape) === properties.number(MODES[1].shape)
      ? ['pprLargestOpening', 'pprSmallSliding']
      : ['pprLargestOpening', 'pprSmallSliding', 'pprShearTraction'],
};
