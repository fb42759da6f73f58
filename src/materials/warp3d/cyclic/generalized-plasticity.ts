// Lubliner, Taylor and Auricchio's generalized plasticity. The stress may lie outside the yield surface, by
// f = ‖s − a‖ − k, which tends to β. Flow needs f positive and growing: dλ = f (n : ds)/(δ (β − f) + H β).

import type { MaterialConventions } from '../../core/conventions.js';
import { curveFamily, curveLevel, Interpolator } from '../../core/curves.js';
import {
  NOT_NEGATIVE,
  numberParameter,
  type Parameter,
  type Properties,
  PropertyError,
  SHARE,
} from '../../core/declaration.js';
import { CURVES, POISSON, YIELD_STRESS, YOUNG } from '../../core/parameters.js';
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

const [HARDENING, LIMIT, APPROACH] = ['gp_h_u', 'gp_beta_u', 'gp_delta_u'].map((name) =>
  numberParameter(name, 0, NOT_NEGATIVE),
);
const ISOTROPIC_SHARE = numberParameter('gp_tau', 0, SHARE);

export const GENERALIZED_PARAMETERS: readonly Parameter[] = [HARDENING, LIMIT, APPROACH, ISOTROPIC_SHARE];

// The indices of the constants in `first` and `last`, which hold them at the start and at the end of a step.
const [E, NU, K0, H, BETA, DELTA, G] = [0, 1, 2, 3, 4, 5, 6];
/** The tolerance of the yield tests, as a fraction of the radius. */
const TOLERANCE = 1e-7;

function tabulate(properties: Properties): { temperatures: number[]; rows: number[][] } {
  const curves = curveFamily(properties.curves(CURVES));
  const given = curves.map((curve) => {
    if (curve.kind !== 'temperature' || !curve.generalized)
      throw new PropertyError('its curves need gp_sigma_0, gp_h_u, gp_beta_u and gp_delta_u');
    return [curve.e, curve.nu, ...curve.generalized];
  });
  if (given.length === 0)
    given.push(
      [YOUNG, POISSON, YIELD_STRESS, HARDENING, LIMIT, APPROACH].map((parameter) => properties.number(parameter)),
    );
  if (given.some((row) => !(row[K0] > 0 && row.slice(K0).every((value) => value >= 0 && value < Infinity))))
    throw new PropertyError(
      'it needs a positive yield stress, and gp_h_u, gp_beta_u and gp_delta_u must be finite and not negative',
    );
  const fromUniaxial = [1, 1, ROOT_TWO_THIRDS, 2 / 3, ROOT_TWO_THIRDS, 2 / 3];
  return {
    temperatures: curves.length > 0 ? curves.map(curveLevel) : [0],
    rows: given.map((row) => row.map((value, k) => value * fromUniaxial[k])),
  };
}

/** Its `ScalarEquation` is F(η), the value of f after the share η of the step has been taken elastically. */
export class GeneralizedPlasticity implements CyclicFlow, ScalarEquation {
  readonly mostSubsteps = 10;
  derivative = 0;
  private readonly isotropicShare: number;
  private readonly reloadsExactly: boolean;
  private readonly temperatures: Interpolator;
  private readonly table: Float64Array[];
  /** The temperatures for which `first` and `last` hold. */
  private readonly heating = Float64Array.of(Number.NaN, Number.NaN);
  private readonly first = new Float64Array(7);
  private readonly last = new Float64Array(7);
  private start: Float64Array = new Float64Array(0);
  private strain: Float64Array = new Float64Array(0);
  /** The contractions of s, a and the strain e, in the order ss, aa, ee, sa, se and ae. */
  private readonly products = new Float64Array(6);

  constructor(properties: Properties, conventions: MaterialConventions) {
    this.reloadsExactly = conventions.generalizedReloading;
    const { temperatures, rows } = tabulate(properties);
    this.isotropicShare = properties.number(ISOTROPIC_SHARE);
    this.temperatures = new Interpolator(temperatures);
    this.table = rows[0].map((_, k) => Float64Array.from(rows, (row) => row[k]));
  }

  begin(start: Float64Array, strain: Float64Array, previousTemperature: number, temperature: number): void {
    const { products } = this;
    this.start = start;
    this.strain = strain;
    if (previousTemperature !== this.heating[0] || temperature !== this.heating[1]) {
      this.heating[0] = previousTemperature;
      this.heating[1] = temperature;
      this.findConstants(previousTemperature, this.first);
      this.findConstants(temperature, this.last);
    }
    products[0] = contractAt(start, DEVIATOR, start, DEVIATOR);
    products[1] = contractAt(start, BACK_STRESS, start, BACK_STRESS);
    products[2] = contractAt(strain, 0, strain, 0);
    products[3] = contractAt(start, DEVIATOR, start, BACK_STRESS);
    products[4] = contractAt(start, DEVIATOR, strain, 0);
    products[5] = contractAt(start, BACK_STRESS, strain, 0);
  }

  evaluate(share: number): number {
    const { products: p, first, last } = this;
    // ξ = u s − w a + v e
    const uSlope = last[G] / first[G] - 1;
    const wSlope = this.ratio(H, 0, 1) - 1;
    const vSlope = first[G] * (1 + 2 * uSlope * share);
    const u = 1 + uSlope * share;
    const w = 1 + wSlope * share;
    const v = first[G] * u * share;
    const onS = u * p[0] - w * p[3] + v * p[4];
    const onA = u * p[3] - w * p[1] + v * p[5];
    const onE = u * p[4] - w * p[5] + v * p[2];
    const norm = Math.sqrt(Math.max(0, u * onS - w * onA + v * onE));
    const length = this.start[PLASTIC_LENGTH];
    this.derivative =
      (uSlope * onS - wSlope * onA + vSlope * onE) / norm - (this.radiusAt(1, length) - this.radiusAt(0, length));
    return norm - this.radiusAt(share, length);
  }

  elasticShare(): number {
    const radius = this.errorScale();
    const atEnd = this.evaluate(1);
    const atStart = this.evaluate(0);
    const tolerance = TOLERANCE * radius;
    if (atEnd < tolerance) return 1;
    if (atStart < -tolerance) return findRoot(this, 0, 1, 1, 1e-14 * radius);
    if (!this.reloadsExactly) {
      // WARP3D takes a step that ends nearer to the surface than it began as elastic. Otherwise it starts the flow where
      // F is least, even if that is inside the surface.
      if (atEnd - atStart < tolerance) return 1;
      return atStart <= tolerance || this.evaluate(1e-4) > atStart ? 0 : this.endOfUnloading();
    }
    const turn = this.derivative < 0 ? this.endOfUnloading() : 0;
    const least = this.evaluate(turn);
    if (atEnd - least < tolerance) return 1;
    return least < -tolerance ? findRoot(this, turn, 1, 1, 1e-14 * radius) : turn;
  }

  load(y: Float64Array, from: number, to: number): void {
    const stressRatio = this.ratio(G, from, to);
    const backRatio = this.ratio(H, from, to);
    const modulus = (to - from) * this.at(G, to);
    for (let i = 0; i < 6; i++) {
      y[i] = stressRatio * y[i] + modulus * this.strain[i];
      y[BACK_STRESS + i] *= backRatio;
    }
  }

  flow(y: Float64Array, from: number, to: number): boolean {
    const { isotropicShare } = this;
    const before = relativeNorm(y) - this.radiusAt(from, y[PLASTIC_LENGTH]);
    this.load(y, from, to);
    const norm = relativeNorm(y);
    const hardening = this.at(H, to);
    const twoShear = 2 * this.at(G, to);
    const excess = norm - this.radiusAt(to, y[PLASTIC_LENGTH]);
    const growth = excess - before;
    const a3 = this.at(DELTA, to) - twoShear - isotropicShare * (hardening - this.at(H, from));
    const a = (twoShear + hardening) * a3;
    const b = (twoShear + hardening) * growth + this.at(BETA, to) * (this.at(DELTA, to) + hardening) - excess * a3;
    const c = -excess * growth;
    // The smallest positive root of a λ² + b λ + c, in the form that loses no digits.
    const q = -0.5 * (b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c));
    // With β = 0 the stress stays on the surface, as in classical plasticity.
    const lambda =
      this.at(BETA, to) === 0
        ? Math.max(0, excess) / (twoShear + hardening)
        : Math.min(q / a > 0 ? q / a : Number.POSITIVE_INFINITY, c / q >= 0 ? c / q : Number.POSITIVE_INFINITY);
    if (growth <= 0) return true;
    const share = lambda / norm;
    for (let i = 0; i < 6; i++) {
      const plastic = share * (y[i] - y[BACK_STRESS + i]);
      y[i] -= twoShear * plastic;
      y[BACK_STRESS + i] += (1 - isotropicShare) * hardening * plastic;
    }
    y[PLASTIC_LENGTH] += lambda;
    return Number.isFinite(lambda);
  }

  radius(plasticLength: number): number {
    return this.radiusAt(1, plasticLength);
  }

  errorScale(): number {
    return this.radiusAt(0, this.start[PLASTIC_LENGTH]);
  }

  /** Returns the share of the step at which F is least. */
  private endOfUnloading(): number {
    let share = 0;
    for (let half = 0.5; half > 1e-15; half /= 2) {
      this.evaluate(share + half);
      if (this.derivative < 0) share += half;
    }
    return share;
  }

  private radiusAt(share: number, plasticLength: number): number {
    return this.at(K0, share) + this.isotropicShare * this.at(H, share) * plasticLength;
  }

  private at(constant: number, share: number): number {
    return this.first[constant] + share * (this.last[constant] - this.first[constant]);
  }

  private ratio(constant: number, from: number, to: number): number {
    return this.at(constant, from) === 0 ? 1 : this.at(constant, to) / this.at(constant, from);
  }

  private findConstants(temperature: number, constants: Float64Array): void {
    this.temperatures.locate(temperature);
    for (let k = 0; k < G; k++) constants[k] = this.temperatures.value(this.table[k]);
    constants[G] = constants[E] / (2 * (1 + constants[NU]));
  }
}
