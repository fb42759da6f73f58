// The integrators of sections 4.3 and 4.4 of Mellbin, Hallberg and Ristinmaa, for A = F_p⁻¹ gᵀ in place of F_p.
// A state is A, the slips so far and g. Time runs from 0 to 1 over the step.

import * as at from '../../grain-layout';
import { add, addProduct, both, multiply, subtract } from '../lanes';
import { dot6, get, product, set, tensorAt, transpose } from '../tensors';
import * as parts from './finite-parts';
import { findFlow, ratioPower } from './slip';
import { constant, INPUT, lattice, next, old, RESULT, systemCount, systemState } from './work-space';

const STATE_BYTES: i32 = 16 * (9 + 2 * at.MOST_SYSTEMS);
const STATE = memory.data(STATE_BYTES, 16);
const STAGE = memory.data(STATE_BYTES, 16);
const SUM = memory.data(STATE_BYTES, 16);
const RATES = memory.data(STATE_BYTES, 16);
const RATIOS = memory.data(16 * at.MOST_SYSTEMS, 16);
const INVERSE_RESISTANCES = memory.data(16 * at.MOST_SYSTEMS, 16);

const SQUARE = memory.data(16 * 9, 16);
const SQUARE_CHANGE = memory.data(16 * 9, 16);
const FIRST = memory.data(16 * 9, 16);
const SECOND = memory.data(16 * 9, 16);
const THIRD = memory.data(16 * 9, 16);
const STRAIN = memory.data(16 * 6, 16);

/**
 * The largest h · ∂γ̇/∂γ that substeps are sized for, and the largest that is accepted. Euler's method is stable up to
 * 2.
 */
const AIMED_STIFFNESS: f64 = 1.2;
const STABLE_STIFFNESS: f64 = 2;
/** The slips of a grain add up to at most about this many times the strain. */
const SLIP_PER_STRAIN: f64 = 3.7;
const MOST_SUBSTEPS: f64 = 100000;

/** The largest ∂γ̇/∂γ that the rates have met. */
const STIFFNESS = memory.data(16, 16);

/** Writes the rates of a state to `RATES`, by equations 49, 18, 21 and 23. */
function findRates(time: f64, state: usize): void {
  const hardening = tensorAt(state, 9 + systemCount, 1);
  for (let k: i32 = 0; k < 9; k++) set(FIRST, k, addProduct(get(SQUARE, k), both(time - 1), get(SQUARE_CHANGE, k)));
  transpose(state, SECOND);
  product(SECOND, FIRST, THIRD);
  parts.stretchOf(THIRD, SECOND, STRAIN);
  const shared = parts.sharedResistance(hardening);
  const own = parts.ownModulus();
  const saturation = both(constant(at.SATURATION));
  let sum = both(0);
  let largest = both(0);
  for (let s: i32 = 0; s < systemCount; s++) {
    const inverse = f64x2.div(both(1), addProduct(shared, own, get(hardening, s)));
    const ratio = multiply(inline.always(dot6(tensorAt(lattice, s, 9), STRAIN)), inverse);
    const secant = multiply(get(INPUT, at.REFERENCE_SLIP), inline.always(ratioPower(ratio)));
    const slip = multiply(secant, ratio);
    const slope = multiply(secant, inverse);
    sum = add(sum, slope);
    largest = f64x2.pmax(largest, slope);
    const unsaturated = subtract(both(1), multiply(saturation, get(hardening, s)));
    set(RATIOS, s, ratio);
    set(INVERSE_RESISTANCES, s, inverse);
    set(RATES, 9 + s, slip);
    set(RATES, 9 + systemCount + s, multiply(unsaturated, multiply(ratio, slip)));
  }
  // Where slip is shared, as it soon is, the stiffest mode has about half the sum.
  const stiffness = multiply(both(constant(at.EXPONENT)), f64x2.pmax(largest, multiply(both(0.5), sum)));
  v128.store(STIFFNESS, f64x2.max(stiffness, v128.load(STIFFNESS)));
  findFlow(lattice, tensorAt(RATES, 9, 1), FIRST);
  for (let k: i32 = 0; k < 9; k++) set(FIRST, k, f64x2.neg(get(FIRST, k)));
  parts.flowMatrix(FIRST, SECOND);
  product(state, SECOND, RATES);
}

/** result = start + length · the last rates */
function move(start: usize, length: f64, result: usize): void {
  for (let k: i32 = 0, count = 9 + 2 * systemCount; k < count; k++)
    set(result, k, addProduct(get(start, k), both(length), get(RATES, k)));
}

/** Takes one third-order Runge–Kutta substep, by equations 51 to 54. */
function rungeKuttaStep(time: f64, h: f64): void {
  findRates(time, STATE);
  move(STATE, h / 2, STAGE);
  move(STATE, (2 * h) / 9, SUM);
  findRates(time + h / 2, STAGE);
  move(STATE, (3 * h) / 4, STAGE);
  move(SUM, h / 3, SUM);
  findRates(time + (3 * h) / 4, STAGE);
  move(SUM, (4 * h) / 9, STATE);
}

/** Takes one substep of the operator split, by equations 61 and 63. */
function splitStep(time: f64, h: f64): void {
  findRates(time, STATE);
  const byResistance = both(constant(at.RELATIVE_HARDENING_MODULUS) * (constant(at.EXPONENT) + 1));
  for (let s: i32 = 0; s < systemCount; s++) {
    const rate = get(RATES, 9 + systemCount + s);
    const decline = addProduct(
      multiply(both(constant(at.SATURATION)), multiply(get(RATIOS, s), get(RATES, 9 + s))),
      multiply(byResistance, get(INVERSE_RESISTANCES, s)),
      rate,
    );
    set(RATES, 9 + systemCount + s, f64x2.div(rate, addProduct(both(1), both(h), decline)));
  }
  move(STATE, h, STATE);
}

/**
 * Returns the number of substeps. Unless the user has fixed it, it follows from the stiffness at the start of the step
 * or from the stiffness that the step's strain will bring, whichever is larger.
 */
function chooseSubsteps(): i32 {
  if (constant(at.SUBSTEPS) > 0) return constant(at.SUBSTEPS) as i32;
  loadState();
  findRates(0, STATE);
  const slips = multiply(get(INPUT, at.STEP_STRAIN), both(0.5 * SLIP_PER_STRAIN * constant(at.EXPONENT)));
  const stiffness = f64x2.pmax(v128.load(STIFFNESS), multiply(slips, get(INVERSE_RESISTANCES, 0)));
  const count = max(f64x2.extract_lane(stiffness, 0), f64x2.extract_lane(stiffness, 1)) / AIMED_STIFFNESS;
  return count < MOST_SUBSTEPS ? 8 * (1 + ((count / 8) as i32)) : 1;
}

function loadState(): void {
  v128.store(STIFFNESS, both(0));
  memory.copy(STATE, tensorAt(old, at.INVERSE_PLASTIC_DEFORMATION, 1), 16 * 9);
  memory.fill(tensorAt(STATE, 9, 1), 0, 16 * systemCount);
  memory.copy(tensorAt(STATE, 9 + systemCount, 1), tensorAt(old, systemState, 1), 16 * systemCount);
}

/** Integrates over the step in `count` equal substeps. Returns whether all of them were stable. */
function integrate(method: i32, count: i32): bool {
  const h = 1 / (count as f64);
  loadState();
  for (let substep: i32 = 0; substep < count; substep++) {
    if (method === at.RUNGE_KUTTA) rungeKuttaStep(h * substep, h);
    else splitStep(h * substep, h);
  }
  findRates(1, STATE);
  return i64x2.all_true(f64x2.le(v128.load(STIFFNESS), both(STABLE_STIFFNESS * count)));
}

export function updateExplicitly(method: i32): void {
  transpose(tensorAt(INPUT, at.STRETCH, 1), FIRST);
  product(FIRST, tensorAt(INPUT, at.STRETCH, 1), SQUARE);
  for (let k: i32 = 0; k < 9; k++)
    set(FIRST, k, k < 6 ? multiply(get(INPUT, at.SQUARE_CHANGE + k), both(k < 3 ? 1 : 2)) : both(0));
  parts.flowMatrix(FIRST, SQUARE_CHANGE);
  let count = chooseSubsteps();
  let isStable = integrate(method, count);
  if (constant(at.SUBSTEPS) === 0) {
    for (let doublings: i32 = 0; !isStable && doublings < 3; doublings++) {
      count *= 2;
      isStable = integrate(method, count);
    }
  }
  set(RESULT, at.ITERATIONS, both(count));
  set(RESULT, at.FAILURES, both(isStable ? 0 : 1));
  memory.copy(tensorAt(next, at.INVERSE_PLASTIC_DEFORMATION, 1), STATE, 16 * 9);
  memory.copy(tensorAt(next, at.SLIPS, 1), tensorAt(STATE, 9, 1), 16 * systemCount);
  memory.copy(tensorAt(next, systemState, 1), tensorAt(STATE, 9 + systemCount, 1), 16 * systemCount);
  parts.finish();
}
