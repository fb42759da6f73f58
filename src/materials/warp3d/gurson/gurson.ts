import { contract, deviator, distortionSquared, misesStress, trace, workProduct } from '../../../tensor/voigt.js';
import type { MaterialConventions } from '../../core/conventions.js';
import {
  flagParameter,
  type MaterialModel,
  NOT_NEGATIVE,
  numberParameter,
  POSITIVE,
  type Properties,
  PropertyError,
} from '../../core/declaration.js';
import { CURVES, HARDENING_EXPONENT, VISCOUS_EXPONENT } from '../../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../../core/point.js';
import { YIELD_TOLERANCE } from '../../core/radial-return.js';
import { lagState } from '../elastic-lag.js';
import {
  FLOW_STRESS,
  MISES_STATE,
  Mises,
  mises,
  misesCorrections,
  PLASTIC_MODULUS,
  PLASTIC_STRAIN,
  YIELDING,
} from '../mises.js';
import { PorousReturn } from './porous-return.js';

const INITIAL_POROSITY = numberParameter(
  'f_0',
  0,
  { contains: (f) => f >= 0 && f < 1, requirement: 'be at least 0 and less than 1' },
  ['f_0', 'f0'],
);
const Q1 = numberParameter('q1', 1.5, NOT_NEGATIVE);
const Q2 = numberParameter('q2', 1, NOT_NEGATIVE);
const Q3 = numberParameter('q3', 2.25, NOT_NEGATIVE);
const NUCLEATION = flagParameter('nucleation', ['NUCLEation']);
const NUCLEATING_FRACTION = numberParameter('f_n', 0.04, NOT_NEGATIVE);
const NUCLEATION_SPREAD = numberParameter('s_n', 0.1, POSITIVE);
const NUCLEATION_STRAIN = numberParameter('e_n', 0.3, NOT_NEGATIVE, ['e_n', 'en', 'EPS_N']);

const POROSITY = 4;
const MISES_STRESS = 5;

/** In yield strains: the deviatoric strain per sub-increment, and the most that one step may have. */
const SUB_INCREMENT_STRAIN = 10;
const LARGEST_STEP_STRAIN = 100;

/** Gurson–Tvergaard porous plasticity on a `mises` matrix. Large steps are taken in equal sub-increments. */
class Gurson extends Mises {
  // The pressure takes part in the yield function and in the tangent.
  override readonly hasRadialTangent = false;
  override readonly elasticRange = undefined;
  private readonly initialPorosity: number;
  private readonly isViscous: boolean;
  private readonly delaysFirstYield: boolean;
  /** The weight of the squared shears in the size of a step. The effective strain has 3/2, and WARP3D ½. */
  private readonly shearWeight: number;
  private readonly porous: PorousReturn;
  /** The stress at the start of a sub-increment, and the deviator of its trial stress. */
  private readonly startStress = new Float64Array(6);
  private readonly direction = new Float64Array(6);
  /** ∂ε̄/∂Δε and ∂f/∂Δε, carried through the sub-increments beside the tangent. */
  private readonly strainSensitivity = new Float64Array(6);
  private readonly porositySensitivity = new Float64Array(6);
  private readonly column = new Float64Array(6);
  private readonly variation = new Float64Array(4);

  constructor(properties: Properties, conventions: MaterialConventions) {
    super(properties, conventions);
    this.delaysFirstYield = !conventions.gursonFirstYield;
    this.shearWeight = conventions.gursonStepSize ? 1.5 : 0.5;
    this.initialPorosity = properties.number(INITIAL_POROSITY);
    this.isViscous = properties.number(VISCOUS_EXPONENT) > 0;
    const constants = {
      q1: properties.number(Q1),
      q2: properties.number(Q2),
      q3: properties.number(Q3),
      nucleatingFraction: properties.flag(NUCLEATION) ? properties.number(NUCLEATING_FRACTION) : 0,
      nucleationSpread: properties.number(NUCLEATION_SPREAD),
      nucleationStrain: properties.number(NUCLEATION_STRAIN),
    };
    this.porous = new PorousReturn(constants, this.flow);
    // With q₃ = q₁², the surface shrinks to a point at f = 1/q₁, and beyond that it grows again.
    const f = this.initialPorosity;
    if (constants.q1 * f >= 1 || this.porous.yieldFunction(0, 0, 1, f) >= 0)
      throw new PropertyError(`with these q1 and q3, the solid has lost all its strength before the porosity f_0 ${f}`);
  }

  override initialize(state: Float64Array): void {
    super.initialize(state);
    state[POROSITY] = this.initialPorosity;
  }

  override update(point: MaterialPoint): UpdateFailure | undefined {
    const { stress, state, strainIncrement, tangent } = point;
    this.carryFlowStress(point);
    this.findThreshold(point);
    this.predictStress(point);
    state[YIELDING] = this.isOutsideSurface(point) ? 1 : 0;
    state[MISES_STRESS] = misesStress(stress);
    if (!state[YIELDING]) return this.finishElastic(point);
    if (this.delaysFirstYield && state[PLASTIC_STRAIN] === 0) {
      this.prepareReturn(point, point.timeStep);
      if (this.porous.staysAtTrial(state[FLOW_STRESS], this.young)) return this.finishElastic(point);
    }

    this.flow.evaluate(0, 0, point.temperature);
    const distortion = Math.sqrt(distortionSquared(strainIncrement, this.shearWeight));
    const size = (0.4714 * distortion * this.young) / this.flow.stress;
    if (size > LARGEST_STEP_STRAIN) return `the strain increment exceeds ${LARGEST_STEP_STRAIN} yield strains`;
    const count = state[PLASTIC_STRAIN] === 0 || this.isViscous ? 1 : Math.floor(1 + size / SUB_INCREMENT_STRAIN);

    const stiffness = this.elasticStiffness(point.temperature);
    point.work = 0;
    point.plasticWork = 0;
    tangent.fill(0);
    this.strainSensitivity.fill(0);
    this.porositySensitivity.fill(0);
    this.startStress.set(point.previousStress);
    this.carryStress(point, stress);
    for (let part = 0; part < count; part++) {
      if (part > 0) this.findThreshold(point);
      this.addElasticStress(strainIncrement, 1 / count, stress);
      if (point.wantsTangent) for (let k = 0; k < 36; k++) tangent[k] += stiffness[k] / count;
      if (this.isOutsideSurface(point) && !this.returnToSurface(point, point.timeStep / count)) {
        return 'the return to the Gurson yield surface did not converge';
      }
      point.work +=
        (workProduct(this.startStress, strainIncrement) + workProduct(stress, strainIncrement)) / (2 * count);
      this.startStress.set(stress);
    }
    this.addLag(point);
    state[MISES_STRESS] = misesStress(stress);
    return undefined;
  }

  override report(state: Float64Array, values: Float64Array): void {
    super.report(state, values);
    values[2] = state[POROSITY];
    values[6] = state[POROSITY];
    values[8] = state[YIELDING] ? state[MISES_STRESS] : 0;
  }

  private isOutsideSurface({ stress, state }: MaterialPoint): boolean {
    return (
      this.porous.yieldFunction(-trace(stress) / 3, misesStress(stress), state[FLOW_STRESS], state[POROSITY]) >
      2 * YIELD_TOLERANCE
    );
  }

  private prepareReturn(point: MaterialPoint, timeStep: number): void {
    const { porous } = this;
    const { stress, state } = point;
    porous.bulk = this.bulk;
    porous.shear = this.shear;
    porous.trialPressure = -trace(stress) / 3;
    porous.trialMises = misesStress(stress);
    porous.previousStrain = state[PLASTIC_STRAIN];
    porous.previousPorosity = state[POROSITY];
    porous.timeStep = timeStep;
    porous.temperature = point.temperature;
  }

  /** Replaces the trial stress in `point.stress`, and its derivative in `point.tangent`, by the returned ones. */
  private returnToSurface(point: MaterialPoint, timeStep: number): boolean {
    const { porous, direction, startStress } = this;
    const { stress, state } = point;
    this.prepareReturn(point, timeStep);
    if (!porous.solve(state[FLOW_STRESS])) return false;

    // The direction is s/q, or zero for a hydrostatic trial stress.
    const isHydrostatic = porous.trialMises <= 1e-10 * state[FLOW_STRESS];
    deviator(stress, direction);
    for (let i = 0; i < 6; i++) {
      direction[i] = isHydrostatic ? 0 : direction[i] / porous.trialMises;
      stress[i] = porous.mises * direction[i] - (i < 3 ? porous.pressure : 0);
    }
    const { increments } = porous;
    const volumetricWork = (trace(startStress) / 3 - porous.pressure) * increments[0];
    point.plasticWork +=
      0.5 * (volumetricWork + (1.5 * contract(startStress, direction) + porous.mises) * increments[1]);
    state[PLASTIC_STRAIN] += increments[2];
    state[FLOW_STRESS] = this.flow.stress;
    state[PLASTIC_MODULUS] = porous.modulus;
    state[POROSITY] = Math.max(porous.porosity, 0);
    if (point.wantsTangent && point.isEarly && !isHydrostatic && porous.mises > 0) {
      porous.forgetReturn();
      point.tangent.set(this.elasticStiffness(point.temperature));
      this.strainSensitivity.fill(0);
      this.porositySensitivity.fill(0);
    }
    if (point.wantsTangent) this.returnTangent(point.tangent, isHydrostatic);
    return true;
  }

  /** The chain rule through σ = −p I + q s_trial/q_trial, one strain component at a time. */
  private returnTangent(tangent: Float64Array, isHydrostatic: boolean): void {
    const { porous, direction, column, variation } = this;
    // As q_trial vanishes, q/q_trial tends to ∂q/∂q_trial.
    if (isHydrostatic) {
      variation.fill(0);
      variation[1] = 1;
      porous.propagate(variation);
    }
    const shrinkage = isHydrostatic ? variation[1] : porous.mises / porous.trialMises;
    for (let j = 0; j < 6; j++) {
      for (let i = 0; i < 6; i++) column[i] = tangent[6 * i + j];
      const trialMisesChange = 1.5 * contract(direction, column);
      variation[0] = -trace(column) / 3;
      variation[1] = trialMisesChange;
      variation[2] = this.strainSensitivity[j];
      variation[3] = this.porositySensitivity[j];
      porous.propagate(variation);
      deviator(column, column);
      const along = variation[1] - shrinkage * trialMisesChange;
      for (let i = 0; i < 6; i++)
        tangent[6 * i + j] = shrinkage * column[i] + along * direction[i] - (i < 3 ? variation[0] : 0);
      this.strainSensitivity[j] = variation[2];
      this.porositySensitivity[j] = variation[3];
    }
  }
}

const NUCLEATION_PARAMETERS = [NUCLEATING_FRACTION, NUCLEATION_SPREAD, NUCLEATION_STRAIN];

/** Without voids the material is `mises`. */
function isPorous(properties: Properties): boolean {
  return properties.number(INITIAL_POROSITY) > 0 || properties.flag(NUCLEATION);
}

export const gurson: MaterialModel = {
  name: 'gurson',
  keyword: 'gurson',
  parameters: [...mises.parameters, INITIAL_POROSITY, Q1, Q2, Q3, NUCLEATION, ...NUCLEATION_PARAMETERS],
  state: (properties) => [
    ...MISES_STATE,
    { name: 'porosity', size: 1, outlivesElement: true },
    { name: 'mises_stress', size: 1 },
    ...lagState(properties),
  ],
  statesFile: mises.statesFile,
  allowsFiniteStrain: true,
  create: (properties, conventions) =>
    isPorous(properties) ? new Gurson(properties, conventions) : new Mises(properties, conventions),
  corrections(properties) {
    const met = misesCorrections(properties);
    if (!isPorous(properties)) return met;
    if (properties.number(HARDENING_EXPONENT) !== 0 && properties.curves(CURVES).length === 0)
      met.push('gursonFirstYield');
    // A viscous step is never divided.
    if (properties.number(VISCOUS_EXPONENT) === 0) met.push('gursonStepSize');
    return met;
  },
  warnings(properties) {
    const unused = properties.flag(NUCLEATION)
      ? []
      : NUCLEATION_PARAMETERS.filter((parameter) => properties.has(parameter));
    return [
      ...(mises.warnings?.(properties) ?? []),
      ...unused.map(({ name }) => `${name} is unused without the word nucleation`),
    ];
  },
};
