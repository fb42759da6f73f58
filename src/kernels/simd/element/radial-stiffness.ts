// The small-strain stiffness for tangents in the short form, without B-bar. With bₐ = ∂Nₐ/∂x and M = ∫ G bₐ b_bᵀ dv,
//
//     K_ab = r M + Mᵀ + (tr M) I + ∫ (λ − r G) bₐ b_bᵀ dv + ∫ c (n bₐ)(n b_b)ᵀ dv
//
// for any r. Where r is the ratio λ / G of all points and they are elastic, the last two terms vanish, and a block costs
// 9 products for each point in place of 27. Each term is a sum of outer products of a row and a column.

import { RADIAL_BULK, RADIAL_DIRECTION, RADIAL_FACTOR, RADIAL_SHEAR, RADIAL_SIZE } from '../../point-layout';
import { add, addProduct, both, laneSum, laneSums, multiply, realAddress, subtractProduct } from '../lanes';
import { applySymmetric, get, rowProduct, tensorAt } from '../tensors';
import { deliver, NO_MEANS } from './delivery';
import {
  derivatives,
  inverseJacobians,
  nodeColumns,
  nodeCount,
  nodeRows,
  pairCount,
  radialModuli,
  volumes,
} from './layout';
import { gatherRadialModuli, RADIAL } from './radial-moduli';

/** A value of λ − r G below this share of K is round-off. */
const ROUND_OFF: f64 = 1e-15;

/** The ratio r, and the bytes that all terms of a node take. */
let lameRatio: f64 = 0;
let termBytes: usize = 0;

/** Returns K / G of the point with the largest G, or 0 if no point has any. */
function stiffestRatio(): f64 {
  let shear: f64 = 0;
  let bulk: f64 = 0;
  for (let point: i32 = 0; point < 2 * pairCount; point++) {
    const moduli = realAddress(radialModuli, point * RADIAL_SIZE);
    if (!(load<f64>(moduli, 8 * RADIAL_SHEAR) > shear)) continue;
    shear = load<f64>(moduli, 8 * RADIAL_SHEAR);
    bulk = load<f64>(moduli, 8 * RADIAL_BULK);
  }
  return shear > 0 ? bulk / shear : 0;
}

function scale3(a: usize, factor: v128, result: usize): void {
  v128.store(result, multiply(v128.load(a), factor));
  v128.store(result, multiply(v128.load(a, 16), factor), 16);
  v128.store(result, multiply(v128.load(a, 32), factor), 32);
}

/**
 * Writes the rows and the columns of all terms from `radialModuli`, as [node][term][3] with room for three terms for each
 * pair. Those of M come first.
 */
export function findRadialTerms(): void {
  const ratio = stiffestRatio();
  const stride = (144 * pairCount) as usize;
  const end = stride * (nodeCount as usize);
  let count = pairCount;
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const inverse = tensorAt(inverseJacobians, pair, 9);
    const gradients = tensorAt(nodeRows, pair, 3);
    const flows = gatherRadialModuli(pair);
    const shear = multiply(get(volumes, pair), get(RADIAL, RADIAL_SHEAR));
    const bulk = multiply(get(volumes, pair), get(RADIAL, RADIAL_BULK));
    const factor = multiply(get(volumes, pair), get(RADIAL, RADIAL_FACTOR));
    const excess = subtractProduct(bulk, both(ratio), shear);
    let derivative = tensorAt(derivatives, pair * nodeCount, 3);
    for (let node: usize = 0; node < end; node += stride, derivative += 48) {
      inline.always(rowProduct(derivative, inverse, gradients + node));
      inline.always(scale3(gradients + node, shear, tensorAt(nodeColumns + node, pair, 3)));
    }
    if (v128.any_true(f64x2.gt(f64x2.abs(excess), multiply(both(ROUND_OFF), f64x2.abs(bulk))))) {
      for (let node: usize = 0; node < end; node += stride) {
        inline.always(scale3(gradients + node, both(1), tensorAt(nodeRows + node, count, 3)));
        inline.always(scale3(gradients + node, excess, tensorAt(nodeColumns + node, count, 3)));
      }
      count++;
    }
    if (!flows) continue;
    const direction = tensorAt(RADIAL, RADIAL_DIRECTION, 1);
    for (let node: usize = 0; node < end; node += stride) {
      const b = gradients + node;
      const row = tensorAt(nodeRows + node, count, 3);
      inline.always(applySymmetric(direction, v128.load(b), v128.load(b, 16), v128.load(b, 32), row, 16));
      inline.always(scale3(row, factor, tensorAt(nodeColumns + node, count, 3)));
    }
    count++;
  }
  lameRatio = ratio - 2.0 / 3;
  termBytes = (48 * count) as usize;
}

/** Delivers one block, after `findRadialTerms`. */
export function deliverRadialBlock(row: i32, column: i32, index: i32): void {
  const shearEnd = (48 * pairCount) as usize;
  const end = termBytes;
  const rows = nodeRows + shearEnd * 3 * (row as usize);
  const columns = nodeColumns + shearEnd * 3 * (column as usize);
  let xx = both(0);
  let xy = xx;
  let xz = xx;
  let yx = xx;
  let yy = xx;
  let yz = xx;
  let zx = xx;
  let zy = xx;
  let zz = xx;
  let term: usize = 0;
  for (let stop = shearEnd; ; stop = end) {
    do {
      const x = v128.load(columns + term);
      const y = v128.load(columns + term, 16);
      const z = v128.load(columns + term, 32);
      const first = v128.load(rows + term);
      const second = v128.load(rows + term, 16);
      const third = v128.load(rows + term, 32);
      xx = addProduct(xx, first, x);
      xy = addProduct(xy, first, y);
      xz = addProduct(xz, first, z);
      yx = addProduct(yx, second, x);
      yy = addProduct(yy, second, y);
      yz = addProduct(yz, second, z);
      zx = addProduct(zx, third, x);
      zy = addProduct(zy, third, y);
      zz = addProduct(zz, third, z);
      term += 48;
    } while (term < stop);
    if (stop !== shearEnd) break;
    const ratio = both(lameRatio);
    const trace = add(add(xx, yy), zz);
    xx = addProduct(add(xx, trace), ratio, xx);
    yy = addProduct(add(yy, trace), ratio, yy);
    zz = addProduct(add(zz, trace), ratio, zz);
    const upperXy = addProduct(yx, ratio, xy);
    const upperYz = addProduct(zy, ratio, yz);
    const upperXz = addProduct(zx, ratio, xz);
    yx = addProduct(xy, ratio, yx);
    zy = addProduct(yz, ratio, zy);
    zx = addProduct(xz, ratio, zx);
    xy = upperXy;
    yz = upperYz;
    xz = upperXz;
    if (end === shearEnd) break;
  }
  inline.always(
    deliver(
      row,
      column,
      index,
      NO_MEANS,
      laneSums(xx, xy),
      laneSum(xz),
      laneSums(yx, yy),
      laneSum(yz),
      laneSums(zx, zy),
      laneSum(zz),
    ),
  );
}
