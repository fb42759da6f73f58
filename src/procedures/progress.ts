import type { StepLoad } from '../model/loads.js';
import type { State } from '../terms/state.js';
import type { Supports } from './freed-supports.js';

/** What an analysis remembers of the steps that it has solved, beside the state that they have left. */
export interface Progress {
  /** The last step that was solved, or 0. */
  readonly step: number;
  readonly time: number;
  /** The sums of the multipliers of all steps. */
  readonly accumulated: StepLoad;
  readonly supports: Supports;
  /** The last step's nominal multipliers, the factor on them, and its whole displacement increment. */
  readonly lastLoad: StepLoad;
  readonly loadFactor: number;
  readonly lastIncrement: Float64Array;
  /** How much each Newton iteration lowered the residual when it was last taken; see forcing.ts. */
  readonly contractions: readonly number[];
  /** The count of Newton iterations in the last increment. */
  readonly iterations: number;
  /** The corrections of WARP3D that the run has named, and the topics of the warnings that it gives only once. */
  readonly noted: readonly string[];
  readonly energies: Readonly<Record<'kinetic' | 'internal' | 'plastic' | 'killed' | 'killedPlastic', number>>;
}

export function initialProgress({ increment }: State): Progress {
  const noLoad = { multipliers: [], constraints: 0 };
  return {
    step: 0,
    time: 0,
    accumulated: noLoad,
    supports: {
      constraints: { fixed: new Uint8Array(0), transformations: [] },
      keptForce: new Float64Array(0),
      fading: [],
      releasesSeen: 0,
    },
    lastLoad: noLoad,
    loadFactor: 1,
    lastIncrement: new Float64Array(increment.length),
    contractions: [],
    iterations: 2,
    noted: [],
    energies: { kinetic: 0, internal: 0, plastic: 0, killed: 0, killedPlastic: 0 },
  };
}
