import type { Dependencies } from '../model/multipoint.js';
import { type Lists, listAt } from '../parallel/lists.js';
import type { Frames } from './constraint-map.js';

export interface ReductionData {
  readonly nodes: Lists;
  readonly elementGroups: Lists;
  readonly groupOfNode: Int32Array;
  readonly frames: Frames;
  readonly dependencies: Dependencies;
}

/** The entries of an element's T: for each, its row among the nodal displacements and its column among the equations. */
interface Terms {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly factors: Float64Array;
}

/** Turns an element's matrix from its nodes in global axes to its groups of equations: Tᵀ K T. */
export class ElementReduction {
  private reduced = new Float64Array(0);
  /** Null where T is the identity. */
  private readonly terms = new Map<number, Terms | null>();
  private readonly mayDiffer: boolean;

  constructor(private readonly data: ReductionData) {
    this.mayDiffer = data.frames.axes.length > 0 || data.dependencies.size > 0;
  }

  /** Returns either `matrix` or scratch space. Both hold the blocks up to the diagonal. */
  reduce(slot: number, matrix: Float64Array): Float64Array {
    const { nodes, elementGroups } = this.data;
    const count = nodes.start[slot + 1] - nodes.start[slot];
    const groupCount = elementGroups.start[slot + 1] - elementGroups.start[slot];
    if (groupCount === count && !this.mayDiffer) return matrix;
    if (!this.terms.has(slot)) this.terms.set(slot, this.findTerms(slot, groupCount));
    const terms = this.terms.get(slot);
    if (!terms) return matrix;

    if (this.reduced.length < 9 * groupCount ** 2) this.reduced = new Float64Array(9 * groupCount ** 2);
    const reduced = this.reduced.fill(0, 0, 9 * groupCount ** 2);
    const { rows, columns, factors } = terms;
    for (let k = 0; k < rows.length; k++) {
      const a = (rows[k] / 3) | 0;
      const i = rows[k] % 3;
      const group = (columns[k] / 3) | 0;
      const target = 9 * group * groupCount + 3 * (columns[k] % 3);
      for (let m = 0; m < rows.length; m++) {
        const otherGroup = (columns[m] / 3) | 0;
        if (otherGroup > group) continue;
        const b = (rows[m] / 3) | 0;
        const j = rows[m] - 3 * b;
        const entry = a >= b ? matrix[9 * (a * count + b) + 3 * i + j] : matrix[9 * (b * count + a) + 3 * j + i];
        reduced[target + 6 * otherGroup + columns[m]] += factors[k] * factors[m] * entry;
      }
    }
    return reduced;
  }

  private findTerms(slot: number, groupCount: number): Terms | null {
    const { nodes, elementGroups, groupOfNode, frames, dependencies } = this.data;
    const groups = listAt(elementGroups, slot);
    const terms: (readonly [row: number, column: number, factor: number])[] = [];
    for (const [a, node] of listAt(nodes, slot).entries()) {
      for (let k = 0; k < 9; k++) {
        const [local, axis] = [Math.floor(k / 3), k % 3];
        const cosine = frames.offsets[node] < 0 ? Number(local === axis) : frames.axes[frames.offsets[node] + k];
        for (const [entry, factor] of cosine === 0
          ? []
          : (dependencies.get(3 * node + local) ?? [[3 * node + local, 1]]))
          terms.push([
            3 * a + axis,
            3 * groups.indexOf(groupOfNode[Math.floor(entry / 3)]) + (entry % 3),
            cosine * factor,
          ]);
      }
    }
    if (terms.length === 3 * groupCount && terms.every(([row, column, factor]) => row === column && factor === 1))
      return null;
    return {
      rows: Int32Array.from(terms, ([row]) => row),
      columns: Int32Array.from(terms, (term) => term[1]),
      factors: Float64Array.from(terms, (term) => term[2]),
    };
  }
}
