// The algebra of 3×3 matrices, stored row by row. A result may be an operand unless its function says otherwise.

import { invert3, multiply3, trace3 } from './dense.js';

export const matrix3 = (): Float64Array => new Float64Array(9);
export const IDENTITY = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

const PRODUCT = matrix3();
const TERM = matrix3();
const SCALED = matrix3();

export function copy3(a: Float64Array, result: Float64Array): void {
  for (let k = 0; k < 9; k++) result[k] = a[k];
}

export function scale3(factor: number, a: Float64Array, result: Float64Array): void {
  for (let k = 0; k < 9; k++) result[k] = factor * a[k];
}

/** result = α A + β B */
export function combine3(alpha: number, a: Float64Array, beta: number, b: Float64Array, result: Float64Array): void {
  for (let k = 0; k < 9; k++) result[k] = alpha * a[k] + beta * b[k];
}

export function addToDiagonal(a: Float64Array, amount: number): void {
  a[0] += amount;
  a[4] += amount;
  a[8] += amount;
}

export function deviator3(a: Float64Array, result: Float64Array): void {
  copy3(a, result);
  addToDiagonal(result, -trace3(a) / 3);
}

export function norm3(a: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < 9; k++) sum += a[k] * a[k];
  return Math.sqrt(sum);
}

export function determinant3(a: Float64Array): number {
  return a[0] * (a[4] * a[8] - a[5] * a[7]) + a[1] * (a[5] * a[6] - a[3] * a[8]) + a[2] * (a[3] * a[7] - a[4] * a[6]);
}

/** result = (det A)^(−1/3) A */
export function unimodular(a: Float64Array, result: Float64Array): void {
  scale3(1 / Math.cbrt(determinant3(a)), a, result);
}

/** result = AᵀB. `result` must be neither `a` nor `b`. */
export function multiplyTransposed(a: Float64Array, b: Float64Array, result: Float64Array): void {
  for (let j = 0; j < 3; j++) {
    const x = b[j];
    const y = b[3 + j];
    const z = b[6 + j];
    result[j] = a[0] * x + a[3] * y + a[6] * z;
    result[3 + j] = a[1] * x + a[4] * y + a[7] * z;
    result[6 + j] = a[2] * x + a[5] * y + a[8] * z;
  }
}

/** result = F T Fᵀ. `result` must not be `f`. */
export function pushForward(f: Float64Array, t: Float64Array, result: Float64Array): void {
  multiply3(f, t, PRODUCT);
  multiply3(PRODUCT, f, result, true);
}

/** result = Fᵀ T F. `result` must not be `f`. */
export function pullBack(f: Float64Array, t: Float64Array, result: Float64Array): void {
  multiplyTransposed(f, t, PRODUCT);
  multiply3(PRODUCT, f, result);
}

/** result = F⁻¹ T F⁻ᵀ, which undoes `pushForward`. */
export function pushBackward(f: Float64Array, t: Float64Array, result: Float64Array): void {
  invert3(f, TERM);
  pushForward(TERM, t, result);
}

/** A ← A B */
export function multiplyBy(a: Float64Array, b: Float64Array): void {
  multiply3(a, b, PRODUCT);
  copy3(PRODUCT, a);
}

/** result = exp(factor · A), by Taylor's series and squaring. */
export function exponential3(factor: number, a: Float64Array, result: Float64Array): void {
  const size = Math.abs(factor) * norm3(a);
  const squarings = size > 0.25 ? Math.min(60, Math.ceil(Math.log2(4 * size))) : 0;
  scale3(factor / 2 ** squarings, a, SCALED);
  copy3(SCALED, TERM);
  combine3(1, IDENTITY, 1, TERM, result);
  for (let n = 2, bound = Math.min(size, 0.25); bound > 1e-16; n++) {
    multiply3(TERM, SCALED, PRODUCT);
    for (let k = 0; k < 9; k++) {
      TERM[k] = PRODUCT[k] / n;
      result[k] += TERM[k];
    }
    bound *= Math.min(size, 0.25) / n;
  }
  for (let n = 0; n < squarings; n++) multiplyBy(result, result);
}

/**
 * Overwrites a symmetric B with ½ ln B, if B is within 0.01 of the identity. Otherwise it returns false and leaves B −
 * I in `b`. With A = B − I, the series to A⁷ is summed as c₀ I + c₁ A + c₂ A² by the theorem of Cayley and Hamilton.
 */
export function halfLogarithmNearIdentity(b: Float64Array): boolean {
  addToDiagonal(b, -1);
  multiply3(b, b, PRODUCT);
  const square = trace3(PRODUCT);
  if (!(square < 1e-4)) return false;
  const first = trace3(b);
  const second = 0.5 * (first * first - square);
  const third = determinant3(b);
  let c0 = 0;
  let c1 = 0;
  let c2 = 0;
  for (let n = 7; n > 0; n--) {
    const top = c2;
    c2 = c1 + top * first;
    c1 = c0 + (n % 2 === 1 ? 0.5 : -0.5) / n - top * second;
    c0 = top * third;
  }
  combine3(c1, b, c2, PRODUCT, b);
  addToDiagonal(b, c0);
  return true;
}

/** Writes `factor` times the symmetric part of a matrix in Voigt order, with tensor shears, not engineering shears. */
export function toVoigt(factor: number, matrix: Float64Array, voigt: Float64Array): void {
  voigt[0] = factor * matrix[0];
  voigt[1] = factor * matrix[4];
  voigt[2] = factor * matrix[8];
  voigt[3] = 0.5 * factor * (matrix[1] + matrix[3]);
  voigt[4] = 0.5 * factor * (matrix[5] + matrix[7]);
  voigt[5] = 0.5 * factor * (matrix[2] + matrix[6]);
}

/** The deviator that has these five coordinates in an orthonormal basis. */
export function fromDeviatoric(x: Float64Array, result: Float64Array): void {
  const normal = x[0] / Math.sqrt(6);
  result[0] = 2 * normal;
  result[4] = Math.SQRT1_2 * x[1] - normal;
  result[8] = -Math.SQRT1_2 * x[1] - normal;
  result[1] = result[3] = Math.SQRT1_2 * x[2];
  result[5] = result[7] = Math.SQRT1_2 * x[3];
  result[2] = result[6] = Math.SQRT1_2 * x[4];
}

/** The reverse of `fromDeviatoric`. */
export function toDeviatoric(a: Float64Array, x: Float64Array): void {
  x[0] = (2 * a[0] - a[4] - a[8]) / Math.sqrt(6);
  x[1] = Math.SQRT1_2 * (a[4] - a[8]);
  x[2] = Math.SQRT1_2 * (a[1] + a[3]);
  x[3] = Math.SQRT1_2 * (a[5] + a[7]);
  x[4] = Math.SQRT1_2 * (a[2] + a[6]);
}
