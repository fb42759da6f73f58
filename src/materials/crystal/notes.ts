// The thread that finds a fault of a hardening law is not the one that reports it, so the message travels as a note in
// the exchange buffer.

/** The number of doubles that a note takes. Its text is cut after eight times as many bytes. */
export const NOTE_SIZE = 32;

const bytesOf = (exchange: Float64Array, first: number): Buffer =>
  Buffer.from(exchange.buffer, exchange.byteOffset + 8 * first, 8 * NOTE_SIZE);

/** Writes a note unless one is there already, since later faults may only follow from the first. */
export function writeNote(exchange: Float64Array, first: number, text: string): void {
  if (exchange[first] === 0) bytesOf(exchange, first).write(text);
}

export function readNote(exchange: Float64Array, first: number): string | undefined {
  return exchange[first] === 0 ? undefined : bytesOf(exchange, first).toString().replace(/\0+$/, '');
}
