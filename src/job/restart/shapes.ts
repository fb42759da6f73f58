// The small parts of the shape of a restart file. Long lists are tested in one loop, and not value by value.

import * as v from 'valibot';
import { LIMITS } from '../../model/checks.js';

export type Shape = v.GenericSchema;

/** The counts of the model, by which its arrays and indices go. */
export interface Counts {
  readonly nodes: number;
  readonly elements: number;
}

const fits = (test: (value: unknown) => boolean): Shape => v.custom(test);
const isWithin = (value: unknown, least: number, end: number): boolean =>
  Number.isInteger(value) && (value as number) >= least && (value as number) < end;

export const real: Shape = fits(Number.isFinite);
export const whole = (least: number, end: number = Number.MAX_SAFE_INTEGER): Shape =>
  fits((value) => isWithin(value, least, end));
export const step: Shape = whole(0, LIMITS.steps + 2);
export const text: Shape = v.string();
export const flag: Shape = v.boolean();

export const reals = (length?: number): Shape =>
  fits((list) => Array.isArray(list) && list.length === (length ?? list.length) && list.every(Number.isFinite));
export const indices = (end: number, least = 0): Shape =>
  fits((list) => Array.isArray(list) && list.every((value) => isWithin(value, least, end)));

/** Those that a user knows nodes and elements by. */
export const numbers: Shape = indices(2 ** 31, 1);
export const point: Shape = reals(3);

type ArrayKind = typeof Float64Array | typeof Float32Array | typeof Int32Array | typeof Uint8Array;

/** With any of the lengths, or with any length if there are none. */
export function typed(
  kind: ArrayKind,
  lengths: readonly number[],
  holds: (value: number) => boolean = Number.isFinite,
): Shape {
  return fits((array) => {
    if (!(array instanceof kind) || (lengths.length > 0 && !lengths.includes(array.length))) return false;
    for (let k = 0; k < array.length; k++) if (!holds(array[k])) return false;
    return true;
  });
}

export const doubles = (...lengths: number[]): Shape => typed(Float64Array, lengths);
export const bytes = (most: number, ...lengths: number[]): Shape =>
  typed(Uint8Array, lengths, (value) => value <= most);
export const integers = (least: number, end: number, ...lengths: number[]): Shape =>
  typed(Int32Array, lengths, (value) => value >= least && value < end);

/** An object whose lists must also agree with each other. */
export function agreeing<T>(entries: v.ObjectEntries, agree: (value: T) => boolean): Shape {
  return v.pipe(
    v.object(entries),
    v.check((value) => agree(value as T)),
  );
}

/** Each value has the type of the default's. Where that is `null`, `others` says what else it may be. */
export function like(defaults: object, others: Readonly<Record<string, Shape>> = {}): Shape {
  const shapeOf = (value: unknown): Shape =>
    value === null
      ? v.nullable(real)
      : typeof value === 'number'
        ? real
        : typeof value === 'boolean'
          ? flag
          : Array.isArray(value)
            ? numbers
            : text;
  return v.object(
    Object.fromEntries(Object.entries(defaults).map(([key, value]) => [key, others[key] ?? shapeOf(value)])),
  );
}
