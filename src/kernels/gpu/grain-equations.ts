// What the kernels of grains.ts ask of a crystal model. The unknowns x are six of stress and one of hardening, as on the CPU.

import type { CrystalConstants } from '../crystal.js';
import { literal, type Scalar, type Scalars, type Source } from './source.js';

/** How a kernel reads its grain. */
export interface GrainInput {
  readonly source: Source;
  readonly crystal: CrystalConstants;
  /** An entry of the committed record or of the pose; see grain-layout.ts. */
  record(entry: number): Scalar;
  pose(entry: number): Scalar;
  /** A system's g, or its λ. */
  systemState(system: Scalar): Scalar;
  /** In the axes of the crystal. */
  lattice(system: Scalar): Scalar[];
}

/** One system's part in the equations, each with its derivatives by τ, by the hardening and by ln d. */
interface SystemTerms {
  readonly geometry: Scalars;
  readonly ratio: Scalar;
  readonly slip: Scalars;
  /** What it adds to the equation of hardening. */
  readonly hardening: Scalars;
}

/** The flow Σ Δγ × geometry, and its derivatives by the seven unknowns and by ln d. */
interface Flow {
  readonly value: Scalars;
  readonly slopes: readonly Scalars[];
}

export interface Linearization {
  /** Of the six equations of stress: their residual, and its derivatives by the seven unknowns. */
  readonly residual: Scalars;
  readonly columns: readonly Scalars[];
  /** The change of the response for a change of strain. `byRate` is that of the seventh equation by ln d. */
  respond(strain: Scalars, solve: (rightSide: Scalars) => Scalar[], byRate: Scalar): Scalars;
}

export interface GrainEquations {
  readonly start: Scalars;
  /** The equation of hardening is x₇ − this + the terms of the systems = 0. */
  readonly oldHardening: Scalar;
  system(system: Scalar, x: Scalars): SystemTerms;
  /** τ/G and its change with a step, near enough to limit the step. */
  ratio(system: Scalar, x: Scalars, step: Scalars): readonly [ratio: Scalar, change: Scalar];
  linearize(x: Scalars, flow: Flow): Linearization;
}

/** |base|ᵉ, kept within the range of single precision. */
export function power(base: Scalar, exponent: number): Scalar {
  if (exponent === 0) return '1';
  const most = Math.min(1e12, 10 ** (24 / Math.abs(exponent)));
  return `Math.pow(Math.min(Math.max(Math.abs(${base}), ${literal(1 / most)}), ${literal(most)}), ${literal(exponent)})`;
}

/** Row and column of each Voigt component. */
export const PAIRS: readonly (readonly [number, number])[] = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [1, 2],
  [0, 2],
];
