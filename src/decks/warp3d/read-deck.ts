// All that comes before a deck is run: reading it, finding its checkpoint, and checking it.

import { diagnosticAt, type Location } from '../../formats/location.js';
import type { Model } from '../../model/model.js';
import { warnOfUnknownKeys } from '../../model/unknown-keys.js';
import { Diagnostics } from '../../run/diagnostics.js';
import { JobFiles } from '../../run/job-files.js';
import { RUN_FLAGS } from '../../run/options.js';
import type { Item } from './commands.js';
import { type CheckedDeck, checkDeck } from './deck-check.js';
import type { Deck, DeckOptions } from './deck-options.js';
import { openDeck, parseFile } from './open-deck.js';
import type { ParsedDeck } from './parser.js';
import type { FoundCheckpoint } from './resumption.js';
import { findResumption } from './resumption.js';

export interface ReadDeck {
  readonly input: Deck;
  /** The first line of the deck, for messages about the whole of it. */
  readonly head: Location;
  readonly files: JobFiles;
  readonly parsed: ParsedDeck;
  readonly checked: CheckedDeck;
  readonly resumption: Omit<FoundCheckpoint, 'saved'> | undefined;
  readonly diagnostics: Diagnostics;
}

const DECK_OPTIONS = [
  ...Object.keys(RUN_FLAGS),
  ...['signal', 'onEvent', 'directory', 'outputDirectory', 'plugins', 'resume', 'print', 'onDiagnostic', 'onPlan'],
];

const isSlip = (item: Item): boolean =>
  item.kind === 'diagnostic' && !item.isStray && item.diagnostic.severity === 'error';

export function readDeck(
  input: Deck,
  options: DeckOptions,
  checkFurther?: (model: Model, firstStep: number) => void,
): ReadDeck {
  const files = new JobFiles(options);
  const main = openDeck(input, files);
  const head = { file: main.name, line: 1, column: 1 };
  const diagnostics = new Diagnostics(options.onDiagnostic);
  warnOfUnknownKeys(options, DECK_OPTIONS, 'a run', {
    warn: (message) => diagnostics.mention(diagnosticAt(head, 'warning', message)),
  });
  const parsed = parseFile(main, files);
  const { items } = parsed;
  const isEmpty = items.every(({ kind }) => kind === 'echo');
  if (isEmpty) diagnostics.report(diagnosticAt(head, 'error', 'the deck holds no commands'));

  const found =
    options.resume && !isEmpty && !items.some(isSlip)
      ? findResumption(parsed, files, options, head, diagnostics.mention)
      : undefined;
  for (const warning of found?.checkpoint.warnings ?? []) diagnostics.report(warning);
  const checked = checkDeck(items, found?.start ?? 0, files, {
    memory: options.memory,
    conventions: options.conventions,
    resumed: found,
    checkFurther,
  });
  for (const diagnostic of checked.diagnostics) diagnostics.report(diagnostic);
  const resumption = found && { path: found.path, checkpoint: found.checkpoint, note: found.note, start: found.start };
  return { input, head, files, parsed, checked, resumption, diagnostics };
}
