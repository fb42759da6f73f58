/** A typed array constructor, such as `Float64Array`. */
export interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** A zeroed array that every thread of a pool can read and write. */
export function sharedArray<T>(type: ArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT), 0, length);
}

export function sharedIntegers(values: ArrayLike<number>): Int32Array {
  const copy = sharedArray(Int32Array, values.length);
  copy.set(values);
  return copy;
}

export function sharedReals(values: ArrayLike<number>): Float64Array {
  const copy = sharedArray(Float64Array, values.length);
  copy.set(values);
  return copy;
}
