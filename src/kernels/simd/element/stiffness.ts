// K = ∫ B̄ᵀ D B̄ dv + ∫ (gₐ · σ g_b) I dv.
//
// With bₐ = ∂Nₐ/∂x, b̄ₐ its element mean, m = (1 1 1 0 0 0) and t a third of the mean's share,
// B̄ₐ = P Bₐ + t m b̄ₐᵀ, where P = I − t m mᵀ. So B̄ is never formed:
//
//     K_ab = ∫ Bₐᵀ (P D P) B_b dv + wₐ b̄_bᵀ + b̄ₐ w_bᵀ,   wₐ = t ∫ Bₐᵀ P D m dv + ½ t² b̄ₐ ∫ mᵀ D m dv
//
// The geometric term takes gₐ = b̄ₐ in a B-bar element with the terms of WARP3D, and bₐ otherwise.
// The skew part of D gives a skew K, in which the last term changes its sign.

import { EXACT_TERMS } from '../../point-layout';
import { add, addProduct, both, laneSum, laneSums, multiply, realAddress } from '../lanes';
import { dot3, get, rowProduct, tensorAt } from '../tensors';
import { findParametricModuli, integrateBrick } from './brick-stiffness';
import { meanTrace } from './force';
import { findFlux } from './interpolation';
import {
  COLUMN_SIZE,
  derivatives,
  inverseJacobians,
  isBrick,
  nodeColumns,
  nodeCount,
  nodeRows,
  pairCount,
  stiffness,
  volumes,
} from './layout';
import { addMeanTerms, addToDiagonal } from './mean-dilatation';
import { addMeanVolumeTerms, BULK_RESPONSE, findColumns, findModuli, removeDilatation } from './moduli';
import { integrateRadialBrick } from './radial-brick';
import { integrateRadial } from './radial-stiffness';

/** For one pair and every node, writes b to `nodeRows`, and what `findColumns` makes of it to `nodeColumns`. */
function findNodeColumns(pair: i32, withGeometry: bool): void {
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

/** Fills `stiffness`, once `findNodeColumns` has had all pairs. */
function integrateColumns(withGeometry: bool): void {
  const nodes = nodeCount;
  const pairs = pairCount;
  for (let b: i32 = 0; b < nodes; b++) {
    const column = tensorAt(nodeColumns, b * pairs, COLUMN_SIZE);
    for (let a: i32 = 0; a <= b; a++) {
      const block = realAddress(stiffness, 9 * (b * nodes + a));
      const row = tensorAt(nodeRows, a * pairs, 3);
      const endRow = tensorAt(row, pairs, 3);
      inline.always(findBlockColumn(row, endRow, column, block));
      inline.always(findBlockColumn(row, endRow, column + 96, block + 24));
      inline.always(findBlockColumn(row, endRow, column + 192, block + 48));
      if (withGeometry) addToDiagonal(block, inline.always(geometricTerm(row, endRow, column)));
    }
  }
}

/**
 * Fills the blocks ba with b ≥ a of `stiffness`, after `internalForce`. It reads `radialModuli` if `isRadial`, and
 * otherwise `tangents`. See `findModuli`.
 */
export function tangentStiffness(
  finite: bool,
  isRadial: bool,
  isBbar: bool,
  meanShare: f64,
  terms: i32,
  mirror: f64,
): void {
  if (isRadial && !finite && (isBrick || !isBbar)) {
    if (isBrick) integrateRadialBrick(isBbar, meanShare);
    else integrateRadial();
    return;
  }
  const hasGeometry = finite && mirror > 0;
  const takesMeans = isBbar && terms !== EXACT_TERMS;
  const withGeometry = hasGeometry && !takesMeans;
  const isMeanVolume = hasGeometry && terms === EXACT_TERMS && meanShare > 0;
  const meanStress = isMeanVolume ? multiply(both(1.0 / 3), meanTrace()) : both(0);
  const byTransforms = isBrick && mirror > 0;
  let bulk = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const volume = get(volumes, pair);
    findModuli(pair, finite, isRadial, terms, volume, mirror);
    if (isBbar) {
      bulk = add(bulk, removeDilatation(both(meanShare / 3), mirror));
      if (isMeanVolume) bulk = add(bulk, addMeanVolumeTerms(multiply(volume, meanStress), meanShare));
      findFlux(pair, BULK_RESPONSE);
    }
    if (byTransforms) findParametricModuli(pair, withGeometry);
    else findNodeColumns(pair, withGeometry);
  }
  if (byTransforms) integrateBrick();
  else integrateColumns(withGeometry);
  if (isBbar) addMeanTerms(meanShare / 3, laneSum(bulk), hasGeometry && takesMeans, mirror);
}
