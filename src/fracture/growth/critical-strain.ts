// The stress-modified critical strains, types 1 to 4.

import type { SMCS_DEFAULTS } from '../../model/growth.js';
import { determinant, deviator, misesStress, trace } from '../../tensor/voigt.js';

export interface StressState {
  readonly triaxiality: number;
  /** ξ = 27 J₃/(2 σₑ³), and the normalized Lode angle 1 − (2/π) arccos ξ. */
  readonly lode: number;
  readonly angle: number;
}

export const LEAST_MISES_STRESS = 1e-7;

/** With `exchangesShears`, σ_yz and σ_xz change places in J₃, as they do in WARP3D. */
export function stressState(stress: Float64Array, exchangesShears: boolean): StressState {
  const mises = misesStress(stress);
  if (mises <= LEAST_MISES_STRESS) return { triaxiality: 0, lode: 0, angle: 0 };
  const deviation = stress.slice(0, 6);
  if (exchangesShears) deviation.set([stress[5], stress[4]], 4);
  deviator(deviation, deviation);
  const lode = Math.max(-1, Math.min(1, (13.5 * determinant(deviation)) / mises ** 3));
  return { triaxiality: trace(stress) / 3 / mises, lode, angle: 1 - (2 / Math.PI) * Math.acos(lode) };
}

export function criticalStrain(
  c: typeof SMCS_DEFAULTS & { readonly type: number },
  { triaxiality: t, lode, angle }: StressState,
): number {
  const lodeFactor = Math.exp(-c.kappa * Math.abs(lode));
  if (c.type === 1) return c.gamma + c.alpha * Math.exp(-c.beta * t) * lodeFactor;
  if (c.type === 2) {
    const rate = c.beta_1 * Math.exp(c.a_plus * t) - c.beta_2 * Math.exp(-c.a_minus * t);
    return rate < 1e-6 ? c.max_eps_critical : c.gamma + lodeFactor / rate;
  }
  if (c.type === 3)
    return (1 - lode ** 4) * c.alpha_1 * Math.exp(-c.beta_1 * t) + lode ** 4 * c.alpha_2 * Math.exp(-c.beta_2 * t);
  // The modified Mohr–Coulomb locus of Bai and Wierzbicki (2010).
  const psi = (Math.PI * angle) / 6;
  const root = Math.sqrt(3);
  const plasticity = (c.a / c.c_2) * (c.c_3 + (root / (2 - root)) * (1 - c.c_3) * (1 / Math.cos(psi) - 1));
  const friction = Math.sqrt((1 + c.c_1 ** 2) / 3) * Math.cos(psi) + c.c_1 * (t + Math.sin(psi) / 3);
  return plasticity * friction > 0 ? (plasticity * friction) ** (-1 / c.n) : c.max_eps_critical;
}
