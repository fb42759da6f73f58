// Triangular solves in single precision with the pieces of ../../compact-layout.ts, whose entries have the type S = i16
// or f32. `x` has an entry for every column.

import {
  FIRST_COLUMN,
  OWN_ROW_COUNT,
  PIECE_SIZE,
  ROW_COUNT,
  ROW_VALUES,
  ROWS,
  STRIP_ROWS,
  STRIP_SCALE_BYTES,
  STRIPS,
  TRIANGLE,
  WIDTH,
} from '../../compact-layout';
import { integerAt, multiplyAdd } from '../lanes';

/** The scratch space has a vector of sums for each column of a panel, and then a float for each. */
const COLUMN_VALUES: usize = 2048;

function addressAt(piece: usize, place: i32): usize {
  return integerAt(piece, place) as usize;
}

/** Returns rows 0 … 3 of a column from its first word vector, or rows 8 … 11 from its second. */
function upperHalves(words: v128): v128 {
  return f32x4.convert_i32x4_s(words);
}

function lowerHalves(words: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.shl(words, 16));
}

/** Writes the product of a strip with `width` values to sixteen floats. Returns the end of the strip. */
function multiplyStrip<S>(strip: usize, width: i32, values: usize, product: usize): usize {
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let column = strip;
  let value = values;
  const end = values + 4 * width;
  do {
    const factor = v128.load32_splat(value);
    const first = v128.load(column);
    const second = v128.load(column, 16);
    a = multiplyAdd<f32>(a, factor, sizeof<S>() === 2 ? upperHalves(first) : first);
    b = multiplyAdd<f32>(b, factor, sizeof<S>() === 2 ? lowerHalves(first) : second);
    c = multiplyAdd<f32>(c, factor, sizeof<S>() === 2 ? upperHalves(second) : v128.load(column, 32));
    d = multiplyAdd<f32>(d, factor, sizeof<S>() === 2 ? lowerHalves(second) : v128.load(column, 48));
    column += STRIP_ROWS * sizeof<S>();
    value += 4;
  } while (value !== end);
  const scale = v128.load32_splat(column);
  v128.store(product, f32x4.mul(scale, a));
  v128.store(product, f32x4.mul(scale, b), 16);
  v128.store(product, f32x4.mul(scale, c), 32);
  v128.store(product, f32x4.mul(scale, d), 48);
  return column + STRIP_SCALE_BYTES;
}

function stripBytes<S>(width: i32): usize {
  return STRIP_SCALE_BYTES + (width as usize) * STRIP_ROWS * sizeof<S>();
}

/**
 * Adds the product of each column of a strip with sixteen values to the lanes of its sum. It reads the strip from its end,
 * so that the prefetcher sees a backward substitution as one stream, and returns its start.
 */
function addTransposed<S>(stripEnd: usize, width: i32, values: usize, sums: usize): usize {
  let column = stripEnd - STRIP_SCALE_BYTES;
  const scale = v128.load32_splat(column);
  const a = f32x4.mul(scale, v128.load(values));
  const b = f32x4.mul(scale, v128.load(values, 16));
  const c = f32x4.mul(scale, v128.load(values, 32));
  const d = f32x4.mul(scale, v128.load(values, 48));
  let sum = sums + 16 * width;
  do {
    column -= STRIP_ROWS * sizeof<S>();
    sum -= 16;
    const first = v128.load(column);
    const second = v128.load(column, 16);
    let total = multiplyAdd<f32>(v128.load(sum), a, sizeof<S>() === 2 ? upperHalves(first) : first);
    total = multiplyAdd<f32>(total, b, sizeof<S>() === 2 ? lowerHalves(first) : second);
    total = multiplyAdd<f32>(total, c, sizeof<S>() === 2 ? upperHalves(second) : v128.load(column, 32));
    total = multiplyAdd<f32>(total, d, sizeof<S>() === 2 ? lowerHalves(second) : v128.load(column, 48));
    v128.store(sum, total);
  } while (sum !== sums);
  return column;
}

/** Returns the first row of the last strip of `count` rows, which is negative if there are none. */
function lastStripRow(count: i32): i32 {
  return (count - 1) & -STRIP_ROWS;
}

/** Returns the total of the lanes of one column's sum, and clears that sum. */
function takeSum(sums: usize, column: i32): f32 {
  const lanes = v128.load(sums + 16 * column);
  const halves = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  v128.store(sums + 16 * column, i32x4.splat(0));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Zeroes the rest of the strip that `count` values end in. */
function padStrip(values: usize, count: i32): void {
  for (let i = count; i % STRIP_ROWS !== 0; i++) store<f32>(values + 4 * i, 0);
}

/** x[rows] −= values */
function subtractAt(values: usize, rows: usize, count: i32, x: usize): void {
  for (let offset: usize = 0, end = (count as usize) << 2; offset < end; offset += 4) {
    const target = x + 4 * (load<i32>(rows + offset) as usize);
    store<f32>(target, load<f32>(target) - load<f32>(values + offset));
  }
}

/** Subtracts what other items have left. Each segment is the addresses of its values and rows, and their number. */
export function subtractSegments(segments: usize, count: i32, x: usize): void {
  for (let segment = segments, end = segments + 12 * count; segment < end; segment += 12)
    inline.always(subtractAt(addressAt(segment, 0), addressAt(segment, 1), integerAt(segment, 2), x));
}

/** x ← C⁻¹ x for some pieces, first to last. */
export function forwardPieces<S>(pieces: usize, count: i32, inverseRoots: usize, x: usize, scratch: usize): void {
  const solved = scratch + COLUMN_VALUES;
  for (let index: i32 = 0; index < count; index++) {
    const piece = pieces + 4 * PIECE_SIZE * index;
    const width = integerAt(piece, WIDTH);
    const own = x + 4 * integerAt(piece, FIRST_COLUMN);
    let strip = addressAt(piece, TRIANGLE);
    if (strip) {
      const roots = inverseRoots + 4 * integerAt(piece, FIRST_COLUMN);
      for (let i: i32 = 0; i < width; i += STRIP_ROWS)
        strip = multiplyStrip<S>(strip, min(width, i + STRIP_ROWS), own, solved + 4 * i);
      for (let k: i32 = 0; k < width; k++)
        store<f32>(own + 4 * k, load<f32>(solved + 4 * k) * abs(load<f32>(roots + 4 * k)));
    }
    const values = addressAt(piece, ROW_VALUES);
    strip = addressAt(piece, STRIPS);
    for (let i: i32 = 0, rowCount = integerAt(piece, ROW_COUNT); i < rowCount; i += STRIP_ROWS)
      strip = multiplyStrip<S>(strip, width, own, values + 4 * i);
    subtractAt(values, addressAt(piece, ROWS), integerAt(piece, OWN_ROW_COUNT), x);
  }
}

/** x ← C⁻ᵀ sign(D) x for some pieces, last to first. The sums in the scratch space are zero before and after. */
export function backwardPieces<S>(pieces: usize, count: i32, inverseRoots: usize, x: usize, scratch: usize): void {
  const scaled = scratch + COLUMN_VALUES;
  for (let index = count - 1; index >= 0; index--) {
    const piece = pieces + 4 * PIECE_SIZE * index;
    const width = integerAt(piece, WIDTH);
    const own = x + 4 * integerAt(piece, FIRST_COLUMN);
    const roots = inverseRoots + 4 * integerAt(piece, FIRST_COLUMN);
    const rows = addressAt(piece, ROWS);
    const rowCount = integerAt(piece, ROW_COUNT);
    const values = addressAt(piece, ROW_VALUES);
    for (let i: i32 = 0; i < rowCount; i++) store<f32>(values + 4 * i, load<f32>(x + 4 * integerAt(rows, i)));
    padStrip(values, rowCount);
    const lastRow = lastStripRow(rowCount);
    let strip = addressAt(piece, STRIPS) + ((lastRow / STRIP_ROWS + 1) as usize) * stripBytes<S>(width);
    for (let i = lastRow; i >= 0; i -= STRIP_ROWS) strip = addTransposed<S>(strip, width, values + 4 * i, scratch);
    for (let k: i32 = 0; k < width; k++) {
      const root = load<f32>(roots + 4 * k);
      const sum = inline.always(takeSum(scratch, k));
      const value = load<f32>(own + 4 * k) - (root < 0 ? -sum : sum);
      store<f32>(own + 4 * k, value);
      store<f32>(scaled + 4 * k, value * root);
    }
    if (!addressAt(piece, TRIANGLE)) continue;
    padStrip(scaled, width);
    for (let i = lastStripRow(width); i >= 0; i -= STRIP_ROWS)
      strip = addTransposed<S>(strip, min(width, i + STRIP_ROWS), scaled + 4 * i, scratch);
    for (let k: i32 = 0; k < width; k++) store<f32>(own + 4 * k, inline.always(takeSum(scratch, k)));
  }
}
