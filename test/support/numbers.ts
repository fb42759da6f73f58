import { expect } from 'vitest';

/** A seeded stream of numbers in [−1, 1). */
export function randomStream(seed: number): () => number {
  let state = (seed * 2654435761) >>> 0 || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 31 - 1;
  };
}

export const largest = (values: ArrayLike<number>) =>
  Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest difference over the largest expected value. NaN stays NaN, and so fails any comparison. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  expect(actual.length).toBe(expected.length);
  return largest(Array.from(actual, (value, k) => value - expected[k])) / (largest(expected) || 1);
}

export function expectClose(
  actual: ArrayLike<number> | number,
  expected: ArrayLike<number> | number,
  tolerance: number,
) {
  const list = (values: ArrayLike<number> | number) => (typeof values === 'number' ? [values] : values);
  const shown = `${Array.from(list(actual)).slice(0, 8)} against ${Array.from(list(expected)).slice(0, 8)}`;
  expect(relativeError(list(actual), list(expected)), shown).toBeLessThanOrEqual(tolerance);
}

export type Matrix = number[][];

export const product = (a: Matrix, b: Matrix): Matrix =>
  a.map((row) => b[0].map((_, j) => row.reduce((sum, value, k) => sum + value * b[k][j], 0)));
export const transpose = (a: Matrix): Matrix => a[0].map((_, j) => a.map((row) => row[j]));
export const apply = (a: Matrix, x: ArrayLike<number>) =>
  a.map((row) => row.reduce((sum, value, k) => sum + value * x[k], 0));

/** Gauss–Jordan with pivoting. */
export function inverse(a: Matrix): Matrix {
  const rows = a.map((row, i) => [...row, ...row.map((_, j) => (i === j ? 1 : 0))]);
  for (let i = 0; i < a.length; i++) {
    const best = rows.reduce((at, row, k) => (k > i && Math.abs(row[i]) > Math.abs(rows[at][i]) ? k : at), i);
    [rows[i], rows[best]] = [rows[best], rows[i]];
    rows[i] = rows[i].map((value) => value / rows[i][i]);
    for (const [k, row] of rows.entries()) if (k !== i) rows[k] = row.map((value, j) => value - row[i] * rows[i][j]);
  }
  return rows.map((row) => row.slice(a.length));
}

/** Rodrigues' formula. */
export function rotation(axis: number[], angle: number): Matrix {
  const [x, y, z] = axis.map((value) => value / Math.hypot(...axis));
  const spin = [
    [0, -z, y],
    [z, 0, -x],
    [-y, x, 0],
  ];
  const square = product(spin, spin);
  return spin.map((row, i) =>
    row.map((value, j) => (i === j ? 1 : 0) + Math.sin(angle) * value + (1 - Math.cos(angle)) * square[i][j]),
  );
}

export const tensorOf = ([xx, yy, zz, xy, yz, xz]: number[]): Matrix => [
  [xx, xy, xz],
  [xy, yy, yz],
  [xz, yz, zz],
];
export const voigtOf = (t: Matrix, shearFactor = 1) => [
  t[0][0],
  t[1][1],
  t[2][2],
  ...[t[0][1], t[1][2], t[0][2]].map((value) => shearFactor * value),
];

/** There are values, and each is close to the one that is expected. */
export function expectAllClose(actual: number[], expected: number, tolerance: number) {
  expect(actual.length).toBeGreaterThan(0);
  expectClose(
    actual,
    actual.map(() => expected),
    tolerance,
  );
}
