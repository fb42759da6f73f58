import { Arena } from '../../parallel/arena.js';
import { once } from '../../parallel/once.js';
import type { Pool } from '../../parallel/pool.js';
import type { ConjugateGradient } from '../conjugate-gradient.js';
import type { Storage } from '../direct/compact-data.js';
import { Factor, type FactorKind } from '../direct/factor.js';
import { analyzePattern, type SymbolicFactor } from '../direct/symbolic.js';
import type { Accuracy, LinearOperator, SolveOutcome, SystemStructure } from '../system.js';
import { norm } from '../vectors.js';
import type { BlockMatrix } from './matrix.js';
import { findStressWeights } from './stress-weights.js';

/** One way of solving with the assembled matrix. It serves one set of fixed equations. */
export interface Method {
  /** Tells it that the present matrix is the first of an increment. */
  beginIncrement?(): void;
  solve(rightSide: Float64Array, solution: Float64Array, accuracy: Accuracy): SolveOutcome;
  /** Absent from a method whose pivots have told already. */
  findNegativeCurvature?(isThorough: boolean): boolean;
  release(): void;
}

export type Iteration = Pick<ConjugateGradient, 'solve' | 'distanceFromResidual'> & {
  /** Absent for plain conjugate gradients, which messages do not name. */
  readonly name?: string;
  release?(): void;
};

export interface FactorSize {
  readonly operations: number;
  readonly entries: number;
}

/** A solve to this relative residual needs no second norm. */
const EXACT_ENOUGH = 1e-8;

/** What the methods share while the same equations may be free. A factor has a unit column for each fixed one among them. */
export class SolverResources {
  private readonly grading = once(() => ({
    weights: findStressWeights(this.matrix.data.pattern.neighbours, this.structure.positions),
  }));
  private analyzed: SymbolicFactor | undefined;

  constructor(
    readonly matrix: BlockMatrix,
    readonly iteration: Iteration,
    readonly structure: SystemStructure,
    /** The arena that holds the matrix. */
    readonly arena: Arena,
    readonly pool: Pool,
    readonly mayBeFree: Uint8Array,
  ) {}

  /** The size of the factor. Finding it orders the equations, which takes about as long as a few Newton iterations. */
  get factorSize(): FactorSize {
    const { operations, offsets } = this.symbolic;
    return { operations, entries: offsets[offsets.length - 1] };
  }

  /** Creates a factor in an arena of its own. */
  createFactor(kind: FactorKind, storage?: Storage): Factor {
    return new Factor(this.matrix.data, this.symbolic, kind, new Arena(), this.pool, storage);
  }

  iterate(
    preconditioner: LinearOperator,
    rightSide: Float64Array,
    solution: Float64Array,
    tolerance: number,
    maximumIterations: number,
    sufficient?: number,
  ): SolveOutcome & { readonly iterations: number } {
    const { iteration, matrix } = this;
    const { converged, iterations, relativeResidual, hasNegativeCurvature } = iteration.solve(
      matrix,
      preconditioner,
      rightSide,
      solution,
      {
        tolerance,
        maximumIterations,
        energyTolerance: tolerance,
        sufficient,
        weights: tolerance > EXACT_ENOUGH ? this.grading().weights : undefined,
      },
    );
    if (!converged) return { kind: 'stalled', iterations, relativeResidual, hasNegativeCurvature };
    const remainder = {
      norm: relativeResidual * norm(rightSide),
      distanceFrom: (vector: Float64Array): number => iteration.distanceFromResidual(vector),
    };
    return { kind: 'solved', iterations, negativePivots: 0, hasNegativeCurvature, remainder };
  }

  private get symbolic(): SymbolicFactor {
    this.analyzed ??= analyzePattern(
      this.matrix.data.pattern.neighbours,
      this.mayBeFree,
      this.structure.positions,
      this.pool,
      this.structure.groupsOfCell,
    );
    return this.analyzed;
  }
}
