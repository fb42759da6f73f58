// The terms of a B-bar stiffness that hold element means; see stiffness.ts.

import { add, addProduct, both, laneSum, multiply, realAddress } from '../lanes';
import { applySymmetric, get, set, tensorAt } from '../tensors';
import { MEAN_GRADIENT, MEAN_RESPONSE, MEAN_TRACTION, MEANS_BYTES, MIRRORED_RESPONSE } from './delivery';
import { findHydrostaticFlux, integrateFluxes } from './interpolation';
import { cauchyStresses, meanGradients, meanResponses, nodeCount, nodeMeans, pairCount, volumes } from './layout';

/** ∫ σ dv in both lanes, and its product with the mean gradient of one node. */
const STRESS = memory.data(6 * 16, 16);
const STRESSED = memory.data(3 * 16, 16);

function integrateStress(): void {
  const end = tensorAt(volumes, pairCount, 1);
  for (let k: i32 = 0; k < 6; k += 2) {
    let first = both(0);
    let second = first;
    for (let volume = volumes, stress = tensorAt(cauchyStresses, k, 1); volume < end; volume += 16, stress += 96) {
      const weight = v128.load(volume);
      first = addProduct(first, weight, v128.load(stress));
      second = addProduct(second, weight, v128.load(stress, 16));
    }
    set(STRESS, k, both(laneSum(first)));
    set(STRESS, k + 1, both(laneSum(second)));
  }
}

/** Writes one component of b̄, w and ±w of a node. */
function setComponent(gradient: usize, response: usize, third: f64, weight: f64, mirror: f64, means: usize): void {
  const mean = load<f64>(gradient);
  const w = third * (load<f64>(response) + weight * mean);
  store<f64>(means, mean, MEAN_GRADIENT);
  store<f64>(means, w, MEAN_RESPONSE);
  store<f64>(means, mirror * w, MIRRORED_RESPONSE);
}

/** Fills `nodeMeans`. `bulk` is ∫ mᵀ D m dv, and the `fluxes` must be those of P D m dv. */
export function findMeans(third: f64, bulk: f64, withTraction: bool, mirror: f64): void {
  integrateFluxes(meanResponses);
  let volume = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) volume = add(volume, get(volumes, pair));
  const inverseVolume = both(1 / laneSum(volume));
  for (let pair: i32 = 0; pair < pairCount; pair++)
    findHydrostaticFlux(pair, multiply(get(volumes, pair), inverseVolume));
  integrateFluxes(meanGradients);
  if (withTraction) integrateStress();
  const weight = 0.5 * third * bulk;
  const end = realAddress(meanGradients, 3 * nodeCount);
  let response = meanResponses;
  for (let b = meanGradients, means = nodeMeans; b < end; b += 24, response += 24, means += MEANS_BYTES) {
    inline.always(setComponent(b, response, third, weight, mirror, means));
    inline.always(setComponent(b + 8, response + 8, third, weight, mirror, means + 8));
    inline.always(setComponent(b + 16, response + 16, third, weight, mirror, means + 16));
    if (!withTraction) continue;
    inline.always(
      applySymmetric(STRESS, v128.load64_splat(b), v128.load64_splat(b, 8), v128.load64_splat(b, 16), STRESSED, 16),
    );
    store<f64>(means, load<f64>(STRESSED), MEAN_TRACTION);
    store<f64>(means, load<f64>(STRESSED, 16), MEAN_TRACTION + 8);
    store<f64>(means, load<f64>(STRESSED, 32), MEAN_TRACTION + 16);
  }
}
