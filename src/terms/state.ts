import type { Damage } from './damage.js';

/** The temperature in an element is that of its nodes plus its own. */
export interface Temperatures {
  readonly nodal: Float64Array;
  readonly element: Float64Array;
}

/** Vectors at the nodes, in global axes. `support` is `reaction` with the whole forces of multipoint equations. */
export type NodalVectors = Record<'displacement' | 'velocity' | 'acceleration' | 'reaction' | 'support', Float64Array>;

/**
 * The committed state, which is the end of the last increment, and the trial state that an attempt builds on it.
 * The arrays lie in shared memory and keep their places, so a term may hand them to other threads.
 */
export interface State {
  readonly fields: NodalVectors;
  readonly temperatures: Temperatures;
  readonly damage: Damage;
  /**
   * Two buffers for the records of all integration points; see terms/elements/layout.ts. `committedBuffer` is the index
   * of the committed one, and the other holds the trial records.
   */
  readonly pointBuffers: readonly [Float64Array, Float64Array];
  readonly committedBuffer: number;
  /**
   * The variables that terms declare. One that is absent or short counts as zeros. A term replaces its arrays when it
   * commits, and never writes into them.
   */
  readonly variables: Map<string, Float64Array>;

  /** The trial displacements less the committed ones. */
  readonly increment: Float64Array;
  readonly trialTemperatures: Temperatures;
}
