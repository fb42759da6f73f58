import { MeshFileError, type Place } from './raw-mesh.js';

const [LINE_FEED, RETURN, SPACE] = [10, 13, 32];
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** Parses a number as mesh files write it, and returns NaN for any other text. */
export const parseNumber = (text: string): number => (NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : Number.NaN);

/** Returns a hint to end a message with, if a word that is not a number may have a decimal comma. */
export const commaHint = (word: string): string =>
  /\d,\d/.test(word) ? '; write a decimal point, not a decimal comma' : '';

/** Reads the words, lines and numbers of a Gmsh file, whose sections may be text or binary. */
export class GmshScanner {
  isBinary = false;
  isLittleEndian = true;
  sizeBytes = 8;
  private at = 0;
  private line = 1;
  private readonly view: DataView;

  constructor(
    private readonly bytes: Buffer,
    private readonly file: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get place(): Place {
    return { file: this.file, line: this.line };
  }

  fail(reason: string): never {
    throw new MeshFileError(this.place, this.isBinary ? `${reason}, at byte ${this.at}` : reason);
  }

  /** Reads the next word, which is empty at the end of the file. */
  word(): string {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.passByte();
    const start = this.at;
    while (this.at < bytes.length && bytes[this.at] > SPACE && this.at - start < 200) this.at++;
    return bytes.toString('latin1', start, this.at);
  }

  /** Returns the rest of the line and moves to the start of the next, where binary data may begin. */
  restOfLine(): string {
    const { bytes, at, line } = this;
    while (this.at < bytes.length && this.line === line) this.passByte();
    return bytes.toString('utf8', at, this.at).trim();
  }

  textNumber(what: string): number {
    const word = this.word();
    const value = parseNumber(word);
    if (Number.isFinite(value)) return value;
    return this.fail(
      word
        ? `expected ${what}, but found "${word.slice(0, 40)}"${commaHint(word)}`
        : `the file ends where ${what} should be`,
    );
  }

  real(what: string): number {
    return this.isBinary ? this.view.getFloat64(this.take(8, what), this.isLittleEndian) : this.textNumber(what);
  }

  integer(what: string): number {
    const value = this.isBinary ? this.view.getInt32(this.take(4, what), this.isLittleEndian) : this.textNumber(what);
    return Number.isInteger(value) ? value : this.fail(`${what} must be a whole number, not ${value}`);
  }

  size(what: string): number {
    if (!this.isBinary || this.sizeBytes === 4) return this.integer(what);
    return Number(this.view.getBigUint64(this.take(8, what), this.isLittleEndian));
  }

  /**
   * Returns a count if the rest of the file can hold that many items. Each takes at least a byte, so a wild count is
   * refused before anything is allocated.
   */
  checkCount(count: number, what: string): number {
    if (Number.isInteger(count) && count >= 0 && count <= this.bytes.length - this.at) return count;
    return this.fail(`the rest of the file cannot hold ${count} ${what}`);
  }

  textCount(what: string): number {
    return this.checkCount(this.textNumber(`the count of ${what}`), what);
  }

  count(what: string): number {
    return this.checkCount(this.size(`the count of ${what}`), what);
  }

  endSection(name: string): void {
    const word = this.word();
    if (word.toLowerCase() !== `$end${name}`.toLowerCase())
      this.fail(word ? `expected $End${name}, but found "${word.slice(0, 40)}"` : `the file ends before $End${name}`);
  }

  skipSection(name: string): void {
    const end = this.bytes.indexOf(`$End${name}`, this.at, 'latin1');
    if (end < 0) this.fail(`the file ends before $End${name}`);
    while (this.at < end) this.passByte();
  }

  private passByte(): void {
    const byte = this.bytes[this.at++];
    if (byte === LINE_FEED || (byte === RETURN && this.bytes[this.at] !== LINE_FEED)) this.line++;
  }

  private take(length: number, what: string): number {
    if (this.at + length > this.bytes.length) this.fail(`the file ends where ${what} should be`);
    this.at += length;
    return this.at - length;
  }
}
