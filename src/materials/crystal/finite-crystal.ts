// The multiplicative crystal of Mellbin, Hallberg and Ristinmaa (2014). The defaults are their copper, in MPa and s.

import * as at from '../../kernels/grain-layout.js';
import { invert3, multiply3, polarRotation, transpose3 } from '../../tensor/dense.js';
import { multiplyTransposed } from '../../tensor/matrix.js';
import { deviator, toMatrix, VOIGT_COLUMN, VOIGT_ROW } from '../../tensor/voigt.js';
import {
  choiceParameter,
  type MaterialModel,
  NOT_NEGATIVE,
  numberParameter,
  POSITIVE,
  type Properties,
  PropertyError,
} from '../core/declaration.js';
import { DENSITY, KILLABLE, NO_CUTBACK, THICKNESS_RATIO } from '../core/parameters.js';
import type { Deformation, MaterialPoint, UpdateFailure } from '../core/point.js';
import { trapezoidWork } from '../core/thermoelasticity.js';
import { Aggregate } from './aggregate.js';
import { RATE_EXPONENT_RANGE, SLIP_TYPE } from './crystal.js';
import { LATTICES, schmidTable } from './lattices.js';
import * as own from './phase.js';
import { TEXTURE_PARAMETERS, textureWarnings } from './texture.js';

const SHEAR = numberParameter('shear_modulus', 80000, POSITIVE);
const BULK = numberParameter('bulk_modulus', 164000, POSITIVE);
const FRICTION = numberParameter('lattice_friction', 55, POSITIVE);
const MODULUS = numberParameter('hardening_modulus', 200, NOT_NEGATIVE);
const REFERENCE_RATE = numberParameter('reference_rate', 0.001, POSITIVE);
const FIRST_HARDENING = numberParameter('initial_hardening', 0.007, NOT_NEGATIVE);
const LATENT_RATIO = numberParameter('latent_ratio', 1.4, NOT_NEGATIVE);
const SATURATION = numberParameter('saturation', 8, { contains: (b) => b >= 1e-3, requirement: 'be at least 0.001' });
const EXPONENT = numberParameter('rate_exponent', 26, RATE_EXPONENT_RANGE);
const METHODS: Readonly<Record<string, number>> = {
  backward_euler: at.BACKWARD_EULER,
  runge_kutta: at.RUNGE_KUTTA,
  operator_split: at.OPERATOR_SPLIT,
};
const INTEGRATOR = choiceParameter('integrator', Object.keys(METHODS));
const SUBSTEPS = numberParameter('substeps', 0, {
  contains: (count) => Number.isInteger(count) && count >= 0 && count <= 1e5,
  requirement: 'be a whole number up to 100000, or 0 to leave it to each grain',
});

// The offsets of this model's part of a point's conditions, counted from `GEOMETRY`.
const [STRETCH, OLD_SQUARE, VOLUME_RATIO] = [0, 9, 18];

class FinitePhase implements own.Phase {
  readonly method: number;
  readonly constants = new Float64Array(at.CONSTANT_COUNT);
  readonly lattice: Float64Array;
  readonly compliance = new Float64Array(36);
  readonly slipType: string;
  readonly young: number;
  readonly poisson: number;
  readonly isClosed: boolean;
  readonly hasGradientTerm = false;
  private readonly matrices = [0, 1, 2].map(() => new Float64Array(9));
  private readonly strainChange = new Float64Array(6);

  constructor(private readonly properties: Properties) {
    const [shear, bulk] = [properties.number(SHEAR), properties.number(BULK)];
    if (properties.number(FIRST_HARDENING) * properties.number(SATURATION) > 1)
      throw new PropertyError('initial_hardening must not exceed 1/saturation, where hardening ends');
    this.method = METHODS[properties.choice(INTEGRATOR)];
    this.isClosed = this.method === at.BACKWARD_EULER;
    this.slipType = properties.choice(SLIP_TYPE);
    this.lattice = schmidTable(LATTICES[this.slipType]);
    this.young = (9 * bulk * shear) / (3 * bulk + shear);
    this.poisson = this.young / (2 * shear) - 1;
    this.constants[at.EXPONENT] = properties.number(EXPONENT);
    this.constants[at.RELATIVE_HARDENING_MODULUS] = properties.number(MODULUS) / shear;
    this.constants[at.FRICTION] = properties.number(FRICTION) / shear;
    this.constants[at.LATENT_RATIO] = properties.number(LATENT_RATIO);
    this.constants[at.SATURATION] = properties.number(SATURATION);
    this.constants[at.SHEAR_MODULUS] = shear;
    this.constants[at.SUBSTEPS] = properties.number(SUBSTEPS);
  }

  extraSize(slipCapacity: number): number {
    return slipCapacity;
  }

  initialize(record: Float64Array, slipCapacity: number): void {
    const [count, hardening] = [this.lattice.length / 9, this.properties.number(FIRST_HARDENING)];
    transpose3(record.subarray(at.ORIENTATION), record.subarray(at.INVERSE_PLASTIC_DEFORMATION));
    record.fill(hardening, at.SLIPS + slipCapacity, at.SLIPS + slipCapacity + count);
    record[at.TOTAL_HARDENING] = count * hardening;
  }

  writeInputs(
    exchange: Float64Array,
    offset: number,
    inputs: Float64Array,
    first: number,
    component: number,
    perturbation: number,
  ): void {
    const { strainChange, matrices } = this;
    const change = matrices[0];
    const stretch = matrices[1];
    const perturbed = matrices[2];
    for (let k = 0; k < 9; k++) stretch[k] = exchange[offset + own.GEOMETRY + STRETCH + k];
    for (let i = 0; i < 6; i++) strainChange[i] = i === component ? perturbation : 0;
    deviator(strainChange, strainChange);
    toMatrix(strainChange, 0, 0.5, change);
    multiply3(change, stretch, perturbed);
    for (let k = 0; k < 9; k++) inputs[first + at.STRETCH + k] = perturbed[k] += stretch[k];
    for (let i = 0; i < 6; i++) {
      let square = -exchange[offset + own.GEOMETRY + OLD_SQUARE + 3 * VOIGT_ROW[i] + VOIGT_COLUMN[i]];
      for (let k = 0; k < 9; k += 3) square += perturbed[k + VOIGT_ROW[i]] * perturbed[k + VOIGT_COLUMN[i]];
      inputs[first + at.SQUARE_CHANGE + i] = square;
    }
    const referenceSlip = this.properties.number(REFERENCE_RATE) * exchange[offset + own.STEP_TIME];
    const strain = own.strainSize(exchange, offset + own.STEP_STRAIN);
    inputs[first + at.STEP_STRAIN] = strain;
    inputs[first + at.REFERENCE_SLIP] = referenceSlip;
    inputs[first + at.RATIO_CAP] = own.ratioCap(strain, referenceSlip, this.constants[at.EXPONENT]);
  }

  readSystems(
    records: Float64Array,
    record: number,
    slipCapacity: number,
    _exchange: Float64Array,
    _offset: number,
    values: Float64Array,
  ): void {
    for (let s = 0; s < values.length; s++) values[s] = records[record + at.SLIPS + slipCapacity + s];
  }

  run({ kernels, count, flags }: own.KernelBatch): void {
    kernels.update(count, this.method, flags);
  }

  read(record: Float64Array, header: Float64Array, slipCapacity: number): own.GrainReading {
    const { properties, constants } = this;
    const [elastic, rotation, square, plasticRotation] = [0, 1, 2, 3].map(() => new Float64Array(9));
    multiply3(header.subarray(own.LATTICE), record.subarray(at.INVERSE_PLASTIC_DEFORMATION), elastic);
    const volumeRatio = invert3(header.subarray(own.LATTICE), square);
    polarRotation(elastic, rotation);
    multiply3(rotation, record.subarray(at.ORIENTATION), square);
    transpose3(square, plasticRotation);
    multiply3(elastic, elastic, square, true);
    const voigt = Float64Array.from(VOIGT_ROW, (row, i) => square[3 * row + VOIGT_COLUMN[i]]);
    const latticeStrain = [...voigt].map((value, i) => (i < 3 ? (value - 1) / 2 : value));
    const isochoric = voigt.map((value) => value / volumeRatio ** (2 / 3));
    findStress(properties.number(BULK), properties.number(SHEAR), volumeRatio, isochoric);
    const hardening = record.subarray(at.SLIPS + slipCapacity, at.SLIPS + slipCapacity + this.lattice.length / 9);
    const latent = constants[at.LATENT_RATIO];
    return {
      stress: [...isochoric],
      latticeStrain,
      plasticRotation,
      resistances: [...hardening].map(
        (g) =>
          properties.number(FRICTION) +
          properties.number(MODULUS) * (latent * record[at.TOTAL_HARDENING] + (1 - latent) * g),
      ),
      thresholds: [0, 0],
      diffusion: [],
    };
  }
}

/** Turns b̂_e into the Cauchy stress of equation 17. */
function findStress(bulk: number, shear: number, volumeRatio: number, tensor: Float64Array): void {
  deviator(tensor, tensor);
  for (let i = 0; i < 6; i++)
    tensor[i] = (shear * tensor[i] + (i < 3 ? 0.5 * bulk * (volumeRatio ** 2 - 1) : 0)) / volumeRatio;
}

class FiniteAggregate extends Aggregate {
  readonly isIsotropic = true;
  readonly gradientOf = undefined;
  private readonly product = new Float64Array(9);

  protected writeGeometry(point: MaterialPoint, _gradient: Float64Array, exchange: Float64Array, first: number): void {
    const { product } = this;
    const { previous, current } = point.deformation as Deformation;
    const volumeRatio = invert3(current, product);
    const [scale, oldScale] = [1 / Math.cbrt(volumeRatio), 1 / Math.cbrt(invert3(previous, product)) ** 2];
    multiplyTransposed(this.rotation, current, product);
    for (let k = 0; k < 9; k++) exchange[first + STRETCH + k] = scale * product[k];
    multiplyTransposed(previous, previous, product);
    for (let k = 0; k < 9; k++) exchange[first + OLD_SQUARE + k] = oldScale * product[k];
    exchange[first + VOLUME_RATIO] = volumeRatio;
  }

  protected respond(point: MaterialPoint, exchange: Float64Array, first: number): void {
    const { means, bulk, shear } = this;
    const { stress, tangent, state } = point;
    const volumeRatio = exchange[first + VOLUME_RATIO];
    for (let i = 0; i < 6; i++) stress[i] = means[at.SPATIAL_ELASTIC_STRAIN + i];
    findStress(bulk, shear, volumeRatio, stress);
    for (let j = 0; j < 6; j++) {
      const column = at.TANGENT + 6 * j;
      const mean = (means[column] + means[column + 1] + means[column + 2]) / 3;
      for (let i = 0; i < 6; i++) {
        const byVolume = j < 3 ? (i < 3 ? bulk * volumeRatio : 0) - stress[i] : 0;
        tangent[6 * i + j] = byVolume + (shear * (means[column + i] - (i < 3 ? mean : 0))) / volumeRatio;
      }
    }
    point.work = trapezoidWork(point);
    point.plasticWork = means[at.PLASTIC_WORK] / volumeRatio;
    const scale = Math.cbrt(volumeRatio);
    for (let k = 0; k < 9; k++) state[own.LATTICE + k] = scale * exchange[first + STRETCH + k];
  }

  protected explainFailure(): UpdateFailure {
    return this.phases[0].isClosed
      ? 'the slips of a grain did not converge'
      : 'the substeps of a grain are too few to be stable';
  }
}

function create(properties: Properties): FiniteAggregate {
  const phase = new FinitePhase(properties);
  return new FiniteAggregate(properties.with({ e: phase.young, nu: phase.poisson }), [phase], [1]);
}

export const finiteCrystal: MaterialModel = {
  name: 'finite_crystal',
  keyword: 'finite_crystal',
  parameters: [
    ...[DENSITY, THICKNESS_RATIO, NO_CUTBACK, KILLABLE, SLIP_TYPE, INTEGRATOR, SUBSTEPS],
    ...[SHEAR, BULK, FRICTION, MODULUS, REFERENCE_RATE, FIRST_HARDENING, LATENT_RATIO, SATURATION, EXPONENT],
    ...TEXTURE_PARAMETERS,
  ],
  state: (properties) => create(properties).variables,
  statesFile: { name: 'finite_crystal', notes: [], columns: [] },
  allowsFiniteStrain: true,
  needsFiniteStrain: true,
  startsUnstrained: true,
  hasUnsymmetricTangent: () => true,
  plasticStrainColumn: 2,
  create,
  warnings: (properties) => [
    ...textureWarnings(properties),
    ...(properties.has(SUBSTEPS) && METHODS[properties.choice(INTEGRATOR)] === at.BACKWARD_EULER
      ? ['substeps has no effect with backward_euler']
      : []),
  ],
};
