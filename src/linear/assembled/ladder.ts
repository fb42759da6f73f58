import { CapacityError } from '../../parallel/arena.js';
import type { Accuracy, LocalAxes, SolveOutcome } from '../system.js';
import { type Forecast, forecast } from './choice.js';
import { solveCost } from './costs.js';
import { FreshFactor } from './fresh-factor.js';
import type { Method, SolverResources } from './method.js';
import { factorPreconditioner, multigridPreconditioner } from './preconditioners.js';
import { type ReuseMemory, ReusingMethod } from './reusing-method.js';

export type AssembledName = 'auto' | 'direct' | 'reused-factor' | 'multigrid';

/** Which method of the ladder is in use, and the counts that decide when it changes. */
interface LadderState {
  rung: number;
  /** The increments until the first rung is tried again, and how often that rung has been left. */
  stepsToWait: number;
  falls: number;
  /** What multigrid has cost beyond what a factor would have. */
  excess: number;
  /** Whether the first rung has ever solved a system. */
  hasServed: boolean;
  /** How many solves in a row have had an indefinite matrix. */
  indefiniteSolves: number;
  /** Whether the last rung is in use only because of that. */
  awaitsStability?: boolean;
  /** Whether multigrid has become the only rung. */
  isFactorTooLarge?: boolean;
}

export interface LadderMemory {
  readonly standing: LadderState;
  readonly method?: ReuseMemory;
}

/**
 * The methods in the order in which they are tried, with their names in messages. The first factor is rounded to 16 bits.
 * The last method accepts a solution of a nearly singular matrix that no iteration would confirm.
 */
const RUNGS = {
  multigrid: 'multigrid',
  rounded: 'single-precision factor',
  single: 'single-precision factor',
  double: 'double-precision factor',
  direct: 'direct',
};
type Rung = keyof typeof RUNGS;

/** A factor of the present matrix that needs more iterations than this has too few digits. */
const MOST_FACTOR_ITERATIONS = 30;
/** A rounded factor that needs more iterations than this for each digit has lost more than its smaller size gains. */
const SLOWEST_ROUNDED_PACE = 1;
/** Beyond this many iterations, factoring as L D U is cheaper than iterating with a factor of the symmetric part. */
const MOST_UNSYMMETRIC_ITERATIONS = 80;
const [LEAST_MULTIGRID_PATIENCE, MOST_MULTIGRID_PATIENCE, MOST_MULTIGRID_ITERATIONS] = [60, 500, 5000];
/** A return to the first rung costs some factorizations if it fails. It comes soon only if it may save this factor. */
const WORTHWHILE_RETURN = 2;
/** One bad iterate seldom gives this many indefinite matrices in a row. */
const LASTING_INSTABILITY = 4;

function rungsFrom(first: Forecast['first'], { matrix, structure }: SolverResources): Rung[] {
  // More digits do not help where the skew part is what a symmetric factor lacks.
  const idle = matrix.data.skew && !structure.hasSoftModes ? 'double' : undefined;
  const all = (Object.keys(RUNGS) as Rung[]).filter((rung) => rung !== idle);
  return all.slice(all.indexOf(first === 'reused-factor' ? 'rounded' : first));
}

/**
 * A ladder of methods, whose rungs go from the fastest to the surest. When one stalls or proves slow, the solve goes on
 * with the next.
 */
export class Ladder {
  private readonly forecast: Forecast | undefined;
  private readonly rungs: Rung[];
  private readonly standing: LadderState;
  private method: Method | undefined;
  private recalled: ReuseMemory | undefined;

  constructor(
    private readonly name: AssembledName,
    private readonly resources: SolverResources,
    private readonly localAxes: LocalAxes | undefined,
    private readonly announce: (description: string) => void,
    memory: LadderMemory | undefined,
  ) {
    this.forecast = name === 'auto' ? forecast(resources) : undefined;
    this.rungs =
      name === 'multigrid' || memory?.standing.isFactorTooLarge
        ? ['multigrid']
        : rungsFrom(this.forecast?.first ?? (name as Forecast['first']), resources);
    this.standing = {
      rung: 0,
      stepsToWait: 0,
      falls: 0,
      excess: 0,
      hasServed: false,
      indefiniteSolves: 0,
      ...memory?.standing,
    };
    this.standing.rung = Math.min(this.standing.rung, this.rungs.length - 1);
    this.recalled = memory?.method;
  }

  get isDirect(): boolean {
    return this.rungs[this.standing.rung] === 'direct';
  }

  remember(): LadderMemory {
    const { standing, method } = this;
    return { standing: { ...standing }, method: method instanceof ReusingMethod ? method.remember() : undefined };
  }

  /** Returns to the first rung after a while, since the trouble that ended it may have been that of one bad iterate. */
  beginIncrement(): void {
    const { standing } = this;
    if (standing.rung > 0 && !this.isUnstable) {
      if (standing.stepsToWait-- <= 0) this.moveTo(0);
      else if (standing.awaitsStability) this.moveTo(this.rungs.indexOf(standing.hasServed ? 'rounded' : 'single'));
    }
    this.method?.beginIncrement?.();
  }

  solve(rightSide: Float64Array, solution: Float64Array, accuracy: Accuracy): SolveOutcome {
    const { standing, rungs } = this;
    let reason = '';
    if (this.forecast && standing.excess > this.forecast.factorization) {
      reason = ', since multigrid has become slower';
      this.fall(false);
    } else if (this.isUnstable && (rungs[standing.rung] === 'single' || rungs[standing.rung] === 'double')) {
      reason = ', since the stiffness is indefinite and ill-conditioned';
      this.moveTo(rungs.length - 1);
      standing.awaitsStability = true;
    }
    for (;;) {
      const method = this.method ?? this.createMethod(reason);
      const rung = rungs[standing.rung];
      const outcome =
        rung === 'multigrid'
          ? this.solveByMultigrid(method as ReusingMethod, rightSide, solution, accuracy)
          : method.solve(rightSide, solution, accuracy);
      if (outcome.kind === 'solved') this.count(outcome.negativePivots > 0 || outcome.hasNegativeCurvature === true);
      if (outcome.kind === 'solved' || standing.rung === rungs.length - 1) return outcome;
      // Storing more digits mends neither a lost pivot nor the lack of the skew part.
      const isHopeless = outcome.kind === 'singular' || outcome.iterations >= MOST_FACTOR_ITERATIONS;
      const cause =
        outcome.kind === 'stalled' ? `had not converged in ${outcome.iterations} iterations` : 'lost a pivot';
      reason = rung === 'rounded' && !isHopeless ? '' : `, since ${RUNGS[rung]} ${cause}`;
      this.fall(rung === 'rounded' && isHopeless);
    }
  }

  findNegativeCurvature(isThorough: boolean): boolean {
    return this.method?.findNegativeCurvature?.(isThorough) === true;
  }

  release(): void {
    this.method?.release();
    this.method = undefined;
  }

  /** Whether every solve needs a factor of its own and all its digits, which the last rung gives at the least cost. */
  private get isUnstable(): boolean {
    return this.standing.indefiniteSolves >= LASTING_INSTABILITY && !this.resources.matrix.data.skew;
  }

  private count(isIndefinite: boolean): void {
    const { standing } = this;
    standing.hasServed ||= standing.rung === 0;
    standing.indefiniteSolves = isIndefinite ? standing.indefiniteSolves + 1 : 0;
  }

  private fall(skipsNext: boolean): void {
    const { standing, forecast } = this;
    const isWorthwhile =
      this.rungs[0] === 'multigrid'
        ? forecast && forecast.byFactor > WORTHWHILE_RETURN * forecast.byMultigrid
        : standing.hasServed;
    if (standing.rung === 0) standing.stepsToWait = 4 ** (standing.falls++ + (isWorthwhile ? 1 : 3)) - 2;
    this.moveTo(standing.rung + (skipsNext ? 2 : 1));
    // A method that a bad iterate has forced on the run may be several times slower than those above it.
    if (this.rungs[standing.rung] === 'direct')
      standing.stepsToWait = Math.min(standing.stepsToWait, 4 ** standing.falls);
  }

  private moveTo(rung: number): void {
    this.release();
    this.recalled = undefined;
    Object.assign(this.standing, { rung, excess: 0, awaitsStability: false });
  }

  /** Solves by multigrid, which may go on until its excess cost amounts to that of one factorization. */
  private solveByMultigrid(
    method: ReusingMethod,
    rightSide: Float64Array,
    solution: Float64Array,
    accuracy: Accuracy,
  ): SolveOutcome {
    const { forecast, standing } = this;
    if (!forecast || this.rungs.length === 1) return method.solve(rightSide, solution, accuracy);
    const costs = method.preconditioner.costs();
    const allowed = (forecast.byFactor + forecast.factorization - standing.excess) / costs.iteration;
    method.mostIterations = Math.min(MOST_MULTIGRID_PATIENCE, Math.max(LEAST_MULTIGRID_PATIENCE, allowed));
    const outcome = method.solve(rightSide, solution, accuracy);
    if (outcome.kind === 'solved')
      standing.excess = Math.max(0, standing.excess + solveCost(costs, outcome.iterations) - forecast.byFactor);
    return outcome;
  }

  private createMethod(reason: string): Method {
    const { resources, rungs, standing } = this;
    const rung = rungs[standing.rung];
    try {
      this.method = rung === 'direct' ? new FreshFactor(resources) : this.createReusingMethod(rung);
    } catch (error) {
      if (!(error instanceof CapacityError) || this.name !== 'auto' || rung === 'multigrid') throw error;
      rungs.splice(0, rungs.length, 'multigrid');
      standing.isFactorTooLarge = true;
      this.moveTo(0);
      return this.createMethod(`, since a ${rung === 'direct' ? 'factor' : RUNGS[rung]} does not fit in memory`);
    }
    this.recalled = undefined;
    const name = rung === 'direct' || rung === 'multigrid' ? rung : `a reused ${RUNGS[rung]}`;
    const unsymmetric = rung === 'direct' ? ' LU' : ` in ${resources.iteration.name}`;
    if (this.name === 'auto' || reason)
      this.announce(`${this.name} uses ${name}${resources.matrix.data.skew ? unsymmetric : ''}${reason}`);
    return this.method;
  }

  private createReusingMethod(rung: Exclude<Rung, 'direct'>): ReusingMethod {
    const { resources, recalled } = this;
    if (rung === 'multigrid') {
      const hierarchy = multigridPreconditioner(resources, this.localAxes);
      return new ReusingMethod(resources, hierarchy, MOST_MULTIGRID_ITERATIONS, Number.POSITIVE_INFINITY, recalled);
    }
    const isRounded = rung === 'rounded';
    const isSymmetric = !resources.matrix.data.skew;
    return new ReusingMethod(
      resources,
      factorPreconditioner(resources, rung === 'double' ? 'double' : 'single', isRounded ? 'short' : 'float'),
      isSymmetric ? MOST_FACTOR_ITERATIONS : MOST_UNSYMMETRIC_ITERATIONS,
      isSymmetric && isRounded ? SLOWEST_ROUNDED_PACE : Number.POSITIVE_INFINITY,
      recalled,
    );
  }
}
