// Tu, Andrade and Chen 2009: a non-associated cone whose friction and dilatancy are those that the last step left.
// Their law is never differentiated, so it may have kinks and may soften.

import { trace3 } from '../../../tensor/dense.js';
import { required } from '../../core/constants.js';
import { Interpolator } from '../../core/curves.js';
import {
  type MaterialModel,
  NOT_NEGATIVE,
  numberParameter,
  numbersParameter,
  type Properties,
  PropertyError,
} from '../../core/declaration.js';
import type { UpdateFailure } from '../../core/point.js';
import { composedModel } from '../composed-model.js';
import { COROTATIONAL, type RateLaw } from '../drivers/corotational.js';
import { FRAME, followsSpin } from '../drivers/jaumann.js';
import { SpectralReturn } from '../drivers/principal.js';
import { isotropicModuli, MODULI_PARAMETERS, type Moduli } from '../elasticity/moduli.js';
import { COHESION, type Cone, ConeReturn, FRICTION } from '../integrators/cone-return.js';
import { type Slot, scalarVariable, type Workspace } from '../workspace.js';

const GAIN = numberParameter('friction_gain', 0, NOT_NEGATIVE);
const PRESSURE_DECAY = numberParameter('pressure_decay', 0, NOT_NEGATIVE);
const STRAIN_DECAY = numberParameter('strain_decay', 0, NOT_NEGATIVE);
const CRITICAL = numberParameter('critical_friction', 0, NOT_NEGATIVE);
const TABLE = numbersParameter('friction_table', 3, true);

const FRICTION_STATE = scalarVariable('friction', 'friction', 'Friction for the next step');
const DILATANCY_STATE = scalarVariable('dilatancy', 'dilation', 'Dilatancy for the next step');

/** Writes α and β for the multiplier λ and the pressure. */
type Evolution = (multiplier: number, pressure: number, friction: Float64Array, dilatancy: Float64Array) => void;

/** Equation 4.9: α = a₀ + a₁ λ exp(a₂ p − a₃ λ), and β = α − β₀. */
function smoothEvolution(properties: Properties): Evolution {
  const [a0, a1] = [required(properties, FRICTION), properties.number(GAIN)];
  const [a2, a3] = a1 > 0 ? [properties.number(PRESSURE_DECAY), properties.number(STRAIN_DECAY)] : [0, 0];
  const critical = properties.has(CRITICAL) ? properties.number(CRITICAL) : a0;
  return (multiplier, pressure, friction, dilatancy) => {
    friction[0] = a0 + a1 * multiplier * Math.exp(a2 * pressure - a3 * multiplier);
    dilatancy[0] = friction[0] - critical;
  };
}

function tabulatedEvolution(properties: Properties): Evolution {
  const table = [...properties.numbers(TABLE)];
  const [multipliers, frictions, dilatancies] = [0, 1, 2].map((column) =>
    Float64Array.from(table.filter((_, k) => k % 3 === column)),
  );
  if (multipliers.some((value, k) => (k === 0 ? value !== 0 : value <= multipliers[k - 1])))
    throw new PropertyError('the plastic strains of friction_table must rise from 0');
  if (frictions.some((value) => value < 0))
    throw new PropertyError('the frictions of friction_table must not be negative');
  const rows = new Interpolator([...multipliers]);
  return (multiplier, _pressure, friction, dilatancy) => {
    rows.locate(multiplier);
    friction[0] = rows.value(frictions);
    dilatancy[0] = rows.value(dilatancies);
  };
}

class LaggedCone implements RateLaw, Cone {
  private readonly evolve: Evolution;
  private readonly frictions: Slot;
  private readonly dilatancies: Slot;
  private readonly cone: SpectralReturn;

  constructor(
    properties: Properties,
    private readonly workspace: Workspace,
    moduli: Moduli,
  ) {
    const [friction, dilatancy, cohesion] = [new Float64Array(1), new Float64Array(1), properties.number(COHESION)];
    this.evolve = properties.has(TABLE) ? tabulatedEvolution(properties) : smoothEvolution(properties);
    this.evolve(0, 0, friction, dilatancy);
    if (cohesion === 0 && friction[0] === 0) throw new PropertyError('it needs cohesion or friction');
    this.frictions = workspace.slot(FRICTION_STATE, friction);
    this.dilatancies = workspace.slot(DILATANCY_STATE, dilatancy);
    this.cone = new SpectralReturn(new ConeReturn(workspace, moduli, cohesion, this));
  }

  get friction(): number {
    return this.frictions.before[0];
  }

  get dilatancy(): number {
    return this.dilatancies.before[0];
  }

  update(strain: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const failure = this.cone.update(strain, stress);
    this.evolve(
      this.workspace.plasticStrain.after[0],
      trace3(stress) / 3,
      this.frictions.after,
      this.dilatancies.after,
    );
    return failure;
  }
}

export const semiImplicitSand: MaterialModel = composedModel({
  name: 'semi_implicit_sand',
  driver: COROTATIONAL,
  parameters: [...MODULI_PARAMETERS, FRAME, COHESION, FRICTION, GAIN, PRESSURE_DECAY, STRAIN_DECAY, CRITICAL, TABLE],
  variables: [FRICTION_STATE, DILATANCY_STATE],
  hasUnsymmetricTangent: () => true,
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    return {
      law: { rate: new LaggedCone(properties, workspace, moduli), followsSpin: followsSpin(properties) },
      moduli,
    };
  },
});
