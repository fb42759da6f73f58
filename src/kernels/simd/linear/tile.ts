// The inner loop of the sparse factorization, for T = f64 or f32.
//
// A tile is four rows by two vectors of columns. That takes eight accumulators, the most that stay in the sixteen
// registers of x86-64 beside their operands.

import { multiplyAdd } from '../lanes';

/** Bytes in a row of a tile. */
export const TILE_BYTES: usize = 32;

/** Scratch space begins with one tile, then a row that takes the sums of rows that do not exist. */
export const SPARE_ROW: usize = 4 * TILE_BYTES;
/** The place of the packed operand in the scratch space. */
export const PACKED: usize = 4096;

export function tileColumns<T>(): i32 {
  return (TILE_BYTES / sizeof<T>()) as i32;
}

export function entry<T>(array: usize, index: i32): usize {
  return array + (index as usize) * sizeof<T>();
}

function subtractRow<T>(target: usize, gap: usize, left: v128, right: v128): void {
  v128.store(target, v128.sub<T>(v128.load(target), left));
  v128.store(target + gap, v128.sub<T>(v128.load(target + gap), right));
}

/**
 * Subtracts A B from four rows of a tile's width, at c0 … c3. The rows of A are `stride` bytes apart, and B is
 * packed as `depth` rows of a tile. The second vector of each row of C lies `gap` bytes after the first.
 */
export function subtractTile<T>(
  a: usize,
  stride: usize,
  b: usize,
  depth: i32,
  c0: usize,
  c1: usize,
  c2: usize,
  c3: usize,
  gap: usize,
): void {
  let left0 = i32x4.splat(0);
  let right0 = left0;
  let left1 = left0;
  let right1 = left0;
  let left2 = left0;
  let right2 = left0;
  let left3 = left0;
  let right3 = left0;
  let a0 = a;
  let a1 = a0 + stride;
  let a2 = a1 + stride;
  let a3 = a2 + stride;
  let packed = b;
  const end = b + (depth as usize) * TILE_BYTES;
  do {
    const left = v128.load(packed);
    const right = v128.load(packed, 16);
    let value = v128.load_splat<T>(a0);
    left0 = multiplyAdd<T>(left0, value, left);
    right0 = multiplyAdd<T>(right0, value, right);
    value = v128.load_splat<T>(a1);
    left1 = multiplyAdd<T>(left1, value, left);
    right1 = multiplyAdd<T>(right1, value, right);
    value = v128.load_splat<T>(a2);
    left2 = multiplyAdd<T>(left2, value, left);
    right2 = multiplyAdd<T>(right2, value, right);
    value = v128.load_splat<T>(a3);
    left3 = multiplyAdd<T>(left3, value, left);
    right3 = multiplyAdd<T>(right3, value, right);
    a0 += sizeof<T>();
    a1 += sizeof<T>();
    a2 += sizeof<T>();
    a3 += sizeof<T>();
    packed += TILE_BYTES;
  } while (packed !== end);
  inline.always(subtractRow<T>(c0, gap, left0, right0));
  inline.always(subtractRow<T>(c1, gap, left1, right1));
  inline.always(subtractRow<T>(c2, gap, left2, right2));
  inline.always(subtractRow<T>(c3, gap, left3, right3));
}

/** Stores the columns of the 4×4 matrix of floats whose rows are a, b, c and d, `stride` bytes apart. */
export function storeTransposed(a: v128, b: v128, c: v128, d: v128, target: usize, stride: usize): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(target, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(target + stride, v128.shuffle<f64>(abLow, cdLow, 1, 3));
  v128.store(target + 2 * stride, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
  v128.store(target + 3 * stride, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
}
