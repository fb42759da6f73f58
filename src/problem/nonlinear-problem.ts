import type { Inverse } from '../linear/solver.js';
import type { Space } from '../space/space.js';
import type { Failure } from '../terms/failure.js';
import type { MaterialResponse } from '../terms/term.js';

/** The sizes of the residual R and of the forces that it is compared with. */
export interface ForceMeasures {
  readonly residualNorm: number;
  readonly largestResidual: number;
  /** The norm ‖P‖, where P holds the applied loads, the reactions and the inertia. */
  readonly loadNorm: number;
  /** The mean magnitude of the element forces and of the non-zero entries of P. */
  readonly meanForce: number;
}

/** All that Newton's method sees: equations R(x) = 0, and the inverse of their tangent K = −∂R/∂x. */
export interface NonlinearProblem {
  readonly space: Space;
  /** The residual R at the last x that was evaluated. It is zero at the equations whose x is prescribed. */
  readonly residual: Float64Array;
  /** Finds R at x. Forming K in the same pass costs less than a pass of its own, so it is asked for here. */
  evaluate(x: Float64Array, response: MaterialResponse, withTangent: boolean): Promise<Failure | undefined>;
  /** Returns the sizes of R and of the forces in the last evaluation. */
  measure(): ForceMeasures;
  /** Returns the size of the solution at the last x, with all that it has reached before this problem. */
  solutionNorm(): number;
  /** Returns the ‖R‖ that round-off alone can leave at the last x. It may cost some evaluations, and changes nothing. */
  roundOff(): Promise<number>;
  /** Returns the inverse of K. Call it once, after an evaluation with the tangent. */
  linearize(): Inverse;
  /** Returns the share of a correction to the last point that may be made at once. Default: all of it. */
  admissibleShare?(correction: Float64Array): number;
  /** After an evaluation with the tangent: a change of x that closes a gap, across which K cannot carry the loads. */
  readonly approach?: Float64Array;
}
