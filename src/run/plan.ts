// What a front end hands to the runner. A reader of another deck language would make the same.

import type { Location } from '../formats/location.js';
import type { Simulation } from '../simulation/simulation.js';
import type { CheckpointRecord, DeckRecord, Frozen, SavedRun, TextPlace } from '../store/saved-run.js';
import type { Diagnostics } from './diagnostics.js';
import type { GrowingFiles } from './growing-files.js';
import type { Job } from './job.js';
import type { RunOptions } from './options.js';
import type { Printer } from './printer.js';
import type { Recorders } from './recorders.js';
import type { RunSettings } from './settings.js';

/** What an operation may use of the run that carries it out. */
export interface RunContext {
  readonly job: Job;
  readonly printer: Printer;
  readonly growingFiles: GrowingFiles;
  readonly recorders: Recorders;
  readonly diagnostics: Diagnostics;
  readonly options: RunOptions;
  /** The simulation, which is undefined until the run comes to its first step or opens a saved run. */
  readonly simulation: Simulation | undefined;
  /** The place in the input of the operation under way. */
  readonly location: Location;
  /** The wall time since the run began. */
  readonly seconds: number;
  /** Prints a warning, and makes it a diagnostic unless the run has had one of its kind. */
  warn(message: string, location?: Location): void;
  /** Writes a restart file, if there is a simulation. */
  save(name: string): void;
}

export type Operation =
  /** Prints lines of the input. The runner takes them out of the list, since they may be the whole text of a mesh. */
  | { readonly kind: 'echo'; readonly lines: string[] }
  /** Changes the model or the requests, or writes output. */
  | { readonly kind: 'act'; readonly location: Location; perform(run: RunContext): void }
  /** Begins the simulation from the plan's saved run, which came from the file of this name. */
  | { readonly kind: 'retrieve'; readonly location: Location; readonly name: string }
  /** Solves all steps up to the one that `prepare` returns. */
  | { readonly kind: 'solve'; readonly location: Location; prepare(): number };

/** The checkpoint from which a plan goes on. */
export interface Resumption {
  readonly path: string;
  readonly checkpoint: CheckpointRecord;
  /** What the printout should say of it. */
  readonly note?: string;
}

/** The input of a run, which has passed its check. */
export interface Plan {
  readonly job: Job;
  /** The operations that are still to be done. */
  readonly operations: readonly Operation[];
  /** The first line of the input, for messages about the whole of it. */
  readonly head: Location;
  /** The name of the input as the user gave it, unless the input is no file. */
  readonly inputFile: string | undefined;
  /** The path of the restart file that the input begins with, which the run must not replace with a checkpoint. */
  readonly retrievedPath: string | undefined;
  readonly resumption: Resumption | undefined;
  /** The run that is continued. The runner lets go of it once it is restored, since it is as large as the model. */
  saved: SavedRun | undefined;
  /** Names the place in the input that lies before an operation, or at the end. */
  placeBefore(operation: number): TextPlace;
  /** Returns what restart files hold of the job and its input, beside the analysis. */
  readonly record: () => Frozen<DeckRecord>;
  /** Returns the settings under which later operations will add to the packet file or the batch messages. */
  comingSettings(): RunSettings[];
  /** Writes the output that the input asks for after each step, beside that of the requests. */
  afterStep(run: RunContext): void;
}
