// Between the types of format 2 and those of today's code. A rename on today's side fails to compile here, and is
// mended here: the format stays as it is.

import * as v from 'valibot';
import type { FractureMemory } from '../fracture/fracture.js';
import { checkChoice } from '../model/checks.js';
import { CORRECTION_NAMES, conventionsOf } from '../model/conventions.js';
import type { ModelData } from '../model/model.js';
import { SOLUTION_PARAMETERS } from '../model/parameters.js';
import type { Progress } from '../procedures/progress.js';
import type { SolverMemory } from '../procedures/solvers/solver-setup.js';
import { featuresOf } from './features.js';
import { solutionParameterEntries } from './format-1/parameters.js';
import type { Format2 } from './format-2/file.js';
import type { MigratedFile } from './migrate.js';
import type { CheckpointRecord, DeckRecord, Frozen, OpenedRun, SavedRun, TextPlace } from './saved-run.js';
import { changedValues, storedValues } from './stored-settings.js';

/** The dotted path of every key in a type, at any depth. */
type Paths<T> = T extends ArrayBufferView
  ? never
  : T extends readonly (infer Entry)[]
    ? Paths<Entry>
    : T extends object
      ? { [Key in keyof T & string]-?: Key | `${Key}.${Paths<T[Key]>}` }[keyof T & string]
      : never;

/** It is `Stored` if that has a place for every key of `Today`. Otherwise it is the paths that a file would lose. */
export type Holding<Stored, Today> = [Exclude<Paths<Today>, Paths<Stored>>] extends [never]
  ? Frozen<Stored>
  : Exclude<Paths<Today>, Paths<Stored>>;

type PlainParts<Model> = Omit<Model, 'parameters' | 'conventions' | 'locked'>;

function storeModel({ parameters, conventions, locked: _locked, ...parts }: ModelData): Frozen<Format2['model']> {
  const plain: Holding<PlainParts<Format2['model']>, PlainParts<ModelData>> = parts;
  const always = Object.keys(solutionParameterEntries());
  const changed = changedValues(SOLUTION_PARAMETERS, parameters);
  const stored = Object.entries(parameters).filter(([name]) => always.includes(name) || name in changed);
  return {
    ...plain,
    parameters: Object.fromEntries(stored) as Format2['model']['parameters'],
    conventions: {
      name: conventions.name,
      corrections: CORRECTION_NAMES.filter((correction) => conventions[correction]),
    },
    locked: true,
  };
}

export function toFormat2(
  run: SavedRun,
  deck: Frozen<DeckRecord> | undefined,
  checkpoint: Frozen<CheckpointRecord<TextPlace>> | undefined,
): Frozen<Format2> {
  const progress: Holding<Format2['progress'], Progress> = run.progress;
  const fracture: Holding<Format2['fracture'], FractureMemory> = run.fracture;
  const { state, solver } = run;
  return {
    features: featuresOf(run),
    model: storeModel(run.model),
    progress,
    state,
    fracture,
    solver,
    deck,
    checkpoint,
  };
}

/** The solver checks the contents itself. */
function recognizeSolver(stored: unknown): SolverMemory | undefined {
  const schema = v.strictObject({ name: v.string(), hash: v.optional(v.string()), contents: v.unknown() });
  return v.is(schema, stored) ? stored : undefined;
}

/** Throws a `ModelError` if the file needs a parameter or a correction that this release lacks. */
export function fromFormat2(file: MigratedFile): OpenedRun {
  const { model, progress, state, fracture, solver, deck, checkpoint } = file;
  const { name, corrections } = model.conventions;
  for (const correction of corrections) checkChoice(correction, CORRECTION_NAMES, 'a correction');
  const parameters = storedValues(SOLUTION_PARAMETERS, model.parameters, 'solution parameter');
  return {
    model: { ...model, parameters, conventions: conventionsOf(name, corrections) },
    progress,
    state,
    fracture,
    solver: recognizeSolver(solver),
    deck,
    checkpoint,
  };
}
