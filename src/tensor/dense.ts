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

/** result = A B, or A Bᵀ, for 3×3 matrices. `result` must be neither `a` nor `b`. */
export function multiply3(a: Float64Array, b: Float64Array, result: Float64Array, isTransposed = false): void {
  const down = isTransposed ? 1 : 3;
  const across = 4 - down;
  for (let j = 0; j < 3; j++) {
    const x = b[across * j];
    const y = b[across * j + down];
    const z = b[across * j + 2 * down];
    result[j] = a[0] * x + a[1] * y + a[2] * z;
    result[3 + j] = a[3] * x + a[4] * y + a[5] * z;
    result[6 + j] = a[6] * x + a[7] * y + a[8] * z;
  }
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

/** Writes Aᵀ to `result`, which must not be `a`, and returns it. */
export function transpose3(a: Float64Array, result: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) result[3 * i + j] = a[3 * j + i];
  return result;
}

const INVERSE = new Float64Array(9);

/**
 * Writes the rotation R of F = R U, by Newton's iteration R ← (R + R⁻ᵀ)/2. It converges quadratically, so a change
 * below 10⁻⁸ leaves an error at round-off.
 */
export function polarRotation(gradient: Float64Array, rotation: Float64Array): void {
  for (let k = 0; k < 9; k++) rotation[k] = gradient[k];
  for (let change = 1, count = 0; change > 1e-16 && count < 100; count++) {
    invert3(rotation, INVERSE);
    change = 0;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const step = (INVERSE[3 * j + i] - rotation[3 * i + j]) / 2;
        rotation[3 * i + j] += step;
        change += step * step;
      }
    }
  }
}

/** Returns the inverse of a symmetric matrix of any order, or undefined if the matrix is not positive definite. */
export function invertDefinite(matrix: Float64Array): Float64Array | undefined {
  const order = Math.sqrt(matrix.length);
  const a = matrix.slice();
  for (let k = 0; k < order; k++) {
    const pivot = a[(order + 1) * k];
    if (!(pivot > 1e-12 * Math.abs(matrix[(order + 1) * k]))) return undefined;
    a[(order + 1) * k] = 1;
    for (let j = 0; j < order; j++) a[order * k + j] /= pivot;
    for (let i = 0; i < order; i++) {
      if (i === k) continue;
      const factor = a[order * i + k];
      a[order * i + k] = 0;
      for (let j = 0; j < order; j++) a[order * i + j] -= factor * a[order * k + j];
    }
  }
  return a;
}
