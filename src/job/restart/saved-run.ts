// What a restart file holds. Every name here is part of the file format.

import type { GrowthOutput, RunSettings } from '../../decks/warp3d/commands.js';
import type { Diagnostic } from '../../formats/location.js';
import type { FractureMemory } from '../../fracture/fracture.js';
import type { ModelData } from '../../model/model.js';
import type { PistonRow } from '../../model/piston.js';
import type { Range } from '../../model/ranges.js';
import type { NamedArrays } from '../../problem/state-arrays.js';
import type { Progress } from '../../procedures/progress.js';
import type { SolverMemory } from '../../procedures/solvers/solver-setup.js';
import type { RunOptions } from '../deck-run.js';
import type { DraftData } from '../domain-draft.js';
import type { HistoryColumn } from '../history.js';
import type { RecordsMemory } from '../recorders.js';
import type { FilesMemory } from '../run-files.js';

/** What a deck sets beside the model. */
export interface DeckState {
  settings: RunSettings;
  growthOutput: GrowthOutput;
  /** The loading of the last `compute`, for headings. */
  loading: string;
  readonly lists: { readonly name: string; readonly ranges: readonly Range[] }[];
  readonly surfaces: { readonly name: string; readonly faces: { elements: number[]; face: number }[] }[];
  readonly tables: { readonly name: string; readonly rows: readonly PistonRow[] }[];
  /** The blocks of a blocking table that is not in the order of the elements. */
  blockOrder: readonly Range[] | null;
  outputCommands: { readonly file: string; readonly steps: readonly Range[] } | null;
  vtk: { readonly name: string; readonly steps: readonly Range[] } | null;
  readonly history: HistoryColumn[];
  domain: DraftData | null;
}

/** Where the run of a deck stands, and what it has written. */
export interface RunMemory {
  /** The commands that are done, and their fingerprint; and that of the one under way, if any. */
  readonly position: number;
  readonly fingerprint: string;
  readonly underWay: string | null;
  readonly isFinished: boolean;
  /** As it was given, unless the deck was a text. */
  readonly deckFile: string | null;
  readonly options: Pick<RunOptions, 'vtk' | 'report' | 'solver' | 'patranNames' | 'checkpoint'>;
  readonly files: FilesMemory;
  readonly records: RecordsMemory;
  readonly warnings: readonly Diagnostic[];
  readonly warnedOf: readonly string[];
}

export interface SavedRun {
  readonly model: ModelData;
  readonly history: Progress & {
    externalForce: Float64Array;
    routineForce?: Float64Array;
    contactClock?: Record<number, number>;
  };
  readonly state: NamedArrays;
  /** It only makes a continued run take the same way to the same answer, so a later release may ignore it. */
  readonly solver: SolverMemory | undefined;
  readonly fracture: FractureMemory | undefined;
  readonly deck: DeckState | undefined;
  /** Only a checkpoint has it. */
  readonly run?: RunMemory;
}

const DEFAULT_SETTINGS: RunSettings = {
  trace: true,
  linearTrace: false,
  batchMessages: false,
  batchFile: null,
  packets: false,
  packetFile: null,
  timeLimit: null,
};

export function emptyDeckState(): DeckState {
  return {
    settings: DEFAULT_SETTINGS,
    loading: '',
    lists: [],
    surfaces: [],
    tables: [],
    blockOrder: null,
    outputCommands: null,
    vtk: null,
    history: [],
    domain: null,
    growthOutput: {
      status: false,
      order: [],
      top: null,
      states: null,
      stateSteps: [],
      deletedFile: null,
      removedFile: null,
    },
  };
}
