import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';

/** Compiled code holds no state, so all analyses of a thread share it. */
const compiled = new Map<string, WebAssembly.Module>();

/**
 * The kernels use the fused multiply-add of relaxed SIMD, which Node 20 has only behind a flag. The flag is never taken
 * back, since all threads share it, and it changes nothing for a module without such instructions.
 */
function compile(code: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--experimental-wasm-relaxed-simd');
  return new WebAssembly.Module(code);
}

/** An instance of one of the modules that the build makes from simd/. */
export function instantiate(
  name: 'element' | 'linear' | 'crystal' | 'ordering' | 'assembly',
  imports: WebAssembly.Imports,
): WebAssembly.Exports {
  let module = compiled.get(name);
  if (!module) {
    // Going through the package root finds the file from src/ and from dist/ alike.
    module = compile(readFileSync(new URL(`../../dist/kernels/${name}.wasm`, import.meta.url)));
    compiled.set(name, module);
  }
  return new WebAssembly.Instance(module, imports).exports;
}
