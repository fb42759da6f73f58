import { add, addProduct, integerAt, laneSum, laneSums, multiply, realAddress, subtract } from '../lanes';

/**
 * The part of y = A x that comes from block rows first … end − 1 of a symmetric matrix of 3×3 blocks; see
 * linear/assembled/pattern.ts. Each row sets its own entries of y, and adds to those of earlier rows.
 */
export function blockProduct(
  start: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
  first: i32,
  end: i32,
): void {
  for (let row = first; row < end; row++) {
    const own = realAddress(x, 3 * row);
    const own0 = v128.load64_splat(own);
    const own1 = v128.load64_splat(own, 8);
    const own2 = v128.load64_splat(own, 16);
    const diagonal = integerAt(start, row + 1) - 1;
    // The first two columns of each row of a block make one vector; the third column makes the other two.
    let block = values + 72 * (diagonal as usize);
    let row0 = multiply(v128.load(block), v128.load(own));
    let row1 = multiply(v128.load(block, 24), v128.load(own));
    let row2 = multiply(v128.load(block, 48), v128.load(own));
    let third01 = multiply(v128.load64_lane(block, v128.load(block, 16), 1, 40), own2);
    let third2 = load<f64>(block, 64) * load<f64>(own, 16);
    for (let k = integerAt(start, row); k < diagonal; k++) {
      block = values + 72 * (k as usize);
      const offset = 24 * (integerAt(columns, k) as usize);
      const xy = v128.load(x + offset);
      const a0 = v128.load(block);
      const a1 = v128.load(block, 24);
      const a2 = v128.load(block, 48);
      row0 = addProduct(row0, a0, xy);
      row1 = addProduct(row1, a1, xy);
      row2 = addProduct(row2, a2, xy);
      const target = y + offset;
      v128.store(target, add(addProduct(v128.load(target), a0, own0), addProduct(multiply(a1, own1), a2, own2)));
      const third = v128.load64_lane(block, v128.load(block, 16), 1, 40);
      const corner = load<f64>(block, 64);
      third01 = addProduct(third01, third, v128.load64_splat(x + offset, 16));
      third2 += corner * load<f64>(x + offset, 16);
      const mirrored = laneSum(multiply(third, v128.load(own))) + corner * f64x2.extract_lane(own2, 0);
      store<f64>(target, load<f64>(target, 16) + mirrored, 16);
    }
    const target = realAddress(y, 3 * row);
    v128.store(target, add(laneSums(row0, row1), third01));
    store<f64>(target, laneSum(row2) + third2, 16);
  }
}

/** Adds to y the product of x with block rows first … end − 1 of a skew matrix, which has the same storage. */
export function skewProduct(
  start: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
  first: i32,
  end: i32,
): void {
  for (let row = first; row < end; row++) {
    const own = realAddress(x, 3 * row);
    const diagonal = integerAt(start, row + 1) - 1;
    for (let k = integerAt(start, row); k <= diagonal; k++) {
      const offset = 24 * (integerAt(columns, k) as usize);
      let mirrored = v128.splat<f64>(0);
      let third: f64 = 0;
      for (let i: usize = 0; i < 24; i += 8) {
        const entries = values + 72 * (k as usize) + 3 * i;
        const sum =
          laneSum(multiply(v128.load(entries), v128.load(x + offset))) +
          load<f64>(entries, 16) * load<f64>(x + offset, 16);
        store<f64>(realAddress(y, 3 * row) + i, load<f64>(realAddress(y, 3 * row) + i) + sum);
        mirrored = addProduct(mirrored, v128.load(entries), v128.load64_splat(own + i));
        third += load<f64>(entries, 16) * load<f64>(own + i);
      }
      if (k === diagonal) break;
      v128.store(y + offset, subtract(v128.load(y + offset), mirrored));
      store<f64>(y + offset, load<f64>(y + offset, 16) - third, 16);
    }
  }
}
