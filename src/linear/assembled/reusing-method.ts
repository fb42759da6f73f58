import { curvatureProbe, SOFT_MODE_ACCURACY } from '../curvature-search.js';
import { type Accuracy, type SolveOutcome, TIGHT_FORCING } from '../system.js';
import { norm } from '../vectors.js';
import type { Method, SolverResources } from './method.js';
import type { Preconditioner, Snapshot } from './preconditioners.js';

/** How a preconditioner has served since it was built. */
interface PreconditionerUsage {
  solves: number;
  /** Iterations for each decimal digit by which the residual fell, in the first solve and in the last. */
  readonly firstPace: number;
  pace: number;
  /** By how many iterations those solves exceeded what the first pace would have given. */
  loss: number;
  /** What the next build is expected to cost, in iterations. */
  readonly price: number;
  /** The count of negative pivots in the build. */
  readonly negativePivots: number;
}

const MOST_SEARCH_ITERATIONS = 1000;
/** A factor that needs more for a brief search is so old that it is soon renewed, and its pivots then tell for nothing. */
const MOST_BRIEF_SEARCH_ITERATIONS = 10;
const SPARE_ITERATIONS = 3;
/** A solve with an old preconditioner may lose this share of the price of a new one, which also serves later solves. */
const PATIENCE = 0.7;

export interface ReuseMemory {
  snapshot: Snapshot;
  readonly service: PreconditionerUsage;
}

const digitsOf = (forcing: number): number => Math.max(0.5, -Math.log10(forcing));

/** Returns the iterations of a solve for each digit that it has gained. */
function paceOf(
  { iterations, remainder }: SolveOutcome & { kind: 'solved' },
  rightSide: Float64Array,
  { forcing }: Accuracy,
): number {
  const reached = remainder ? remainder.norm / (norm(rightSide) || 1) : TIGHT_FORCING;
  return iterations / Math.max(1, digitsOf(Math.max(TIGHT_FORCING, Math.min(forcing, reached))));
}

/**
 * Like any machine that wears out, a preconditioner is worth replacing once a solve would lose more than the average so
 * far, with the price included. A factor of an indefinite matrix is never used again.
 */
function isWorn(
  { pace, firstPace, solves, price, loss, negativePivots }: PreconditionerUsage,
  digits: number,
): boolean {
  return negativePivots > 0 || (pace - firstPace) * digits * solves > price + loss;
}

/** Conjugate gradients with a preconditioner that is kept, across iterations and steps, for as long as that pays. */
export class ReusingMethod implements Method {
  /** The last memory that was handed out. It holds the preconditioner's own arrays until they change. */
  private lent: ReuseMemory | undefined;
  private readonly spares: Snapshot[number][] = [];
  private service: PreconditionerUsage | undefined;
  /** The revision of the matrix that the preconditioner was built from. */
  private builtRevision: number | undefined;
  /** The revision of the first matrix of the increment, which may be that of an elastic predictor. */
  private firstRevision = Number.POSITIVE_INFINITY;

  constructor(
    private readonly resources: SolverResources,
    readonly preconditioner: Preconditioner,
    /** The most iterations of a solve with a preconditioner that has just been built. */
    public mostIterations: number,
    /** The most iterations for each digit in such a solve. */
    private readonly slowestPace: number,
    memory: ReuseMemory | undefined,
  ) {
    const arrays = preconditioner.snapshot;
    const lengths = (snapshot: Snapshot): string => snapshot.map(({ byteLength }) => byteLength).join();
    if (!memory || lengths(memory.snapshot) !== lengths(arrays)) return;
    for (const [k, array] of arrays.entries()) array.set(memory.snapshot[k]);
    preconditioner.restore();
    this.service = { ...memory.service };
  }

  /** Returns the memory for a restart. It stays true until `remember` is called again. */
  remember(): ReuseMemory | undefined {
    this.lent = this.service && { snapshot: this.preconditioner.snapshot, service: { ...this.service } };
    return this.lent;
  }

  beginIncrement(): void {
    this.firstRevision = this.resources.matrix.revision;
  }

  solve(rightSide: Float64Array, solution: Float64Array, accuracy: Accuracy): SolveOutcome {
    const { resources, preconditioner, service } = this;
    const { forcing } = accuracy;
    if (service && this.builtRevision === resources.matrix.revision)
      return this.solveFresh(rightSide, solution, accuracy, service.negativePivots);
    const digits = digitsOf(forcing);
    if (!service || isWorn(service, digits)) return this.buildAndSolve(rightSide, solution, accuracy, 0);
    preconditioner.refresh();
    const patience = Math.min(
      this.mostIterations + service.price,
      2 + PATIENCE * service.price + 2 * service.firstPace * digits,
    );
    const outcome = resources.iterate(
      preconditioner,
      rightSide,
      solution,
      forcing,
      patience,
      this.sufficient(accuracy),
    );
    if (outcome.kind !== 'solved' || (outcome.hasNegativeCurvature && preconditioner.isNearlyExact))
      return this.buildAndSolve(rightSide, solution, accuracy, outcome.iterations);
    const pace = paceOf(outcome, rightSide, accuracy);
    service.loss += outcome.iterations * Math.max(0, 1 - service.firstPace / (pace || 1));
    service.solves++;
    if (digits >= 1) service.pace = pace;
    return outcome;
  }

  findNegativeCurvature(isThorough: boolean): boolean {
    const { matrix, iteration } = this.resources;
    const isBrief = !isThorough && this.preconditioner.isNearlyExact;
    // The pivots of an iterate of this increment have told already.
    if (isBrief && (this.builtRevision ?? 0) >= Math.min(this.firstRevision + 1, matrix.revision)) return false;
    const { rightSide, tolerance } = curvatureProbe(matrix.data.free);
    const accuracy = isThorough ? { tolerance } : SOFT_MODE_ACCURACY;
    const rule = { ...accuracy, maximumIterations: isBrief ? MOST_BRIEF_SEARCH_ITERATIONS : MOST_SEARCH_ITERATIONS };
    return (
      iteration.solve(matrix, this.preconditioner, rightSide, rightSide.slice(), rule).hasNegativeCurvature === true
    );
  }

  release(): void {
    this.recall(0);
    this.preconditioner.release();
  }

  private sufficient({ sufficient }: Accuracy): number | undefined {
    return sufficient && this.preconditioner.isIllConditioned ? TIGHT_FORCING : sufficient;
  }

  /** Gives the memory that was handed out copies of the preconditioner's arrays from the `first` on, before they change. */
  private recall(first: number): void {
    const { lent, spares } = this;
    if (!lent) return;
    lent.snapshot = lent.snapshot.map((array, k) => {
      if (k < first || array === spares[k]) return array;
      spares[k]?.set(array);
      spares[k] ??= array.slice();
      return spares[k];
    });
  }

  private buildAndSolve(
    rightSide: Float64Array,
    solution: Float64Array,
    accuracy: Accuracy,
    wasted: number,
  ): SolveOutcome {
    const { resources, preconditioner } = this;
    // A build that could not solve its own matrix leaves nothing that is worth keeping.
    const isFirst = this.service === undefined;
    this.service = undefined;
    this.recall(isFirst ? 0 : preconditioner.lastingCount);
    const {
      negativeCount: negativePivots = 0,
      looseEquations = [],
      isTooRough,
      vanishedEquation = looseEquations.at(0),
    } = preconditioner.build(isFirst) ?? {};
    this.builtRevision = resources.matrix.revision;
    const singular =
      vanishedEquation === undefined ? undefined : ({ kind: 'singular', equation: vanishedEquation } as const);
    if (singular && (negativePivots === 0 || looseEquations.length > 0)) return singular;
    if (isTooRough) return { kind: 'stalled', iterations: 0, relativeResidual: 1 };
    const outcome = this.solveFresh(rightSide, solution, accuracy, negativePivots);
    if (outcome.kind !== 'solved') return singular ?? outcome;
    const pace = paceOf(outcome, rightSide, accuracy);
    const { build, iteration } = preconditioner.costs();
    const price = build / iteration;
    this.service = { solves: 1, firstPace: pace, pace, loss: 0, price, negativePivots: outcome.negativePivots };
    return { ...outcome, iterations: wasted + outcome.iterations };
  }

  /** Solves with a preconditioner that is of the present matrix. */
  private solveFresh(
    rightSide: Float64Array,
    solution: Float64Array,
    accuracy: Accuracy,
    negativePivots: number,
  ): SolveOutcome {
    // An unstable structure amplifies whatever a solve leaves, from one step to the next.
    const tolerance = negativePivots > 0 ? TIGHT_FORCING : accuracy.forcing;
    const limit = Math.min(this.mostIterations, SPARE_ITERATIONS + this.slowestPace * digitsOf(tolerance));
    const outcome = this.resources.iterate(
      this.preconditioner,
      rightSide,
      solution,
      tolerance,
      limit,
      this.sufficient(accuracy),
    );
    if (outcome.kind !== 'solved') return outcome;
    // Single precision does not count a negative pivot that may be round-off. The iteration has now shown that it is not.
    if (negativePivots === 0 && outcome.hasNegativeCurvature && this.preconditioner.isNearlyExact)
      return this.solveFresh(rightSide, solution, accuracy, 1);
    return { ...outcome, negativePivots, remainder: negativePivots > 0 ? undefined : outcome.remainder };
  }
}
