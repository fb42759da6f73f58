import { setImmediate } from 'node:timers/promises';
import type { Engine, EvaluationRequest } from '../engine/engine.js';
import type { LinearSolver } from '../linear/solver.js';
import type { SolveOutcome } from '../linear/system.js';
import { dot, largestEntry, norm } from '../linear/vectors.js';
import { isDiverging, runTests } from './convergence.js';
import type { Equilibrium } from './equilibrium.js';
import type { Listener } from './events.js';
import { describeEquation, elementFailure, type Failure, locateEquation, notHeld } from './failures.js';
import type { Forcing } from './forcing.js';
import { searchLine } from './line-search.js';
import type { PhaseClock } from './phase-clock.js';

export interface NewtonProblem {
  readonly engine: Engine;
  readonly solver: LinearSolver;
  readonly equilibrium: Equilibrium;
  readonly step: number;
  readonly fraction: number;
  /** Δq to start from, with its prescribed entries set. The iterations update it. */
  readonly increment: Float64Array;
  /** How the materials answer to the starting increment. */
  readonly predictor: EvaluationRequest['response'];
  /** A guess, which only decides whether a stiffness is formed along with a residual or after it. */
  readonly expectedIterations: number;
  readonly forcing: Forcing;
  readonly clock: PhaseClock;
  readonly listener: Listener;
  readonly signal: AbortSignal | undefined;
}

export interface NewtonOutcome {
  readonly iterations: number;
  readonly failure?: Failure;
}

/** Full Newton iterations on one (sub)step. */
export class Newton {
  private readonly correction: Float64Array;
  private readonly start: Float64Array;
  private hasStiffness = false;

  constructor(private readonly problem: NewtonProblem) {
    this.correction = new Float64Array(problem.increment.length);
    this.start = new Float64Array(problem.increment.length);
  }

  async solve(): Promise<NewtonOutcome> {
    const { engine, equilibrium, predictor, expectedIterations, forcing, step, fraction, listener, signal } =
      this.problem;
    const { parameters } = engine.model;
    const minimumIterations = Math.min(parameters.minimumIterations, parameters.maximumIterations);
    const residual = equilibrium.system.rightSide;
    const residualNorms: number[] = [];
    let firstCorrectionNorm = 0;
    let spareIterations = 2;

    for (let iteration = 1; ; iteration++) {
      // Going through the event loop lets timers and abort signals be seen during a long step.
      await setImmediate();
      signal?.throwIfAborted();
      const stop = (failure: Failure): NewtonOutcome => ({ iterations: iteration, failure });
      const unevaluated = this.hasStiffness ? undefined : await this.evaluate(this.responseFor(iteration), true);
      if (unevaluated) return stop(unevaluated);
      const solved = await this.findCorrection(iteration);
      if (solved.kind !== 'solved') return stop(this.explain(solved, iteration === 1 && predictor === 'linear'));
      const { stepLength, failure } = await this.advance(
        this.responseFor(iteration + 1),
        iteration < Math.max(minimumIterations, expectedIterations),
      );
      if (failure) return stop(failure);

      const correctionNorm = stepLength * norm(this.correction);
      const largestCorrection = stepLength * Math.abs(this.correction[largestEntry(this.correction)]);
      if (iteration === 1) firstCorrectionNorm = correctionNorm;
      const forces = equilibrium.measure();
      const tests = runTests(parameters.convergence, {
        ...forces,
        iteration,
        correctionNorm,
        largestCorrection,
        firstCorrectionNorm,
      });
      const worst = largestEntry(residual);
      const largestResidual = { ...locateEquation(engine, worst), value: residual[worst] };
      const { iterations: linearIterations, negativePivots } = solved;
      listener({
        kind: 'iteration',
        step,
        fraction,
        iteration,
        largestResidual,
        tests,
        linearIterations,
        negativePivots,
        stepLength,
      });

      const passed = tests.every((test) => test.passed);
      // An exact solve would have given a better iterate, so this one decides nothing.
      const isBlurred = forcing.observe(iteration, stepLength === 1 ? solved.remainder : undefined, residual, forces);
      if (isBlurred && (passed || iteration >= parameters.maximumIterations) && spareIterations-- > 0) continue;
      if (passed && iteration >= minimumIterations) return { iterations: iteration };
      residualNorms.push(forces.residualNorm);
      const diverges = !passed && isDiverging(residualNorms, parameters.divergenceCheck);
      if (!diverges && iteration < parameters.maximumIterations) continue;
      const why = diverges
        ? `the Newton iterations diverge at iteration ${iteration}`
        : `the Newton iterations did not converge within the limit of ${iteration}`;
      const where = `the largest residual force, ${residual[worst].toPrecision(4)}, is on ${describeEquation(engine, worst)}`;
      return stop({ reason: `${why}; ${where}`, remedy: 'accept' });
    }
  }

  private responseFor(iteration: number): EvaluationRequest['response'] {
    const { predictor } = this.problem;
    if (iteration === 1 && predictor !== 'full') return predictor;
    return iteration <= 2 ? 'early' : 'full';
  }

  private async evaluate(
    response: EvaluationRequest['response'],
    withStiffness: boolean,
  ): Promise<Failure | undefined> {
    const { engine, solver, equilibrium, increment, clock } = this.problem;
    const failure = await clock.measureUntilDone('elements', () => {
      if (withStiffness) solver.clear();
      return equilibrium.evaluate(increment, response, withStiffness);
    });
    this.hasStiffness = withStiffness;
    return failure && elementFailure(engine, failure);
  }

  private findCorrection(iteration: number): Promise<SolveOutcome> {
    const { engine, solver, equilibrium, forcing, clock } = this.problem;
    const { linearTolerance, maximumLinearIterations } = engine.model.parameters;
    const rule = { tolerance: linearTolerance / 100, maximumIterations: maximumLinearIterations };
    const request = { rule, forcing: forcing.choose(iteration, equilibrium.measure()), beginsStep: iteration === 1 };
    return clock.measureUntilDone('linear solver', () => solver.solve(equilibrium.system, this.correction, request));
  }

  /** Moves along the correction and evaluates the elements there. */
  private async advance(
    response: EvaluationRequest['response'],
    withStiffness: boolean,
  ): Promise<{ stepLength: number; failure: Failure | undefined }> {
    const { engine, equilibrium, increment } = this.problem;
    const { correction, start } = this;
    const slope = (): number => -dot(equilibrium.system.rightSide, correction);
    let failure: Failure | undefined;
    const slopeAt = async (length: number): Promise<number> => {
      for (let i = 0; i < increment.length; i++) increment[i] = start[i] + length * correction[i];
      failure = await this.evaluate(response, withStiffness && length === 1);
      return failure ? Number.NaN : slope();
    };
    start.set(increment);
    const stepLength = await searchLine(slope(), slopeAt, engine.model.parameters);
    return { stepLength, failure };
  }

  private explain(outcome: Exclude<SolveOutcome, { kind: 'solved' }>, isUnstressed: boolean): Failure {
    const { engine, equilibrium } = this.problem;
    if (outcome.kind === 'singular') {
      if (isUnstressed) return notHeld(engine, outcome.equation);
      const reason = `the stiffness is singular, so the model is not held or has reached its limit load: nothing resists ${describeEquation(engine, outcome.equation)}`;
      return { reason, remedy: 'cut' };
    }
    const progress = `after ${outcome.iterations} linear iterations the residual ${Number.isFinite(100 * outcome.relativeResidual) ? `is ${(100 * outcome.relativeResidual).toPrecision(3)} % of the first` : 'has overflowed'}`;
    const where = describeEquation(engine, largestEntry(equilibrium.system.rightSide));
    return {
      reason: `the linear solver did not converge: ${progress}; the largest unbalanced force is on ${where}`,
      remedy: 'cut',
    };
  }
}
