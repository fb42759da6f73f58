// The moduli that the stiffness integrates, for one pair of points.

import { EXACT_TERMS, NO_TERMS } from '../../point-layout';
import { add, addProduct, both, multiply, subtract, subtractProduct } from '../lanes';
import { apply6, applySymmetric, dot6, gatherPair, get, scale6, set, tensorAt, trace, voigtRotation } from '../tensors';
import { cauchyStresses, rotations, tangents, volumeShares } from './layout';
import { findRadialModuli } from './radial-moduli';

/** The 6×6 moduli D of the current pair of points. */
export const MODULI = memory.data(36 * 16, 16);
/** What `removeDilatation` leaves of the moduli times m = (1 1 1 0 0 0). */
export const BULK_RESPONSE = memory.data(6 * 16, 16);
/** σ dv, in finite strain. */
export const STRESS = memory.data(6 * 16, 16);
const VOIGT_ROTATION = memory.data(36 * 16, 16);
const HALF_ROTATED = memory.data(36 * 16, 16);

/** Subtracts an amount from an entry of the symmetric moduli, and from its mirror image. */
function lower(row: i32, column: i32, amount: v128): void {
  const entry = subtract(get(MODULI, 6 * row + column), amount);
  set(MODULI, 6 * row + column, entry);
  if (row !== column) set(MODULI, 6 * column + row, entry);
}

/**
 * D ← D − Q (Dodds and Healy 1991, section 4.2). Theory gives the three terms that couple shears the factor ½, and
 * WARP3D gives them 1.
 */
function subtractStressTerms(coupling: v128): void {
  const half = both(0.5);
  const xx = get(STRESS, 0);
  const yy = get(STRESS, 1);
  const zz = get(STRESS, 2);
  const xy = get(STRESS, 3);
  const yz = get(STRESS, 4);
  const xz = get(STRESS, 5);
  inline.always(lower(0, 0, add(xx, xx)));
  inline.always(lower(1, 1, add(yy, yy)));
  inline.always(lower(2, 2, add(zz, zz)));
  inline.always(lower(0, 3, xy));
  inline.always(lower(1, 3, xy));
  inline.always(lower(1, 4, yz));
  inline.always(lower(2, 4, yz));
  inline.always(lower(0, 5, xz));
  inline.always(lower(2, 5, xz));
  inline.always(lower(3, 3, multiply(half, add(xx, yy))));
  inline.always(lower(4, 4, multiply(half, add(yy, zz))));
  inline.always(lower(5, 5, multiply(half, add(xx, zz))));
  inline.always(lower(3, 4, multiply(coupling, xz)));
  inline.always(lower(3, 5, multiply(coupling, yz)));
  inline.always(lower(4, 5, multiply(coupling, xy)));
}

/** Returns whether both points have Hooke's isotropic moduli, which no rotation changes. That is the common case. */
function isIsotropic(): bool {
  const lame = get(MODULI, 1);
  const shear = get(MODULI, 21);
  const normal = add(lame, add(shear, shear));
  const tolerance = multiply(both(1e-14), normal);
  for (let i: i32 = 0; i < 6; i++) {
    let misfit = f64x2.abs(subtract(get(MODULI, 7 * i), i < 3 ? normal : shear));
    for (let j = i + 1; j < 6; j++)
      misfit = add(misfit, f64x2.abs(subtract(get(MODULI, 6 * i + j), j < 3 ? lame : both(0))));
    if (v128.any_true(f64x2.gt(misfit, tolerance))) return false;
  }
  return true;
}

/** Writes the upper triangle of (T D Tᵀ)ᵀ. */
function rotateModuli(rotation: usize): void {
  for (let i: i32 = 0; i < 6; i++) apply6(MODULI, tensorAt(rotation, i, 6), tensorAt(HALF_ROTATED, i, 6));
  for (let i: i32 = 0; i < 6; i++) {
    for (let j = i; j < 6; j++)
      set(MODULI, 6 * i + j, inline.always(dot6(tensorAt(HALF_ROTATED, i, 6), tensorAt(rotation, j, 6))));
  }
}

/** For all j ≥ i, sets entry ij to `share` times itself plus `mirrorShare` times entry ji, and ji to `sign` times that. */
function symmetrize(share: v128, mirrorShare: v128, sign: v128): void {
  for (let diagonal = MODULI, end = MODULI + 96; end <= MODULI + 576; diagonal += 112, end += 96) {
    for (let upper = diagonal, mirror = diagonal; upper < end; upper += 16, mirror += 96) {
      const entry = add(multiply(share, v128.load(upper)), multiply(mirrorShare, v128.load(mirror)));
      v128.store(upper, entry);
      v128.store(mirror, multiply(sign, entry));
    }
  }
}

/** Writes the part of a 6×6 tangent that `findModuli` asks for, without the stress terms. */
function findGeneralModuli(pair: i32, finite: bool, volume: v128, mirror: f64): void {
  const sign = both(mirror);
  gatherPair(tensorAt(tangents, pair, 36), 36, MODULI);
  if (!finite) {
    symmetrize(multiply(both(0.5 * mirror), volume), multiply(both(0.5), volume), sign);
    return;
  }
  if (mirror < 0 || !isIsotropic()) {
    symmetrize(both(0.5), both(0.5 * mirror), sign);
    voigtRotation(tensorAt(rotations, pair, 9), VOIGT_ROTATION);
    rotateModuli(VOIGT_ROTATION);
  }
  symmetrize(multiply(volume, get(volumeShares, pair)), both(0), sign);
}

/**
 * Writes a part of the material's tangent to `MODULI`, transposed, in the global frame and times the volume: the
 * symmetric part if `mirror` is 1, and the skew one if it is −1. In finite strain it also writes `STRESS`.
 */
export function findModuli(pair: i32, finite: bool, isRadial: bool, terms: i32, volume: v128, mirror: f64): void {
  if (isRadial) findRadialModuli(pair, finite, volume, MODULI);
  else findGeneralModuli(pair, finite, volume, mirror);
  if (!finite) return;
  scale6(tensorAt(cauchyStresses, pair, 6), volume, STRESS);
  if (terms !== NO_TERMS && mirror > 0) subtractStressTerms(both(terms === EXACT_TERMS ? 0.5 : 1));
}

/** Subtracts an amount from the three normal entries of a row of the moduli, and a further one from each. */
function lowerNormals(row: usize, amount: v128, x: v128, y: v128, z: v128): void {
  v128.store(row, subtract(subtract(v128.load(row), amount), x));
  v128.store(row, subtract(subtract(v128.load(row, 16), amount), y), 16);
  v128.store(row, subtract(subtract(v128.load(row, 32), amount), z), 32);
}

/** Does the work of `removeDilatation` for the row and the column of one shear. */
function removeFromShear(i: i32, third: v128, sign: v128): void {
  const row = tensorAt(MODULI, i, 6);
  const response = trace(row);
  const x = subtractProduct(v128.load(row), third, response);
  const y = subtractProduct(v128.load(row, 16), third, response);
  const z = subtractProduct(v128.load(row, 32), third, response);
  set(BULK_RESPONSE, i, response);
  v128.store(row, x);
  v128.store(row, y, 16);
  v128.store(row, z, 32);
  set(MODULI, i, multiply(sign, x));
  set(MODULI, 6 + i, multiply(sign, y));
  set(MODULI, 12 + i, multiply(sign, z));
}

/** With P = I − third · m mᵀ, takes the moduli D to P D P, and writes P D m to `BULK_RESPONSE`. Returns mᵀ D m. */
export function removeDilatation(third: v128, mirror: f64): v128 {
  const sign = both(mirror);
  const first = trace(MODULI);
  const second = trace(MODULI + 96);
  const last = trace(MODULI + 192);
  const bulk = add(add(first, second), last);
  set(BULK_RESPONSE, 0, subtractProduct(first, third, bulk));
  set(BULK_RESPONSE, 1, subtractProduct(second, third, bulk));
  set(BULK_RESPONSE, 2, subtractProduct(last, third, bulk));
  const share = multiply(third, sign);
  const x = multiply(share, get(BULK_RESPONSE, 0));
  const y = multiply(share, get(BULK_RESPONSE, 1));
  const z = multiply(share, get(BULK_RESPONSE, 2));
  inline.always(lowerNormals(MODULI, multiply(third, first), x, y, z));
  inline.always(lowerNormals(MODULI + 96, multiply(third, second), x, y, z));
  inline.always(lowerNormals(MODULI + 192, multiply(third, last), x, y, z));
  inline.always(removeFromShear(3, third, sign));
  inline.always(removeFromShear(4, third, sign));
  inline.always(removeFromShear(5, third, sign));
  return bulk;
}

/**
 * Adds what the second derivative of F̄ = (θ/J)^(s/3) F gives, after `removeDilatation`. With t = s/3, the gradients l and
 * m of two motions, their traces less the element means, l° and m°, and the mean stresses p and p̄, that is
 *
 *     −2t (l° σ:m + m° σ:l) + k l° m° + s (p − p̄) tr(l m),   k = 6 t² p + s p̄
 *
 * `meanStress` is p̄ dv. It changes `STRESS` for the geometric term, and returns what mᵀ D m gains.
 */
export function addMeanVolumeTerms(meanStress: v128, share: f64): v128 {
  const third = both(share / 3);
  const pressure = multiply(both(1.0 / 3), trace(STRESS));
  const k = addProduct(multiply(both((2.0 / 3) * share * share), pressure), both(share), meanStress);
  const excess = multiply(both(share), subtract(pressure, meanStress));
  const offset = multiply(both(1.5 / share), k);
  const x = subtract(add(get(STRESS, 0), get(STRESS, 0)), offset);
  const y = subtract(add(get(STRESS, 1), get(STRESS, 1)), offset);
  const z = subtract(add(get(STRESS, 2), get(STRESS, 2)), offset);
  inline.always(lower(0, 1, multiply(third, add(x, y))));
  inline.always(lower(1, 2, multiply(third, add(y, z))));
  inline.always(lower(0, 2, multiply(third, add(x, z))));
  inline.always(addNormalVolumeTerms(0, x, third, excess, offset));
  inline.always(addNormalVolumeTerms(1, y, third, excess, offset));
  inline.always(addNormalVolumeTerms(2, z, third, excess, offset));
  inline.always(addShearVolumeTerms(3, third, excess));
  inline.always(addShearVolumeTerms(4, third, excess));
  inline.always(addShearVolumeTerms(5, third, excess));
  return multiply(both(9 / (share * share)), k);
}

function addNormalVolumeTerms(i: i32, along: v128, third: v128, excess: v128, offset: v128): void {
  inline.always(lower(i, i, multiply(both(2), subtract(multiply(third, along), excess))));
  set(BULK_RESPONSE, i, add(get(BULK_RESPONSE, i), subtract(along, offset)));
  set(STRESS, i, subtract(get(STRESS, i), excess));
}

function addShearVolumeTerms(i: i32, third: v128, excess: v128): void {
  const along = add(get(STRESS, i), get(STRESS, i));
  inline.always(lower(i, 0, multiply(third, along)));
  inline.always(lower(i, 1, multiply(third, along)));
  inline.always(lower(i, 2, multiply(third, along)));
  set(MODULI, 7 * i, add(get(MODULI, 7 * i), excess));
  set(BULK_RESPONSE, i, add(get(BULK_RESPONSE, i), along));
}

/** For a gradient b, writes the three columns of D B dv, and then σ b dv if it is asked for. */
export function findColumns(gradient: usize, withGeometry: bool, columns: usize): void {
  const x = v128.load(gradient);
  const y = v128.load(gradient, 16);
  const z = v128.load(gradient, 32);
  inline.always(applySymmetric(MODULI, x, y, z, columns, 96));
  inline.always(applySymmetric(MODULI + 96, x, y, z, columns + 16, 96));
  inline.always(applySymmetric(MODULI + 192, x, y, z, columns + 32, 96));
  inline.always(applySymmetric(MODULI + 288, x, y, z, columns + 48, 96));
  inline.always(applySymmetric(MODULI + 384, x, y, z, columns + 64, 96));
  inline.always(applySymmetric(MODULI + 480, x, y, z, columns + 80, 96));
  if (withGeometry) inline.always(applySymmetric(STRESS, x, y, z, columns + 288, 16));
}
