// The right stretch at the integration points, for materials that take the total deformation.

import { add, both, laneSum, multiply } from '../lanes';
import { get, product, scatterPair, set, tensorAt, transpose } from '../tensors';
import { initialVolumes, pairCount, pointStretches, stretches, volumeShares, volumes } from './layout';

const INVERSE_ROTATION = memory.data(9 * 16, 16);
const STRETCH = memory.data(9 * 16, 16);

/** U = Rᵀ F */
export function findStretch(pair: i32, gradient: usize, rotation: usize): void {
  const stretch = tensorAt(pointStretches, pair, 6);
  transpose(rotation, INVERSE_ROTATION);
  product(INVERSE_ROTATION, gradient, STRETCH);
  for (let i: i32 = 0; i < 3; i++) set(stretch, i, get(STRETCH, 4 * i));
  set(stretch, 3, get(STRETCH, 1));
  set(stretch, 4, get(STRETCH, 5));
  set(stretch, 5, get(STRETCH, 2));
}

/** Returns the factor (θ/J)^(share/3) of one point. It is 1 for a padding point, which has no volume. */
function scaleOf(meanRatio: f64, volume: f64, initialVolume: f64, meanShare: f64): f64 {
  if (meanShare === 0 || volume === 0) return 1;
  const ratio = (meanRatio * initialVolume) / volume;
  return meanShare === 1 ? Math.cbrt(ratio) : ratio ** (meanShare / 3);
}

/** Fills `stretches` with (θ/J)^(share/3) U, where θ is the element's volume over its initial one. */
export function shareVolumeChange(meanShare: f64): void {
  let volume = both(0);
  let initialVolume = both(0);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    volume = add(volume, get(volumes, pair));
    initialVolume = add(initialVolume, get(initialVolumes, pair));
  }
  const meanRatio = laneSum(volume) / laneSum(initialVolume);
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const stretch = tensorAt(pointStretches, pair, 6);
    const now = get(volumes, pair);
    const initial = get(initialVolumes, pair);
    const first = scaleOf(meanRatio, f64x2.extract_lane(now, 0), f64x2.extract_lane(initial, 0), meanShare);
    const second = scaleOf(meanRatio, f64x2.extract_lane(now, 1), f64x2.extract_lane(initial, 1), meanShare);
    const scale = f64x2.replace_lane(both(first), 1, second);
    set(volumeShares, pair, multiply(scale, multiply(scale, scale)));
    for (let k: i32 = 0; k < 6; k++) set(stretch, k, multiply(scale, get(stretch, k)));
    scatterPair(stretch, 6, tensorAt(stretches, pair, 6));
  }
}
