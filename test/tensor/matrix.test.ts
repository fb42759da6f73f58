import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DenseFactor } from '../../src/tensor/lu.js';
import { exponential3, halfLogarithmNearIdentity } from '../../src/tensor/matrix.js';
import { Spectrum } from '../../src/tensor/spectrum.js';
import { matrixOf } from '../support/crystals.js';
import { range } from '../support/models.js';
import { apply, expectClose, product, randomStream, rotation, transpose } from '../support/numbers.js';
import { determinant, diagonal } from '../support/points.js';

const turned = (seed: number, values: number[]) => {
  const turn = rotation([1, seed % 5, seed % 3], seed % 7);
  return Float64Array.from(product(turn, product(diagonal(...values), transpose(turn))).flat());
};

test('a spectrum finds known eigenvalues, equal ones too, and its vectors are a rotation', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom(0, 1e-15, 1e-9, 1e-3, 2),
      fc.constantFrom(0, 1e-12, 0.3),
      (seed, first, second) => {
        const [values, spectrum, composed] = [[1 - second, 1, 1 + first], new Spectrum(), new Float64Array(9)];
        spectrum.decompose(turned(seed, values));
        spectrum.compose(spectrum.values, composed);
        expectClose(spectrum.values.toSorted(), values, 4e-15);
        expectClose(composed, turned(seed, values), 4e-15);
        expectClose(determinant(matrixOf(spectrum.vectors)), 1, 4e-15);
      },
    ),
  );
});

test('the exponential and the logarithm act on the eigenvalues', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(1e-6, 2.5e-3, 0.1, 3), (seed, size) => {
      const random = randomStream(seed);
      const values = range(1, 3).map(() => size * random());
      const matrix = turned(seed, values);
      exponential3(2, matrix, matrix);
      expectClose(
        matrix,
        turned(
          seed,
          values.map((value) => Math.exp(2 * value)),
        ),
        2e-14,
      );
      if (size > 0.01) return;
      expect(halfLogarithmNearIdentity(matrix)).toBe(true);
      expectClose(matrix, turned(seed, values), 1e-15 / Math.max(...values.map(Math.abs)));
    }),
  );
  expect(halfLogarithmNearIdentity(turned(1, [1, 1.02, 1]))).toBe(false);
});

test('a dense factor solves a system with zeros on its diagonal, and refuses a singular one', () => {
  const random = randomStream(5);
  const rows = range(0, 6).map((i) => range(0, 6).map((j) => (i === j ? 0 : random())));
  const [factor, solution] = [new DenseFactor(7), range(1, 7)];
  const x = Float64Array.from(apply(rows, solution));
  factor.matrix.set(rows.flat());
  expect(factor.factor()).toBe(true);
  factor.solve(x);
  expectClose(x, solution, 1e-13);
  factor.matrix.fill(1);
  expect(factor.factor()).toBe(false);
});
