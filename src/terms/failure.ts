/** Why an attempt at an increment has not given equilibrium. */
export interface Failure {
  /** The cause, and where in the mesh it lies. */
  readonly reason: string;
  /**
   * With `accept` the last iterate is a usable state, with `cut` a smaller increment may work, and with `none` nothing
   * will help.
   */
  readonly remedy: 'accept' | 'cut' | 'none';
}

/** A step could not be solved. The message says which, why, and where in the mesh. */
export class AnalysisError extends Error {
  override readonly name = 'AnalysisError';

  constructor(
    message: string,
    readonly step: number,
  ) {
    super(message);
  }
}
