// Reads the keyword cards of an Abaqus or CalculiX file, following its includes.

import { commaHint, parseNumber } from './gmsh-scanner.js';
import { MeshFileError, type Place } from './raw-mesh.js';

export interface TextFile {
  readonly name: string;
  /** Identifies the file whatever name it was reached by, so that a cycle of includes can be found. */
  readonly identity: string;
  readonly lines: Iterable<string>;
}

/** Opens a file that another names. */
export type Include = (name: string, place: Place) => TextFile;

export interface DataLine extends Place {
  readonly fields: readonly string[];
  /** Whether it ends with a comma. */
  readonly isContinued: boolean;
  /**
   * Whether the line may have a decimal comma: it has no decimal point, a comma between digits, and another comma that
   * a blank follows.
   */
  readonly hasDoubtfulCommas: boolean;
}

export interface Card extends Place {
  /** The keyword in capitals and without blanks, as are the keys of the options. */
  readonly keyword: string;
  readonly options: ReadonlyMap<string, string>;
  readonly data: DataLine[];
}

const [MOST_INCLUDES, DEEPEST_INCLUDE] = [10_000, 100];
/** Includes that are met again, as in files that include each other twice over, may read so many lines, and so many more for each other line. */
const [FREE_REPEATS, REPEATS_PER_LINE] = [100_000, 20];

const squeezed = (text: string): string => text.replace(/\s+/g, '').toUpperCase();

function fieldsOf(text: string): string[] {
  const fields = text.includes('"') ? text.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/) : text.split(',');
  return fields.map((field) => field.replaceAll('"', '').trim());
}

function cardOf(text: string, place: Place): Card {
  const [keyword, ...rest] = fieldsOf(text.slice(1));
  const options = rest.filter(Boolean).map((option) => {
    const [key, ...value] = option.split('=');
    return [squeezed(key), value.join('=').trim()] as const;
  });
  return { ...place, keyword: squeezed(keyword), options: new Map(options), data: [] };
}

export function numberIn(line: Place, field: string | undefined, what: string): number {
  const value = parseNumber(field ?? '');
  if (Number.isFinite(value)) return value;
  throw new MeshFileError(
    line,
    `expected ${what}, but ${field ? `found "${field.slice(0, 40)}"${commaHint(field)}` : 'the line ends'}`,
  );
}

/**
 * Throws if a line of real numbers may have a decimal comma. Values may be left out, so their count would not reveal
 * it.
 */
export function refuseDoubtfulCommas(line: DataLine): void {
  if (line.hasDoubtfulCommas)
    throw new MeshFileError(
      line,
      'this line may have a decimal comma; write decimal points, or a blank after every comma',
    );
}

export function option(card: Card, key: string): string {
  const value = card.options.get(key);
  if (value) return value;
  throw new MeshFileError(card, `*${card.keyword} needs ${key}=`);
}

/** Returns the cards of a file and its includes. Words before the first keyword are a title, and are skipped. */
export function readCards(main: TextFile, include: Include): Card[] {
  const cards: Card[] = [];
  const open: string[] = [];
  const includingLines = new Set<string>();
  let includeCount = 0;
  let repeatsLeft = FREE_REPEATS;

  function take(card: Card): void {
    const input = card.options.get('INPUT') ?? (card.keyword === 'INCLUDE' ? card.options.get('FILE') : undefined);
    if (card.keyword !== 'INCLUDE') cards.push(card);
    else if (!input) throw new MeshFileError(card, '*INCLUDE needs INPUT= and a file');
    if (!input || !['INCLUDE', 'NODE', 'ELEMENT', 'NSET', 'ELSET', 'PART', 'SURFACE'].includes(card.keyword)) return;
    if (++includeCount > MOST_INCLUDES || open.length > DEEPEST_INCLUDE)
      throw new MeshFileError(
        card,
        `a mesh may have at most ${MOST_INCLUDES} includes, nested ${DEEPEST_INCLUDE} deep`,
      );
    const file = include(input, card);
    if (open.includes(file.identity)) throw new MeshFileError(card, `${file.name} includes itself`);
    const key = `${card.line} ${open.at(-1)}`;
    const isRepeat = includingLines.has(key);
    includingLines.add(key);
    read(file, isRepeat ? card : undefined);
  }

  /** `repeated` is the include that reads this file, if it has been met before. */
  function read({ name: file, identity, lines }: TextFile, repeated?: Card): void {
    open.push(identity);
    let line = 0;
    let heading: { text: string; readonly place: Place } | undefined;
    const endHeading = (): void => {
      const ended = heading;
      heading = undefined;
      if (ended) take(cardOf(ended.text, ended.place));
    };
    for (const written of lines) {
      const text = written.trim();
      line++;
      repeatsLeft += repeated ? -1 : REPEATS_PER_LINE;
      if (repeated && repeatsLeft < 0)
        throw new MeshFileError(repeated, `the includes of this mesh multiply, and read ${file} again and again`);
      if (text === '' || text.startsWith('**')) continue;
      // A keyword line may end with a comma and still be whole.
      if (heading?.text.endsWith(',') && /^[a-z]/i.test(text) && /=|^generate\b/i.test(text)) {
        heading.text += text;
        continue;
      }
      endHeading();
      if (text.startsWith('*')) heading = { text, place: { file, line } };
      else if (cards.length === 0 && !/^\d+\s*,/.test(text)) continue;
      else if (cards.length === 0) throw new MeshFileError({ file, line }, 'expected a keyword such as *NODE');
      else
        cards[cards.length - 1].data.push({
          file,
          line,
          fields: fieldsOf(text.replace(/,$/, '')),
          isContinued: text.endsWith(','),
          hasDoubtfulCommas: !text.includes('.') && /\d,\d/.test(text) && /,\s/.test(text),
        });
    }
    endHeading();
    open.pop();
  }

  read(main);
  return cards;
}
