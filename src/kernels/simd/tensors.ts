// Tensors at two integration points or grains at once: each component is a vector with one lane for each.
// Arguments are addresses, matrices are stored row by row, and a result never overlaps an operand.

import { add, addProduct, both, multiply, subtractProduct } from './lanes';

export function get(tensor: usize, index: i32): v128 {
  return v128.load(tensor + ((index as usize) << 4));
}

export function set(tensor: usize, index: i32, value: v128): void {
  v128.store(tensor + ((index as usize) << 4), value);
}

/** The address of tensor number `index` in an array of tensors with `size` components. */
export function tensorAt(array: usize, index: i32, size: i32): usize {
  return array + (((index * size) as usize) << 4);
}

/** x a[0] + y a[1] + z a[2] */
export function dot3(a: usize, x: v128, y: v128, z: v128): v128 {
  return addProduct(addProduct(multiply(v128.load(a), x), v128.load(a, 16), y), v128.load(a, 32), z);
}

export function trace(voigt: usize): v128 {
  return add(add(v128.load(voigt), v128.load(voigt, 16)), v128.load(voigt, 32));
}

/** Writes the row x B[0] + y B[1] + z B[2], where B[k] is a row of a 3×3 matrix. */
function combineRows(b: usize, x: v128, y: v128, z: v128, row: usize): void {
  v128.store(row, addProduct(addProduct(multiply(v128.load(b), x), v128.load(b, 48), y), v128.load(b, 96), z));
  v128.store(row, addProduct(addProduct(multiply(v128.load(b, 16), x), v128.load(b, 64), y), v128.load(b, 112), z), 16);
  v128.store(row, addProduct(addProduct(multiply(v128.load(b, 32), x), v128.load(b, 80), y), v128.load(b, 128), z), 32);
}

/** Writes the row vector a B. */
export function rowProduct(a: usize, b: usize, row: usize): void {
  inline.always(combineRows(b, v128.load(a), v128.load(a, 16), v128.load(a, 32), row));
}

/** C = A B for 3×3 matrices. */
export function product(a: usize, b: usize, c: usize): void {
  inline.always(rowProduct(a, b, c));
  inline.always(rowProduct(a + 48, b, c + 48));
  inline.always(rowProduct(a + 96, b, c + 96));
}

/** Writes t · (x y z) for a symmetric tensor t in Voigt's order, in three entries that are `stride` bytes apart. */
export function applySymmetric(t: usize, x: v128, y: v128, z: v128, target: usize, stride: usize): void {
  const xy = v128.load(t, 48);
  const yz = v128.load(t, 64);
  const xz = v128.load(t, 80);
  v128.store(target, addProduct(addProduct(multiply(x, v128.load(t)), y, xy), z, xz));
  v128.store(target + stride, addProduct(addProduct(multiply(x, xy), y, v128.load(t, 16)), z, yz));
  v128.store(target + 2 * stride, addProduct(addProduct(multiply(x, xz), y, yz), z, v128.load(t, 32)));
}

export function transpose(a: usize, result: usize): void {
  v128.store(result, v128.load(a));
  v128.store(result, v128.load(a, 48), 16);
  v128.store(result, v128.load(a, 96), 32);
  v128.store(result, v128.load(a, 16), 48);
  v128.store(result, v128.load(a, 64), 64);
  v128.store(result, v128.load(a, 112), 80);
  v128.store(result, v128.load(a, 32), 96);
  v128.store(result, v128.load(a, 80), 112);
  v128.store(result, v128.load(a, 128), 128);
}

function cross(a: usize, b: usize, c: usize): void {
  const ax = v128.load(a);
  const ay = v128.load(a, 16);
  const az = v128.load(a, 32);
  const bx = v128.load(b);
  const by = v128.load(b, 16);
  const bz = v128.load(b, 32);
  v128.store(c, subtractProduct(multiply(ay, bz), az, by));
  v128.store(c, subtractProduct(multiply(az, bx), ax, bz), 16);
  v128.store(c, subtractProduct(multiply(ax, by), ay, bx), 32);
}

/** Writes the cofactors, det A · A⁻ᵀ, and returns det A. */
export function cofactors(a: usize, result: usize): v128 {
  inline.always(cross(a + 48, a + 96, result));
  inline.always(cross(a + 96, a, result + 48));
  inline.always(cross(a, a + 48, result + 96));
  return inline.always(dot3(a, v128.load(result), v128.load(result, 16), v128.load(result, 32)));
}

const COFACTORS = memory.data(9 * 16, 16);

/** Writes a multiple of a column of one 3×3 matrix to a row of another. */
export function scaleColumn(column: usize, scale: v128, row: usize): void {
  v128.store(row, multiply(v128.load(column), scale));
  v128.store(row, multiply(v128.load(column, 48), scale), 16);
  v128.store(row, multiply(v128.load(column, 96), scale), 32);
}

/** Writes A⁻¹ and returns det A. */
export function invert(a: usize, inverse: usize): v128 {
  const determinant = inline.always(cofactors(a, COFACTORS));
  const scale = f64x2.div(both(1), determinant);
  inline.always(scaleColumn(COFACTORS, scale, inverse));
  inline.always(scaleColumn(COFACTORS + 16, scale, inverse + 48));
  inline.always(scaleColumn(COFACTORS + 32, scale, inverse + 96));
  return determinant;
}

/** The row of T for component ij, from rows i and j of R. */
function rotationRow(i: usize, j: usize, row: usize): void {
  const ix = v128.load(i);
  const iy = v128.load(i, 16);
  const iz = v128.load(i, 32);
  const jx = v128.load(j);
  const jy = v128.load(j, 16);
  const jz = v128.load(j, 32);
  v128.store(row, multiply(ix, jx));
  v128.store(row, multiply(iy, jy), 16);
  v128.store(row, multiply(iz, jz), 32);
  v128.store(row, addProduct(multiply(ix, jy), iy, jx), 48);
  v128.store(row, addProduct(multiply(iy, jz), iz, jy), 64);
  v128.store(row, addProduct(multiply(ix, jz), iz, jx), 80);
}

/** The 6×6 matrix T for which R t Rᵀ = T t for a stress, and Rᵀ ε R = Tᵀ ε for a strain. */
export function voigtRotation(r: usize, t: usize): void {
  rotationRow(r, r, t);
  rotationRow(r + 48, r + 48, t + 96);
  rotationRow(r + 96, r + 96, t + 192);
  rotationRow(r, r + 48, t + 288);
  rotationRow(r + 48, r + 96, t + 384);
  rotationRow(r, r + 96, t + 480);
}

/** Writes a multiple of six components. */
export function scale6(a: usize, factor: v128, result: usize): void {
  v128.store(result, multiply(v128.load(a), factor));
  v128.store(result, multiply(v128.load(a, 16), factor), 16);
  v128.store(result, multiply(v128.load(a, 32), factor), 32);
  v128.store(result, multiply(v128.load(a, 48), factor), 48);
  v128.store(result, multiply(v128.load(a, 64), factor), 64);
  v128.store(result, multiply(v128.load(a, 80), factor), 80);
}

/** Σ a[k] b[k] over six components. */
export function dot6(a: usize, b: usize): v128 {
  const first = inline.always(dot3(a, v128.load(b), v128.load(b, 16), v128.load(b, 32)));
  return add(first, inline.always(dot3(a + 48, v128.load(b, 48), v128.load(b, 64), v128.load(b, 80))));
}

/** y = A x for a 6×6 matrix. */
export function apply6(a: usize, x: usize, y: usize): void {
  const xx = v128.load(x);
  const yy = v128.load(x, 16);
  const zz = v128.load(x, 32);
  const xy = v128.load(x, 48);
  const yz = v128.load(x, 64);
  const xz = v128.load(x, 80);
  for (let row = a, at = y; row < a + 576; row += 96, at += 16)
    v128.store(at, add(inline.always(dot3(row, xx, yy, zz)), inline.always(dot3(row + 48, xy, yz, xz))));
}

/** y = Aᵀ x for a 6×6 matrix. */
export function applyTransposed6(a: usize, x: usize, y: usize): void {
  for (let column: usize = 0; column < 96; column += 16) {
    let sum = multiply(v128.load(a + column), v128.load(x));
    sum = addProduct(sum, v128.load(a + column, 96), v128.load(x, 16));
    sum = addProduct(sum, v128.load(a + column, 192), v128.load(x, 32));
    sum = addProduct(sum, v128.load(a + column, 288), v128.load(x, 48));
    sum = addProduct(sum, v128.load(a + column, 384), v128.load(x, 64));
    v128.store(y + column, addProduct(sum, v128.load(a + column, 480), v128.load(x, 80)));
  }
}

/** Reads the `size` doubles of each of two consecutive points into the lanes of a tensor. `size` is even. */
export function gatherPair(points: usize, size: i32, tensor: usize): void {
  const bytes = (size as usize) << 3;
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    const first = v128.load(points + offset);
    const second = v128.load(points + bytes + offset);
    v128.store(tensor + 2 * offset, v128.shuffle<f64>(first, second, 0, 2));
    v128.store(tensor + 2 * offset, v128.shuffle<f64>(first, second, 1, 3), 16);
  }
}

/** The reverse of `gatherPair`. */
export function scatterPair(tensor: usize, size: i32, points: usize): void {
  const bytes = (size as usize) << 3;
  for (let offset: usize = 0; offset < bytes; offset += 16) {
    const even = v128.load(tensor + 2 * offset);
    const odd = v128.load(tensor + 2 * offset, 16);
    v128.store(points + offset, v128.shuffle<f64>(even, odd, 0, 2));
    v128.store(points + bytes + offset, v128.shuffle<f64>(even, odd, 1, 3));
  }
}
