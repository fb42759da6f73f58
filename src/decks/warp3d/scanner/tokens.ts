import type { Location } from '../../../formats/location.js';
import { codeAt, DOLLAR, isBlank, isDigit, isLetter, isQuote, isSign, POINT } from './characters.js';
import { Numeral, startsNumber } from './numeral.js';

export interface Token extends Location {
  /** A word may start with digits, as `2x2x2` does. A symbol is any other single character. */
  readonly kind: 'word' | 'integer' | 'real' | 'string' | 'symbol' | 'malformed';
  /** The token as it was written, except that a string has no quotes. */
  readonly text: string;
  readonly value: number;
}

/**
 * Describes a token for a message. A character outside ASCII goes by its code, since it may be invisible or look like
 * another.
 */
export function describeToken({ kind, text }: Token): string {
  if (kind !== 'symbol' || !/[^ -~]/.test(text)) return `"${text}"`;
  return `the character U+${text.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

const numeral = new Numeral();

function endOfWord(text: string, start: number): number {
  let end = start;
  while (isLetter(codeAt(text, end)) || isDigit(codeAt(text, end))) end++;
  return end;
}

/**
 * Returns the position of the closing quote. As in WARP3D, either kind of quote ends a string. A single quote between
 * two letters is an apostrophe, if another quote follows.
 */
function endOfString(text: string, start: number): number {
  let apostrophe: number | undefined;
  for (let end = start + 1; end < text.length; end++) {
    if (!isQuote(codeAt(text, end))) continue;
    if (!/^\p{L}'\p{L}/u.test(text.slice(end - 1, end + 2))) return end;
    apostrophe ??= end;
  }
  return apostrophe ?? text.length;
}

function scanNumber(text: string, start: number, file: string, line: number): Token {
  numeral.read(text, start);
  let { end } = numeral;
  let kind: Token['kind'] = numeral.hasPoint || numeral.hasExponent ? 'real' : 'integer';
  if (!numeral.hasPoint && !isSign(codeAt(text, start)) && isLetter(codeAt(text, end))) {
    kind = 'word';
    end = endOfWord(text, start);
  } else if (
    codeAt(text, end) === POINT ||
    (kind === 'real' && isLetter(codeAt(text, end)) && /^[de][+-]?(?!\w)/i.test(text.slice(end, end + 3)))
  ) {
    // "1.5.2" and "1.5e" would otherwise be read as a good number and something else.
    kind = 'malformed';
    while (end < text.length && /[\w.+-]/.test(text[end])) end++;
  }
  const written = text.slice(start, end);
  const value = end === numeral.end ? numeral.value : Number(written);
  // Beyond 2⁵³ a double cannot hold every whole number, so such digits serve only as a real number.
  if (kind === 'integer' && !Number.isSafeInteger(value)) kind = 'real';
  if (kind !== 'word' && !Number.isFinite(value)) kind = 'malformed';
  return { kind, text: written, value, file, line, column: start + 1 };
}

/** Adds the tokens of one line of a file to `tokens`. A `$` ends the line. */
export function scanLine(text: string, file: string, line: number, tokens: Token[]): void {
  for (let start = 0; start < text.length; ) {
    const code = codeAt(text, start);
    if (code === DOLLAR) return;
    if (isBlank(code)) start++;
    else if (startsNumber(text, start)) {
      const token = scanNumber(text, start, file, line);
      tokens.push(token);
      start += token.text.length;
    } else if (isQuote(code)) {
      const end = endOfString(text, start);
      tokens.push({ kind: 'string', text: text.slice(start + 1, end), value: 0, file, line, column: start + 1 });
      start = end + 1;
    } else {
      const end = isLetter(code) ? endOfWord(text, start) : start + 1;
      const kind = isLetter(code) ? 'word' : 'symbol';
      tokens.push({ kind, text: text.slice(start, end), value: 0, file, line, column: start + 1 });
      start = end;
    }
  }
}
