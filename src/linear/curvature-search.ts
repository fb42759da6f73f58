// Conjugate gradients cannot converge on a right side that holds some of every mode, if one of those has a negative
// eigenvalue, without meeting a direction p with pᵀ A p < 0.

/** A mode has about 1/√n of an irregular vector. The search goes this much further. */
const MARGIN = 0.01;

/** Returns a right side without a pattern, and the relative residual to which a search must solve for it. */
export function curvatureProbe(free: Uint8Array): { rightSide: Float64Array; tolerance: number } {
  return {
    rightSide: Float64Array.from(free, (isFree, i) => isFree * Math.sin(i * i + 1)),
    tolerance: MARGIN / Math.sqrt(free.length),
  };
}
