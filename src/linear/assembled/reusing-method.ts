import { curvatureProbe, SOFT_MODE_ACCURACY } from '../curvature-search.js';
import type { Accuracy, SolveOutcome } from '../system.js';
import type { Method, SolverResources } from './method.js';
import type { Preconditioner } from './preconditioners.js';

/** How a preconditioner has served since it was built. */
interface PreconditionerUsage {
  /** The cost of building the preconditioner and of all its solves, counted in iterations. */
  cost: number;
  /** The decimal digits by which those solves lowered their residuals, in sum. */
  digits: number;
  /** Iterations per digit, in the first solve and in the last. */
  readonly firstPace: number;
  pace: number;
}

const MOST_SEARCH_ITERATIONS = 1000;

export interface ReuseMemory {
  /** The matrix that the preconditioner was built from. */
  readonly values: Float64Array;
  readonly service: PreconditionerUsage;
}

/** Conjugate gradients with a preconditioner that is kept, across iterations and steps, for as long as that pays. */
export class ReusingMethod implements Method {
  private builtFrom: Float64Array;
  /** While `builtFrom` belongs to a memory that was handed out, the next matrix is copied here instead. */
  private spare: Float64Array | undefined;
  private isRemembered = false;
  private readonly buildIterations: number;
  private service: PreconditionerUsage | undefined;
  /** The revision of the matrix that the preconditioner was built from, and its count of negative pivots. */
  private built: { readonly revision: number; readonly negativePivots: number } | undefined;

  constructor(
    private readonly resources: SolverResources,
    readonly preconditioner: Preconditioner,
    /** The most iterations of a solve with a preconditioner that has just been built. */
    public mostIterations: number,
    memory: ReuseMemory | undefined,
  ) {
    const { values } = resources.matrix.data;
    this.builtFrom = new Float64Array(values.length);
    this.buildIterations = preconditioner.buildCost / preconditioner.iterationCost;
    if (memory?.values.length !== values.length) return;
    this.builtFrom.set(values);
    values.set(memory.values);
    preconditioner.build();
    values.set(this.builtFrom);
    this.builtFrom.set(memory.values);
    this.service = { ...memory.service };
  }

  /** Returns the memory for a restart. Its matrix is not written over until `remember` is called again. */
  remember(): ReuseMemory | undefined {
    this.isRemembered = this.service !== undefined;
    return this.service && { values: this.builtFrom, service: { ...this.service } };
  }

  solve(rightSide: Float64Array, solution: Float64Array, { forcing }: Accuracy): SolveOutcome {
    const { resources, preconditioner, service } = this;
    if (service && this.built?.revision === resources.matrix.revision) {
      const outcome = resources.iterate(preconditioner, rightSide, solution, forcing, this.mostIterations);
      return outcome.kind === 'solved' ? { ...outcome, negativePivots: this.built.negativePivots } : outcome;
    }
    const digits = Math.max(1, -Math.log10(forcing));
    let wasted = 0;
    // Like any machine that wears out, a preconditioner is worth replacing once it runs dearer than its average so far.
    if (service && service.pace * service.digits <= service.cost) {
      preconditioner.refresh();
      const patience = Math.min(
        this.mostIterations + this.buildIterations,
        2 + this.buildIterations + 2 * service.firstPace * digits,
      );
      const outcome = resources.iterate(preconditioner, rightSide, solution, forcing, patience);
      service.cost += outcome.iterations;
      service.digits += digits;
      service.pace = outcome.iterations / digits;
      if (outcome.kind === 'solved') return outcome;
      wasted = outcome.iterations;
    }
    this.service = undefined;
    if (this.isRemembered)
      [this.builtFrom, this.spare] = [this.spare ?? new Float64Array(this.builtFrom.length), this.builtFrom];
    this.isRemembered = false;
    this.builtFrom.set(resources.matrix.data.values);
    const {
      negativeCount = 0,
      looseEquations = [],
      vanishedEquation = looseEquations.at(0),
    } = preconditioner.build() ?? {};
    this.built = { revision: resources.matrix.revision, negativePivots: negativeCount };
    const singular =
      vanishedEquation === undefined ? undefined : ({ kind: 'singular', equation: vanishedEquation } as const);
    if (singular && (negativeCount === 0 || looseEquations.length > 0)) return singular;
    const outcome = resources.iterate(preconditioner, rightSide, solution, forcing, this.mostIterations);
    if (outcome.kind !== 'solved') return singular ?? outcome;
    const pace = outcome.iterations / digits;
    this.service = { cost: this.buildIterations + outcome.iterations, digits, firstPace: pace, pace };
    return { ...outcome, iterations: wasted + outcome.iterations, negativePivots: negativeCount };
  }

  findNegativeCurvature(isThorough: boolean): boolean {
    const { matrix, iteration } = this.resources;
    const { rightSide, tolerance } = curvatureProbe(matrix.data.free);
    const accuracy = isThorough ? { tolerance } : SOFT_MODE_ACCURACY;
    const rule = { ...accuracy, maximumIterations: MOST_SEARCH_ITERATIONS };
    return (
      iteration.solve(matrix, this.preconditioner, rightSide, rightSide.slice(), rule).hasNegativeCurvature === true
    );
  }

  release(): void {
    this.preconditioner.release();
  }
}
