import type { Arena } from '../../parallel/arena.js';
import type { Task } from '../../parallel/task.js';
import type { LinearOperator } from '../system.js';
import { multiplyEntries } from '../vectors.js';
import { BACKWARD, FACTOR, FORWARD } from './sweeps.js';

export interface ElementPreconditioner extends LinearOperator {
  /**
   * Updates the preconditioner for new matrices. `inverseDiagonal` is positive at free equations and zero at fixed
   * ones.
   */
  update(inverseDiagonal: Float64Array): void;
}

export class DiagonalPreconditioner implements ElementPreconditioner {
  private readonly inverseDiagonal: Float64Array;

  constructor(readonly size: number) {
    this.inverseDiagonal = new Float64Array(size);
  }

  update(inverseDiagonal: Float64Array): void {
    this.inverseDiagonal.set(inverseDiagonal);
  }

  apply(residual: Float64Array, result: Float64Array): void {
    multiplyEntries(this.inverseDiagonal, residual, result);
  }
}

/**
 * B = W^½ (Π Uₑᵀ) (Π Dₑ) (Π Uₑ in reverse) W^½, with W the diagonal of the system
 * (1994 WARP3D manual, equations 1.51 and 1.58 to 1.62).
 */
export class HughesWingetPreconditioner implements ElementPreconditioner {
  private readonly scales: Float64Array;
  private readonly inversePivots: Float64Array;
  private readonly factors: Float64Array;

  constructor(
    readonly size: number,
    valueCount: number,
    arena: Arena,
    private readonly sweep: Task,
  ) {
    this.scales = arena.allocate(Float64Array, size);
    this.inversePivots = arena.allocate(Float64Array, size);
    this.factors = arena.allocate(Float64Array, valueCount);
  }

  update(inverseDiagonal: Float64Array): void {
    const { scales, inversePivots, factors } = this;
    for (let i = 0; i < this.size; i++) scales[i] = Math.sqrt(inverseDiagonal[i]);
    inversePivots.fill(1);
    this.sweep.run(FACTOR, factors.byteOffset, scales.byteOffset, inversePivots.byteOffset);
    for (let i = 0; i < this.size; i++) inversePivots[i] = 1 / inversePivots[i];
  }

  apply(residual: Float64Array, result: Float64Array): void {
    multiplyEntries(this.scales, residual, result);
    this.sweep.run(FORWARD, this.factors.byteOffset, result.byteOffset);
    multiplyEntries(this.inversePivots, result, result);
    this.sweep.run(BACKWARD, this.factors.byteOffset, result.byteOffset);
    multiplyEntries(this.scales, result, result);
  }
}
