import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exponential } from '../../src/formats/fortran.js';
import { roundToDigits } from '../../src/tensor/decimal.js';

/** Short decimals fall on or beside the ties of rounding, and nines carry into the next power. */
const decimal = fc
  .tuple(
    fc.constantFrom('', '-'),
    fc.stringMatching(/^[1-9](\d{0,16}|9{1,16}[45]?|\d{0,13}5|0{1,16}1?)$/),
    fc.integer({ min: -50, max: 30 }),
  )
  .map(([sign, digits, power]) => Number(`${sign}${digits}e${power}`));

test('rounds to significant digits as the language does', () => {
  fc.assert(
    fc.property(decimal, fc.integer({ min: 2, max: 16 }), (value, digits) => {
      expect(roundToDigits(value, digits)).toBe(Number(value.toPrecision(digits)));
      expect(Number(exponential(value, 30, digits))).toBe(Number(value.toPrecision(digits)));
    }),
    { numRuns: 3000 },
  );
});
