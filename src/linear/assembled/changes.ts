import type { Pool } from '../../parallel/pool.js';
import { sharedArray } from '../../parallel/shared.js';
import type { Task, TaskKind } from '../../parallel/task.js';
import type { BlockMatrixData } from './matrix.js';

interface ChangeData extends Pick<BlockMatrixData, 'pattern' | 'values'> {
  readonly known: Float64Array;
  readonly isChanged: Uint8Array;
}

export const changeSearch: TaskKind<ChangeData> = {
  name: 'changes of a matrix',
  prepare({ pattern: { chunks, stored, neighbours }, values, known, isChanged }) {
    return (item) => {
      for (let row = chunks[2 * item]; row < chunks[2 * item + 1]; row++) {
        const end = 9 * stored.start[row + 1];
        let k = 9 * stored.start[row];
        while (k < end && known[k] === values[k]) k++;
        if (k === end) continue;
        for (; k < end; k++) known[k] = values[k];
        for (let m = neighbours.start[row]; m < neighbours.start[row + 1]; m++) isChanged[neighbours.entries[m]] = 1;
      }
    };
  },
};

/** Follows a matrix from one factorization to the next. Where a body stays elastic in small strain, it does not change. */
export class MatrixChanges {
  /** The matrix as the last search found it. */
  readonly known: Float64Array;
  private readonly isChanged: Uint8Array;
  private readonly search: Task;

  constructor({ pattern, values }: BlockMatrixData, pool: Pool) {
    this.known = sharedArray(Float64Array, values.length);
    this.isChanged = sharedArray(Uint8Array, pattern.stored.start.length - 1);
    const data = { pattern, values, known: this.known, isChanged: this.isChanged };
    this.search = pool.createTask(changeSearch, data, pattern.chunks.length / 2);
  }

  /** Returns 1 for each group whose row, or that of a neighbour, has changed since the last call. */
  find(): Uint8Array {
    this.isChanged.fill(0);
    this.search.run();
    return this.isChanged;
  }

  release(): void {
    this.search.release();
  }
}
