// Suchocki 2017: hyperelasticity with branches that relax in an intrinsic time z, the length of the path of C̄.

import {
  addToDiagonal,
  combine3,
  determinant3,
  matrix3,
  multiplyTransposed,
  norm3,
  pushForward,
  unimodular,
} from '../../../tensor/matrix.js';
import { type MaterialModel, numbersParameter, type Properties, PropertyError } from '../../core/declaration.js';
import { composedModel } from '../composed-model.js';
import { FINITE, type FiniteLaw } from '../drivers/finite.js';
import { type Energy, KNOWLES_PARAMETERS, KnowlesEnergy, knowlesEnergy } from '../elasticity/energies.js';
import { isotropicModuli, MODULI_PARAMETERS, type Moduli } from '../elasticity/moduli.js';
import { chooseVolumetric, LinearPressure, QUADRATIC_VOLUME, type Volumetric } from '../elasticity/volumetric.js';
import { matrixVariable, type Slot, type Variable, type Workspace } from '../workspace.js';

/** Pairs of γ and D. */
const BRANCHES = numbersParameter('branches', 2, true);
const TOTAL = matrixVariable('branch_sum', 'H', 'Sum of the stresses of the branches');

function branchVariable(properties: Properties): Variable {
  return { ...TOTAL, name: 'branches', size: 4.5 * properties.numbers(BRANCHES).length };
}

class EndochronicLaw implements FiniteLaw {
  readonly readsPrevious = true;
  private readonly volumetric: Volumetric;
  private readonly isochoric: Energy;
  private readonly shear: number;
  private readonly constants: Float64Array;
  private readonly branches: Slot;
  private readonly total: Slot;
  private readonly metric = matrix3();
  private readonly previousMetric = matrix3();
  private readonly change = matrix3();

  constructor(
    properties: Properties,
    private readonly workspace: Workspace,
    { bulk, shear }: Moduli,
  ) {
    const none = new LinearPressure(0);
    const isKnowles = KNOWLES_PARAMETERS.some((parameter) => properties.has(parameter));
    this.volumetric = chooseVolumetric(properties, QUADRATIC_VOLUME, bulk);
    this.isochoric = isKnowles ? knowlesEnergy(properties, none, shear) : new KnowlesEnergy(none, shear, 0, 1);
    this.shear = shear;
    this.constants = Float64Array.from(properties.numbers(BRANCHES));
    if (this.constants.some((value) => value <= 0))
      throw new PropertyError('the constants of branches must be positive');
    this.branches = workspace.slot(branchVariable(properties));
    this.total = workspace.slot(TOTAL);
  }

  respond(gradient: Float64Array, previous: Float64Array, stress: Float64Array): undefined {
    const { workspace, metric, previousMetric, change } = this;
    multiplyTransposed(gradient, gradient, metric);
    multiplyTransposed(previous, previous, previousMetric);
    this.isochoric.findStress(metric, stress);
    this.isochoric.findStress(previousMetric, change);
    combine3(1, stress, -1, change, change);
    unimodular(metric, metric);
    unimodular(previousMetric, previousMetric);
    combine3(1, metric, -1, previousMetric, metric);
    const length = norm3(metric);
    // The response has a kink where the strain stands still. There it is taken as elastic.
    const time = workspace.yields(length, 0.01) ? length : 0;
    workspace.flow(time / Math.sqrt(6));
    this.relax(time);
    combine3(1, stress, 1, this.total.after, stress);
    pushForward(gradient, stress, stress);
    addToDiagonal(stress, this.volumetric.pressure(Math.log(determinant3(gradient))));
  }

  /**
   * dH/dz + H/D = γ dS/dz (equation 2.6), exactly for an S that is linear in z. The central difference of equation 3.2
   * agrees to second order, but makes H oscillate in steps beyond 2D.
   */
  private relax(time: number): void {
    const { constants, change, workspace } = this;
    const { before, after } = this.branches;
    const total = this.total.after.fill(0);
    for (let branch = 0, first = 0; branch < constants.length; branch += 2, first += 9) {
      const gain = constants[branch];
      const decay = time / constants[branch + 1];
      const kept = Math.exp(-decay);
      const added = decay > 0 ? (-gain * Math.expm1(-decay)) / decay : gain;
      for (let k = 0; k < 9; k++) {
        const stress = kept * before[first + k] + added * change[k];
        const lost = before[first + k] + gain * change[k] - stress;
        after[first + k] = stress;
        total[k] += stress;
        workspace.plasticWork += ((before[first + k] + stress) * lost) / (4 * this.shear * gain);
      }
    }
  }
}

export const endochronic: MaterialModel = composedModel({
  name: 'endochronic',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, QUADRATIC_VOLUME, ...KNOWLES_PARAMETERS, BRANCHES],
  variables: [TOTAL],
  variablesFor: (properties) => [TOTAL, branchVariable(properties)],
  hasUnsymmetricTangent: (properties) => properties.has(BRANCHES),
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    const gain = [...properties.numbers(BRANCHES)].reduce((sum, value, k) => sum + (k % 2 === 0 ? value : 0), 1);
    return {
      law: new EndochronicLaw(properties, workspace, moduli),
      moduli: { ...moduli, shear: gain * moduli.shear },
    };
  },
});
