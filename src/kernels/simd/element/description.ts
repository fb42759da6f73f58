import { MODULI as FIRST_MODULUS, INVERSE_JACOBIAN, POINT_SIZE, STRESS, VOLUME } from '../../point-layout';
import { both, multiply, subtract } from '../lanes';
import { get, scatterPair, set, tensorAt } from '../tensors';
import { cauchyStresses, descriptions, inverseJacobians, pairCount, volumes } from './layout';
import { findModuli, MODULI } from './moduli';

const POINT = memory.data(16 * POINT_SIZE, 16);

/**
 * Fills `descriptions` from the tangents, for callers that form the stiffness elsewhere, such as on a GPU.
 * `internalForce` must run first.
 */
export function describePoints(finite: bool, isRadial: bool, terms: i32, withSkewPart: bool): void {
  for (let pair: i32 = 0; pair < pairCount; pair++) {
    const volume = get(volumes, pair);
    findModuli(pair, finite, isRadial, terms, volume, 1);
    memory.copy(tensorAt(POINT, FIRST_MODULUS, 1), MODULI, 16 * 36);
    if (withSkewPart) {
      findModuli(pair, finite, isRadial, terms, volume, -1);
      for (let k: i32 = 0; k < 36; k++)
        set(POINT, FIRST_MODULUS + k, subtract(get(POINT, FIRST_MODULUS + k), get(MODULI, k)));
    }
    for (let k: i32 = 0; k < 6; k++)
      set(POINT, STRESS + k, finite ? multiply(volume, get(cauchyStresses, 6 * pair + k)) : both(0));
    memory.copy(tensorAt(POINT, INVERSE_JACOBIAN, 1), tensorAt(inverseJacobians, pair, 9), 16 * 9);
    set(POINT, VOLUME, volume);
    scatterPair(POINT, POINT_SIZE, tensorAt(descriptions, pair, POINT_SIZE));
  }
}
