import { isUtf8 } from 'node:buffer';

/** Text, or bytes that come piece by piece, so that a deck of any size can be read. */
export type Content = string | Iterable<Uint8Array>;

const LINE_FEED = 10;

/** Pieces that end at the end of a line. */
function* decode(content: Iterable<Uint8Array>): Generator<string> {
  const text = (bytes: Buffer): string => bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  let rest = Buffer.alloc(0);
  let mark: number | undefined;
  for (const piece of content) {
    rest = Buffer.concat([rest, piece]);
    mark ??= rest.length >= 2 ? rest.readUInt16BE(0) : undefined;
    // UTF-16 comes from editors, which hold a file whole anyway.
    if (mark === 0xfffe || mark === 0xfeff) continue;
    const end = rest.lastIndexOf(LINE_FEED) + 1;
    yield text(rest.subarray(0, end));
    rest = rest.subarray(end);
  }
  yield mark === 0xfffe || mark === 0xfeff
    ? new TextDecoder(mark === 0xfffe ? 'utf-16le' : 'utf-16be').decode(rest)
    : text(rest);
}

/** The lines of a file in UTF-8, UTF-16 or Latin-1, with any system's line ends. */
export function* linesOf(content: Content): Generator<string> {
  for (const piece of typeof content === 'string' ? [content] : decode(content)) {
    const lines = piece.includes('\r') ? piece.split(/\r\n?|\n/) : piece.split('\n');
    lines[0] = lines[0].replace(/^\uFEFF/, '');
    if (lines.at(-1) === '') lines.pop();
    yield* lines;
  }
}
