// Strain increments at the integration points: the midpoint rule in the unrotated frame
// (Dodds and Healy 1991, section 4.1), with the B-bar mean dilatation.

import { add, addProduct, both, laneSum, multiply, realAddress, subtract } from '../lanes';
import {
  applyTransposed6,
  get,
  invert,
  polarRotation,
  product,
  scatterPair,
  set,
  tensorAt,
  trace,
  voigtRotation,
} from '../tensors';
import {
  coordinates,
  derivatives,
  displacement,
  increment,
  initialVolumes,
  inverseJacobians,
  midRotations,
  nodeCount,
  pairCount,
  rotations,
  spatialStrains,
  strains,
  volumeShares,
  volumes,
  weights,
} from './layout';
import { findStretch, shareVolumeChange } from './stretch';

const INITIAL_JACOBIAN = memory.data(9 * 16, 16);
const INITIAL_INVERSE = memory.data(9 * 16, 16);
const MID_JACOBIAN = memory.data(9 * 16, 16);
const MID_INVERSE = memory.data(9 * 16, 16);
const END_JACOBIAN = memory.data(9 * 16, 16);
const INCREMENT_GRADIENT = memory.data(9 * 16, 16);
const MATRIX = memory.data(9 * 16, 16);
const VOIGT_ROTATION = memory.data(36 * 16, 16);
const UNROTATED = memory.data(6 * 16, 16);

/** ∂vᵢ/∂ξⱼ of a nodal vector field. */
function parametricGradient(field: usize, pair: i32, result: usize): void {
  const first = tensorAt(derivatives, pair * nodeCount, 3);
  const end = tensorAt(first, nodeCount, 3);
  for (let i: i32 = 0; i < 3; i++) {
    let alongXi = both(0);
    let alongEta = both(0);
    let alongZeta = both(0);
    let component = realAddress(field, i);
    for (let derivative = first; derivative < end; derivative += 48) {
      const value = v128.load64_splat(component);
      alongXi = addProduct(alongXi, value, v128.load(derivative));
      alongEta = addProduct(alongEta, value, v128.load(derivative, 16));
      alongZeta = addProduct(alongZeta, value, v128.load(derivative, 32));
      component += 24;
    }
    const row = tensorAt(result, i, 3);
    v128.store(row, alongXi);
    v128.store(row, alongEta, 16);
    v128.store(row, alongZeta, 32);
  }
}

/** Δε = sym(∂Δu/∂ξ · ∂ξ/∂x) */
function symmetricGradient(inverseJacobian: usize, strain: usize): void {
  product(INCREMENT_GRADIENT, inverseJacobian, MATRIX);
  set(strain, 0, get(MATRIX, 0));
  set(strain, 1, get(MATRIX, 4));
  set(strain, 2, get(MATRIX, 8));
  set(strain, 3, add(get(MATRIX, 1), get(MATRIX, 3)));
  set(strain, 4, add(get(MATRIX, 5), get(MATRIX, 7)));
  set(strain, 5, add(get(MATRIX, 2), get(MATRIX, 6)));
}

/**
 * Finds the strain increment and the volume of a pair of points in small strain. Returns det J of the initial shape.
 */
function smallStrain(pair: i32): v128 {
  const inverse = tensorAt(inverseJacobians, pair, 9);
  const determinant = invert(INITIAL_JACOBIAN, inverse);
  set(volumes, pair, multiply(determinant, get(weights, pair)));
  symmetricGradient(inverse, tensorAt(spatialStrains, pair, 6));
  return determinant;
}

/**
 * Finds the strain increment, the rotations and the volume of a pair of points in finite strain. Returns det J at
 * mid-step, or a value that is not positive in a lane whose point turns inside out during the step.
 */
function finiteStrain(pair: i32, withStretch: bool): v128 {
  parametricGradient(displacement, pair, MATRIX);
  for (let k: i32 = 0; k < 9; k++) {
    const start = add(get(INITIAL_JACOBIAN, k), get(MATRIX, k));
    set(MID_JACOBIAN, k, addProduct(start, both(0.5), get(INCREMENT_GRADIENT, k)));
    set(END_JACOBIAN, k, add(start, get(INCREMENT_GRADIENT, k)));
  }
  const midDeterminant = invert(MID_JACOBIAN, MID_INVERSE);
  const endDeterminant = invert(END_JACOBIAN, tensorAt(inverseJacobians, pair, 9));
  const least = f64x2.min(midDeterminant, endDeterminant);
  if (!i64x2.all_true(f64x2.gt(least, both(0)))) return least;
  set(volumes, pair, multiply(endDeterminant, get(weights, pair)));
  symmetricGradient(MID_INVERSE, tensorAt(spatialStrains, pair, 6));

  set(initialVolumes, pair, multiply(invert(INITIAL_JACOBIAN, INITIAL_INVERSE), get(weights, pair)));
  const midRotation = tensorAt(midRotations, pair, 9);
  product(MID_JACOBIAN, INITIAL_INVERSE, midRotation);
  polarRotation(midRotation);
  product(END_JACOBIAN, INITIAL_INVERSE, MATRIX);
  polarRotation(MATRIX);
  voigtRotation(MATRIX, tensorAt(rotations, pair, 36));
  if (withStretch) findStretch(pair, END_JACOBIAN, INITIAL_INVERSE, MATRIX);
  else set(volumeShares, pair, both(1));
  return midDeterminant;
}

/** Puts the rotations of the start of the step in the place of those of its end. */
export function findStartRotations(): void {
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    parametricGradient(coordinates, pair, INITIAL_JACOBIAN);
    parametricGradient(displacement, pair, END_JACOBIAN);
    for (let k: i32 = 0; k < 9; k++) set(END_JACOBIAN, k, add(get(INITIAL_JACOBIAN, k), get(END_JACOBIAN, k)));
    invert(INITIAL_JACOBIAN, INITIAL_INVERSE);
    product(END_JACOBIAN, INITIAL_INVERSE, MATRIX);
    polarRotation(MATRIX);
    voigtRotation(MATRIX, tensorAt(rotations, pair, 36));
  }
}

/** Moves a Voigt tensor's trace towards the element mean: tr ← tr + share · (mean − tr). */
export function blendTrace(tensor: usize, mean: v128, share: f64): void {
  const shift = multiply(both(share / 3), subtract(mean, trace(tensor)));
  for (let i: i32 = 0; i < 3; i++) set(tensor, i, add(get(tensor, i), shift));
}

/**
 * Fills `strains`, `volumes` and, if asked, `stretches`. `meanShare` is the part of the dilatation taken from the
 * element mean: 0 without B-bar. Returns the first point whose Jacobian is not positive, or −1.
 */
export function strainIncrements(finite: bool, meanShare: f64, withStretch: bool): i32 {
  let volume = both(0);
  let dilatation = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    parametricGradient(coordinates, pair, INITIAL_JACOBIAN);
    parametricGradient(increment, pair, INCREMENT_GRADIENT);
    const determinant = finite ? finiteStrain(pair, withStretch) : smallStrain(pair);
    const positiveLanes = i64x2.bitmask(f64x2.gt(determinant, both(0)));
    if (positiveLanes !== 3) return 2 * pair + (positiveLanes & 1);
    const pointVolume = multiply(determinant, get(weights, pair));
    volume = add(volume, pointVolume);
    dilatation = addProduct(dilatation, pointVolume, trace(tensorAt(spatialStrains, pair, 6)));
  }
  const mean = both(laneSum(dilatation) / laneSum(volume));
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const strain = tensorAt(spatialStrains, pair, 6);
    blendTrace(strain, mean, meanShare);
    if (finite) {
      voigtRotation(tensorAt(midRotations, pair, 9), VOIGT_ROTATION);
      applyTransposed6(VOIGT_ROTATION, strain, UNROTATED);
    }
    scatterPair(finite ? UNROTATED : strain, 6, tensorAt(strains, pair, 6));
  }
  if (finite && withStretch) shareVolumeChange(meanShare);
  return -1;
}
