// What comes before the first increment of step 1: the strain of initial displacements, and the first acceleration.

import { addScaled, norm } from '../linear/vectors.js';
import type { StepLoad } from '../model/loads.js';
import { multiplierOf } from '../model/multipliers.js';
import { IncrementProblem } from '../problem/increment-problem.js';
import type { PhaseClock } from '../problem/phase-clock.js';
import type { Connection, Problem } from '../problem/problem.js';
import type { Discretization } from '../terms/discretization.js';
import type { Failure } from '../terms/failure.js';
import type { Increment, Step, TimeIntegrator } from '../terms/term.js';
import { Newmark } from './newmark.js';

/** The initial strain comes in this share of a step, so that materials with a rate answer it elastically. */
const INSTANT = 1e-9;
const NO_LOAD: StepLoad = { multipliers: [], constraints: 0 };

/** An integrator that leaves velocities and accelerations alone. `slope` is the factor on the mass in the tangent. */
const standstill = (slope: number): TimeIntegrator => ({
  accelerationSlope: slope,
  baseAcceleration: () => 0,
  velocitySlope: 0,
  baseVelocity: (velocity) => velocity,
  advance: () => undefined,
});

/**
 * Returns the loads that act from time zero: those of the patterns that step 1 applies and step 2 holds. Any other
 * pattern grows over step 1, as over every step. A model without mass has no such loads.
 */
export function suddenLoad({ model, hasMass }: Discretization, firstLoad: StepLoad): StepLoad {
  const second = hasMass && model.data.conventions.initialAcceleration ? model.loads.findStepLoad(2) : undefined;
  if (!second) return NO_LOAD;
  return {
    multipliers: firstLoad.multipliers.filter(({ pattern }) => multiplierOf(second.multipliers, pattern) === 0),
    constraints: 0,
  };
}

export class InitialMotion {
  private readonly increment: Omit<Increment, 'integrator'>;

  /** `step` is step 1, whose `loadAtStart` is the sudden load. */
  constructor(
    private readonly problem: Problem,
    private readonly connection: Connection,
    private readonly step: Step,
    private readonly clock: PhaseClock,
  ) {
    const instant = { ...step, duration: INSTANT * step.duration, load: NO_LOAD, loadAtEnd: step.loadAtStart };
    this.increment = { step: instant, from: 0, to: 1 };
    problem.beginStep(instant);
  }

  /** Commits the stresses that the initial displacements give, which the state has so far had without any. */
  async strain(): Promise<Failure | undefined> {
    const { solution } = this.problem;
    const initial = solution.fields.displacement.slice();
    solution.fields.displacement.fill(0);
    const failure = await this.atTimeZero(0).evaluateAtNodes(initial);
    if (failure) return { reason: `under the initial displacements, ${failure.reason}`, remedy: 'none' };
    solution.commit(standstill(0));
    return undefined;
  }

  /**
   * Sets the acceleration that the unbalanced forces R at time zero give, and returns whether there are any.
   *
   * It takes two iterations on M a = R with the matrix M + β Δt² K of the step. A mode of frequency ω then has its true
   * acceleration but for the share s², where s = β ω² Δt² / (1 + β ω² Δt²). So a mode that the time step resolves starts
   * rightly. One that it does not resolve starts at rest, where the true acceleration would make it ring for ever about
   * the static answer; that keeps a static model with mass and a long time step static.
   */
  async accelerate(): Promise<boolean> {
    const { map } = this.connection;
    const { discretization, fields, model } = this.problem.solution;
    const { parameters } = model;
    const slope = new Newmark(parameters.newmarkBeta, this.step.duration).accelerationSlope;
    const equilibrium = this.atTimeZero(slope);
    const [scaled, correction] = [0, 1].map(() => new Float64Array(map.free.length));
    // A failure here comes again in the step itself, which reports it.
    if (await equilibrium.evaluate(scaled, 'elastic', true)) return false;
    // The increments of step 1 then start from the sudden load.
    for (const term of this.problem.terms)
      if (term.role === 'applied') term.commit?.({ ...this.increment, integrator: standstill(0) });
    const unbalanced = equilibrium.residual;
    if (norm(unbalanced) <= (await equilibrium.roundOff())) return false;
    const inverse = equilibrium.linearize();
    const rule = { tolerance: parameters.linearTolerance / 100, maximumIterations: parameters.maximumLinearIterations };
    const rest = unbalanced.slice();
    for (let iteration = 0; iteration < 2; iteration++) {
      if ((await inverse.solve(rest, correction, { rule, forcing: 1e-8 })).kind !== 'solved') break;
      addScaled(scaled, slope, correction);
      map.expand(scaled, fields.acceleration);
      map.reduce(
        fields.acceleration.map((value, i) => -discretization.masses[Math.floor(i / 3)] * value),
        rest,
      );
      addScaled(rest, 1, unbalanced);
      map.clearPrescribed(rest);
    }
    return true;
  }

  private atTimeZero(massFactor: number): IncrementProblem {
    const increment = { ...this.increment, integrator: standstill(massFactor) };
    return new IncrementProblem(this.problem, this.connection, increment, undefined, this.clock);
  }
}
