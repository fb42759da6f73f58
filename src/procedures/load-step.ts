import { addScaled } from '../linear/vectors.js';
import type { StepLoad } from '../model/loads.js';
import { addMultipliers, scaleMultipliers } from '../model/multipliers.js';
import type { SolutionParameters } from '../model/parameters.js';
import { ThreadError } from '../parallel/board.js';
import { IncrementProblem, LARGEST_RESULT } from '../problem/increment-problem.js';
import type { Solution } from '../problem/solution.js';
import { keepState } from '../problem/state-arrays.js';
import type { Failure } from '../terms/failure.js';
import { AnalysisError } from '../terms/failure.js';
import type { MaterialResponse, Step } from '../terms/term.js';
import { isExcusedByWarp3d } from './convergence.js';
import type { TestResult } from './events.js';
import { limitedRatio, loadRatio } from './extrapolation.js';
import { Forcing } from './forcing.js';
import type { Supports } from './freed-supports.js';
import { addSupportForces, nextSupports } from './freed-supports.js';
import type { Incrementer, Interval } from './incrementer.js';
import { Quartering } from './incrementer.js';
import { InitialMotion, suddenLoad } from './initial-motion.js';
import { Newmark } from './newmark.js';
import type { NewtonIteration } from './newton.js';
import { Newton } from './newton.js';
import type { Progress } from './progress.js';
import type { SolverMemory } from './solvers/solver-setup.js';
import type { StepContext } from './step-context.js';
import type { StepAdjustment } from './step-hook.js';
import { likelyCause, warnOfIncrement } from './step-warnings.js';

export interface StepOptions {
  readonly signal: AbortSignal | undefined;
  /** Whether this is the last step that the user has asked for at once, which is worth the dearer checks. */
  readonly isLast: boolean;
}

/** Where Newton's method starts: at a multiple of an earlier displacement increment, or else at zero. */
interface Start {
  readonly response: MaterialResponse;
  readonly increment?: Float64Array;
  readonly factor?: number;
}

/** With fewer equations than this, stopping a linear solve early saves nothing worth having. */
const LEAST_INEXACT_EQUATIONS = 600;

/** The last attempt breaks the cycles into which plain iterations fall where points yield and unload by turns. */
const PATIENCE = { lineSearch: true, divergenceCheck: 'off' } as const;
const PATIENCE_FACTOR = 5;

/** The energies get a note once they differ from WARP3D's by this share. */
const NOTABLE_SWELLING = 1e-3;

function isAnyNonZero(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return true;
  return false;
}

function scaledLoad({ multipliers, constraints }: StepLoad, factor: number): StepLoad {
  return { multipliers: scaleMultipliers(multipliers, factor), constraints: constraints * factor };
}

function summedLoads(a: StepLoad, b: StepLoad): StepLoad {
  return { multipliers: addMultipliers(a.multipliers, b.multipliers), constraints: a.constraints + b.constraints };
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
  private wasCut = false;
  /** Whether the last attempt has failed, and has met a tangent that was not positive definite. */
  private hasMetInstability = false;
  private isNearMiss = false;
  /** Takes back what the step has committed before its last increment. */
  private undo: (() => void) | undefined;
  private expectedIterations: number;
  /** The last increment within this step, from which the next one is extrapolated. */
  private previous: { readonly increment: Float64Array; readonly length: number } | undefined;

  constructor(
    private readonly context: StepContext,
    private readonly progress: Progress,
    private readonly options: StepOptions,
  ) {
    const { problem, hook, listener } = context;
    const { model } = problem.solution;
    this.solution = problem.solution;
    this.expectedIterations = progress.iterations;
    this.contractions = [...progress.contractions];
    this.wholeIncrement = new Float64Array(progress.lastIncrement.length);
    this.nominalLoad = model.loads.stepLoad(progress.step + 1);
    this.nominalRatio = loadRatio(progress.lastLoad, this.nominalLoad, isAnyNonZero(model.constraints.data.increments));
    this.adjustment = hook.beforeStep(progress, limitedRatio(this.nominalRatio ?? 1));
    this.supports = nextSupports(this.solution, progress.supports, (message) => listener({ kind: 'warning', message }));
    const load = scaledLoad(this.nominalLoad, this.adjustment.loadFactor);
    this.step = {
      number: progress.step + 1,
      startTime: progress.time,
      duration: model.parameters.timeStep,
      load,
      loadAtStart: progress.step === 0 ? suddenLoad(this.solution.discretization, load) : progress.accumulated,
      loadAtEnd: summedLoads(progress.accumulated, load),
    };
    problem.beginStep(this.step);
  }

  /** Solves the step, and returns the progress at its end. If the step fails, the state is left at its start. */
  async solve(): Promise<Progress> {
    const { setup, hook } = this.context;
    const whole = { from: 0, to: 1 };
    try {
      const unsolvable = setup.beginStep();
      this.solverMemory = setup.memory;
      if (unsolvable) throw this.error(unsolvable, whole);
      if (this.step.number === 1) await this.startMotion();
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
    hook.afterStep(progress, this.wasCut);
    return progress;
  }

  private async startMotion(): Promise<void> {
    const { problem, setup, clock, note } = this.context;
    const { solution, step } = this;
    const { initialAcceleration } = solution.model.data.conventions;
    const isDynamic = initialAcceleration && solution.discretization.hasMass;
    if (!isDynamic && !this.startsStrained) return;
    this.undo = keepState(solution);
    this.isPartlyDone = true;
    const failure = await setup.attempt(async () => {
      this.undo?.();
      const motion = new InitialMotion(problem, setup.connection, step, clock);
      const unstrained = this.startsStrained ? await motion.strain() : undefined;
      if (!unstrained && isDynamic && (await motion.accelerate())) note('initialAcceleration');
      return unstrained;
    });
    if (failure) throw this.error(failure, { from: 0, to: 1 });
    problem.beginStep(step);
  }

  private get startsStrained(): boolean {
    const { data, initial } = this.solution.model;
    return data.conventions.initialStrain && initial.data.displacements.some(Boolean);
  }

  private async solveIncrements(incrementer: Incrementer): Promise<void> {
    let interval = incrementer.next(undefined);
    while (interval) {
      const failure = await this.solveIncrement(interval, incrementer);
      if (failure) {
        if (!incrementer.canShorten(interval, failure)) throw this.error(failure, interval);
        this.context.listener({ kind: 'cut', step: this.step.number, ...interval, reason: failure.reason });
        this.previous = undefined;
        this.wasCut = true;
        this.undo ??= keepState(this.solution);
      }
      interval = incrementer.next({ ...interval, failure });
    }
  }

  /**
   * Solves one increment. A run must not end for what inexact solves or a misleading start may have caused, so an
   * increment that cannot be cut is tried again without those, and at last with more patience than the deck asks for.
   * Nor must inexact solves cost a cut, so a near miss is tried again with exact ones.
   */
  private async solveIncrement(interval: Interval, incrementer: Incrementer): Promise<Failure | undefined> {
    const { setup } = this.context;
    const { parameters } = this.solution.model;
    const { convergence } = parameters;
    const isSmall = setup.connection.equations.space.equationCount < LEAST_INEXACT_EQUATIONS;
    const forcing = new Forcing(
      convergence,
      this.contractions,
      isSmall,
      this.solution.discretization.stiffnessContrast,
    );
    const start = this.chooseStart(interval);
    const tryExactly = (from: Start, rules = parameters): Promise<Failure | undefined> =>
      setup.attempt(() => this.attempt(interval, from, new Forcing(convergence, this.contractions, true), rules));
    let failure = await setup.attempt(() => this.attempt(interval, start, forcing, parameters));
    if (!failure) return undefined;
    const isWorthRepeating = this.isNearMiss || !incrementer.canShorten(interval, failure);
    if (forcing.hasLeftRemainder && isWorthRepeating) failure = await tryExactly(start);
    if (!failure || incrementer.canShorten(interval, failure)) return failure;
    const isMisleading = start.increment !== undefined && start.factor === undefined;
    if (failure && failure.remedy !== 'none' && isMisleading) failure = await tryExactly({ response: 'elastic' });
    // A limit of one iteration asks for a single linear solve, and is kept.
    if (failure?.remedy !== 'accept' || !parameters.adaptive || parameters.maximumIterations === 1) return failure;
    const patient = { ...parameters, ...PATIENCE, maximumIterations: PATIENCE_FACTOR * parameters.maximumIterations };
    const message = `step ${this.step.number} cannot be cut further, so it is tried with a line search and up to ${patient.maximumIterations} iterations`;
    this.context.listener({ kind: 'note', message });
    const { hasMetInstability } = this;
    const lastFailure = await tryExactly({ response: 'elastic' }, patient);
    this.hasMetInstability = hasMetInstability;
    return lastFailure && failure;
  }

  /** Makes one attempt at an increment. It commits the increment, or returns why it cannot. */
  private async attempt(
    { from, to }: Interval,
    start: Start,
    forcing: Forcing,
    parameters: SolutionParameters,
  ): Promise<Failure | undefined> {
    const { problem, setup, listener, clock } = this.context;
    const { solution, expectedIterations } = this;
    const { signal } = this.options;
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
    const excuses = (test: TestResult): boolean => {
      if (!solution.model.data.conventions.relativeConvergence) return isExcusedByWarp3d(test);
      if (isExcusedByWarp3d(test)) this.context.note('relativeConvergence');
      return false;
    };
    const controls = {
      parameters,
      predictor: start.response,
      expectedIterations,
      forcing,
      signal,
      excuses,
      onIteration,
    };
    const outcome = await new Newton(equilibrium, x, controls).solve();
    const { iterations, failure } = outcome;
    const isAccepted = failure?.remedy === 'accept' && parameters.continueUnconverged && !parameters.adaptive;
    this.hasMetInstability = outcome.hasMetInstability === true;
    this.isNearMiss = outcome.isNearMiss === true;
    if (failure && !isAccepted) return equilibrium.explain(failure);
    if (!equilibrium.isInRange()) {
      const reason = `its solution is not finite, or exceeds ${LARGEST_RESULT}; check the sizes of the input`;
      return { reason, remedy: 'cut' };
    }
    warnOfIncrement(
      this.context,
      step,
      equilibrium,
      outcome,
      to < 1 ? 'part' : this.options.isLast ? 'last step' : 'step',
    );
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
    if (step === 1 && from === 0) return { response: this.startsStrained ? 'elastic' : 'linear' };
    if (extrapolate && previous)
      return { response: 'full', increment: previous.increment, factor: length / previous.length };
    if (!extrapolate || length < 1 || step === unextrapolatedStep) return { response: 'elastic' };
    const ratio = extrapolationFactor ?? this.nominalRatio;
    const applied = ratio && (ratio * this.adjustment.loadFactor) / progress.loadFactor;
    const factor = applied && (extrapolationFactor === null ? limitedRatio(applied) : applied);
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
    const { work, swelling } = this.context.problem.elements;
    const { whole, plastic } = work;
    if (Math.abs(swelling[0]) > NOTABLE_SWELLING * Math.abs(whole)) this.context.note('workOverVolume');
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
    const cause = likelyCause(this.context, number, this.hasMetInstability);
    const advice = this.solution.model.parameters.adaptive
      ? '. Use smaller steps'
      : '. Use smaller steps, or "adaptive on"';
    return new AnalysisError(
      `step ${number} failed${where}: ${reason}${cause}${remedy === 'none' ? '' : advice}`,
      number,
    );
  }
}
