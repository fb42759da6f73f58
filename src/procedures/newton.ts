import { setImmediate } from 'node:timers/promises';
import type { Inverse } from '../linear/solver.js';
import type { SolveOutcome } from '../linear/system.js';
import { addScaled } from '../linear/vectors.js';
import type { SolutionParameters } from '../model/parameters.js';
import { notHeld } from '../problem/free-motions.js';
import type { NonlinearProblem } from '../problem/nonlinear-problem.js';
import type { Space } from '../space/space.js';
import type { Failure } from '../terms/failure.js';
import type { MaterialResponse } from '../terms/term.js';
import { isDiverging, runTests, widened } from './convergence.js';
import type { TestResult } from './events.js';
import type { Forcing } from './forcing.js';
import { searchLine } from './line-search.js';

/** What one iteration has done. */
export interface NewtonIteration {
  readonly iteration: number;
  readonly tests: readonly TestResult[];
  /** The equation with the largest residual, and that residual. */
  readonly worstEquation: number;
  readonly worstResidual: number;
  readonly linearIterations: number;
  readonly negativePivots: number;
  /** The multiple of the correction that the line search took. */
  readonly stepLength: number;
}

interface NewtonControls {
  readonly parameters: SolutionParameters;
  /** How the materials respond at the starting point. */
  readonly predictor: MaterialResponse;
  /**
   * A guess at the count of iterations. It only decides whether a tangent is formed along with a residual or after it.
   */
  readonly expectedIterations: number;
  readonly forcing: Forcing;
  readonly signal?: AbortSignal;
  /** Returns whether a test that has failed counts as passed all the same. */
  excuses?(test: TestResult): boolean;
  onIteration?(iteration: NewtonIteration): void;
}

/** The tangent with which the last correction was found. */
export interface LastTangent {
  readonly inverse: Inverse;
  /** Whether that solve has shown it to have a negative eigenvalue. */
  readonly isIndefinite: boolean;
  /** The equations at which the solver has held mechanisms. */
  readonly held: readonly number[];
}

export interface NewtonOutcome {
  readonly iterations: number;
  readonly failure?: Failure;
  /** After a failure: whether any of the tangents has shown a negative eigenvalue. */
  readonly hasMetInstability?: boolean;
  /** After a failure: whether the last iterate that was allowed came near to passing the tests. */
  readonly isNearMiss?: boolean;
  /** Absent after a failure. */
  readonly tangent?: LastTangent;
  /** If round-off has ended the iterations: the last correction over the solution, which is how uncertain that is. */
  readonly uncertainty?: number;
}

/** An iterate whose residual is mostly due to an inexact solve may be followed by this many more, beyond the limit. */
const SPARE_ITERATIONS = 2;

/** Inexact solves leave an iterate less than this many times as far from the tests as exact ones would. */
const NEAR_MISS = 30;

/** A residual that keeps more than this share of itself has stopped falling. */
const STAGNATION = 0.25;
/** A correction below this share of the solution suggests round-off. Above the second, the solution is no solution. */
const [TINY_CORRECTION, LARGEST_UNCERTAINTY] = [1e-8, 0.01];

/** A solution has run away if it has grown by this factor, and the residual has not fallen by it. */
const RUNAWAY = 10;

/** Each approach takes one free motion away, unless a curved shape lets go of a node meanwhile. */
const MOST_APPROACHES = 12;

/** A mechanism counts as unloaded if less than this share of the model's forces holds it. */
const NEGLIGIBLE_FORCE = 1e-7;

const isIndefinite = (outcome: Exclude<SolveOutcome, { kind: 'singular' }>): boolean =>
  (outcome.kind === 'solved' && outcome.negativePivots > 0) || outcome.hasNegativeCurvature === true;

function illConditioned(space: Space, equation: number): Failure {
  const reason = `the stiffness is too ill-conditioned for double precision, as in very thin or barely held parts: round-off alone moves ${space.describe(equation)}`;
  return { reason, remedy: 'cut' };
}

/** Newton's method, with a new tangent in every iteration. */
export class Newton {
  private readonly correction: Float64Array;
  private readonly start: Float64Array;
  private hasTangent = false;
  /** The size of the solution and of the forces at the starting point. */
  private atStart = { solutionNorm: 0, force: 0 };

  /** `x` is the starting point, with its prescribed entries set. The iterations update it. */
  constructor(
    private readonly problem: NonlinearProblem,
    private readonly x: Float64Array,
    private readonly controls: NewtonControls,
  ) {
    this.correction = new Float64Array(x.length);
    this.start = new Float64Array(x.length);
  }

  async solve(): Promise<NewtonOutcome> {
    const { problem, correction } = this;
    const { space, residual } = problem;
    const { parameters, predictor, expectedIterations, forcing, signal, excuses, onIteration } = this.controls;
    const minimumIterations = Math.min(parameters.minimumIterations, parameters.maximumIterations);
    const residualNorms: number[] = [];
    let firstCorrectionNorm = 0;
    let spareIterations = SPARE_ITERATIONS;
    let hasMetInstability = false;

    for (let iteration = 1; ; iteration++) {
      // Going through the event loop lets timers and abort signals be seen during a long step.
      await setImmediate();
      signal?.throwIfAborted();
      const stop = (failure: Failure): NewtonOutcome => ({ iterations: iteration, failure, hasMetInstability });
      const unevaluated = this.hasTangent ? undefined : await this.evaluate(this.responseFor(iteration), true);
      const unclosed = unevaluated ?? (await this.closeGaps(this.responseFor(iteration)));
      if (unclosed) return stop(unclosed);
      if (iteration === 1) this.measureStart();
      const inverse = problem.linearize();
      const solved = await this.findCorrection(inverse, iteration);
      hasMetInstability ||= solved.kind !== 'singular' && isIndefinite(solved);
      if (solved.kind !== 'solved') return stop(this.explain(solved, iteration === 1 && predictor === 'linear'));
      const expectsAnother = iteration < Math.max(minimumIterations, expectedIterations);
      const { stepLength, failure } = await this.advance(this.responseFor(iteration + 1), expectsAnother);
      if (failure) return stop(failure);

      const correctionNorm = stepLength * Math.sqrt(space.dot(correction, correction));
      const largestCorrection = stepLength * Math.abs(correction[space.largestEntry(correction)]);
      if (iteration === 1) firstCorrectionNorm = correctionNorm;
      const forces = problem.measure();
      const measures = { ...forces, iteration, correctionNorm, largestCorrection, firstCorrectionNorm };
      const found = runTests(parameters.convergence, measures).map((test) => ({
        ...test,
        passed: test.passed || excuses?.(test) === true,
      }));
      const meetsTests = found.every((test) => test.passed);
      // An exact solve would have given a better iterate, so a blurred one decides nothing.
      const isBlurred = forcing.observe(iteration, stepLength === 1 ? solved.remainder : undefined, residual, forces);
      const diverges = !meetsTests && isDiverging([...residualNorms, forces.residualNorm], parameters.divergenceCheck);
      const isLast = diverges || iteration >= parameters.maximumIterations;
      const hasStagnated = forces.residualNorm >= STAGNATION * (residualNorms.at(-1) ?? Number.POSITIVE_INFINITY);
      const uncertainty =
        meetsTests || !(isLast || hasStagnated) ? undefined : await this.uncertaintyAtRoundOff(correctionNorm, isLast);
      const isRoundOff = uncertainty !== undefined && (uncertainty <= LARGEST_UNCERTAINTY || iteration === 1);
      const tests = isRoundOff ? found.map((test) => ({ ...test, passed: true })) : found;
      const worstEquation = space.largestEntry(residual);
      const worstResidual = residual[worstEquation];
      const { iterations: linearIterations, negativePivots } = solved;
      onIteration?.({ iteration, tests, worstEquation, worstResidual, linearIterations, negativePivots, stepLength });

      const tangent = { inverse, isIndefinite: isIndefinite(solved), held: solved.held ?? [] };
      // The first correction is the whole increment, and says nothing of its error.
      if (isRoundOff) return { iterations: iteration, tangent, uncertainty: iteration > 1 ? uncertainty : 0 };
      if (isBlurred && (meetsTests || iteration >= parameters.maximumIterations) && spareIterations > 0) {
        spareIterations--;
        continue;
      }
      if (meetsTests && iteration >= minimumIterations) return { iterations: iteration, tangent };
      residualNorms.push(forces.residualNorm);
      if (!isLast) continue;
      if (uncertainty !== undefined) return stop(illConditioned(space, space.largestEntry(correction)));
      const why = diverges
        ? `the Newton iterations diverge at iteration ${iteration}`
        : `the Newton iterations did not converge within the limit of ${iteration}`;
      const where = `the largest residual force, ${worstResidual.toPrecision(4)}, is on ${space.describe(worstEquation)}`;
      const isNearMiss = runTests(widened(parameters.convergence, NEAR_MISS), measures).every((test) => test.passed);
      return { ...stop({ reason: `${why}; ${where}`, remedy: 'accept' }), isNearMiss };
    }
  }

  /**
   * Returns the last correction over the solution if the residual is only round-off, and otherwise nothing. Finding that
   * out takes evaluations, so it is done only for a tiny correction, or before the iterations are given up.
   */
  private async uncertaintyAtRoundOff(correctionNorm: number, isLast: boolean): Promise<number | undefined> {
    const { problem } = this;
    const { residualNorm } = problem.measure();
    const solutionNorm = problem.solutionNorm();
    const share = correctionNorm === 0 ? 0 : correctionNorm / solutionNorm;
    // Displacements that run away bring a round-off that is larger than any load, and which excuses nothing.
    const { atStart } = this;
    if (solutionNorm > RUNAWAY * atStart.solutionNorm && RUNAWAY * residualNorm > atStart.force) return undefined;
    if (!(isLast || share <= TINY_CORRECTION)) return undefined;
    return residualNorm <= (await problem.roundOff()) ? share : undefined;
  }

  private async closeGaps(response: MaterialResponse): Promise<Failure | undefined> {
    for (let count = 0; this.problem.approach && count < MOST_APPROACHES; count++) {
      addScaled(this.x, 1, this.problem.approach);
      const failure = await this.evaluate(response, true);
      if (failure) return failure;
    }
    return undefined;
  }

  private measureStart(): void {
    const { residualNorm, loadNorm, meanForce } = this.problem.measure();
    this.atStart = { solutionNorm: this.problem.solutionNorm(), force: Math.max(residualNorm, loadNorm, meanForce) };
  }

  private responseFor(iteration: number): MaterialResponse {
    const { predictor } = this.controls;
    if (iteration === 1 && predictor !== 'full') return predictor;
    return iteration <= 2 ? 'early' : 'full';
  }

  private evaluate(response: MaterialResponse, withTangent: boolean): Promise<Failure | undefined> {
    this.hasTangent = withTangent;
    return this.problem.evaluate(this.x, response, withTangent);
  }

  private async findCorrection(inverse: Inverse, iteration: number): Promise<SolveOutcome> {
    const { problem } = this;
    const { parameters, forcing } = this.controls;
    const rule = { tolerance: parameters.linearTolerance / 100, maximumIterations: parameters.maximumLinearIterations };
    const forces = problem.measure();
    const negligibleForce = NEGLIGIBLE_FORCE * Math.max(forces.loadNorm, forces.meanForce);
    const solve = async (): Promise<SolveOutcome> =>
      inverse.solve(problem.residual, this.correction, {
        rule,
        negligibleForce,
        ...forcing.choose(iteration, forces),
      });
    const outcome = await solve();
    // An indefinite tangent has modes with next to no stiffness, in which a small remainder is a large error.
    if (!(outcome.kind === 'solved' && outcome.remainder && isIndefinite(outcome) && forcing.tighten())) return outcome;
    const second = await solve();
    return second.kind === 'solved' ? { ...second, iterations: outcome.iterations + second.iterations } : second;
  }

  /** Moves along the correction, and evaluates the problem there. */
  private async advance(
    response: MaterialResponse,
    withTangent: boolean,
  ): Promise<{ stepLength: number; failure: Failure | undefined }> {
    const { problem, x, correction, start } = this;
    const slope = (): number => -problem.space.dot(problem.residual, correction);
    const share = problem.admissibleShare?.(correction) ?? 1;
    let failure: Failure | undefined;
    const slopeAt = async (length: number): Promise<number> => {
      x.set(start);
      addScaled(x, share * length, correction);
      failure = await this.evaluate(response, withTangent && length === 1);
      return failure ? Number.NaN : slope();
    };
    start.set(x);
    const stepLength = share * (await searchLine(slope(), slopeAt, this.controls.parameters));
    return { stepLength, failure };
  }

  private explain(outcome: Exclude<SolveOutcome, { kind: 'solved' }>, isUnstressed: boolean): Failure {
    const { space, residual } = this.problem;
    if (outcome.kind === 'singular') {
      if (isUnstressed) {
        const { reason, remedy } = notHeld(space, outcome.equation);
        const causes =
          'a load works on a mechanism, such as a hinge, or it has a part so thin or soft that its stiffness is too ill-conditioned for double precision';
        return { reason: `${reason}; ${causes}`, remedy };
      }
      const reason = `the stiffness is singular, so the model is not held or has reached its limit load: nothing resists ${space.describe(outcome.equation)}`;
      return { reason, remedy: 'cut' };
    }
    const percent = 100 * outcome.relativeResidual;
    const left = Number.isFinite(percent) ? `is ${percent.toPrecision(3)} % of the first` : 'has overflowed';
    const where = space.describe(space.largestEntry(residual));
    return {
      reason: `the linear solver did not converge: after ${outcome.iterations} linear iterations the residual ${left}; the largest unbalanced force is on ${where}`,
      remedy: 'cut',
    };
  }
}
