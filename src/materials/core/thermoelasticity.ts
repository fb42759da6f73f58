import { multiplyVector } from '../../tensor/dense.js';
import { trace, workProduct } from '../../tensor/voigt.js';
import { curveFamily, Interpolator } from './curves.js';
import { type Properties, PropertyError } from './declaration.js';
import type { ElasticRange, MisesSurface } from './elastic-range.js';
import type { Material } from './material.js';
import {
  CURVES,
  DENSITY,
  DIRECTIONAL_EXPANSION,
  EXPANSION,
  POISSON,
  REFERENCE_TEMPERATURE,
  YOUNG,
} from './parameters.js';
import type { MaterialPoint } from './point.js';
import { isotropicStiffness, setHookeTangent } from './radial-tangent.js';

/** The work of a step by the trapezoidal rule, ½ (σₙ + σₙ₊₁) : Δε. */
export function trapezoidWork({ previousStress, stress, strainIncrement }: MaterialPoint): number {
  return 0.5 * (workProduct(previousStress, strainIncrement) + workProduct(stress, strainIncrement));
}

/** Updates the stress and the tangent with the material's elastic stiffness, and leaves its state alone. */
export function respondElastically(material: Material, point: MaterialPoint): undefined {
  const stiffness = material.unloadingStiffness?.(point) ?? material.elasticStiffness(point.temperature);
  multiplyVector(stiffness, point.strainIncrement, point.stress);
  for (let i = 0; i < 6; i++) point.stress[i] += point.previousStress[i];
  if (point.radialModuli) setHookeTangent(stiffness[1] + (2 / 3) * stiffness[21], stiffness[21], point);
  else point.tangent.set(stiffness);
}

/** Isotropic elasticity, density and expansion: constant, or linear in temperature between curves. */
export class Thermoelastic {
  readonly density: number;
  /** The moduli at the temperature last given to `setTemperature`. */
  young = 0;
  bulk = 0;
  shear = 0;
  private temperature = Number.NaN;
  private readonly levels: Interpolator;
  private readonly youngs: Float64Array;
  private readonly poissons: Float64Array;
  /** The expansion coefficient of each temperature curve. It is empty without such curves. */
  private readonly alphas: Float64Array;
  private readonly referenceTemperature: number;
  private readonly expansion: Float64Array;
  private readonly stiffness = new Float64Array(36);

  constructor(properties: Properties) {
    const curves = curveFamily(properties.curves(CURVES)).filter((curve) => curve.kind === 'temperature');
    const constants =
      curves.length > 0 ? curves : [{ temperature: 0, e: properties.number(YOUNG), nu: properties.number(POISSON) }];
    this.referenceTemperature = properties.number(REFERENCE_TEMPERATURE);
    this.density = properties.number(DENSITY);
    this.levels = new Interpolator(constants.map((entry) => entry.temperature));
    this.youngs = Float64Array.from(constants, (entry) => entry.e);
    this.poissons = Float64Array.from(constants, (entry) => entry.nu);
    this.alphas = Float64Array.from(curves, (curve) => curve.alpha);
    this.expansion = Float64Array.from(DIRECTIONAL_EXPANSION, (parameter) => properties.number(parameter));
    const alpha = properties.number(EXPANSION);
    if (alpha !== 0) {
      if (this.expansion.some((value) => value !== 0))
        throw new PropertyError('give either alpha or alphax, alphay and so on, not both');
      this.expansion.fill(alpha, 0, 3);
    }
    this.findModuli(0);
  }

  elasticStiffness(temperature: number): Float64Array {
    this.setTemperature(temperature);
    return this.stiffness;
  }

  /**
   * Writes the strain of free expansion. A coefficient that varies with temperature is a secant one about the reference
   * temperature.
   */
  thermalStrain(temperature: number, strain: Float64Array): void {
    if (this.alphas.length === 0) {
      for (let i = 0; i < 6; i++) strain[i] = this.expansion[i] * temperature;
      return;
    }
    this.levels.locate(temperature);
    for (let i = 0; i < 6; i++)
      strain[i] = i < 3 ? this.levels.value(this.alphas) * (temperature - this.referenceTemperature) : 0;
  }

  /** Returns the elastic range inside a surface, unless the moduli change with temperature. */
  protected rangeWithin(surface: MisesSurface | undefined): ElasticRange | undefined {
    return this.youngs.length > 1 ? undefined : { bulk: this.bulk, shear: this.shear, surface };
  }

  protected setTemperature(temperature: number): void {
    if (this.youngs.length > 1 && temperature !== this.temperature) this.findModuli(temperature);
  }

  /** Sets the moduli for the end of the step, and writes the stress that they give to the old elastic strain. */
  protected carryStress(point: MaterialPoint, stress: Float64Array): void {
    const { previousStress } = point;
    for (let i = 0; i < 6; i++) stress[i] = previousStress[i];
    if (this.youngs.length === 1) return;
    this.setTemperature(point.previousTemperature);
    const { bulk, shear } = this;
    this.setTemperature(point.temperature);
    const mean = trace(stress) / 3;
    for (let i = 0; i < 6; i++) stress[i] *= this.shear / shear;
    for (let i = 0; i < 3; i++) stress[i] += mean * (this.bulk / bulk - this.shear / shear);
  }

  /** stress += share · D strain */
  protected addElasticStress(strain: Float64Array, share: number, stress: Float64Array): void {
    const shear = share * this.shear;
    const normal = share * (this.bulk - (2 / 3) * this.shear) * trace(strain);
    for (let i = 0; i < 3; i++) {
      stress[i] += normal + 2 * shear * strain[i];
      stress[i + 3] += shear * strain[i + 3];
    }
  }

  /** Sets `point.stress` to the elastic trial stress. */
  protected predictStress(point: MaterialPoint): void {
    this.carryStress(point, point.stress);
    this.addElasticStress(point.strainIncrement, 1, point.stress);
  }

  /** Ends an elastic update, in which the trial stress is the answer: sets the work and the tangent. */
  protected finishElastic(point: MaterialPoint): undefined {
    point.work = trapezoidWork(point);
    point.plasticWork = 0;
    if (point.wantsTangent) setHookeTangent(this.bulk, this.shear, point);
  }

  private findModuli(temperature: number): void {
    this.temperature = temperature;
    this.levels.locate(temperature);
    const poisson = this.levels.value(this.poissons);
    this.young = this.levels.value(this.youngs);
    this.bulk = this.young / (3 * (1 - 2 * poisson));
    this.shear = this.young / (2 * (1 + poisson));
    isotropicStiffness(this.bulk, this.shear, this.stiffness);
  }
}
