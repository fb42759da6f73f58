// The multipliers of load patterns. They are sparse, since a deck with a moving source has a pattern for every step.

import { bisector } from 'd3-array';

interface PatternMultiplier {
  /** The index of the pattern. */
  readonly pattern: number;
  readonly multiplier: number;
}

/** The multipliers that are not zero, in ascending order of their patterns. */
export type Multipliers = readonly PatternMultiplier[];

const byPattern = bisector((entry: PatternMultiplier) => entry.pattern);

export function multiplierOf(multipliers: Multipliers, pattern: number): number {
  const entry = multipliers[byPattern.left(multipliers, pattern)];
  return entry?.pattern === pattern ? entry.multiplier : 0;
}

/** Returns the sums of some multipliers, which may come in any order and may repeat a pattern. */
export function gatherMultipliers(entries: readonly PatternMultiplier[]): Multipliers {
  const sums = new Map<number, number>();
  for (const { pattern, multiplier } of entries) sums.set(pattern, (sums.get(pattern) ?? 0) + multiplier);
  return Array.from(sums, ([pattern, multiplier]) => ({ pattern, multiplier }))
    .filter(({ multiplier }) => multiplier !== 0)
    .sort((a, b) => a.pattern - b.pattern);
}

export function scaleMultipliers(multipliers: Multipliers, factor: number): Multipliers {
  return gatherMultipliers(
    multipliers.map(({ pattern, multiplier }) => ({ pattern, multiplier: multiplier * factor })),
  );
}

/** What a sum shares with its first term. A mark stands for the term, so that no sum keeps all earlier ones alive. */
interface Origin {
  readonly mark: symbol;
  readonly markOfTerm: symbol | undefined;
  readonly sharedLength: number;
}

const origins = new WeakMap<Multipliers, Origin>();

/** Returns a + b. */
export function addMultipliers(a: Multipliers, b: Multipliers): Multipliers {
  if (b.length === 0) return a;
  const [start, end] = [byPattern.left(a, b[0].pattern), byPattern.right(a, b[b.length - 1].pattern)];
  const changed = gatherMultipliers(a.slice(start, end).concat(b));
  const sum = (start === a.length ? a : a.slice(0, start)).concat(changed, a.slice(end));
  origins.set(sum, { mark: Symbol(), markOfTerm: origins.get(a)?.mark, sharedLength: start });
  return sum;
}

/** Returns a count of leading entries that two lists are known to share: all, some if `b` is a sum of `a`, or else none. */
export function sharedLength(a: Multipliers, b: Multipliers): number {
  if (a === b) return a.length;
  const origin = origins.get(b);
  return origin?.markOfTerm && origin.markOfTerm === origins.get(a)?.mark ? origin.sharedLength : 0;
}
