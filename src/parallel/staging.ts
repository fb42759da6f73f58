// An array that would crowd an arena lies outside it, and each piece is copied in when a kernel needs it.

import type { Arena } from './arena.js';
import { type ArrayType, sharedArray } from './shared.js';

type Reals = Float64Array | Float32Array;

export interface Staged<T extends Reals> {
  readonly values: T;
  /** One buffer in the arena for each thread, to copy pieces into. It is empty if `values` lies in the arena. */
  readonly stages: readonly T[];
}

export function allocateStaged<T extends Reals>(
  type: ArrayType<T>,
  length: number,
  longestPiece: number,
  arena: Arena,
  threadCount: number,
): Staged<T> {
  if (length * type.BYTES_PER_ELEMENT <= arena.largestArray)
    return { values: arena.allocate(type, length), stages: [] };
  return {
    values: sharedArray(type, length),
    stages: Array.from({ length: threadCount }, () => arena.allocate(type, longestPiece)),
  };
}

/**
 * Makes entries `first` … `end` − 1 readable by a kernel, and returns the address that entry 0 would then have. That
 * address may be negative, and wraps around in the kernel's 32-bit arithmetic.
 */
export function stage({ values, stages }: Staged<Reals>, thread: number, first: number, end: number): number {
  if (stages.length === 0) return values.byteOffset;
  stages[thread].set(values.subarray(first, end));
  return stages[thread].byteOffset - first * values.BYTES_PER_ELEMENT;
}
