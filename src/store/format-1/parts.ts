// The small parts of the schemas of restart files. Long lists are tested in one loop, and not value by value.
//
// This folder is frozen: it says what format 1 is, and imports nothing that a later release might change.

import * as v from 'valibot';

export type Schema<T> = v.GenericSchema<T>;

/** The counts of the model, by which its arrays and indices go. */
export interface Counts {
  readonly nodes: number;
  readonly elements: number;
}

export const LARGEST_NUMBER = 1e100;

const isWithin = (value: unknown, least: number, end: number): boolean =>
  Number.isInteger(value) && (value as number) >= least && (value as number) < end;

export const real: Schema<number> = v.custom(Number.isFinite);
/** A whole number from `least` up to, but not including, `end`. */
export const whole = (least: number, end: number = Number.MAX_SAFE_INTEGER): Schema<number> =>
  v.custom((value) => isWithin(value, least, end));
export const step: Schema<number> = whole(0, 10_000_001);
export const text: Schema<string> = v.string();
export const flag: Schema<boolean> = v.boolean();
export const fileName: Schema<string> = v.custom((name) => typeof name === 'string' && !name.includes('\0'));

/** A number that need not be finite. Format 1 has `null` for those that are not, which is read as `standIn`. */
export const quotient = (standIn: number): v.GenericSchema<number | null, number> =>
  v.pipe(
    v.custom<number | null>((value) => value === null || typeof value === 'number'),
    v.transform((value) => value ?? standIn),
  );

export const reals = (length?: number): Schema<number[]> =>
  v.custom((list) => Array.isArray(list) && list.length === (length ?? list.length) && list.every(Number.isFinite));
export const indices = (end: number, least = 0): Schema<number[]> =>
  v.custom((list) => Array.isArray(list) && list.every((value) => isWithin(value, least, end)));

/** The numbers by which a user knows nodes and elements. */
export const numbers: Schema<number[]> = indices(2 ** 31, 1);
export const point: Schema<[number, number, number]> = v.strictTuple([real, real, real]);

type TypedArray = Float64Array | Float32Array | Int32Array | Uint8Array;

/** An array with one of the lengths, or with any length if none is given, whose values all pass a test. */
export function typed<T extends TypedArray>(
  kind: (new (length: number) => unknown) & { readonly prototype: T },
  lengths: readonly number[],
  holds: (value: number) => boolean = Number.isFinite,
): Schema<T> {
  return v.custom((array) => {
    if (!(array instanceof kind) || (lengths.length > 0 && !lengths.includes(array.length))) return false;
    for (let k = 0; k < array.length; k++) if (!holds(array[k])) return false;
    return true;
  });
}

export const doubles = (...lengths: number[]): Schema<Float64Array> => typed(Float64Array, lengths);
export const bytes = (most: number, ...lengths: number[]): Schema<Uint8Array> =>
  typed(Uint8Array, lengths, (value) => value <= most);
export const integers = (least: number, end: number, ...lengths: number[]): Schema<Int32Array> =>
  typed(Int32Array, lengths, (value) => value >= least && value < end);

/** An object whose values must also agree with each other. */
export function agreeing<const Entries extends v.ObjectEntries>(
  entries: Entries,
  agree: (value: v.InferOutput<v.StrictObjectSchema<Entries, undefined>>) => boolean,
): v.GenericSchema<unknown, v.InferOutput<v.StrictObjectSchema<Entries, undefined>>> {
  return v.pipe(v.strictObject(entries), v.check(agree));
}
