// Voce's law and the mechanical threshold stress. Both are G = floor + scale · y, with dy = θ₀ Σ (1 − y/τ_v + λ/y)ᵐ |dγ|.

import * as at from '../../kernels/grain-layout.js';
import { type Constants, constantsOf } from '../core/constants.js';
import type { MaterialConventions } from '../core/conventions.js';
import { type Properties, PropertyError } from '../core/declaration.js';
import * as crystal from './crystal.js';

export interface Resistance {
  /**
   * Writes the grain inputs `FLOOR`, `SCALE`, `INVERSE_SATURATION` and `FIRST_HARDENING`, and the two slopes if they
   * are not zero.
   */
  writeInputs(temperature: number, strainRate: number, inputs: Float64Array, first: number): void;
  /** μ of the gradient term, if it is not the crystal's own. */
  shearModulus?(temperature: number): number;
  /** Returns τ_y as the last `writeInputs` found it. */
  yieldThreshold?(): number;
  /** Returns the strain rate at which a threshold falls to zero. Below it, its formula has no meaning. */
  leastRate?(temperature: number): number;
}

/** WARP3D starts y at these values, in the units of the deck. */
const [FIRST_VOCE, FIRST_THRESHOLD] = [1e-5, 0.1];
/** y must be positive, since the gradient term divides by it. Without units it starts at this share of τ_y or of τ̂_v. */
const LEAST_SHARE = 1e-7;

export function voce(properties: Properties, conventions: MaterialConventions): Resistance {
  const floor = properties.number(crystal.YIELD_RESISTANCE);
  const saturation = properties.number(crystal.SATURATION);
  if (floor === 0) throw new PropertyError('voce hardening needs a positive tau_y');
  if (saturation === 0 && properties.number(crystal.MODULUS) > 0)
    throw new PropertyError('voce hardening needs a positive tau_v, or theta_0 0');
  return constantResistance(floor, saturation && 1 / saturation, conventions);
}

export function constantResistance(
  floor: number,
  inverseSaturation: number,
  { crystalUnits }: MaterialConventions,
): Resistance {
  const firstHardening = crystalUnits ? LEAST_SHARE * floor : FIRST_VOCE;
  return {
    writeInputs(_temperature, _strainRate, inputs, first) {
      inputs[first + at.FLOOR] = floor;
      inputs[first + at.SCALE] = 1;
      inputs[first + at.INVERSE_SATURATION] = inverseSaturation;
      inputs[first + at.FIRST_HARDENING] = firstHardening;
    },
  };
}

/** τ = τ̂ (1 − x^(1/q))^(1/p), with x = k T ln(ε̇₀/ε̇)/(μ b³ g₀). */
class Threshold {
  value = 0;
  /** The derivative of the value by ln ε̇. */
  slope = 0;
  private readonly constants: Constants<(typeof crystal.THRESHOLDS)[0]>;

  constructor(properties: Properties, parameters: (typeof crystal.THRESHOLDS)[0]) {
    for (const required of [parameters.strength, parameters.energy])
      if (!properties.has(required)) throw new PropertyError(`mts hardening needs ${required.name}`);
    this.constants = constantsOf(properties, parameters);
  }

  /** `activation` is k T/(μ b³). */
  find(activation: number, strainRate: number): void {
    const { strength, energy, p, q, rate } = this.constants;
    const logarithm = Math.log(rate / strainRate);
    const root = strainRate > 0 ? ((activation * logarithm) / energy) ** (1 / q) : 0;
    this.value = strength * (1 - root) ** (1 / p);
    this.slope = root && (this.value * root) / ((1 - root) * p * q * logarithm);
  }

  /** Returns the strain rate at which x is 1, or 0 for a threshold without strength. */
  vanishingRate(activation: number): number {
    const { strength, energy, rate } = this.constants;
    return strength > 0 ? rate * Math.exp(-energy / activation) : 0;
  }
}

export function mechanicalThreshold(properties: Properties, conventions: MaterialConventions): Resistance {
  const [yielding, saturation] = crystal.THRESHOLDS.map((parameters) => new Threshold(properties, parameters));
  const [athermal, boltzmann, burgers, cold, decline, scale] = [
    ...[crystal.ATHERMAL, crystal.BOLTZMANN, crystal.BURGERS],
    ...[crystal.COLD_SHEAR, crystal.SHEAR_DECLINE, crystal.SHEAR_TEMPERATURE],
  ].map((parameter) => properties.number(parameter));
  const mostSaturation = properties.number(crystal.THRESHOLDS[1].strength);
  if (mostSaturation === 0) throw new PropertyError('tau_hat_v must be positive');
  const shearModulus = (temperature: number): number =>
    temperature === 0 ? cold : cold - decline / Math.expm1(scale / temperature);
  const activationAt = (temperature: number, shear: number): number =>
    (boltzmann * temperature) / (shear * burgers ** 3);
  return {
    shearModulus,
    leastRate(temperature) {
      const activation = activationAt(temperature, shearModulus(temperature));
      return Math.max(yielding.vanishingRate(activation), saturation.vanishingRate(activation));
    },
    yieldThreshold: () => yielding.value,
    writeInputs(temperature, strainRate, inputs, first) {
      const shear = shearModulus(temperature);
      const activation = activationAt(temperature, shear);
      const ratio = shear / cold;
      yielding.find(activation, strainRate);
      saturation.find(activation, strainRate);
      inputs[first + at.FLOOR] = athermal + ratio * yielding.value;
      inputs[first + at.SCALE] = ratio;
      inputs[first + at.INVERSE_SATURATION] = 1 / saturation.value;
      inputs[first + at.FIRST_HARDENING] = conventions.crystalUnits
        ? LEAST_SHARE * mostSaturation
        : FIRST_THRESHOLD / ratio;
      inputs[first + at.FLOOR_SLOPE] = ratio * yielding.slope;
      inputs[first + at.SATURATION_SLOPE] = -saturation.slope / saturation.value ** 2;
    },
  };
}
