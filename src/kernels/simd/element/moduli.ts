// The moduli that the stiffness integrates, for one pair of points.

import { EXACT_TERMS, NO_TERMS } from '../../point-layout';
import { add, both, multiply, subtract } from '../lanes';
import { apply6, dot6, gatherPair, get, set, tensorAt, trace } from '../tensors';
import { cauchyStresses, rotations, tangents, volumeShares } from './layout';

/** The 6×6 moduli D of the current pair of points. */
export const MODULI = memory.data(36 * 16, 16);
/** The moduli times m = (1 1 1 0 0 0). */
export const BULK_RESPONSE = memory.data(6 * 16, 16);
const HALF_ROTATED = memory.data(36 * 16, 16);

function lower(row: i32, column: i32, amount: v128): void {
  set(MODULI, 6 * row + column, subtract(get(MODULI, 6 * row + column), amount));
}

/**
 * D ← D − Q in the upper triangle (Dodds and Healy 1991, section 4.2). Theory gives the three terms that couple
 * shears the factor ½, and WARP3D gives them 1.
 */
function subtractStressTerms(stress: usize, coupling: v128): void {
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
  lower(3, 4, multiply(coupling, get(stress, 5)));
  lower(3, 5, multiply(coupling, get(stress, 4)));
  lower(4, 5, multiply(coupling, get(stress, 3)));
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

/**
 * Writes a part of the material's tangent to `MODULI`, transposed, in the global frame and times the volume: the
 * symmetric part if `mirror` is 1, and the skew one if it is −1.
 */
export function findModuli(pair: i32, finite: bool, terms: i32, volume: v128, mirror: f64): void {
  const sign = both(mirror);
  gatherPair(tensorAt(tangents, pair, 36), 36, MODULI);
  if (!finite) symmetrize(multiply(both(0.5 * mirror), volume), multiply(both(0.5), volume), sign);
  else {
    if (mirror < 0 || !isIsotropic()) {
      symmetrize(both(0.5), both(0.5 * mirror), sign);
      rotateModuli(tensorAt(rotations, pair, 36));
    }
    if (terms === EXACT_TERMS) symmetrize(get(volumeShares, pair), both(0), sign);
    if (terms !== NO_TERMS && mirror > 0)
      subtractStressTerms(tensorAt(cauchyStresses, pair, 6), both(terms === EXACT_TERMS ? 0.5 : 1));
    symmetrize(volume, both(0), sign);
  }
  for (let i: i32 = 0; i < 6; i++) set(BULK_RESPONSE, i, trace(tensorAt(MODULI, i, 6)));
}

/**
 * With P = I − third · m mᵀ, takes the moduli D to P D P, and the bulk response to P D m. Returns mᵀ D m.
 */
export function removeDilatation(third: v128, mirror: f64): v128 {
  const bulk = trace(BULK_RESPONSE);
  for (let i: i32 = 0; i < 6; i++) {
    const row = tensorAt(MODULI, i, 6);
    const amount = multiply(third, get(BULK_RESPONSE, i));
    for (let j: i32 = 0; j < 3; j++) set(row, j, subtract(get(row, j), amount));
  }
  for (let i: i32 = 0; i < 3; i++) set(BULK_RESPONSE, i, subtract(get(BULK_RESPONSE, i), multiply(third, bulk)));
  for (let j: i32 = 0; j < 6; j++) {
    const column = tensorAt(MODULI, j, 1);
    const amount = multiply(multiply(third, both(mirror)), get(BULK_RESPONSE, j));
    for (let i: i32 = 0; i < 3; i++) set(column, 6 * i, subtract(get(column, 6 * i), amount));
  }
  return bulk;
}

/**
 * Adds what the second derivative of F̄ = (θ/J)^(s/3) F gives, after `removeDilatation`. With t = s/3, the gradients l and
 * m of two motions, their traces less the element means, l° and m°, and the mean stresses p and p̄, that is
 *
 *     −2t (l° σ:m + m° σ:l) + k l° m° + s (p − p̄) tr(l m),   k = 6 t² p + s p̄
 *
 * `stress` is σ dv, and `meanStress` is p̄ dv. It changes `stress` for the geometric term, and returns what mᵀ D m gains.
 */
export function addMeanVolumeTerms(stress: usize, meanStress: v128, share: f64): v128 {
  const third = share / 3;
  const pressure = multiply(both(1 / 3), trace(stress));
  const k = add(multiply(both(6 * third * third), pressure), multiply(both(share), meanStress));
  const excess = multiply(both(share), subtract(pressure, meanStress));
  for (let i: i32 = 0; i < 6; i++) {
    const along = subtract(multiply(both(2), get(stress, i)), i < 3 ? multiply(both(0.5 / third), k) : both(0));
    for (let j: i32 = 0; j < 3; j++) {
      lower(i, j, multiply(both(third), along));
      lower(j, i, multiply(both(third), along));
    }
    lower(i, i, multiply(both(i < 3 ? -2 : -1), excess));
    set(BULK_RESPONSE, i, add(get(BULK_RESPONSE, i), i < 3 ? subtract(along, multiply(both(0.5 / third), k)) : along));
    if (i < 3) set(stress, i, subtract(get(stress, i), excess));
  }
  return multiply(both(1 / (third * third)), k);
}
