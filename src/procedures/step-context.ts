import type { Correction } from '../model/conventions.js';
import type { PhaseClock } from '../problem/phase-clock.js';
import type { Problem } from '../problem/problem.js';
import type { Listener } from './events.js';
import type { SolverSetup } from './solvers/solver-setup.js';
import type { StepHook } from './step-hook.js';

export interface StepContext {
  readonly problem: Problem;
  readonly setup: SolverSetup;
  readonly clock: PhaseClock;
  readonly listener: Listener;
  readonly hook: StepHook;
  /** Says, once in a run, that a correction of WARP3D has made a difference. */
  note(correction: Correction): void;
  /** Warns, unless the run has already warned of this topic. */
  warnOnce(message: string, topic?: string): void;
  hasWarnedOf(topic: string): boolean;
}
