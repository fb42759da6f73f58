import { contract, deviator, trace } from '../../../tensor/voigt.js';
import type { MaterialConventions } from '../../core/conventions.js';
import {
  flagParameter,
  type MaterialModel,
  numberParameter,
  POSITIVE,
  type Properties,
  PropertyError,
} from '../../core/declaration.js';
import type { Material } from '../../core/material.js';
import { type Integrator, NumericalTangent } from '../../core/numerical-tangent.js';
import { CURVES, REFERENCE_TEMPERATURE, SOLID_PARAMETERS, YIELD_STRESS } from '../../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../../core/point.js';
import { Thermoelastic, trapezoidWork } from '../../core/thermoelasticity.js';
import { BACK_STRESS, type CyclicFlow, FLOW_SIZE, PLASTIC_LENGTH } from './flow.js';
import { FREDERICK_ARMSTRONG_PARAMETERS, FrederickArmstrong } from './frederick-armstrong.js';
import { GENERALIZED_PARAMETERS, GeneralizedPlasticity } from './generalized-plasticity.js';

const NONLINEAR_HARDENING = flagParameter('nonlinear_hardening');
const GENERALIZED = flagParameter('generalized_plasticity');
const STRESS_TOLERANCE = numberParameter('sig_tol', 0.001, POSITIVE);

// The state holds the back stress and p, in the order of flow.ts, and then these two entries.
const [RADIUS, YIELDING] = [7, 8];

function chooseFlow(properties: Properties, conventions: MaterialConventions): CyclicFlow {
  const isGeneralized = properties.flag(GENERALIZED);
  if (isGeneralized === properties.flag(NONLINEAR_HARDENING))
    throw new PropertyError('give one of nonlinear_hardening and generalized_plasticity');
  const foreign = (isGeneralized ? FREDERICK_ARMSTRONG_PARAMETERS : [...GENERALIZED_PARAMETERS, CURVES]).find(
    (parameter) => properties.has(parameter),
  );
  if (foreign) throw new PropertyError(`${foreign.name} belongs to the other option of the cyclic model`);
  return isGeneralized ? new GeneralizedPlasticity(properties, conventions) : new FrederickArmstrong(properties);
}

/** Cyclic plasticity, integrated in equal substeps whose results are extrapolated. The pressure is elastic. */
class Cyclic extends Thermoelastic implements Material, Integrator {
  private readonly flow: CyclicFlow;
  private readonly tolerance: number;
  private readonly hasInvariantError: boolean;
  private readonly differences = new NumericalTangent();
  private readonly strain = new Float64Array(6);
  private readonly start = new Float64Array(FLOW_SIZE);
  private readonly inTwo = new Float64Array(FLOW_SIZE);
  private readonly other = new Float64Array(FLOW_SIZE);
  private substepCount = 2;
  private elasticShare = 1;

  constructor(properties: Properties, conventions: MaterialConventions) {
    super(properties);
    this.flow = chooseFlow(properties, conventions);
    this.hasInvariantError = conventions.cyclicSubsteps;
    this.tolerance = properties.number(STRESS_TOLERANCE);
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    this.elasticShare = this.begin(point);
    if (this.elasticShare < 1) return this.differences.update(this, point);
    this.integrate(point, false);
    return this.finishElastic(point);
  }

  integrate(point: MaterialPoint, isPerturbed: boolean): UpdateFailure | undefined {
    const { flow, start, inTwo, other, strain } = this;
    const { stress, state, previousStress } = point;
    const share = isPerturbed ? this.begin(point) : this.elasticShare;
    const scale = this.tolerance * flow.errorScale();
    if (share > 0) flow.load(start, 0, share);
    if (share < 1) {
      let isSound = this.flowInSubsteps(inTwo, share, 2);
      if (!isPerturbed || this.substepCount === 2) isSound &&= this.flowInSubsteps(other, share, 1);
      if (!isPerturbed)
        this.substepCount = Math.min(flow.mostSubsteps, Math.max(2, Math.ceil((1.1 * this.stressError()) / scale)));
      const count = this.substepCount === 2 ? 1 : this.substepCount;
      if (!isSound || (count > 1 && !this.flowInSubsteps(other, share, count)))
        return 'the cyclic plastic flow has no solution';
      // Richardson extrapolation: the error of backward Euler falls as one over the number of substeps.
      for (let i = 0; i < FLOW_SIZE; i++) start[i] = (count * other[i] - 2 * inTwo[i]) / (count - 2);
    }

    this.predictStress(point);
    const mean = trace(stress) / 3;
    for (let i = 0; i < 6; i++) {
      strain[i] = (stress[i] - (i < 3 ? mean : 0) - start[i]) / (2 * this.shear);
      stress[i] = start[i] + (i < 3 ? mean : 0);
    }
    if (isPerturbed) return undefined;
    for (let i = BACK_STRESS; i < FLOW_SIZE; i++) state[i - BACK_STRESS] = start[i];
    state[RADIUS] = flow.radius(start[PLASTIC_LENGTH]);
    state[YIELDING] = share < 1 ? 1 : 0;
    point.work = trapezoidWork(point);
    point.plasticWork = share < 1 ? 0.5 * (contract(previousStress, strain) + contract(stress, strain)) : 0;
    return undefined;
  }

  report(state: Float64Array, values: Float64Array): void {
    values.set([state[PLASTIC_LENGTH - BACK_STRESS], state[RADIUS], state[YIELDING] ? 1 : 3]);
    values.set(state.subarray(0, 8), 3);
  }

  /** Loads the start of the step into the flow, and returns the share of the step that is elastic. */
  private begin(point: MaterialPoint): number {
    const { start, strain } = this;
    deviator(point.previousStress, start);
    for (let i = BACK_STRESS; i < FLOW_SIZE; i++) start[i] = point.state[i - BACK_STRESS];
    deviator(point.strainIncrement, strain);
    for (let i = 0; i < 3; i++) strain[i] *= 2;
    this.flow.begin(start, strain, point.previousTemperature, point.temperature);
    return this.flow.elasticShare(point.state[YIELDING] === 1);
  }

  /**
   * Returns how far the deviators of one and of two substeps lie apart. WARP3D takes the largest component of their
   * difference, and the invariant is the most that this can be in any axes.
   */
  private stressError(): number {
    const { inTwo, other } = this;
    let largest = 0;
    let square = 0;
    for (let i = 0; i < 6; i++) {
      const difference = inTwo[i] - other[i];
      largest = Math.max(largest, Math.abs(difference));
      square += (i < 3 ? 1 : 2) * difference * difference;
    }
    return this.hasInvariantError ? Math.sqrt((2 / 3) * square) : largest;
  }

  private flowInSubsteps(y: Float64Array, share: number, count: number): boolean {
    for (let i = 0; i < FLOW_SIZE; i++) y[i] = this.start[i];
    const length = (1 - share) / count;
    for (let substep = 0; substep < count; substep++)
      if (!this.flow.flow(y, share + substep * length, share + (substep + 1) * length)) return false;
    return true;
  }
}

export const cyclic: MaterialModel = {
  name: 'cyclic',
  keyword: 'cyclic',
  plasticStrainScale: Math.sqrt(2 / 3),
  parameters: [
    ...SOLID_PARAMETERS,
    YIELD_STRESS,
    CURVES,
    REFERENCE_TEMPERATURE,
    STRESS_TOLERANCE,
    NONLINEAR_HARDENING,
    GENERALIZED,
    ...FREDERICK_ARMSTRONG_PARAMETERS,
    ...GENERALIZED_PARAMETERS,
  ],
  state: () => [
    { name: 'back_stress', size: 6 },
    ...['plastic_length', 'radius', 'yielding'].map((name) => ({ name, size: 1 })),
  ],
  statesFile: {
    name: 'cyclic',
    notes: [],
    columns: [
      ...['xx', 'yy', 'zz', 'xy', 'yz', 'xz'].map((axes) => [`alpha_${axes}`, 'Unrotated back stress'] as const),
      ['p', 'Length of the plastic strain path'],
      ['k', 'Radius of the yield surface'],
    ],
  },
  allowsFiniteStrain: true,
  create: (properties, conventions) => new Cyclic(properties, conventions),
  corrections: (properties) =>
    properties.flag(GENERALIZED) ? ['cyclicSubsteps', 'generalizedReloading'] : ['cyclicSubsteps'],
};
