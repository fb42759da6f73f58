import type { Progress } from './progress.js';

export interface StepAdjustment {
  /**
   * The factor on the step's loads, prescribed displacements and temperature changes. It does not apply to the time.
   */
  readonly loadFactor: number;
  /** Nodal forces that act in full throughout the step. */
  readonly force?: Float64Array;
}

/** Something that may change the model between steps, such as crack growth. */
export interface StepHook {
  /**
   * Returns how the next step is to be adjusted. `loadRatio` is its nominal load over the last step's, or 1 if it is
   * not a multiple of that load.
   */
  beforeStep(progress: Progress, loadRatio: number): StepAdjustment;
  afterStep(progress: Progress, wasCut: boolean): void;
}
