// The terms of a B-bar stiffness that hold element means; see stiffness.ts.

import { add, addProduct, both, laneSum, multiply, realAddress } from '../lanes';
import { applySymmetric, get, set, tensorAt } from '../tensors';
import { findHydrostaticFlux, integrateFluxes } from './interpolation';
import { cauchyStresses, meanGradients, meanResponses, nodeCount, pairCount, stiffness, volumes } from './layout';

/** ∫ σ dv in both lanes, and its product with the mean gradient of one node. */
const STRESS = memory.data(6 * 16, 16);
const STRESSED = memory.data(3 * 16, 16);

/** Fills `meanGradients` with b̄, and `meanResponses` with w. The `fluxes` must be those of P D m dv. */
function findMeans(third: f64, bulk: f64): void {
  const gradients = meanGradients;
  const responses = meanResponses;
  integrateFluxes(responses);
  let volume = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) volume = add(volume, get(volumes, pair));
  const inverseVolume = both(1 / laneSum(volume));
  for (let pair: i32 = 0; pair < pairCount; pair++)
    findHydrostaticFlux(pair, multiply(get(volumes, pair), inverseVolume));
  integrateFluxes(gradients);
  const weight = both(0.5 * third * bulk);
  for (let k: usize = 0, end = (nodeCount as usize) * 24; k < end; k += 16)
    v128.store(
      responses + k,
      multiply(both(third), addProduct(v128.load(responses + k), weight, v128.load(gradients + k))),
    );
}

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

/** Adds b̄ₐ w_bᵀ ± wₐ b̄_bᵀ to the blocks of node a, and (b̄ₐ · ∫ σ dv b̄_b) I if it is asked for. */
function addToRow(a: i32, withGeometry: bool, mirror: f64): void {
  const gradients = meanGradients;
  const responses = meanResponses;
  const own = (a as usize) * 24;
  const meanX = v128.load64_splat(gradients + own);
  const meanY = v128.load64_splat(gradients + own, 8);
  const meanZ = v128.load64_splat(gradients + own, 16);
  const responseX = both(mirror * load<f64>(responses + own));
  const responseY = both(mirror * load<f64>(responses + own, 8));
  const responseZ = both(mirror * load<f64>(responses + own, 16));
  const first = realAddress(stiffness, 9 * a * nodeCount);
  for (let other: usize = 0, block = first; other <= own; other += 24, block += 72) {
    const mean = v128.load(gradients + other);
    const lastMean = v128.load64_zero(gradients + other, 16);
    const response = v128.load(responses + other);
    const lastResponse = v128.load64_zero(responses + other, 16);
    inline.always(addProducts(block, meanX, response, lastResponse, responseX, mean, lastMean));
    inline.always(addProducts(block + 24, meanY, response, lastResponse, responseY, mean, lastMean));
    inline.always(addProducts(block + 48, meanZ, response, lastResponse, responseZ, mean, lastMean));
  }
  if (!withGeometry) return;
  inline.always(applySymmetric(STRESS, meanX, meanY, meanZ, STRESSED, 16));
  const x = load<f64>(STRESSED);
  const y = load<f64>(STRESSED, 16);
  const z = load<f64>(STRESSED, 32);
  for (let other = gradients, block = first; other <= gradients + own; other += 24, block += 72)
    addToDiagonal(block, x * load<f64>(other) + y * load<f64>(other, 8) + z * load<f64>(other, 16));
}

/** row += a u + b v, where each of u and v is given by its first two entries and its last one. */
function addProducts(row: usize, a: v128, u: v128, lastU: v128, b: v128, v: v128, lastV: v128): void {
  v128.store(row, addProduct(addProduct(v128.load(row), a, u), b, v));
  v128.store64_lane(row, addProduct(addProduct(v128.load64_zero(row, 16), a, lastU), b, lastV), 0, 16);
}

/** Adds a multiple of the identity to a block of the stiffness. */
export function addToDiagonal(block: usize, amount: f64): void {
  store<f64>(block, load<f64>(block) + amount);
  store<f64>(block, load<f64>(block, 32) + amount, 32);
  store<f64>(block, load<f64>(block, 64) + amount, 64);
}

/** Adds the terms of the means to `stiffness`. `bulk` is ∫ mᵀ D m dv, and the `fluxes` must be those of P D m dv. */
export function addMeanTerms(third: f64, bulk: f64, withGeometry: bool, mirror: f64): void {
  findMeans(third, bulk);
  if (withGeometry) integrateStress();
  for (let a: i32 = 0; a < nodeCount; a++) addToRow(a, withGeometry, mirror);
}
