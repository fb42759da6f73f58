import type { Factor, PivotReport } from '../direct/factor.js';
import type { Accuracy, SolveOutcome } from '../system.js';
import type { Method, SolverResources } from './method.js';

/**
 * Without pivoting, the factor of an indefinite matrix can lose digits. Iterative refinement wins them back, down to
 * this relative residual and in at most this many iterations.
 */
const [REFINED_RESIDUAL, MOST_REFINEMENTS] = [1e-8, 30];
/** Refinement may stall on a nearly singular matrix. A relative residual up to this still serves Newton's method. */
const USEFUL_RESIDUAL = 1e-2;

/** Holding some modes may bring others to light. The search ends after this many more factorizations. */
const MOST_HOLDING_ROUNDS = 4;

interface Computed extends PivotReport {
  readonly revision: number;
  /** The equations at which the factor holds modes that have no stiffness. */
  readonly held: readonly number[];
}

/** Factors the matrix anew, in double precision, whenever it has changed. */
export class FreshFactor implements Method {
  private readonly factor: Factor;
  private computed: Computed | undefined;

  constructor(private readonly resources: SolverResources) {
    this.factor = resources.createFactor(resources.matrix.data.skew ? 'unsymmetric' : 'double');
  }

  solve(rightSide: Float64Array, solution: Float64Array, { negligibleForce = 0 }: Accuracy): SolveOutcome {
    const { factor } = this;
    const { revision } = this.resources.matrix;
    if (this.computed?.revision !== revision) this.computed = this.computeHolding(revision);
    const { held, negativeCount } = this.computed;
    if (held.length > 0) {
      factor.apply(rightSide, solution);
      // Springs that carry no force change nothing. If one does, its mode is loaded, and only its own stiffness can help.
      if (held.every((equation) => Math.abs(factor.springForce(equation, solution)) <= negligibleForce))
        return { kind: 'solved', iterations: 0, negativePivots: negativeCount, held };
      this.computed = { ...factor.compute(), revision, held: [] };
    }
    return this.solveUnheld(rightSide, solution, this.computed);
  }

  release(): void {
    this.factor.release();
  }

  private computeHolding(revision: number): Computed {
    let held: readonly number[] = [];
    let report = this.factor.compute();
    for (let round = 0; round < MOST_HOLDING_ROUNDS && report.looseEquations.length > 0; round++) {
      held = [...held, ...report.looseEquations];
      report = this.factor.compute(held);
    }
    return { ...report, revision, held };
  }

  private solveUnheld(rightSide: Float64Array, solution: Float64Array, report: PivotReport): SolveOutcome {
    const { factor } = this;
    const { negativeCount: negativePivots, vanishedEquation } = report;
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
}
