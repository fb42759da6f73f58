// The small-strain stiffness of the brick for tangents in the short form. With b_α = ∂ξ_α/∂x, its parametric moduli are
//
//     C_βα = (λ b_β b_αᵀ + G b_α b_βᵀ + G (b_α · b_β) I + c (n b_β)(n b_α)ᵀ) dv
//
// The projection P of B-bar leaves the deviatoric terms alone, and multiplies the bulk modulus by (1 − 3t)².

import { RADIAL_BULK, RADIAL_DIRECTION, RADIAL_FACTOR, RADIAL_SHEAR } from '../../point-layout';
import { add, addProduct, both, laneSum, multiply, subtractProduct } from '../lanes';
import { applySymmetric, get, tensorAt } from '../tensors';
import { parametricBlock } from './brick-stiffness';
import { findHydrostaticFlux } from './interpolation';
import { inverseJacobians, volumes } from './layout';
import { gatherRadialModuli, RADIAL } from './radial-moduli';

/** n b_α for the three axes. */
const FLOWS = memory.data(9 * 16, 16);

function setElasticBlock(beta: usize, alpha: usize, lame: v128, shear: v128, block: usize): void {
  const x = v128.load(alpha);
  const y = v128.load(alpha, 16);
  const z = v128.load(alpha, 32);
  const betaX = v128.load(beta);
  const betaY = v128.load(beta, 16);
  const betaZ = v128.load(beta, 32);
  const normal = add(lame, shear);
  const trace = multiply(shear, addProduct(addProduct(multiply(betaX, x), betaY, y), betaZ, z));
  v128.store(block, addProduct(trace, normal, multiply(betaX, x)));
  v128.store(block, addProduct(trace, normal, multiply(betaY, y)), 64);
  v128.store(block, addProduct(trace, normal, multiply(betaZ, z)), 128);
  inline.always(setMirrorEntries(multiply(betaX, y), multiply(betaY, x), lame, shear, block + 16, block + 48));
  inline.always(setMirrorEntries(multiply(betaX, z), multiply(betaZ, x), lame, shear, block + 32, block + 96));
  inline.always(setMirrorEntries(multiply(betaY, z), multiply(betaZ, y), lame, shear, block + 80, block + 112));
}

/** Writes two entries of a block that are mirror images, from those entries of b_β b_αᵀ. */
function setMirrorEntries(upper: v128, lower: v128, lame: v128, shear: v128, above: usize, below: usize): void {
  v128.store(above, addProduct(multiply(lame, upper), shear, lower));
  v128.store(below, addProduct(multiply(lame, lower), shear, upper));
}

function addToRow(row: usize, factor: v128, x: v128, y: v128, z: v128): void {
  v128.store(row, addProduct(v128.load(row), factor, x));
  v128.store(row, addProduct(v128.load(row, 16), factor, y), 16);
  v128.store(row, addProduct(v128.load(row, 32), factor, z), 32);
}

function addFlowTerms(pair: i32, factor: v128): void {
  const direction = tensorAt(RADIAL, RADIAL_DIRECTION, 1);
  for (let beta: i32 = 0; beta < 3; beta++) {
    const b = tensorAt(inverseJacobians, 3 * pair + beta, 3);
    const flow = tensorAt(FLOWS, beta, 3);
    inline.always(applySymmetric(direction, v128.load(b), v128.load(b, 16), v128.load(b, 32), flow, 16));
    const first = multiply(factor, v128.load(flow));
    const second = multiply(factor, v128.load(flow, 16));
    const third = multiply(factor, v128.load(flow, 32));
    for (let other = FLOWS, block = parametricBlock(pair, beta, 0); other <= flow; other += 48, block += 144) {
      const x = v128.load(other);
      const y = v128.load(other, 16);
      const z = v128.load(other, 32);
      inline.always(addToRow(block, first, x, y, z));
      inline.always(addToRow(block + 48, second, x, y, z));
      inline.always(addToRow(block + 96, third, x, y, z));
    }
  }
}

/** Finds all C_βα from `radialModuli`, and with B-bar the fluxes that `findMeans` needs. Returns ∫ mᵀ D m dv. */
export function findRadialBrickModuli(isBbar: bool, meanShare: f64): f64 {
  const ownShare = 1 - meanShare;
  let wholeBulk = both(0);
  for (let pair: i32 = 0; pair < 4; pair++) {
    const flows = gatherRadialModuli(pair);
    const volume = get(volumes, pair);
    const bulk = multiply(volume, get(RADIAL, RADIAL_BULK));
    const shear = multiply(volume, get(RADIAL, RADIAL_SHEAR));
    const lame = subtractProduct(multiply(both(ownShare * ownShare), bulk), both(2.0 / 3), shear);
    const inverse = tensorAt(inverseJacobians, pair, 9);
    let block = parametricBlock(pair, 0, 0);
    for (let beta = inverse; beta < inverse + 144; beta += 48) {
      for (let alpha = inverse; alpha <= beta; alpha += 48, block += 144)
        inline.always(setElasticBlock(beta, alpha, lame, shear, block));
    }
    wholeBulk = add(wholeBulk, bulk);
    if (flows) addFlowTerms(pair, multiply(volume, get(RADIAL, RADIAL_FACTOR)));
    if (isBbar) findHydrostaticFlux(pair, multiply(both(3 * ownShare), bulk));
  }
  return 9 * laneSum(wholeBulk);
}
