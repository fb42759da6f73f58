// Hyperelastic laws.

import { invert3, trace3 } from '../../../tensor/dense.js';
import {
  addToDiagonal,
  combine3,
  IDENTITY,
  matrix3,
  multiplyTransposed,
  pushForward,
  scale3,
} from '../../../tensor/matrix.js';
import { required } from '../../core/constants.js';
import {
  choiceParameter,
  numberParameter,
  type Parameter,
  POSITIVE,
  type Properties,
  PropertyError,
} from '../../core/declaration.js';
import type { FiniteLaw } from '../drivers/finite.js';
import { LogarithmicStrain } from './logarithmic-strain.js';
import { isotropicModuli, MODULI_PARAMETERS, type Moduli } from './moduli.js';
import { hookeLaw, ORTHOTROPIC, OrthotropicLaw, SplitLaw, type StrainLaw } from './strain-laws.js';
import { chooseVolumetric, LOGARITHMIC_VOLUME, QUADRATIC_VOLUME, type Volumetric } from './volumetric.js';

export interface Energy {
  /** S = 2 ∂Ψ/∂C. `stress` must not be `metric`. */
  findStress(metric: Float64Array, stress: Float64Array): void;
}

/** A law of E = ½ ln C. */
export class HenckyEnergy implements Energy {
  private readonly strain = new LogarithmicStrain();

  constructor(private readonly law: StrainLaw) {}

  findStress(metric: Float64Array, stress: Float64Array): void {
    this.strain.decompose(metric, stress);
    this.law.findStress(stress, stress);
    this.strain.toSecondPiola(stress);
  }
}

/** A law of E = ½ (C − I). */
class SaintVenantEnergy implements Energy {
  constructor(private readonly law: StrainLaw) {}

  findStress(metric: Float64Array, stress: Float64Array): void {
    combine3(0.5, metric, -0.5, IDENTITY, stress);
    this.law.findStress(stress, stress);
  }
}

/** Ψ = U(J) + (μ/2b) ((1 + (b/n)(Ī₁ − 3))ⁿ − 1) (Suchocki 2017, equation 3.15). With n = 1 it is neo-Hookean. */
export class KnowlesEnergy implements Energy {
  constructor(
    private readonly volumetric: Volumetric,
    private readonly shear: number,
    private readonly stiffening: number,
    private readonly exponent: number,
  ) {}

  findStress(metric: Float64Array, stress: Float64Array): void {
    const { shear, stiffening, exponent } = this;
    const determinant = invert3(metric, stress);
    const scale = 1 / Math.cbrt(determinant);
    const invariant = scale * trace3(metric);
    const modulus = exponent === 1 ? shear : shear * (1 + (stiffening / exponent) * (invariant - 3)) ** (exponent - 1);
    scale3(this.volumetric.pressure(0.5 * Math.log(determinant)) - (modulus * invariant) / 3, stress, stress);
    addToDiagonal(stress, modulus * scale);
  }
}

/** Ψ = ½ Λ (ln J)² − μ ln J + ½ μ (tr C − 3) */
export class SimoPisterEnergy implements Energy {
  private readonly lame: number;
  private readonly shear: number;

  constructor({ bulk, shear }: Moduli) {
    this.lame = bulk - (2 / 3) * shear;
    this.shear = shear;
    if (this.lame < 0) throw new PropertyError("the energy of Simo and Pister needs a Poisson's ratio of 0 or more");
  }

  findStress(metric: Float64Array, stress: Float64Array): void {
    scale3(0.5 * this.lame * Math.log(invert3(metric, stress)) - this.shear, stress, stress);
    addToDiagonal(stress, this.shear);
  }
}

export class HyperelasticLaw implements FiniteLaw {
  private readonly metric = matrix3();

  constructor(private readonly energy: Energy) {}

  respond(gradient: Float64Array, _previous: Float64Array, stress: Float64Array): undefined {
    multiplyTransposed(gradient, gradient, this.metric);
    this.energy.findStress(this.metric, stress);
    pushForward(gradient, stress, stress);
  }
}

const ENERGY = choiceParameter('energy', ['neo_hooke', 'knowles', 'simo_pister', 'hencky', 'st_venant']);
const STIFFENING = numberParameter('knowles_b', 0, POSITIVE);
// At ½ and below, the stress of simple shear stops rising. Suchocki's polyethylene has ¼, so that is allowed.
const EXPONENT = numberParameter('knowles_n', 1, POSITIVE);

export const KNOWLES_PARAMETERS: readonly Parameter[] = [STIFFENING, EXPONENT];
export const ENERGY_PARAMETERS: readonly Parameter[] = [
  ...MODULI_PARAMETERS,
  ENERGY,
  QUADRATIC_VOLUME,
  ORTHOTROPIC,
  ...KNOWLES_PARAMETERS,
];

export function knowlesEnergy(properties: Properties, volumetric: Volumetric, shear: number): Energy {
  return new KnowlesEnergy(volumetric, shear, required(properties, STIFFENING), required(properties, EXPONENT));
}

export function chooseEnergy(properties: Properties): { readonly energy: Energy; readonly moduli: Moduli } {
  const name = properties.choice(ENERGY);
  if (properties.has(ORTHOTROPIC)) {
    if (name !== 'hencky' && name !== 'st_venant')
      throw new PropertyError('orthotropic constants need "energy hencky" or "energy st_venant"');
    const law = new OrthotropicLaw(properties);
    return { energy: name === 'hencky' ? new HenckyEnergy(law) : new SaintVenantEnergy(law), moduli: law.moduli };
  }
  const moduli = isotropicModuli(properties);
  return { energy: isotropicEnergy(properties, name, moduli), moduli };
}

function isotropicEnergy(properties: Properties, name: string, moduli: Moduli): Energy {
  if (name === 'st_venant') return new SaintVenantEnergy(hookeLaw(moduli));
  if (name === 'simo_pister') return new SimoPisterEnergy(moduli);
  const volumetric = chooseVolumetric(
    properties,
    name === 'hencky' ? LOGARITHMIC_VOLUME : QUADRATIC_VOLUME,
    moduli.bulk,
  );
  if (name === 'hencky') return new HenckyEnergy(new SplitLaw(volumetric, moduli.shear));
  return name === 'knowles'
    ? knowlesEnergy(properties, volumetric, moduli.shear)
    : new KnowlesEnergy(volumetric, moduli.shear, 0, 1);
}
