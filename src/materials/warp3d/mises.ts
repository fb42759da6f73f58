import { contract, deviator } from '../../tensor/voigt.js';
import type { MaterialConventions, MaterialCorrection } from '../core/conventions.js';
import type { MaterialModel, Properties, StatesFile, StateVariable } from '../core/declaration.js';
import { createRadialReturn, type ElasticRange, type MisesSurface, type RadialReturn } from '../core/elastic-range.js';
import { chooseFlowStress, flowWarnings, isRateDependent } from '../core/flow-choice.js';
import type { FlowStress } from '../core/flow-stress.js';
import type { Material } from '../core/material.js';
import { CURVES, FLOW_PARAMETERS, SOLID_PARAMETERS } from '../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { YIELD_TOLERANCE } from '../core/radial-return.js';
import { setRadialTangent } from '../core/radial-tangent.js';
import { findRoot, type ScalarEquation } from '../core/scalar-root.js';
import { trapezoidWork } from '../core/thermoelasticity.js';
import { EXACT_ELASTICITY, hasLag, LaggingElasticity, lagState } from './elastic-lag.js';

export const PLASTIC_STRAIN = 0;
export const FLOW_STRESS = 1;
export const PLASTIC_MODULUS = 2;
export const YIELDING = 3;

/** The surface whose radius is the flow stress of the last plastic step. */
const STORED_SURFACE: Omit<MisesSurface, 'flow'> = {
  initialRadius: 0,
  slope: 1,
  hardeningEntry: FLOW_STRESS,
  radiusEntry: FLOW_STRESS,
  yieldingEntry: YIELDING,
  backStressEntry: -1,
};

/** σ̄(ε̄ₙ + Δε̄, Δε̄/Δt) + 3 G Δε̄ − q_trial = 0 */
class Consistency implements ScalarEquation {
  derivative = 0;
  /** dσ̄/dΔε̄ */
  modulus = 0;
  trial = 0;
  shear = 0;
  plasticStrain = 0;
  timeStep = 0;
  temperature = 0;

  constructor(private readonly flow: FlowStress) {}

  evaluate(increment: number): number {
    const { flow } = this;
    flow.evaluate(this.plasticStrain + increment, increment / this.timeStep, this.temperature);
    this.takeSlopes();
    return flow.stress + 3 * this.shear * increment - this.trial;
  }

  /** Returns Δε̄, or NaN. The stress at which the point yields and its last plastic modulus give the first guess. */
  solve(threshold: number, lastModulus: number): number {
    const { flow, trial, shear } = this;
    const increment = flow.findReturn ? flow.findReturn(this.plasticStrain, threshold, trial, 3 * shear) : Number.NaN;
    if (!Number.isNaN(increment)) {
      this.takeSlopes();
      return increment;
    }
    const guess = (trial - threshold) / (3 * shear + Math.min(Math.max(lastModulus, 0), shear));
    return findRoot(this, 0, trial / (3 * shear), guess, 1e-12 * trial);
  }

  private takeSlopes(): void {
    this.modulus = this.flow.strainSlope + this.flow.rateSlope / this.timeStep;
    this.derivative = this.modulus + 3 * this.shear;
  }
}

/** Mises plasticity with any isotropic flow stress, by backward Euler. */
export class Mises extends LaggingElasticity implements Material {
  readonly hasRadialTangent: boolean = true;
  readonly elasticRange: ElasticRange | undefined;
  protected readonly flow: FlowStress;
  private readonly dependsOnRate: boolean;
  private readonly dependsOnTemperature: boolean;
  /** Whether a point flows at any stress above the static one. */
  private readonly relaxes: boolean;
  private readonly consistency: Consistency;
  private readonly outcome = createRadialReturn();
  private readonly trialDeviator = new Float64Array(6);

  constructor(properties: Properties, conventions: MaterialConventions) {
    super(properties, conventions);
    this.flow = chooseFlowStress(properties);
    this.dependsOnRate = isRateDependent(properties);
    this.dependsOnTemperature = properties.curves(CURVES)[0]?.kind === 'temperature';
    this.relaxes = this.dependsOnRate && conventions.viscousRelaxation;
    this.consistency = new Consistency(this.flow);
    if (!(this.relaxes || this.dependsOnTemperature))
      this.elasticRange = this.rangeWithin({
        ...STORED_SURFACE,
        flow: (outcome, state, at, point) => this.findFlow(outcome, state, at, point),
      });
  }

  initialize(state: Float64Array): void {
    this.flow.evaluate(0, 0, 0);
    state[FLOW_STRESS] = this.flow.stress;
    state[PLASTIC_MODULUS] = this.flow.strainSlope;
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    const { outcome, trialDeviator: s } = this;
    const { stress, state } = point;
    this.predictStress(point);
    deviator(stress, s);
    const deviatorSquared = contract(s, s);
    const trial = Math.sqrt(1.5 * deviatorSquared);
    const previousFlowStress = this.carryFlowStress(point);
    const threshold = this.findThreshold(point);
    state[YIELDING] = trial > threshold * (1 + YIELD_TOLERANCE) ? 1 : 0;
    if (!state[YIELDING]) return this.finishElastic(point);

    outcome.trial = trial;
    const failure = this.findFlow(outcome, state, 0, point);
    if (failure) return failure;
    const shrinkage = (3 * this.shear * outcome.increment) / trial;
    for (let i = 0; i < 6; i++) stress[i] -= shrinkage * s[i];
    this.addLag(point);
    point.work = trapezoidWork(point);
    point.plasticWork = 0.5 * (previousFlowStress + this.flow.stress) * outcome.increment;
    if (point.wantsTangent)
      setRadialTangent(this.bulk, outcome.secantShear, outcome.tangentShear, s, deviatorSquared, point);
    return undefined;
  }

  /** See `MisesSurface.flow`. The state must hold the stress above which the point yields. */
  private findFlow(
    outcome: RadialReturn,
    state: Float64Array,
    at: number,
    point: MaterialPoint,
  ): UpdateFailure | undefined {
    const { consistency, shear } = this;
    consistency.trial = outcome.trial;
    consistency.shear = shear;
    consistency.plasticStrain = state[at + PLASTIC_STRAIN];
    consistency.timeStep = point.timeStep;
    consistency.temperature = point.temperature;
    const increment = consistency.solve(state[at + FLOW_STRESS], state[at + PLASTIC_MODULUS]);
    if (!(this.flow.stress > 0)) return 'softening has taken the flow stress below zero';
    if (Number.isNaN(increment)) return 'the return to the yield surface did not converge';
    state[at + PLASTIC_STRAIN] += increment;
    state[at + FLOW_STRESS] = this.flow.stress;
    state[at + PLASTIC_MODULUS] = consistency.modulus;
    outcome.increment = increment;
    outcome.kinematicModulus = 0;
    // Early iterations get the continuum tangent, which is stiffer than the consistent one.
    outcome.secantShear = point.isEarly ? shear : shear * (1 - (3 * shear * increment) / outcome.trial);
    outcome.tangentShear = (shear * consistency.modulus) / consistency.derivative;
    return undefined;
  }

  report(state: Float64Array, values: Float64Array): void {
    values.fill(0);
    values[0] = state[PLASTIC_STRAIN];
    values[1] = state[FLOW_STRESS];
    values[3] = state[PLASTIC_STRAIN];
    values[4] = state[FLOW_STRESS];
    values[5] = state[PLASTIC_MODULUS];
    values[7] = state[YIELDING] ? 1 : -1;
    values[8] = state[YIELDING] ? state[FLOW_STRESS] : 0;
  }

  /**
   * Stores and returns the stress above which the point yields; `carryFlowStress` must come first. WARP3D takes the flow
   * stress of the last plastic step, viscous part included, so that a point can stay elastic above its static curve.
   */
  protected findThreshold({ state, temperature }: MaterialPoint): number {
    if (this.relaxes) {
      this.flow.evaluate(state[PLASTIC_STRAIN], 0, temperature);
      state[FLOW_STRESS] = this.flow.stress;
    }
    return state[FLOW_STRESS];
  }

  /** Brings the stored flow stress, with its viscous part, to the temperature of the step's end, and returns it. */
  protected carryFlowStress({ state, temperature, previousTemperature }: MaterialPoint): number {
    if (!this.dependsOnTemperature) return state[FLOW_STRESS];
    const { flow } = this;
    flow.evaluate(state[PLASTIC_STRAIN], 0, previousTemperature);
    const viscousFactor = this.dependsOnRate && state[PLASTIC_STRAIN] > 0 ? state[FLOW_STRESS] / flow.stress : 1;
    flow.evaluate(state[PLASTIC_STRAIN], 0, temperature);
    state[FLOW_STRESS] = viscousFactor * flow.stress;
    return state[FLOW_STRESS];
  }
}

export const MISES_STATE: readonly StateVariable[] = [
  { name: 'equivalent_plastic_strain', size: 1 },
  { name: 'flow_stress', size: 1 },
  { name: 'plastic_modulus', size: 1 },
  { name: 'yielding', size: 1 },
];

const STATES: StatesFile = {
  name: 'mises_gurson',
  notes: [
    'Columns for the mises model:',
    '  sig_flow - flow stress',
    '  porosity - always 0',
    '  state: -1 elastic in the last step',
    '          1 plastic in the last step',
    '          the mean over the integration points',
    '  q - Mises stress at plastic points, and 0 at elastic ones',
    '',
    'Columns for the gurson model:',
    '  sig_flow - flow stress of the matrix',
    '  state - as for mises',
    '  q - as for mises, of the porous solid',
    ' ',
  ],
  columns: [
    ['epspls', 'Eq. plastic strain'],
    ['sig_flow', 'See states_header file'],
    ["H'", 'Plastic modulus'],
    ['porosity', 'Porosity (f)'],
    ['state', 'See states_header file'],
    ['q', 'See states header file'],
  ],
};

export function misesCorrections(properties: Properties): MaterialCorrection[] {
  const met: MaterialCorrection[] = [];
  if (hasLag(properties)) met.push('exactElasticity');
  if (isRateDependent(properties)) met.push('viscousRelaxation');
  return met;
}

export const mises: MaterialModel = {
  name: 'mises',
  keyword: 'mises',
  parameters: [...SOLID_PARAMETERS, ...FLOW_PARAMETERS, EXACT_ELASTICITY],
  state: (properties) => [...MISES_STATE, ...lagState(properties)],
  statesFile: STATES,
  allowsFiniteStrain: true,
  create: (properties, conventions) => new Mises(properties, conventions),
  corrections: misesCorrections,
  warnings: flowWarnings,
};
