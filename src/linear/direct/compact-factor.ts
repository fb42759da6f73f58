// A copy of a symmetric factor in half the bytes, as a preconditioner. A substitution runs at the speed of memory.
//
// Computing a factor with round-off ε spoils the modes whose scaled stiffness is below ε. Rounding the finished factor
// spoils only those below ε², so half the digits keep about all that it had.

import { FIRST_COLUMN, PIECE_SIZE, TRIANGLE, WIDTH } from '../../kernels/compact-layout.js';
import { loadLinearKernels } from '../../kernels/linear.js';
import { listCount } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedIntegers } from '../../parallel/shared.js';
import type { Task, TaskKind } from '../../parallel/task.js';
import type { LinearOperator } from '../system.js';
import type { CompactData } from './compact-data.js';
import type { FactorData } from './factor-data.js';

type SolveData = Pick<FactorData, 'memory' | 'matrix' | 'symbolic' | 'scales'> & { readonly compact: CompactData };

const [FORWARD, BACKWARD] = [0, 1];

/** Reads the columns of an item from a vector by equation. */
function gatherColumns(
  { symbolic, scales, compact }: SolveData,
  item: number,
  outer: Float64Array,
  factor: number,
): void {
  const { pieces, firstPiece, vector } = compact;
  const { equationOf } = symbolic;
  for (let at = PIECE_SIZE * firstPiece[item], last = PIECE_SIZE * firstPiece[item + 1]; at < last; at += PIECE_SIZE) {
    if (pieces[at + TRIANGLE] === 0) continue;
    for (let k = pieces[at + FIRST_COLUMN], end = k + pieces[at + WIDTH]; k < end; k++)
      vector[k] = factor * scales[k] * outer[equationOf[k]];
  }
}

function scatterColumns(
  { symbolic, scales, compact }: SolveData,
  item: number,
  outer: Float64Array,
  factor: number,
): void {
  const { pieces, firstPiece, vector } = compact;
  const { equationOf } = symbolic;
  for (let at = PIECE_SIZE * firstPiece[item], last = PIECE_SIZE * firstPiece[item + 1]; at < last; at += PIECE_SIZE) {
    if (pieces[at + TRIANGLE] === 0) continue;
    for (let k = pieces[at + FIRST_COLUMN], end = k + pieces[at + WIDTH]; k < end; k++)
      outer[equationOf[k]] = factor * scales[k] * vector[k];
  }
}

/** The values of a run are its direction, the address of a vector in the matrix's memory, and a factor on the scales. */
export const compactSubstitution: TaskKind<SolveData> = {
  name: 'compact substitution',
  prepare(data, context) {
    const { memory, matrix, compact } = data;
    const { subtractSegments, forwardPieces, backwardPieces } = loadLinearKernels(memory);
    const { pieces, firstPiece, segments, earlier, later, vector } = compact;
    const isShort = compact.isShort ? 1 : 0;
    const [x, roots, scratch] = [vector, compact.inverseRoots, compact.solving[context.thread]].map(
      (array) => array.byteOffset,
    );
    const lastItem = listCount(earlier) - 1;

    let outer: Float64Array = new Float64Array(0);
    return (turn, given) => {
      if (outer.byteOffset !== given[1])
        outer = new Float64Array(matrix.memory.buffer, given[1], data.symbolic.columnOf.length);
      const item = given[0] === FORWARD ? turn : lastItem - turn;
      const first = pieces.byteOffset + 4 * PIECE_SIZE * firstPiece[item];
      const count = firstPiece[item + 1] - firstPiece[item];
      if (given[0] === FORWARD) {
        gatherColumns(data, item, outer, given[2]);
        for (let k = earlier.start[item]; k < earlier.start[item + 1]; k++) context.awaitItem(earlier.entries[k]);
        const { start, entries } = segments;
        subtractSegments(entries.byteOffset + 4 * start[item], (start[item + 1] - start[item]) / 3, x);
        forwardPieces(isShort, first, count, roots, x, scratch);
      } else {
        for (let k = later.start[item]; k < later.start[item + 1]; k++) context.awaitItem(lastItem - later.entries[k]);
        backwardPieces(isShort, first, count, roots, x, scratch);
        scatterColumns(data, item, outer, given[2]);
      }
    };
  },
};

/** An approximate inverse, for vectors of the matrix's arena. A right side must be within some twenty digits of unit size. */
export class CompactFactor implements LinearOperator {
  readonly size: number;
  private readonly pass: Task;
  private readonly absentEquations: Int32Array;

  constructor(
    private readonly data: SolveData,
    pool: Pool,
  ) {
    const { columnOf } = data.symbolic;
    this.size = columnOf.length;
    this.absentEquations = sharedIntegers(columnOf.map((_, equation) => equation).filter((k) => columnOf[k] < 0));
    this.pass = pool.createTask(compactSubstitution, data, listCount(data.compact.earlier));
  }

  apply(rightSide: Float64Array, solution: Float64Array): void {
    const { absentEquations } = this;
    // Taking the unit out of the scales keeps single precision in range, whatever the units of the model.
    const unit = this.data.scales[this.data.scales.length - 1];
    this.pass.run(FORWARD, rightSide.byteOffset, 1 / unit);
    this.pass.run(BACKWARD, solution.byteOffset, unit);
    for (let k = 0; k < absentEquations.length; k++) solution[absentEquations[k]] = 0;
  }

  release(): void {
    this.pass.release();
  }
}
