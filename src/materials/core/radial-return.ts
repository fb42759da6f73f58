import { isotropicStiffness } from './thermoelasticity.js';

/** D = K m mᵀ + 2 G_secant I_dev + 2 (G_tangent − G_secant) n nᵀ, with n the unit deviator along `direction`. */
export function radialTangent(
  bulk: number,
  secantShear: number,
  tangentShear: number,
  direction: Float64Array,
  directionSquared: number,
  tangent: Float64Array,
): void {
  isotropicStiffness(bulk, secantShear, tangent);
  const factor = (2 * (tangentShear - secantShear)) / directionSquared;
  for (let i = 0; i < 6; i++) {
    const scaled = factor * direction[i];
    for (let j = 0; j < 6; j++) tangent[6 * i + j] += scaled * direction[j];
  }
}

/** A trial stress that exceeds the yield stress by less than this fraction still counts as elastic. */
export const YIELD_TOLERANCE = 1e-7;
