// Conjugate gradients cannot converge on a right side that holds some of every mode, if one of those has a negative
// eigenvalue, without meeting a direction p with pᵀ A p < 0.

import { irregularVector } from './vectors.js';

/** A mode has about 1/√n of an irregular vector. The search goes this much further. */
const MARGIN = 0.01;

/** Returns a right side without a pattern, and the relative residual to which a search must solve for it. */
export function curvatureProbe(free: Uint8Array): { rightSide: Float64Array; tolerance: number } {
  const rightSide = irregularVector(free.length, 1);
  for (let i = 0; i < free.length; i++) rightSide[i] *= free[i];
  return { rightSide, tolerance: MARGIN / Math.sqrt(free.length) };
}

/**
 * A mode has a share of the energy of the solution that goes as 1/λ. So a search for the softest modes of a slender part
 * needs only to bring that energy down, which a good preconditioner does in a few iterations.
 */
export const SOFT_MODE_ACCURACY = { tolerance: Number.POSITIVE_INFINITY, energyTolerance: 3e-3 };
