// WARP3D's crystal: backward Euler for the unrotated stress σ and the hardening y, with the geometry of the step's start.
//
//     S (σ − σₙ + 2 Ψ(σ, W)) + Σ Δγ m − Δε = 0,   y − yₙ − θ₀ Σ hᵐ |Δγ| = 0,   h = 1 − y/τ_v + λ/y
//
// With the compliance S on the left, the Jacobian is nearly symmetric. The lattice spins by −W in the unrotated frame,
// where W is the plastic spin less the spin of the material in that frame. So 2 Ψ = W σ − σ W, and R_p ← R_p exp(W).
// Unless the crystal `IS_OBJECTIVE`, the kernel has WARP3D's forms of these, which depend on the axes.

import * as at from '../../grain-layout';
import { add, addProduct, both, multiply, subtract } from '../lanes';
import {
  apply6,
  applyTransposed6,
  dot3,
  dot6,
  get,
  product,
  set,
  tensorAt,
  transpose,
  voigtRotation,
} from '../tensors';
import { power, timesSignOf } from './functions';
import * as newton from './newton';
import { findFlow, findFlowSlopes, ratioPower, reportPlasticStrain } from './slip';
import {
  compliance,
  constant,
  INPUT,
  LAMBDAS,
  lattice,
  next,
  old,
  RESULT,
  systemCount,
  systemState,
} from './work-space';

const GEOMETRY = memory.data(16 * 9 * at.MOST_SYSTEMS, 16);
const COMPLIANCE = memory.data(16 * 36, 16);
const TO_CRYSTAL = memory.data(16 * 36, 16);
const VOIGT_ROTATION = memory.data(16 * 36, 16);
const WORK = memory.data(16 * 42, 16);
const MATRIX = memory.data(16 * 9, 16);
const TURN = memory.data(16 * 9, 16);
const VECTOR = memory.data(16 * 6, 16);
const UNIT = memory.data(16 * 6, 16);
const SPIN_TERM = memory.data(16 * 6, 16);

// For each system: ∂Δγ/∂r, ∂Δγ/∂τ, ∂Δγ/∂y, −θ₀ hᵐ sign τ, and the derivative of the second equation by τ.
const SLOPES = memory.data(16 * at.MOST_SYSTEMS, 16);
const BY_SHEAR = memory.data(16 * at.MOST_SYSTEMS, 16);
const BY_HARDENING = memory.data(16 * at.MOST_SYSTEMS, 16);
const HARDENING_RATES = memory.data(16 * at.MOST_SYSTEMS, 16);
const ROW = memory.data(16 * at.MOST_SYSTEMS, 16);
/** θ₀ Σ m |h|ᵐ⁻¹ |Δγ| */
const SOFTENING = memory.data(16, 16);

const FLOW = memory.data(16 * 9, 16);
const FLOW_SLOPES = memory.data(16 * 9 * 7, 16);

/** The constant `IS_OBJECTIVE` of the crystal. */
let isObjective = false;

/** result = 2 Ψ(t, W) = W t − t W. WARP3D has the opposite sign in all terms but one of xx and one of xy. */
function spinTerm(t: usize, spin: usize, result: usize): void {
  const w1 = v128.load(spin);
  const w2 = f64x2.neg(v128.load(spin, 16));
  const w3 = v128.load(spin, 32);
  const xx = v128.load(t);
  const yy = v128.load(t, 16);
  const zz = v128.load(t, 32);
  const xy = v128.load(t, 48);
  const yz = v128.load(t, 64);
  const xz = v128.load(t, 80);
  const two = both(2);
  if (isObjective) {
    v128.store(result, multiply(two, addProduct(multiply(xy, w3), xz, w2)));
    v128.store(result, multiply(two, subtract(multiply(yz, w1), multiply(xy, w3))), 16);
    v128.store(result, multiply(both(-2), addProduct(multiply(xz, w2), yz, w1)), 32);
    v128.store(result, addProduct(addProduct(multiply(w3, subtract(yy, xx)), w1, xz), w2, yz), 48);
    v128.store(result, subtract(multiply(w1, subtract(zz, yy)), addProduct(multiply(w2, xy), w3, xz)), 64);
    v128.store(result, subtract(addProduct(multiply(w2, subtract(zz, xx)), w3, yz), multiply(w1, xy)), 80);
    return;
  }
  v128.store(result, multiply(two, subtract(multiply(xy, w3), multiply(xz, w2))));
  v128.store(result, multiply(two, subtract(multiply(xy, w3), multiply(yz, w1))), 16);
  v128.store(result, multiply(two, addProduct(multiply(xz, w2), yz, w1)), 32);
  v128.store(result, subtract(addProduct(multiply(w3, subtract(xx, yy)), w1, xz), multiply(w2, yz)), 48);
  v128.store(result, addProduct(addProduct(multiply(w1, subtract(yy, zz)), w2, xy), w3, xz), 64);
  v128.store(result, subtract(addProduct(multiply(w2, subtract(xx, zz)), w1, xy), multiply(w3, yz)), 80);
}

function findCompliance(): void {
  for (let j: i32 = 0; j < 6; j++) applyTransposed6(TO_CRYSTAL, tensorAt(compliance, j, 6), tensorAt(WORK, j, 6));
  for (let j: i32 = 0; j < 6; j++) {
    for (let i: i32 = 0; i < 6; i++) set(VECTOR, i, get(WORK, 6 * i + j));
    applyTransposed6(TO_CRYSTAL, VECTOR, tensorAt(COMPLIANCE, j, 6));
  }
}

/**
 * Sets `TO_CRYSTAL` for the stiffness, and `WORK` and `TURN`, which take the strain and the spin of a system out of the
 * crystal's axes. All three follow from the orientation g R_p of the lattice in the unrotated frame.
 */
function turnWithLattice(): void {
  product(tensorAt(old, at.ORIENTATION, 1), tensorAt(old, at.PLASTIC_ROTATION, 1), MATRIX);
  voigtRotation(MATRIX, TO_CRYSTAL);
  transpose(MATRIX, TURN);
  for (let i: i32 = 0; i < 6; i++) for (let j: i32 = 0; j < 6; j++) set(WORK, 6 * i + j, get(TO_CRYSTAL, 6 * j + i));
}

/**
 * Sets the same as WARP3D does: the stiffness keeps its first axes, the plastic rotation turns m by the rule for
 * stresses, and the spins are in the global frame.
 */
function turnAsWarp3d(): void {
  voigtRotation(tensorAt(old, at.ORIENTATION, 1), TO_CRYSTAL);
  transpose(tensorAt(old, at.PLASTIC_ROTATION, 1), MATRIX);
  voigtRotation(MATRIX, VOIGT_ROTATION);
  for (let i: i32 = 0; i < 6; i++) apply6(TO_CRYSTAL, tensorAt(VOIGT_ROTATION, i, 6), tensorAt(WORK, i, 6));
  product(tensorAt(INPUT, at.ROTATION, 1), MATRIX, VOIGT_ROTATION);
  transpose(tensorAt(old, at.ORIENTATION, 1), MATRIX);
  product(VOIGT_ROTATION, MATRIX, TURN);
}

/** Finds the slip geometry and the compliance for the step. */
function findGeometry(flags: i32): void {
  if (isObjective) turnWithLattice();
  else turnAsWarp3d();
  for (let s: i32 = 0; s < systemCount; s++) {
    const own = tensorAt(lattice, s, 9);
    const turned = tensorAt(GEOMETRY, s, 9);
    apply6(WORK, own, turned);
    const x = v128.load(own, 96);
    const y = v128.load(own, 112);
    const z = v128.load(own, 128);
    v128.store(turned, inline.always(dot3(TURN, x, y, z)), 96);
    v128.store(turned, inline.always(dot3(TURN + 48, x, y, z)), 112);
    v128.store(turned, inline.always(dot3(TURN + 96, x, y, z)), 128);
  }
  if (flags & at.ISOTROPIC) memory.copy(COMPLIANCE, compliance, 16 * 36);
  else findCompliance();
}

/** Sets `FLOW` to the plastic strain of the present slips, and to W. */
function findStepFlow(): void {
  findFlow(GEOMETRY, tensorAt(next, at.SLIPS, 1), FLOW);
  for (let i: i32 = 0; i < 3; i++) set(FLOW, 6 + i, subtract(get(FLOW, 6 + i), get(INPUT, at.MATERIAL_SPIN + i)));
}

/** Finds the slips and their derivatives, and the equation of hardening. */
function linearizeSystems(flags: i32): void {
  const y = get(next, at.ADDED_RESISTANCE);
  const scale = get(INPUT, at.SCALE);
  const inverseSaturation = get(INPUT, at.INVERSE_SATURATION);
  const inverseY = f64x2.div(both(1), y);
  const modulus = both(constant(at.INITIAL_HARDENING_RATE));
  const voceExponent = constant(at.VOCE_EXPONENT);
  let inverse = f64x2.div(both(1), addProduct(get(INPUT, at.FLOOR), scale, y));
  let residual = subtract(y, get(old, at.ADDED_RESISTANCE));
  let corner = both(1);
  let softening = both(0);
  let rate = both(0);
  let rateSlope = both(0);
  let decline = inverseSaturation;
  for (let s: i32 = 0; s < systemCount; s++) {
    if (flags & at.GIVEN_RESISTANCES) inverse = f64x2.div(both(1), get(next, systemState + s));
    if (s === 0 || flags & at.WITH_GRADIENT) {
      const gradientTerm = flags & at.WITH_GRADIENT ? multiply(get(LAMBDAS, s), inverseY) : both(0);
      const h = add(subtract(both(1), multiply(y, inverseSaturation)), gradientTerm);
      const lower = multiply(modulus, power(f64x2.pmax(f64x2.abs(h), both(1e-14)), voceExponent - 1));
      const signed = constant(at.KEEPS_SIGN) ? lower : timesSignOf(lower, h);
      rate = multiply(signed, h);
      rateSlope = multiply(signed, both(voceExponent));
      decline = addProduct(inverseSaturation, gradientTerm, inverseY);
    }
    const shear = inline.always(dot6(tensorAt(GEOMETRY, s, 9), tensorAt(next, at.UNROTATED_STRESS, 1)));
    const ratio = multiply(shear, inverse);
    const secant = multiply(get(INPUT, at.REFERENCE_SLIP), inline.always(ratioPower(ratio)));
    const slip = multiply(secant, ratio);
    const slope = multiply(secant, both(constant(at.EXPONENT)));
    const perHardening = f64x2.neg(multiply(multiply(ratio, scale), inverse));
    const hardeningRate = f64x2.neg(timesSignOf(rate, ratio));
    set(newton.RATIOS, s, ratio);
    set(newton.PER_SHEAR, s, inverse);
    set(newton.PER_HARDENING, s, perHardening);
    set(next, at.SLIPS + s, addProduct(slip, get(INPUT, at.DIFFUSION), shear));
    set(SLOPES, s, slope);
    set(BY_SHEAR, s, addProduct(get(INPUT, at.DIFFUSION), slope, inverse));
    set(BY_HARDENING, s, multiply(slope, perHardening));
    set(HARDENING_RATES, s, hardeningRate);
    set(ROW, s, multiply(hardeningRate, multiply(slope, inverse)));
    const softer = multiply(rateSlope, f64x2.abs(slip));
    softening = add(softening, softer);
    residual = addProduct(residual, hardeningRate, slip);
    corner = addProduct(addProduct(corner, hardeningRate, get(BY_HARDENING, s)), softer, decline);
  }
  v128.store(SOFTENING, softening);
  set(newton.STEP, 6, f64x2.neg(residual));
  set(newton.JACOBIAN, 48, corner);
  findFlow(GEOMETRY, ROW, FLOW);
  for (let j: i32 = 0; j < 6; j++) set(newton.JACOBIAN, 7 * j + 6, get(FLOW, j));
}

/** result = S (VECTOR + 2 Ψ(σ, spin of the flow)) + strain of the flow */
function respond(flow: usize, result: usize): void {
  spinTerm(tensorAt(next, at.UNROTATED_STRESS, 1), flow + 96, SPIN_TERM);
  for (let i: i32 = 0; i < 6; i++) set(VECTOR, i, add(get(VECTOR, i), get(SPIN_TERM, i)));
  for (let i: i32 = 0; i < 6; i++)
    set(result, i, add(get(flow, i), inline.always(dot6(tensorAt(COMPLIANCE, i, 6), VECTOR))));
}

function linearize(flags: i32): void {
  linearizeSystems(flags);
  findStepFlow();
  findFlowSlopes(GEOMETRY, BY_SHEAR, FLOW_SLOPES);
  findFlow(GEOMETRY, BY_HARDENING, tensorAt(FLOW_SLOPES, 6, 9));
  for (let j: i32 = 0; j < 7; j++) {
    if (j < 6) set(UNIT, j, both(1));
    spinTerm(UNIT, FLOW + 96, VECTOR);
    if (j < 6) {
      set(UNIT, j, both(0));
      set(VECTOR, j, add(get(VECTOR, j), both(1)));
    }
    respond(tensorAt(FLOW_SLOPES, j, 9), tensorAt(newton.JACOBIAN, j, 7));
  }
  for (let i: i32 = 0; i < 6; i++)
    set(VECTOR, i, subtract(get(next, at.UNROTATED_STRESS + i), get(old, at.UNROTATED_STRESS + i)));
  respond(FLOW, newton.STEP);
  for (let i: i32 = 0; i < 6; i++) set(newton.STEP, i, subtract(get(INPUT, at.STRAIN + i), get(newton.STEP, i)));
}

/**
 * Finds the tangent ∂σ/∂Δε. The strain also acts through the reference slip d, which scales the slips and may move the
 * thresholds.
 */
function findTangent(): void {
  const byFloor = f64x2.div(get(INPUT, at.FLOOR_SLOPE), get(INPUT, at.SCALE));
  let byRate = multiply(
    multiply(v128.load(SOFTENING), get(next, at.ADDED_RESISTANCE)),
    get(INPUT, at.SATURATION_SLOPE),
  );
  for (let s: i32 = 0; s < systemCount; s++) {
    const slip = multiply(multiply(get(SLOPES, s), get(newton.RATIOS, s)), both(1 / constant(at.EXPONENT)));
    set(ROW, s, addProduct(slip, get(BY_HARDENING, s), byFloor));
    byRate = addProduct(byRate, get(HARDENING_RATES, s), get(ROW, s));
  }
  findFlow(GEOMETRY, ROW, FLOW);
  for (let i: i32 = 0; i < 6; i++) set(VECTOR, i, both(0));
  respond(FLOW, MATRIX);
  set(MATRIX, 6, byRate);
  for (let j: i32 = 0; j < 6; j++) {
    const weight = f64x2.neg(get(INPUT, at.RATE_GRADIENT + j));
    for (let i: i32 = 0; i < 7; i++) set(WORK, 7 * j + i, multiply(weight, get(MATRIX, i)));
    set(WORK, 8 * j, add(get(WORK, 8 * j), both(1)));
  }
  newton.solveSix(WORK);
  for (let j: i32 = 0; j < 6; j++)
    for (let i: i32 = 0; i < 6; i++) set(RESULT, at.TANGENT + 6 * j + i, get(WORK, 7 * j + i));
}

/**
 * R_p ← R_p exp(W) with the unrotated spin, by Rodrigues' formula, whose series hold for turns up to a radian. WARP3D
 * has the factors in the other order.
 */
function rotateLattice(): void {
  if (isObjective) memory.copy(VECTOR, FLOW + 96, 16 * 3);
  else {
    transpose(tensorAt(INPUT, at.ROTATION, 1), MATRIX);
    for (let i: i32 = 0; i < 3; i++)
      set(VECTOR, i, dot3(tensorAt(MATRIX, i, 3), get(FLOW, 6), get(FLOW, 7), get(FLOW, 8)));
  }
  const square = dot3(VECTOR, get(VECTOR, 0), get(VECTOR, 1), get(VECTOR, 2));
  let sine = both(1);
  let versine = both(1);
  for (let k: f64 = 14; k > 0; k -= 2) {
    sine = subtract(both(1), multiply(sine, multiply(square, both(1 / (k * (k + 1))))));
    versine = subtract(both(1), multiply(versine, multiply(square, both(1 / ((k + 1) * (k + 2))))));
  }
  versine = multiply(versine, both(0.5));
  const cosine = subtract(both(1), multiply(versine, square));
  for (let i: i32 = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const scaled = multiply(versine, get(VECTOR, i));
    const skew = multiply(sine, get(VECTOR, 3 - i - j));
    set(TURN, 4 * i, addProduct(cosine, scaled, get(VECTOR, i)));
    set(TURN, 3 * i + j, add(multiply(scaled, get(VECTOR, j)), skew));
    set(TURN, 3 * j + i, subtract(multiply(scaled, get(VECTOR, j)), skew));
  }
  const before = tensorAt(old, at.PLASTIC_ROTATION, 1);
  if (isObjective) product(before, TURN, tensorAt(next, at.PLASTIC_ROTATION, 1));
  else product(TURN, before, tensorAt(next, at.PLASTIC_ROTATION, 1));
}

/** WARP3D adds Ψ of the lattice strain to the plastic strain. It turns that strain, and puts it into Ψ, as a stress. */
function addStrainSpin(stress: usize, plastic: usize): void {
  apply6(COMPLIANCE, stress, SPIN_TERM);
  voigtRotation(tensorAt(INPUT, at.ROTATION, 1), VOIGT_ROTATION);
  apply6(VOIGT_ROTATION, SPIN_TERM, VECTOR);
  spinTerm(VECTOR, FLOW + 96, SPIN_TERM);
  for (let i: i32 = 0; i < 6; i++) set(plastic, i, addProduct(get(plastic, i), both(0.5), get(SPIN_TERM, i)));
}

function finish(flags: i32): void {
  const stress = tensorAt(next, at.UNROTATED_STRESS, 1);
  const plastic = tensorAt(next, at.PLASTIC_INCREMENT, 1);
  for (let s: i32 = 0; s < systemCount; s++) {
    const byShear = multiply(get(BY_SHEAR, s), inline.always(dot6(tensorAt(GEOMETRY, s, 9), newton.STEP)));
    set(
      next,
      at.SLIPS + s,
      add(get(next, at.SLIPS + s), addProduct(byShear, get(BY_HARDENING, s), get(newton.STEP, 6))),
    );
  }
  findStepFlow();
  rotateLattice();
  for (let i: i32 = 0; i < 6; i++) {
    set(plastic, i, get(FLOW, i));
    set(RESULT, at.STRESS_SUM + i, get(stress, i));
  }
  if (!isObjective) addStrainSpin(stress, plastic);
  let work = dot6(stress, plastic);
  if (flags & at.TRAPEZOID_WORK)
    work = multiply(both(0.5), add(work, dot6(tensorAt(old, at.UNROTATED_STRESS, 1), plastic)));
  set(RESULT, at.PLASTIC_WORK, work);
  reportPlasticStrain();
}

function begin(record: usize): void {
  const y = get(record, at.ADDED_RESISTANCE);
  set(record, at.ADDED_RESISTANCE, v128.bitselect(get(INPUT, at.FIRST_HARDENING), y, f64x2.le(y, both(0))));
}

export function updateRateForm(flags: i32): void {
  isObjective = constant(at.IS_OBJECTIVE) !== 0;
  begin(old);
  begin(next);
  findGeometry(flags);
  let converged = both(0);
  let iteration: i32 = 0;
  do {
    linearize(flags);
    newton.solve();
    // y stays positive, on its side of the pole of the gradient term.
    const growth = f64x2.div(get(newton.STEP, 6), get(next, at.ADDED_RESISTANCE));
    set(newton.STEP, 6, f64x2.pmax(get(newton.STEP, 6), multiply(both(-0.9), get(next, at.ADDED_RESISTANCE))));
    converged = newton.takeStep(GEOMETRY);
    if (flags & at.WITH_GRADIENT) converged = v128.and(converged, f64x2.lt(f64x2.abs(growth), both(1e-4)));
  } while (newton.shouldIterate(iteration++, converged));
  if (flags & at.WITH_TANGENT) findTangent();
  finish(flags);
}
