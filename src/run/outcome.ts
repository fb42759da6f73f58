import type { Diagnostic } from '../formats/location.js';
import type { Simulation } from '../simulation/simulation.js';

export interface DeckOutcome {
  /** How the run ended. A run that its `signal` has ended is `interrupted`. */
  readonly status: 'done' | 'failed' | 'interrupted' | 'bad input';
  readonly diagnostics: readonly Diagnostic[];
  /** The closed simulation, with the results of the last step. A deck that solves and retrieves nothing has none. */
  readonly simulation: Simulation | undefined;
  /** The full paths of the files that were written. */
  readonly files: readonly string[];
}
