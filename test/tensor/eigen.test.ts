import fc from 'fast-check';
import { expect, test } from 'vitest';
import { symmetricEigen } from '../../src/tensor/eigen.js';
import { apply, expectClose, product, rotation, tensorOf, transpose } from '../support/numbers.js';

test('finds the eigenvalues of a rotated diagonal matrix, also repeated ones', () => {
  const value = fc.integer({ min: -3, max: 3 });
  fc.assert(
    fc.property(fc.tuple(value, value, value), fc.integer({ min: 0, max: 60 }), (diagonal, turn) => {
      const r = rotation([1, turn % 5, -2], turn / 10);
      const matrix = product(product(r, tensorOf([...diagonal, 0, 0, 0])), transpose(r));
      const [values, vectors] = [new Float64Array(3), new Float64Array(9)];
      symmetricEigen(Float64Array.from(matrix.flat()), values, vectors);
      expectClose(
        values,
        diagonal.toSorted((a, b) => b - a),
        1e-13,
      );
      for (let i = 0; i < 3; i++) {
        const vector = vectors.subarray(3 * i, 3 * i + 3);
        expectClose(Math.hypot(...vector), 1, 1e-13);
        expect(Math.hypot(...apply(matrix, vector).map((entry, k) => entry - values[i] * vector[k]))).toBeLessThan(
          1e-12,
        );
      }
    }),
  );
});
