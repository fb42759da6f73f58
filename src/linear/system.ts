// What solvers know of a problem.
//
// Equations come in groups of three, the components of one vector unknown: equations 3g to 3g + 2 form group g.
// Only the space knows what a group stands for. The matrix is a sum over cells, each of which couples any number of
// distinct groups. A cell may be an element, a loaded face or a single node.

import type { Lists } from '../parallel/lists.js';

/** The part of a system that stays the same from one solve to the next. */
export interface SystemStructure {
  readonly groupCount: number;
  readonly groupsOfCell: Lists;
  /** Block b holds the cells `blockStart[b] … blockStart[b + 1] − 1`. */
  readonly blockStart: Int32Array;
  /** For each block, the blocks with which it shares a group. */
  readonly blockConflicts: Lists;
  /** The coordinates x, y and z of each group, which guide orderings and coarse spaces. */
  readonly positions: Float64Array;
  /**
   * For each group in the middle of an edge, the two groups at the ends of that edge, and −1 twice for the others. Absent
   * if there is no such group.
   */
  readonly edgeEnds?: Int32Array;
  /** Whether some motions may cost almost no energy. Only double precision then keeps them out of a solution. */
  readonly hasSoftModes?: boolean;
}

/** The axes along which the equations of some groups act. */
export interface LocalAxes {
  /** For each group, where its three axes begin in `axes`, or −1 if it has the global ones. */
  readonly offsets: Int32Array;
  readonly axes: Float64Array;
}

/** The system is (Σ cell matrices + diagonal) x = b on the free equations. The others get x = 0. */
export interface SystemConditions {
  readonly diagonal: Float64Array;
  /** Holds 1 for each free equation, and 0 for each fixed one. */
  readonly free: Uint8Array;
  /**
   * Holds 1 for each equation that is free or may become so. An ordering is kept while these stay the same. Default:
   * `free`.
   */
  readonly mayBeFree?: Uint8Array;
  readonly localAxes?: LocalAxes;
  /** Whether this is the first matrix of an increment, at which a solver may reconsider its method. */
  readonly beginsIncrement: boolean;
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
  /** The factor by which the error in the energy norm must fall too. Default: it need not. */
  readonly energyTolerance?: number;
  /** A weight for each group, in whose norm the residual of conjugate gradients must fall too, if less far. */
  readonly weights?: Float64Array;
  /** Conjugate gradients go on towards this relative residual for as long as each iteration gains a digit. */
  readonly sufficient?: number;
}

/** The relative residual of a solve that stands in for an exact one. */
export const TIGHT_FORCING = 1e-12;

export interface Accuracy {
  /** The relative residual at which the iterative solvers of an assembled matrix may stop. */
  readonly forcing: number;
  /** The relative residual below which more digits are of no use. A solver goes there if that is cheap. Default: `forcing`. */
  readonly sufficient?: number;
  /** A mode without stiffness may be held at one equation, if that takes no larger force than this. Default: 0. */
  readonly negligibleForce?: number;
}

export interface SolveRequest extends Accuracy {
  /** The rule by which the element-by-element solvers stop. It comes from the solution parameters. */
  readonly rule: StoppingRule;
}

/** What a solve that stopped at its forcing term left undone. */
export interface Remainder {
  readonly norm: number;
  /** Returns the distance of a vector from the residual. It is valid until the next solve. */
  distanceFrom(vector: Float64Array): number;
}

export type SolveOutcome =
  | {
      readonly kind: 'solved';
      readonly iterations: number;
      readonly negativePivots: number;
      /** Whether an iteration has met a direction p with pᵀ A p < 0. */
      readonly hasNegativeCurvature?: boolean;
      readonly remainder?: Remainder;
      /** The equations at which modes without stiffness were held. */
      readonly held?: readonly number[];
    }
  | { readonly kind: 'singular'; readonly equation: number }
  | {
      readonly kind: 'stalled';
      readonly iterations: number;
      readonly relativeResidual: number;
      readonly hasNegativeCurvature?: boolean;
    };

/**
 * Takes the matrix of one cell, as 3×3 blocks [row group][column group][3][3]. Those above the diagonal are not read.
 * Cells that share a group must not be added at the same time.
 */
export type CellSink = (cell: number, matrix: Float64Array) => void;

/** How large the skew part of a matrix is: that of a load stiffness is small, and that of a material may be large. */
export type SkewPart = 'none' | 'small' | 'large';
