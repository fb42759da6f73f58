import type { Field } from '../results/field.js';
import type { Results } from '../results/results.js';

/** The results of a step, with what headings say of them. */
export interface Snapshot {
  readonly results: Results;
  readonly step: number;
  readonly loading: string;
}

/**
 * Returns zero for a magnitude up to `least`, and otherwise the value, so that written exponents keep to two digits.
 */
export function flushed(value: number, least: number): number {
  return Math.abs(value) <= least ? 0 : value;
}

export function rowOf({ width, values }: Field, index: number): Float64Array {
  return values.subarray(index * width, (index + 1) * width);
}

/** Returns the sum of each column over some rows. */
export function totalsOf(field: Field, indices: Iterable<number>): number[] {
  const totals = new Array<number>(field.width).fill(0);
  for (const index of indices) for (const [k, value] of rowOf(field, index).entries()) totals[k] += value;
  return totals;
}
