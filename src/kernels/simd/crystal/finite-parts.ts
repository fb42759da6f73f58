// What the integrators of the finite crystal share (Mellbin, Hallberg and Ristinmaa 2014). They work in the axes of the
// lattice, where all grains have the same slip systems, and with stresses over μ.

import * as at from '../../grain-layout';
import { add, addProduct, both, multiply, subtract } from '../lanes';
import { dot3, dot6, get, product, set, tensorAt, transpose } from '../tensors';
import { findFlow, reportPlasticStrain } from './slip';
import { constant, INPUT, lattice, next, RESULT, systemCount, systemState } from './work-space';

/** F̂ A and its transpose, once `finish` has run. */
export const ELASTIC = memory.data(16 * 9, 16);
export const ELASTIC_TRANSPOSED = memory.data(16 * 9, 16);
const FLOW = memory.data(16 * 9, 16);
const MATRIX = memory.data(16 * 9, 16);
const HALF = memory.data(16 * 9, 16);

/** Writes l_p Δt of equation 43 as a 3×3 matrix, from a flow in the form of slip.ts. */
export function flowMatrix(flow: usize, matrix: usize): void {
  const xy = multiply(both(0.5), v128.load(flow, 48));
  const yz = multiply(both(0.5), v128.load(flow, 64));
  const xz = multiply(both(0.5), v128.load(flow, 80));
  set(matrix, 0, get(flow, 0));
  set(matrix, 1, add(xy, get(flow, 8)));
  set(matrix, 2, subtract(xz, get(flow, 7)));
  set(matrix, 3, subtract(xy, get(flow, 8)));
  set(matrix, 4, get(flow, 1));
  set(matrix, 5, add(yz, get(flow, 6)));
  set(matrix, 6, add(xz, get(flow, 7)));
  set(matrix, 7, subtract(yz, get(flow, 6)));
  set(matrix, 8, get(flow, 2));
}

/** A + Aᵀ, as a stress. */
export function doubledSymmetric(a: usize, voigt: usize): void {
  set(voigt, 0, add(get(a, 0), get(a, 0)));
  set(voigt, 1, add(get(a, 4), get(a, 4)));
  set(voigt, 2, add(get(a, 8), get(a, 8)));
  set(voigt, 3, add(get(a, 1), get(a, 3)));
  set(voigt, 4, add(get(a, 5), get(a, 7)));
  set(voigt, 5, add(get(a, 2), get(a, 6)));
}

function rowProduct(a: usize, b: usize): v128 {
  return inline.always(dot3(a, v128.load(b), v128.load(b, 16), v128.load(b, 32)));
}

/** A Bᵀ − I as a stress, where that is symmetric. */
export function stretchOf(a: usize, b: usize, voigt: usize): void {
  set(voigt, 0, subtract(inline.always(rowProduct(a, b)), both(1)));
  set(voigt, 1, subtract(inline.always(rowProduct(a + 48, b + 48)), both(1)));
  set(voigt, 2, subtract(inline.always(rowProduct(a + 96, b + 96)), both(1)));
  set(voigt, 3, inline.always(rowProduct(a, b + 48)));
  set(voigt, 4, inline.always(rowProduct(a + 48, b + 96)));
  set(voigt, 5, inline.always(rowProduct(a, b + 96)));
}

function sumOfSystems(values: usize): v128 {
  let sum = both(0);
  for (let s: i32 = 0; s < systemCount; s++) sum = add(sum, get(values, s));
  return sum;
}

/**
 * Returns the part of the slip resistance that all systems share. By equations 20 and 22, G is this part plus
 * `ownModulus` · g.
 */
export function sharedResistance(hardening: usize): v128 {
  const latent = constant(at.RELATIVE_HARDENING_MODULUS) * constant(at.LATENT_RATIO);
  return addProduct(both(constant(at.FRICTION)), both(latent), sumOfSystems(hardening));
}

export function ownModulus(): v128 {
  return both(constant(at.RELATIVE_HARDENING_MODULUS) * (1 - constant(at.LATENT_RATIO)));
}

/** Completes the record and the result from A, the slips and g. */
export function finish(): void {
  const strain = tensorAt(next, at.ELASTIC_STRAIN, 1);
  const plastic = tensorAt(next, at.PLASTIC_INCREMENT, 1);
  product(tensorAt(INPUT, at.STRETCH, 1), tensorAt(next, at.INVERSE_PLASTIC_DEFORMATION, 1), ELASTIC);
  transpose(ELASTIC, ELASTIC_TRANSPOSED);
  stretchOf(ELASTIC, ELASTIC, tensorAt(RESULT, at.SPATIAL_ELASTIC_STRAIN, 1));
  stretchOf(ELASTIC_TRANSPOSED, ELASTIC_TRANSPOSED, strain);
  set(next, at.TOTAL_HARDENING, sumOfSystems(tensorAt(next, systemState, 1)));
  findFlow(lattice, tensorAt(next, at.SLIPS, 1), FLOW);
  set(RESULT, at.PLASTIC_WORK, multiply(both(constant(at.SHEAR_MODULUS)), dot6(strain, FLOW)));
  for (let i: i32 = 6; i < 9; i++) set(FLOW, i, both(0));
  flowMatrix(FLOW, MATRIX);
  product(ELASTIC, MATRIX, HALF);
  product(HALF, ELASTIC_TRANSPOSED, MATRIX);
  doubledSymmetric(MATRIX, plastic);
  for (let i: i32 = 0; i < 3; i++) set(plastic, i, get(MATRIX, 4 * i));
  reportPlasticStrain();
}
