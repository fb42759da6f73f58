import type { Assembly } from './assembled/assembly.js';
import { assembleInto } from './assembled/assembly.js';
import type { ElementMatricesData } from './element-by-element/storage.js';
import { storeInto } from './element-by-element/storage.js';
import type { DenseCells } from './gpu/dense-cells.js';
import { addToDenseCells } from './gpu/dense-cells.js';
import type { PointModuli } from './gpu/point-moduli.js';
import type { CellSink, SolveOutcome, SolveRequest, SystemConditions } from './system.js';

/** Where a solver wants the matrices of cells. It is plain data, so that any thread can open it. */
export type MatrixTarget =
  | { readonly kind: 'assembled'; readonly assembly: Assembly }
  | { readonly kind: 'elements'; readonly matrices: ElementMatricesData }
  /** Solid elements give the moduli of their points in place of a matrix. All other cells give dense matrices. */
  | { readonly kind: 'points'; readonly moduli: PointModuli; readonly others: DenseCells };

/** Returns the sink for the symmetric parts of cell matrices. */
export function openTarget(target: MatrixTarget): CellSink {
  if (target.kind === 'assembled') return assembleInto(target.assembly, target.assembly.values, 1);
  return target.kind === 'elements' ? storeInto(target.matrices) : addToDenseCells(target.others, 1);
}

/** Returns the sink for the skew parts of cell matrices, or undefined if the solver cannot use them. */
export function openSkewTarget(target: MatrixTarget): CellSink | undefined {
  if (target.kind === 'points') return addToDenseCells(target.others, -1);
  if (target.kind !== 'assembled' || !target.assembly.skewValues) return undefined;
  return assembleInto(target.assembly, target.assembly.skewValues, -1);
}

/** Solves with one matrix, for any number of right sides. It is valid until that matrix is cleared. */
export interface Inverse {
  /** Solves for one right side, which must be zero at fixed equations. */
  solve(rightSide: Float64Array, solution: Float64Array, request: SolveRequest): SolveOutcome | Promise<SolveOutcome>;
  /**
   * After a solve: searches for a direction of negative energy, and returns whether it has found one. It changes nothing.
   * Unless `isThorough`, it may look only among the softest modes, which are those that buckle.
   */
  readonly findNegativeCurvature?: (isThorough: boolean) => boolean;
}

/** A linear solver for one structure of cells. Call `clear`, add each cell's matrix to `target`, and call `setUp` once. */
export interface Solver {
  readonly target: MatrixTarget;
  clear(): void;
  setUp(conditions: SystemConditions): Inverse;
  /** Returns what it has learnt from its solves, as JSON values and typed arrays, so that a restart can go on alike. */
  remember?(): object | undefined;
  release(): void;
}
