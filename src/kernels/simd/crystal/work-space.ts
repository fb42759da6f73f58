// The arrays of a batch of grains, and of the pair of them that is in hand. See ../../grain-layout.ts.

import { BATCH_SIZE, CONSTANT_COUNT, EXPONENT, INPUT_SIZE, MOST_SYSTEMS, SLIP_SUMS, SLIPS } from '../../grain-layout';
import { reserve } from '../heap';
import { realAddress } from '../lanes';

export let systemCount: i32 = 0;
export let recordSize: i32 = 0;
export let sumSize: i32 = 0;
/** Where a record has each system's g or resistance. */
export let systemState: i32 = 0;
/** The room for one number per system, which is even. */
export let slipCapacity: i32 = 0;
/** Between these, a power of τ/G neither overflows nor becomes subnormal. */
export let leastRatio: f64 = 0;
export let mostRatio: f64 = 0;

// Set once by the caller.
export const constants = memory.data(8 * CONSTANT_COUNT, 16);
/** In lanes and crystal axes, for each system: sym(b ⊗ n) as a strain, and ½ b × n. */
export const lattice = memory.data(16 * 9 * MOST_SYSTEMS, 16);
/** In lanes and crystal axes. */
export const compliance = memory.data(16 * 36, 16);

// Doubles, grain by grain: the records at both ends of the step, and λ of each system.
export let before: usize = 0;
export let after: usize = 0;
export let gradientTerms: usize = 0;
/** Whole numbers: the pose and the sums of each grain. */
export let owners: usize = 0;
export let poses: usize = 0;
export let sums: usize = 0;

// The same of the pair in hand, in lanes.
export let old: usize = 0;
export let next: usize = 0;
export const LAMBDAS = memory.data(16 * MOST_SYSTEMS, 16);
export const POSE = memory.data(16 * INPUT_SIZE, 16);
export const RESULT = memory.data(16 * (SLIP_SUMS + MOST_SYSTEMS), 16);

export function constant(index: i32): f64 {
  return load<f64>(realAddress(constants, index));
}

/** After the constants are set. A batch has room for one grain more, which pads an odd count. */
export function configure(systems: i32, room: i32, size: i32): void {
  systemCount = systems;
  slipCapacity = room;
  systemState = SLIPS + room;
  recordSize = size;
  sumSize = SLIP_SUMS + room;
  mostRatio = 10 ** (100 / constant(EXPONENT));
  leastRatio = 1 / mostRatio;
  before = reserve(size * (BATCH_SIZE + 1));
  after = reserve(size * (BATCH_SIZE + 1));
  gradientTerms = reserve(room * (BATCH_SIZE + 1));
  owners = reserve(BATCH_SIZE);
  poses = reserve(INPUT_SIZE * BATCH_SIZE);
  sums = reserve(sumSize * (BATCH_SIZE + 1));
  old = reserve(2 * size);
  next = reserve(2 * size);
}
