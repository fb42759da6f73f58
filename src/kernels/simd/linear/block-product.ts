import { add, addProduct, integerAt, laneSum, multiply, realAddress, subtract } from '../lanes';

function swapped(a: v128): v128 {
  return v128.shuffle<f64>(a, a, 1, 0);
}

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
  // The blocks are read strictly in their order. A look ahead, even to the diagonal, halves the speed of the prefetcher.
  let block = values + 72 * (integerAt(start, first) as usize);
  let column = columns + 4 * (integerAt(start, first) as usize);
  for (let row = first; row < end; row++) {
    const rowEnd = columns + 4 * (integerAt(start, row + 1) as usize);
    const ownXY = v128.load(realAddress(x, 3 * row));
    const ownYX = swapped(ownXY);
    const ownZ = v128.load64_splat(realAddress(x, 3 * row), 16);
    let sumXY = i32x4.splat(0);
    let sumYX = sumXY;
    let sumZ = sumXY;
    while (true) {
      const offset = 24 * (load<i32>(column) as usize);
      const xy = v128.load(x + offset);
      const z = v128.load64_splat(x + offset, 16);
      // These are the entries (00, 11), (10, 01), (02, 12), (20, 21) and (22, none) of the block.
      const diagonal = v128.load64_lane(block, v128.load64_zero(block), 1, 32);
      const crossed = v128.load64_lane(block, v128.load64_zero(block, 24), 1, 8);
      const lastColumn = v128.load64_lane(block, v128.load64_zero(block, 16), 1, 40);
      const lastRow = v128.load(block, 48);
      const corner = v128.load64_zero(block, 64);
      sumXY = addProduct(addProduct(sumXY, diagonal, xy), lastColumn, z);
      sumYX = addProduct(sumYX, crossed, xy);
      sumZ = addProduct(addProduct(sumZ, lastRow, xy), corner, z);
      block += 72;
      column += 4;
      if (column >= rowEnd) break;
      const target = y + offset;
      const mirrored = addProduct(addProduct(v128.load(target), diagonal, ownXY), crossed, ownYX);
      v128.store(target, addProduct(mirrored, lastRow, ownZ));
      const third = addProduct(addProduct(v128.load64_zero(target, 16), corner, ownZ), lastColumn, ownXY);
      store<f64>(target, laneSum(third), 16);
    }
    v128.store(realAddress(y, 3 * row), add(sumXY, swapped(sumYX)));
    store<f64>(realAddress(y, 3 * row), laneSum(sumZ), 16);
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
