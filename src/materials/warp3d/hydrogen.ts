// Mises plasticity with hydrogen that is in equilibrium with the local stress and plastic strain. SI units only.

import { contract, deviator, trace } from '../../tensor/voigt.js';
import { type Constants, constantsOf } from '../core/constants.js';
import type { MaterialConventions } from '../core/conventions.js';
import {
  type MaterialModel,
  NOT_NEGATIVE,
  numberParameter,
  POSITIVE,
  type Properties,
  PropertyError,
} from '../core/declaration.js';
import type { Material } from '../core/material.js';
import { type Integrator, NumericalTangent } from '../core/numerical-tangent.js';
import { HARDENING_EXPONENT, SOLID_PARAMETERS, YIELD_STRESS } from '../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { findRoot, type ScalarEquation } from '../core/scalar-root.js';
import { Thermoelastic, trapezoidWork } from '../core/thermoelasticity.js';

const PARAMETERS = {
  sitesPerTrap: numberParameter('trap_number', 0, NOT_NEGATIVE),
  initialDislocations: numberParameter('init_disloc_density', 0, NOT_NEGATIVE),
  dislocationsPerStrain: numberParameter('disloc_density_parameter', 0, NOT_NEGATIVE),
  latticeSpacing: numberParameter('lattice_parameter', 0, POSITIVE),
  bindingEnergy: numberParameter('binding_energy', 0),
  sitesPerAtom: numberParameter('nils_number', 0, POSITIVE),
  molarVolume: numberParameter('molar_volume', 0, POSITIVE),
  hydrogenVolume: numberParameter('h_partial_volume', 0, NOT_NEGATIVE),
  initialConcentration: numberParameter('initial_hydrogen_conc', 0, NOT_NEGATIVE),
  softening: numberParameter('softening_parameter', 0),
  yieldStress: YIELD_STRESS,
  exponent: HARDENING_EXPONENT,
};
const REQUIRED = [
  PARAMETERS.latticeSpacing,
  PARAMETERS.sitesPerAtom,
  PARAMETERS.molarVolume,
  YIELD_STRESS,
  HARDENING_EXPONENT,
];

/** R T at 300 K, whatever the model's temperature; and Avogadro's number. Both have WARP3D's digits. */
const [THERMAL_ENERGY, AVOGADRO] = [8.3144 * 300, 6.0232e23];

const [PLASTIC_STRAIN, LATTICE, TRAPPED, SWELLING] = [0, 1, 2, 3];

/** The share of sites that are filled, given that share elsewhere and the ratio of their equilibrium constants. */
const filled = (share: number, ratio: number): number => (share * ratio) / (1 - share + share * ratio);

/** Its `ScalarEquation` is σ_Y(c, ε̄ₙ + Δε̄) + 3 G Δε̄ − q_trial = 0, with c in equilibrium for each Δε̄. */
class Hydrogen extends Thermoelastic implements Material, Integrator, ScalarEquation {
  derivative = 0;
  private readonly constants: Constants<typeof PARAMETERS>;
  private readonly differences = new NumericalTangent();
  private readonly trialDeviator = new Float64Array(6);
  private state: Float64Array = new Float64Array(4);
  private trialMean = 0;
  private trialMises = 0;
  private mean = 0;
  private lattice = 0;
  private trapped = 0;

  constructor(
    properties: Properties,
    private readonly conventions: MaterialConventions,
  ) {
    super(properties);
    const missing = REQUIRED.filter((parameter) => properties.number(parameter) === 0).map(({ name }) => name);
    if (missing.length > 0) throw new PropertyError(`it needs ${missing.join(', ')}`);
    this.constants = constantsOf(properties, PARAMETERS);
    if (this.constants.initialConcentration > this.constants.sitesPerAtom)
      throw new PropertyError('initial_hydrogen_conc must not exceed nils_number, the sites that can hold it');
  }

  initialize(state: Float64Array): void {
    this.findConcentrations(0, 0);
    state[LATTICE] = this.lattice;
    state[TRAPPED] = this.trapped;
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    return this.differences.update(this, point);
  }

  integrate(point: MaterialPoint): UpdateFailure | undefined {
    const { trialDeviator: s, shear } = this;
    const { stress, state } = point;
    this.predictStress(point);
    deviator(stress, s);
    const trial = Math.sqrt(1.5 * contract(s, s));
    const before = state[LATTICE] + state[TRAPPED];
    const threshold = this.flowStress(before, state[PLASTIC_STRAIN]);
    this.state = state;
    this.trialMean = trace(stress) / 3;
    this.trialMises = trial;
    // WARP3D also asks that the trial stress pass the old flow stress. The stress then jumps where hydrogen has lowered that.
    const yields = this.evaluate(0) < 0 && (this.conventions.hydrogenYield || trial > threshold);
    const increment = yields ? findRoot(this, 0, trial / (3 * shear), 0, 1e-14 * trial) : 0;
    const concentration = this.lattice + this.trapped;
    if (!(concentration <= 1 && increment >= 0)) return 'no hydrogen concentration up to 1 is in equilibrium';
    if (yields && this.flowStress(concentration, state[PLASTIC_STRAIN]) <= 0)
      return 'hydrogen has taken the flow stress below zero';
    for (let i = 0; i < 6; i++)
      stress[i] = (yields ? 1 - (3 * shear * increment) / trial : 1) * s[i] + (i < 3 ? this.mean : 0);
    state[PLASTIC_STRAIN] += increment;
    state[LATTICE] = this.lattice;
    state[TRAPPED] = this.trapped;
    state[SWELLING] += (this.constants.hydrogenVolume / this.constants.molarVolume) * (concentration - before);
    point.work = trapezoidWork(point);
    point.plasticWork = 0.5 * (threshold + trial - 3 * shear * increment) * increment;
    return undefined;
  }

  evaluate(increment: number): number {
    const { state, constants, shear } = this;
    const strain = state[PLASTIC_STRAIN] + increment;
    const before = state[LATTICE] + state[TRAPPED];
    // p = p_trial − 3 K Λ Δc/(3 + e_h). Newton's method takes the slope of the lattice part alone, which dominates.
    const relief = (3 * this.bulk * constants.hydrogenVolume) / constants.molarVolume / (3 + state[SWELLING]);
    this.mean = this.trialMean;
    for (let iteration = 0; iteration < 100; iteration++) {
      this.findConcentrations(this.mean, strain);
      const slope =
        (this.lattice * (1 - this.lattice / constants.sitesPerAtom) * constants.hydrogenVolume) / THERMAL_ENERGY;
      const change =
        (this.trialMean - relief * (this.lattice + this.trapped - before) - this.mean) / (1 + relief * slope);
      this.mean += change;
      if (!(Math.abs(change) > 1e-15 * (constants.yieldStress + Math.abs(this.mean)))) break;
    }
    const flowStress = this.flowStress(this.lattice + this.trapped, strain);
    this.derivative = 3 * shear + flowStress / (constants.exponent * (strain + constants.yieldStress / this.young));
    return flowStress + 3 * shear * increment - this.trialMises;
  }

  report(state: Float64Array, values: Float64Array): void {
    values.set(state.subarray(0, 3));
    values.set(state, 3);
  }

  private flowStress(concentration: number, strain: number): number {
    const { yieldStress, softening, exponent } = this.constants;
    return (
      yieldStress * (1 + (softening - 1) * concentration) * (1 + (strain * this.young) / yieldStress) ** (1 / exponent)
    );
  }

  /** Oriani's equilibrium between lattice sites and traps. */
  private findConcentrations(meanStress: number, strain: number): void {
    const c = this.constants;
    const latticeShare = filled(
      c.initialConcentration / c.sitesPerAtom,
      Math.exp((meanStress * c.hydrogenVolume) / THERMAL_ENERGY),
    );
    const traps =
      c.initialDislocations === 0 && c.dislocationsPerStrain === 0
        ? 10 ** (23.26 - 2.33 * Math.exp(-5.5 * strain))
        : (Math.SQRT2 * (c.initialDislocations + c.dislocationsPerStrain * Math.min(strain, 0.5))) / c.latticeSpacing;
    this.lattice = c.sitesPerAtom * latticeShare;
    this.trapped =
      (c.sitesPerTrap * filled(latticeShare, Math.exp(c.bindingEnergy / THERMAL_ENERGY)) * traps * c.molarVolume) /
      AVOGADRO;
  }
}

export const hydrogen: MaterialModel = {
  name: 'mises_hydrogen',
  keyword: 'mises_hydrogen',
  parameters: [...SOLID_PARAMETERS, ...Object.values(PARAMETERS)],
  state: () =>
    ['equivalent_plastic_strain', 'lattice_hydrogen', 'trapped_hydrogen', 'swelling'].map((name) => ({
      name,
      size: 1,
    })),
  statesFile: {
    name: 'mises_hydrogen',
    notes: [],
    columns: [
      ['epspls', 'Equivalent plastic strain'],
      ['c_L', 'Hydrogen atoms in the lattice, per atom of metal'],
      ['c_T', 'Trapped hydrogen atoms, per atom of metal'],
      ['e_h', 'Volume strain from hydrogen'],
    ],
  },
  allowsFiniteStrain: true,
  create: (properties, conventions) => new Hydrogen(properties, conventions),
  corrections: () => ['hydrogenYield'],
};
