// C = Pᵀ (L + ½ D) P in double precision, so that the coarse matrix Pᵀ A P is C + Cᵀ. See cycle.ts for P.
// A block above the diagonal is added, transposed, to its mirror image, which leaves that sum as it is.

import { addProduct, both, integerAt } from '../lanes';

/** A block of (L + ½ D) P: three rows of six. */
const PARTIAL_BYTES: usize = 144;
/** A block of C: six rows of six. */
const PRODUCT_BYTES: usize = 288;

function pairAt(floats: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(floats));
}

/** partial += A P, for one block of each. */
function addPartial(a: usize, p: usize, partial: usize): void {
  for (let pair = p, target = partial; pair < p + 24; pair += 8, target += 16) {
    const p0 = pairAt(pair);
    const p1 = pairAt(pair + 24);
    const p2 = pairAt(pair + 48);
    v128.store(target, inline.always(weigh(v128.load(target), a, p0, p1, p2)));
    v128.store(target, inline.always(weigh(v128.load(target, 48), a + 24, p0, p1, p2)), 48);
    v128.store(target, inline.always(weigh(v128.load(target, 96), a + 48, p0, p1, p2)), 96);
  }
}

/** Adds to `sum` x, y and z with three weights. */
function weigh(sum: v128, weights: usize, x: v128, y: v128, z: v128): v128 {
  const first = addProduct(sum, v128.load64_splat(weights), x);
  return addProduct(addProduct(first, v128.load64_splat(weights, 8), y), v128.load64_splat(weights, 16), z);
}

/** product += aᵀ b, for two blocks of three rows of six. */
function addProjected(a: usize, b: usize, product: usize): void {
  for (let row = product, column = a; row < product + PRODUCT_BYTES; row += 48, column += 8) {
    const x = v128.load64_splat(column);
    const y = v128.load64_splat(column, 48);
    const z = v128.load64_splat(column, 96);
    v128.store(row, inline.always(addWeighted(v128.load(row), b, x, y, z)));
    v128.store(row, inline.always(addWeighted(v128.load(row, 16), b + 16, x, y, z)), 16);
    v128.store(row, inline.always(addWeighted(v128.load(row, 32), b + 32, x, y, z)), 32);
  }
}

/** Adds to `sum` a pair of columns of three rows of six, weighted by x, y and z. */
function addWeighted(sum: v128, rows: usize, x: v128, y: v128, z: v128): v128 {
  return addProduct(addProduct(addProduct(sum, v128.load(rows), x), v128.load(rows, 48), y), v128.load(rows, 96), z);
}

/** Returns the position of a value among ascending entries, by binary search. The value must be present. */
function search(entries: usize, first: i32, end: i32, value: i32): i32 {
  let low = first;
  for (let count = end - first; count > 1; count -= count >> 1) {
    const middle = low + (count >> 1);
    low = select(middle, low, integerAt(entries, middle) <= value);
  }
  return low;
}

/**
 * Adds the share of rows first … end − 1 to C. `slots` has an integer per aggregate, which is 0 between rows. `touched`
 * must hold all the aggregates that one row reaches, and `partials` one block more than that.
 */
export function galerkinRows(
  start: usize,
  columns: usize,
  values: usize,
  pStart: usize,
  pColumns: usize,
  pValues: usize,
  cStart: usize,
  cColumns: usize,
  cValues: usize,
  slots: usize,
  touched: usize,
  partials: usize,
  first: i32,
  end: i32,
): void {
  for (let row = first; row < end; row++) {
    let count: i32 = 0;
    for (let k = integerAt(start, row), last = integerAt(start, row + 1); k < last; k++) {
      const column = integerAt(columns, k);
      const block = column === row ? partials : values + 72 * (k as usize);
      if (column === row)
        for (let at: usize = 0; at < 72; at += 8)
          store<f64>(block + at, 0.5 * load<f64>(values + 72 * (k as usize) + at));
      for (let m = integerAt(pStart, column), stop = integerAt(pStart, column + 1); m < stop; m++) {
        const aggregate = integerAt(pColumns, m);
        let slot = integerAt(slots, aggregate);
        if (slot === 0) {
          store<i32>(touched + 4 * count, aggregate);
          slot = ++count;
          store<i32>(slots + 4 * aggregate, slot);
          for (let offset: usize = 0; offset < PARTIAL_BYTES; offset += 16)
            v128.store(partials + slot * PARTIAL_BYTES + offset, both(0));
        }
        inline.always(addPartial(block, pValues + 72 * (m as usize), partials + slot * PARTIAL_BYTES));
      }
    }
    for (let m = integerAt(pStart, row), stop = integerAt(pStart, row + 1); m < stop; m++) {
      for (let at: usize = 0; at < 72; at += 8) v128.store(partials + 2 * at, pairAt(pValues + 72 * (m as usize) + at));
      const own = integerAt(pColumns, m);
      for (let slot: i32 = 0; slot < count; slot++) {
        const other = integerAt(touched, slot);
        const partial = partials + (slot + 1) * PARTIAL_BYTES;
        const later = max(own, other);
        const block = inline.always(
          search(cColumns, integerAt(cStart, later), integerAt(cStart, later + 1), min(own, other)),
        );
        const product = cValues + (block as usize) * PRODUCT_BYTES;
        inline.always(addProjected(own >= other ? partials : partial, own >= other ? partial : partials, product));
      }
    }
    for (let slot: i32 = 0; slot < count; slot++) store<i32>(slots + 4 * integerAt(touched, slot), 0);
  }
}
