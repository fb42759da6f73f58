import { instantiate } from './load.js';

/** A matrix of 3×3 blocks in a solver's memory, as the element kernels reach it; see simd/assembly. */
export interface KernelMatrix {
  readonly addBlock: WebAssembly.ExportValue;
  readonly address: number;
}

/** `values` must lie in `memory`. */
export function openKernelMatrix(memory: WebAssembly.Memory, values: Float64Array): KernelMatrix {
  const { addBlock } = instantiate('assembly', { env: { memory } });
  return { addBlock, address: values.byteOffset };
}
