// The rotation R of F = R U, and what it does to symmetric tensors.

import { add, addProduct, both, multiply, subtract, subtractProduct } from '../lanes';
import { applySymmetric, cofactors, dot3, get, set } from '../tensors';

const COFACTORS = memory.data(9 * 16, 16);
const SYMMETRIC = memory.data(6 * 16, 16);
const ROW = memory.data(3 * 16, 16);

/** Halley's method converges cubically, so a change below this share leaves an error at round-off. */
const LAST_CHANGE: f64 = 4e-6;

function rowSquares(row: usize): v128 {
  const x = v128.load(row);
  const y = v128.load(row, 16);
  const z = v128.load(row, 32);
  return addProduct(addProduct(multiply(x, x), y, y), z, z);
}

/** The product of two columns of a matrix, which are given by their first entries. */
function columnProduct(a: usize, b: usize): v128 {
  const first = multiply(v128.load(a), v128.load(b));
  return addProduct(addProduct(first, v128.load(a, 48), v128.load(b, 48)), v128.load(a, 96), v128.load(b, 96));
}

/**
 * Returns tr U, the largest root of (x² − I₁)² − 8 J x − 4 I₂, where I₁ and I₂ are the invariants of C. All four roots
 * are real, so Halley's method falls to it from the bound √(3 I₁). Strains below 0.3 % take one step.
 */
function stretchTrace(first: v128, second: v128, determinant: v128): v128 {
  const twiceDeterminant = add(determinant, determinant);
  let x = f64x2.sqrt(multiply(both(3), first));
  for (let iteration: i32 = 0; iteration < 100; iteration++) {
    // These are a quarter of the polynomial, a quarter of its slope, and an eighth of its curvature.
    const half = multiply(both(0.5), subtract(multiply(x, x), first));
    const value = subtractProduct(subtract(multiply(half, half), second), twiceDeterminant, x);
    const slope = subtract(multiply(add(x, x), half), twiceDeterminant);
    const curvature = addProduct(half, x, x);
    const change = f64x2.div(multiply(value, slope), subtractProduct(multiply(slope, slope), value, curvature));
    x = subtract(x, change);
    if (!v128.any_true(f64x2.gt(change, multiply(both(LAST_CHANGE), x)))) break;
  }
  return x;
}

/** Writes one row of `along` · F − F C + `across` · cof F, times `scale`. */
function combine(f: usize, cofactor: usize, along: v128, across: v128, scale: v128, row: usize): void {
  const x = v128.load(f);
  const y = v128.load(f, 16);
  const z = v128.load(f, 32);
  inline.always(applySymmetric(SYMMETRIC, x, y, z, ROW, 16));
  const first = addProduct(multiply(along, x), across, v128.load(cofactor));
  v128.store(row, multiply(scale, subtract(first, get(ROW, 0))));
  const second = addProduct(multiply(along, y), across, v128.load(cofactor, 16));
  v128.store(row, multiply(scale, subtract(second, get(ROW, 1))), 16);
  const third = addProduct(multiply(along, z), across, v128.load(cofactor, 32));
  v128.store(row, multiply(scale, subtract(third, get(ROW, 2))), 32);
}

/**
 * Writes the rotation of F, which must have det F = J > 0. With the invariants i₁ and i₂ of U, and C = Fᵀ F, it is
 *
 *     R = ∂i₁/∂F = ((i₂ + tr C) F − F C + i₁ cof F) / (i₁ i₂ − J)
 *
 * The divisor is the product of the sums of two principal stretches, so equal stretches do no harm.
 */
export function polarRotation(f: usize, rotation: usize): void {
  set(SYMMETRIC, 0, inline.always(columnProduct(f, f)));
  set(SYMMETRIC, 1, inline.always(columnProduct(f + 16, f + 16)));
  set(SYMMETRIC, 2, inline.always(columnProduct(f + 32, f + 32)));
  const determinant = inline.always(cofactors(f, COFACTORS));
  const first = add(add(get(SYMMETRIC, 0), get(SYMMETRIC, 1)), get(SYMMETRIC, 2));
  const second = add(add(rowSquares(COFACTORS), rowSquares(COFACTORS + 48)), rowSquares(COFACTORS + 96));
  const trace = inline.always(stretchTrace(first, second, determinant));
  const minors = multiply(both(0.5), subtract(multiply(trace, trace), first));
  const scale = f64x2.div(both(1), subtract(multiply(trace, minors), determinant));
  set(SYMMETRIC, 3, inline.always(columnProduct(f, f + 16)));
  set(SYMMETRIC, 4, inline.always(columnProduct(f + 16, f + 32)));
  set(SYMMETRIC, 5, inline.always(columnProduct(f, f + 32)));
  const along = add(minors, first);
  inline.always(combine(f, COFACTORS, along, trace, scale, rotation));
  inline.always(combine(f + 48, COFACTORS + 48, along, trace, scale, rotation + 48));
  inline.always(combine(f + 96, COFACTORS + 96, along, trace, scale, rotation + 96));
}

/** With rows a and b of a rotation, writes a · t a and `shearFactor` times b · t a. */
function rotateRow(a: usize, b: usize, t: usize, shearFactor: v128, normal: usize, shear: usize): void {
  const x = v128.load(a);
  const y = v128.load(a, 16);
  const z = v128.load(a, 32);
  const first = addProduct(addProduct(multiply(x, v128.load(t)), y, v128.load(t, 48)), z, v128.load(t, 80));
  const second = addProduct(addProduct(multiply(x, v128.load(t, 48)), y, v128.load(t, 16)), z, v128.load(t, 64));
  const third = addProduct(addProduct(multiply(x, v128.load(t, 80)), y, v128.load(t, 64)), z, v128.load(t, 32));
  v128.store(normal, addProduct(addProduct(multiply(x, first), y, second), z, third));
  v128.store(shear, multiply(shearFactor, inline.always(dot3(b, first, second, third))));
}

/** Writes R t Rᵀ, with its shears times `shearFactor`. The tensor t must hold plain shears, as a stress does. */
export function rotateSymmetric(r: usize, t: usize, shearFactor: f64, result: usize): void {
  const factor = both(shearFactor);
  inline.always(rotateRow(r, r + 48, t, factor, result, result + 48));
  inline.always(rotateRow(r + 48, r + 96, t, factor, result + 16, result + 64));
  inline.always(rotateRow(r + 96, r, t, factor, result + 32, result + 80));
}
