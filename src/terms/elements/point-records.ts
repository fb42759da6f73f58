// Copies values between the records of a block and the material point that is being updated.

import type { MaterialPoint } from '../../materials/core/point.js';
import { MATERIAL_STATE, PLASTIC_WORK, STRAIN, STRESS, WORK } from './layout.js';

/**
 * Loads a point from its committed record. It also writes the total strain to the trial record, and then takes the
 * thermal part off the strain increment, since the material does not see that part.
 */
export function loadPoint(
  { strainIncrement, thermalIncrement, previousStress, state }: MaterialPoint,
  committed: Float64Array,
  trial: Float64Array,
  record: number,
): void {
  for (let i = 0; i < 6; i++) {
    trial[record + STRAIN + i] = committed[record + STRAIN + i] + strainIncrement[i];
    strainIncrement[i] -= thermalIncrement[i];
    previousStress[i] = committed[record + STRESS + i];
  }
  for (let i = 0; i < state.length; i++) state[i] = committed[record + MATERIAL_STATE + i];
}

/** Writes the stress, the state and the work of an updated point to its trial record. */
export function storePoint(
  { stress, state, work, plasticWork }: MaterialPoint,
  committed: Float64Array,
  trial: Float64Array,
  record: number,
): void {
  for (let i = 0; i < 6; i++) trial[record + STRESS + i] = stress[i];
  for (let i = 0; i < state.length; i++) trial[record + MATERIAL_STATE + i] = state[i];
  trial[record + WORK] = committed[record + WORK] + work;
  trial[record + PLASTIC_WORK] = committed[record + PLASTIC_WORK] + plasticWork;
}
