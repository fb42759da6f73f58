import { Arena } from '../../parallel/arena.js';
import type { Pool } from '../../parallel/pool.js';
import { BlockMatrix } from '../block-matrix.js';
import { ConjugateGradient } from '../conjugate-gradient.js';
import type { LinearSolver, MatrixTarget } from '../solver.js';
import type { LinearSystem, SolveOutcome, StoppingRule, SystemStructure } from '../system.js';
import { Factor } from './factor.js';
import { analyzePattern } from './symbolic.js';

/** Without pivoting, the factor of an indefinite matrix can lose digits. These iterations win them back. */
const REFINEMENT: StoppingRule = { tolerance: 1e-8, maximumIterations: 30 };

/** Assembles the stiffness and factors it anew, in double precision, for every solve. */
export class DirectSolver implements LinearSolver {
  readonly target: MatrixTarget;
  private readonly matrix: BlockMatrix;
  private readonly refinement: ConjugateGradient;
  private readonly factorArena = new Arena();
  private factor: Factor | undefined;
  private orderedFor: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly structure: SystemStructure,
    private readonly pool: Pool,
  ) {
    const arena = new Arena();
    this.matrix = new BlockMatrix(structure, arena, pool);
    this.refinement = new ConjugateGradient(this.matrix.size, arena);
    this.target = { kind: 'assembled', matrix: this.matrix.data };
  }

  clear(): void {
    this.matrix.clear();
  }

  solve(system: LinearSystem, solution: Float64Array): SolveOutcome {
    this.matrix.complete(system);
    const factor = this.factorFor(system.free);
    const { negativeCount: negativePivots, vanishedEquation } = factor.compute();
    if (negativePivots === 0) {
      if (vanishedEquation !== undefined) return { kind: 'singular', equation: vanishedEquation };
      factor.apply(system.rightSide, solution);
      return { kind: 'solved', iterations: 0, negativePivots };
    }
    const { converged, iterations, relativeResidual } = this.refinement.solve(
      this.matrix,
      factor,
      system.rightSide,
      solution,
      REFINEMENT,
    );
    if (converged) return { kind: 'solved', iterations, negativePivots };
    return vanishedEquation === undefined
      ? { kind: 'stalled', iterations, relativeResidual }
      : { kind: 'singular', equation: vanishedEquation };
  }

  release(): void {
    this.matrix.release();
    this.factor?.release();
  }

  /** The ordering lasts until another set of equations is fixed. */
  private factorFor(free: Uint8Array): Factor {
    if (this.factor && Buffer.compare(free, this.orderedFor) === 0) return this.factor;
    this.factor?.release();
    this.factor = undefined;
    this.factorArena.rewind();
    const symbolic = analyzePattern(this.matrix.data.pattern, free, this.structure.positions, this.pool);
    this.factor = new Factor(this.matrix, symbolic, 'double', this.factorArena, this.pool);
    this.orderedFor = free.slice();
    return this.factor;
  }
}
