// Symmetric tensors are six numbers in the order xx, yy, zz, xy, yz, xz. Stresses hold the tensor's shear
// components; strains hold engineering shears, which are twice as large.

export function trace(tensor: Float64Array): number {
  return tensor[0] + tensor[1] + tensor[2];
}

/** Writes the deviatoric part. `result` may be `tensor`. */
export function deviator(tensor: Float64Array, result: Float64Array): void {
  const mean = trace(tensor) / 3;
  for (let i = 0; i < 3; i++) {
    result[i] = tensor[i] - mean;
    result[i + 3] = tensor[i + 3];
  }
}

/** a : b for two stress-like tensors. */
export function contract(a: Float64Array, b: Float64Array): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + 2 * (a[3] * b[3] + a[4] * b[4] + a[5] * b[5]);
}

/** σ : ε for a stress and a strain. */
export function workProduct(stress: Float64Array, strain: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < 6; i++) sum += stress[i] * strain[i];
  return sum;
}

/** Σ (tᵢᵢ − tⱼⱼ)² + weight · Σ shear², the form under the root of every equivalent stress and strain. */
export function distortionSquared(t: Float64Array, shearWeight: number): number {
  const xy = t[0] - t[1];
  const yz = t[1] - t[2];
  const xz = t[0] - t[2];
  return xy * xy + yz * yz + xz * xz + shearWeight * (t[3] * t[3] + t[4] * t[4] + t[5] * t[5]);
}

/** q = √(3/2 s : s). */
export function misesStress(stress: Float64Array): number {
  return Math.sqrt(0.5 * distortionSquared(stress, 6));
}

/** √(2/3 e : e), with e the strain deviator. */
export function effectiveStrain(strain: Float64Array): number {
  return (Math.SQRT2 / 3) * Math.sqrt(distortionSquared(strain, 1.5));
}

/** Determinant of a stress-like tensor. */
export function determinant(t: Float64Array): number {
  return t[0] * t[1] * t[2] + 2 * t[3] * t[4] * t[5] - t[0] * t[4] * t[4] - t[1] * t[5] * t[5] - t[2] * t[3] * t[3];
}

/** Row and column of each Voigt component. */
export const VOIGT_ROW: readonly number[] = [0, 1, 2, 0, 1, 0];
export const VOIGT_COLUMN: readonly number[] = [0, 1, 2, 1, 2, 2];
/** The Voigt component of each entry of a matrix. */
export const VOIGT_OF_ENTRY: readonly number[] = [0, 3, 5, 3, 1, 4, 5, 4, 2];

/** Writes the six values at `voigt[at]` as a 3×3 matrix. A strain takes a `shearFactor` of ½. */
export function toMatrix(voigt: ArrayLike<number>, at: number, shearFactor: number, matrix: Float64Array): void {
  for (let i = 0; i < 6; i++) {
    const value = voigt[at + i] * (i < 3 ? 1 : shearFactor);
    matrix[3 * VOIGT_ROW[i] + VOIGT_COLUMN[i]] = value;
    matrix[3 * VOIGT_COLUMN[i] + VOIGT_ROW[i]] = value;
  }
}

/** Writes and returns the 6×6 matrix T for which Q t Qᵀ = T t for a stress, and Qᵀ ε Q = Tᵀ ε for a strain. */
export function stressRotation(q: Float64Array, result: Float64Array): Float64Array {
  for (let k = 0; k < 36; k++) {
    const i = 3 * VOIGT_ROW[Math.floor(k / 6)];
    const j = 3 * VOIGT_COLUMN[Math.floor(k / 6)];
    const m = VOIGT_ROW[k % 6];
    const n = VOIGT_COLUMN[k % 6];
    result[k] = q[i + m] * q[j + n] + (m === n ? 0 : q[i + n] * q[j + m]);
  }
  return result;
}
