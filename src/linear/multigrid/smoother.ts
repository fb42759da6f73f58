import { loadLinearKernels } from '../../kernels/linear.js';
import type { Arena } from '../../parallel/arena.js';
import { awaitEarlier, awaitLater } from '../../parallel/colouring.js';
import type { Pool } from '../../parallel/pool.js';
import { allocateStaged, type Staged, stage } from '../../parallel/staging.js';
import type { Task, TaskKind } from '../../parallel/task.js';
import type { BlockMatrixData } from '../assembled/matrix.js';

/** The vectors of one level, laid out as simd/linear/cycle.ts says. */
export interface LevelVectors {
  readonly rightSide: Float32Array;
  readonly solution: Float32Array;
  readonly residual: Float32Array;
}

export interface SmootherData extends LevelVectors {
  readonly matrix: BlockMatrixData;
  /** The matrix in single precision, times the scale of the hierarchy; and the inverses of its diagonal blocks. */
  readonly single: Staged<Float32Array>;
  readonly inverses: Float32Array;
}

const [LOAD, FORWARD, BACKWARD] = [0, 1, 2];

/**
 * Inverts a row's diagonal block, with zeros for fixed equations. A block that is not positive definite is replaced by
 * the absolute values of its diagonal.
 */
function invertDiagonalBlock(
  { matrix: { values, free }, inverses }: SmootherData,
  row: number,
  at: number,
  scale: number,
): void {
  const a = values[at];
  const b = values[at + 4];
  const c = values[at + 8];
  let d = values[at + 1];
  let e = values[at + 5];
  let f = values[at + 2];
  let determinant = a * (b * c - e * e) + d * (e * f - d * c) + f * (d * e - b * f);
  const isDefinite = a > 0 && a * b > d * d && determinant > 0;
  if (!isDefinite) {
    d = e = f = 0;
    determinant = a * b * c;
  }
  const factor = 1 / (scale * determinant);
  const to = 12 * row;
  inverses[to] = free[3 * row] * Math.abs(factor * (b * c - e * e));
  inverses[to + 5] = free[3 * row + 1] * Math.abs(factor * (a * c - f * f));
  inverses[to + 10] = free[3 * row + 2] * Math.abs(factor * (a * b - d * d));
  inverses[to + 1] = inverses[to + 4] = factor * (e * f - d * c);
  inverses[to + 2] = inverses[to + 8] = factor * (d * e - b * f);
  inverses[to + 6] = inverses[to + 9] = factor * (d * f - a * e);
}

function loadRows(data: SmootherData, first: number, end: number, scale: number): void {
  const { start } = data.matrix.pattern.stored;
  const [doubles, singles] = [data.matrix.values, data.single.values];
  const [from, to] = [9 * start[first], 9 * start[end]];
  if (data.matrix.stages.length > 0) for (let k = from; k < to; k++) singles[k] = scale * doubles[k];
  else {
    const { narrowValues } = loadLinearKernels(data.matrix.memory);
    narrowValues(doubles.byteOffset + 8 * from, singles.byteOffset + 4 * from, scale, to - from);
  }
  for (let row = first; row < end; row++) invertDiagonalBlock(data, row, 9 * (start[row + 1] - 1), scale);
}

export const smootherPass: TaskKind<SmootherData> = {
  name: 'smoother pass',
  prepare(data, context) {
    const { relaxRows, narrowGroups, widenGroups } = loadLinearKernels(data.matrix.memory);
    const { chunks, conflicts, stored } = data.matrix.pattern;
    const arrays = [stored.start, stored.entries, data.inverses, data.rightSide, data.solution, data.residual];
    const [starts, columns, inverses, b, x, rest] = arrays.map((array) => array.byteOffset);
    return (turn, given) => {
      const item = given[0] === BACKWARD ? chunks.length / 2 - 1 - turn : turn;
      const first = chunks[2 * item];
      const end = chunks[2 * item + 1];
      if (given[0] === LOAD) {
        loadRows(data, first, end, given[1]);
        return;
      }
      const values = stage(data.single, context.thread, 9 * stored.start[first], 9 * stored.start[end]);
      if (given[0] === FORWARD) {
        if (given[1]) narrowGroups(given[1], b, 1, first, end);
        awaitEarlier(context, conflicts, item);
        relaxRows(starts, columns, values, inverses, b, x, rest, first, end, 1);
      } else {
        awaitLater(context, conflicts, item);
        relaxRows(starts, columns, values, inverses, b, x, b, end - 1, first - 1, -1);
        if (given[1]) widenGroups(given[1], x, given[2], first, end);
      }
    };
  },
};

export function allocateLevelVectors(size: number, arena: Arena): LevelVectors {
  const [rightSide, solution, residual] = [0, 1, 2].map(() => arena.allocate(Float32Array, (4 * size) / 3));
  return { rightSide, solution, residual };
}

/** Block Gauss–Seidel. A forward sweep before the coarse correction and a backward one after keep a cycle symmetric. */
export class Smoother {
  readonly data: SmootherData;
  private readonly pass: Task;

  constructor(matrix: BlockMatrixData, vectors: LevelVectors, arena: Arena, pool: Pool) {
    const { largestChunk, chunks } = matrix.pattern;
    const single = allocateStaged(Float32Array, matrix.values.length, 9 * largestChunk, arena, pool.threadCount);
    this.data = { ...vectors, matrix, single, inverses: arena.allocate(Float32Array, 4 * matrix.free.length) };
    this.pass = pool.createTask(smootherPass, this.data, chunks.length / 2);
  }

  /** Copies the matrix's present values to single precision, times `scale`, and inverts its diagonal blocks. */
  load(scale: number): void {
    this.pass.run(LOAD, scale);
  }

  /**
   * Sweeps forward from a zero solution, and leaves the residual. Only the finest level passes `rightSide`, which is in
   * double precision.
   */
  sweepForward(rightSide: Float64Array | undefined): void {
    this.pass.run(FORWARD, rightSide?.byteOffset ?? 0);
  }

  /**
   * Sweeps backward, which overwrites the level's right side. Only the finest level passes `solution`, which receives
   * the result in double precision, times `scale`.
   */
  sweepBackward(solution: Float64Array | undefined, scale: number): void {
    this.pass.run(BACKWARD, solution?.byteOffset ?? 0, scale);
  }

  release(): void {
    this.pass.release();
  }
}
