import type { IterationResult } from './conjugate-gradient.js';
import type { LinearOperator, StoppingRule } from './system.js';
import { addScaled, distance, dot, norm } from './vectors.js';

/** Each direction is made conjugate to this many before it. */
const WINDOW = 8;

/**
 * Conjugate gradients for a matrix with a small skew part. Each direction pₖ is made to satisfy pⱼᵀ A pₖ = 0 for the last
 * few j < k, and the step along it makes the residual orthogonal to it. For a symmetric matrix these are the iterates of
 * conjugate gradients. So it never needs the restarts that make a minimal residual method stall on thin structures.
 */
export class SemiConjugateGradient {
  readonly name = 'semi-conjugate gradients';
  private readonly directions: Float64Array[] = [];
  /** The matrix times each direction, and pᵀ A p. */
  private readonly images: Float64Array[] = [];
  private readonly curvatures = new Float64Array(WINDOW);

  /** The three are work space. The matrix and the preconditioner must apply to them. */
  constructor(
    private readonly residual: Float64Array,
    private readonly direction: Float64Array,
    private readonly image: Float64Array,
  ) {}

  /** Solves from x = 0. */
  solve(
    matrix: LinearOperator,
    preconditioner: LinearOperator,
    b: Float64Array,
    solution: Float64Array,
    rule: StoppingRule,
  ): IterationResult {
    const { residual, direction, image } = this;
    // The right side is scaled to unit size, since a preconditioner may work in single precision.
    const scale = norm(b);
    solution.fill(0);
    residual.fill(0);
    if (scale === 0) return { converged: true, iterations: 0, relativeResidual: 0 };
    addScaled(residual, 1 / scale, b);
    let hasNegativeCurvature = false;
    let [relativeResidual, firstProjection] = [1, 0];
    for (let count = 0; count < rule.maximumIterations; count++) {
      preconditioner.apply(residual, direction);
      // As in conjugate gradients, rᵀz estimates the energy of the error before the step.
      const projection = dot(residual, direction);
      firstProjection ||= projection;
      matrix.apply(direction, image);
      const length = this.conjugate(count);
      hasNegativeCurvature ||= this.curvatures[count % WINDOW] < 0;
      if (!Number.isFinite(length))
        return { converged: false, iterations: count, relativeResidual, hasNegativeCurvature };
      addScaled(solution, scale * length, direction);
      addScaled(residual, -length, image);
      const previous = relativeResidual;
      relativeResidual = norm(residual);
      const relativeError = (Math.sqrt(Math.abs(projection / firstProjection)) * relativeResidual) / previous;
      if (relativeResidual <= rule.tolerance && !(relativeError > (rule.energyTolerance ?? Infinity)))
        return this.finish(scale, { converged: true, iterations: count + 1, relativeResidual, hasNegativeCurvature });
    }
    return { converged: false, iterations: Math.ceil(rule.maximumIterations), relativeResidual, hasNegativeCurvature };
  }

  /** Returns ‖v − r‖, where r is the residual that the last converged solve left. */
  distanceFromResidual(v: Float64Array): number {
    return distance(v, this.residual);
  }

  /** Makes the new direction conjugate to those in the window, adds it to them, and returns the length of its step. */
  private conjugate(count: number): number {
    const { residual, direction, image, directions, images, curvatures } = this;
    // The oldest goes first, since taking a later direction away leaves the conjugacy to the earlier ones as it is.
    for (let j = Math.max(0, count - WINDOW); j < count; j++) {
      const share = dot(directions[j % WINDOW], image) / curvatures[j % WINDOW];
      addScaled(direction, -share, directions[j % WINDOW]);
      addScaled(image, -share, images[j % WINDOW]);
    }
    const place = count % WINDOW;
    directions[place] ??= new Float64Array(direction.length);
    images[place] ??= new Float64Array(direction.length);
    directions[place].set(direction);
    images[place].set(image);
    curvatures[place] = dot(direction, image);
    return dot(residual, direction) / curvatures[place];
  }

  private finish(scale: number, result: IterationResult): IterationResult {
    for (let i = 0; i < this.residual.length; i++) this.residual[i] *= scale;
    return result;
  }
}
