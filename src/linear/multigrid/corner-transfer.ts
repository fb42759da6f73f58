import type { Arena } from '../../parallel/arena.js';
import { invertLists, type Lists } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedArray, sharedIntegers } from '../../parallel/shared.js';
import type { Task, TaskKind } from '../../parallel/task.js';
import { BlockMatrix, type BlockMatrixData } from '../assembled/matrix.js';
import { findCoarseNeighbours } from './coarse-matrix.js';
import type { CornerSpace } from './corners.js';
import type { Level, Transfer } from './level.js';
import { allocateLevelVectors, type LevelVectors } from './smoother.js';

interface CornerData extends CornerSpace {
  /** For each coarse group, the places in `parents` that name it. */
  readonly children: Lists;
  readonly fine: BlockMatrixData & LevelVectors;
  readonly coarse: BlockMatrixData & LevelVectors;
}

const [PROJECT, RESTRICT, PROLONG] = [0, 1, 2];

const shareAt = (shares: Float64Array, place: number): number =>
  place & 1 ? 1 - shares[place >> 1] : shares[place >> 1];

/** Adds a multiple of one block to another. `block` is an entry of `BlockPattern.blockOf`. */
function addBlock(source: Float64Array, block: number, weight: number, target: Float64Array, to: number): void {
  const across = block < 0 ? 3 : 1;
  for (let i = 0, from = 9 * (block < 0 ? ~block : block); i < 9; i += 3, from += 4 - across) {
    target[to + i] += weight * source[from];
    target[to + i + 1] += weight * source[from + across];
    target[to + i + 2] += weight * source[from + 2 * across];
  }
}

/** Writes a row of Pᵀ A P. `blockOfColumn` is −1 everywhere, before and after. */
function projectRow(
  { fine, coarse, parents, shares, children }: CornerData,
  row: number,
  blockOfColumn: Int32Array,
): void {
  const { stored } = coarse.pattern;
  const { neighbours, blockOf } = fine.pattern;
  for (let k = stored.start[row]; k < stored.start[row + 1]; k++) blockOfColumn[stored.entries[k]] = k;
  for (let child = children.start[row]; child < children.start[row + 1]; child++) {
    const rowShare = shareAt(shares, children.entries[child]);
    const group = children.entries[child] >> 1;
    if (rowShare === 0) continue;
    for (let k = neighbours.start[group]; k < neighbours.start[group + 1]; k++) {
      const column = neighbours.entries[k];
      const share = shares[column];
      const first = blockOfColumn[parents[2 * column]];
      const second = blockOfColumn[parents[2 * column + 1]];
      if (first >= 0) addBlock(fine.values, blockOf[k], rowShare * share, coarse.values, 9 * first);
      if (second >= 0 && share < 1)
        addBlock(fine.values, blockOf[k], rowShare * (1 - share), coarse.values, 9 * second);
    }
  }
  for (let k = stored.start[row]; k < stored.start[row + 1]; k++) blockOfColumn[stored.entries[k]] = -1;
}

function restrictRows(
  { fine: { residual }, coarse: { rightSide }, shares, children }: CornerData,
  first: number,
  end: number,
): void {
  for (let row = first; row < end; row++) {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let child = children.start[row]; child < children.start[row + 1]; child++) {
      const share = shareAt(shares, children.entries[child]);
      const from = 4 * (children.entries[child] >> 1);
      x += share * residual[from];
      y += share * residual[from + 1];
      z += share * residual[from + 2];
    }
    rightSide[4 * row] = x;
    rightSide[4 * row + 1] = y;
    rightSide[4 * row + 2] = z;
  }
}

function prolongGroups({ fine, coarse, parents, shares }: CornerData, first: number, end: number): void {
  const [source, target] = [coarse.solution, fine.solution];
  for (let group = first; group < end; group++) {
    const share = shares[group];
    const a = 4 * parents[2 * group];
    const b = 4 * parents[2 * group + 1];
    for (let i = 0; i < 3; i++) target[4 * group + i] += share * source[a + i] + (1 - share) * source[b + i];
  }
}

/** An item is a chunk of the coarse rows, or in the prolongation as large a share of the fine groups. */
export const cornerPass: TaskKind<CornerData> = {
  name: 'corner transfer',
  prepare(data) {
    const { chunks } = data.coarse.pattern;
    const blockOfColumn = new Int32Array(data.kept.length).fill(-1);
    const fineGroup = (row: number): number => Math.round((row * data.shares.length) / data.kept.length);
    return (item, given) => {
      const first = chunks[2 * item];
      const end = chunks[2 * item + 1];
      if (given[0] === RESTRICT) restrictRows(data, first, end);
      else if (given[0] === PROLONG) prolongGroups(data, fineGroup(first), fineGroup(end));
      else for (let row = first; row < end; row++) projectRow(data, row, blockOfColumn);
    };
  },
};

/** The transfer from a quadratic mesh to its corners. Its prolongator does not depend on the matrix. */
export class CornerTransfer implements Transfer {
  readonly coarse: Level;
  private readonly pass: Task;

  constructor(fine: Level, space: CornerSpace, arena: Arena, pool: Pool) {
    const { parents, kept } = space;
    const listsOf = (length: number): Lists => ({
      start: sharedIntegers(new Int32Array(parents.length / length + 1).map((_, list) => length * list)),
      entries: parents,
    });
    const neighbours = findCoarseNeighbours(fine.points.neighbours, listsOf(2), kept.length);
    const matrix = new BlockMatrix(neighbours, arena, pool);
    const positions = sharedArray(Float64Array, matrix.size);
    for (let k = 0; k < matrix.size; k++) {
      const equation = 3 * kept[(k / 3) | 0] + (k % 3);
      positions[k] = fine.points.positions[equation];
      matrix.data.free[k] = fine.matrix.data.free[equation];
    }
    const axes = fine.localAxes;
    this.coarse = {
      matrix,
      vectors: allocateLevelVectors(matrix.size, arena),
      points: { positions, neighbours },
      localAxes: axes && { axes: axes.axes, offsets: kept.map((group) => axes.offsets[group]) },
    };
    const data = {
      ...space,
      children: invertLists(listsOf(1), kept.length),
      fine: { ...fine.matrix.data, ...fine.vectors },
      coarse: { ...matrix.data, ...this.coarse.vectors },
    };
    this.pass = pool.createTask(cornerPass, data, matrix.data.pattern.chunks.length / 2);
  }

  project(): void {
    const { matrix } = this.coarse;
    matrix.clear();
    this.pass.run(PROJECT);
    matrix.complete(matrix.data);
  }

  restrict(): void {
    this.pass.run(RESTRICT);
  }

  prolong(): void {
    this.pass.run(PROLONG);
  }

  release(): void {
    this.pass.release();
    this.coarse.matrix.release();
  }
}
