// All that comes before a deck is run: reading it, finding its checkpoint, and checking it.

import type { Item } from '../decks/warp3d/commands.js';
import { diagnosticAt, type Location } from '../formats/location.js';
import type { Model } from '../model/model.js';
import { type CheckedDeck, checkDeck } from './deck-check.js';
import { type Deck, DeckFiles } from './deck-files.js';
import { Diagnostics } from './diagnostics.js';
import { findResumption, type Resumption } from './restart/resumption.js';
import type { DeckOptions } from './run-deck.js';

export interface ReadDeck {
  readonly deck: Deck;
  /** Its first line, for messages about the whole of it. */
  readonly head: Location;
  readonly files: DeckFiles;
  readonly items: readonly Item[];
  readonly checked: CheckedDeck;
  readonly resumption: Omit<Resumption, 'saved'> | undefined;
  readonly diagnostics: Diagnostics;
}

const isSlip = (item: Item): boolean =>
  item.kind === 'diagnostic' && !item.isStray && item.diagnostic.severity === 'error';

export function readDeck(deck: Deck, options: DeckOptions, checkFurther?: (model: Model) => void): ReadDeck {
  const files = new DeckFiles(options);
  const main = files.openDeck(deck);
  const head = { file: main.name, line: 1, column: 1 };
  const diagnostics = new Diagnostics(options.onDiagnostic);
  const items = files.parse(main);
  const isEmpty = items.every(({ kind }) => kind === 'echo');
  if (isEmpty) diagnostics.report(diagnosticAt(head, 'error', 'the deck holds no commands'));

  const found =
    options.resume && !isEmpty && !items.some(isSlip)
      ? findResumption(items, files, head, diagnostics.mention)
      : undefined;
  for (const warning of found?.memory.warnings ?? []) diagnostics.report(warning);
  const checked = checkDeck(items, found?.start ?? 0, files, {
    memory: options.memory,
    resumed: found?.saved,
    checkFurther,
  });
  for (const diagnostic of checked.diagnostics) diagnostics.report(diagnostic);
  const resumption = found && { path: found.path, memory: found.memory, start: found.start };
  return { deck, head, files, items, checked, resumption, diagnostics };
}
