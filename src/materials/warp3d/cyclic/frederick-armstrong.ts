import {
  NOT_NEGATIVE,
  numberParameter,
  type Parameter,
  type Properties,
  PropertyError,
} from '../../core/declaration.js';
import { POISSON, YIELD_STRESS, YOUNG } from '../../core/parameters.js';
import { findRoot, type ScalarEquation } from '../../core/scalar-root.js';
import {
  BACK_STRESS,
  type CyclicFlow,
  contractAt,
  DEVIATOR,
  PLASTIC_LENGTH,
  ROOT_TWO_THIRDS,
  relativeNorm,
} from './flow.js';

const SATURATION = numberParameter('q_u', 0);
const SATURATION_RATE = numberParameter('b_u', 0, NOT_NEGATIVE);
const KINEMATIC_MODULUS = numberParameter('h_u', 0, NOT_NEGATIVE);
const RECALL = numberParameter('gamma_u', 0, NOT_NEGATIVE);

export const FREDERICK_ARMSTRONG_PARAMETERS: readonly Parameter[] = [
  SATURATION,
  SATURATION_RATE,
  KINEMATIC_MODULUS,
  RECALL,
];

/**
 * ‖s − a‖ ≤ k = √⅔ (σ₀ + Q (1 − exp(−b p))), with da = H dεᵖ − γ a dλ.
 * Its `ScalarEquation` is g (k + 2 G λ) + H λ − ‖g s_trial − a‖ = 0, with g = 1 + γ λ.
 */
export class FrederickArmstrong implements CyclicFlow, ScalarEquation {
  readonly mostSubsteps = 1000;
  derivative = 0;
  private readonly shear: number;
  private readonly yieldStress: number;
  private readonly saturation: number;
  private readonly rate: number;
  private readonly modulus: number;
  private readonly recall: number;
  private start: Float64Array = new Float64Array(0);
  private strain: Float64Array = new Float64Array(0);
  private plasticLength = 0;
  /** s : s, s : a and a : a of the trial state. */
  private readonly products = new Float64Array(3);
  private norm = 0;

  constructor(properties: Properties) {
    this.shear = properties.number(YOUNG) / (2 * (1 + properties.number(POISSON)));
    this.yieldStress = properties.number(YIELD_STRESS);
    this.saturation = properties.number(SATURATION);
    this.rate = ROOT_TWO_THIRDS * properties.number(SATURATION_RATE);
    this.modulus = (2 / 3) * properties.number(KINEMATIC_MODULUS);
    this.recall = ROOT_TWO_THIRDS * properties.number(RECALL);
    if (!(this.yieldStress > 0 && this.yieldStress + this.saturation > 0))
      throw new PropertyError('yld_pt, and yld_pt + q_u, must be positive');
  }

  begin(start: Float64Array, strain: Float64Array): void {
    this.start = start;
    this.strain = strain;
  }

  elasticShare(wasYielding: boolean): number {
    const { start, strain, shear } = this;
    const radius = this.radius(start[PLASTIC_LENGTH]);
    const now = relativeNorm(start) ** 2;
    const along = shear * (contractAt(start, DEVIATOR, strain, 0) - contractAt(start, BACK_STRESS, strain, 0));
    const size = shear * shear * contractAt(strain, 0, strain, 0);
    if (size === 0 || Math.sqrt(now + 2 * along + size) - radius < 1e-5 * radius) return 1;
    const margin = wasYielding ? 0 : Math.max(0, radius * radius - now);
    return Math.min(1, (Math.sqrt(along * along + margin * size) - along) / size);
  }

  load(y: Float64Array, from: number, to: number): void {
    for (let i = 0; i < 6; i++) y[i] += (to - from) * this.shear * this.strain[i];
  }

  flow(y: Float64Array, from: number, to: number): boolean {
    const { products, shear } = this;
    this.load(y, from, to);
    this.plasticLength = y[PLASTIC_LENGTH];
    products[0] = contractAt(y, DEVIATOR, y, DEVIATOR);
    products[1] = contractAt(y, DEVIATOR, y, BACK_STRESS);
    products[2] = contractAt(y, BACK_STRESS, y, BACK_STRESS);
    const excess = -this.evaluate(0);
    if (excess <= 0) return true;
    const highest = (Math.sqrt(products[0]) + Math.sqrt(products[2])) / (2 * shear);
    const lambda = findRoot(this, 0, highest, Math.min(highest, Math.abs(excess / this.derivative)), 1e-14 * this.norm);
    const g = 1 + this.recall * lambda;
    for (let i = 0; i < 6; i++) {
      const plastic = (lambda * (g * y[i] - y[BACK_STRESS + i])) / this.norm;
      y[i] -= 2 * shear * plastic;
      y[BACK_STRESS + i] = (y[BACK_STRESS + i] + this.modulus * plastic) / g;
    }
    y[PLASTIC_LENGTH] += lambda;
    return !Number.isNaN(lambda);
  }

  evaluate(lambda: number): number {
    const { products, recall, modulus, shear } = this;
    const g = 1 + recall * lambda;
    const remaining = ROOT_TWO_THIRDS * this.saturation * Math.exp(-this.rate * (this.plasticLength + lambda));
    const resistance = ROOT_TWO_THIRDS * (this.yieldStress + this.saturation) - remaining + 2 * shear * lambda;
    this.norm = Math.sqrt(g * g * products[0] - 2 * g * products[1] + products[2]);
    this.derivative =
      recall * (resistance - (g * products[0] - products[1]) / this.norm) +
      g * (this.rate * remaining + 2 * shear) +
      modulus;
    return g * resistance + modulus * lambda - this.norm;
  }

  radius(plasticLength: number): number {
    return ROOT_TWO_THIRDS * (this.yieldStress - this.saturation * Math.expm1(-this.rate * plasticLength));
  }

  errorScale(): number {
    return this.yieldStress;
  }
}
