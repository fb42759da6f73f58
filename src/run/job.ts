import type { Domain, WholeFront } from '../model/domain.js';
import type { Model } from '../model/model.js';
import type { Range } from '../model/ranges.js';
import { initialValues } from '../model/settings.js';
import type { TensorQuantity } from '../results/derived.js';
import type { NodalQuantity } from '../results/results.js';
import type { Holding } from '../store/convert.js';
import type { DeckRecord, Frozen } from '../store/saved-run.js';
import { changedValues, storedValues } from '../store/stored-settings.js';
import type { JobFiles } from './job-files.js';
import type { RunSettings } from './settings.js';
import { RUN_SETTINGS } from './settings.js';

/** What crack growth prints and writes. */
export interface GrowthOutput {
  /** Whether a status table follows each step. It lists the `top` most damaged elements, those in `order`, or all. */
  readonly status: boolean;
  readonly order: readonly number[];
  readonly top: number | null;
  readonly states: 'text' | 'stream' | null;
  readonly stateSteps: readonly Range[];
  readonly deletedFile: string | null;
  readonly removedFile: string | null;
}

/** A column of the history file. `numbers` are those of the nodes or elements that it sums or averages over. */
export type HistoryColumn = { readonly name: string } & (
  | { kind: 'nodal'; quantity: NodalQuantity; column: number; numbers: number[] }
  | { kind: 'element'; quantity: TensorQuantity; column: number | 'plastic strain'; numbers: number[] }
  | { kind: 'volume'; quantity: TensorQuantity; column: number | 'plastic strain'; numbers: number[] }
  | { kind: 'energy'; part: 'kinetic' | 'internal' | 'plastic' }
  | { kind: 'j'; isWhole: false; domain: Domain }
  | { kind: 'j'; isWhole: true; domain: WholeFront }
);

/** What a run prints and writes as it solves steps. A deck may change all of it between steps. */
export interface OutputRequests {
  settings: RunSettings;
  growthOutput: GrowthOutput;
  /** The name of the loading that is being solved, for headings. */
  loading: string;
  /** The series for ParaView, and the steps that go into it. */
  vtk: { readonly name: string; readonly steps: readonly Range[] } | null;
  readonly history: HistoryColumn[];
}

/** What a run works on. It depends on no deck language. */
export interface Job {
  readonly model: Model;
  readonly requests: OutputRequests;
  readonly files: JobFiles;
  /** The last step that is solved. */
  step: number;
}

export function defaultRequests(): OutputRequests {
  return {
    settings: initialValues(RUN_SETTINGS),
    growthOutput: {
      status: false,
      order: [],
      top: null,
      states: null,
      stateSteps: [],
      deletedFile: null,
      removedFile: null,
    },
    loading: '',
    vtk: null,
    history: [],
  };
}

export function storeRequests({ settings, ...rest }: OutputRequests): Frozen<DeckRecord['requests']> {
  const plain: Holding<Omit<DeckRecord['requests'], 'settings'>, typeof rest> = rest;
  return { ...plain, settings: changedValues(RUN_SETTINGS, settings) };
}

/** Returns the requests that a restart file holds. Throws a `ModelError` for a setting that this release lacks. */
export function restoreRequests({ settings, ...rest }: DeckRecord['requests']): OutputRequests {
  return { ...structuredClone(rest), settings: storedValues(RUN_SETTINGS, settings, 'run setting') };
}
