// K = ∫ B̄ᵀ D B̄ dv + ∫ (gₐ · σ g_b) I dv.
//
// With bₐ = ∂Nₐ/∂x and b̄ₐ its element mean, B̄ₐ = Bₐ + m cₐᵀ, where m = (1 1 1 0 0 0) and
// cₐ = share · (b̄ₐ − bₐ)/3. The geometric term takes gₐ = b̄ₐ in a B-bar element, as WARP3D does, and bₐ otherwise.
//
// Per node and pair, `nodeRows` holds bₐ, cₐ and gₐ. `nodeColumns` holds, for each of the three columns of
// D B̄_b dv, its six components, their trace, and one component of σ g_b dv.

import { add, addProduct, both, laneSum, multiply, realAddress, subtract } from '../lanes';
import {
  COLUMN_SIZE,
  cauchyStresses,
  derivatives,
  inverseJacobians,
  nodeColumns,
  nodeCount,
  nodeRows,
  pairCount,
  ROW_SIZE,
  rotations,
  stiffness,
  tangents,
  volumes,
} from './layout';
import { apply6, dot3, dot6, gatherPair, get, set, tensorAt, trace } from './tensors';

const MODULI = memory.data(36 * 16, 16);
const HALF_ROTATED = memory.data(36 * 16, 16);
/** D m */
const BULK_RESPONSE = memory.data(6 * 16, 16);

function rowOf(node: i32, pair: i32): usize {
  return tensorAt(nodeRows, node * pairCount + pair, ROW_SIZE);
}

function findGradients(node: i32, isBbar: bool, meanShare: f64, volume: f64): void {
  for (let i: i32 = 0; i < 3; i++) {
    let integral = both(0);
    for (let pair: i32 = 0; pair < pairCount; pair++) {
      const column = tensorAt(inverseJacobians, 9 * pair + i, 1);
      const derivative = tensorAt(derivatives, pair * nodeCount + node, 3);
      const gradient = inline.always(dot3(derivative, v128.load(column), v128.load(column, 48), v128.load(column, 96)));
      set(inline.always(rowOf(node, pair)), i, gradient);
      integral = addProduct(integral, gradient, get(volumes, pair));
    }
    const mean = both(laneSum(integral) / volume);
    for (let pair: i32 = 0; pair < pairCount; pair++) {
      const entry = tensorAt(inline.always(rowOf(node, pair)), i, 1);
      v128.store(entry, multiply(both(meanShare * (1.0 / 3)), subtract(mean, v128.load(entry))), 48);
      v128.store(entry, isBbar ? mean : v128.load(entry), 96);
    }
  }
}

function lower(row: i32, column: i32, amount: v128): void {
  set(MODULI, 6 * row + column, subtract(get(MODULI, 6 * row + column), amount));
}

/**
 * D ← D − Q in the upper triangle (Dodds and Healy 1991, section 4.2). As in WARP3D, the three terms that couple
 * shears lack the factor ½ that theory gives them.
 */
function subtractStressTerms(stress: usize): void {
  const half = both(0.5);
  for (let i: i32 = 0; i < 3; i++) lower(i, i, multiply(both(2), get(stress, i)));
  lower(0, 3, get(stress, 3));
  lower(1, 3, get(stress, 3));
  lower(1, 4, get(stress, 4));
  lower(2, 4, get(stress, 4));
  lower(0, 5, get(stress, 5));
  lower(2, 5, get(stress, 5));
  lower(3, 3, multiply(half, add(get(stress, 0), get(stress, 1))));
  lower(4, 4, multiply(half, add(get(stress, 1), get(stress, 2))));
  lower(5, 5, multiply(half, add(get(stress, 0), get(stress, 2))));
  lower(3, 4, get(stress, 5));
  lower(3, 5, get(stress, 4));
  lower(4, 5, get(stress, 3));
}

/** The symmetric part of the material's tangent, in the global frame and times the point's volume. */
function findModuli(pair: i32, finite: bool, withStressTerms: bool): void {
  gatherPair(tensorAt(tangents, pair, 36), 36, MODULI);
  for (let i: i32 = 0; i < 6; i++) {
    for (let j = i + 1; j < 6; j++) {
      const mean = multiply(both(0.5), add(get(MODULI, 6 * i + j), get(MODULI, 6 * j + i)));
      set(MODULI, 6 * i + j, mean);
      set(MODULI, 6 * j + i, mean);
    }
  }
  if (finite) {
    const rotation = tensorAt(rotations, pair, 36);
    for (let i: i32 = 0; i < 6; i++) apply6(MODULI, tensorAt(rotation, i, 6), tensorAt(HALF_ROTATED, i, 6));
    for (let i: i32 = 0; i < 6; i++) {
      for (let j = i; j < 6; j++) {
        set(MODULI, 6 * i + j, inline.always(dot6(tensorAt(HALF_ROTATED, i, 6), tensorAt(rotation, j, 6))));
      }
    }
    if (withStressTerms) subtractStressTerms(tensorAt(cauchyStresses, pair, 6));
  }
  const volume = get(volumes, pair);
  for (let i: i32 = 0; i < 6; i++) {
    for (let j = i; j < 6; j++) {
      const entry = multiply(volume, get(MODULI, 6 * i + j));
      set(MODULI, 6 * i + j, entry);
      set(MODULI, 6 * j + i, entry);
    }
  }
  for (let i: i32 = 0; i < 6; i++) set(BULK_RESPONSE, i, trace(tensorAt(MODULI, i, 6)));
}

/** Row i of B̄ₐᵀ times a Voigt vector. `x`, `y` and `z` are the vector's components ix, iy and iz. */
function weigh(row: usize, shift: v128, x: v128, y: v128, z: v128, vectorTrace: v128): v128 {
  return addProduct(inline.always(dot3(row, x, y, z)), shift, vectorTrace);
}

function findColumns(node: i32, pair: i32, stressScale: v128): void {
  const row = inline.always(rowOf(node, pair));
  const column = tensorAt(nodeColumns, node * pairCount + pair, COLUMN_SIZE);
  for (let k: i32 = 0; k < 6; k++) {
    const d = tensorAt(MODULI, k, 6);
    const bulk = get(BULK_RESPONSE, k);
    const entry = tensorAt(column, k, 1);
    const xy = v128.load(d, 48);
    const yz = v128.load(d, 64);
    const xz = v128.load(d, 80);
    v128.store(entry, inline.always(weigh(row, v128.load(row, 48), v128.load(d), xy, xz, bulk)));
    v128.store(entry, inline.always(weigh(row, v128.load(row, 64), xy, v128.load(d, 16), yz, bulk)), 128);
    v128.store(entry, inline.always(weigh(row, v128.load(row, 80), xz, yz, v128.load(d, 32), bulk)), 256);
  }
  v128.store(column, trace(column), 96);
  v128.store(column, trace(column + 128), 224);
  v128.store(column, trace(column + 256), 352);
  const s = tensorAt(cauchyStresses, pair, 6);
  const g = row + 96;
  v128.store(column, multiply(stressScale, inline.always(dot3(g, get(s, 0), get(s, 3), get(s, 5)))), 112);
  v128.store(column, multiply(stressScale, inline.always(dot3(g, get(s, 3), get(s, 1), get(s, 4)))), 240);
  v128.store(column, multiply(stressScale, inline.always(dot3(g, get(s, 5), get(s, 4), get(s, 2)))), 368);
}

/** The 3×3 block of nodes a ≤ b, and its mirror image. */
function findBlock(a: i32, b: i32): void {
  const block = realAddress(stiffness, 9 * (a * nodeCount + b));
  const mirror = realAddress(stiffness, 9 * (b * nodeCount + a));
  const firstRow = inline.always(rowOf(a, 0));
  const endRow = tensorAt(firstRow, pairCount, ROW_SIZE);
  const firstColumn = tensorAt(nodeColumns, b * pairCount, COLUMN_SIZE);
  let geometric = both(0);
  for (let j: usize = 0; j < 3; j++) {
    let x = both(0);
    let y = both(0);
    let z = both(0);
    let s = firstColumn + 128 * j;
    for (let row = firstRow; row < endRow; row += 16 * ROW_SIZE) {
      const xy = v128.load(s, 48);
      const yz = v128.load(s, 64);
      const xz = v128.load(s, 80);
      const sum = v128.load(s, 96);
      x = add(x, inline.always(weigh(row, v128.load(row, 48), v128.load(s), xy, xz, sum)));
      y = add(y, inline.always(weigh(row, v128.load(row, 64), xy, v128.load(s, 16), yz, sum)));
      z = add(z, inline.always(weigh(row, v128.load(row, 80), xz, yz, v128.load(s, 32), sum)));
      geometric = addProduct(geometric, v128.load(row + 16 * j, 96), v128.load(s, 112));
      s += 16 * COLUMN_SIZE;
    }
    store<f64>(mirror + 24 * j, laneSum(x));
    store<f64>(mirror + 24 * j, laneSum(y), 8);
    store<f64>(mirror + 24 * j, laneSum(z), 16);
    store<f64>(block + 8 * j, laneSum(x));
    store<f64>(block + 8 * j, laneSum(y), 24);
    store<f64>(block + 8 * j, laneSum(z), 48);
  }
  for (let diagonal: usize = 0; diagonal < 72; diagonal += 32) {
    const entry = load<f64>(block + diagonal) + laneSum(geometric);
    store<f64>(block + diagonal, entry);
    store<f64>(mirror + diagonal, entry);
  }
}

/** Fills `stiffness` from `tangents`, after `internalForce`. */
export function tangentStiffness(finite: bool, isBbar: bool, meanShare: f64, withStressTerms: bool): void {
  let volume = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) volume = add(volume, get(volumes, pair));
  for (let node: i32 = 0; node < nodeCount; node++) findGradients(node, isBbar, meanShare, laneSum(volume));
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    findModuli(pair, finite, withStressTerms);
    const stressScale = finite ? get(volumes, pair) : both(0);
    for (let node: i32 = 0; node < nodeCount; node++) findColumns(node, pair, stressScale);
  }
  for (let a: i32 = 0; a < nodeCount; a++) {
    for (let b = a; b < nodeCount; b++) findBlock(a, b);
  }
}
