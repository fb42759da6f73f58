// Section 4.2 of Mellbin, Hallberg and Ristinmaa. They solve for the twelve slips. The same equations are solved here
// for Ĉ_e and Σ g, with each system's g eliminated, which takes seven unknowns for any lattice:
//
//     Ĉ_e − Qᵀ Ĉ_trial Q = 0,   Q = (I + L/2)⁻¹ (I − L/2),   δQ = −Q (I − L/2)⁻¹ δL (I + L/2)⁻¹

import * as at from '../../grain-layout';
import { add, addProduct, both, multiply, subtract } from '../lanes';
import { dot6, get, invert, product, set, tensorAt, transpose } from '../tensors';
import * as parts from './finite-parts';
import { exp } from './functions';
import * as newton from './newton';
import { findFlow, findFlowSlopes, ratioPower } from './slip';
import { constant, INPUT, lattice, next, old, RESULT, systemCount, systemState } from './work-space';

// For each system: ∂Δγ/∂r, ∂Δγ/∂τ, ∂Δγ/∂Σg, and what the misfit of g adds to Δγ.
const SLOPES = memory.data(16 * at.MOST_SYSTEMS, 16);
const BY_SHEAR = memory.data(16 * at.MOST_SYSTEMS, 16);
const BY_HARDENING = memory.data(16 * at.MOST_SYSTEMS, 16);
const BY_MISFIT = memory.data(16 * at.MOST_SYSTEMS, 16);
// For each system: its g less the value by equation 38; the derivative of that value by r; and the derivative of the
// seventh equation by τ.
const MISFITS = memory.data(16 * at.MOST_SYSTEMS, 16);
const GROWTH_SLOPES = memory.data(16 * at.MOST_SYSTEMS, 16);
const ROW = memory.data(16 * at.MOST_SYSTEMS, 16);

const FLOW = memory.data(16 * 9, 16);
/** The derivatives of the flow by the seven unknowns, and then the change that the misfits bring. */
const FLOW_SLOPES = memory.data(16 * 9 * 8, 16);
const TRIAL = memory.data(16 * 9, 16);
/** (I + L/2)⁻¹, (I − L/2)⁻¹ and Q */
const AHEAD = memory.data(16 * 9, 16);
const BEHIND = memory.data(16 * 9, 16);
const RELAXATION = memory.data(16 * 9, 16);
const LEFT = memory.data(16 * 9, 16);
const FIRST = memory.data(16 * 9, 16);
const SECOND = memory.data(16 * 9, 16);
const STRETCHINGS = memory.data(16 * 9 * 6, 16);
const CHANGES = memory.data(16 * 7 * 6, 16);
const VOIGT = memory.data(16 * 6, 16);

function linearizeSystems(): void {
  const exponent = constant(at.EXPONENT);
  const saturation = constant(at.SATURATION);
  const shared = parts.sharedResistance(tensorAt(next, systemState, 1));
  const own = parts.ownModulus();
  const latent = both(-constant(at.RELATIVE_HARDENING_MODULUS) * constant(at.LATENT_RATIO));
  for (let s: i32 = 0; s < systemCount; s++) {
    const resistance = addProduct(shared, own, get(next, systemState + s));
    const ratio = f64x2.div(
      inline.always(dot6(tensorAt(lattice, s, 9), tensorAt(next, at.ELASTIC_STRAIN, 1))),
      resistance,
    );
    const secant = multiply(get(INPUT, at.REFERENCE_SLIP), inline.always(ratioPower(ratio)));
    set(newton.RATIOS, s, ratio);
    set(newton.PER_SHEAR, s, resistance);
    set(next, at.SLIPS + s, multiply(secant, ratio));
    set(SLOPES, s, multiply(secant, both(exponent)));
  }
  let residual = both(0);
  let corner = both(1);
  for (let s: i32 = 0; s < systemCount; s++) {
    const ratio = get(newton.RATIOS, s);
    const slip = get(next, at.SLIPS + s);
    const resistance = get(newton.PER_SHEAR, s);
    const decay = inline.always(exp(f64x2.pmax(multiply(both(-saturation), multiply(ratio, slip)), both(-100))));
    const toSaturation = multiply(subtract(both(1 / saturation), get(old, systemState + s)), decay);
    const misfit = add(subtract(get(next, systemState + s), both(1 / saturation)), toSaturation);
    const growthSlope = multiply(multiply(toSaturation, slip), both(saturation * (exponent + 1)));
    // Where latent hardening exceeds self-hardening, a large slip would turn ∂τ/∂r negative, so it is bounded below.
    const stiffness = addProduct(resistance, multiply(ratio, own), growthSlope);
    const perShear = f64x2.div(both(1), f64x2.pmax(stiffness, multiply(both(0.1), resistance)));
    const perHardening = multiply(multiply(ratio, perShear), latent);
    const offset = multiply(multiply(ratio, perShear), multiply(own, misfit));
    set(newton.PER_SHEAR, s, perShear);
    set(newton.PER_HARDENING, s, perHardening);
    set(newton.OFFSETS, s, offset);
    set(BY_SHEAR, s, multiply(get(SLOPES, s), perShear));
    set(BY_HARDENING, s, multiply(get(SLOPES, s), perHardening));
    set(BY_MISFIT, s, multiply(get(SLOPES, s), offset));
    set(MISFITS, s, misfit);
    set(GROWTH_SLOPES, s, growthSlope);
    set(ROW, s, multiply(growthSlope, perShear));
    residual = add(residual, subtract(multiply(growthSlope, offset), misfit));
    corner = subtract(corner, multiply(growthSlope, perHardening));
  }
  set(newton.STEP, 6, residual);
  set(newton.JACOBIAN, 48, corner);
  findFlow(lattice, ROW, FLOW);
  for (let j: i32 = 0; j < 6; j++) set(newton.JACOBIAN, 7 * j + 6, f64x2.neg(get(FLOW, j)));
}

/** Finds Q, the inverse of equation 46, from the slips of the new record. */
function findRelaxation(): void {
  findFlow(lattice, tensorAt(next, at.SLIPS, 1), FLOW);
  parts.flowMatrix(FLOW, FIRST);
  for (let k: i32 = 0; k < 9; k++) {
    const half = multiply(both(0.5), get(FIRST, k));
    const unit = both((k & 3) === 0 ? 1 : 0);
    set(FIRST, k, add(unit, half));
    set(SECOND, k, subtract(unit, half));
  }
  invert(FIRST, AHEAD);
  invert(SECOND, BEHIND);
  product(AHEAD, SECOND, RELAXATION);
}

/** FIRST = LEFT δL (I + L/2)⁻¹ */
function enclose(flow: usize): void {
  inline.always(parts.flowMatrix(flow, FIRST));
  product(LEFT, FIRST, SECOND);
  product(SECOND, AHEAD, FIRST);
}

function linearize(): void {
  linearizeSystems();
  findRelaxation();
  findFlowSlopes(lattice, BY_SHEAR, FLOW_SLOPES);
  findFlow(lattice, BY_HARDENING, tensorAt(FLOW_SLOPES, 6, 9));
  findFlow(lattice, BY_MISFIT, tensorAt(FLOW_SLOPES, 7, 9));
  product(TRIAL, RELAXATION, FIRST);
  transpose(FIRST, SECOND);
  parts.stretchOf(SECOND, SECOND, VOIGT);
  product(FIRST, BEHIND, FLOW);
  product(SECOND, FLOW, LEFT);
  for (let j: i32 = 0; j < 8; j++) {
    enclose(tensorAt(FLOW_SLOPES, j, 9));
    inline.always(parts.doubledSymmetric(FIRST, tensorAt(newton.JACOBIAN, j, 7)));
  }
  for (let i: i32 = 0; i < 6; i++) {
    set(newton.JACOBIAN, 8 * i, add(get(newton.JACOBIAN, 8 * i), both(1)));
    set(newton.STEP, i, subtract(subtract(get(VOIGT, i), get(next, at.ELASTIC_STRAIN + i)), get(newton.STEP, i)));
  }
}

/** dev(δε) F_e, for the unit strain j. */
function findStretching(j: i32, result: usize): void {
  for (let k: i32 = 0; k < 9; k++) set(FLOW, k, both(k === j ? 1 : 0));
  if (j < 3) for (let i: i32 = 0; i < 3; i++) set(FLOW, i, subtract(get(FLOW, i), both(1.0 / 3)));
  parts.flowMatrix(FLOW, FIRST);
  product(FIRST, parts.ELASTIC, result);
}

/** Finds the tangent ∂b̂_e/∂ε, where δF = δε F. */
function findTangent(): void {
  for (let j: i32 = 0; j < 6; j++) {
    findStretching(j, tensorAt(STRETCHINGS, j, 9));
    product(parts.ELASTIC_TRANSPOSED, tensorAt(STRETCHINGS, j, 9), FIRST);
    parts.doubledSymmetric(FIRST, tensorAt(CHANGES, j, 7));
    set(CHANGES, 7 * j + 6, both(0));
  }
  newton.solveSix(CHANGES);
  product(parts.ELASTIC, BEHIND, LEFT);
  for (let j: i32 = 0; j < 6; j++) {
    const change = tensorAt(CHANGES, j, 7);
    for (let k: i32 = 0; k < 9; k++) {
      const slopes = tensorAt(FLOW_SLOPES, k, 1);
      let sum = multiply(get(slopes, 0), get(change, 0));
      sum = addProduct(addProduct(sum, get(slopes, 9), get(change, 1)), get(slopes, 18), get(change, 2));
      sum = addProduct(addProduct(sum, get(slopes, 27), get(change, 3)), get(slopes, 36), get(change, 4));
      set(FLOW, k, addProduct(addProduct(sum, get(slopes, 45), get(change, 5)), get(slopes, 54), get(change, 6)));
    }
    enclose(FLOW);
    for (let k: i32 = 0; k < 9; k++) set(FIRST, k, subtract(get(STRETCHINGS, 9 * j + k), get(FIRST, k)));
    product(FIRST, parts.ELASTIC_TRANSPOSED, SECOND);
    parts.doubledSymmetric(SECOND, tensorAt(RESULT, at.TANGENT + 6 * j, 1));
  }
}

export function updateBackwardEuler(flags: i32): void {
  product(tensorAt(INPUT, at.STRETCH, 1), tensorAt(old, at.INVERSE_PLASTIC_DEFORMATION, 1), TRIAL);
  let converged = both(0);
  let iteration: i32 = 0;
  do {
    linearize();
    newton.solve();
    converged = newton.takeStep(lattice);
    for (let s: i32 = 0; s < systemCount; s++) {
      const growth = subtract(multiply(get(GROWTH_SLOPES, s), get(newton.RATIO_CHANGES, s)), get(MISFITS, s));
      set(next, systemState + s, addProduct(get(next, systemState + s), v128.load(newton.TAKEN), growth));
    }
  } while (newton.shouldIterate(iteration++, converged));
  for (let s: i32 = 0; s < systemCount; s++)
    set(next, at.SLIPS + s, addProduct(get(next, at.SLIPS + s), get(SLOPES, s), get(newton.RATIO_CHANGES, s)));
  findRelaxation();
  product(
    tensorAt(old, at.INVERSE_PLASTIC_DEFORMATION, 1),
    RELAXATION,
    tensorAt(next, at.INVERSE_PLASTIC_DEFORMATION, 1),
  );
  parts.finish();
  if (flags & at.WITH_TANGENT) findTangent();
}
