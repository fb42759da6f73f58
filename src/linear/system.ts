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
}

/** (Σ element matrices + diagonal) x = rightSide, on the free equations. The others get x = 0. */
export interface LinearSystem {
  readonly diagonal: Float64Array;
  /** 1 for a free equation, 0 for a fixed one. */
  readonly free: Uint8Array;
  /** Zero at fixed equations. */
  readonly rightSide: Float64Array;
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
}

export type SolveOutcome =
  | { readonly kind: 'solved'; readonly iterations: number; readonly negativePivots: number }
  | { readonly kind: 'singular'; readonly equation: number }
  | { readonly kind: 'stalled'; readonly iterations: number; readonly relativeResidual: number };

/**
 * Takes the matrix of one element, as 3×3 blocks [row group][column group][3][3].
 * Elements that share a group must not be added at the same time.
 */
export type ElementSink = (element: number, matrix: Float64Array) => void;
