import { writeContainer } from './container.js';
import { toFormat2 } from './convert.js';
import { NEWEST_FORMAT } from './read.js';
import type { CheckpointRecord, DeckRecord, Frozen, SavedRun, TextPlace } from './saved-run.js';

/** Writes a restart file in the newest format. An older file of that name is replaced only once the new one is whole. */
export function writeSavedRun(
  file: string,
  run: SavedRun,
  deck: Frozen<DeckRecord> | undefined,
  checkpoint?: Frozen<CheckpointRecord<TextPlace>>,
): void {
  writeContainer(file, NEWEST_FORMAT, toFormat2(run, deck, checkpoint));
}
