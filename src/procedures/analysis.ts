import type { Device } from '../kernels/gpu/device.js';
import type { Correction } from '../model/conventions.js';
import { describeCorrection } from '../model/conventions.js';
import { correctionsMetBy } from '../problem/corrections-met.js';
import { HourglassCheck } from '../problem/hourglass.js';
import { findLockingWarning } from '../problem/locking.js';
import type { PhaseClock } from '../problem/phase-clock.js';
import type { Problem } from '../problem/problem.js';
import { AnalysisError } from '../terms/failure.js';
import type { Listener, SimulationEvent } from './events.js';
import type { StepOptions } from './load-step.js';
import { LoadStep } from './load-step.js';
import type { Progress } from './progress.js';
import { initialProgress } from './progress.js';
import type { SolverName } from './solvers/solver-choice.js';
import { type SolverMemory, SolverSetup } from './solvers/solver-setup.js';
import type { StepContext } from './step-context.js';
import type { StepHook } from './step-hook.js';

/** Takes a problem through the model's load steps. */
export class Analysis {
  progress: Progress;
  private readonly context: StepContext;
  /** A step that has begun and not ended, because it is running or because it failed. */
  private openStep: LoadStep | undefined;
  private isSolving = false;
  private readonly hourglasses: HourglassCheck;

  constructor(problem: Problem, solver: SolverName | undefined, clock: PhaseClock, listener: Listener, hook: StepHook) {
    this.progress = initialProgress(problem.solution);
    this.hourglasses = new HourglassCheck(problem.solution);
    this.context = {
      problem,
      setup: new SolverSetup(problem, solver, listener),
      clock,
      listener,
      hook,
      note: (correction) => this.note(correction),
      hasWarnedOf: (topic) => this.progress.noted.includes(topic),
      warnOnce: (message, topic = message) => this.tellOnce(topic, { kind: 'warning', message }),
    };
  }

  /** The solver's memory at the end of the last whole step. A step that has not ended leaves no trace in it. */
  get solverMemory(): SolverMemory | undefined {
    return this.openStep ? this.openStep.solverMemory : this.context.setup.memory;
  }

  /** The memory can only be given before the first step. */
  set solverMemory(memory: SolverMemory | undefined) {
    this.context.setup.memory = memory;
  }

  useDevice(device: Device): void {
    const { problem, setup, listener } = this.context;
    listener({ kind: 'gpu', adapter: device.usage.adapter, backEnd: device.usage.backEnd });
    problem.elements.useDevice(device);
    setup.useDevice(device);
  }

  /** Throws unless the committed state is that at the end of `progress.step`. */
  requireWholeStep(): void {
    const step = this.progress.step + 1;
    if (this.openStep?.isPartlyDone) throw new AnalysisError(`step ${step} is partly solved; await its end`, step);
  }

  /** Says that a correction of WARP3D has made a difference, unless the run has said so before. */
  note(correction: Correction): void {
    this.tellOnce(correction, { kind: 'note', message: describeCorrection(correction) });
  }

  /** Warns of faults of the elements that the solution has brought out. */
  private checkElements(): void {
    const { problem, hasWarnedOf, warnOnce } = this.context;
    const checks = {
      hourglass: () => this.hourglasses.findWarning(),
      locking: () => findLockingWarning(problem.solution),
    };
    for (const [topic, findWarning] of Object.entries(checks)) {
      const warning = hasWarnedOf(topic) ? undefined : findWarning();
      if (warning) warnOnce(`in step ${this.progress.step}, ${warning}`, topic);
    }
  }

  private tellOnce(topic: string, event: SimulationEvent): void {
    const { noted } = this.progress;
    if (noted.includes(topic)) return;
    this.progress = { ...this.progress, noted: [...noted, topic] };
    this.context.listener(event);
  }

  async solveNextStep(options: StepOptions): Promise<void> {
    if (this.isSolving) throw new Error('A step is already being solved; await it first');
    for (const correction of correctionsMetBy(this.context.problem.solution.discretization)) this.note(correction);
    this.openStep = new LoadStep(this.context, this.progress, options);
    this.isSolving = true;
    try {
      this.progress = { ...(await this.openStep.solve()), noted: this.progress.noted };
      this.openStep = undefined;
      if (options.isLast) this.checkElements();
    } finally {
      this.isSolving = false;
    }
  }
}
