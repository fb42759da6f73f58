// The inner loop of the sparse factorization, for T = f64 or f32.
//
// A tile is four rows by two vectors of columns. That takes eight accumulators, the most that stay in the sixteen
// registers of x86-64 beside their operands.

import { integerAt, multiplyAdd } from '../lanes';

/** Bytes in a row of a tile. */
export const TILE_BYTES: usize = 32;

export function tileColumns<T>(): i32 {
  return (TILE_BYTES / sizeof<T>()) as i32;
}

export function entry<T>(array: usize, index: i32): usize {
  return array + (index as usize) * sizeof<T>();
}

function subtractRow<T>(target: usize, left: v128, right: v128): void {
  v128.store(target, v128.sub<T>(v128.load(target), left));
  v128.store(target, v128.sub<T>(v128.load(target, 16), right), 16);
}

/**
 * Subtracts A B from four rows of a tile's width, at c0 … c3. The rows of A are `stride` bytes apart, and B is
 * packed as `depth` rows of a tile.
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
  inline.always(subtractRow<T>(c0, left0, right0));
  inline.always(subtractRow<T>(c1, left1, right1));
  inline.always(subtractRow<T>(c2, left2, right2));
  inline.always(subtractRow<T>(c3, left3, right3));
}

/** Adds the first `count` entries of a tile row to the entries `columns` of a target row, and clears the tile row. */
export function flushRow<T>(tileRow: usize, target: usize, columns: usize, firstColumn: i32, count: i32): void {
  for (let j: i32 = 0; j < count; j++) {
    const address = entry<T>(target, integerAt(columns, j) - firstColumn);
    store<T>(address, load<T>(address) + load<T>(entry<T>(tileRow, j)));
  }
  v128.store(tileRow, i32x4.splat(0));
  v128.store(tileRow, i32x4.splat(0), 16);
}
