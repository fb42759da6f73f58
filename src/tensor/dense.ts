// Small dense matrices, stored row by row.

/** Writes the inverse of a 3×3 matrix and returns the determinant. `inverse` must not be `a`. */
export function invert3(a: Float64Array, inverse: Float64Array): number {
  inverse[0] = a[4] * a[8] - a[5] * a[7];
  inverse[1] = a[2] * a[7] - a[1] * a[8];
  inverse[2] = a[1] * a[5] - a[2] * a[4];
  inverse[3] = a[5] * a[6] - a[3] * a[8];
  inverse[4] = a[0] * a[8] - a[2] * a[6];
  inverse[5] = a[2] * a[3] - a[0] * a[5];
  inverse[6] = a[3] * a[7] - a[4] * a[6];
  inverse[7] = a[1] * a[6] - a[0] * a[7];
  inverse[8] = a[0] * a[4] - a[1] * a[3];
  const determinant = a[0] * inverse[0] + a[1] * inverse[3] + a[2] * inverse[6];
  const scale = 1 / determinant;
  for (let i = 0; i < 9; i++) inverse[i] *= scale;
  return determinant;
}

/** result = A x for a square matrix of the order of `result`, which must not be `x`. */
export function multiplyVector(a: Float64Array, x: Float64Array, result: Float64Array): void {
  const order = result.length;
  for (let i = 0; i < order; i++) {
    let sum = 0;
    for (let j = 0; j < order; j++) sum += a[order * i + j] * x[j];
    result[i] = sum;
  }
}

/** result = A B, or A Bᵀ, for 3×3 matrices. `result` must be neither. */
export function multiply3(a: Float64Array, b: Float64Array, result: Float64Array, isTransposed = false): void {
  const down = isTransposed ? 1 : 3;
  const across = 4 - down;
  for (let i = 0; i < 9; i += 3)
    for (let j = 0; j < 3; j++)
      result[i + j] = a[i] * b[across * j] + a[i + 1] * b[across * j + down] + a[i + 2] * b[across * j + 2 * down];
}

/** t ← Q t Qᵀ */
export function rotate3(q: Float64Array, t: Float64Array, scratch: Float64Array): void {
  multiply3(q, t, scratch);
  multiply3(scratch, q, t, true);
}

/** a : b for 3×3 matrices. */
export function contract3(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < 9; k++) sum += a[k] * b[k];
  return sum;
}

export const trace3 = (a: Float64Array): number => a[0] + a[4] + a[8];
