// The place of a checkpoint in a deck.

import type { CommandPlace, TextPlace } from '../../store/saved-run.js';
import type { Command } from './commands.js';
import { fingerprintOf } from './format-1-fingerprint.js';
import type { ParsedDeck, Span } from './parser.js';

/** Names the place after the first `position` commands. */
export function placeAfter({ spans, text }: ParsedDeck, commands: readonly Command[], position: number): TextPlace {
  const lines = spans[position - 1]?.last ?? 0;
  const hash = text.hashOf(lines);
  if (hash === undefined) throw new Error('A checkpoint cannot stand amid the rows of a mesh');
  return {
    lines,
    hash,
    underWay: commands[position]?.kind === 'compute' ? (text.line(spans[position].last) ?? null) : null,
  };
}

interface FoundPlace {
  /** The count of commands before the place. If the deck differs before it, this is only a guide for the message. */
  readonly position: number;
  readonly isSameBefore: boolean;
  /** Whether the command that was under way still comes next. */
  readonly isSameNext: boolean;
}

function findTextPlace({ spans, text }: ParsedDeck, { lines, hash, underWay }: TextPlace): FoundPlace {
  const position = spans.findLastIndex(({ last }) => last <= lines) + 1;
  const next: Span | undefined = spans[position];
  // Lines that were added to a command that is done, such as more properties of a material, change that command.
  const isSplit = next !== undefined && next.first <= lines;
  return {
    position,
    isSameBefore: !isSplit && text.hashOf(lines) === hash,
    isSameNext: underWay === null || (next !== undefined && text.line(next.last) === underWay),
  };
}

function findCommandPlace(commands: readonly Command[], { position, fingerprint, underWay }: CommandPlace): FoundPlace {
  return {
    position,
    isSameBefore: position <= commands.length && fingerprintOf(commands.slice(0, position)) === fingerprint,
    isSameNext: underWay === null || fingerprintOf(commands.slice(position, position + 1)) === underWay,
  };
}

export function findPlace(
  parsed: ParsedDeck,
  commands: readonly Command[],
  place: TextPlace | CommandPlace,
): FoundPlace {
  return 'lines' in place ? findTextPlace(parsed, place) : findCommandPlace(commands, place);
}
