// What solvers know of a problem.
//
// Equations come in groups of three, the components of one vector unknown: equations 3g to 3g + 2 form group g.
// What a group stands for is the engine's business. An element couples any number of distinct groups.

import type { Lists } from '../parallel/lists.js';

/** The part of a system that stays the same from one solve to the next. */
export interface SystemStructure {
  readonly groupCount: number;
  readonly elementGroups: Lists;
  /** Block b holds elements `blockStart[b] … blockStart[b + 1] − 1`. */
  readonly blockStart: Int32Array;
  /** For each block, the blocks with which it shares a group. */
  readonly blockConflicts: Lists;
  /** x, y and z of each group, which guide orderings and coarse spaces. */
  readonly positions: Float64Array;
  /** Whether some motions may cost almost no energy. Only double precision then keeps them out of a solution. */
  readonly hasSoftModes?: boolean;
}

/** The axes along which the equations of some groups act. */
export interface LocalAxes {
  /** For each group, where its three axes begin in `axes`, or −1 if it has the global ones. */
  readonly offsets: Int32Array;
  readonly axes: Float64Array;
}

/** (Σ element matrices + diagonal) x = rightSide, on the free equations. The others get x = 0. */
export interface LinearSystem {
  readonly diagonal: Float64Array;
  /** 1 for a free equation, 0 for a fixed one. */
  readonly free: Uint8Array;
  /** These include the free ones. While they stay the same, an ordering is kept. Default: the free ones. */
  readonly mayBeFree?: Uint8Array;
  /** Zero at fixed equations. */
  readonly rightSide: Float64Array;
  readonly localAxes?: LocalAxes;
}

export interface LinearOperator {
  readonly size: number;
  apply(x: Float64Array, result: Float64Array): void;
}

/** When an iteration stops. */
export interface StoppingRule {
  /** The largest acceptable ‖residual‖/‖right side‖. */
  readonly tolerance: number;
  readonly maximumIterations: number;
  /** Whether the error in the energy norm must fall by the tolerance too. */
  readonly boundsEnergy?: boolean;
}

export interface SolveRequest {
  /** For the solvers that a deck steers itself. */
  readonly rule: StoppingRule;
  /** For the others: the relative residual that is good enough. */
  readonly forcing: number;
  /** Whether this is the first solve of a step or substep. */
  readonly beginsStep: boolean;
}

/** What a solve that stopped at its forcing term left undone. */
export interface Remainder {
  readonly norm: number;
  /** The distance of a vector from the residual; valid until the next solve. */
  distanceFrom(vector: Float64Array): number;
}

export type SolveOutcome =
  | {
      readonly kind: 'solved';
      readonly iterations: number;
      readonly negativePivots: number;
      readonly remainder?: Remainder;
    }
  | { readonly kind: 'singular'; readonly equation: number }
  | { readonly kind: 'stalled'; readonly iterations: number; readonly relativeResidual: number };

/**
 * Takes the matrix of one element, as 3×3 blocks [row group][column group][3][3]. Those above the diagonal are not read.
 * Elements that share a group must not be added at the same time.
 */
export type ElementSink = (element: number, matrix: Float64Array) => void;
