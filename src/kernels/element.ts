import type { KernelMatrix } from './assembly.js';
import { instantiate } from './load.js';
import { TARGET_CAPACITY } from './record-layout.js';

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
  | 'stiffness'
  | 'committedRecords'
  | 'trialRecords'
  | 'ranges'
  | 'returns'
  | 'thermalStrains';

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
  describeRecords(pointCount: number, recordSize: number): void;
  describeSurface(hardening: number, radius: number, yielding: number, backStress: number, tolerance: number): void;
  stepElastically(firstRecord: number, isChecked: number): number;
  returnToSurface(firstRecord: number, yielding: number): void;
  deliverToStiffness(): void;
  deliverToMatrix(adder: number, address: number, firstTarget: number): void;
  rotateStresses(): void;
  lagRotations(): void;
}

interface ElementExports extends ElementFunctions, Record<ArrayName | 'targets', WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  readonly table: WebAssembly.Table;
  configure(nodes: number, pairs: number, isBrick: number): void;
}

export interface ElementKernels {
  readonly functions: ElementFunctions;
  /** A view on one of the arrays of simd/element/layout.ts. */
  array(name: ArrayName, length: number): Float64Array;
  readonly targets: Int32Array;
  /** Lets the kernel reach a matrix in place of the last one, and returns the `adder` for `deliverToMatrix`. */
  connect(matrix: KernelMatrix): number;
}

/** Kernels with a small memory of their own, which holds one element at a time. See simd/element/brick.ts for `isBrick`. */
export function loadElementKernels(nodeCount: number, pairCount: number, isBrick: boolean): ElementKernels {
  const exports = instantiate('element', {}) as unknown as ElementExports;
  exports.configure(nodeCount, pairCount, +isBrick);
  const adder = exports.table.grow(1);
  return {
    functions: exports,
    array: (name, length) => new Float64Array(exports.memory.buffer, exports[name].value, length),
    targets: new Int32Array(exports.memory.buffer, exports.targets.value, TARGET_CAPACITY),
    connect({ addBlock }): number {
      exports.table.set(adder, addBlock);
      return adder;
    },
  };
}
