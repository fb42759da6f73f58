// Checks against a published or derived value. They are tests, and `npm run verify` collects them into a table.

import { appendFileSync } from 'node:fs';
import { expect } from 'vitest';

const ROWS = process.env.WEFT3D_VERIFICATION_ROWS;

type Values = number | ArrayLike<number>;
const listOf = (values: Values) => (typeof values === 'number' ? [values] : Array.from(values));
const shown = (values: number[], digits: number) => values.map((value) => Number(value.toPrecision(digits))).join(', ');
const small = (value: number) => (value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(0) : shown([value], 3));

function record(source: string, quantity: string, cells: string[], passed: boolean) {
  if (ROWS)
    appendFileSync(ROWS, `${JSON.stringify({ source, quantity, cells, passed, file: expect.getState().testPath })}\n`);
  expect.soft(passed, `${source}, ${quantity}: ${cells.join(' | ')}`).toBe(true);
}

/** Each value lies within the tolerance of its own expected one. Against one expected value, the worst is shown. */
export function verify(
  source: string,
  quantity: string,
  ours: Values,
  expected: Values,
  tolerance: number | { absolute: number },
) {
  const wanted = listOf(expected);
  let found = listOf(ours);
  if (wanted.length === 1 && found.length > 1 && !found.some(Number.isNaN))
    found = [
      found.reduce((worst, value) => (Math.abs(value - wanted[0]) > Math.abs(worst - wanted[0]) ? value : worst)),
    ];
  const allowed = (value: number) => (typeof tolerance === 'number' ? tolerance * Math.abs(value) : tolerance.absolute);
  const passed =
    found.length === wanted.length && wanted.every((value, k) => Math.abs(found[k] - value) <= allowed(value));
  const limit =
    typeof tolerance !== 'number'
      ? `± ${small(tolerance.absolute)}`
      : tolerance < 1e-4
        ? small(tolerance)
        : `${shown([100 * tolerance], 3)} %`;
  const ourText = found.map((value, k) => (wanted[k] === 0 ? small(value) : shown([value], 6))).join(', ');
  record(source, quantity, [shown(wanted, 6), ourText, limit], passed);
}

export function verifyBound(
  source: string,
  quantity: string,
  ours: number,
  relation: 'at most' | 'at least',
  bound: number,
) {
  record(
    source,
    quantity,
    [`${relation} ${small(bound)}`, small(ours), ''],
    relation === 'at most' ? ours <= bound : ours >= bound,
  );
}
