import { addScaled } from '../linear/vectors.js';
import type { StepLoad } from '../model/loads.js';
import { ThreadError } from '../parallel/board.js';
import { IncrementProblem, LARGEST_RESULT } from '../problem/increment-problem.js';
import type { PhaseClock } from '../problem/phase-clock.js';
import type { Problem } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { keepState } from '../problem/state-arrays.js';
import type { Failure } from '../terms/failure.js';
import { AnalysisError } from '../terms/failure.js';
import type { MaterialResponse, Step } from '../terms/term.js';
import type { Listener } from './events.js';
import { loadRatio } from './extrapolation.js';
import { Forcing } from './forcing.js';
import type { Supports } from './freed-supports.js';
import { addSupportForces, nextSupports } from './freed-supports.js';
import type { Incrementer, Interval } from './incrementer.js';
import { Quartering } from './incrementer.js';
import { Newmark } from './newmark.js';
import type { NewtonIteration } from './newton.js';
import { Newton } from './newton.js';
import type { Progress } from './progress.js';
import type { SolverMemory, SolverSetup } from './solvers/solver-setup.js';
import type { StepAdjustment, StepHook } from './step-hook.js';

export interface StepContext {
  readonly problem: Problem;
  readonly setup: SolverSetup;
  readonly clock: PhaseClock;
  readonly listener: Listener;
  readonly hook: StepHook;
}

/** Where Newton's method starts: at a multiple of an earlier displacement increment, or else at zero. */
interface Start {
  readonly response: MaterialResponse;
  readonly increment?: Float64Array;
  readonly factor?: number;
}

/** With fewer equations than this, stopping a linear solve early saves nothing worth having. */
const LEAST_INEXACT_EQUATIONS = 600;

function scaledLoad({ multipliers, constraints }: StepLoad, factor: number): StepLoad {
  return { multipliers: multipliers.map((multiplier) => multiplier * factor), constraints: constraints * factor };
}

function summedLoads(a: StepLoad, b: StepLoad): StepLoad {
  const length = Math.max(a.multipliers.length, b.multipliers.length);
  const multipliers = Array.from({ length }, (_, i) => (a.multipliers[i] ?? 0) + (b.multipliers[i] ?? 0));
  return { multipliers, constraints: a.constraints + b.constraints };
}

/** Solves the step that follows `progress`, static or dynamic, in the increments that an incrementer chooses. */
export class LoadStep {
  /** The solver's memory as the step found it. */
  solverMemory: SolverMemory | undefined;
  /** Whether the committed state has moved on from the end of the last step. */
  isPartlyDone = false;
  private readonly solution: Solution;
  private readonly step: Step;
  private readonly nominalLoad: StepLoad;
  /** The ratio of the nominal load to that of the last step, or undefined if it is not a multiple of that load. */
  private readonly nominalRatio: number | undefined;
  private readonly adjustment: StepAdjustment;
  private readonly supports: Supports;
  private readonly contractions: number[];
  private readonly wholeIncrement: Float64Array;
  /** Takes back the increments that are committed. Only a step that was cut has any. */
  private undo: (() => void) | undefined;
  private expectedIterations: number;
  /** The last increment within this step, from which the next one is extrapolated. */
  private previous: { readonly increment: Float64Array; readonly length: number } | undefined;

  constructor(
    private readonly context: StepContext,
    private readonly progress: Progress,
    private readonly signal: AbortSignal | undefined,
  ) {
    const { problem, hook, listener } = context;
    const { model } = problem.solution;
    this.solution = problem.solution;
    this.expectedIterations = progress.iterations;
    this.contractions = [...progress.contractions];
    this.wholeIncrement = new Float64Array(progress.lastIncrement.length);
    this.nominalLoad = model.loads.stepLoad(progress.step + 1);
    this.nominalRatio = loadRatio(progress.lastLoad, this.nominalLoad, model.constraints.data.increments.some(Boolean));
    this.adjustment = hook.beforeStep(progress, this.nominalRatio ?? 1);
    this.supports = nextSupports(this.solution, progress.supports, (message) => listener({ kind: 'warning', message }));
    const load = scaledLoad(this.nominalLoad, this.adjustment.loadFactor);
    this.step = {
      number: progress.step + 1,
      startTime: progress.time,
      duration: model.parameters.timeStep,
      load,
      loadAtStart: progress.accumulated,
      loadAtEnd: summedLoads(progress.accumulated, load),
    };
    problem.beginStep(this.step);
  }

  /** Solves the step, and returns the progress at its end. If the step fails, the state is left at its start. */
  async solve(): Promise<Progress> {
    const { setup, hook } = this.context;
    const whole = { from: 0, to: 1 };
    try {
      const unheld = setup.beginStep();
      this.solverMemory = setup.memory;
      if (unheld) throw this.error(unheld, whole);
      await this.solveIncrements(new Quartering(this.solution.model.parameters.adaptive));
    } catch (error) {
      this.undo?.();
      this.isPartlyDone = false;
      throw error instanceof ThreadError ? this.error({ reason: error.message, remedy: 'none' }, whole) : error;
    }
    const progress = {
      step: this.step.number,
      time: this.timeAt(1),
      accumulated: this.step.loadAtEnd,
      supports: this.supports,
      contractions: this.contractions,
      iterations: this.expectedIterations,
      lastLoad: this.nominalLoad,
      loadFactor: this.adjustment.loadFactor,
      lastIncrement: this.wholeIncrement,
      noted: this.progress.noted,
      energies: this.energies(),
    };
    hook.afterStep(progress, this.undo !== undefined);
    return progress;
  }

  private async solveIncrements(incrementer: Incrementer): Promise<void> {
    let interval = incrementer.next(undefined);
    while (interval) {
      const failure = await this.solveIncrement(interval, incrementer);
      if (failure) {
        if (!incrementer.canShorten(interval, failure)) throw this.error(failure, interval);
        this.context.listener({ kind: 'cut', step: this.step.number, ...interval, reason: failure.reason });
        this.previous = undefined;
        this.undo ??= keepState(this.solution);
      }
      interval = incrementer.next({ ...interval, failure });
    }
  }

  /**
   * Solves one increment. A run must not end for what inexact solves or a misleading start may have caused, so an
   * increment that cannot be cut is tried again without those.
   */
  private async solveIncrement(interval: Interval, incrementer: Incrementer): Promise<Failure | undefined> {
    const { setup } = this.context;
    const { convergence } = this.solution.model.parameters;
    const isSmall = setup.connection.equations.space.equationCount < LEAST_INEXACT_EQUATIONS;
    const forcing = new Forcing(convergence, this.contractions, isSmall);
    const start = this.chooseStart(interval);
    const tryExactly = (from: Start): Promise<Failure | undefined> =>
      setup.attempt(() => this.attempt(interval, from, new Forcing(convergence, this.contractions, true)));
    let failure = await setup.attempt(() => this.attempt(interval, start, forcing));
    if (!failure || incrementer.canShorten(interval, failure)) return failure;
    if (forcing.hasLeftRemainder) failure = await tryExactly(start);
    const isMisleading = start.increment !== undefined && start.factor === undefined;
    return failure && failure.remedy !== 'none' && isMisleading ? tryExactly({ response: 'elastic' }) : failure;
  }

  /** Makes one attempt at an increment. It commits the increment, or returns why it cannot. */
  private async attempt({ from, to }: Interval, start: Start, forcing: Forcing): Promise<Failure | undefined> {
    const { problem, setup, listener, clock } = this.context;
    const { solution, signal, expectedIterations } = this;
    const { parameters } = solution.model;
    const { connection } = setup;
    const { map, equations } = connection;
    const step = this.step.number;
    const length = to - from;
    const integrator = new Newmark(parameters.newmarkBeta, length * this.step.duration);
    const increment = { step: this.step, from, to, integrator };
    const equilibrium = new IncrementProblem(problem, connection, increment, this.standInForces(to), clock);

    const x = new Float64Array(equations.space.equationCount);
    if (start.increment) addScaled(x, start.factor ?? 1, map.toLocal(start.increment));
    map.impose(length * this.step.load.constraints, x);
    listener({ kind: 'start', step, fraction: to, extrapolation: start.factor });

    const onIteration = ({ worstEquation, worstResidual, ...rest }: NewtonIteration): void => {
      const largestResidual = { ...equations.space.locate(worstEquation), value: worstResidual };
      setup.countSolve();
      listener({ kind: 'iteration', step, fraction: to, largestResidual, ...rest });
    };
    const controls = { parameters, predictor: start.response, expectedIterations, forcing, signal, onIteration };
    const { iterations, failure } = await new Newton(equilibrium, x, controls).solve();
    const isAccepted = failure?.remedy === 'accept' && parameters.continueUnconverged && !parameters.adaptive;
    if (failure && !isAccepted) return failure;
    if (!equilibrium.isInRange()) {
      const reason = `its solution is not finite, or exceeds ${LARGEST_RESULT}; check the sizes of the input`;
      return { reason, remedy: 'cut' };
    }
    if (failure)
      listener({ kind: 'warning', message: `step ${step} is accepted out of equilibrium: ${failure.reason}` });
    equilibrium.commit();
    addScaled(this.wholeIncrement, 1, solution.increment);
    this.previous = to < 1 ? { increment: solution.increment.slice(), length } : undefined;
    this.isPartlyDone = true;
    this.expectedIterations = iterations;
    listener({ kind: 'accepted', step, fraction: to, iterations, converged: !failure, time: this.timeAt(to) });
    return undefined;
  }

  private chooseStart({ from, to }: Interval): Start {
    const length = to - from;
    const { extrapolate, extrapolationFactor, unextrapolatedStep } = this.solution.model.parameters;
    const { previous, progress } = this;
    const step = this.step.number;
    if (step === 1 && from === 0) return { response: 'linear' };
    if (extrapolate && previous)
      return { response: 'full', increment: previous.increment, factor: length / previous.length };
    if (!extrapolate || length < 1 || step === unextrapolatedStep) return { response: 'elastic' };
    const ratio = extrapolationFactor ?? this.nominalRatio;
    const factor = ratio && (ratio * this.adjustment.loadFactor) / progress.loadFactor;
    // As in WARP3D, a load in a new direction still starts from the old increment, but with an elastic response.
    return { response: factor === undefined ? 'elastic' : 'full', increment: progress.lastIncrement, factor };
  }

  /** Returns the nodal forces that stand in for former supports and for killed elements, at a fraction of the step. */
  private standInForces(fraction: number): Float64Array | undefined {
    const { supports, adjustment } = this;
    if (supports.keptForce.length === 0 && supports.fading.length === 0) return adjustment.force;
    const force = new Float64Array(this.wholeIncrement.length);
    addSupportForces(supports, fraction, force);
    if (adjustment.force) addScaled(force, 1, adjustment.force);
    return force;
  }

  private energies(): Progress['energies'] {
    const { whole, plastic } = this.context.problem.elements.work;
    const [killed, killedPlastic] = this.solution.damage.work;
    const kinetic = this.solution.kineticEnergy;
    return { kinetic, internal: whole + killed, plastic: plastic + killedPlastic, killed, killedPlastic };
  }

  private timeAt(fraction: number): number {
    return this.step.startTime + fraction * this.step.duration;
  }

  private error({ reason, remedy }: Failure, { from, to }: Interval): AnalysisError {
    const { number } = this.step;
    const where = to - from < 1 ? ` between ${from} and ${to} of the step` : '';
    const advice = this.solution.model.parameters.adaptive
      ? '. Use smaller steps'
      : '. Use smaller steps, or "adaptive on"';
    return new AnalysisError(`step ${number} failed${where}: ${reason}${remedy === 'none' ? '' : advice}`, number);
  }
}
