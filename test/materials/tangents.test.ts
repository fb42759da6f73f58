import fc from 'fast-check';
import { describe, test } from 'vitest';
import { MATERIALS } from '../support/models.js';
import { expectClose, product, randomStream, rotation, tensorOf, transpose, voigtOf } from '../support/numbers.js';
import { PointDriver } from './point.js';

describe.each(Object.entries(MATERIALS))('%s', (_name, material) => {
  const increments = (seed: number, size: number) => {
    const random = randomStream(seed);
    // A strong deviator, and little change of volume, as in plastic flow.
    return [0, 1, 2].map(() => {
      const [a, b, ...shears] = Array.from({ length: 5 }, () => size * random());
      return [a, b, -a - b + 0.05 * size * random(), ...shears];
    });
  };

  test('has the derivative of its stress as tangent', () => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(2e-4, 4e-3, 0.03), (seed, size) => {
        // The cyclic update jumps where its count of parts changes, and a loose tolerance fixes that count.
        const driver = new PointDriver(
          material[0] === 'cyclic' ? ['cyclic', { ...material[1], sig_tol: 1e3 }] : material,
        );
        const [first, second, last] = increments(seed, size);
        driver.advance(first, 30);
        driver.advance(second, 30);
        const stressAt = (j: number, change: number) => driver.attempt(last.with(j, last[j] + change), 30).stress;
        const columns = last.map((_, j) => {
          const [above, below] = [stressAt(j, 1e-7), stressAt(j, -1e-7)];
          return Array.from(above, (value, i) => (value - below[i]) / 2e-7);
        });
        expectClose(driver.attempt(last, 30).tangent, transpose(columns).flat(), 2e-5);
      }),
      { numRuns: 25 },
    );
  });

  if (['mises', 'gurson'].includes(material[0]) && !`${Object.keys(material[1])}`.match(/m_power|curves/))
    test('has, for early iterations, the tangent of a small further step', () => {
      const driver = new PointDriver(material);
      const [increment] = increments(1, 0.01);
      const early = driver.attempt(increment, 0, true).tangent;
      driver.advance(increment);
      expectClose(early, driver.attempt(increment.map((strain) => 1e-5 * strain)).tangent, 2e-3);
    });

  test('is isotropic', () => {
    fc.assert(
      // The larger steps are divided into parts by some models.
      fc.property(fc.nat(), fc.constantFrom(0.004, 0.03), (seed, size) => {
        const r = rotation([1, 2, seed % 7], 1 + (seed % 5));
        const turn = (voigt: number[], shear: number) =>
          voigtOf(
            product(product(r, tensorOf(voigt.map((value, k) => (k < 3 ? value : value / shear)))), transpose(r)),
            shear,
          );
        const [plain, turned] = [new PointDriver(material), new PointDriver(material)];
        for (const increment of increments(seed, size)) {
          plain.advance(increment);
          turned.advance(turn(increment, 2));
        }
        expectClose(turned.stress, turn([...plain.stress], 1), 1e-8);
        expectClose(turned.work, plain.work, 1e-8);
      }),
      { numRuns: 10 },
    );
  });
});
