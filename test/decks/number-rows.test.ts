import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { parseFile } from '../../src/decks/warp3d/open-deck.js';
import { NumberRow } from '../../src/decks/warp3d/scanner/number-row.js';
import { Numeral } from '../../src/decks/warp3d/scanner/numeral.js';
import { JobFiles } from '../../src/run/job-files.js';

const real = fc.stringMatching(/^[-+]?(\d{1,19}\.?\d{0,9}|\.\d{1,19})([eEdD][-+]?\d{1,2})?$/);
const whole = fc.stringMatching(/^\d{1,4}$/);
const slip = fc.constantFrom('1.5.2', '1e', '2x', '-3', '4-6', '1e101', 'x', '$ note', '99999999999', '1\nc\n');
const gap = fc.oneof(
  { arbitrary: fc.constantFrom(' ', '  ', '\t', ', ', ',\n', ', \n  '), weight: 20 },
  fc.constantFrom(',', ' ,', ',,', '', ',\n\n', ' '.repeat(20), ' '.repeat(21)),
);

function block(number: fc.Arbitrary<string>, minLength: number, maxLength: number): fc.Arbitrary<string> {
  const field = fc.tuple(gap, fc.oneof({ arbitrary: number, weight: 30 }, slip)).map((parts) => parts.join(''));
  const row = fc.tuple(fc.constantFrom('', ' '), whole, fc.array(field, { minLength, maxLength }));
  return fc
    .array(row, { minLength: 3, maxLength: 8 })
    .map((rows) => rows.map((parts) => parts.flat().join('')).join('\n'));
}

function parse(content: string): unknown {
  const { items, spans, text } = parseFile({ name: 'deck', identity: '', content }, new JobFiles());
  return { items, spans, hash: text.hashOf(text.lineCount) };
}

test('reads a numeral as the language does', () => {
  const numeral = new Numeral();
  fc.assert(
    fc.property(real, (text) => {
      numeral.read(` ${text} 1`, 1);
      expect([numeral.value, numeral.end]).toEqual([Number(text.replace(/d/i, 'e')), 1 + text.length]);
    }),
    { numRuns: 1000 },
  );
});

test('reads plain rows of a mesh as their tokens would be read', () => {
  const heading = fc.constantFrom('coordinates', '*echo on\ncoordinates clear', '*echo off\ncoordinates\ndefault z x');
  let plainRows = 0;
  fc.assert(
    fc.property(heading, block(real, 2, 4), block(whole, 0, 9), (head, coordinates, incidences) => {
      const deck = `${head}\n${coordinates}\nincidences\n${incidences}\n`;
      const read = vi.spyOn(NumberRow.prototype, 'read');
      const fast = parse(deck);
      plainRows += read.mock.results.filter(({ value }) => value).length;
      read.mockReturnValue(false);
      const slow = parse(deck);
      read.mockRestore();
      expect(fast).toEqual(slow);
    }),
    { numRuns: 200 },
  );
  expect(plainRows).toBeGreaterThan(500);
});
