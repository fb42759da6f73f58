// WARP3D's crystal plasticity.

import * as at from '../../kernels/grain-layout.js';
import { multiply3 } from '../../tensor/dense.js';
import { IDENTITY } from '../../tensor/matrix.js';
import { workProduct } from '../../tensor/voigt.js';
import { ALL_CORRECTED, type MaterialConventions } from '../core/conventions.js';
import { type MaterialModel, numberParameter, type Parameter, type Properties } from '../core/declaration.js';
import { POISSON, REFERENCE_TEMPERATURE, SOLID_PARAMETERS, YOUNG } from '../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { trapezoidWork } from '../core/thermoelasticity.js';
import { Aggregate } from './aggregate.js';
import { curl } from './curl.js';
import { MaterialSpin } from './material-spin.js';
import { GEOMETRY, LATTICE, MATERIAL_SPIN, ROTATION } from './phase.js';
import { RatePhase } from './rate-phase.js';
import {
  CRYSTAL_INPUT,
  CRYSTAL_TYPE,
  citedCrystals,
  GRAIN_COUNT,
  TEXTURE_PARAMETERS,
  textureWarnings,
} from './texture.js';

/** The definitions of the crystals that the material cites. The `Model` adds this property, so it has no keyword. */
const CRYSTALS: Parameter & { kind: 'crystals' } = { kind: 'crystals', name: 'crystals', keywords: [] };
/** This parameter is accepted and, as in WARP3D, has no part in the update. */
const TOLERANCE = numberParameter('tolerance', 0);

class RateAggregate extends Aggregate {
  readonly isIsotropic = false;
  readonly gradientOf = this.phases.some(({ hasGradientTerm }) => hasGradientTerm) ? LATTICE : undefined;
  private readonly matrices = [0, 1, 2].map(() => new Float64Array(9));
  private readonly spin = new MaterialSpin();

  constructor(
    properties: Properties,
    phases: readonly RatePhase[],
    numbers: readonly number[],
    private readonly conventions: MaterialConventions,
  ) {
    super(properties, phases, numbers);
  }

  protected writeGeometry(
    { state, deformation }: MaterialPoint,
    gradient: Float64Array,
    exchange: Float64Array,
    first: number,
  ): void {
    const { objectiveCrystal } = this.conventions;
    const a = this.matrices[0];
    const b = this.matrices[1];
    const c = this.matrices[2];
    for (let k = 0; k < 9; k++) b[k] = state[ROTATION + k];
    if (objectiveCrystal && deformation)
      this.spin.find(deformation, b, this.rotation, exchange, first - GEOMETRY + MATERIAL_SPIN);
    if (this.gradientOf === undefined) return;
    multiply3(curl(gradient, objectiveCrystal ? b : IDENTITY, a), b, c);
    for (let k = 0; k < 9; k++) exchange[first + k] = c[k];
  }

  protected respond(point: MaterialPoint, exchange: Float64Array, first: number): void {
    const { means } = this;
    const { stress, tangent, state } = point;
    for (let i = 0; i < 6; i++) {
      stress[i] = means[at.STRESS_SUM + i];
      for (let j = 0; j < 6; j++) tangent[6 * i + j] = means[at.TANGENT + 6 * j + i];
    }
    // In WARP3D the works take the stress at the end of the step.
    point.work = this.conventions.crystalWork ? trapezoidWork(point) : workProduct(stress, point.strainIncrement);
    point.plasticWork = means[at.PLASTIC_WORK];
    const a = this.matrices[0];
    const b = this.matrices[1];
    const c = this.matrices[2];
    for (let k = 0; k < 9; k++) {
      a[k] = exchange[first + 9 + k];
      b[k] = state[ROTATION + k];
    }
    multiply3(a, b, c, true);
    for (let k = 0; k < 9; k++) state[LATTICE + k] = c[k];
  }

  protected explainFailure(): UpdateFailure {
    return 'the equations of a grain did not converge';
  }
}

const hasGradientFactor = (properties: Properties): boolean =>
  properties.crystals(CRYSTALS).some((crystal) => crystal.properties.k_0);

function create(properties: Properties, conventions: MaterialConventions): RateAggregate {
  const crystals = properties.crystals(CRYSTALS);
  const phases = crystals.map((crystal) => new RatePhase(crystal, properties.number(GRAIN_COUNT) === 1, conventions));
  const mean = (key: 'young' | 'poisson'): number => phases.reduce((sum, phase) => sum + phase[key], 0) / phases.length;
  return new RateAggregate(
    properties.with({ e: mean('young'), nu: mean('poisson') }),
    phases,
    crystals.map(({ number }) => number),
    conventions,
  );
}

export const crystalPlasticity: MaterialModel = {
  name: 'cp',
  keyword: 'cp',
  parameters: [
    ...SOLID_PARAMETERS.filter((parameter) => parameter !== YOUNG && parameter !== POISSON),
    ...[REFERENCE_TEMPERATURE, TOLERANCE, CRYSTAL_INPUT, CRYSTAL_TYPE, CRYSTALS],
    ...TEXTURE_PARAMETERS,
  ],
  state: (properties) => create(properties, ALL_CORRECTED).variables,
  statesFile: { name: 'crystal_plasticity', notes: [], columns: [] },
  allowsFiniteStrain: true,
  hasUnsymmetricTangent: () => true,
  plasticStrainColumn: 2,
  citedCrystals,
  create,
  corrections: (properties) => [
    'objectiveCrystal',
    'crystalWork',
    'crystalUnits',
    ...(hasGradientFactor(properties) ? (['latticeGradient'] as const) : []),
  ],
  warnings: (properties) => [
    ...textureWarnings(properties),
    ...(properties.number(GRAIN_COUNT) > 1 && hasGradientFactor(properties)
      ? ['as in WARP3D, k_0 has no effect with more than one crystal at a point']
      : []),
  ],
};
