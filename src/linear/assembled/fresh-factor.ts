import type { Factor, PivotReport } from '../direct/factor.js';
import type { SolveOutcome } from '../system.js';
import type { Method, SolverResources } from './method.js';

/**
 * Without pivoting, the factor of an indefinite matrix can lose digits. Iterative refinement wins them back, down to
 * this relative residual and in at most this many iterations.
 */
const [REFINED_RESIDUAL, MOST_REFINEMENTS] = [1e-8, 30];
/** Refinement may stall on a nearly singular matrix. A relative residual up to this still serves Newton's method. */
const USEFUL_RESIDUAL = 1e-2;

/** Factors the matrix anew, in double precision, whenever it has changed. */
export class FreshFactor implements Method {
  private readonly factor: Factor;
  private computed: (PivotReport & { readonly revision: number }) | undefined;

  constructor(private readonly resources: SolverResources) {
    this.factor = resources.createFactor(resources.matrix.data.skew ? 'unsymmetric' : 'double');
  }

  solve(rightSide: Float64Array, solution: Float64Array): SolveOutcome {
    const { factor } = this;
    const { revision } = this.resources.matrix;
    if (this.computed?.revision !== revision) this.computed = { ...factor.compute(), revision };
    const { negativeCount: negativePivots, vanishedEquation } = this.computed;
    const singular =
      vanishedEquation === undefined ? undefined : ({ kind: 'singular', equation: vanishedEquation } as const);
    if (negativePivots === 0) {
      factor.apply(rightSide, solution);
      return singular ?? { kind: 'solved', iterations: 0, negativePivots };
    }
    const refined = this.resources.iterate(factor, rightSide, solution, REFINED_RESIDUAL, MOST_REFINEMENTS);
    const isUseful = refined.kind === 'stalled' && !singular && refined.relativeResidual <= USEFUL_RESIDUAL;
    return refined.kind === 'solved' || isUseful
      ? { kind: 'solved', iterations: refined.iterations, negativePivots }
      : (singular ?? refined);
  }

  release(): void {
    this.factor.release();
  }
}
