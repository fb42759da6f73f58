// Finds the checkpoint from which a deck goes on.

import { type Command, type Item, isCommand } from '../../decks/warp3d/commands.js';
import type { Report } from '../../decks/warp3d/scanner/line.js';
import { FileError } from '../../formats/files.js';
import { diagnosticAt, type Location } from '../../formats/location.js';
import { Model } from '../../model/model.js';
import type { DeckFiles } from '../deck-files.js';
import { listCheckpoints } from './checkpoints.js';
import { Fingerprint } from './fingerprint.js';
import { readContents, requireUsable } from './read.js';
import type { RunMemory, SavedRun } from './saved-run.js';

export interface Resumption {
  readonly path: string;
  readonly saved: SavedRun;
  readonly memory: RunMemory;
  /** The first item that is still to be run. */
  readonly start: number;
}

/** Nothing if it is damaged, or is no checkpoint. */
function open(path: string, onDamage: (message: string) => void): (SavedRun & { readonly run: RunMemory }) | undefined {
  try {
    const saved = readContents(path);
    if (saved.run) return { ...saved, run: saved.run };
    onDamage(`${path} is a plain restart file, which only "retrieve" continues`);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    onDamage(error.message);
  }
  return undefined;
}

/** The deck that made the checkpoints in a folder. Nothing if there are none, or if it was not a file. */
export function findResumedDeck(folder: string): string | undefined {
  const checkpoints = listCheckpoints(folder);
  const structures = [...new Set(checkpoints.map(({ structure }) => structure))];
  if (structures.length > 1)
    throw new FileError(
      `there are checkpoints of ${structures.join(' and ')}; name the deck, as in "weft3d resume deck.inp"`,
    );
  const faults: string[] = [];
  for (const { path } of checkpoints) {
    const saved = open(path, (message) => faults.push(message));
    if (saved) return saved.run.deckFile ?? undefined;
  }
  if (faults.length > 0) throw new FileError(faults[0]);
  return undefined;
}

/** A deck that retrieves its model may have any structure. */
function structureOf(commands: readonly Command[]): string | undefined {
  if (commands.some(({ kind }) => kind === 'retrieve')) return undefined;
  const firstCompute = commands.findIndex(({ kind }) => kind === 'compute');
  const named = commands.slice(0, Math.max(0, firstCompute)).findLast((command) => command.kind === 'structure');
  return new Model(named?.name).fileName;
}

/** The newest good checkpoint of these very commands. Without one, `report` gets a warning or an error. */
export function findResumption(
  items: readonly Item[],
  files: DeckFiles,
  head: Location,
  report: Report,
): Resumption | undefined {
  const commands = items.filter(isCommand);
  const faults: [message: string, location: Location][] = [];
  for (const { path } of listCheckpoints(files.outputDirectory, structureOf(commands))) {
    const saved = open(path, (message) => faults.push([message, head]));
    if (!saved) continue;
    const { position, fingerprint, underWay, isFinished } = saved.run;
    const next: Command | undefined = commands[position];
    const location = (next ?? commands.at(-1))?.location ?? head;
    if (position > commands.length || Fingerprint.of(commands.slice(0, position)) !== fingerprint) {
      const message = `the deck that made ${files.shown(path)} had other commands before this one; undo the changes or move them here, or start again with "weft3d run"`;
      if (!isFinished) faults.push([message, location]);
      continue;
    }
    requireUsable(path, saved, files);
    for (const [message, place] of faults) report(diagnosticAt(place, 'warning', `${message}; it is passed over`));
    if (underWay !== null && Fingerprint.of(next ? [next] : []) !== underWay)
      report(
        diagnosticAt(
          location,
          'warning',
          `the deck has changed here, and the change holds from step ${saved.history.step + 1} on`,
        ),
      );
    return { path, saved, memory: saved.run, start: position === 0 ? 0 : items.indexOf(commands[position - 1]) + 1 };
  }
  for (const [message, location] of faults) report(diagnosticAt(location, 'error', message));
  if (faults.length === 0)
    report(
      diagnosticAt(
        head,
        'warning',
        `there is no checkpoint of this deck in ${files.shown(files.outputDirectory) || 'this folder'}, so it starts from the beginning`,
      ),
    );
  return undefined;
}
