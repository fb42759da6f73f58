import type { Engine } from '../engine/engine.js';
import type { Device } from '../kernels/gpu/device.js';
import { emptyConstraints } from '../model/constraints.js';
import { AnalysisError, type Listener } from './events.js';
import { type History, LoadStep, type StepContext } from './load-step.js';
import { PatternLoads } from './pattern-loads.js';
import type { PhaseClock } from './phase-clock.js';
import type { SolverName } from './solver-choice.js';
import { type SolverMemory, SolverSetup } from './solver-setup.js';
import type { StepHook } from './step-hook.js';

function emptyHistory(engine: Engine): History {
  const noLoad = { multipliers: [], constraints: 0 };
  return {
    step: 0,
    time: 0,
    accumulated: noLoad,
    externalForce: new Float64Array(engine.coordinates.length),
    routineForce: new Float64Array(0),
    contactClock: {},
    supports: { constraints: emptyConstraints(), keptForce: new Float64Array(0) },
    contractions: [],
    iterations: 2,
    lastLoad: noLoad,
    loadFactor: 1,
    lastIncrement: new Float64Array(engine.coordinates.length),
    energies: { kinetic: 0, internal: 0, plastic: 0, killed: 0, killedPlastic: 0 },
  };
}

/** Takes an engine through the model's load steps. */
export class Analysis {
  history: History;
  private readonly context: StepContext;
  /** A step that has begun and not ended, because it is running or because it failed. */
  private openStep: LoadStep | undefined;
  private isSolving = false;

  constructor(engine: Engine, solver: SolverName | undefined, clock: PhaseClock, listener: Listener, hook: StepHook) {
    const setup = new SolverSetup(engine, solver, listener);
    const counting: Listener = (event) => {
      if (event.kind === 'iteration') setup.countSolve();
      listener(event);
    };
    this.history = emptyHistory(engine);
    this.context = {
      engine,
      loads: new PatternLoads(engine),
      setup,
      clock,
      listener: counting,
      hook,
      warnedOf: new Set(),
    };
  }

  /** A step that has not ended leaves no trace in it. */
  get solverMemory(): SolverMemory | undefined {
    return this.openStep ? this.openStep.solverMemory : this.context.setup.memory;
  }

  /** Before the first step only. */
  set solverMemory(memory: SolverMemory | undefined) {
    this.context.setup.memory = memory;
  }

  useDevice(device: Device): void {
    const { engine, setup, listener } = this.context;
    listener({ kind: 'gpu', adapter: device.usage.adapter, backEnd: device.usage.backEnd });
    engine.useDevice(device, (message) => listener({ kind: 'warning', message }));
    setup.useDevice(device);
  }

  /** Throws unless the engine holds the state at the end of `history.step`. */
  requireWholeStep(): void {
    const step = this.history.step + 1;
    if (this.openStep?.isPartlyDone) throw new AnalysisError(`step ${step} is partly solved; await its end`, step);
  }

  async solveNextStep(signal: AbortSignal | undefined): Promise<void> {
    if (this.isSolving) throw new Error('A step is already being solved; await it first');
    this.openStep = new LoadStep(this.context, this.history, signal);
    this.isSolving = true;
    try {
      this.history = await this.openStep.solve();
      this.openStep = undefined;
    } finally {
      this.isSolving = false;
    }
  }
}
