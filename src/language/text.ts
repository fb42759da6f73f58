import { isUtf8 } from 'node:buffer';

/** A string cannot hold a very large deck, so files are decoded in pieces of about this many bytes. */
const PIECE_SIZE = 1 << 24;
const LINE_FEED = 10;

function* piecesOf(bytes: Uint8Array): Generator<string> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const mark = buffer.length >= 2 ? buffer.readUInt16BE(0) : 0;
  if (mark === 0xfffe || mark === 0xfeff) {
    yield new TextDecoder(mark === 0xfffe ? 'utf-16le' : 'utf-16be').decode(buffer);
    return;
  }
  const encoding = isUtf8(buffer) ? 'utf8' : 'latin1';
  for (let start = mark === 0xefbb && buffer[2] === 0xbf ? 3 : 0; start < buffer.length; ) {
    const end = buffer.indexOf(LINE_FEED, start + PIECE_SIZE) + 1 || buffer.length;
    yield buffer.toString(encoding, start, end);
    start = end;
  }
}

/** The lines of a file in UTF-8, UTF-16 or Latin-1, with any system's line ends. */
export function* linesOf(content: Uint8Array | string): Generator<string> {
  for (const piece of typeof content === 'string' ? [content.replace(/^\uFEFF/, '')] : piecesOf(content)) {
    const lines = piece.includes('\r') ? piece.split(/\r\n?|\n/) : piece.split('\n');
    if (lines.at(-1) === '') lines.pop();
    yield* lines;
  }
}
