import type { Arena } from '../../parallel/arena.js';
import { type Accuracy, type SolveOutcome, TIGHT_FORCING } from '../system.js';
import { addScaled, dot, norm } from '../vectors.js';
import type { BlockMatrix } from './matrix.js';

/** A guess is used if it leaves no more than this share of the residual. */
const USEFUL_REMAINDER = 0.3;
/** The guess may be wrong in soft modes, which the residual hardly shows. So a solve after it always gains a digit. */
const LOOSEST_FORCING = 0.1;

type Solve = (rightSide: Float64Array, solution: Float64Array, accuracy: Accuracy) => SolveOutcome;

/** Starts the first solve of an increment from a multiple of that of the last, which under steady loading is much like it. */
export class FirstGuess {
  private readonly direction: Float64Array;
  private readonly image: Float64Array;

  /** `last` is the solution of the last such solve. It is replaced, and never written into. */
  constructor(
    private readonly matrix: BlockMatrix,
    arena: Arena,
    public last: Float64Array | undefined,
  ) {
    [this.direction, this.image] = [0, 1].map(() => arena.allocate(Float64Array, matrix.size));
  }

  solve(solve: Solve, rightSide: Float64Array, solution: Float64Array, accuracy: Accuracy): SolveOutcome {
    if (accuracy.forcing <= TIGHT_FORCING) return solve(rightSide, solution, accuracy);
    const { direction, image: remainder } = this;
    const multiple = this.project(rightSide);
    const gain = norm(rightSide) / norm(remainder);
    const isUseful = Number.isFinite(multiple * gain) && gain * USEFUL_REMAINDER >= 1;
    const forcing = Math.min(LOOSEST_FORCING, gain * accuracy.forcing);
    const outcome = isUseful
      ? solve(remainder, solution, { forcing, sufficient: accuracy.sufficient && gain * accuracy.sufficient })
      : solve(rightSide, solution, accuracy);
    if (isUseful) addScaled(solution, multiple, direction);
    this.last = outcome.kind === 'solved' ? solution.slice() : undefined;
    return outcome;
  }

  /** Returns the multiple of `direction` with the least energy, or NaN if there is none. It leaves its residual in `image`. */
  private project(rightSide: Float64Array): number {
    const { matrix, direction, image, last } = this;
    if (last?.length !== matrix.size) return Number.NaN;
    const { free } = matrix.data;
    for (let k = 0; k < last.length; k++) direction[k] = free[k] * last[k];
    matrix.apply(direction, image);
    const multiple = dot(direction, rightSide) / dot(direction, image);
    for (let k = 0; k < last.length; k++) image[k] = rightSide[k] - multiple * image[k];
    return multiple;
  }
}
