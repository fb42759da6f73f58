import { Arena } from '../../parallel/arena.js';
import type { Pool } from '../../parallel/pool.js';
import type { Task } from '../../parallel/task.js';
import { ConjugateGradient } from '../conjugate-gradient.js';
import { curvatureProbe } from '../curvature-search.js';
import type { Inverse, MatrixTarget, Solver } from '../solver.js';
import type { LinearOperator, SystemConditions, SystemStructure } from '../system.js';
import { multiplyEntries } from '../vectors.js';
import { DiagonalPreconditioner, type ElementPreconditioner, HughesWingetPreconditioner } from './preconditioners.js';
import { allocateElementMatrices, type ElementMatricesData, largestOrder } from './storage.js';
import { elementSweep, PRODUCT } from './sweeps.js';

/** Conjugate gradients on the stored element matrices; the stiffness is never assembled. */
export class ElementByElementSolver implements Solver {
  readonly target: MatrixTarget;
  private readonly matrices: ElementMatricesData;
  private readonly sweep: Task;
  private readonly preconditioner: ElementPreconditioner;
  private readonly iteration: ConjugateGradient;
  private readonly inverseDiagonal: Float64Array;

  constructor(structure: SystemStructure, pool: Pool, preconditioner: 'diagonal' | 'hughes-winget') {
    const { blockStart, blockConflicts } = structure;
    const size = 3 * structure.groupCount;
    const arena = new Arena();
    const matrices = allocateElementMatrices(structure, arena);
    const scratchLength = 2 * largestOrder(structure.groupsOfCell) + 4;
    const scratch = Array.from({ length: pool.threadCount }, () => arena.allocate(Float64Array, scratchLength));
    this.matrices = matrices;
    this.target = { kind: 'elements', matrices };
    this.iteration = new ConjugateGradient(size, arena, pool);
    this.inverseDiagonal = new Float64Array(size);
    this.sweep = pool.createTask(
      elementSweep,
      { matrices, blockStart, blockConflicts, scratch },
      blockStart.length - 1,
    );
    this.preconditioner =
      preconditioner === 'diagonal'
        ? new DiagonalPreconditioner(size)
        : new HughesWingetPreconditioner(size, matrices.values.length, arena, this.sweep);
  }

  clear(): void {
    this.matrices.values.fill(0);
    this.matrices.diagonalSum.fill(0);
  }

  setUp(conditions: SystemConditions): Inverse {
    const { inverseDiagonal, preconditioner, iteration } = this;
    const free = conditions.free.slice();
    const held: number[] = [];
    for (let equation = 0; equation < inverseDiagonal.length; equation++) {
      const diagonal = Math.abs(this.matrices.diagonalSum[equation] + conditions.diagonal[equation]);
      if (free[equation] && diagonal === 0) held.push(equation);
      if (diagonal === 0) free[equation] = 0;
      inverseDiagonal[equation] = free[equation] ? 1 / diagonal : 0;
    }
    preconditioner.update(inverseDiagonal);
    const operator = this.operator({ ...conditions, free });
    return {
      findNegativeCurvature() {
        const { rightSide, tolerance } = curvatureProbe(free);
        const rule = { tolerance, maximumIterations: 10 * rightSide.length };
        return (
          iteration.solve(operator, preconditioner, rightSide, rightSide.slice(), rule).hasNegativeCurvature === true
        );
      },
      solve(rightSide, solution, { rule, negligibleForce = 0 }) {
        const loaded = held.find((equation) => Math.abs(rightSide[equation]) > negligibleForce);
        if (loaded !== undefined) return { kind: 'singular', equation: loaded };
        const { converged, iterations, relativeResidual, hasNegativeCurvature } = iteration.solve(
          operator,
          preconditioner,
          held.length > 0 ? rightSide.map((value, i) => value * free[i]) : rightSide,
          solution,
          rule,
        );
        return converged
          ? { kind: 'solved', iterations, negativePivots: 0, hasNegativeCurvature, held }
          : { kind: 'stalled', iterations, relativeResidual, hasNegativeCurvature };
      },
    };
  }

  release(): void {
    this.sweep.release();
    this.iteration.release();
  }

  /** Returns the system's matrix as an operator on vectors that are zero at fixed equations. */
  private operator({ diagonal, free }: SystemConditions): LinearOperator {
    return {
      size: free.length,
      apply: (x, result) => {
        multiplyEntries(diagonal, x, result);
        this.sweep.run(PRODUCT, x.byteOffset, result.byteOffset);
        for (let i = 0; i < free.length; i++) result[i] *= free[i];
      },
    };
  }
}
