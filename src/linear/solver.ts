import { assembleInto, type BlockMatrixData } from './block-matrix.js';
import { type ElementMatricesData, storeInto } from './element-by-element/storage.js';
import type { ElementSink, LinearSystem, SolveOutcome, StoppingRule } from './system.js';

/** Where a solver wants the element matrices. It is plain data, so that any thread can open it. */
export type MatrixTarget =
  | { readonly kind: 'assembled'; readonly matrix: BlockMatrixData }
  | { readonly kind: 'elements'; readonly matrices: ElementMatricesData };

export function openTarget(target: MatrixTarget): ElementSink {
  return target.kind === 'assembled' ? assembleInto(target.matrix) : storeInto(target.matrices);
}

/** Each use is `clear`, then every element's matrix into `target`, then one `solve`. */
export interface LinearSolver {
  readonly target: MatrixTarget;
  clear(): void;
  solve(system: LinearSystem, solution: Float64Array, rule: StoppingRule): SolveOutcome;
  release(): void;
}
