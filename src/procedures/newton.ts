import { setImmediate } from 'node:timers/promises';
import type { SolveOutcome } from '../linear/system.js';
import type { SolutionParameters } from '../model/parameters.js';
import type { NonlinearProblem } from '../problem/nonlinear-problem.js';
import { notHeld } from '../problem/support-check.js';
import type { Failure } from '../terms/failure.js';
import type { MaterialResponse } from '../terms/term.js';
import { isDiverging, runTests } from './convergence.js';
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
  onIteration?(iteration: NewtonIteration): void;
}

interface NewtonOutcome {
  readonly iterations: number;
  readonly failure?: Failure;
}

/** An iterate whose residual is mostly due to an inexact solve may be followed by this many more, beyond the limit. */
const SPARE_ITERATIONS = 2;

/** Newton's method, with a new tangent in every iteration. */
export class Newton {
  private readonly correction: Float64Array;
  private readonly start: Float64Array;
  private hasTangent = false;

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
    const { parameters, predictor, expectedIterations, forcing, signal, onIteration } = this.controls;
    const minimumIterations = Math.min(parameters.minimumIterations, parameters.maximumIterations);
    const residualNorms: number[] = [];
    let firstCorrectionNorm = 0;
    let spareIterations = SPARE_ITERATIONS;

    for (let iteration = 1; ; iteration++) {
      // Going through the event loop lets timers and abort signals be seen during a long step.
      await setImmediate();
      signal?.throwIfAborted();
      const stop = (failure: Failure): NewtonOutcome => ({ iterations: iteration, failure });
      const unevaluated = this.hasTangent ? undefined : await this.evaluate(this.responseFor(iteration), true);
      if (unevaluated) return stop(unevaluated);
      const solved = await this.findCorrection(iteration);
      if (solved.kind !== 'solved') return stop(this.explain(solved, iteration === 1 && predictor === 'linear'));
      const expectsAnother = iteration < Math.max(minimumIterations, expectedIterations);
      const { stepLength, failure } = await this.advance(this.responseFor(iteration + 1), expectsAnother);
      if (failure) return stop(failure);

      const correctionNorm = stepLength * Math.sqrt(space.dot(correction, correction));
      const largestCorrection = stepLength * Math.abs(correction[space.largestEntry(correction)]);
      if (iteration === 1) firstCorrectionNorm = correctionNorm;
      const forces = problem.measure();
      const measures = { ...forces, iteration, correctionNorm, largestCorrection, firstCorrectionNorm };
      const tests = runTests(parameters.convergence, measures);
      const worstEquation = space.largestEntry(residual);
      const worstResidual = residual[worstEquation];
      const { iterations: linearIterations, negativePivots } = solved;
      onIteration?.({ iteration, tests, worstEquation, worstResidual, linearIterations, negativePivots, stepLength });

      const passed = tests.every((test) => test.passed);
      // An exact solve would have given a better iterate, so this one decides nothing.
      const isBlurred = forcing.observe(iteration, stepLength === 1 ? solved.remainder : undefined, residual, forces);
      if (isBlurred && (passed || iteration >= parameters.maximumIterations) && spareIterations > 0) {
        spareIterations--;
        continue;
      }
      if (passed && iteration >= minimumIterations) return { iterations: iteration };
      residualNorms.push(forces.residualNorm);
      const diverges = !passed && isDiverging(residualNorms, parameters.divergenceCheck);
      if (!diverges && iteration < parameters.maximumIterations) continue;
      const why = diverges
        ? `the Newton iterations diverge at iteration ${iteration}`
        : `the Newton iterations did not converge within the limit of ${iteration}`;
      const where = `the largest residual force, ${worstResidual.toPrecision(4)}, is on ${space.describe(worstEquation)}`;
      return stop({ reason: `${why}; ${where}`, remedy: 'accept' });
    }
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

  private async findCorrection(iteration: number): Promise<SolveOutcome> {
    const { problem } = this;
    const { parameters, forcing } = this.controls;
    const rule = { tolerance: parameters.linearTolerance / 100, maximumIterations: parameters.maximumLinearIterations };
    const request = { rule, forcing: forcing.choose(iteration, problem.measure()) };
    return problem.linearize().solve(problem.residual, this.correction, request);
  }

  /** Moves along the correction, and evaluates the problem there. */
  private async advance(
    response: MaterialResponse,
    withTangent: boolean,
  ): Promise<{ stepLength: number; failure: Failure | undefined }> {
    const { problem, x, correction, start } = this;
    const slope = (): number => -problem.space.dot(problem.residual, correction);
    let failure: Failure | undefined;
    const slopeAt = async (length: number): Promise<number> => {
      for (let i = 0; i < x.length; i++) x[i] = start[i] + length * correction[i];
      failure = await this.evaluate(response, withTangent && length === 1);
      return failure ? Number.NaN : slope();
    };
    start.set(x);
    const stepLength = await searchLine(slope(), slopeAt, this.controls.parameters);
    return { stepLength, failure };
  }

  private explain(outcome: Exclude<SolveOutcome, { kind: 'solved' }>, isUnstressed: boolean): Failure {
    const { space, residual } = this.problem;
    if (outcome.kind === 'singular') {
      if (isUnstressed) return notHeld(space, outcome.equation);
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
