import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bisect } from '../../src/mesh/partition.js';

test('cuts elements along a line into runs of neighbours, whatever their order', () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(50), { minLength: 1, maxLength: 300, size: 'max' }),
      fc.integer({ min: 1, max: 20 }),
      (places, size) => {
        const pieces: Int32Array[] = [];
        bisect(Int32Array.from(places.keys()), Float64Array.from(places.flatMap((y) => [0, y, 0])), size, pieces);
        const byPlace = (a: number, b: number): number => places[a] - places[b] || a - b;
        expect(pieces.flatMap((piece) => [...piece].sort(byPlace))).toEqual([...places.keys()].sort(byPlace));
        expect(pieces.length).toBe(Math.ceil(places.length / size));
      },
    ),
  );
});
