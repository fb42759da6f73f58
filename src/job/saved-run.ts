// What a restart file holds. Every name here is part of the file format.

import type { History } from '../analysis/load-step.js';
import type { SolverMemory } from '../analysis/solver-setup.js';
import type { NamedArrays } from '../engine/saved-state.js';
import { readRestartFile } from '../formats/restart.js';
import type { FractureMemory } from '../fracture/fracture.js';
import type { GrowthOutput, RunSettings } from '../language/commands.js';
import type { Range } from '../language/lists.js';
import { emptyModel, Model, type ModelData, type ModelOptions } from '../model/model.js';
import type { PistonRow } from '../model/piston.js';
import type { HistoryColumn } from './history.js';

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
}

export interface SavedRun {
  readonly model: ModelData;
  readonly history: History;
  readonly state: NamedArrays;
  /** It only makes a continued run take the same way to the same answer, so a later release may ignore it. */
  readonly solver: SolverMemory | undefined;
  readonly fracture: FractureMemory | undefined;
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

/** Whatever is newer than the file takes its default. */
export function modelFrom(saved: SavedRun, options: ModelOptions): Model {
  const [empty, model] = [emptyModel(''), structuredClone(saved.model)];
  const sections = model.mesh.sections.map((section) => ({
    ...section,
    area: section.area ?? 0,
    surface: section.surface ?? 'middle',
  }));
  const data = {
    ...empty,
    ...model,
    materials: { ...empty.materials, ...model.materials },
    mesh: { ...model.mesh, sections },
    constraints: { ...empty.constraints, ...model.constraints },
    growth: {
      ...empty.growth,
      ...model.growth,
      parameters: { ...empty.growth.parameters, ...model.growth?.parameters },
    },
    initial: { ...empty.initial, ...model.initial },
    parameters: { ...empty.parameters, ...model.parameters },
  };
  return new Model(data, options);
}

export function deckStateFrom(saved?: SavedRun): DeckState {
  const deck = structuredClone(saved?.deck);
  return {
    loading: '',
    lists: [],
    surfaces: [],
    tables: [],
    blockOrder: null,
    outputCommands: null,
    vtk: null,
    history: [],
    growthOutput: {
      status: false,
      order: [],
      top: null,
      states: null,
      stateSteps: [],
      deletedFile: null,
      removedFile: null,
    },
    ...deck,
    settings: { ...DEFAULT_SETTINGS, ...deck?.settings },
  };
}
