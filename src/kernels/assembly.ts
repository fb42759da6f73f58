import { readFileSync } from 'node:fs';

/** A matrix of 3×3 blocks in a solver's memory, as the element kernels reach it; see simd/assembly. */
export interface KernelMatrix {
  readonly addBlock: WebAssembly.ExportValue;
  readonly address: number;
}

/** `values` must lie in `memory`. */
export function openKernelMatrix(memory: WebAssembly.Memory, values: Float64Array): KernelMatrix {
  const module = new WebAssembly.Module(readFileSync(new URL('../../dist/kernels/assembly.wasm', import.meta.url)));
  const { addBlock } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  return { addBlock, address: values.byteOffset };
}
