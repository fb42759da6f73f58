/** Why an attempt at an increment has not given equilibrium. */
export interface Failure {
  /** The cause, and where in the mesh it lies. */
  readonly reason: string;
  /** `accept`: the last iterate is a usable state. `cut`: a smaller increment may work. `none`: it will not. */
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
