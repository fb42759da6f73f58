import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exponential, fixed, general, integer } from '../../src/formats/fortran.js';

test('numbers are written as Fortran writes them', () => {
  expect([
    exponential(1234.5678, 12, 5),
    exponential(-0.99999999, 13, 6),
    exponential(-0, 12, 5),
    exponential(1e-120, 13, 6),
  ]).toEqual([' 0.12346E+04', '-0.100000E+01', '-0.00000E+00', ' 0.100000-119']);
  expect([fixed(-1e-9, 12, 6), fixed(123456.7, 12, 6), fixed(-0.5, 3, 1), integer(12345, 4)]).toEqual([
    '   -0.000000',
    '************',
    '-.5',
    '****',
  ]);
  expect([0, 0.5, 40, 12345.6, 1e5, 0.01].map((value) => general(value, 13, 5))).toEqual([
    '   0.0000    ',
    '  0.50000    ',
    '   40.000    ',
    '   12346.    ',
    '  0.10000E+06',
    '  0.10000E-01',
  ]);
});

test('the exponential form keeps its width and its digits', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-90, max: 1e90, noNaN: true }), (value) => {
      const text = exponential(-value, 15, 6);
      expect(text).toMatch(/^ {2}-0\.[1-9]\d{5}E[+-]\d\d$/);
      expect(Math.abs(Number(text) / value + 1)).toBeLessThan(5.1e-6);
    }),
  );
});
