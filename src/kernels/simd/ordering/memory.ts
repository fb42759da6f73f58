// Arrays and records in a shared memory, which each thread takes from a stack of its own.

/** The loader provides this, under the name of this file. */
declare function throwOutOfMemory(): void;

/** An array without a length or checks. The object is the address of its first element. */
@unmanaged
@final
export class Values<T> {
  @inline @operator('[]') get(index: i32): T {
    return load<T>(changetype<usize>(this) + ((index as usize) << alignof<T>()));
  }

  @inline @operator('[]=') set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((index as usize) << alignof<T>()), value);
  }

  /** Returns the part of this array that begins at an index. */
  @inline from(index: i32): Values<T> {
    return changetype<Values<T>>(changetype<usize>(this) + ((index as usize) << alignof<T>()));
  }

  fill(value: T, length: i32): Values<T> {
    for (let i = 0; i < length; i++) this[i] = value;
    return this;
  }

  copy(source: Values<T>, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (length as usize) << alignof<T>());
  }
}

export type Integers = Values<i32>;
export type Bytes = Values<u8>;

/** The memory grows by this much more than it must, since growing a shared memory is slow. */
const SPARE_PAGES = 8;

let top: usize = 0;
let limit: usize = 0;

/** Gives this thread a stack that ends before `end`. The memory grows as the stack reaches beyond it. */
export function useStack(begin: usize, end: usize): void {
  top = begin;
  limit = end;
}

export function stackTop(): usize {
  return top;
}

/** Takes back all that was reserved since `stackTop` returned the mark. */
export function rewind(mark: usize): void {
  top = mark;
}

/** Returns the address of some bytes, which are not cleared. */
export function reserve(bytes: u64): usize {
  const address = top;
  const end = (address as u64) + ((bytes + 15) & ~15);
  if (end > (limit as u64)) throwOutOfMemory();
  top = end as usize;
  const missingPages = ((top >> 16) as i32) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages + SPARE_PAGES) < 0) throwOutOfMemory();
  return address;
}

export function values<T>(length: i32): Values<T> {
  return changetype<Values<T>>(reserve((length as u32 as u64) << alignof<T>()));
}

export function integers(length: i32): Integers {
  return values<i32>(length);
}

export function filled(length: i32, value: i32): Integers {
  return integers(length).fill(value, length);
}

export function record<T>(): T {
  return changetype<T>(reserve(offsetof<T>()));
}

/** Replaces counts, which begin at index 1, by the starts of lists of those lengths, and returns a copy of the starts. */
export function accumulate(start: Integers, count: i32): Integers {
  const next = integers(count);
  for (let i = 0; i < count; i++) {
    next[i] = start[i];
    start[i + 1] += start[i];
  }
  return next;
}
