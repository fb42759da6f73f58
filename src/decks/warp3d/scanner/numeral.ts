import { timesPowerOfTen } from '../../../tensor/decimal.js';
import { codeAt, isDigit, isSign, LOWER_CASE, MINUS, POINT, ZERO } from './characters.js';

/** The largest number that a deck may hold. The product of three such numbers is still finite. */
export const LARGEST_NUMBER = 1e100;

const [SMALL_D, SMALL_E] = [100, 101];

export function startsNumber(text: string, start: number): boolean {
  const first = isSign(codeAt(text, start)) ? start + 1 : start;
  return isDigit(codeAt(text, codeAt(text, first) === POINT ? first + 1 : first));
}

/** The number that was last read from a text. It is written as in Fortran, so its exponent may begin with a D. */
export class Numeral {
  value = 0;
  /** The position after its last character. */
  end = 0;
  hasPoint = false;
  hasExponent = false;

  /** A number must start at this position. */
  read(text: string, start: number): void {
    let end = isSign(text.charCodeAt(start)) ? start + 1 : start;
    let significand = 0;
    let point = -1;
    for (; end < text.length; end++) {
      const digit = text.charCodeAt(end) - ZERO;
      if (digit >= 0 && digit <= 9) significand = 10 * significand + digit;
      else if (digit === POINT - ZERO && point < 0) point = end;
      else break;
    }
    let power = point < 0 ? 0 : point + 1 - end;
    const letter = codeAt(text, end) | LOWER_CASE;
    const sign = codeAt(text, end + 1);
    const firstDigit = isSign(sign) ? end + 2 : end + 1;
    this.hasPoint = point >= 0;
    this.hasExponent = (letter === SMALL_D || letter === SMALL_E) && isDigit(codeAt(text, firstDigit));
    if (this.hasExponent) {
      let exponent = 0;
      for (end = firstDigit; isDigit(codeAt(text, end)); end++) exponent = 10 * exponent + text.charCodeAt(end) - ZERO;
      power += sign === MINUS ? -exponent : exponent;
    }
    this.end = end;
    const size = significand < Number.MAX_SAFE_INTEGER ? timesPowerOfTen(significand, power) : Number.NaN;
    if (Number.isNaN(size)) this.value = Number(text.slice(start, end).replace(/d/i, 'e'));
    else this.value = text.charCodeAt(start) === MINUS ? -size : size;
  }
}
