// All that comes before a deck is run: reading it, finding its checkpoint, and checking it.

import { resolve } from 'node:path';
import type { Item } from '../language/commands.js';
import { type Diagnostic, diagnosticAt, formatDiagnostic, type Location } from '../language/location.js';
import type { Model } from '../model/model.js';
import { type CheckedDeck, checkDeck } from './deck-check.js';
import { type Deck, DeckFiles } from './deck-files.js';
import { findResumption, type Resumption } from './restart/resumption.js';
import type { DeckOptions } from './run-deck.js';

/** The errors and warnings of a run, each once. */
export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** Without those about resuming, which an unbroken run would not have. */
  readonly lasting: Diagnostic[] = [];
  hasErrors = false;
  private readonly seen = new Set<string>();

  constructor(private readonly listener: DeckOptions['onDiagnostic']) {}

  readonly report = (diagnostic: Diagnostic): void => {
    if (this.mention(diagnostic)) this.lasting.push(diagnostic);
  };

  /** Says whether it is new. A file that is read several times would repeat itself. */
  readonly mention = (diagnostic: Diagnostic): boolean => {
    if (this.seen.size === this.seen.add(formatDiagnostic({ ...diagnostic, severity: 'error' })).size) return false;
    this.hasErrors ||= diagnostic.severity === 'error';
    this.all.push(diagnostic);
    this.listener?.(diagnostic);
    return true;
  };
}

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
  const files = new DeckFiles(resolve(options.directory ?? '.'), options.plugins ?? [], options.outputDirectory);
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
