// K = ∫ B̄ᵀ D B̄ dv + ∫ (gₐ · σ g_b) I dv.
//
// With bₐ = ∂Nₐ/∂x, b̄ₐ its element mean, m = (1 1 1 0 0 0) and t a third of the mean's share,
// B̄ₐ = P Bₐ + t m b̄ₐᵀ, where P = I − t m mᵀ. So B̄ is never formed:
//
//     K_ab = ∫ Bₐᵀ (P D P) B_b dv + wₐ b̄_bᵀ + b̄ₐ w_bᵀ,   wₐ = t ∫ Bₐᵀ P D m dv + ½ t² b̄ₐ ∫ mᵀ D m dv
//
// The geometric term takes gₐ = b̄ₐ in a B-bar element with the terms of WARP3D, and bₐ otherwise.
// The skew part of D gives a skew K, in which the last term changes its sign.

import { EXACT_TERMS } from '../../point-layout';
import { add, both, laneSum, multiply } from '../lanes';
import { get } from '../tensors';
import { deliverBrickBlock, findParametricModuli, integrateBrick } from './brick-stiffness';
import { ALL_MEANS, blockTargets, DILATATION_MEANS, NO_MEANS } from './delivery';
import { meanTrace } from './force';
import { deliverGeneralBlock, findNodeColumns } from './general-stiffness';
import { findFlux } from './interpolation';
import { isBrick, nodeCount, pairCount, volumes } from './layout';
import { findMeans } from './mean-dilatation';
import { addMeanVolumeTerms, BULK_RESPONSE, findModuli, removeDilatation } from './moduli';
import { findRadialBrickModuli } from './radial-brick';
import { deliverRadialBlock, findRadialTerms } from './radial-stiffness';

// The three ways to the blocks.
const BRICK = 0;
const RADIAL = 1;
const GENERAL = 2;

/** Delivers one block for each pair of nodes, which is that of the two mirror images that the destination stores. */
function deliverBlocks(way: i32, means: i32, withGeometry: bool): void {
  let target = blockTargets;
  for (let a: i32 = 0; a < nodeCount; a++) {
    for (let b: i32 = 0; b <= a; b++, target += 4) {
      // A branch on the sign would often be mispredicted.
      const mirrored = load<i32>(target) >> 31;
      const index = load<i32>(target) ^ mirrored;
      const swap = (a ^ b) & mirrored;
      if (way === BRICK) inline.always(deliverBrickBlock(a ^ swap, b ^ swap, index, means));
      else if (way === RADIAL) inline.always(deliverRadialBlock(a ^ swap, b ^ swap, index));
      else inline.always(deliverGeneralBlock(a ^ swap, b ^ swap, index, means, withGeometry));
    }
  }
}

/** Hands the moduli of each pair on, and with B-bar finds the fluxes that `findMeans` needs. Returns ∫ mᵀ D m dv. */
function findAllModuli(
  finite: bool,
  isRadial: bool,
  isBbar: bool,
  meanShare: f64,
  terms: i32,
  mirror: f64,
  withGeometry: bool,
): f64 {
  const isMeanVolume = finite && mirror > 0 && terms === EXACT_TERMS && meanShare > 0;
  const meanStress = isMeanVolume ? multiply(both(1.0 / 3), meanTrace()) : both(0);
  let bulk = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const volume = get(volumes, pair);
    findModuli(pair, finite, isRadial, terms, volume, mirror);
    if (isBbar) {
      bulk = add(bulk, removeDilatation(both(meanShare / 3), mirror));
      if (isMeanVolume) bulk = add(bulk, addMeanVolumeTerms(multiply(volume, meanStress), meanShare));
      findFlux(pair, BULK_RESPONSE);
    }
    if (isBrick && mirror > 0) findParametricModuli(pair, withGeometry);
    else findNodeColumns(pair, withGeometry);
  }
  return laneSum(bulk);
}

/**
 * Finds the stiffness after `internalForce`, and sends it where delivery.ts was last told to. It reads `radialModuli` if
 * `isRadial`, and otherwise `tangents`. See `findModuli` for `terms` and `mirror`.
 */
export function tangentStiffness(
  finite: bool,
  isRadial: bool,
  isBbar: bool,
  meanShare: f64,
  terms: i32,
  mirror: f64,
): void {
  const isSmallRadial = isRadial && !finite;
  if (isSmallRadial && !isBrick && !isBbar) {
    findRadialTerms();
    inline.always(deliverBlocks(RADIAL, NO_MEANS, false));
    return;
  }
  const hasGeometry = finite && mirror > 0;
  const means = !isBbar ? NO_MEANS : hasGeometry && terms !== EXACT_TERMS ? ALL_MEANS : DILATATION_MEANS;
  const withGeometry = hasGeometry && means !== ALL_MEANS;
  const bulk =
    isSmallRadial && isBrick
      ? findRadialBrickModuli(isBbar, meanShare)
      : findAllModuli(finite, isRadial, isBbar, meanShare, terms, mirror, withGeometry);
  if (isBbar) findMeans(meanShare / 3, bulk, means === ALL_MEANS, mirror);
  if (isBrick && mirror > 0) {
    integrateBrick();
    inline.always(deliverBlocks(BRICK, means, false));
  } else inline.always(deliverBlocks(GENERAL, means, withGeometry));
}
