import { curvatureProbe } from '../curvature-search.js';
import type { Storage } from '../direct/compact-data.js';
import type { PivotReport, Precision } from '../direct/factor.js';
import { Hierarchy } from '../multigrid/hierarchy.js';
import type { LinearOperator, LocalAxes } from '../system.js';
import { dot } from '../vectors.js';
import { MatrixChanges } from './changes.js';
import { type Costs, factorCosts, multigridCosts } from './costs.js';
import type { SolverResources } from './method.js';
import { diagonalIndex } from './pattern.js';

/** The arrays from which a preconditioner can be made again, to the last bit. */
export type Snapshot = readonly (Float64Array | Float32Array)[];

interface BuildReport extends PivotReport {
  /** Whether the entries of a factor were rounded to too few digits for its smallest pivot. */
  readonly isTooRough?: boolean;
}

/** An approximate inverse that is expensive to build, and stays useful while the matrix changes. */
export interface Preconditioner extends LinearOperator {
  /** Returns what an iteration costs, and what a build like the last one would cost again. */
  costs(): Costs;
  /** Whether a few iterations give all the digits, as long as the matrix is the one that it was built from. */
  readonly isNearlyExact: boolean;
  /** Whether it serves a matrix with such soft modes that a small remainder may be a large error. */
  readonly isIllConditioned: boolean;
  /** Builds the preconditioner from the matrix's present values. Only a factor has pivots to report. */
  build(isFirst: boolean): BuildReport | undefined;
  /** Brings up to date those parts of the preconditioner that are cheap to renew. */
  refresh(): void;
  /** Its own arrays, of which a build that is not the first leaves the first `lastingCount` as they are. */
  readonly snapshot: Snapshot;
  readonly lastingCount: number;
  /** Makes the preconditioner from what its `snapshot` arrays now hold. */
  restore(): void;
  release(): void;
}

/** A scaled pivot below this tells of a soft mode. */
const SUSPECT_PIVOT = 1e-3;
/** Single precision must solve for every mode in this many iterations. */
const MOST_PROBE_ITERATIONS = 12;
/** Round-off in single precision stirs a mode with a lower scaled stiffness by more than any residual shows. */
const LEAST_SINGLE_STIFFNESS = 1e-9;

/** Returns whether an inverse in single precision can tell all the modes of the matrix from ones without stiffness. */
function resolvesAllModes({ matrix, iteration }: SolverResources, inverse: LinearOperator): boolean {
  const { free, values, pattern } = matrix.data;
  const { rightSide, tolerance } = curvatureProbe(free);
  const shape = new Float64Array(free.length);
  const rule = { tolerance, maximumIterations: MOST_PROBE_ITERATIONS };
  if (!iteration.solve(matrix, inverse, rightSide, shape, rule).converged) return false;
  let diagonalEnergy = 0;
  for (let k = 0; k < shape.length; k++) diagonalEnergy += Math.abs(values[diagonalIndex(pattern, k)]) * shape[k] ** 2;
  return Math.abs(dot(rightSide, shape)) > LEAST_SINGLE_STIFFNESS * diagonalEnergy;
}

export function factorPreconditioner(
  resources: SolverResources,
  precision: Precision,
  storage: Storage,
): Preconditioner {
  const factor = resources.createFactor(precision, storage);
  let inverse: LinearOperator = factor;
  const chooseInverse = (): void => {
    const needsAllDigits = precision === 'double' && factor.leastStiffness() < LEAST_SINGLE_STIFFNESS;
    inverse = needsAllDigits ? factor : (factor.compact ?? factor);
  };
  const { values } = resources.matrix.data;
  const changes = new MatrixChanges(resources.matrix.data, resources.pool);
  const costs = factorCosts(resources.matrix.blockCount, resources.factorSize, precision, storage);
  let share = 1;
  const mayHideModes = precision === 'single' && resources.structure.hasSoftModes === true;
  return {
    size: factor.size,
    costs: () => ({ ...costs, build: share * costs.build }),
    isNearlyExact: true,
    isIllConditioned: storage === 'float',
    build(isFirst): BuildReport {
      const report = factor.compute([], changes.find());
      share = report.renewedShare;
      chooseInverse();
      const { vanishedEquation, smallestPivot } = report;
      if (storage === 'short' && smallestPivot.size < SUSPECT_PIVOT) return { ...report, isTooRough: true };
      const isSuspect =
        mayHideModes && vanishedEquation === undefined && (isFirst || smallestPivot.size < SUSPECT_PIVOT);
      return isSuspect && !resolvesAllModes(resources, inverse)
        ? { ...report, looseEquations: [smallestPivot.equation] }
        : report;
    },
    refresh: () => undefined,
    snapshot: [changes.known],
    lastingCount: 0,
    restore(): void {
      const present = values.slice();
      values.set(changes.known);
      factor.compute();
      values.set(present);
      chooseInverse();
    },
    apply: (rightSide, solution) => inverse.apply(rightSide, solution),
    release(): void {
      changes.release();
      factor.release();
    },
  };
}

export function multigridPreconditioner(
  { matrix, structure, arena, pool }: SolverResources,
  localAxes: LocalAxes | undefined,
): Preconditioner {
  const mark = arena.mark();
  const hierarchy = new Hierarchy(matrix, structure, localAxes, arena, pool);
  return {
    size: hierarchy.size,
    costs: () => multigridCosts(hierarchy.blockCounts),
    isNearlyExact: false,
    isIllConditioned: false,
    build: (isFirst) => hierarchy.rebuild(isFirst),
    refresh: () => hierarchy.refresh(),
    snapshot: [...hierarchy.prolongators, ...hierarchy.coarseValues],
    lastingCount: hierarchy.prolongators.length,
    restore: () => hierarchy.restore(),
    apply: (rightSide, solution) => hierarchy.apply(rightSide, solution),
    release: () => {
      hierarchy.release();
      arena.rewind(mark);
    },
  };
}
