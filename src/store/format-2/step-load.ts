// Format 2 is written with only the multipliers that are not zero. Format 1 has one for every pattern in every step.

import * as v from 'valibot';
import { fracture, progressEntries } from '../format-1/analysis.js';
import { modelEntries } from '../format-1/model.js';
import type { Counts } from '../format-1/parts.js';
import { agreeing, quotient, real, step, whole } from '../format-1/parts.js';

export const sparseMultipliers = (dense: readonly number[]): { pattern: number; multiplier: number }[] =>
  dense.flatMap((multiplier, pattern) => (multiplier === 0 ? [] : [{ pattern, multiplier }]));

function stepLoad() {
  const sparse = v.pipe(
    v.array(v.strictObject({ pattern: whole(0), multiplier: real })),
    v.check((list) =>
      list.every(({ pattern, multiplier }, k) => multiplier !== 0 && (k === 0 || pattern > list[k - 1].pattern)),
    ),
  );
  return v.strictObject({ multipliers: sparse, constraints: real });
}

export const sparseLoads = (counts: Counts) =>
  v.strictObject({
    ...modelEntries(counts).loads.entries,
    stepRuns: v.array(agreeing({ first: step, last: step, load: stepLoad() }, ({ first, last }) => first <= last)),
  });

export const sparseProgressEntries = (counts: Counts) => ({
  ...progressEntries(counts),
  accumulated: stepLoad(),
  lastLoad: stepLoad(),
});

export function sparseFracture(counts: Counts) {
  const record = v.optional(
    v.strictObject({ step, j: real, k: quotient(Number.NaN), load: stepLoad(), reaction: real }),
  );
  return v.strictObject({
    ...fracture(counts).entries,
    j: v.strictObject({ first: record, previous: record, last: record, scaledStep: v.optional(step) }),
  });
}
