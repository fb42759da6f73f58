import type { Domain, DomainPrinting } from '../../model/domain.js';
import type { PistonRow } from '../../model/piston.js';
import type { Range } from '../../model/ranges.js';
import type { DomainPart } from './commands.js';
import type { List } from './lists.js';

/** A domain as the lines of a deck have defined it so far. */
export interface DraftData {
  options: Partial<Domain>;
  printing: DomainPrinting;
  readonly sets: Record<number, number[]>;
  front?: { readonly numbers: number[]; readonly areSets: boolean; readonly isWhole: boolean };
  plane?: DomainPart['plane'];
}

/** What a deck has defined for its own later commands. A restart file carries it to the deck that continues. */
export interface Definitions {
  /** A list `holdsNodes` if it was chosen by coordinates, or is a copy of one that was. */
  readonly lists: { readonly name: string; readonly ranges: readonly Range[]; readonly holdsNodes?: boolean }[];
  readonly surfaces: { readonly name: string; readonly faces: { elements: number[]; face: number }[] }[];
  readonly tables: { readonly name: string; readonly rows: readonly PistonRow[] }[];
  /** The blocks of the blocking table, or null unless the table departs from the order of the elements. */
  blockOrder: readonly Range[] | null;
  outputCommands: { readonly file: string; readonly steps: readonly Range[] } | null;
  /** The last domain that was defined. */
  domain: DraftData | null;
}

export const emptyDefinitions = (): Definitions => ({
  lists: [],
  surfaces: [],
  tables: [],
  blockOrder: null,
  outputCommands: null,
  domain: null,
});

/** Turns the lists of a deck into numbers. */
export interface ListResolver {
  rangesOf(list: List, what?: Counted): readonly Range[];
  numbersOf(list: List, what: Counted): number[];
}

export type Counted = 'node' | 'element' | 'step' | 'curve';
