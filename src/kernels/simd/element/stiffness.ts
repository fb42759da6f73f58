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
import { dot3, get, set, tensorAt } from '../tensors';
import { meanTrace } from './force';
import {
  COLUMN_SIZE,
  cauchyStresses,
  derivatives,
  inverseJacobians,
  nodeColumns,
  nodeCount,
  nodeMeans,
  nodeRows,
  pairCount,
  stiffness,
  volumes,
} from './layout';
import { addMeanVolumeTerms, BULK_RESPONSE, findModuli, MODULI, removeDilatation } from './moduli';

/** σ dv of a pair, and then its sum over the element in both lanes. */
const STRESS = memory.data(6 * 16, 16);

/** Writes Bᵀ s for a Voigt vector s, in three entries that are `stride` bytes apart. */
function project(s: usize, x: v128, y: v128, z: v128, target: usize, stride: usize): void {
  const xy = v128.load(s, 48);
  const yz = v128.load(s, 64);
  const xz = v128.load(s, 80);
  v128.store(target, addProduct(addProduct(multiply(x, v128.load(s)), y, xy), z, xz));
  v128.store(target + stride, addProduct(addProduct(multiply(x, xy), y, v128.load(s, 16)), z, yz));
  v128.store(target + 2 * stride, addProduct(addProduct(multiply(x, xz), y, yz), z, v128.load(s, 32)));
}

/**
 * For one pair and every node: b in `nodeRows`; and in `nodeColumns` the three columns of P D P B dv, then σ b dv,
 * then Bᵀ P D m dv.
 */
function findColumns(pair: i32, isBbar: bool, withGeometry: bool): void {
  const inverse = tensorAt(inverseJacobians, pair, 9);
  const pairs = pairCount;
  let derivative = tensorAt(derivatives, pair * nodeCount, 3);
  let row = tensorAt(nodeRows, pair, 3);
  let column = tensorAt(nodeColumns, pair, COLUMN_SIZE);
  for (const end = tensorAt(derivative, nodeCount, 3); derivative < end; derivative += 48) {
    const x = inline.always(dot3(derivative, v128.load(inverse), v128.load(inverse, 48), v128.load(inverse, 96)));
    const y = inline.always(dot3(derivative, v128.load(inverse, 16), v128.load(inverse, 64), v128.load(inverse, 112)));
    const z = inline.always(dot3(derivative, v128.load(inverse, 32), v128.load(inverse, 80), v128.load(inverse, 128)));
    v128.store(row, x);
    v128.store(row, y, 16);
    v128.store(row, z, 32);
    for (let k: usize = 0; k < 96; k += 16) inline.always(project(MODULI + 6 * k, x, y, z, column + k, 96));
    if (isBbar) inline.always(project(BULK_RESPONSE, x, y, z, column + 336, 16));
    if (withGeometry) inline.always(project(STRESS, x, y, z, column + 288, 16));
    row = tensorAt(row, pairs, 3);
    column = tensorAt(column, pairs, COLUMN_SIZE);
  }
}

/** For each node, b̄, w and (∫ σ dv) b̄ in `nodeMeans`, with equal lanes. */
function findMeans(third: f64, bulk: f64, volume: f64): void {
  for (let node: i32 = 0; node < nodeCount; node++) {
    const means = tensorAt(nodeMeans, node, 9);
    for (let i: i32 = 0; i < 3; i++) {
      let gradient = both(0);
      let response = both(0);
      for (let pair: i32 = 0; pair < pairCount; pair++) {
        gradient = addProduct(gradient, get(tensorAt(nodeRows, node * pairCount + pair, 3), i), get(volumes, pair));
        response = add(response, get(tensorAt(nodeColumns, node * pairCount + pair, COLUMN_SIZE), 21 + i));
      }
      const mean = laneSum(gradient) / volume;
      set(means, i, both(mean));
      set(means, 3 + i, both(third * (laneSum(response) + 0.5 * third * bulk * mean)));
    }
    project(STRESS, get(means, 0), get(means, 1), get(means, 2), means + 96, 16);
  }
}

/** Column j of block ab, which is row j of block ba. `firstColumn` is column j of node b at the first pair. */
function findBlockColumn(
  firstRow: usize,
  endRow: usize,
  firstColumn: usize,
  a: usize,
  b: usize,
  j: usize,
  halfMirror: v128,
  target: usize,
): void {
  // The terms of the means are halved, since the two lanes are added.
  const mean = multiply(both(0.5), v128.load(b + 16 * j));
  const weight = multiply(halfMirror, v128.load(b + 16 * j, 48));
  let x = addProduct(multiply(v128.load(a, 48), mean), v128.load(a), weight);
  let y = addProduct(multiply(v128.load(a, 64), mean), v128.load(a, 16), weight);
  let z = addProduct(multiply(v128.load(a, 80), mean), v128.load(a, 32), weight);
  let s = firstColumn;
  let row = firstRow;
  do {
    const bx = v128.load(row);
    const by = v128.load(row, 16);
    const bz = v128.load(row, 32);
    const xy = v128.load(s, 48);
    const yz = v128.load(s, 64);
    const xz = v128.load(s, 80);
    x = add(x, addProduct(addProduct(multiply(bx, v128.load(s)), by, xy), bz, xz));
    y = add(y, addProduct(addProduct(multiply(bx, xy), by, v128.load(s, 16)), bz, yz));
    z = add(z, addProduct(addProduct(multiply(bx, xz), by, yz), bz, v128.load(s, 32)));
    s += 16 * COLUMN_SIZE;
    row += 48;
  } while (row < endRow);
  v128.store(target, laneSums(x, y));
  store<f64>(target, laneSum(z), 16);
}

/** ∫ gₐ · σ g_b dv */
function geometricTerm(a: i32, b: i32, takesMeans: bool): f64 {
  if (takesMeans) {
    const stressed = tensorAt(nodeMeans, b, 9) + 96;
    return f64x2.extract_lane(
      inline.always(dot3(tensorAt(nodeMeans, a, 9), get(stressed, 0), get(stressed, 1), get(stressed, 2))),
      0,
    );
  }
  let sum = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const stressed = tensorAt(nodeColumns, b * pairCount + pair, COLUMN_SIZE) + 288;
    sum = add(
      sum,
      dot3(tensorAt(nodeRows, a * pairCount + pair, 3), get(stressed, 0), get(stressed, 1), get(stressed, 2)),
    );
  }
  return laneSum(sum);
}

/** Fills the blocks ba with b ≥ a of `stiffness` from `tangents`, after `internalForce`. See `findModuli`. */
export function tangentStiffness(finite: bool, isBbar: bool, meanShare: f64, terms: i32, mirror: f64): void {
  const takesMeans = isBbar && terms !== EXACT_TERMS;
  const isMeanVolume = finite && terms === EXACT_TERMS && meanShare > 0 && mirror > 0;
  const meanStress = isMeanVolume ? multiply(both(1 / 3), meanTrace()) : both(0);
  const halfMirror = both(0.5 * mirror);
  const nodes = nodeCount;
  const pairs = pairCount;
  let volume = both(0);
  let bulk = both(0);
  for (let pair: i32 = 0; pair < pairs; pair++) {
    const pairVolume = get(volumes, pair);
    volume = add(volume, pairVolume);
    findModuli(pair, finite, terms, pairVolume, mirror);
    if (isBbar) bulk = add(bulk, removeDilatation(both(meanShare / 3), mirror));
    for (let k: i32 = 0; k < 6; k++) {
      const stress = multiply(pairVolume, get(cauchyStresses, 6 * pair + k));
      set(STRESS, k, takesMeans && pair > 0 ? add(get(STRESS, k), stress) : stress);
    }
    if (isMeanVolume) bulk = add(bulk, addMeanVolumeTerms(STRESS, multiply(pairVolume, meanStress), meanShare));
    findColumns(pair, isBbar, finite && !takesMeans);
  }
  if (isBbar) {
    for (let k: i32 = 0; k < 6; k++) set(STRESS, k, both(laneSum(get(STRESS, k))));
    findMeans(meanShare / 3, laneSum(bulk), laneSum(volume));
  } else memory.fill(nodeMeans, 0, 144 * nodes);

  for (let b: i32 = 0; b < nodes; b++) {
    const column = tensorAt(nodeColumns, b * pairs, COLUMN_SIZE);
    const meansOfB = tensorAt(nodeMeans, b, 9);
    for (let a: i32 = 0; a <= b; a++) {
      const block = realAddress(stiffness, 9 * (b * nodes + a));
      const row = tensorAt(nodeRows, a * pairs, 3);
      const endRow = tensorAt(row, pairs, 3);
      const meansOfA = tensorAt(nodeMeans, a, 9);
      inline.always(findBlockColumn(row, endRow, column, meansOfA, meansOfB, 0, halfMirror, block));
      inline.always(findBlockColumn(row, endRow, column + 96, meansOfA, meansOfB, 1, halfMirror, block + 24));
      inline.always(findBlockColumn(row, endRow, column + 192, meansOfA, meansOfB, 2, halfMirror, block + 48));
      if (!finite || mirror < 0) continue;
      const geometric = inline.always(geometricTerm(a, b, takesMeans));
      store<f64>(block, load<f64>(block) + geometric);
      store<f64>(block, load<f64>(block, 32) + geometric, 32);
      store<f64>(block, load<f64>(block, 64) + geometric, 64);
    }
  }
}
