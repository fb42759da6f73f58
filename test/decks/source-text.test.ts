import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SourceText } from '../../src/decks/warp3d/source-text.js';

test('the hash after any row that a command follows is that of the lines so far, wherever the chunks end', () => {
  fc.assert(
    fc.property(fc.oneof(fc.nat(4000), fc.constantFrom(1023, 1024, 1025, 2047, 2048)), (count) => {
      const text = new SourceText();
      const rows = Array.from({ length: count }, (_, k) => `${k} 0 0 `);
      for (const row of rows) text.add(row, true);
      text.add('compute ', false);
      for (let k = 0; k < 2100; k++) text.add('1 ', true);
      const whole = rows.map((row) => `${row}\n`).join('');
      expect(text.hashOf(count)).toBe(createHash('sha256').update(whole).digest('hex'));
      expect([text.line(count + 1), text.hashOf(count + 2102)]).toEqual(['compute ', undefined]);
    }),
  );
});
