/** The whole numbers from `first` to `last`, in steps of `stride`. */
export interface Range {
  readonly first: number;
  readonly last: number;
  readonly stride: number;
}

export function countOf(ranges: readonly Range[]): number {
  return ranges.reduce((count, { first, last, stride }) => count + Math.floor((last - first) / stride) + 1, 0);
}

/**
 * Appends the numbers of the ranges to `numbers`, keeping order and repeats. A range may be huge, so check `countOf`
 * first.
 */
export function expand(ranges: readonly Range[], numbers: number[] = []): number[] {
  for (const { first, last, stride } of ranges)
    for (let number = first; (last - number) * stride >= 0; number += stride) numbers.push(number);
  return numbers;
}

export function includes(ranges: readonly Range[], number: number): boolean {
  return ranges.some(
    ({ first, last, stride }) => (number - first) % stride === 0 && (number - first) * (last - number) >= 0,
  );
}
