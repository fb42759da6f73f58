// Tangents of the form D = K m mᵀ + 2 G I_dev + c n nᵀ, for engineering shear strains. A point that has `radialModuli`
// takes only K, G, c and n, and any other point takes the 6×6 matrix.

import { RADIAL_BULK, RADIAL_DIRECTION, RADIAL_FACTOR, RADIAL_SHEAR } from '../../kernels/point-layout.js';
import type { MaterialPoint } from './point.js';

/** Writes the matrix D = K m mᵀ + 2 G I_dev. */
export function isotropicStiffness(bulk: number, shear: number, stiffness: Float64Array): void {
  const lame = bulk - (2 / 3) * shear;
  for (let k = 0; k < 36; k++) stiffness[k] = 0;
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) stiffness[6 * i + j] = lame;
    stiffness[7 * i] += 2 * shear;
    stiffness[7 * (i + 3)] = shear;
  }
}

export function setHookeTangent(bulk: number, shear: number, { radialModuli, tangent }: MaterialPoint): void {
  if (radialModuli === undefined) {
    isotropicStiffness(bulk, shear, tangent);
    return;
  }
  radialModuli[RADIAL_FACTOR] = 0;
  radialModuli[RADIAL_SHEAR] = shear;
  radialModuli[RADIAL_BULK] = bulk;
}

/** Sets D = K m mᵀ + 2 G_secant I_dev + 2 (G_tangent − G_secant) n nᵀ, with n the unit deviator along `direction`. */
export function setRadialTangent(
  bulk: number,
  secantShear: number,
  tangentShear: number,
  direction: Float64Array,
  directionSquared: number,
  point: MaterialPoint,
): void {
  const { radialModuli, tangent } = point;
  const factor = (2 * (tangentShear - secantShear)) / directionSquared;
  setHookeTangent(bulk, secantShear, point);
  if (radialModuli !== undefined) {
    radialModuli[RADIAL_FACTOR] = factor;
    for (let i = 0; i < 6; i++) radialModuli[RADIAL_DIRECTION + i] = direction[i];
    return;
  }
  for (let i = 0; i < 6; i++) {
    const scaled = factor * direction[i];
    for (let j = 0; j < 6; j++) tangent[6 * i + j] += scaled * direction[j];
  }
}
