import { cached } from '../parallel/cached.js';
import { type Lists, listAt } from '../parallel/lists.js';
import type { Frames } from './constraint-map.js';
import type { Dependencies } from './nodal-space.js';

export interface ReductionData {
  /** The nodes of each cell, and the groups of equations that those nodes involve. */
  readonly nodes: Lists;
  readonly groupsOfCell: Lists;
  readonly groupOfNode: Int32Array;
  readonly frames: Frames;
  readonly dependencies: Dependencies;
}

/** The 3×3 blocks of a cell's T that are not zero: for each, its node, its group of equations and its entries. */
interface Transformation {
  readonly nodes: Int32Array;
  readonly groups: Int32Array;
  readonly blocks: Float64Array;
}

/** Transforms a cell's matrix from its nodes in global axes to its groups of equations: Tᵀ K T. */
export class CellReduction {
  private reduced = new Float64Array(0);
  /** The matrix T of each cell that has been reduced, or null where T is the identity. */
  private readonly transformations = new Map<number, Transformation | null>();
  private readonly mayDiffer: boolean;

  constructor(private readonly data: ReductionData) {
    this.mayDiffer = data.frames.axes.length > 0 || data.dependencies.size > 0;
  }

  /**
   * Returns Tᵀ K T, which is `matrix` itself where T is the identity, and otherwise scratch space that the next call
   * overwrites. Both matrices hold only the blocks up to the diagonal. `mirror` is 1 for a symmetric matrix and −1 for
   * a skew one.
   */
  reduce(cell: number, matrix: Float64Array, mirror = 1): Float64Array {
    const transformation = this.transformationOf(cell);
    if (!transformation) return matrix;
    const { nodes, groupsOfCell } = this.data;
    const count = nodes.start[cell + 1] - nodes.start[cell];
    const groupCount = groupsOfCell.start[cell + 1] - groupsOfCell.start[cell];
    if (this.reduced.length < 9 * groupCount ** 2) this.reduced = new Float64Array(9 * groupCount ** 2);
    const reduced = this.reduced.fill(0, 0, 9 * groupCount ** 2);
    for (let k = 0; k < transformation.nodes.length; k++)
      addRow(transformation, k, matrix, count, reduced, groupCount, mirror);
    return reduced;
  }

  /** Returns whether the cell's T is the identity. */
  leavesAlone(cell: number): boolean {
    return this.transformationOf(cell) === null;
  }

  private transformationOf(cell: number): Transformation | null {
    const { nodes, groupsOfCell } = this.data;
    const groupCount = groupsOfCell.start[cell + 1] - groupsOfCell.start[cell];
    if (!this.mayDiffer && groupCount === nodes.start[cell + 1] - nodes.start[cell]) return null;
    let transformation = this.transformations.get(cell);
    if (transformation === undefined) {
      transformation = this.findTransformation(cell, groupCount);
      this.transformations.set(cell, transformation);
    }
    return transformation;
  }

  private findTransformation(cell: number, groupCount: number): Transformation | null {
    const { nodes, groupsOfCell, groupOfNode, frames, dependencies } = this.data;
    const groups = listAt(groupsOfCell, cell);
    const blocks = new Map<number, number[]>();
    let isIdentity = groupCount === listAt(nodes, cell).length;
    for (const [a, node] of listAt(nodes, cell).entries()) {
      for (let k = 0; k < 9; k++) {
        const [local, axis] = [Math.floor(k / 3), k % 3];
        const cosine = frames.offsets[node] < 0 ? Number(local === axis) : frames.axes[frames.offsets[node] + k];
        const masters = dependencies.get(3 * node + local);
        isIdentity &&= !masters && cosine === Number(local === axis);
        if (cosine === 0) continue;
        for (const [entry, factor] of masters ?? [[3 * node + local, 1]]) {
          const key = a * groupCount + groups.indexOf(groupOfNode[Math.floor(entry / 3)]);
          cached(blocks, key, () => new Array<number>(9).fill(0))[3 * axis + (entry % 3)] += cosine * factor;
        }
      }
    }
    if (isIdentity) return null;
    return {
      nodes: Int32Array.from(blocks.keys(), (key) => Math.floor(key / groupCount)),
      groups: Int32Array.from(blocks.keys(), (key) => key % groupCount),
      blocks: Float64Array.from([...blocks.values()].flat()),
    };
  }
}

/** Adds Tₖᵀ K Tₘ for one block k of T and every block m up to the diagonal. */
function addRow(
  { nodes, groups, blocks }: Transformation,
  k: number,
  matrix: Float64Array,
  nodeCount: number,
  reduced: Float64Array,
  groupCount: number,
  mirror: number,
): void {
  const a = nodes[k];
  for (let m = 0; m < nodes.length; m++) {
    if (groups[m] > groups[k]) continue;
    const b = nodes[m];
    const source = a >= b ? 9 * (a * nodeCount + b) : 9 * (b * nodeCount + a);
    const down = a >= b ? 3 : 1;
    const across = 4 - down;
    const sign = a >= b ? 1 : mirror;
    const target = 9 * (groups[k] * groupCount + groups[m]);
    for (let i = 0; i < 3; i++) {
      const left = 9 * k + i;
      const right = 9 * m;
      const row = target + 3 * i;
      const t0 = sign * blocks[left];
      const t1 = sign * blocks[left + 3];
      const t2 = sign * blocks[left + 6];
      const second = source + across;
      const third = second + across;
      const x = t0 * matrix[source] + t1 * matrix[source + down] + t2 * matrix[source + 2 * down];
      const y = t0 * matrix[second] + t1 * matrix[second + down] + t2 * matrix[second + 2 * down];
      const z = t0 * matrix[third] + t1 * matrix[third + down] + t2 * matrix[third + 2 * down];
      reduced[row] += x * blocks[right] + y * blocks[right + 3] + z * blocks[right + 6];
      reduced[row + 1] += x * blocks[right + 1] + y * blocks[right + 4] + z * blocks[right + 7];
      reduced[row + 2] += x * blocks[right + 2] + y * blocks[right + 5] + z * blocks[right + 8];
    }
  }
}
