import type { Factor } from '../direct/factor.js';
import type { LinearSystem, SolveOutcome } from '../system.js';
import type { Method, SolverResources } from './method.js';

/** Without pivoting, the factor of an indefinite matrix can lose digits. These iterations win them back. */
const [REFINED_RESIDUAL, MOST_REFINEMENTS] = [1e-8, 30];
/** A nearly singular matrix allows no more than this, which still serves Newton's method. */
const USEFUL_RESIDUAL = 1e-2;

/** Factors the matrix anew, in double precision, for every solve. */
export class FreshFactor implements Method {
  private readonly factor: Factor;

  constructor(private readonly bench: SolverResources) {
    this.factor = bench.createFactor(bench.matrix.data.skew ? 'unsymmetric' : 'double');
  }

  solve(system: LinearSystem, solution: Float64Array): SolveOutcome {
    const { factor } = this;
    const { negativeCount: negativePivots, vanishedEquation } = factor.compute();
    const singular =
      vanishedEquation === undefined ? undefined : ({ kind: 'singular', equation: vanishedEquation } as const);
    if (negativePivots === 0) {
      factor.apply(system.rightSide, solution);
      return singular ?? { kind: 'solved', iterations: 0, negativePivots };
    }
    const refined = this.bench.iterate(factor, system, solution, REFINED_RESIDUAL, MOST_REFINEMENTS);
    const isUseful = refined.kind === 'stalled' && !singular && refined.relativeResidual <= USEFUL_RESIDUAL;
    return refined.kind === 'solved' || isUseful
      ? { kind: 'solved', iterations: refined.iterations, negativePivots }
      : (singular ?? refined);
  }

  release(): void {
    this.factor.release();
  }
}
