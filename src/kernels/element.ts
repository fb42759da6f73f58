import { instantiate } from './load.js';

type ArrayName =
  | 'derivatives'
  | 'descriptions'
  | 'weights'
  | 'coordinates'
  | 'displacement'
  | 'increment'
  | 'force'
  | 'strains'
  | 'stresses'
  | 'tangents'
  | 'radialModuli'
  | 'stretches'
  | 'volumes'
  | 'stiffness';

/** The functions of simd/element, where each is described. Flags are 0 or 1. */
export interface ElementFunctions {
  strainIncrements(finite: number, meanShare: number, withStretch: number): number;
  internalForce(finite: number, meanShare: number, withStretch: number): void;
  tangentStiffness(
    finite: number,
    isRadial: number,
    isBbar: number,
    meanShare: number,
    terms: number,
    mirror: number,
  ): void;
  describePoints(finite: number, isRadial: number, terms: number, withSkewPart: number): void;
  rotateStresses(): void;
  lagRotations(): void;
}

interface ElementExports extends ElementFunctions, Record<ArrayName, WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  configure(nodes: number, pairs: number, isBrick: number): void;
}

interface ElementKernels {
  readonly functions: ElementFunctions;
  /** A view on one of the arrays of simd/element/layout.ts. */
  array(name: ArrayName, length: number): Float64Array;
}

/** Kernels with a small memory of their own, which holds one element at a time. See simd/element/brick.ts for `isBrick`. */
export function loadElementKernels(nodeCount: number, pairCount: number, isBrick: boolean): ElementKernels {
  const exports = instantiate('element', {}) as unknown as ElementExports;
  exports.configure(nodeCount, pairCount, +isBrick);
  return {
    functions: exports,
    array: (name, length) => new Float64Array(exports.memory.buffer, exports[name].value, length),
  };
}
