import type { Format1 } from './format-1/file.js';
import type { Format2 } from './format-2/file.js';
import { sparseMultipliers } from './format-2/step-load.js';
import type { CheckpointRecord, DeckRecord } from './saved-run.js';

/** The contents of a file in the terms of format 2. Only the place of a checkpoint cannot be converted without its deck. */
export type MigratedFile = Omit<Format2, 'checkpoint'> & { readonly checkpoint?: CheckpointRecord };

function migrateDeck({
  settings,
  growthOutput,
  loading,
  vtk,
  history,
  ...definitions
}: NonNullable<Format1['deck']>): DeckRecord {
  return { requests: { settings, growthOutput, loading, vtk, history }, definitions };
}

type DenseLoad = Format1['history']['lastLoad'];
type SparseLoad = Format2['progress']['lastLoad'];

function migrateLoad({ multipliers, constraints }: DenseLoad): SparseLoad {
  return { multipliers: sparseMultipliers(multipliers), constraints };
}

function withSparseLoad<T extends { load: DenseLoad }>(holder: T): Omit<T, 'load'> & { load: SparseLoad } {
  return { ...holder, load: migrateLoad(holder.load) };
}

function migrateFracture({ j, ...rest }: Format1['fracture']): Format2['fracture'] {
  const [first, previous, last] = [j.first, j.previous, j.last].map((record) => record && withSparseLoad(record));
  return { ...rest, j: { ...j, first, previous, last } };
}

function migrateCheckpoint({
  position,
  fingerprint,
  underWay,
  ...rest
}: NonNullable<Format1['run']>): CheckpointRecord {
  return { ...rest, place: { position, fingerprint, underWay }, dataFiles: {} };
}

/** The two places in which the release of format 1 did not follow WARP3D. */
export const CORRECTIONS_OF_FORMAT_1 = ['presentRotation', 'radialMultiplier'];

/** A run of format 1 began with WARP3D's conventions, which were the only ones, and so it goes on with them. */
export function migrateFormat1({ model, history, state, solver, fracture, deck, run }: Format1): MigratedFile {
  const { externalForce, routineForce, contactClock, ...progress } = history;
  const loads = { ...model.loads, stepRuns: model.loads.stepRuns.map(withSparseLoad) };
  return {
    features: [],
    model: { ...model, loads, conventions: { name: 'warp3d', corrections: CORRECTIONS_OF_FORMAT_1 } },
    progress: {
      ...progress,
      accumulated: migrateLoad(progress.accumulated),
      lastLoad: migrateLoad(progress.lastLoad),
      noted: [],
    },
    state: {
      ...state,
      external_force: externalForce,
      routine_force: routineForce.length > 0 ? routineForce : new Float64Array(externalForce.length),
      contact_time: Float64Array.from({ length: model.contact.definedCount }, (_, serial) => contactClock[serial] ?? 0),
    },
    solver,
    fracture: migrateFracture(fracture),
    deck: deck && migrateDeck(deck),
    checkpoint: run && migrateCheckpoint(run),
  };
}
