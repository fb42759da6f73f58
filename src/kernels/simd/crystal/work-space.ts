// The arrays of a batch of grains, and of the pair of grains that is being updated. See ../../grain-layout.ts.

import { BATCH_SIZE, CONSTANT_COUNT, EXPONENT, INPUT_SIZE, MOST_SYSTEMS, SLIP_SUMS, SLIPS } from '../../grain-layout';
import { reserve } from '../heap';
import { realAddress } from '../lanes';

export let systemCount: i32 = 0;
export let recordSize: i32 = 0;
export let sumSize: i32 = 0;
/** The offset in a record of the systems' g or resistances. */
export let systemState: i32 = 0;
/** The length of an array with one number per slip system. It is even, and at least `systemCount`. */
export let slipCapacity: i32 = 0;
/** For τ/G between these bounds, its power neither overflows nor becomes subnormal. */
export let leastRatio: f64 = 0;
export let mostRatio: f64 = 0;

// The caller sets these three arrays once.
export const constants = memory.data(8 * CONSTANT_COUNT, 16);
/** In lanes and crystal axes, for each system: sym(b ⊗ n) as a strain, and ½ b × n. */
export const lattice = memory.data(16 * 9 * MOST_SYSTEMS, 16);
/** The 6×6 elastic compliance, in lanes and crystal axes. */
export const compliance = memory.data(16 * 36, 16);

// Doubles, grain by grain: the records at both ends of the step, and λ of each system.
export let before: usize = 0;
export let after: usize = 0;
export let gradientTerms: usize = 0;
/** For each grain, the 32-bit index of the row of `inputs` that it reads and of the row of `sums` that it adds to. */
export let owners: usize = 0;
export let inputs: usize = 0;
export let sums: usize = 0;

// The records, λ, inputs and results of the current pair of grains, in lanes.
export let old: usize = 0;
export let next: usize = 0;
export const LAMBDAS = memory.data(16 * MOST_SYSTEMS, 16);
export const INPUT = memory.data(16 * INPUT_SIZE, 16);
export const RESULT = memory.data(16 * (SLIP_SUMS + MOST_SYSTEMS), 16);

export function constant(index: i32): f64 {
  return load<f64>(realAddress(constants, index));
}

/** Lays out the arrays; `constants` must be set first. A batch holds one spare grain, which pads an odd count. */
export function configure(systems: i32, capacity: i32, size: i32): void {
  systemCount = systems;
  slipCapacity = capacity;
  systemState = SLIPS + capacity;
  recordSize = size;
  sumSize = SLIP_SUMS + capacity;
  mostRatio = 10 ** (100 / constant(EXPONENT));
  leastRatio = 1 / mostRatio;
  before = reserve(size * (BATCH_SIZE + 1));
  after = reserve(size * (BATCH_SIZE + 1));
  gradientTerms = reserve(capacity * (BATCH_SIZE + 1));
  owners = reserve(BATCH_SIZE);
  inputs = reserve(INPUT_SIZE * BATCH_SIZE);
  sums = reserve(sumSize * (BATCH_SIZE + 1));
  old = reserve(2 * size);
  next = reserve(2 * size);
}
