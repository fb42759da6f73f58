import { loadLinearKernels } from '../../kernels/linear.js';
import { awaitEarlier, awaitLater } from '../../parallel/colouring.js';
import type { Lists } from '../../parallel/lists.js';
import type { TaskKind } from '../../parallel/task.js';
import type { ElementMatricesData } from './storage.js';

interface SweepData {
  readonly matrices: ElementMatricesData;
  readonly blockStart: Int32Array;
  readonly blockConflicts: Lists;
  /** One scratch array for each thread. */
  readonly scratch: readonly Float64Array[];
}

export const PRODUCT = 0;
export const FACTOR = 1;
export const FORWARD = 2;
export const BACKWARD = 3;

/**
 * One pass over the blocks of elements. Its values are the kind of pass and then addresses:
 * x and y for PRODUCT; factors, scales and pivot products for FACTOR; factors and z for the other two.
 */
export const elementSweep: TaskKind<SweepData> = {
  name: 'element sweep',
  prepare({ matrices, blockStart, blockConflicts, scratch: allScratch }, context) {
    const kernels = loadLinearKernels(matrices.memory);
    const start = matrices.groupsOfCell.start.byteOffset;
    const groups = matrices.groupsOfCell.entries.byteOffset;
    const scratch = allScratch[context.thread].byteOffset;
    return (item, values) => {
      const pass = values[0];
      const block = pass === BACKWARD ? blockStart.length - 2 - item : item;
      const first = blockStart[block];
      const end = blockStart[block + 1];
      const offset = 8 * matrices.offsets[pass === BACKWARD ? end : first];
      const stored = matrices.values.byteOffset + offset;
      (pass === BACKWARD ? awaitLater : awaitEarlier)(context, blockConflicts, block);
      if (pass === PRODUCT) kernels.elementProducts(start, groups, stored, first, end, scratch, values[1], values[2]);
      else if (pass === FORWARD)
        kernels.forwardSweep(start, groups, values[1] + offset, first, end, scratch, values[2]);
      else if (pass === BACKWARD)
        kernels.backwardSweep(start, groups, values[1] + offset, first, end, scratch, values[2]);
      else kernels.factorElements(start, groups, stored, first, end, scratch, values[2], values[1] + offset, values[3]);
    };
  },
};
