// The update of one panel of panel.ts by an earlier one, which is most of the work of a factorization.
//
// The columns of the target that a source reaches come in runs. They are covered by windows of one vector, and the packed
// operand has zeros for the columns of a window that are not reached. So every tile goes to its target in whole vectors.

import { integerAt } from '../lanes';
import { entry, PACKED, SPARE_ROW, storeTransposed, subtractTile, TILE_BYTES } from './tile';

/** The place in the scratch space of a row of zeros, and of two integers for each window. */
const ZEROS: usize = 2048;
const WINDOWS: usize = 3200;

/** Writes the products of up to four rows with the pivots, as one vector of each row of a tile of the packed operand. */
function packWindow<T>(a: usize, b: usize, c: usize, d: usize, pivots: usize, depth: i32, packed: usize): void {
  let target = packed;
  for (let k: usize = 0, end = entry<T>(0, depth); k < end; k += 16) {
    const pivot = v128.load(pivots + k);
    const first = v128.mul<T>(pivot, v128.load(a + k));
    const second = v128.mul<T>(pivot, v128.load(b + k));
    if (sizeof<T>() === 4) {
      const third = v128.mul<T>(pivot, v128.load(c + k));
      inline.always(storeTransposed(first, second, third, v128.mul<T>(pivot, v128.load(d + k)), target, TILE_BYTES));
    } else {
      v128.store(target, v128.shuffle<f64>(first, second, 0, 2));
      v128.store(target + TILE_BYTES, v128.shuffle<f64>(first, second, 1, 3));
    }
    target += (16 / sizeof<T>()) * TILE_BYTES;
  }
}

/**
 * Packs L D for the first `count` rows of a source, and notes for each window its first row of the source and its place in
 * a row of the target. Returns the number of tiles.
 */
function packWindows<T>(
  source: usize,
  depth: i32,
  pivots: usize,
  rows: usize,
  count: i32,
  firstColumn: i32,
  scratch: usize,
): i32 {
  const zeros = scratch + ZEROS;
  let window: i32 = 0;
  for (let j: i32 = 0; j < count || window & 1; window++) {
    const column = integerAt(rows, min(j, count - 1));
    store<i32>(scratch + WINDOWS + 8 * window, j);
    store<usize>(scratch + WINDOWS + 8 * window, entry<T>(0, column - firstColumn), 4);
    const a = j < count ? entry<T>(source, depth * j++) : zeros;
    const b = j < count && integerAt(rows, j) === column + 1 ? entry<T>(source, depth * j++) : zeros;
    const hasFour = sizeof<T>() === 4;
    const c = hasFour && j < count && integerAt(rows, j) === column + 2 ? entry<T>(source, depth * j++) : zeros;
    const d = hasFour && j < count && integerAt(rows, j) === column + 3 ? entry<T>(source, depth * j++) : zeros;
    const packed = scratch + PACKED + (((window >> 1) * depth) as usize) * TILE_BYTES + 16 * (window & 1);
    inline.always(packWindow<T>(a, b, c, d, pivots, depth, packed));
  }
  return window >> 1;
}

function targetRow<T>(target: usize, width: i32, positions: usize, rows: usize, i: i32): usize {
  return entry<T>(target, integerAt(positions, integerAt(rows, i)) * width);
}

/**
 * Subtracts from a target panel the part of L D Lᵀ that comes from `rowCount` rows of a source panel, the first
 * `columnCount` of which are columns of the target. `positions` gives the target's row of each equation.
 * `partner` is the source, or for L D U the same rows of the other triangle. It subtracts zeros from up to three entries
 * past the end of the target.
 */
export function updatePanel<T>(
  source: usize,
  partner: usize,
  sourceWidth: i32,
  pivots: usize,
  rows: usize,
  rowCount: i32,
  columnCount: i32,
  target: usize,
  targetWidth: i32,
  firstColumn: i32,
  positions: usize,
  scratch: usize,
): void {
  const stride = entry<T>(0, sourceWidth);
  const spare = scratch + SPARE_ROW;
  const windows = scratch + WINDOWS;
  const end = windows + 16 * packWindows<T>(partner, sourceWidth, pivots, rows, columnCount, firstColumn, scratch);
  for (let i: i32 = 0; i < rowCount; i += 4) {
    const a = source + i * stride;
    const row0 = targetRow<T>(target, targetWidth, positions, rows, i);
    const row1 = i + 1 < rowCount ? targetRow<T>(target, targetWidth, positions, rows, i + 1) : spare;
    const row2 = i + 2 < rowCount ? targetRow<T>(target, targetWidth, positions, rows, i + 2) : spare;
    const row3 = i + 3 < rowCount ? targetRow<T>(target, targetWidth, positions, rows, i + 3) : spare;
    let b = scratch + PACKED;
    for (let tile = windows; tile < end && load<i32>(tile) < i + 4; tile += 16) {
      const at = load<usize>(tile, 4);
      const gap = load<usize>(tile, 12) - at;
      inline.always(subtractTile<T>(a, stride, b, sourceWidth, row0 + at, row1 + at, row2 + at, row3 + at, gap));
      b += (sourceWidth as usize) * TILE_BYTES;
    }
  }
}
