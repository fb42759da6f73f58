import { loadOrderingKernels } from '../../kernels/ordering.js';
import type { Pool } from '../../parallel/pool.js';
import type { TaskKind } from '../../parallel/task.js';
import type { OrderingWorkspace } from './workspace.js';

/** A range of the order, with the stack on which a thread works on it. */
interface Part {
  readonly first: number;
  readonly end: number;
  /** Whether the part is dissected down to its leaves, or only divided once. */
  readonly isWhole: boolean;
  /** The address at which a division writes the sizes of its two sides. */
  readonly sizes: number;
  readonly stack: number;
  readonly stackEnd: number;
}

interface RoundData {
  readonly memory: WebAssembly.Memory;
  readonly mesh: number;
  readonly parts: readonly Part[];
}

/** A part with fewer vertices is not worth sharing among threads. It is much larger than a leaf. */
const LEAST_SHARED_PART = 2000;

export const dissectionRound: TaskKind<RoundData> = {
  name: 'dissection round',
  prepare({ memory, mesh, parts }) {
    const kernels = loadOrderingKernels(memory);
    return (item) => {
      const { first, end, isWhole, sizes, stack, stackEnd } = parts[item];
      kernels.useStack(stack, stackEnd);
      if (isWhole) kernels.dissect(mesh, first, end);
      else kernels.divide(mesh, first, end, sizes);
    };
  },
};

/** Orders the vertices of a mesh in place. The result does not depend on the number of threads. */
export function nestedDissection(workspace: OrderingWorkspace, mesh: number, pool: Pool): void {
  const { kernels, memory } = workspace;
  const count = kernels.vertexCount(mesh);
  const largestWholePart =
    pool.threadCount === 1 ? count : Math.max(LEAST_SHARED_PART, count / Math.min(1.5 * pool.threadCount, 12));
  const mark = kernels.stackTop();
  let ranges = [[0, count]];
  while (ranges.length > 0) {
    const parts = ranges.map(([first, end]): Part => {
      const bytes = kernels.stackBytes(mesh, first, end);
      const [sizes, stack] = [workspace.reserve(8), workspace.reserve(bytes)];
      return { first, end, isWhole: end - first <= largestWholePart, sizes, stack, stackEnd: stack + bytes };
    });
    pool.runOnce(dissectionRound, { memory, mesh, parts }, parts.length);
    ranges = [];
    for (const { first, isWhole, sizes } of parts) {
      const [one, other] = workspace.view(Int32Array, sizes, 2);
      if (!isWhole && one > 0) ranges.push([first, first + one], [first + one, first + one + other]);
    }
    kernels.rewind(mark);
  }
}
