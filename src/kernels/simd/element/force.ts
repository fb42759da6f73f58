import { add, addProduct, both, laneSum, multiply } from '../lanes';
import { gatherPair, get, scale6, scatterPair, tensorAt, trace } from '../tensors';
import { findFlux, integrateFluxes } from './interpolation';
import { blendTrace, findStartRotations } from './kinematics';
import { cauchyStresses, force, pairCount, rotations, stresses, volumeShares, volumes } from './layout';
import { rotateSymmetric } from './rotation';

const STRESS = memory.data(6 * 16, 16);

/** σ = R t Rᵀ at every point. */
function findCauchyStresses(finite: bool): void {
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const cauchy = tensorAt(cauchyStresses, pair, 6);
    inline.always(gatherPair(tensorAt(stresses, pair, 6), 6, finite ? STRESS : cauchy));
    if (finite) rotateSymmetric(tensorAt(rotations, pair, 9), STRESS, 1, cauchy);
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
    for (let pair: i32 = 0; pair < pairCount; pair++)
      scale6(tensorAt(cauchyStresses, pair, 6), get(volumeShares, pair), tensorAt(cauchyStresses, pair, 6));
  }
  const mean = meanTrace();
  const third = both(meanShare / 3);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const volume = get(volumes, pair);
    inline.always(scale6(tensorAt(cauchyStresses, pair, 6), volume, STRESS));
    inline.always(blendTrace(STRESS, multiply(mean, volume), third));
    findFlux(pair, STRESS);
  }
  integrateFluxes(force);
}
