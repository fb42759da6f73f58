import { BATCH_SIZE, CONSTANT_COUNT, INPUT_SIZE, SLIP_SUMS } from './grain-layout.js';
import { instantiate } from './load.js';

/** What all grains of one crystal share. See grain-layout.ts and simd/crystal/work-space.ts. */
export interface CrystalConstants {
  readonly method: number;
  readonly constants: Float64Array;
  /** Nine numbers for each slip system. */
  readonly lattice: Float64Array;
  readonly compliance: Float64Array;
}

type ArrayName = 'constants' | 'lattice' | 'compliance' | 'before' | 'after' | 'gradientTerms' | 'poses' | 'sums';

interface CrystalExports extends Record<ArrayName | 'owners', WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  configure(systems: number, room: number, recordSize: number): void;
  update(count: number, method: number, flags: number): void;
}

/** Kernels with a small memory of their own, which holds one batch of grains. */
export interface GrainKernels
  extends Readonly<Record<'before' | 'after' | 'gradientTerms' | 'poses' | 'sums', Float64Array>> {
  readonly owners: Int32Array;
  update(count: number, method: number, flags: number): void;
}

/** `room` is the even number of slips in a record, and `recordSize` is even too. */
export function loadGrainKernels(crystal: CrystalConstants, room: number, recordSize: number): GrainKernels {
  const exports = instantiate('crystal', {}) as unknown as CrystalExports;
  const array = (name: ArrayName, length: number): Float64Array =>
    new Float64Array(exports.memory.buffer, exports[name].value, length);
  array('constants', CONSTANT_COUNT).set(crystal.constants);
  for (const name of ['lattice', 'compliance'] as const)
    array(name, 2 * crystal[name].length).set([...crystal[name]].flatMap((value) => [value, value]));
  exports.configure(crystal.lattice.length / 9, room, recordSize);
  return {
    before: array('before', BATCH_SIZE * recordSize),
    after: array('after', BATCH_SIZE * recordSize),
    gradientTerms: array('gradientTerms', BATCH_SIZE * room),
    poses: array('poses', BATCH_SIZE * INPUT_SIZE),
    sums: array('sums', BATCH_SIZE * (SLIP_SUMS + room)),
    owners: new Int32Array(exports.memory.buffer, exports.owners.value, BATCH_SIZE),
    update: exports.update,
  };
}
