import { lastPlaceOf, significandOf } from '../tensor/decimal.js';
import { exponential, integer } from './fortran.js';
import { ByteWriter } from './records.js';

const [LINE_FEED, BLANK, PLUS, MINUS, POINT, ZERO, LETTER_E] = [10, 32, 43, 45, 46, 48, 69];
/** Beside its digits, a field of Ew.d has a sign, a zero, a point, and the four characters of its exponent. */
const OTHER_CHARACTERS = 7;

/** Writes the common cases of Fortran's fields straight into bytes, since a file of results may have millions. */
export class TextWriter extends ByteWriter {
  endLine(): void {
    const at = this.reserve(1);
    this.buffer[at] = LINE_FEED;
  }

  /** Writes what `integer` returns. */
  integer(value: number, width: number): void {
    let count = 1;
    for (let limit = 10; limit <= value && count <= width; limit *= 10) count++;
    if (!Number.isInteger(value) || value < 0 || count > width) {
      this.text(integer(value, width));
      return;
    }
    const start = this.reserve(width);
    let at = this.putDigits(value, count, start + width);
    while (at > start) this.buffer[--at] = BLANK;
  }

  /** Writes what `exponential` returns. */
  exponential(value: number, width: number, digits: number): void {
    const lastPlace = value === 0 ? -digits : lastPlaceOf(Math.abs(value), digits);
    const significand = value === 0 ? 0 : significandOf(Math.abs(value), digits, lastPlace);
    if (Number.isNaN(significand) || width < digits + OTHER_CHARACTERS) {
      this.text(exponential(value, width, digits));
      return;
    }
    const start = this.reserve(width);
    const { buffer } = this;
    const power = lastPlace + digits;
    let at = this.putDigits(Math.abs(power), 2, start + width);
    buffer[--at] = power < 0 ? MINUS : PLUS;
    buffer[--at] = LETTER_E;
    at = this.putDigits(significand, digits, at);
    buffer[--at] = POINT;
    buffer[--at] = ZERO;
    buffer[--at] = value < 0 || Object.is(value, -0) ? MINUS : BLANK;
    while (at > start) buffer[--at] = BLANK;
  }

  /** Puts the last digits of a whole number before `end`, and returns the place of the first. */
  private putDigits(whole: number, count: number, end: number): number {
    for (let at = end - 1, rest = whole; at >= end - count; at--) {
      const tens = Math.floor(rest / 10);
      this.buffer[at] = ZERO + (rest - 10 * tens);
      rest = tens;
    }
    return end - count;
  }
}

/** Yields the bytes that `writeRow` writes for each of so many rows. */
export function* rowsOfText(
  count: number,
  writeRow: (writer: TextWriter, index: number) => void,
): Generator<Uint8Array> {
  const writer = new TextWriter();
  for (let index = 0; index < count; index++) {
    writeRow(writer, index);
    if (writer.isFull) yield writer.take();
  }
  yield writer.take();
}
