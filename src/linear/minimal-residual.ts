import type { IterationResult } from './conjugate-gradient.js';
import type { LinearOperator, StoppingRule } from './system.js';
import { addScaled, distance, dot, norm } from './vectors.js';

/** After this many directions, the method starts again from the solution so far. */
const RESTART_LENGTH = 40;

/**
 * The generalized conjugate residual method: the iterates of GMRES with the preconditioner on the right, which may
 * differ from one use to the next. It suits unsymmetric matrices, and inner solves in single precision.
 */
export class MinimalResidual {
  readonly name = 'GCR';
  private readonly directions: Float64Array[] = [];
  /** The matrix times each direction. They are orthonormal. */
  private readonly images: Float64Array[] = [];

  /** The three vectors are scratch space. The matrix must be able to take `direction` and `image` as its arguments. */
  constructor(
    readonly residual: Float64Array,
    readonly direction: Float64Array,
    private readonly image: Float64Array,
  ) {}

  solve(
    matrix: LinearOperator,
    preconditioner: LinearOperator,
    b: Float64Array,
    solution: Float64Array,
    rule: StoppingRule,
  ): IterationResult {
    const steps = this.iterate(matrix, b, solution, rule);
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      preconditioner.apply(this.residual, this.direction);
    }
  }

  /**
   * Solves from x = 0. It yields the relative residual at each iteration, and the caller must then precondition
   * `residual` into `direction`.
   */
  *iterate(
    matrix: LinearOperator,
    b: Float64Array,
    solution: Float64Array,
    { tolerance, maximumIterations }: StoppingRule,
  ): Generator<number, IterationResult> {
    const { residual, direction, image, directions, images } = this;
    // The right side is scaled to unit size, since a preconditioner may work in single precision. A power of two is exact.
    const unit = 2 ** Math.round(Math.log2(norm(b) || 1));
    for (let i = 0; i < b.length; i++) residual[i] = b[i] / unit;
    const initialNorm = norm(b) / unit;
    solution.fill(0);
    let relativeResidual = initialNorm === 0 ? 0 : 1;
    let iterations = 0;
    for (; relativeResidual > tolerance && iterations < maximumIterations; iterations++) {
      yield relativeResidual;
      matrix.apply(direction, image);
      const count = iterations % RESTART_LENGTH;
      for (let k = 0; k < count; k++) {
        const overlap = dot(images[k], image);
        addScaled(image, -overlap, images[k]);
        addScaled(direction, -overlap, directions[k]);
      }
      const scale = 1 / norm(image);
      if (!Number.isFinite(scale)) break;
      images[count] ??= new Float64Array(b.length);
      directions[count] ??= new Float64Array(b.length);
      addScaled(images[count].fill(0), scale, image);
      addScaled(directions[count].fill(0), scale, direction);
      const length = dot(images[count], residual);
      addScaled(solution, unit * length, directions[count]);
      addScaled(residual, -length, images[count]);
      relativeResidual = norm(residual) / initialNorm;
    }
    for (let i = 0; i < b.length; i++) residual[i] *= unit;
    return { converged: relativeResidual <= tolerance, iterations, relativeResidual };
  }

  /** Returns ‖v − r‖, where r is the residual that the last solve left. */
  distanceFromResidual(v: Float64Array): number {
    return distance(v, this.residual);
  }
}
