// Dense work on the panels of a supernodal L D Lᵀ factor, for T = f64 or f32.
//
// A panel is some consecutive columns of L with the same rows, stored row by row. Its first rows are its own
// diagonal block, whose entries on and above the diagonal mean nothing. `rows` lists the equation of each row.

import { entry, PACKED, SPARE_ROW, subtractTile, TILE_BYTES, tileColumns } from './tile';

/**
 * Entries of L below this size are set to zero. They decay with distance in mass-dominated systems, and products of
 * subnormal size would be very slow.
 */
function leastEntry<T>(): T {
  return (sizeof<T>() === 4 ? 1e-15 : 1e-100) as T;
}

/** Writes the row L[j, 0 … depth) · D as column j of the packed operand, whose tiles are `capacity` rows deep. */
function packRow<T>(row: usize, pivots: usize, depth: i32, packed: usize, capacity: i32, j: i32): void {
  const tile = j / tileColumns<T>();
  let target = entry<T>(packed + ((tile * capacity) as usize) * TILE_BYTES, j % tileColumns<T>());
  for (let k: i32 = 0; k < depth; k++) {
    store<T>(target, load<T>(entry<T>(row, k)) * load<T>(entry<T>(pivots, k)));
    target += TILE_BYTES;
  }
}

/**
 * Finishes entries first … end − 1 of a row, all in one tile, once the tiles before it are subtracted into `sums`.
 * `corner` is the packed operand's diagonal tile.
 */
function finishEntries<T>(row: usize, sums: usize, corner: usize, pivots: usize, first: i32, end: i32): void {
  let operand = corner;
  for (let k = first; k < end; k++) {
    const value = (load<T>(entry<T>(row, k)) + load<T>(entry<T>(sums, k - first))) / load<T>(entry<T>(pivots, k));
    const kept = abs<T>(value) < leastEntry<T>() ? (0 as T) : value;
    store<T>(entry<T>(row, k), kept);
    const factor = v128.splat<T>(kept);
    v128.store(sums, v128.sub<T>(v128.load(sums), v128.mul<T>(factor, v128.load(operand))));
    v128.store(sums, v128.sub<T>(v128.load(sums, 16), v128.mul<T>(factor, v128.load(operand, 16))), 16);
    operand += TILE_BYTES;
  }
}

/**
 * Factors a panel that has had all its updates, without pivoting, and writes D to `pivots`. A pivot smaller than
 * `leastPivot` is replaced by `substitute`. Returns the first column where that happened, or −1.
 */
export function factorPanel<T>(
  panel: usize,
  width: i32,
  rowCount: i32,
  pivots: usize,
  leastPivot: f64,
  substitute: f64,
  scratch: usize,
): i32 {
  const step = tileColumns<T>();
  const stride = (width as usize) * sizeof<T>();
  const packed = scratch + PACKED;
  let firstSmall: i32 = -1;
  const solvedRows = min(rowCount, (width + 3) & ~3);
  for (let i: i32 = 0; i < solvedRows; i += 4) {
    const a = panel + i * stride;
    const count = min(4, rowCount - i);
    for (let j: i32 = 0; j < min(width, i + count); j += step) {
      const b = packed + ((j * width) as usize) * sizeof<T>();
      const corner = b + j * TILE_BYTES;
      const end = min(width, j + step);
      if (j > 0 && end <= i) subtractTile<T>(a, stride, b, j, scratch, scratch + 32, scratch + 64, scratch + 96, 16);
      for (let r: i32 = 0; r < count; r++) {
        const row = a + r * stride;
        const sums = scratch + r * TILE_BYTES;
        // A tile that meets the diagonal needs the rows just above it, so it goes a row at a time.
        if (j > 0 && end > i)
          subtractTile<T>(row, 0, b, j, sums, scratch + SPARE_ROW, scratch + SPARE_ROW, scratch + SPARE_ROW, 16);
        inline.always(finishEntries<T>(row, sums, corner, pivots, j, min(end, i + r)));
        v128.store(sums, i32x4.splat(0));
        v128.store(sums, i32x4.splat(0), 16);
        if (i + r >= j && i + r < end) {
          const isSmall = finishPivot<T>(row, i + r, pivots, leastPivot, substitute);
          if (isSmall && firstSmall < 0) firstSmall = i + r;
          packRow<T>(row, pivots, i + r, packed, width, i + r);
        }
      }
    }
    for (let offset: usize = 0; offset < SPARE_ROW; offset += 16) v128.store(scratch + offset, i32x4.splat(0));
  }
  if (solvedRows < rowCount) {
    invertCorners<T>(packed, width, pivots);
    finishRows<T>(panel + solvedRows * stride, width, rowCount - solvedRows, scratch);
  }
  return firstSmall;
}

/** Finishes the rows below a panel's diagonal block, given the finished block of its partner. */
export function finishBelow<T>(
  panel: usize,
  partner: usize,
  width: i32,
  rowCount: i32,
  pivots: usize,
  scratch: usize,
): void {
  for (let j: i32 = 0; j < width; j++) packRow<T>(entry<T>(partner, j * width), pivots, j, scratch + PACKED, width, j);
  invertCorners<T>(scratch + PACKED, width, pivots);
  finishRows<T>(entry<T>(panel, width * width), width, rowCount - width, scratch);
}

/**
 * A row's tile of L is x = (a − l B) C⁻¹, where l is the row so far, and B and the triangle C are a column of tiles of
 * the packed operand. Replaces them by B C⁻¹ and −C⁻¹, so that x is one product with no division in it.
 */
function invertCorners<T>(packed: usize, width: i32, pivots: usize): void {
  const step = tileColumns<T>();
  for (let j: i32 = 0; j < width; j += step) {
    const b = packed + ((j * width) as usize) * sizeof<T>();
    const corner = b + j * TILE_BYTES;
    const count = min(step, width - j);
    // Row k of the triangle is needed only for the rows up to k.
    for (let k: i32 = 0; k < j + count; k++) {
      const row = b + k * TILE_BYTES;
      const own = k - j;
      for (let m: i32 = 0; m < own; m++) store<T>(entry<T>(row, m), 0 as T);
      if (own >= 0) {
        const scale = (1 as T) / load<T>(entry<T>(pivots, k));
        store<T>(entry<T>(row, own), -scale);
        for (let m = own + 1; m < count; m++) store<T>(entry<T>(row, m), scale * load<T>(entry<T>(row, m)));
      }
      for (let m = max(0, own + 1); m < count; m++) {
        const value = load<T>(entry<T>(row, m)) / load<T>(entry<T>(pivots, j + m));
        store<T>(entry<T>(row, m), value);
        for (let n = m + 1; n < count; n++)
          store<T>(entry<T>(row, n), load<T>(entry<T>(row, n)) - value * load<T>(entry<T>(corner + m * TILE_BYTES, n)));
      }
      for (let m = count; m < step; m++) store<T>(entry<T>(row, m), 0 as T);
    }
  }
}

/** Finishes the rows below the diagonal block. `invertCorners` must run first. */
function finishRows<T>(rows: usize, width: i32, rowCount: i32, scratch: usize): void {
  const step = tileColumns<T>();
  const stride = (width as usize) * sizeof<T>();
  const least = v128.splat<T>(leastEntry<T>());
  for (let i: i32 = 0; i < rowCount; i += 4) {
    const a = rows + i * stride;
    for (let j: i32 = 0; j < width; j += step) {
      const count = min(step, width - j);
      const b = scratch + PACKED + ((j * width) as usize) * sizeof<T>();
      subtractTile<T>(a, stride, b, j + count, scratch, scratch + 32, scratch + 64, scratch + 96, 16);
      for (let r: i32 = 0; r < 4; r++) {
        const sums = scratch + r * TILE_BYTES;
        const target = entry<T>(a + r * stride, j);
        const left = v128.andnot(v128.load(sums), v128.lt<T>(v128.abs<T>(v128.load(sums)), least));
        const right = v128.andnot(v128.load(sums, 16), v128.lt<T>(v128.abs<T>(v128.load(sums, 16)), least));
        const whole = count === step && i + r < rowCount ? target : sums;
        v128.store(whole, left);
        v128.store(whole, right, 16);
        if (count < step && i + r < rowCount)
          for (let m: i32 = 0; m < count; m++) store<T>(entry<T>(target, m), load<T>(entry<T>(sums, m)));
        v128.store(sums, i32x4.splat(0));
        v128.store(sums, i32x4.splat(0), 16);
      }
    }
  }
}

function finishPivot<T>(row: usize, column: i32, pivots: usize, leastPivot: f64, substitute: f64): bool {
  let pivot = load<T>(entry<T>(row, column)) as f64;
  for (let k: i32 = 0; k < column; k++) {
    const value = load<T>(entry<T>(row, k)) as f64;
    pivot -= value * value * (load<T>(entry<T>(pivots, k)) as f64);
  }
  const isSmall = !(abs(pivot) >= leastPivot);
  store<T>(entry<T>(pivots, column), (isSmall ? substitute : pivot) as T);
  return isSmall;
}
