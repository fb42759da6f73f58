import type { Lists } from './lists.js';
import { processLimit } from './memory-limits.js';
import type { ArrayType } from './shared.js';

const PAGE_BYTES = 65536;
const MAXIMUM_PAGES = 65536;
/** A cache line, so that threads that write neighbouring arrays do not share one. */
const ALIGNMENT = 64;
/** Vector loads may run this far past the end of an array. */
const SLACK_BYTES = 64;

/** The most that one WebAssembly memory can hold. */
const ARENA_CAPACITY = (MAXIMUM_PAGES - 1) * PAGE_BYTES;

/**
 * A shared memory reserves address space for its maximum size at once. A solver has several memories, so each takes at
 * most an eighth of what the process may have.
 */
const reservedPages = (): number => Math.min(MAXIMUM_PAGES, Math.floor(processLimit('address space') / 8 / PAGE_BYTES));

/** The data of a solver do not fit in the memory that it can address. */
export class CapacityError extends Error {}

/**
 * A shared WebAssembly memory, handed out as typed arrays. SIMD kernels address an array by its `byteOffset`,
 * so all the arrays of one kernel call must come from one arena.
 */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: reservedPages(), shared: true });
  private used = ALIGNMENT;
  private everUsed = 0;

  /** `largestArray` is the size in bytes above which `allocateStaged` keeps an array outside the arena. */
  constructor(readonly largestArray: number = 0.275 * reservedPages() * PAGE_BYTES) {}

  /** Returns a zeroed array. Its pages cost no physical memory until they are written. */
  allocate<T>(type: ArrayType<T>, length: number): T {
    const offset = this.used;
    const end = offset + Math.ceil((length * type.BYTES_PER_ELEMENT + SLACK_BYTES) / ALIGNMENT) * ALIGNMENT;
    if (end > ARENA_CAPACITY) throw new CapacityError('its data exceed the 4 GiB of one WebAssembly memory');
    const missing = end - this.memory.buffer.byteLength;
    if (missing > 0) this.grow(Math.ceil(missing / PAGE_BYTES));
    if (offset < this.everUsed)
      new Uint8Array(this.memory.buffer, offset, Math.min(end, this.everUsed) - offset).fill(0);
    this.used = end;
    this.everUsed = Math.max(this.everUsed, end);
    return new type(this.memory.buffer, offset, length);
  }

  copyIntegers(values: ArrayLike<number>): Int32Array {
    const copy = this.allocate(Int32Array, values.length);
    copy.set(values);
    return copy;
  }

  copyLists({ start, entries }: Lists): Lists {
    return { start: this.copyIntegers(start), entries: this.copyIntegers(entries) };
  }

  /** Returns the current end of the allocations, which `rewind` can later go back to. */
  mark(): number {
    return this.used;
  }

  /** Takes back every array that was allocated after the mark, or all of them. */
  rewind(mark: number = ALIGNMENT): void {
    this.used = mark;
  }

  private grow(pages: number): void {
    try {
      this.memory.grow(pages);
    } catch {
      throw new CapacityError('the machine refused more memory');
    }
  }
}
