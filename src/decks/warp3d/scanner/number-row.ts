// Most lines of a large deck are rows of plain numbers. They are read here without being cut into tokens.

import { BLANK, COMMA, codeAt, isBlank, isDigit, LOWER_CASE } from './characters.js';
import { LARGEST_NUMBER, Numeral, startsNumber } from './numeral.js';

/** More blanks than this may end a line; see `Source`. */
export const LONGEST_GAP = 20;
const [MOST_NUMBERS, MOST_CHARACTERS] = [64, 1024];

/**
 * A logical line that holds only numbers, of which the first is whole. Any line about which there could be something
 * to say is not such a row, and is left to the tokens.
 */
export class NumberRow {
  readonly values = new Float64Array(MOST_NUMBERS);
  count = 0;
  /** How many of the numbers have a sign, a point or an exponent, or are too large to count with. */
  realCount = 0;
  /** The lines of the file that the row covers. */
  lineCount = 0;
  /** Where the row starts. */
  file = '';
  line = 0;
  column = 0;
  private readonly numeral = new Numeral();
  private readonly characters = Buffer.alloc(MOST_CHARACTERS);
  private length = 0;
  private isContinued = false;

  /** The row as `normalize` gives it from tokens. */
  get normalized(): string {
    return this.characters.toString('latin1', 0, this.length);
  }

  /** Reads the logical line that begins with `lines[first]`, and returns whether it is a row of numbers. */
  read(lines: readonly string[], first: number): boolean {
    this.count = this.realCount = this.lineCount = this.length = 0;
    do {
      const index = first + this.lineCount++;
      if (index === lines.length || !this.readLine(lines[index])) return false;
    } while (this.isContinued);
    return true;
  }

  private readLine(text: string): boolean {
    const { numeral, characters } = this;
    const countBefore = this.count;
    let { length } = this;
    // A comma takes the most room: it gains a blank on either side.
    if (length + 2 * text.length + 1 > MOST_CHARACTERS) return false;
    this.isContinued = false;
    for (let end = 0; ; ) {
      let start = end;
      while (isBlank(codeAt(text, start))) start++;
      if (start === text.length) break;
      const isAfterNumber = this.count > countBefore;
      if (start - end > LONGEST_GAP || (isAfterNumber && start === end)) return false;
      if (this.count === MOST_NUMBERS || !startsNumber(text, start)) return false;
      numeral.read(text, start);
      const { value } = numeral;
      const isWhole = isDigit(text.charCodeAt(start)) && !numeral.hasPoint && !numeral.hasExponent && value < 2 ** 31;
      if (!(Math.abs(value) <= LARGEST_NUMBER) || (this.count === 0 && !isWhole)) return false;
      if (this.count === 0) this.column = start + 1;
      if (!isWhole) this.realCount++;
      this.values[this.count++] = value;
      if (this.isContinued) {
        characters[length++] = COMMA;
        characters[length++] = BLANK;
      }
      for (end = start; end < numeral.end; end++) characters[length++] = text.charCodeAt(end) | LOWER_CASE;
      characters[length++] = BLANK;
      this.isContinued = codeAt(text, end) === COMMA;
      if (this.isContinued) end++;
    }
    this.length = length;
    return this.count > countBefore;
  }
}
