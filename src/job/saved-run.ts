// What a restart file holds. Every name here is part of the file format.

import type { History } from '../analysis/load-step.js';
import type { SolverMemory } from '../analysis/solver-setup.js';
import type { NamedArrays } from '../engine/saved-state.js';
import { readRestartFile } from '../formats/restart.js';
import type { RunSettings } from '../language/commands.js';
import type { Range } from '../language/lists.js';
import { Model, type ModelData } from '../model/model.js';
import { DEFAULT_PARAMETERS } from '../model/parameters.js';

/** What a deck sets beside the model. */
export interface DeckState {
  settings: RunSettings;
  /** The loading of the last `compute`, for headings. */
  loading: string;
  readonly lists: { readonly name: string; readonly ranges: readonly Range[] }[];
  /** The blocks of a blocking table that is not in the order of the elements. */
  blockOrder: readonly Range[] | null;
  outputCommands: { readonly file: string; readonly steps: readonly Range[] } | null;
}

export interface SavedRun {
  readonly model: ModelData;
  readonly history: History;
  readonly state: NamedArrays;
  /** It only makes a continued run take the same way to the same answer, so a later release may ignore it. */
  readonly solver: SolverMemory | undefined;
  readonly deck: DeckState | undefined;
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

export function readSavedRun(file: string): SavedRun {
  return readRestartFile(file) as SavedRun;
}

/** A parameter that is newer than the file takes its default. */
export function modelFrom({ model }: SavedRun): Model {
  return new Model({ ...structuredClone(model), parameters: { ...DEFAULT_PARAMETERS, ...model.parameters } });
}

export function deckStateFrom(saved?: SavedRun): DeckState {
  const deck = structuredClone(saved?.deck);
  return {
    loading: '',
    lists: [],
    blockOrder: null,
    outputCommands: null,
    ...deck,
    settings: { ...DEFAULT_SETTINGS, ...deck?.settings },
  };
}
