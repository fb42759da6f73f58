import { add, addProduct, both, integerAt, laneSum, laneSums, realAddress } from '../lanes';

/** y = A x in block rows first … end − 1 of a sparse matrix of 3×3 blocks, each stored row by row. */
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
    // The first two columns of each row of a block make one vector; the third column makes the other two.
    let row0 = both(0);
    let row1 = both(0);
    let row2 = both(0);
    let third01 = both(0);
    let third2: f64 = 0;
    const last = integerAt(start, row + 1);
    for (let k = integerAt(start, row); k < last; k++) {
      const block = values + 72 * (k as usize);
      const source = realAddress(x, 3 * integerAt(columns, k));
      const xy = v128.load(source);
      const z = v128.load64_splat(source, 16);
      row0 = addProduct(row0, v128.load(block), xy);
      row1 = addProduct(row1, v128.load(block, 24), xy);
      row2 = addProduct(row2, v128.load(block, 48), xy);
      third01 = addProduct(third01, v128.load64_lane(block, v128.load(block, 16), 1, 40), z);
      third2 += load<f64>(block, 64) * f64x2.extract_lane(z, 0);
    }
    const target = realAddress(y, 3 * row);
    v128.store(target, add(laneSums(row0, row1), third01));
    store<f64>(target, laneSum(row2) + third2, 16);
  }
}
