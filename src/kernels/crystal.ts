import { BATCH_SIZE, CONSTANT_COUNT, INPUT_SIZE, SLIP_SUMS } from './grain-layout.js';
import { instantiate } from './load.js';

/** The data that all grains of one crystal share. See grain-layout.ts and simd/crystal/work-space.ts. */
export interface CrystalConstants {
  readonly method: number;
  readonly constants: Float64Array;
  /** Nine numbers for each slip system. */
  readonly lattice: Float64Array;
  readonly compliance: Float64Array;
}

type ArrayName = 'constants' | 'lattice' | 'compliance' | 'before' | 'after' | 'gradientTerms' | 'inputs' | 'sums';

interface CrystalExports extends Record<ArrayName | 'owners', WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  configure(systems: number, slipCapacity: number, recordSize: number): void;
  update(count: number, method: number, flags: number): void;
}

/** Kernels with a small memory of their own, which holds one batch of grains. */
export interface GrainKernels
  extends Readonly<Record<'before' | 'after' | 'gradientTerms' | 'inputs' | 'sums', Float64Array>> {
  readonly owners: Int32Array;
  update(count: number, method: number, flags: number): void;
}

/**
 * Loads the kernels for one crystal. `slipCapacity` is the number of slips that a grain's record can hold. Both it and
 * `recordSize` must be even.
 */
export function loadGrainKernels(crystal: CrystalConstants, slipCapacity: number, recordSize: number): GrainKernels {
  const exports = instantiate('crystal', {}) as unknown as CrystalExports;
  const array = (name: ArrayName, length: number): Float64Array =>
    new Float64Array(exports.memory.buffer, exports[name].value, length);
  array('constants', CONSTANT_COUNT).set(crystal.constants);
  for (const name of ['lattice', 'compliance'] as const)
    array(name, 2 * crystal[name].length).set([...crystal[name]].flatMap((value) => [value, value]));
  exports.configure(crystal.lattice.length / 9, slipCapacity, recordSize);
  return {
    before: array('before', BATCH_SIZE * recordSize),
    after: array('after', BATCH_SIZE * recordSize),
    gradientTerms: array('gradientTerms', BATCH_SIZE * slipCapacity),
    inputs: array('inputs', BATCH_SIZE * INPUT_SIZE),
    sums: array('sums', BATCH_SIZE * (SLIP_SUMS + slipCapacity)),
    owners: new Int32Array(exports.memory.buffer, exports.owners.value, BATCH_SIZE),
    update: exports.update,
  };
}
