import * as at from '../../grain-layout';
import { add, integerAt, realAddress } from '../lanes';
import { gatherPair, scatterPair, tensorAt } from '../tensors';
import { updateBackwardEuler } from './backward-euler';
import { updateExplicitly } from './explicit';
import { updateRateForm } from './rate-form';
import * as space from './work-space';

export {
  after,
  before,
  compliance,
  configure,
  constants,
  gradientTerms,
  inputs,
  lattice,
  owners,
  sums,
} from './work-space';

function gatherInputs(first: i32, second: i32): void {
  const a = realAddress(space.inputs, first * at.INPUT_SIZE);
  const b = realAddress(space.inputs, second * at.INPUT_SIZE);
  for (let k: usize = 0; k < ((8 * at.INPUT_SIZE) as usize); k += 8)
    v128.store(space.INPUT + 2 * k, v128.load64_lane(b + k, v128.load64_zero(a + k), 1));
}

function addResults(first: i32, second: i32): void {
  const a = realAddress(space.sums, first * space.sumSize);
  const b = realAddress(space.sums, second * space.sumSize);
  for (let k: usize = 0; k < ((8 * space.sumSize) as usize); k += 16) {
    const even = v128.load(space.RESULT + 2 * k);
    const odd = v128.load(space.RESULT + 2 * k, 16);
    v128.store(a + k, add(v128.load(a + k), v128.shuffle<f64>(even, odd, 0, 2)));
    v128.store(b + k, add(v128.load(b + k), v128.shuffle<f64>(even, odd, 1, 3)));
  }
}

/** Appends a copy of the last of `count` rows, so that an odd number of grains fills whole pairs. */
function pad(rows: usize, size: i32, count: i32): void {
  memory.copy(realAddress(rows, count * size), realAddress(rows, (count - 1) * size), 8 * size);
}

/** Takes `count` grains from `before` to `after`, two at a time, and adds the result of each to its owner's sums. */
export function update(count: i32, method: i32, flags: i32): void {
  const size = space.recordSize;
  if (count & 1) {
    pad(space.before, size, count);
    pad(space.after, size, count);
    pad(space.gradientTerms, space.slipCapacity, count);
  }
  memory.fill(space.RESULT, 0, 16 * space.sumSize);
  let first: i32 = -1;
  let second: i32 = -1;
  for (let grain: i32 = 0; grain < count; grain += 2) {
    const isPadded = grain + 1 === count;
    const owner = integerAt(space.owners, grain);
    const partner = isPadded ? owner : integerAt(space.owners, grain + 1);
    if (owner !== first || partner !== second) gatherInputs(owner, partner);
    first = owner;
    second = partner;
    gatherPair(realAddress(space.before, grain * size), size, space.old);
    gatherPair(realAddress(flags & at.FROM_GUESS ? space.after : space.before, grain * size), size, space.next);
    if (flags & at.WITH_GRADIENT)
      gatherPair(realAddress(space.gradientTerms, grain * space.slipCapacity), space.slipCapacity, space.LAMBDAS);
    if (method === at.RATE_FORM) updateRateForm(flags);
    else if (method === at.BACKWARD_EULER) updateBackwardEuler(flags);
    else updateExplicitly(method);
    memory.copy(tensorAt(space.RESULT, at.SLIP_SUMS, 1), tensorAt(space.next, at.SLIPS, 1), 16 * space.systemCount);
    scatterPair(space.next, size, realAddress(space.after, grain * size));
    addResults(owner, isPadded ? at.BATCH_SIZE : partner);
  }
}
