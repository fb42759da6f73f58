import type { Engine, EvaluationRequest } from '../engine/engine.js';
import type { Temperatures } from '../engine/point-conditions.js';
import { keepState } from '../engine/saved-state.js';
import { addScaled } from '../linear/vectors.js';
import type { StepLoad } from '../model/loads.js';
import { ThreadError } from '../parallel/board.js';
import { advanceClock, type ContactClock, RigidContact } from './contact.js';
import { Equilibrium, LARGEST_RESULT } from './equilibrium.js';
import { AnalysisError, type Listener } from './events.js';
import { loadRatio } from './extrapolation.js';
import type { Failure } from './failures.js';
import { Forcing } from './forcing.js';
import { addSupportForces, nextSupports, type Supports } from './freed-supports.js';
import { Newton } from './newton.js';
import type { PatternLoads } from './pattern-loads.js';
import type { PhaseClock } from './phase-clock.js';
import { addRoutineLoads } from './routine-loads.js';
import type { SolverMemory, SolverSetup } from './solver-setup.js';
import type { StepAdjustment, StepHook } from './step-hook.js';

/** What an analysis remembers of its past, beside the engine's state. */
export interface History {
  readonly step: number;
  readonly time: number;
  /** The sums of the multipliers of all steps. */
  readonly accumulated: StepLoad;
  /** Of the load patterns alone. */
  readonly externalForce: Float64Array;
  /** The part of it that user routines gave; empty without them. */
  readonly routineForce: Float64Array;
  readonly contactClock: ContactClock;
  readonly supports: Supports;
  /** The last step's nominal multipliers, the factor on them, and its whole displacement increment. */
  readonly lastLoad: StepLoad;
  readonly loadFactor: number;
  readonly lastIncrement: Float64Array;
  /** See forcing.ts. */
  readonly contractions: readonly number[];
  /** Those of the last substep. */
  readonly iterations: number;
  readonly energies: Readonly<Record<'kinetic' | 'internal' | 'plastic' | 'killed' | 'killedPlastic', number>>;
}

export interface StepContext {
  readonly engine: Engine;
  readonly loads: PatternLoads;
  readonly setup: SolverSetup;
  readonly clock: PhaseClock;
  readonly listener: Listener;
  readonly hook: StepHook;
  /** The patterns of whose element temperatures the user has been told. */
  readonly warnedOf: Set<string>;
}

/** The displacement increment from which Newton's method starts. */
interface Start {
  readonly response: EvaluationRequest['response'];
  readonly increment?: Float64Array;
  readonly factor?: number;
}

/** In a smaller model, stopping a solve early saves nothing worth having. */
const LEAST_INEXACT_EQUATIONS = 600;
const PARTS_PER_CUT = 4;
const SMALLEST_PART = 1 / 16;

function scaledLoad({ multipliers, constraints }: StepLoad, factor: number): StepLoad {
  return { multipliers: multipliers.map((multiplier) => multiplier * factor), constraints: constraints * factor };
}

function summedLoads(a: StepLoad, b: StepLoad): StepLoad {
  const length = Math.max(a.multipliers.length, b.multipliers.length);
  const multipliers = Array.from({ length }, (_, i) => (a.multipliers[i] ?? 0) + (b.multipliers[i] ?? 0));
  return { multipliers, constraints: a.constraints + b.constraints };
}

/** The step after `history`: solved whole, or in quarters and sixteenths where that fails. */
export class LoadStep {
  /** As the step found it. */
  solverMemory: SolverMemory | undefined;
  /** Whether the engine has moved on from the end of the last step. */
  isPartlyDone = false;
  private readonly step: number;
  private readonly nominalLoad: StepLoad;
  /** Over the last step's, if it is a multiple of it. */
  private readonly nominalRatio: number | undefined;
  private readonly adjustment: StepAdjustment;
  private readonly load: StepLoad;
  private readonly accumulated: StepLoad;
  private readonly externalForce: Float64Array;
  private readonly routineForce: Float64Array;
  private readonly supports: Supports;
  private readonly contractions: number[];
  private readonly temperatureChanges: Temperatures;
  private readonly wholeIncrement: Float64Array;
  /** Takes back the parts that are committed. Only a step that was cut has any. */
  private undo: (() => void) | undefined;
  private expectedIterations: number;
  private lastPart: { readonly increment: Float64Array; readonly length: number } | undefined;

  constructor(
    private readonly context: StepContext,
    private readonly history: History,
    private readonly signal: AbortSignal | undefined,
  ) {
    const { model } = context.engine;
    this.step = history.step + 1;
    this.expectedIterations = history.iterations;
    this.contractions = [...history.contractions];
    this.nominalLoad = model.loads.stepLoad(this.step);
    this.nominalRatio = loadRatio(history.lastLoad, this.nominalLoad, model.constraints.data.increments.some(Boolean));
    this.adjustment = context.hook.beforeStep(history, this.nominalRatio ?? 1);
    this.load = scaledLoad(this.nominalLoad, this.adjustment.loadFactor);
    this.accumulated = summedLoads(history.accumulated, this.load);
    this.externalForce = context.loads.force(this.accumulated.multipliers, history.time);
    this.supports = nextSupports(context.engine, history.supports, (message) =>
      context.listener({ kind: 'warning', message }),
    );
    this.temperatureChanges = context.loads.temperatureChanges(
      this.load.multipliers,
      this.elementTemperatureMultipliers(),
    );
    const hasRoutine = history.routineForce.length > 0 || model.loads.data.patterns.some(({ routine }) => routine);
    this.routineForce = new Float64Array(hasRoutine ? this.externalForce.length : 0);
    this.routineForce.set(history.routineForce);
    addRoutineLoads(
      context.engine,
      { ...this.load, step: this.step, time: history.time },
      this.routineForce,
      this.temperatureChanges.nodal,
    );
    if (hasRoutine) addScaled(this.externalForce, 1, this.routineForce);
    this.wholeIncrement = new Float64Array(this.externalForce.length);
  }

  /** If it fails, the engine is left at the start of the step. */
  async solve(): Promise<History> {
    const { engine, setup } = this.context;
    try {
      const unheld = setup.beginStep();
      this.solverMemory = setup.memory;
      if (unheld) throw this.error(unheld, 0, 1);
      await this.solveInterval(0, 1);
    } catch (error) {
      this.undo?.();
      this.isPartlyDone = false;
      throw error instanceof ThreadError ? this.error({ reason: error.message, remedy: 'none' }, 0, 1) : error;
    }
    const { velocity } = engine.fields;
    let kinetic = 0;
    for (let i = 0; i < velocity.length; i++) kinetic += 0.5 * engine.masses[(i / 3) | 0] * velocity[i] ** 2;
    const history = {
      step: this.step,
      time: this.timeAt(1),
      accumulated: this.accumulated,
      externalForce: this.externalForce,
      routineForce: this.routineForce,
      contactClock: this.contactClockAt(1),
      supports: this.supports,
      contractions: this.contractions,
      iterations: this.expectedIterations,
      lastLoad: this.nominalLoad,
      loadFactor: this.adjustment.loadFactor,
      lastIncrement: this.wholeIncrement,
      energies: { kinetic, ...engine.energies() },
    };
    this.context.hook.afterStep(history, this.undo !== undefined);
    return history;
  }

  private async solveInterval(from: number, to: number): Promise<void> {
    const { engine, setup } = this.context;
    const { adaptive, convergence } = engine.model.parameters;
    const attempt = (forcing: Forcing): Promise<Failure | undefined> =>
      setup.attempt(() => this.attempt(from, to, forcing));
    const isFinal = ({ remedy }: Failure): boolean => !adaptive || remedy === 'none' || to - from <= SMALLEST_PART;
    const forcing = new Forcing(
      convergence,
      this.contractions,
      engine.numbering.equationCount < LEAST_INEXACT_EQUATIONS,
    );
    let failure = await attempt(forcing);
    // A run must not end for what inexact solves may have caused.
    if (failure && isFinal(failure) && forcing.hasLeftRemainder)
      failure = await attempt(new Forcing(convergence, this.contractions, true));
    if (!failure) return;
    if (isFinal(failure)) throw this.error(failure, from, to);
    this.context.listener({ kind: 'cut', step: this.step, from, to, reason: failure.reason });
    this.lastPart = undefined;
    this.undo ??= keepState(engine);
    const length = (to - from) / PARTS_PER_CUT;
    for (let part = 0; part < PARTS_PER_CUT; part++)
      await this.solveInterval(from + part * length, from + (part + 1) * length);
  }

  /** Commits the interval, or says why not. */
  private async attempt(from: number, to: number, forcing: Forcing): Promise<Failure | undefined> {
    const { engine, setup, listener, clock } = this.context;
    const { step, signal, expectedIterations } = this;
    const { parameters } = engine.model;
    const length = to - from;
    for (const place of ['nodal', 'element'] as const) {
      engine.trialTemperatures[place].set(engine.temperatures[place]);
      addScaled(engine.trialTemperatures[place], length, this.temperatureChanges[place]);
    }
    const { data, mesh } = engine.model;
    const contact =
      data.contact.shapes.length > 0
        ? new RigidContact(data.contact, this.contactClockAt(to), mesh.nodeCount)
        : undefined;
    const equilibrium = new Equilibrium(engine, setup.map, this.forceAt(to), length * parameters.timeStep, contact);

    const start = this.chooseStart(from, length);
    const increment = new Float64Array(engine.numbering.equationCount);
    if (start.increment) addScaled(increment, start.factor ?? 1, setup.map.toLocal(start.increment));
    setup.map.impose(length * this.load.constraints, increment);
    listener({ kind: 'start', step, fraction: to, extrapolation: start.factor });

    const problem = {
      engine,
      solver: setup.solver,
      equilibrium,
      step,
      fraction: to,
      increment,
      predictor: start.response,
    };
    const { iterations, failure } = await new Newton({
      ...problem,
      expectedIterations,
      forcing,
      clock,
      listener,
      signal,
    }).solve();
    if (failure && !(failure.remedy === 'accept' && parameters.continueUnconverged && !parameters.adaptive))
      return failure;
    if (!equilibrium.isInRange())
      return {
        reason: `its solution is not finite, or exceeds ${LARGEST_RESULT}; check the sizes of the input`,
        remedy: 'cut',
      };
    if (failure)
      listener({ kind: 'warning', message: `step ${step} is accepted out of equilibrium: ${failure.reason}` });
    equilibrium.commit();
    addScaled(this.wholeIncrement, 1, engine.increment);
    this.lastPart = to < 1 ? { increment: engine.increment.slice(), length } : undefined;
    this.isPartlyDone = true;
    this.expectedIterations = iterations;
    listener({ kind: 'accepted', step, fraction: to, iterations, converged: !failure, time: this.timeAt(to) });
    return undefined;
  }

  private chooseStart(from: number, length: number): Start {
    const { extrapolate, extrapolationFactor, unextrapolatedStep } = this.context.engine.model.parameters;
    const { lastPart, history, step } = this;
    if (step === 1 && from === 0) return { response: 'linear' };
    if (extrapolate && lastPart)
      return { response: 'full', increment: lastPart.increment, factor: length / lastPart.length };
    if (!extrapolate || length < 1 || step === unextrapolatedStep) return { response: 'elastic' };
    const ratio = extrapolationFactor ?? this.nominalRatio;
    const factor = ratio && (ratio * this.adjustment.loadFactor) / history.loadFactor;
    // As in WARP3D, a load in a new direction still starts from the old increment, but with an elastic response.
    return { response: factor === undefined ? 'elastic' : 'full', increment: history.lastIncrement, factor };
  }

  private forceAt(fraction: number): Float64Array {
    const force = this.externalForce.slice();
    const start = this.history.externalForce;
    if (fraction < 1) for (let i = 0; i < force.length; i++) force[i] = start[i] + fraction * (force[i] - start[i]);
    addSupportForces(this.supports, fraction, force);
    if (this.adjustment.force) addScaled(force, 1, this.adjustment.force);
    return force;
  }

  /** WARP3D adds element temperatures in every step by the multipliers of all steps so far. */
  private elementTemperatureMultipliers(): readonly number[] {
    const { engine, loads, listener } = this.context;
    if (engine.model.parameters.incrementalElementTemperatures) return this.load.multipliers;
    for (const name of loads.patternsWithElementTemperatures(this.history.accumulated.multipliers)) {
      if (this.context.warnedOf.has(name)) continue;
      this.context.warnedOf.add(name);
      const message = `as in WARP3D, every step adds the element temperatures of ${name} times its accumulated multiplier, not the step's own; for the latter, give the solution parameter "incremental element temperatures on"`;
      listener({ kind: 'warning', message });
    }
    return this.accumulated.multipliers;
  }

  private contactClockAt(fraction: number): ContactClock {
    const { data, parameters } = this.context.engine.model;
    return advanceClock(data.contact, this.history.contactClock, fraction * parameters.timeStep);
  }

  private timeAt(fraction: number): number {
    return this.history.time + fraction * this.context.engine.model.parameters.timeStep;
  }

  private error({ reason, remedy }: Failure, from: number, to: number): AnalysisError {
    const where = to - from < 1 ? ` between ${from} and ${to} of the step` : '';
    const advice =
      remedy === 'none'
        ? ''
        : this.context.engine.model.parameters.adaptive
          ? '. Use smaller steps'
          : '. Use smaller steps, or "adaptive on"';
    return new AnalysisError(`step ${this.step} failed${where}: ${reason}${advice}`, this.step);
  }
}
