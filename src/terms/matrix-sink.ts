import { type KernelMatrix, openKernelMatrix } from '../kernels/assembly.js';
import type { MatrixTarget } from '../linear/solver.js';
import { openSkewTarget, openTarget } from '../linear/solver.js';
import type { CellSink } from '../linear/system.js';
import type { Lists } from '../parallel/lists.js';
import type { ReductionData } from '../space/cell-reduction.js';
import { CellReduction } from '../space/cell-reduction.js';

/** What a `MatrixSink` is made from. It is plain data, so that each thread can open a sink of its own. */
export interface SinkData extends ReductionData {
  readonly target: MatrixTarget;
  /** The place of the term's first cell among the cells of all terms. */
  readonly firstCell: number;
  /** What is added to the diagonal of the matrix, by equation. */
  readonly diagonal: Float64Array;
}

/** An assembled matrix to which a kernel can add by itself; see linear/assembled/assembly.ts for the targets. */
export interface KernelTarget {
  readonly matrix: KernelMatrix;
  readonly targets: Lists;
}

/**
 * Takes the tangent of one term, at nodes and in global axes, and hands it to the solver as Tᵀ K T.
 * A cell is named by its place in the term's `couplings`. Its matrix is [row node][column node][3][3], of which the
 * blocks above the diagonal are not read. Add to each cell at most once in an evaluation.
 */
export class MatrixSink {
  private readonly reduction: CellReduction;
  private readonly symmetric: CellSink;
  private readonly skew: CellSink | undefined;
  private kernelTarget: KernelTarget | undefined;

  constructor(readonly data: SinkData) {
    this.reduction = new CellReduction(data);
    this.symmetric = openTarget(data.target);
    this.skew = openSkewTarget(data.target);
  }

  /** Whether the solver uses skew parts. If it does not, there is no need to form them. */
  get takesSkew(): boolean {
    return this.skew !== undefined;
  }

  addSymmetric(cell: number, matrix: Float64Array): void {
    this.symmetric(this.data.firstCell + cell, this.reduction.reduce(cell, matrix));
  }

  /**
   * Returns where a kernel may add the symmetric matrix of a cell, which is several times faster than `addSymmetric`. It
   * may not if the cell has local axes or dependent nodes, or the solver has no assembled matrix within reach.
   */
  kernelTargetOf(cell: number): KernelTarget | undefined {
    const { target } = this.data;
    if (!(target.kind === 'assembled' && target.assembly.memory && this.reduction.leavesAlone(cell))) return undefined;
    const { memory, values, targets } = target.assembly;
    this.kernelTarget ??= { matrix: openKernelMatrix(memory, values), targets };
    return this.kernelTarget;
  }

  addSkew(cell: number, matrix: Float64Array): void {
    this.skew?.(this.data.firstCell + cell, this.reduction.reduce(cell, matrix, -1));
  }

  /** Adds a multiple of the identity at a node, which needs no cell. The node must not be a dependent one. */
  addToDiagonal(node: number, value: number): void {
    const { diagonal, groupOfNode } = this.data;
    for (let axis = 0; axis < 3; axis++) diagonal[3 * groupOfNode[node] + axis] += value;
  }
}
