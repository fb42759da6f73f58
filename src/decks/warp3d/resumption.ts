// Finds the checkpoint from which a deck goes on.

import { FileError } from '../../formats/files.js';
import { diagnosticAt, type Location } from '../../formats/location.js';
import type { ModelOptions } from '../../model/model.js';
import { Model } from '../../model/model.js';
import { listCheckpoints } from '../../run/checkpoints.js';
import type { JobFiles } from '../../run/job-files.js';
import { hashOfFile } from '../../run/job-files.js';
import type { Resumption } from '../../run/plan.js';
import { readContents, requireUsable } from '../../store/read.js';
import type { CheckpointRecord, OpenedRun } from '../../store/saved-run.js';
import { type Command, isCommand } from './commands.js';
import type { ParsedDeck } from './parser.js';
import { findPlace } from './places.js';
import type { Report } from './scanner/line.js';

export interface FoundCheckpoint extends Resumption {
  readonly saved: OpenedRun;
  /** The first item of the deck that is still to be run. */
  readonly start: number;
}

/** Opens a checkpoint. If the file is damaged or is no checkpoint, it tells `onFault` why and returns undefined. */
function open(path: string, onFault: (message: string) => void): Omit<FoundCheckpoint, 'start'> | undefined {
  try {
    const saved = readContents(path);
    if (saved.checkpoint) return { path, saved, checkpoint: saved.checkpoint };
    onFault(`${path} is a plain restart file, which only "retrieve" continues`);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    onFault(error.message);
  }
  return undefined;
}

/**
 * Returns the deck that made the checkpoints in a folder, or undefined if there are none or the deck was not a file.
 */
export function findResumedDeck(folder: string): string | undefined {
  const checkpoints = listCheckpoints(folder);
  const structures = [...new Set(checkpoints.map(({ structure }) => structure))];
  if (structures.length > 1)
    throw new FileError(
      `there are checkpoints of ${structures.join(' and ')}; name the deck, as in "weft3d resume deck.inp"`,
    );
  const faults: string[] = [];
  for (const { path } of checkpoints) {
    const opened = open(path, (message) => faults.push(message));
    if (opened) return opened.checkpoint.deckFile ?? undefined;
  }
  if (faults.length > 0) throw new FileError(faults[0]);
  return undefined;
}

/**
 * Returns the name that the deck's checkpoints have, or undefined if it retrieves its model, which may have any name.
 */
function structureOf(commands: readonly Command[]): string | undefined {
  if (commands.some(({ kind }) => kind === 'retrieve')) return undefined;
  const firstCompute = commands.findIndex(({ kind }) => kind === 'compute');
  const named = commands.slice(0, Math.max(0, firstCompute)).findLast((command) => command.kind === 'structure');
  return new Model(named?.name).fileName;
}

const readsMesh = ({ kind }: Command): boolean => kind === 'mesh import' || kind === 'mesh file';

/** Sorts the files of data that a run has read into those that have changed since, and those that are gone. */
function compareData(
  { dataFiles }: CheckpointRecord,
  files: JobFiles,
  head: Location,
): Record<'changed' | 'gone', string[]> {
  const [changed, gone]: string[][] = [[], []];
  for (const [name, hash] of Object.entries(dataFiles)) {
    try {
      const path = files.inputPath(name, head);
      files.inputs.add(path);
      if (hashOfFile(path, name) !== hash) changed.push(name);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      gone.push(name);
    }
  }
  return { changed, gone };
}

/** Returns the newest good checkpoint of this very deck. If there is none, `report` gets a warning or an error. */
export function findResumption(
  parsed: ParsedDeck,
  files: JobFiles,
  options: ModelOptions,
  head: Location,
  report: Report,
): FoundCheckpoint | undefined {
  const commands = parsed.items.filter(isCommand);
  const warn = (message: string, location: Location = head): void => report(diagnosticAt(location, 'warning', message));
  const faults: [message: string, location: Location][] = [];
  const finished: string[] = [];
  for (const { path } of listCheckpoints(files.outputDirectory, structureOf(commands))) {
    const opened = open(path, (message) => faults.push([message, head]));
    if (!opened) continue;
    const { saved, checkpoint } = opened;
    const name = files.shown(path);
    const { position, isSameBefore, isSameNext } = findPlace(parsed, commands, checkpoint.place);
    const location = (commands[position] ?? commands.at(-1))?.location ?? head;
    const { changed, gone } = isSameBefore ? compareData(checkpoint, files, head) : { changed: [], gone: [] };
    if (!isSameBefore || changed.length > 0) {
      const difference = isSameBefore ? `read another ${changed.join(' and ')}` : 'had other commands';
      const remedy = isSameBefore
        ? '; put the earlier file back'
        : ' before this one; undo the changes or move them here';
      if (checkpoint.isFinished) finished.push(`${name} is of a finished run whose deck ${difference}`);
      else
        faults.push([`the deck that made ${name} ${difference}${remedy}, or start again with "weft3d run"`, location]);
      continue;
    }
    requireUsable(path, saved, options);
    for (const [message, place] of faults) warn(`${message}; it is passed over`, place);
    for (const message of finished) warn(`${message}; it is passed over`);
    for (const file of gone) warn(`${file} cannot be read, so the run goes on with what ${name} holds of it`);
    if (!isSameNext)
      warn(`the deck has changed here, and the change holds from step ${saved.progress.step + 1} on`, location);
    const isUnchecked = Object.keys(checkpoint.dataFiles).length === 0 && commands.slice(0, position).some(readsMesh);
    const note = isUnchecked
      ? 'the run began in restart format 1, so it goes on with its own mesh whether or not the file has changed'
      : undefined;
    return { ...opened, note, start: position === 0 ? 0 : parsed.items.indexOf(commands[position - 1]) + 1 };
  }
  for (const [message, location] of faults) report(diagnosticAt(location, 'error', message));
  // A finished run may be an earlier part of the same job, so it does not keep this deck from starting.
  for (const message of finished)
    warn(faults.length > 0 ? message : `${message}, so this deck starts from the beginning`);
  const folder = files.shown(files.outputDirectory) || 'this folder';
  if (faults.length + finished.length === 0)
    warn(`there is no checkpoint of this deck in ${folder}, so it starts from the beginning`);
  return undefined;
}
