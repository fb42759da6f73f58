// Strain increments at the integration points: the midpoint rule in the unrotated frame
// (Dodds and Healy 1991, section 4.1), with the B-bar mean dilatation.

import { add, addProduct, both, laneSum, multiply, subtract } from '../lanes';
import { get, invert, product, scatterPair, set, tensorAt, trace, transpose } from '../tensors';
import { findGradients } from './interpolation';
import {
  coordinates,
  displacement,
  displacementGradients,
  increment,
  incrementGradients,
  initialJacobians,
  initialVolumes,
  inverseJacobians,
  midRotations,
  pairCount,
  rotations,
  spatialStrains,
  strains,
  volumeShares,
  volumes,
  weights,
} from './layout';
import { polarRotation, rotateSymmetric } from './rotation';
import { findStretch, shareVolumeChange } from './stretch';

const INITIAL_INVERSE = memory.data(9 * 16, 16);
const MID_JACOBIAN = memory.data(9 * 16, 16);
const MID_INVERSE = memory.data(9 * 16, 16);
const END_JACOBIAN = memory.data(9 * 16, 16);
const MATRIX = memory.data(9 * 16, 16);
const MID_ROTATION = memory.data(9 * 16, 16);
const UNROTATED = memory.data(6 * 16, 16);

/** Δε = sym(∂Δu/∂ξ · ∂ξ/∂x), whose shears are `shearShare` times the engineering ones. */
function symmetricGradient(pair: i32, inverseJacobian: usize, shearShare: f64): void {
  const strain = tensorAt(spatialStrains, pair, 6);
  const share = both(shearShare);
  product(tensorAt(incrementGradients, pair, 9), inverseJacobian, MATRIX);
  v128.store(strain, get(MATRIX, 0));
  v128.store(strain, get(MATRIX, 4), 16);
  v128.store(strain, get(MATRIX, 8), 32);
  v128.store(strain, multiply(share, add(get(MATRIX, 1), get(MATRIX, 3))), 48);
  v128.store(strain, multiply(share, add(get(MATRIX, 5), get(MATRIX, 7))), 64);
  v128.store(strain, multiply(share, add(get(MATRIX, 2), get(MATRIX, 6))), 80);
}

/**
 * Finds the strain increment and the volume of a pair of points in small strain. Returns det J of the initial shape.
 */
function smallStrain(pair: i32): v128 {
  const inverse = tensorAt(inverseJacobians, pair, 9);
  const determinant = invert(tensorAt(initialJacobians, pair, 9), inverse);
  set(volumes, pair, multiply(determinant, get(weights, pair)));
  symmetricGradient(pair, inverse, 1);
  return determinant;
}

/** Writes one row of the Jacobians at the middle and the end of the step. */
function moveRow(initial: usize, moved: usize, step: usize, row: usize): void {
  const half = both(0.5);
  const x = add(v128.load(initial + row), v128.load(moved + row));
  const y = add(v128.load(initial + row, 16), v128.load(moved + row, 16));
  const z = add(v128.load(initial + row, 32), v128.load(moved + row, 32));
  const stepX = v128.load(step + row);
  const stepY = v128.load(step + row, 16);
  const stepZ = v128.load(step + row, 32);
  v128.store(MID_JACOBIAN + row, addProduct(x, half, stepX));
  v128.store(MID_JACOBIAN + row, addProduct(y, half, stepY), 16);
  v128.store(MID_JACOBIAN + row, addProduct(z, half, stepZ), 32);
  v128.store(END_JACOBIAN + row, add(x, stepX));
  v128.store(END_JACOBIAN + row, add(y, stepY), 16);
  v128.store(END_JACOBIAN + row, add(z, stepZ), 32);
}

/**
 * Finds the strain increment, the rotations and the volume of a pair of points in finite strain. Returns det J at
 * mid-step, or a value that is not positive in a lane whose point turns inside out during the step.
 */
function finiteStrain(pair: i32, withStretch: bool): v128 {
  const initial = tensorAt(initialJacobians, pair, 9);
  const moved = tensorAt(displacementGradients, pair, 9);
  const step = tensorAt(incrementGradients, pair, 9);
  inline.always(moveRow(initial, moved, step, 0));
  inline.always(moveRow(initial, moved, step, 48));
  inline.always(moveRow(initial, moved, step, 96));
  const initialDeterminant = invert(initial, INITIAL_INVERSE);
  const midDeterminant = invert(MID_JACOBIAN, MID_INVERSE);
  const endDeterminant = invert(END_JACOBIAN, tensorAt(inverseJacobians, pair, 9));
  const least = f64x2.min(midDeterminant, endDeterminant);
  if (!i64x2.all_true(f64x2.gt(least, both(0)))) return least;
  set(initialVolumes, pair, multiply(initialDeterminant, get(weights, pair)));
  set(volumes, pair, multiply(endDeterminant, get(weights, pair)));
  symmetricGradient(pair, MID_INVERSE, 0.5);

  const rotation = tensorAt(rotations, pair, 9);
  product(MID_JACOBIAN, INITIAL_INVERSE, MATRIX);
  polarRotation(MATRIX, MID_ROTATION);
  product(END_JACOBIAN, INITIAL_INVERSE, MATRIX);
  polarRotation(MATRIX, rotation);
  transpose(MID_ROTATION, tensorAt(midRotations, pair, 9));
  if (withStretch) findStretch(pair, MATRIX, rotation);
  else set(volumeShares, pair, both(1));
  return midDeterminant;
}

/** Puts the rotations of the start of the step in the place of those of its end, after a finite `strainIncrements`. */
export function findStartRotations(): void {
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const initial = tensorAt(initialJacobians, pair, 9);
    for (let k: i32 = 0; k < 9; k++)
      set(END_JACOBIAN, k, add(get(initial, k), get(displacementGradients, 9 * pair + k)));
    invert(initial, INITIAL_INVERSE);
    product(END_JACOBIAN, INITIAL_INVERSE, MATRIX);
    polarRotation(MATRIX, tensorAt(rotations, pair, 9));
  }
}

/** Moves a Voigt tensor's trace towards the element mean: tr ← tr + 3 · third · (mean − tr). */
export function blendTrace(tensor: usize, mean: v128, third: v128): void {
  const shift = multiply(third, subtract(mean, trace(tensor)));
  v128.store(tensor, add(v128.load(tensor), shift));
  v128.store(tensor, add(v128.load(tensor, 16), shift), 16);
  v128.store(tensor, add(v128.load(tensor, 32), shift), 32);
}

/**
 * Fills `strains`, `volumes` and, if asked, `stretches`. `meanShare` is the part of the dilatation taken from the
 * element mean: 0 without B-bar. Returns the first point whose Jacobian is not positive, or −1.
 */
export function strainIncrements(finite: bool, meanShare: f64, withStretch: bool): i32 {
  let volume = both(0);
  let dilatation = both(0);
  findGradients(coordinates, initialJacobians);
  findGradients(increment, incrementGradients);
  if (finite) findGradients(displacement, displacementGradients);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const determinant = finite ? finiteStrain(pair, withStretch) : smallStrain(pair);
    const positiveLanes = i64x2.bitmask(f64x2.gt(determinant, both(0)));
    if (positiveLanes !== 3) return 2 * pair + (positiveLanes & 1);
    const pointVolume = multiply(determinant, get(weights, pair));
    volume = add(volume, pointVolume);
    dilatation = addProduct(dilatation, pointVolume, trace(tensorAt(spatialStrains, pair, 6)));
  }
  const mean = both(laneSum(dilatation) / laneSum(volume));
  const third = both(meanShare / 3);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const strain = tensorAt(spatialStrains, pair, 6);
    inline.always(blendTrace(strain, mean, third));
    if (finite) rotateSymmetric(tensorAt(midRotations, pair, 9), strain, 2, UNROTATED);
    scatterPair(finite ? UNROTATED : strain, 6, tensorAt(strains, pair, 6));
  }
  if (finite && withStretch) shareVolumeChange(meanShare);
  return -1;
}
