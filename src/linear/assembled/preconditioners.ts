import type { PivotReport, Precision } from '../direct/factor.js';
import { Hierarchy } from '../multigrid/hierarchy.js';
import type { LinearOperator, LocalAxes } from '../system.js';
import { cycleCost, factorCosts, hierarchyCost } from './costs.js';
import type { SolverResources } from './method.js';

/** An approximate inverse that is expensive to build, and stays useful while the matrix changes. */
export interface Preconditioner extends LinearOperator {
  /** The costs of one build and of one iteration, in the units of costs.ts. */
  readonly buildCost: number;
  readonly iterationCost: number;
  /** Builds the preconditioner from the matrix's present values. Only a factor has pivots to report. */
  build(): PivotReport | undefined;
  /** Brings up to date those parts of the preconditioner that are cheap to renew. */
  refresh(): void;
  release(): void;
}

export function factorPreconditioner(resources: SolverResources, precision: Precision): Preconditioner {
  const factor = resources.createFactor(precision);
  return {
    size: factor.size,
    ...factorCosts(resources, resources.factorSize, precision),
    build: () => factor.compute(),
    refresh: () => undefined,
    apply: (rightSide, solution) => factor.apply(rightSide, solution),
    release: () => factor.release(),
  };
}

export function multigridPreconditioner(
  { matrix, structure: { positions }, arena, pool }: SolverResources,
  localAxes: LocalAxes | undefined,
): Preconditioner {
  const mark = arena.mark();
  const hierarchy = new Hierarchy(matrix, positions, localAxes, arena, pool);
  return {
    size: hierarchy.size,
    buildCost: hierarchyCost(hierarchy),
    iterationCost: cycleCost(hierarchy),
    build: () => hierarchy.rebuild(),
    refresh: () => hierarchy.refresh(),
    apply: (rightSide, solution) => hierarchy.apply(rightSide, solution),
    release: () => {
      hierarchy.release();
      arena.rewind(mark);
    },
  };
}
