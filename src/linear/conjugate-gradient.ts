import type { Arena } from '../parallel/arena.js';
import type { LinearOperator, StoppingRule } from './system.js';
import { addScaled, dot, norm } from './vectors.js';

export interface IterationResult {
  readonly converged: boolean;
  readonly iterations: number;
  readonly relativeResidual: number;
}

/** Preconditioned conjugate gradients. Its vectors lie in the arena of the operator that it will be given. */
export class ConjugateGradient {
  private readonly residual: Float64Array;
  private readonly preconditioned: Float64Array;
  private readonly direction: Float64Array;
  private readonly response: Float64Array;

  constructor(size: number, arena: Arena) {
    this.residual = arena.allocate(Float64Array, size);
    this.preconditioned = arena.allocate(Float64Array, size);
    this.direction = arena.allocate(Float64Array, size);
    this.response = arena.allocate(Float64Array, size);
  }

  /**
   * Solves from x = 0. Negative curvature does not stop it: the recurrence still holds for an indefinite matrix,
   * and only the residual decides success.
   */
  solve(
    matrix: LinearOperator,
    preconditioner: LinearOperator,
    b: Float64Array,
    x: Float64Array,
    rule: StoppingRule,
  ): IterationResult {
    const { residual: r, preconditioned: z, direction: p, response: q } = this;
    const initialNorm = norm(b);
    x.fill(0);
    p.fill(0);
    r.set(b);
    let relativeResidual = initialNorm === 0 ? 0 : 1;
    let previousProjection = Number.POSITIVE_INFINITY;
    let iterations = 0;
    while (relativeResidual > rule.tolerance && iterations < rule.maximumIterations) {
      preconditioner.apply(r, z);
      const projection = dot(z, r);
      const beta = projection / previousProjection;
      for (let i = 0; i < p.length; i++) p[i] = z[i] + beta * p[i];
      matrix.apply(p, q);
      const alpha = projection / dot(p, q);
      if (!Number.isFinite(alpha)) break;
      addScaled(x, alpha, p);
      addScaled(r, -alpha, q);
      relativeResidual = norm(r) / initialNorm;
      previousProjection = projection;
      iterations++;
    }
    return { converged: relativeResidual <= rule.tolerance, iterations, relativeResidual };
  }
}
