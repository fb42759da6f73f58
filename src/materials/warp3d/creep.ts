import { contract, deviator, trace } from '../../tensor/voigt.js';
import { type MaterialModel, NOT_NEGATIVE, numberParameter, type Properties } from '../core/declaration.js';
import type { Material } from '../core/material.js';
import { SOLID_PARAMETERS } from '../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { setRadialTangent } from '../core/radial-tangent.js';
import { findRoot, type ScalarEquation } from '../core/scalar-root.js';
import { Thermoelastic, trapezoidWork } from '../core/thermoelasticity.js';

const COEFFICIENT = numberParameter('b', 0, NOT_NEGATIVE);
const EXPONENT = numberParameter('n_power', 1, { contains: (n) => n >= 1, requirement: 'be at least 1' }, ['N_POWer']);

const [CREEP_STRAIN, RATE, ELASTIC_ENERGY, INCREMENT] = [0, 1, 2, 3];

/** Norton's law, dε̄/dt = B qⁿ. Its `ScalarEquation` is the backward Euler step q + 3 G B Δt qⁿ − q_trial = 0. */
class Creep extends Thermoelastic implements Material, ScalarEquation {
  readonly hasRadialTangent = true;
  derivative = 1;
  private readonly coefficient: number;
  private readonly exponent: number;
  private readonly trialDeviator = new Float64Array(6);
  private trial = 0;
  /** 3 G B Δt */
  private fluidity = 0;

  constructor(properties: Properties) {
    super(properties);
    this.coefficient = properties.number(COEFFICIENT);
    this.exponent = properties.number(EXPONENT);
  }

  evaluate(mises: number): number {
    const relaxed = this.fluidity * mises ** (this.exponent - 1);
    this.derivative = 1 + this.exponent * relaxed;
    return mises * (1 + relaxed) - this.trial;
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    const { trialDeviator: s, bulk, shear } = this;
    const { stress, state, timeStep } = point;
    this.predictStress(point);
    deviator(stress, s);
    const deviatorSquared = contract(s, s);
    const trial = Math.sqrt(1.5 * deviatorSquared);
    const flows = trial > 1e-10 * this.young;
    this.trial = trial;
    this.fluidity = 3 * shear * this.coefficient * timeStep;
    const highest = Math.min(trial, (trial / this.fluidity) ** (1 / this.exponent));
    const mises = flows ? findRoot(this, 0, highest, highest, 1e-14 * trial) : trial;
    if (Number.isNaN(mises)) return 'the creep strain did not converge';
    state[RATE] = flows ? this.coefficient * mises ** this.exponent : 0;
    state[INCREMENT] = state[RATE] * timeStep;
    state[CREEP_STRAIN] += state[INCREMENT];
    state[ELASTIC_ENERGY] = (trace(stress) / 3) ** 2 / (2 * bulk) + mises ** 2 / (6 * shear);
    if (!flows) return this.finishElastic(point);

    for (let i = 0; i < 6; i++) stress[i] -= (1 - mises / trial) * s[i];
    point.work = trapezoidWork(point);
    point.plasticWork = 0;
    if (point.wantsTangent)
      setRadialTangent(bulk, (shear * mises) / trial, shear / this.derivative, s, deviatorSquared, point);
    return undefined;
  }

  report(state: Float64Array, values: Float64Array): void {
    values.set([
      state[CREEP_STRAIN],
      state[RATE],
      state[ELASTIC_ENERGY],
      state[CREEP_STRAIN],
      state[RATE],
      state[INCREMENT],
    ]);
  }
}

export const creep: MaterialModel = {
  name: 'creep',
  keyword: 'creep',
  parameters: [...SOLID_PARAMETERS, COEFFICIENT, EXPONENT],
  state: () => ['creep_strain', 'creep_rate', 'elastic_energy', 'creep_increment'].map((name) => ({ name, size: 1 })),
  statesFile: {
    name: 'creep',
    notes: [],
    columns: [
      ['eps_c', 'Equivalent creep strain'],
      ['rate', 'Its rate'],
      ['d_eps_c', 'Its increment in the last step'],
    ],
  },
  allowsFiniteStrain: true,
  create: (properties) => new Creep(properties),
};
