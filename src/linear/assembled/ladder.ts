import { CapacityError } from '../../parallel/arena.js';
import type { Accuracy, LocalAxes, SolveOutcome } from '../system.js';
import { estimateFactorSize, firstMethod, type MethodName } from './choice.js';
import { factorCosts } from './costs.js';
import { FreshFactor } from './fresh-factor.js';
import type { FactorSize, Method, SolverResources } from './method.js';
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
  /** Whether multigrid has become the only rung. */
  isFactorTooLarge?: boolean;
}

export interface LadderMemory {
  readonly standing: LadderState;
  readonly method?: ReuseMemory;
}

const FACTORS: readonly MethodName[] = ['single-precision factor', 'double-precision factor'];
/**
 * The methods in the order in which they are tried. The last accepts a solution of a nearly singular matrix that no
 * iteration would confirm.
 */
const RUNGS: readonly MethodName[] = ['multigrid', ...FACTORS, 'direct'];
/** A factor of the present matrix that needs more iterations than this has too few digits. */
const MOST_FACTOR_ITERATIONS = 30;
/** Beyond this many iterations, factoring as L D U is cheaper than iterating with a factor of the symmetric part. */
const MOST_UNSYMMETRIC_ITERATIONS = 80;
const [LEAST_MULTIGRID_PATIENCE, MOST_MULTIGRID_PATIENCE, MOST_MULTIGRID_ITERATIONS] = [60, 500, 5000];
/** A reused factor is renewed about every third solve, and takes about ten iterations in each. */
const [SOLVES_PER_FACTOR, ITERATIONS_PER_SOLVE] = [3, 10];

/**
 * A ladder of methods, whose rungs go from the fastest to the surest. When one stalls or proves slow, the solve goes on
 * with the next.
 */
export class Ladder {
  private readonly estimate: FactorSize | undefined;
  private readonly rungs: MethodName[];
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
    this.estimate = name === 'auto' ? estimateFactorSize(resources) : undefined;
    const first = this.estimate
      ? firstMethod(resources, this.estimate)
      : name === 'reused-factor'
        ? FACTORS[0]
        : (name as MethodName);
    // More digits do not help where the skew part is what a symmetric factor lacks.
    const idleFactor = resources.structure.hasSoftModes ? FACTORS[0] : resources.matrix.data.skew && FACTORS[1];
    this.rungs =
      name === 'multigrid' || memory?.standing.isFactorTooLarge
        ? ['multigrid']
        : RUNGS.slice(RUNGS.indexOf(first)).filter((rung) => rung !== idleFactor);
    this.standing = { rung: 0, stepsToWait: 0, falls: 0, excess: 0, ...memory?.standing };
    this.standing.rung = Math.min(this.standing.rung, this.rungs.length - 1);
    this.recalled = memory?.method;
  }

  remember(): LadderMemory {
    const { standing, method } = this;
    return { standing: { ...standing }, method: method instanceof ReusingMethod ? method.remember() : undefined };
  }

  /** Returns to the first rung after a while, since the trouble that ended it may have been that of one bad iterate. */
  beginIncrement(): void {
    const { standing } = this;
    if (standing.rung > 0 && standing.stepsToWait-- <= 0) this.moveTo(0);
  }

  solve(rightSide: Float64Array, solution: Float64Array, accuracy: Accuracy): SolveOutcome {
    const { standing, rungs } = this;
    for (let reason = ''; ; ) {
      const method = this.method ?? this.createMethod(reason);
      const outcome =
        rungs[standing.rung] === 'multigrid'
          ? this.solveByMultigrid(method as ReusingMethod, rightSide, solution, accuracy)
          : method.solve(rightSide, solution, accuracy);
      if (outcome.kind === 'solved' || standing.rung === rungs.length - 1) return outcome;
      reason = `, since ${rungs[standing.rung]} ${outcome.kind === 'stalled' ? `had not converged in ${outcome.iterations} iterations` : 'lost a pivot'}`;
      if (standing.rung === 0) standing.stepsToWait = 4 ** ++standing.falls;
      this.moveTo(standing.rung + 1);
    }
  }

  findNegativeCurvature(isThorough: boolean): boolean {
    return this.method?.findNegativeCurvature?.(isThorough) === true;
  }

  release(): void {
    this.method?.release();
    this.method = undefined;
  }

  private moveTo(rung: number): void {
    this.release();
    this.recalled = undefined;
    Object.assign(this.standing, { rung, excess: 0 });
  }

  /** Solves by multigrid, which may go on until its excess cost amounts to that of one factorization. */
  private solveByMultigrid(
    method: ReusingMethod,
    rightSide: Float64Array,
    solution: Float64Array,
    accuracy: Accuracy,
  ): SolveOutcome {
    const { estimate, standing } = this;
    if (!estimate || this.rungs.length === 1) return method.solve(rightSide, solution, accuracy);
    const factor = factorCosts(this.resources, estimate, 'single');
    const factorSolve = factor.buildCost / SOLVES_PER_FACTOR + ITERATIONS_PER_SOLVE * factor.iterationCost;
    const { iterationCost } = method.preconditioner;
    const allowed = (factorSolve + factor.buildCost - standing.excess) / iterationCost;
    method.mostIterations = Math.min(MOST_MULTIGRID_PATIENCE, Math.max(LEAST_MULTIGRID_PATIENCE, allowed));
    const outcome = method.solve(rightSide, solution, accuracy);
    if (outcome.kind === 'solved')
      standing.excess = Math.max(0, standing.excess + outcome.iterations * iterationCost - factorSolve);
    return outcome;
  }

  private createMethod(reason: string): Method {
    const { resources, recalled, rungs, standing } = this;
    const name = rungs[standing.rung];
    this.recalled = undefined;
    try {
      if (name === 'direct') this.method = new FreshFactor(resources);
      else if (name === 'multigrid')
        this.method = new ReusingMethod(
          resources,
          multigridPreconditioner(resources, this.localAxes),
          MOST_MULTIGRID_ITERATIONS,
          recalled,
        );
      else
        this.method = new ReusingMethod(
          resources,
          factorPreconditioner(resources, name === FACTORS[0] ? 'single' : 'double'),
          resources.matrix.data.skew ? MOST_UNSYMMETRIC_ITERATIONS : MOST_FACTOR_ITERATIONS,
          recalled,
        );
    } catch (error) {
      if (!(error instanceof CapacityError) || this.name !== 'auto' || name === 'multigrid') throw error;
      rungs.splice(0, rungs.length, 'multigrid');
      standing.isFactorTooLarge = true;
      this.moveTo(0);
      return this.createMethod(`, since a ${name} does not fit in memory`);
    }
    if (this.name === 'auto' || reason)
      this.announce(
        `${this.name} uses ${FACTORS.includes(name) ? `a reused ${name}` : name}${resources.matrix.data.skew ? (name === 'direct' ? ' LU' : ` in ${resources.iteration.name}`) : ''}${reason}`,
      );
    return this.method;
  }
}
