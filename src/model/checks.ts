import type { Plugin } from '../materials/plugins/loaded.js';

/** A model was given something that it cannot take, or is not complete. */
export class ModelError extends Error {
  override readonly name = 'ModelError';

  constructor(
    message: string,
    /** The number of the element at fault, if the fault lies in one. */
    readonly element?: number,
  ) {
    super(message);
  }
}

/** Numbers of nodes, elements or steps, counted from 1. */
export type Numbers = Iterable<number>;

/** Counts beyond these are refused before any memory is taken. A `Map` holds 2²⁴ entries at most. */
export const LIMITS = {
  nodes: 16_000_000,
  elements: 16_000_000,
  steps: 9_999_999,
  pathSteps: 1_000_000,
  listLength: 32_000_000,
  coordinate: 1e30,
  number: 1e100,
} as const;

export function checkFinite(value: number, what: string): number {
  if (!Number.isFinite(value)) throw new ModelError(`${what} must be a finite number, not ${value}`);
  if (Math.abs(value) > LIMITS.number)
    throw new ModelError(`${what} must not exceed ${LIMITS.number}, as ${value} does`);
  return value;
}

export function checkCoordinate(value: number): void {
  if (!(Math.abs(value) <= LIMITS.coordinate))
    throw new ModelError(`each coordinate must be a finite number of ${LIMITS.coordinate} at most, not ${value}`);
}

/** Turns a number from 1 to `count` into an index. */
export function indexOf(number: number, count: number, what: string): number {
  if (Number.isInteger(number) && number >= 1 && number <= count) return number - 1;
  throw new ModelError(
    count === 0
      ? `the number of ${what}s must be given first`
      : `there is no ${what} ${number}: ${what}s run from 1 to ${count}`,
  );
}

/** Turns a list of numbers into indices. The whole list is thus checked before the caller changes anything. */
export function indicesOf(numbers: Numbers, count: number, what: string): number[] {
  if (!numbers?.[Symbol.iterator]) throw new ModelError(`${what}s must be given as a list, not as ${numbers}`);
  const indices: number[] = [];
  for (const number of numbers) indices.push(indexOf(number, count, what));
  return indices;
}

/** What the parts of a model share. */
export interface ModelContext {
  readonly plugins: readonly Plugin[];
  warn(message: string): void;
  /** Whether an analysis has begun. */
  isLocked(): boolean;
  /** Throws once an analysis has begun. */
  requireUnlocked(what: string): void;
}

export type Requirement = readonly [holds: (value: number) => boolean, wording: string];

export const POSITIVE: Requirement = [(value) => value > 0 && Number.isFinite(value), 'be positive'];
export const COUNT: Requirement = [(value) => Number.isInteger(value) && value >= 1, 'be a whole number from 1 up'];
export const FINITE: Requirement = [Number.isFinite, 'be a finite number'];

export function checkChoice<T>(value: T, choices: readonly T[], what: string): void {
  if (!choices.includes(value)) throw new ModelError(`${what} must be one of ${choices.join(', ')}; not ${value}`);
}

export function checkNumber(value: number, [holds, wording]: Requirement, what: string): void {
  if (!holds(value)) throw new ModelError(`${what} must ${wording}, not ${value}`);
}
