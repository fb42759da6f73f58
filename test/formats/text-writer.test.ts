import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exponential, integer } from '../../src/formats/fortran.js';
import { rowsOfText } from '../../src/formats/text-writer.js';

const real = fc.oneof(
  fc.double(),
  fc.constantFrom(0, -0, 1, 9.999995, 9.999996, -0.1),
  fc.tuple(fc.integer(), fc.integer({ min: -40, max: 30 })).map(([digits, power]) => Number(`${digits}e${power}`)),
);
const whole = fc.oneof(fc.integer({ min: -20, max: 1100 }), fc.maxSafeNat(), fc.constantFrom(9, 10, 99999999, 1e8));

test('writes the bytes of the fields that the edit descriptors give', () => {
  const row = fc.tuple(real, whole, fc.integer({ min: 1, max: 25 }), fc.integer({ min: 2, max: 15 }));
  fc.assert(
    fc.property(fc.array(row, { minLength: 50 }), (rows) => {
      const pieces = rowsOfText(rows.length, (writer, index) => {
        const [value, number, width, digits] = rows[index];
        writer.exponential(value, width, digits);
        writer.integer(number, width);
        writer.endLine();
      });
      const lines = rows.map(
        ([value, number, width, digits]) => `${exponential(value, width, digits)}${integer(number, width)}\n`,
      );
      expect(Buffer.concat([...pieces]).toString()).toBe(lines.join(''));
    }),
  );
});
