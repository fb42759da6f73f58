// Copies a finished panel of panel.ts into the layout of ../../compact-layout.ts, for T = f64 or f32.
//
// A column of a strip is sixteen floats, or sixteen short integers. In the short form word i of the first vector holds
// rows i and i + 4, and that of the second holds rows i + 8 and i + 12.

import { STRIP_ROWS, STRIP_SCALE_BYTES } from '../../compact-layout';
import { multiplySubtract } from '../lanes';
import { entry, storeTransposed, TILE_BYTES, tileColumns } from './tile';

const COLUMN_BYTES: usize = 64;
/** The largest entry of a strip becomes this integer, which leaves room for rounding. */
const FULL_SCALE: f32 = 2147000000;
/** A strip whose entries are all below this is stored as zeros, so that no scale is subnormal. */
const LEAST_ENTRY: f32 = 1e-12;

// The places of the work arrays, for panels of up to 128 columns.
const ZEROS: usize = 0;
const ROOTS: usize = 2048;
const STRIP: usize = 4096;
const INVERSE: usize = 16384;

function fourFloats<T>(values: usize): v128 {
  if (sizeof<T>() === 4) return v128.load(values);
  const low = f32x4.demote_f64x2_zero(v128.load(values));
  return v128.shuffle<f64>(low, f32x4.demote_f64x2_zero(v128.load(values, 16)), 0, 2);
}

/** Writes the inverse of a panel's unit triangle, with zeros above the diagonal, in rows that are `stride` bytes long. */
function invertTriangle<T>(panel: usize, width: i32, inverse: usize, stride: usize): void {
  for (let i: i32 = 0; i < width; i++) {
    const row = inverse + i * stride;
    for (let offset: usize = 0; offset < stride; offset += TILE_BYTES) {
      let left = i32x4.splat(0);
      let right = left;
      const first = (offset / sizeof<T>()) as i32;
      let factors = entry<T>(panel, i * width + first);
      for (let earlier = inverse + first * stride + offset; earlier < row; earlier += stride) {
        const factor = v128.load_splat<T>(factors);
        left = multiplySubtract<T>(left, factor, v128.load(earlier));
        right = multiplySubtract<T>(right, factor, v128.load(earlier, 16));
        factors += sizeof<T>();
      }
      v128.store(row + offset, left);
      v128.store(row + offset, right, 16);
    }
    store<T>(entry<T>(row, i), 1 as T);
  }
}

/** Transposes up to sixteen rows into the columns of a strip of floats. It may write three columns too many. */
function transposeRows<T>(rows: usize, stride: usize, count: i32, width: i32, scratch: usize): void {
  const zeros = scratch + ZEROS;
  for (let i: i32 = 0; i < STRIP_ROWS; i += 4) {
    const a = i < count ? rows + i * stride : zeros;
    const b = i + 1 < count ? a + stride : zeros;
    const c = i + 2 < count ? b + stride : zeros;
    const d = i + 3 < count ? c + stride : zeros;
    for (let k: i32 = 0; k < width; k += 4) {
      const offset = entry<T>(0, k);
      inline.always(
        storeTransposed(
          fourFloats<T>(a + offset),
          fourFloats<T>(b + offset),
          fourFloats<T>(c + offset),
          fourFloats<T>(d + offset),
          scratch + STRIP + k * COLUMN_BYTES + 4 * i,
          COLUMN_BYTES,
        ),
      );
    }
  }
}

/** Returns the largest size of an entry of the strip, with each column multiplied by its weight. */
function largestEntry(strip: usize, weights: usize, width: i32): f32 {
  let largest = i32x4.splat(0);
  for (let k: i32 = 0; k < width; k++) {
    const column = strip + k * COLUMN_BYTES;
    const first = f32x4.pmax(f32x4.abs(v128.load(column)), f32x4.abs(v128.load(column, 16)));
    const second = f32x4.pmax(f32x4.abs(v128.load(column, 32)), f32x4.abs(v128.load(column, 48)));
    largest = f32x4.pmax(largest, f32x4.mul(f32x4.pmax(first, second), v128.load32_splat(weights + 4 * k)));
  }
  largest = f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  return max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));
}

/**
 * Rounds two vectors to the halves of one. The upper half is read together with the lower, which saves an instruction,
 * so it is rounded with the lower one in place.
 */
function joinHalves(upper: v128, lower: v128): v128 {
  const half = i32x4.splat(0x8000);
  const low = i32x4.shr_u(i32x4.add(i32x4.relaxed_trunc_f32x4_s(lower), half), 16);
  const high = i32x4.add(i32x4.sub(i32x4.relaxed_trunc_f32x4_s(upper), low), half);
  return v128.or(i32x4.shl(i32x4.shr_u(high, 16), 16), low);
}

/** Stores the strip in the scratch space, with each column multiplied by its weight. Returns the end of what it wrote. */
function storeStrip(width: i32, isShort: bool, target: usize, scratch: usize): usize {
  const weights = scratch + ROOTS;
  const largest = largestEntry(scratch + STRIP, weights, width);
  const factor: f32 = largest < LEAST_ENTRY ? 0 : isShort ? FULL_SCALE / largest : 1;
  let to = target;
  for (let k: i32 = 0; k < width; k++) {
    const column = scratch + STRIP + k * COLUMN_BYTES;
    const weight = f32x4.splat(factor * load<f32>(weights + 4 * k));
    const a = f32x4.mul(weight, v128.load(column));
    const b = f32x4.mul(weight, v128.load(column, 16));
    const c = f32x4.mul(weight, v128.load(column, 32));
    const d = f32x4.mul(weight, v128.load(column, 48));
    if (isShort) {
      v128.store(to, inline.always(joinHalves(a, b)));
      v128.store(to, inline.always(joinHalves(c, d)), 16);
      to += 32;
    } else {
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
      to += 64;
    }
  }
  store<f32>(to, factor === 0 ? 0 : 1 / factor);
  return to + STRIP_SCALE_BYTES;
}

/** Writes a panel to `target`, and the sign of each pivot over the root of its size to `inverseRoots`. */
export function packPanel<T>(
  panel: usize,
  width: i32,
  rowCount: i32,
  pivots: usize,
  isShort: bool,
  target: usize,
  inverseRoots: usize,
  scratch: usize,
): void {
  const step = tileColumns<T>();
  const inverseStride = (((width + step - 1) / step) as usize) * TILE_BYTES;
  const stride = entry<T>(0, width);
  let to = target;
  invertTriangle<T>(panel, width, scratch + INVERSE, inverseStride);
  for (let k: i32 = 0; k < width; k++) store<f32>(scratch + ROOTS + 4 * k, 1);
  for (let i: i32 = 0; i < width; i += STRIP_ROWS) {
    const columns = min(width, i + STRIP_ROWS);
    transposeRows<T>(scratch + INVERSE + i * inverseStride, inverseStride, width - i, columns, scratch);
    to = storeStrip(columns, isShort, to, scratch);
  }
  for (let k: i32 = 0; k < width; k++) {
    const pivot = load<T>(entry<T>(pivots, k)) as f32;
    const root = sqrt(abs(pivot));
    store<f32>(scratch + ROOTS + 4 * k, root);
    store<f32>(inverseRoots + 4 * k, root / pivot);
  }
  for (let i = width; i < rowCount; i += STRIP_ROWS) {
    transposeRows<T>(panel + i * stride, stride, rowCount - i, width, scratch);
    to = storeStrip(width, isShort, to, scratch);
  }
}
