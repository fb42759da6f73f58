// C = Pᵀ (L + ½ D) P in double precision, so that the coarse matrix Pᵀ A P is C + Cᵀ. See cycle.ts for P.

import { add, addProduct, both, integerAt, multiply } from '../lanes';

/** A block of (L + ½ D) P: three rows of six. */
const PARTIAL_BYTES: usize = 144;
/** A block of C: six rows of six. */
const PRODUCT_BYTES: usize = 288;

function pairAt(floats: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(floats));
}

/** partial += share · A P, for one block of each. */
function addPartial(a: usize, p: usize, share: v128, partial: usize): void {
  for (let pair: usize = 0; pair < 3; pair++) {
    const p0 = multiply(share, pairAt(p + 8 * pair));
    const p1 = multiply(share, pairAt(p + 8 * pair + 24));
    const p2 = multiply(share, pairAt(p + 8 * pair + 48));
    const target = partial + 16 * pair;
    v128.store(target, add(v128.load(target), inline.always(weigh(a, p0, p1, p2))));
    v128.store(target, add(v128.load(target, 48), inline.always(weigh(a + 24, p0, p1, p2))), 48);
    v128.store(target, add(v128.load(target, 96), inline.always(weigh(a + 48, p0, p1, p2))), 96);
  }
}

function weigh(weights: usize, x: v128, y: v128, z: v128): v128 {
  const first = multiply(v128.load64_splat(weights), x);
  return addProduct(addProduct(first, v128.load64_splat(weights, 8), y), v128.load64_splat(weights, 16), z);
}

/** product += Pᵀ partial. `transposed` holds Pᵀ as six rows of three doubles. */
function addProjected(transposed: usize, partial: usize, product: usize): void {
  for (let offset: usize = 0; offset < 48; offset += 16) {
    const x = v128.load(partial + offset);
    const y = v128.load(partial + offset, 48);
    const z = v128.load(partial + offset, 96);
    const target = product + offset;
    v128.store(target, add(v128.load(target), inline.always(weigh(transposed, x, y, z))));
    v128.store(target, add(v128.load(target, 48), inline.always(weigh(transposed + 24, x, y, z))), 48);
    v128.store(target, add(v128.load(target, 96), inline.always(weigh(transposed + 48, x, y, z))), 96);
    v128.store(target, add(v128.load(target, 144), inline.always(weigh(transposed + 72, x, y, z))), 144);
    v128.store(target, add(v128.load(target, 192), inline.always(weigh(transposed + 96, x, y, z))), 192);
    v128.store(target, add(v128.load(target, 240), inline.always(weigh(transposed + 120, x, y, z))), 240);
  }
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
      const share = both(column === row ? 0.5 : 1);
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
        inline.always(
          addPartial(values + 72 * (k as usize), pValues + 72 * (m as usize), share, partials + slot * PARTIAL_BYTES),
        );
      }
    }
    for (let m = integerAt(pStart, row), stop = integerAt(pStart, row + 1); m < stop; m++) {
      for (let i: usize = 0; i < 3; i++)
        for (let j: usize = 0; j < 6; j++)
          store<f64>(partials + 24 * j + 8 * i, load<f32>(pValues + 72 * (m as usize) + 24 * i + 4 * j) as f64);
      const aggregate = integerAt(pColumns, m);
      for (let slot: i32 = 0; slot < count; slot++) {
        const block = inline.always(
          search(cColumns, integerAt(cStart, aggregate), integerAt(cStart, aggregate + 1), integerAt(touched, slot)),
        );
        inline.always(
          addProjected(partials, partials + (slot + 1) * PARTIAL_BYTES, cValues + (block as usize) * PRODUCT_BYTES),
        );
      }
    }
    for (let slot: i32 = 0; slot < count; slot++) store<i32>(slots + 4 * integerAt(touched, slot), 0);
  }
}
