import { loadOrderingKernels } from '../../kernels/ordering.js';
import { Arena } from '../../parallel/arena.js';
import type { ArrayType } from '../../parallel/shared.js';

/** The kernels have no static data, so the stack takes all the memory but its two ends. */
const FIRST_ADDRESS = 1024;
const LAST_ADDRESS = 2 ** 32 - 2 ** 20;

/** The memory of one ordering, which the kernels hand out as a stack. */
export class OrderingWorkspace {
  readonly memory = new Arena().memory;
  readonly kernels = loadOrderingKernels(this.memory);

  constructor() {
    this.kernels.useStack(FIRST_ADDRESS, LAST_ADDRESS);
  }

  /** Returns the address of some bytes, which are not cleared. */
  reserve(bytes: number): number {
    return this.kernels.reserve(BigInt(Math.ceil(bytes))) >>> 0;
  }

  /** Returns the address of a copy of an array. */
  copy(array: Uint8Array | Int32Array | Float64Array): number {
    const address = this.reserve(array.byteLength);
    this.view(Uint8Array, address, array.byteLength).set(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    return address;
  }

  view<T>(type: ArrayType<T>, address: number, length: number): T {
    return new type(this.memory.buffer, address >>> 0, length);
  }
}
