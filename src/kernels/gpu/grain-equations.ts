// What the kernels of grains.ts ask of a crystal model. The unknowns x are six of stress and one of hardening, as on the CPU.

import type { CrystalConstants } from '../crystal.js';
import { literal, type Scalar, type Scalars, type Source } from './source.js';

/** How a kernel reads its grain. */
export interface GrainReader {
  readonly source: Source;
  readonly crystal: CrystalConstants;
  /** `record` reads an entry of the grain's committed record, and `input` one of its inputs. See grain-layout.ts. */
  record(entry: number): Scalar;
  input(entry: number): Scalar;
  /** Reads a slip system's g in the finite crystal, or its gradient term λ in the rate form. */
  systemState(system: Scalar): Scalar;
  /** Reads the nine numbers of a slip system's geometry, in the axes of the crystal. */
  lattice(system: Scalar): Scalar[];
}

/** One system's part in the equations, each with its derivatives by τ, by the hardening and by ln d. */
interface SystemTerms {
  readonly geometry: Scalars;
  readonly ratio: Scalar;
  readonly slip: Scalars;
  /** The system's term in the equation of hardening. */
  readonly hardening: Scalars;
}

/** The flow Σ Δγ × geometry, and its derivatives by the seven unknowns and by ln d. */
interface Flow {
  readonly value: Scalars;
  readonly slopes: readonly Scalars[];
}

export interface Linearization {
  /** The residual of the six equations of stress, and its derivatives by the seven unknowns. */
  readonly residual: Scalars;
  readonly columns: readonly Scalars[];
  /**
   * Returns the change of the response for a change of strain. `byRate` is the derivative of the seventh equation
   * by ln d.
   */
  respond(strain: Scalars, solve: (rightSide: Scalars) => Scalar[], byRate: Scalar): Scalars;
}

export interface GrainEquations {
  readonly start: Scalars;
  /** The equation of hardening is x₇ − `oldHardening` + the terms of the systems = 0. */
  readonly oldHardening: Scalar;
  system(system: Scalar, x: Scalars): SystemTerms;
  /** Returns τ/G and its change with a Newton step. They are approximate, and serve only to limit the step. */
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
