import type { Progress } from './progress.js';

export interface StepAdjustment {
  /** Multiplies the step's loads, prescribed displacements and temperature changes, but not its time. */
  readonly loadFactor: number;
  /** Nodal forces that act in full throughout the step. */
  readonly force?: Float64Array;
}

/** What may change the model between steps. */
export interface StepHook {
  /** `loadRatio` is the step's nominal load over the last one's, or 1 if it is no multiple of it. */
  beforeStep(progress: Progress, loadRatio: number): StepAdjustment;
  afterStep(progress: Progress, wasCut: boolean): void;
}
