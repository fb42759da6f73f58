// From the bytes of a file to its lines.

import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from './location.js';
import { plainText } from './typography.js';

/** Text, or bytes that come piece by piece, so that a deck of any size can be read. */
export type Content = string | Iterable<Uint8Array>;

const [LINE_FEED, RETURN] = [10, 13];
const LONGEST_LINE = 10_000_000;
const LINE_END = /\r\n?|[\n\u2028\u2029]/;
/** The characters that Windows-1252 has from 0x80 on, where Latin-1 has only control codes. */
const WINDOWS_CHARACTERS = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/** Decodes whole lines. Each may have its own encoding, since a line may have been pasted from elsewhere. */
function decodeBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  return bytes.toString('latin1').replace(/[^\r\n]+/g, (line) => {
    const own = Buffer.from(line, 'latin1');
    return isUtf8(own)
      ? own.toString()
      : line.replace(/[\x80-\x9f]/g, (code) => WINDOWS_CHARACTERS[code.charCodeAt(0) - 0x80]);
  });
}

/**
 * Returns a decoder if a file is in UTF-16. Without a byte order mark, that shows in the zero bytes of its first two
 * characters.
 */
function findWideDecoder([a, b, c, d]: Uint8Array): InstanceType<typeof TextDecoder> | undefined {
  if ((a === 0xff && b === 0xfe) || (a && c && b === 0 && d === 0)) return new TextDecoder('utf-16le');
  if ((a === 0xfe && b === 0xff) || (b && d && a === 0 && c === 0)) return new TextDecoder('utf-16be');
  return undefined;
}

/** Converts UTF-16 to UTF-8, and passes the bytes of any other encoding through. */
function* narrowed(content: Iterable<Uint8Array>): Generator<Uint8Array> {
  let start: Uint8Array | undefined = new Uint8Array(0);
  let decoder: ReturnType<typeof findWideDecoder>;
  for (let piece of content) {
    if (start) {
      piece = start.length > 0 ? Buffer.concat([start, piece]) : piece;
      start = piece.length < 4 ? piece : undefined;
      if (start) continue;
      decoder = findWideDecoder(piece);
    }
    yield decoder ? Buffer.from(decoder.decode(piece, { stream: true })) : piece;
  }
  if (start) yield start;
}

/** Yields text in pieces that end at the end of a line. The last piece is `undefined` if a line is too long. */
function* decode(content: Iterable<Uint8Array>): Generator<string | undefined> {
  let rest = Buffer.alloc(0);
  for (const piece of narrowed(content)) {
    rest = Buffer.concat([rest, piece]);
    // A return at the very end may be the first half of a line end.
    const end = Math.max(rest.lastIndexOf(LINE_FEED), rest.subarray(0, -1).lastIndexOf(RETURN)) + 1;
    yield decodeBytes(rest.subarray(0, end));
    rest = rest.subarray(end);
    if (rest.length > LONGEST_LINE) return yield undefined;
  }
  yield decodeBytes(rest);
}

interface NamedContent {
  readonly name: string;
  readonly content: Content;
}

/** The lines of a file in UTF-8, UTF-16 or Windows-1252, with any system's line ends, as plain text, many at a time. */
export function* batchesOfLines({ name, content }: NamedContent): Generator<readonly string[]> {
  let count = 0;
  const tooLong = (): InputError =>
    new InputError(`a line may have at most ${LONGEST_LINE} characters`, { file: name, line: count + 1, column: 1 });
  for (const piece of typeof content === 'string' ? [content] : decode(content)) {
    if (piece === undefined) throw tooLong();
    const isPlain = !/[^\t\n -~]/.test(piece);
    const lines = piece.split(isPlain ? '\n' : LINE_END);
    if (lines.at(-1) === '') lines.pop();
    const long = piece.length > LONGEST_LINE ? lines.findIndex(({ length }) => length > LONGEST_LINE) : -1;
    if (long >= 0) lines.length = long;
    count += lines.length;
    yield isPlain ? lines : lines.map(plainText);
    if (long >= 0) throw tooLong();
  }
}

export function* linesOf(file: NamedContent): Generator<string> {
  for (const lines of batchesOfLines(file)) yield* lines;
}

/** A file of input that has been opened. */
export interface SourceFile {
  /** Its name as messages show it. */
  readonly name: string;
  /** It is the same for every name and link of one file. */
  readonly identity: string;
  readonly content: Content;
}
