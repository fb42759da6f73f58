import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readRanges } from '../../src/decks/warp3d/lists.js';
import { matches } from '../../src/decks/warp3d/scanner/keyword.js';
import { Line } from '../../src/decks/warp3d/scanner/line.js';
import { scanLine, type Token } from '../../src/decks/warp3d/scanner/tokens.js';
import { linesOf } from '../../src/formats/text.js';
import { expand } from '../../src/model/ranges.js';

function scan(text: string) {
  const tokens: Token[] = [];
  scanLine(text, 'deck', 1, tokens);
  return tokens;
}

const described = (text: string) =>
  scan(text).map(({ kind, text, value }) => `${kind} ${kind === 'integer' || kind === 'real' ? value : text}`);
const listOf = (text: string) => expand(readRanges(new Line(scan(text), () => {}), 'nodes'));

test.each([
  ['3e4 3.0d4 .5 -.5E-1 1. +2', ['real 30000', 'real 30000', 'real 0.5', 'real -0.05', 'real 1', 'integer 2']],
  ['x=0,1-10', ['word x', 'symbol =', 'integer 0', 'symbol ,', 'integer 1', 'integer -10']],
  ['2x2x2\t14pt_rule $ note', ['word 2x2x2', 'word 14pt_rule']],
  [`'a $b" "open`, ['string a $b', 'string open']],
  ['1.5.2 1.5e 1e999', ['malformed 1.5.2', 'malformed 1.5e', 'malformed 1e999']],
])('scans %s', (text, tokens) => expect(described(text)).toEqual(tokens));

test('reads every finite number back exactly', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(scan(value.toExponential().replace('e', 'D')).map((token) => token.value + 0)).toEqual([value + 0]);
    }),
  );
});

test('lines do not depend on where the pieces of a file end', () => {
  const bytes = Buffer.from('\uFEFFc 20 °C\r\n\r\nsecond line\nlast');
  fc.assert(
    fc.property(fc.nat(bytes.length), fc.nat(bytes.length), (a, b) => {
      const [first, second] = [Math.min(a, b), Math.max(a, b)];
      expect([
        ...linesOf({
          name: 'deck',
          content: [bytes.subarray(0, first), bytes.subarray(first, second), bytes.subarray(second)],
        }),
      ]).toEqual(['c 20 °C', '', 'second line', 'last']);
    }),
  );
});

test('a keyword tests its capitals only, and matches whole if it has none', () => {
  expect(['coord', 'coordXYZ', 'coor'].map((word) => matches('COORDinates', word))).toEqual([true, true, false]);
  expect(['nu', 'number'].map((word) => matches('nu', word))).toEqual([true, false]);
});

describe('lists', () => {
  test.each([
    ['1-3, 7 9 to 10', [1, 2, 3, 7, 9, 10]],
    ['5 -6 1 - 2 4- 5', [5, 6, 1, 2, 4, 5]],
    ['8-3 by -2 1-6 by 5 1', [8, 6, 4, 1, 6, 1]],
    ['1 2 3.0 4', [1, 2]],
  ])('%s', (text, numbers) => expect(listOf(text)).toEqual(numbers));

  test.each(['9-3', '1-5 by 0', '1-5 by -1', '-4', '1 to'])('%s is refused', (text) =>
    expect(() => listOf(text)).toThrow(),
  );
});
