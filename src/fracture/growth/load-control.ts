// Automatic load reduction while elements die. Each rule gives the next lasting factor on the loads.

import type { GrowthParameters } from '../../model/growth.js';
import type { GrowthState } from './state.js';

const CALM_STEPS = 3;

/**
 * Returns the next factor. `ratio` is the largest change of the last step over the allowed change. Above `high` it is
 * too large, and below `low` the step counts as calm.
 */
function followChange(state: GrowthState, factor: number, ratio: number, low: number, high: number): number {
  const calm = state.isReduced && ratio < low ? [...state.calmChanges, ratio] : [];
  state.calmChanges = calm.length < CALM_STEPS ? calm : [];
  if (calm.length === CALM_STEPS) return factor * Math.min(2, CALM_STEPS / calm.reduce((sum, each) => sum + each));
  if (ratio <= high) return factor;
  state.isReduced = true;
  return (0.8 * factor) / ratio;
}

function followStrain(
  { strainChange, alphaMin, alphaMax, allowableRelease }: GrowthParameters,
  state: GrowthState,
  factor: number,
  change: number,
): number {
  const ratio = change / strainChange;
  if (ratio > 1) return factor * Math.min(alphaMin, 1 / ratio);
  if (ratio === 0) return factor;
  if (state.elementReleases.filter(({ isActive }) => isActive).length > allowableRelease) return factor * alphaMin;
  return factor <= 0.999 && !state.wasCut ? Math.min(1, factor * Math.min(alphaMax, 1 / ratio)) : factor;
}

/**
 * Returns the next factor on the loads. `change` is the last step's largest rise of the measure that the criterion
 * watches, or 0.
 */
export function controlledFactor(
  parameters: GrowthParameters,
  state: GrowthState,
  factor: number,
  change: number,
  hasDeaths: boolean,
): number {
  const { type, porosityChange, displacementChange } = parameters;
  if (type === 'smcs') return followStrain(parameters, state, factor, change);
  if (type === 'cohesive') return followChange(state, factor, change / displacementChange, 0.5, 1.01);
  return type === 'gurson' && hasDeaths
    ? followChange(state, factor, change / (porosityChange as number), 0.8, 1.05)
    : factor;
}
