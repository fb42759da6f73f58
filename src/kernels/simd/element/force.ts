import { add, addProduct, both, laneSum, multiply, realAddress } from '../lanes';
import { apply6, dot3, gatherPair, get, scatterPair, set, tensorAt, trace } from '../tensors';
import { blendTrace, findStartRotations } from './kinematics';
import {
  cauchyStresses,
  derivatives,
  force,
  inverseJacobians,
  nodeCount,
  nodeRows,
  pairCount,
  rotations,
  stresses,
  volumeShares,
  volumes,
} from './layout';

const STRESS = memory.data(6 * 16, 16);
const FLUX = memory.data(9 * 16, 16);

/** σ = R t Rᵀ at every point. */
function findCauchyStresses(finite: bool): void {
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const cauchy = tensorAt(cauchyStresses, pair, 6);
    gatherPair(tensorAt(stresses, pair, 6), 6, finite ? STRESS : cauchy);
    if (finite) apply6(tensorAt(rotations, pair, 36), STRESS, cauchy);
  }
}

/** Rotates the tensors in `stresses` to the end of the step, in place. A finite `strainIncrements` must run first. */
export function rotateStresses(): void {
  findCauchyStresses(true);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    scatterPair(tensorAt(cauchyStresses, pair, 6), 6, tensorAt(stresses, pair, 6));
  }
}

/** Makes the next stiffness turn the moduli and the stresses by the rotations of the start of the step. */
export function lagRotations(): void {
  findStartRotations();
  findCauchyStresses(true);
}

/** σ · (∂ξ/∂x)ᵀ dv, which turns ∂N/∂ξ into a nodal force. */
function findFlux(pair: i32): void {
  const volume = get(volumes, pair);
  for (let j: i32 = 0; j < 3; j++) {
    const row = tensorAt(inverseJacobians, 3 * pair + j, 3);
    set(FLUX, j, multiply(volume, inline.always(dot3(row, get(STRESS, 0), get(STRESS, 3), get(STRESS, 5)))));
    set(FLUX, 3 + j, multiply(volume, inline.always(dot3(row, get(STRESS, 3), get(STRESS, 1), get(STRESS, 4)))));
    set(FLUX, 6 + j, multiply(volume, inline.always(dot3(row, get(STRESS, 5), get(STRESS, 4), get(STRESS, 2)))));
  }
}

/** Returns the element's volume average of the trace of the Cauchy stress, in both lanes. */
export function meanTrace(): v128 {
  let volume = both(0);
  let traceIntegral = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    volume = add(volume, get(volumes, pair));
    traceIntegral = addProduct(traceIntegral, get(volumes, pair), trace(tensorAt(cauchyStresses, pair, 6)));
  }
  return both(laneSum(traceIntegral) / laneSum(volume));
}

/**
 * f = ∫ B̄ᵀ σ dv from `stresses`, after `strainIncrements`. It equals ∫ Bᵀ σ dv with the mean stress moved
 * towards its element average, so B̄ is never formed. With the stretch, it is the derivative of ∫ W(F̄) dV.
 */
export function internalForce(finite: bool, meanShare: f64, withStretch: bool): void {
  findCauchyStresses(finite);
  if (finite && withStretch) {
    for (let k: i32 = 0; k < 6 * pairCount; k++)
      set(cauchyStresses, k, multiply(get(cauchyStresses, k), get(volumeShares, k / 6)));
  }
  const mean = meanTrace();
  const nodes = nodeCount;
  const sums = nodeRows;
  for (let k: i32 = 0; k < 3 * nodes; k++) set(sums, k, both(0));
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    for (let k: i32 = 0; k < 6; k++) set(STRESS, k, get(cauchyStresses, 6 * pair + k));
    blendTrace(STRESS, mean, meanShare);
    findFlux(pair);
    const pairDerivatives = tensorAt(derivatives, pair * nodes, 3);
    for (let node: i32 = 0; node < nodes; node++) {
      const derivative = tensorAt(pairDerivatives, node, 3);
      const sum = tensorAt(sums, node, 3);
      const xi = v128.load(derivative);
      const eta = v128.load(derivative, 16);
      const zeta = v128.load(derivative, 32);
      v128.store(sum, add(v128.load(sum), inline.always(dot3(FLUX, xi, eta, zeta))));
      v128.store(sum, add(v128.load(sum, 16), inline.always(dot3(FLUX + 48, xi, eta, zeta))), 16);
      v128.store(sum, add(v128.load(sum, 32), inline.always(dot3(FLUX + 96, xi, eta, zeta))), 32);
    }
  }
  for (let k: i32 = 0; k < 3 * nodes; k++) store<f64>(realAddress(force, k), laneSum(get(sums, k)));
}
