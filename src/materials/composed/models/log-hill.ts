// Sanz, Montáns and Latorre 2017: an elastoplastic branch beside a spring, both orthotropic in logarithmic strain.

import { combine3, matrix3 } from '../../../tensor/matrix.js';
import { required } from '../../core/constants.js';
import { type MaterialModel, numbersParameter, type Properties, PropertyError } from '../../core/declaration.js';
import type { UpdateFailure } from '../../core/point.js';
import { composedModel } from '../composed-model.js';
import { FINITE, type FiniteLaw } from '../drivers/finite.js';
import { LogarithmicLaw, PLASTIC_INVERSE } from '../drivers/logarithmic.js';
import { HenckyEnergy, HyperelasticLaw } from '../elasticity/energies.js';
import { BULK, isotropicModuli, MODULI_PARAMETERS, type Moduli } from '../elasticity/moduli.js';
import { SplitLaw } from '../elasticity/strain-laws.js';
import { chooseVolumetric, LinearPressure, LOGARITHMIC_VOLUME } from '../elasticity/volumetric.js';
import { AdditiveReturn } from '../integrators/general-return.js';
import { HILL, hillGauge } from '../yielding/gauges.js';
import { HARDENING_PARAMETERS, Hardening } from '../yielding/hardening.js';
import { MetalFlow } from '../yielding/metal-flow.js';

const SHEARS = numbersParameter('shear_moduli', 6);
const SPRING = numbersParameter('spring_moduli', 6);

class ParallelLaws implements FiniteLaw {
  private readonly second = matrix3();

  constructor(
    private readonly plastic: FiniteLaw,
    private readonly spring: FiniteLaw,
  ) {}

  respond(gradient: Float64Array, previous: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const failure = this.plastic.respond(gradient, previous, stress);
    this.spring.respond(gradient, previous, this.second);
    combine3(1, stress, 1, this.second, stress);
    return failure;
  }
}

/** Returns the mean shear modulus over all directions. Two of the five deviators are normal, and three are shears. */
const meanShear = ([xx, yy, zz, xy, yz, xz]: readonly number[]): number =>
  (2 * (xx + yy + zz)) / 15 + (xy + yz + xz) / 5;

function branchModuli(properties: Properties): Moduli & { readonly shears: readonly number[] } {
  if (!properties.has(SHEARS)) {
    const moduli = isotropicModuli(properties);
    return { ...moduli, shears: Array(6).fill(moduli.shear) };
  }
  const shears = [...properties.numbers(SHEARS)];
  if (Math.min(...shears) <= 0) throw new PropertyError('the shear_moduli must be positive');
  return { bulk: required(properties, BULK), shear: meanShear(shears), shears };
}

export const logHill: MaterialModel = composedModel({
  name: 'log_hill',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, LOGARITHMIC_VOLUME, SHEARS, SPRING, HILL, ...HARDENING_PARAMETERS],
  variables: [PLASTIC_INVERSE],
  takesAxes: true,
  hasUnsymmetricTangent: () => false,
  compose(properties, workspace) {
    const { bulk, shear, shears } = branchModuli(properties);
    const elasticity = new SplitLaw(chooseVolumetric(properties, LOGARITHMIC_VOLUME, bulk), shears);
    const rule = new MetalFlow(workspace, { gauge: hillGauge(properties), hardening: new Hardening(properties) });
    const plastic = new LogarithmicLaw(workspace, new AdditiveReturn(workspace, elasticity, rule, shear));
    const springs = [...properties.numbers(SPRING)];
    const areMeans = new Set(shears).size > 1 || new Set(springs).size > 1;
    if (springs.length === 0) return { law: plastic, moduli: { bulk, shear, areMeans } };
    if (Math.min(...springs) < 0) throw new PropertyError('the spring_moduli must not be negative');
    const spring = new HyperelasticLaw(new HenckyEnergy(new SplitLaw(new LinearPressure(0), springs)));
    return { law: new ParallelLaws(plastic, spring), moduli: { bulk, shear: shear + meanShear(springs), areMeans } };
  },
});
