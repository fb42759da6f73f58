// Newton's method on seven unknowns, six of stress and one of hardening, which both models share.

import { EXPONENT, FAILURES, ITERATIONS, MOST_SYSTEMS, RATIO_CAP, STRESS } from '../../grain-layout';
import { add, addProduct, both, multiply, subtract } from '../lanes';
import { dot6, get, set, tensorAt } from '../tensors';
import { timesSignOf } from './functions';
import { constant, INPUT, next, RESULT, systemCount } from './work-space';

/** The 7×7 Jacobian, column by column. It is followed by minus the residual, which `solve` turns into the step. */
export const JACOBIAN = memory.data(16 * 7 * 8, 16);
export const STEP = JACOBIAN + 16 * 7 * 7;
const INVERSE_PIVOTS = memory.data(16 * 7, 16);

// For each system: r = τ/G, which a step changes by δr = perShear · δτ + perHardening · δy + offset.
export const RATIOS = memory.data(16 * MOST_SYSTEMS, 16);
export const PER_SHEAR = memory.data(16 * MOST_SYSTEMS, 16);
export const PER_HARDENING = memory.data(16 * MOST_SYSTEMS, 16);
export const OFFSETS = memory.data(16 * MOST_SYSTEMS, 16);
export const RATIO_CHANGES = memory.data(16 * MOST_SYSTEMS, 16);
/** The share of the last step that was taken. */
export const TAKEN = memory.data(16, 16);

const MOST_ITERATIONS: i32 = 200;
/**
 * The tolerance on the relative change of the largest slip. The last step is taken too, so the error is about the
 * square of the tolerance.
 */
const TOLERANCE: f64 = 2e-5;
/** Once τ/G has reached `RATIO_CAP`, a slip may still grow by about this share in an iteration. */
const GROWTH: f64 = 0.5;
const ROUND_OFF: f64 = 1e-10;

function eliminate(k: i32, vector: usize): void {
  const column = tensorAt(JACOBIAN, k, 7);
  const value = multiply(get(vector, k), get(INVERSE_PIVOTS, k));
  v128.store(vector, subtract(v128.load(vector), multiply(value, v128.load(column))));
  v128.store(vector, subtract(v128.load(vector, 16), multiply(value, v128.load(column, 16))), 16);
  v128.store(vector, subtract(v128.load(vector, 32), multiply(value, v128.load(column, 32))), 32);
  v128.store(vector, subtract(v128.load(vector, 48), multiply(value, v128.load(column, 48))), 48);
  v128.store(vector, subtract(v128.load(vector, 64), multiply(value, v128.load(column, 64))), 64);
  v128.store(vector, subtract(v128.load(vector, 80), multiply(value, v128.load(column, 80))), 80);
  v128.store(vector, subtract(v128.load(vector, 96), multiply(value, v128.load(column, 96))), 96);
  set(vector, k, value);
}

/** Gauss–Jordan elimination. It needs no pivoting, since the block of the stresses is nearly positive definite. */
export function solve(): void {
  for (let k: i32 = 0; k < 7; k++) {
    set(INVERSE_PIVOTS, k, f64x2.div(both(1), get(JACOBIAN, 8 * k)));
    for (let j = k + 1; j < 8; j++) inline.always(eliminate(k, tensorAt(JACOBIAN, j, 7)));
  }
}

/** Solves with the last matrix for six more right sides, in place. */
export function solveSix(vectors: usize): void {
  for (let k: i32 = 0; k < 7; k++)
    for (let j: i32 = 0; j < 6; j++) inline.always(eliminate(k, tensorAt(vectors, j, 7)));
}

/**
 * Takes the Newton step, but only as far as some system's τ/G reaches its cap: from a larger slip the power law would
 * take many iterations to come down again. Returns a mask of the lanes that have converged.
 */
export function takeStep(geometry: usize): v128 {
  const exponent = constant(EXPONENT);
  let largest = both(0);
  let change = both(0);
  for (let s: i32 = 0; s < systemCount; s++) {
    const byShear = multiply(get(PER_SHEAR, s), inline.always(dot6(tensorAt(geometry, s, 9), STEP)));
    const byHardening = addProduct(get(OFFSETS, s), get(PER_HARDENING, s), get(STEP, 6));
    set(RATIO_CHANGES, s, add(byShear, byHardening));
    largest = f64x2.pmax(largest, f64x2.abs(get(RATIOS, s)));
    change = f64x2.pmax(add(f64x2.abs(byShear), f64x2.abs(byHardening)), change);
  }
  const cap = get(INPUT, RATIO_CAP);
  let share = both(1);
  if (v128.any_true(f64x2.gt(add(largest, change), cap))) {
    for (let s: i32 = 0; s < systemCount; s++) {
      const reach = timesSignOf(get(RATIOS, s), get(RATIO_CHANGES, s));
      const allowedChange = f64x2.pmax(subtract(cap, reach), multiply(largest, both(GROWTH / exponent)));
      share = f64x2.pmin(share, f64x2.div(allowedChange, f64x2.abs(get(RATIO_CHANGES, s))));
    }
  }
  for (let i: i32 = 0; i < 7; i++) set(next, STRESS + i, addProduct(get(next, STRESS + i), share, get(STEP, i)));
  v128.store(TAKEN, share);
  return f64x2.le(multiply(change, both(exponent)), addProduct(both(ROUND_OFF), largest, both(TOLERANCE)));
}

/** Counts an iteration for the lanes that have not converged, and returns whether another iteration should follow. */
export function shouldIterate(iteration: i32, converged: v128): bool {
  if (iteration === 0) set(RESULT, ITERATIONS, both(1));
  const pending = v128.andnot(both(1), converged);
  set(RESULT, FAILURES, pending);
  set(RESULT, ITERATIONS, add(get(RESULT, ITERATIONS), pending));
  return iteration < MOST_ITERATIONS && !i64x2.all_true(converged);
}
