import { contract, deviator, misesStress } from '../../tensor/voigt.js';
import type { MaterialConventions } from '../core/conventions.js';
import { curveLevel, flowCurves, Interpolator, plasticStrains } from '../core/curves.js';
import {
  type Curve,
  type MaterialModel,
  numberParameter,
  type Properties,
  PropertyError,
  SHARE,
  type StatesFile,
} from '../core/declaration.js';
import { createRadialReturn, type ElasticRange, type RadialReturn } from '../core/elastic-range.js';
import { flowWarnings, plasticModulus } from '../core/flow-choice.js';
import type { Material } from '../core/material.js';
import { CURVES, SOLID_PARAMETERS, TANGENT_MODULUS, YIELD_STRESS, YOUNG } from '../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { YIELD_TOLERANCE } from '../core/radial-return.js';
import { setRadialTangent } from '../core/radial-tangent.js';
import { Thermoelastic, trapezoidWork } from '../core/thermoelasticity.js';

const ISOTROPIC_SHARE = numberParameter('beta', 1, SHARE);

const PLASTIC_STRAIN = 0;
const RADIUS = 1;
const YIELDING = 2;
const BACK_STRESS = 3;

/** The status that WARP3D reports for a point that is not yielding. */
export const ELASTIC_STATUS = 3;

function firstPlasticModulus(curve: Curve): number {
  return curve.stresses.length > 1 ? (curve.stresses[1] - curve.stresses[0]) / plasticStrains(curve)[1] : 0;
}

/** Mises plasticity with linear isotropic, kinematic or mixed hardening, by radial return. */
class Bilinear extends Thermoelastic implements Material {
  readonly hasRadialTangent = true;
  readonly elasticRange: ElasticRange | undefined;
  private readonly beta: number;
  private readonly temperatures: Interpolator;
  private readonly yieldStresses: Float64Array;
  private readonly plasticModuli: Float64Array;
  private readonly cannotYield: boolean;
  private readonly flowsNormally: boolean;
  private readonly returnsRadially: boolean;
  /** ξ = s − α */
  private readonly relative = new Float64Array(6);
  private readonly direction = new Float64Array(6);
  private readonly outcome = createRadialReturn();

  constructor(properties: Properties, conventions: MaterialConventions) {
    super(properties);
    this.flowsNormally = conventions.scaledBackStress;
    this.returnsRadially = conventions.radialMultiplier;
    const curves = flowCurves(properties.curves(CURVES));
    if (curves[0]?.kind === 'rate') throw new PropertyError('rate curves need the mises or gurson model');
    this.cannotYield = isTooSteep(properties);
    this.beta = properties.number(ISOTROPIC_SHARE);
    this.temperatures = new Interpolator(curves.length > 0 ? curves.map(curveLevel) : [0]);
    if (curves.length === 0) {
      this.yieldStresses = Float64Array.of(properties.number(YIELD_STRESS));
      this.plasticModuli = Float64Array.of(this.cannotYield ? 0 : plasticModulus(properties));
    } else {
      this.yieldStresses = Float64Array.from(curves, (curve) => curve.stresses[0]);
      this.plasticModuli = Float64Array.from(curves, firstPlasticModulus);
    }
    this.elasticRange = this.rangeWithin({
      initialRadius: this.yieldStresses[0],
      slope: this.beta * this.plasticModuli[0],
      hardeningEntry: PLASTIC_STRAIN,
      radiusEntry: RADIUS,
      yieldingEntry: YIELDING,
      backStressEntry: BACK_STRESS,
      flow: (outcome, state, at) => {
        const modulus = this.plasticModuli[0];
        outcome.increment = (outcome.trial - state[at + RADIUS]) / (3 * this.shear + modulus);
        return this.harden(outcome, modulus, state, at);
      },
    });
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    const { beta, relative, direction, temperatures } = this;
    const { stress, state } = point;
    temperatures.locate(point.previousTemperature);
    const previousModulus = temperatures.value(this.plasticModuli);
    temperatures.locate(point.temperature);
    const modulus = temperatures.value(this.plasticModuli);
    // The back stress is proportional to H′, so it follows H′ through a change of temperature.
    const backStressRatio = previousModulus === 0 ? 1 : modulus / previousModulus;

    this.predictStress(point);
    deviator(stress, relative);
    for (let i = 0; i < 6; i++) {
      direction[i] = relative[i] - state[BACK_STRESS + i];
      state[BACK_STRESS + i] *= backStressRatio;
      relative[i] -= state[BACK_STRESS + i];
    }
    const trial = Math.sqrt(1.5 * contract(relative, relative));
    const radius = temperatures.value(this.yieldStresses) + beta * modulus * state[PLASTIC_STRAIN];
    state[RADIUS] = radius;
    state[YIELDING] = trial > radius * (1 + YIELD_TOLERANCE) ? 1 : 0;
    if (!state[YIELDING]) return this.finishElastic(point);

    const { shear, outcome } = this;
    // In WARP3D the old back stress gives the direction of flow, and the scaled one its amount.
    if (this.flowsNormally) for (let i = 0; i < 6; i++) direction[i] = relative[i];
    const isRadial = this.returnsRadially || backStressRatio === 1;
    const increment = isRadial ? (trial - radius) / (3 * shear + modulus) : this.obliqueReturn(trial, radius, modulus);
    const directionSquared = contract(direction, direction);
    outcome.increment = increment;
    outcome.trial = Math.sqrt(1.5 * directionSquared);
    const failure = this.harden(outcome, modulus, state, 0);
    if (failure) return failure;
    const flow = increment / outcome.trial;
    for (let i = 0; i < 6; i++) {
      stress[i] -= 3 * shear * flow * direction[i];
      state[BACK_STRESS + i] += outcome.kinematicModulus * flow * direction[i];
    }
    point.work = trapezoidWork(point);
    point.plasticWork = 0.5 * (misesStress(point.previousStress) + misesStress(stress)) * increment;
    if (point.wantsTangent)
      setRadialTangent(this.bulk, outcome.secantShear, outcome.tangentShear, direction, directionSquared, point);
    return undefined;
  }

  /** Completes a return whose increment is known. The state begins at `at`. */
  private harden(outcome: RadialReturn, modulus: number, state: Float64Array, at: number): UpdateFailure | undefined {
    const { beta, shear } = this;
    const { increment, trial } = outcome;
    if (this.cannotYield) return 'a material yields whose tan_e is not less than its e';
    state[at + PLASTIC_STRAIN] += increment;
    state[at + RADIUS] += beta * modulus * increment;
    if (state[at + RADIUS] < 0) return 'softening has taken the yield stress below zero';
    outcome.kinematicModulus = (1 - beta) * modulus;
    outcome.secantShear = shear * (1 - (3 * shear * increment) / trial);
    outcome.tangentShear = (shear * modulus) / (3 * shear + modulus);
    return undefined;
  }

  /**
   * Returns the Δε̄ that ends on the surface if the flow is along `direction`, m, and not along ξ. It is the smaller root
   * of q(ξ − c Δε̄ m)² = (Y + d Δε̄)², with c = 3G + (1 − β) H′ and d = β H′. Without a root it is that of the radial return.
   */
  private obliqueReturn(trial: number, radius: number, modulus: number): number {
    const { relative, direction, beta } = this;
    const closing = 3 * this.shear + (1 - beta) * modulus;
    const growth = beta * modulus;
    const along = (1.5 * contract(relative, direction)) / Math.sqrt(1.5 * contract(direction, direction));
    const halfSlope = closing * along + growth * radius;
    const excess = trial * trial - radius * radius;
    const root = excess / (halfSlope + Math.sqrt(halfSlope ** 2 - (closing ** 2 - growth ** 2) * excess));
    return root >= 0 ? root : (trial - radius) / (closing + growth);
  }

  report(state: Float64Array, values: Float64Array): void {
    const status = state[YIELDING] ? 1 : ELASTIC_STATUS;
    values[0] = state[PLASTIC_STRAIN];
    values[1] = state[RADIUS];
    values[2] = status;
    values[3] = state[RADIUS] / Math.sqrt(3);
    values[4] = state[PLASTIC_STRAIN];
    values[5] = status;
    for (let i = 0; i < 6; i++) values[6 + i] = state[BACK_STRESS + i];
  }
}

export const BILINEAR_STATES: StatesFile = {
  name: 'bilinear',
  notes: ['status: 1 yielding, 3 elastic; the mean over the integration points'],
  columns: [
    ['kbar', 'Yield radius in shear'],
    ['epspls', 'Eq. plastic strain'],
    ['status', 'See states_header file'],
    ...['xx', 'yy', 'zz', 'xy', 'yz', 'xz'].map((axes) => [`alpha_${axes}`, `Back stress ${axes}`] as const),
  ],
};

export const bilinear: MaterialModel = {
  name: 'bilinear',
  keyword: 'bilinear',
  parameters: [...SOLID_PARAMETERS, YIELD_STRESS, TANGENT_MODULUS, ISOTROPIC_SHARE, CURVES],
  state: () => [
    { name: 'equivalent_plastic_strain', size: 1 },
    { name: 'yield_radius', size: 1 },
    { name: 'yielding', size: 1 },
    { name: 'back_stress', size: 6 },
  ],
  statesFile: BILINEAR_STATES,
  allowsFiniteStrain: true,
  create: (properties, conventions) => new Bilinear(properties, conventions),
  corrections(properties) {
    const moduli = new Set(properties.curves(CURVES).map(firstPlasticModulus));
    return moduli.size > 1 && properties.number(ISOTROPIC_SHARE) < 1 ? ['scaledBackStress'] : [];
  },
  warnings(properties) {
    const curves = properties.curves(CURVES);
    const remarks = flowWarnings(properties);
    if (curves.some((curve) => curve.strains.length > 2))
      remarks.push('bilinear uses only the first two points of a curve');
    if (curves.length === 0 && properties.number(YIELD_STRESS) === 0) {
      remarks.push('yld_pt is 0, so it yields at once; an elastic material needs linear_elastic');
    }
    if (isTooSteep(properties)) remarks.push('tan_e is not less than e, so the analysis fails if it yields');
    return remarks;
  },
};

/**
 * Returns whether tan_e is not less than e. Decks that are meant to stay elastic have such constants, so this is an
 * error only once a point yields.
 */
function isTooSteep(properties: Properties): boolean {
  // If either is graded, their difference is not a number, and each point is judged on its own.
  return !properties.has(CURVES) && properties.number(TANGENT_MODULUS) - properties.number(YOUNG) >= 0;
}
