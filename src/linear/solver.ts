import { type Assembly, assembleInto } from './assembled/assembly.js';
import { type ElementMatricesData, storeInto } from './element-by-element/storage.js';
import type { PointModuli } from './gpu/point-moduli.js';
import type { ElementSink, LinearSystem, SolveOutcome, SolveRequest } from './system.js';

/** Where a solver wants the element matrices. It is plain data, so that any thread can open it. */
export type MatrixTarget =
  | { readonly kind: 'assembled'; readonly assembly: Assembly }
  | { readonly kind: 'elements'; readonly matrices: ElementMatricesData }
  /** It takes what the matrices are made of. */
  | { readonly kind: 'points'; readonly moduli: PointModuli };

export function openTarget(target: Exclude<MatrixTarget, { kind: 'points' }>): ElementSink {
  return target.kind === 'assembled'
    ? assembleInto(target.assembly, target.assembly.values, 1)
    : storeInto(target.matrices);
}

/** Takes the skew parts of element matrices, if the solver can use them. */
export function openSkewTarget(target: MatrixTarget): ElementSink | undefined {
  if (target.kind !== 'assembled' || !target.assembly.skewValues) return undefined;
  return assembleInto(target.assembly, target.assembly.skewValues, -1);
}

/** Each use is `clear`, then every element's matrix into `target`, then one `solve`. */
export interface LinearSolver {
  readonly target: MatrixTarget;
  clear(): void;
  solve(system: LinearSystem, solution: Float64Array, request: SolveRequest): SolveOutcome | Promise<SolveOutcome>;
  /** What it has learnt from its solves, as JSON values and typed arrays, so that a restart can go on alike. */
  remember?(): object | undefined;
  release(): void;
}
