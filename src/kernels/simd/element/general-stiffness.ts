// The blocks ∫ Bₐᵀ D B_b dv + ∫ (bₐ · σ b_b) I dv, for any moduli and any shape.

import { add, addProduct, both, laneSum, laneSums } from '../lanes';
import { dot3, rowProduct, tensorAt } from '../tensors';
import { deliver } from './delivery';
import { COLUMN_SIZE, derivatives, inverseJacobians, nodeColumns, nodeCount, nodeRows, pairCount } from './layout';
import { findColumns } from './moduli';

const BLOCK = memory.data(9 * 8, 16);

/** For one pair and every node, writes b to `nodeRows`, and what `findColumns` makes of it to `nodeColumns`. */
export function findNodeColumns(pair: i32, withGeometry: bool): void {
  const inverse = tensorAt(inverseJacobians, pair, 9);
  for (let node: i32 = 0; node < nodeCount; node++) {
    const row = tensorAt(nodeRows, node * pairCount + pair, 3);
    inline.always(rowProduct(tensorAt(derivatives, pair * nodeCount + node, 3), inverse, row));
    findColumns(row, withGeometry, tensorAt(nodeColumns, node * pairCount + pair, COLUMN_SIZE));
  }
}

/** Column j of block ab, which is row j of block ba. `firstColumn` is column j of node b at the first pair. */
function findBlockColumn(firstRow: usize, endRow: usize, firstColumn: usize, target: usize): void {
  let x = both(0);
  let y = x;
  let z = x;
  let s = firstColumn;
  let row = firstRow;
  do {
    const bx = v128.load(row);
    const by = v128.load(row, 16);
    const bz = v128.load(row, 32);
    const xy = v128.load(s, 48);
    const yz = v128.load(s, 64);
    const xz = v128.load(s, 80);
    x = addProduct(addProduct(addProduct(x, bx, v128.load(s)), by, xy), bz, xz);
    y = addProduct(addProduct(addProduct(y, bx, xy), by, v128.load(s, 16)), bz, yz);
    z = addProduct(addProduct(addProduct(z, bx, xz), by, yz), bz, v128.load(s, 32));
    s += 16 * COLUMN_SIZE;
    row += 48;
  } while (row < endRow);
  v128.store(target, laneSums(x, y));
  store<f64>(target, laneSum(z), 16);
}

/** ∫ bₐ · σ b_b dv */
function geometricTerm(firstRow: usize, endRow: usize, firstColumn: usize): f64 {
  let sum = both(0);
  for (let row = firstRow, s = firstColumn; row < endRow; row += 48, s += 16 * COLUMN_SIZE)
    sum = add(sum, inline.always(dot3(row, v128.load(s, 288), v128.load(s, 304), v128.load(s, 320))));
  return laneSum(sum);
}

/** Delivers the block of row node b and column node a, once `findNodeColumns` has had all pairs. */
export function deliverGeneralBlock(b: i32, a: i32, index: i32, means: i32, withGeometry: bool): void {
  const column = tensorAt(nodeColumns, b * pairCount, COLUMN_SIZE);
  const row = tensorAt(nodeRows, a * pairCount, 3);
  const endRow = tensorAt(row, pairCount, 3);
  inline.always(findBlockColumn(row, endRow, column, BLOCK));
  inline.always(findBlockColumn(row, endRow, column + 96, BLOCK + 24));
  inline.always(findBlockColumn(row, endRow, column + 192, BLOCK + 48));
  const geometric = withGeometry ? inline.always(geometricTerm(row, endRow, column)) : 0;
  const xs = add(v128.load(BLOCK), f64x2(geometric, 0));
  const ys = add(v128.load(BLOCK, 24), f64x2(0, geometric));
  const zz = load<f64>(BLOCK, 64) + geometric;
  inline.always(
    deliver(b, a, index, means, xs, load<f64>(BLOCK, 16), ys, load<f64>(BLOCK, 40), v128.load(BLOCK, 48), zz),
  );
}
