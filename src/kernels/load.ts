import { readFileSync } from 'node:fs';

/** Compiled code holds no state, so all analyses of a thread share it. */
const compiled = new Map<string, WebAssembly.Module>();

/** An instance of one of the modules that the build makes from simd/. */
export function instantiate(name: 'element' | 'linear' | 'crystal', imports: WebAssembly.Imports): WebAssembly.Exports {
  let module = compiled.get(name);
  if (!module) {
    // Going through the package root finds the file from src/ and from dist/ alike.
    module = new WebAssembly.Module(readFileSync(new URL(`../../dist/kernels/${name}.wasm`, import.meta.url)));
    compiled.set(name, module);
  }
  return new WebAssembly.Instance(module, imports).exports;
}
