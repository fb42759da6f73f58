// Sweeps over stored element matrices.
//
// A symmetric matrix, padded to an even order, is stored as its upper triangle of 2×2 tiles, row of tiles by row of
// tiles. Elements follow one another without gaps. `start` and `groups` list the groups of three equations of each
// element, and `scratch` must hold two vectors of the largest element.

import { add, addProduct, both, integerAt, laneSum, laneSums, multiply, realAddress, subtract } from '../lanes';

/** Bytes in the padded vector of an element. */
function vectorBytes(start: usize, element: i32): usize {
  return (((3 * (integerAt(start, element + 1) - integerAt(start, element)) + 1) & ~1) as usize) << 3;
}

function matrixBytes(bytes: usize): usize {
  return (bytes >> 4) * (bytes + 16);
}

function gather(start: usize, groups: usize, element: i32, vector: usize, local: usize): void {
  let target = local;
  for (let k = integerAt(start, element); k < integerAt(start, element + 1); k++) {
    const source = realAddress(vector, 3 * integerAt(groups, k));
    v128.store(target, v128.load(source));
    store<f64>(target, load<f64>(source, 16), 16);
    target += 24;
  }
  store<f64>(target, 0);
}

function scatter(start: usize, groups: usize, element: i32, local: usize, vector: usize): void {
  let source = local;
  for (let k = integerAt(start, element); k < integerAt(start, element + 1); k++) {
    const target = realAddress(vector, 3 * integerAt(groups, k));
    v128.store(target, v128.load(source));
    store<f64>(target, load<f64>(source, 16), 16);
    source += 24;
  }
}

/** y += Kₑ x for elements first … end − 1, whose matrices begin at `matrices`. */
export function elementProducts(
  start: usize,
  groups: usize,
  matrices: usize,
  first: i32,
  end: i32,
  scratch: usize,
  x: usize,
  y: usize,
): void {
  let tile = matrices;
  for (let element = first; element < end; element++) {
    const bytes = vectorBytes(start, element);
    const result = scratch + bytes + 16;
    gather(start, groups, element, x, scratch);
    gather(start, groups, element, y, result);
    for (let i: usize = 0; i < bytes; i += 16) {
      const own = v128.load(scratch + i);
      const upperValue = v128.load64_splat(scratch + i);
      const lowerValue = v128.load64_splat(scratch + i, 8);
      let upperSum = multiply(v128.load(tile), own);
      let lowerSum = multiply(v128.load(tile, 16), own);
      tile += 32;
      for (let j = i + 16; j < bytes; j += 16) {
        const upper = v128.load(tile);
        const lower = v128.load(tile, 16);
        const other = v128.load(scratch + j);
        upperSum = addProduct(upperSum, upper, other);
        lowerSum = addProduct(lowerSum, lower, other);
        v128.store(result + j, add(v128.load(result + j), addProduct(multiply(upper, upperValue), lower, lowerValue)));
        tile += 32;
      }
      v128.store(result + i, add(v128.load(result + i), laneSums(upperSum, lowerSum)));
    }
    scatter(start, groups, element, result, y);
  }
}

/** z ← Uₑ⁻ᵀ z for elements first … end − 1 in turn. Uₑ is upper triangular with a unit diagonal. */
export function forwardSweep(
  start: usize,
  groups: usize,
  factors: usize,
  first: i32,
  end: i32,
  scratch: usize,
  z: usize,
): void {
  let tile = factors;
  for (let element = first; element < end; element++) {
    const bytes = vectorBytes(start, element);
    gather(start, groups, element, z, scratch);
    for (let i: usize = 0; i < bytes; i += 16) {
      const upperValue = load<f64>(scratch + i);
      const lowerValue = load<f64>(scratch + i, 8) - load<f64>(tile, 8) * upperValue;
      store<f64>(scratch + i, lowerValue, 8);
      tile += 32;
      for (let j = i + 16; j < bytes; j += 16) {
        const change = addProduct(multiply(v128.load(tile), both(upperValue)), v128.load(tile, 16), both(lowerValue));
        v128.store(scratch + j, subtract(v128.load(scratch + j), change));
        tile += 32;
      }
    }
    scatter(start, groups, element, scratch, z);
  }
}

/** z ← Uₑ⁻¹ z for elements end − 1 … first in turn, whose factors end at `factorsEnd`. */
export function backwardSweep(
  start: usize,
  groups: usize,
  factorsEnd: usize,
  first: i32,
  end: i32,
  scratch: usize,
  z: usize,
): void {
  let tile = factorsEnd;
  for (let element = end - 1; element >= first; element--) {
    const bytes = vectorBytes(start, element);
    gather(start, groups, element, z, scratch);
    for (let rowsEnd = bytes; rowsEnd > 0; rowsEnd -= 16) {
      let upperSum = both(0);
      let lowerSum = both(0);
      for (let j = bytes - 16; j >= rowsEnd; j -= 16) {
        tile -= 32;
        upperSum = addProduct(upperSum, v128.load(tile), v128.load(scratch + j));
        lowerSum = addProduct(lowerSum, v128.load(tile, 16), v128.load(scratch + j));
      }
      tile -= 32;
      const own = scratch + rowsEnd - 16;
      const lowerValue = load<f64>(own, 8) - laneSum(lowerSum);
      const upperValue = load<f64>(own) - laneSum(upperSum) - load<f64>(tile, 8) * lowerValue;
      v128.store(own, f64x2(upperValue, lowerValue));
    }
    scatter(start, groups, element, scratch, z);
  }
}

/** A smaller pivot of the regularized matrix is raised to this, which keeps the preconditioner positive definite. */
const LEAST_PIVOT: f64 = 0.01;

/**
 * Returns the base address of a row of a stored matrix. The pair of columns that lies at byte j of a vector lies at
 * this address + 2 j.
 */
function rowBase(matrix: usize, bytes: usize, row: usize): usize {
  const tileRow = row >> 1;
  return matrix + matrixBytes(bytes) - matrixBytes(bytes - 16 * tileRow) - 32 * tileRow + 16 * (row & 1);
}

function entryAddress(base: usize, column: usize): usize {
  return base + 32 * (column >> 1) + 8 * (column & 1);
}

/** Writes I + S (K − diag K) S, with the diagonal of S in `scales`. */
function regularize(matrix: usize, bytes: usize, scales: usize, result: usize): void {
  for (let row: usize = 0; row < bytes >> 3; row++) {
    const source = rowBase(matrix, bytes, row);
    const target = source - matrix + result;
    const scale = v128.load64_splat(scales + 8 * row);
    for (let j: usize = 16 * (row >> 1); j < bytes; j += 16) {
      v128.store(target + 2 * j, multiply(multiply(scale, v128.load(scales + j)), v128.load(source + 2 * j)));
    }
    store<f64>(entryAddress(target, row), 1);
  }
}

/** Overwrites a matrix with U of Uᵀ D U, and multiplies each entry of `pivots` by that of D. */
function factorInPlace(matrix: usize, bytes: usize, pivots: usize): void {
  const order = bytes >> 3;
  for (let k: usize = 0; k < order; k++) {
    const pivotRow = rowBase(matrix, bytes, k);
    const pivot = max(load<f64>(entryAddress(pivotRow, k)), LEAST_PIVOT);
    const inverse = 1 / pivot;
    store<f64>(pivots + 8 * k, load<f64>(pivots + 8 * k) * pivot);
    for (let i = k + 1; i < order; i++) {
      const row = rowBase(matrix, bytes, i);
      const multiplier = both(load<f64>(entryAddress(pivotRow, i)) * inverse);
      for (let j: usize = 32 * (i >> 1); j < 2 * bytes; j += 32) {
        v128.store(row + j, subtract(v128.load(row + j), multiply(multiplier, v128.load(pivotRow + j))));
      }
    }
    for (let j: usize = 32 * (k >> 1); j < 2 * bytes; j += 32) {
      v128.store(pivotRow + j, multiply(v128.load(pivotRow + j), both(inverse)));
    }
  }
}

/** The Crout factors of the Winget-regularized matrices (1994 WARP3D manual, equations 1.53 to 1.57 and 1.64). */
export function factorElements(
  start: usize,
  groups: usize,
  matrices: usize,
  first: i32,
  end: i32,
  scratch: usize,
  scales: usize,
  factors: usize,
  pivotProducts: usize,
): void {
  let offset: usize = 0;
  for (let element = first; element < end; element++) {
    const bytes = vectorBytes(start, element);
    gather(start, groups, element, scales, scratch);
    regularize(matrices + offset, bytes, scratch, factors + offset);
    gather(start, groups, element, pivotProducts, scratch);
    factorInPlace(factors + offset, bytes, scratch);
    scatter(start, groups, element, scratch, pivotProducts);
    offset += matrixBytes(bytes);
  }
}
