// The accumulated multipliers of the load patterns, as each step reports them.

import type { Model } from '../model/model.js';
import { multiplierOf } from '../model/multipliers.js';
import type { Progress } from '../procedures/progress.js';
import { describeFactors } from './printout.js';

type Factor = readonly [name: string, factor: number];

/** With more patterns than this, the printout names only those of the step. With a pattern for every step, it would otherwise grow with the square of their count. */
const MOST_PATTERNS_LISTED = 100;

/** Returns the factors of some patterns, by default of all, and then that of the constraints. */
export function loadFactors(
  { loads }: Model,
  { accumulated }: Progress,
  patterns: readonly number[] = [...loads.data.patterns.keys()],
): Factor[] {
  const factorOf = (pattern: number): Factor => [
    loads.data.patterns[pattern].name.slice(0, 8),
    multiplierOf(accumulated.multipliers, pattern),
  ];
  return [...patterns.map(factorOf), ['constraints', accumulated.constraints]];
}

export function describeLoadFactors(model: Model, progress: Progress): string {
  const { length } = model.loads.data.patterns;
  if (length <= MOST_PATTERNS_LISTED) return describeFactors(progress.step, loadFactors(model, progress));
  const changed = progress.lastLoad.multipliers.map(({ pattern }) => pattern);
  const others = length - changed.length;
  const rest = others > 0 ? `      patterns whose factors have not changed in this step: ${others}\n` : '';
  return describeFactors(progress.step, loadFactors(model, progress, changed)) + rest;
}
