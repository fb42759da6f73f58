import type { Location } from '../../../formats/location.js';
import type { MaterialModel, Parameter } from '../../../model/materials.js';
import type { ElementType } from '../../../model/sections.js';
import type { Point } from '../../../model/selection.js';
import type { ActionCommand, Dumped, ModelCommand, Rows } from '../commands.js';
import type { Line } from '../scanner/line.js';
import type { NumberRow } from '../scanner/number-row.js';

export const COMPONENTS = { U: 'u', V: 'v', W: 'w' } as const;

/** The grammar knows no material and no element of its own. */
export interface Vocabulary {
  readonly materialModels: readonly MaterialModel[];
  readonly crystalParameters: readonly Parameter[];
  readonly elementTypes: readonly ElementType[];
}

export interface Context {
  readonly vocabulary: Vocabulary;
  /** The location is by default the start of the current line. */
  emit(command: ModelCommand | ActionCommand, location?: Location): void;
  /** The rows to which the current line is added. */
  rows(part: 'coordinates' | 'incidences'): Rows;
}

/** The lines under a heading. A section ends at the first top-level command that it does not take. */
export interface DeckSection {
  /** Completes "… is neither a command nor". */
  readonly lineName: string;
  /** Reads the line if it belongs to the section; otherwise leaves it untouched. */
  take(line: Line): boolean;
  /** A faster way for rows of the mesh, which must do just what `take` would with each row that fits. */
  readonly plainRows?: { fits(row: NumberRow): boolean; add(row: NumberRow): void };
  end?(): void;
}

/** Reads a command whose first word has been taken. */
export type Rule = (line: Line, context: Context) => DeckSection | undefined;

export function notSupported(line: Line, what: string, location: Location = line.start): never {
  return line.fail(`weft3d does not support ${what}`, location);
}

/** Commas may stand between them. */
export function readNumbers(line: Line, count: number, what: string): number[] {
  return Array.from({ length: count }, (_, k) => {
    if (k > 0) line.hasMore();
    return line.number(what);
  });
}

export function readTriple(line: Line, what: string): Point {
  line.hasMore();
  const [x, y, z] = readNumbers(line, 3, what);
  return [x, y, z];
}

/** Reads pairs of a keyword and a number for as long as there are any. */
export function readValues<Key extends string>(
  line: Line,
  keys: Readonly<Record<string, Key>>,
  values: Partial<Record<Key, number>> = {},
): Partial<Record<Key, number>> {
  while (line.hasMore()) {
    const { location } = line;
    const word = line.peekWord();
    const key = line.lookUp(keys);
    if (key === undefined) break;
    const value = line.number(word);
    if (values[key] !== undefined && values[key] !== value)
      line.warn(`${word} is given twice; the last value holds`, location);
    values[key] = value;
  }
  return values;
}

/** As `readValues`, where there must be at least one pair. */
export function readSomeValues<Key extends string>(
  line: Line,
  keys: Readonly<Record<string, Key>>,
): Partial<Record<Key, number>> {
  const values = readValues(line, keys);
  if (Object.keys(values).length === 0) line.choose(keys);
  return values;
}

/** The same, for a line that holds nothing else. */
export function readAllValues<Key extends string>(
  line: Line,
  keys: Readonly<Record<string, Key>>,
): Partial<Record<Key, number>> {
  const values = readSomeValues(line, keys);
  if (!line.atEnd) line.choose(keys);
  return values;
}

/** Takes a `dump` line, which lists what a section has defined. */
export function takeDump(line: Line, context: Context, of: Dumped): boolean {
  if (!line.accept('DUMP')) return false;
  context.emit({ kind: 'dump', of });
  return true;
}

/** What follows the word `face`. Abaqus numbers two faces of a brick the other way round. */
export function readFaceNumber(line: Line): number {
  const isAbaqus = line.accept('ABAQus');
  const face = line.integer('the face');
  return isAbaqus && (face === 4 || face === 5) ? 9 - face : face;
}

/** What follows the word `user_routine`. */
export function readRoutineFile(line: Line): string | undefined {
  line.accept('file');
  return line.atEnd ? undefined : line.fileName();
}

/** Passes over the optional words, in any order. */
export function after(line: Line, ...optional: readonly string[]): Line {
  while (line.accept(...optional));
  return line;
}
