import type { FractureMemory } from '../fracture/fracture.js';
import type { ModelData } from '../model/model.js';
import type { NamedArrays } from '../problem/state-arrays.js';
import type { Progress } from '../procedures/progress.js';
import type { SolverMemory } from '../procedures/solvers/solver-setup.js';
import type { Format2 } from './format-2/file.js';

/** A type with nothing that can be written, so that read-only data fit it. */
export type Frozen<T> = T extends ArrayBufferView
  ? T
  : T extends object
    ? { readonly [Key in keyof T]: Frozen<T[Key]> }
    : T;

/** What a deck has set beside the model. Only a run and its deck know the meaning of it. */
export type DeckRecord = NonNullable<Format2['deck']>;

type StoredCheckpoint = NonNullable<Format2['checkpoint']>;

export type TextPlace = StoredCheckpoint['place'];

/** A place as format 1 names it: after so many commands, by the hashes of their parsed form. */
export interface CommandPlace {
  readonly position: number;
  readonly fingerprint: string;
  readonly underWay: string | null;
}

/** Where the run of a deck stands, and what it has written. */
export type CheckpointRecord<Place = TextPlace | CommandPlace> = Omit<StoredCheckpoint, 'place'> & {
  readonly place: Place;
};

/** An analysis at the end of a step, in today's types. */
export interface SavedRun {
  readonly model: ModelData;
  readonly progress: Progress;
  readonly state: NamedArrays;
  readonly fracture: FractureMemory;
  /** It only makes a continued run take the same way to the same answer. */
  readonly solver: SolverMemory | undefined;
}

/** All that a restart file holds, whatever its format. */
export interface OpenedRun extends SavedRun {
  readonly deck: DeckRecord | undefined;
  /** Only a checkpoint has it. */
  readonly checkpoint: CheckpointRecord | undefined;
}
