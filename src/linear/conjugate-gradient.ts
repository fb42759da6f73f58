import { loadLinearKernels } from '../kernels/linear.js';
import type { Arena } from '../parallel/arena.js';
import type { Pool } from '../parallel/pool.js';
import { sharedArray } from '../parallel/shared.js';
import type { Task, TaskKind } from '../parallel/task.js';
import { type LinearOperator, type StoppingRule, TIGHT_FORCING } from './system.js';
import { largestEntry } from './vectors.js';

export interface IterationResult {
  /** Whether some direction p had pᵀ A p < 0. A minimal residual method does not tell. */
  readonly hasNegativeCurvature?: boolean;
  readonly converged: boolean;
  readonly iterations: number;
  readonly relativeResidual: number;
}

/** The solution x, the residual r, the preconditioned residual z, the search direction p, and q = A p. */
type Vectors = Readonly<Record<'x' | 'r' | 'z' | 'p' | 'q', Float64Array>>;

interface IterationData extends Vectors {
  readonly memory: WebAssembly.Memory;
  /**
   * Two partial sums for each item of the parallel loop. They are added in item order, whatever the number of threads.
   */
  readonly sums: Float64Array;
}

const ENTRIES_PER_ITEM = 4096;
const [PROJECT, TURN, CURVATURE, STEP] = [0, 1, 2, 3];

/** A weighted residual must fall to this share of the largest value that it has had. */
const WEIGHTED_TOLERANCE = 0.03;

function weightedNorm(r: Float64Array, weights: Float64Array | undefined): number {
  if (!weights) return 0;
  let sum = 0;
  for (let group = 0, k = 0; group < weights.length; group++, k += 3)
    sum += weights[group] * (r[k] * r[k] + r[k + 1] * r[k + 1] + r[k + 2] * r[k + 2]);
  return Math.sqrt(sum);
}

export const vectorPass: TaskKind<IterationData> = {
  name: 'conjugate gradient vectors',
  prepare(data) {
    const { dotProduct, turnDirection, takeStep } = loadLinearKernels(data.memory);
    const [x, r, z, p, q] = [data.x, data.r, data.z, data.p, data.q].map((vector) => vector.byteOffset);
    const { sums } = data;
    const bytes = data.x.byteLength;
    return (item, given) => {
      // The kernels work on pairs, so an odd length takes in one of the zeros that follow each array of an arena.
      const from = 8 * item * ENTRIES_PER_ITEM;
      const to = Math.min(from + 8 * ENTRIES_PER_ITEM, bytes);
      if (given[0] === TURN) turnDirection(p, z, given[1], from, to);
      else if (given[0] === CURVATURE) sums[2 * item] = dotProduct(p, q, from, to);
      else if (given[0] === STEP) sums[2 * item] = takeStep(x, r, p, q, given[1], from, to);
      else {
        sums[2 * item] = dotProduct(z, r, from, to);
        sums[2 * item + 1] = dotProduct(z, q, from, to);
      }
    };
  },
};

/**
 * Preconditioned conjugate gradients, with Polak and Ribière's β, which tolerates a preconditioner in single precision.
 * `arena` must be that of the operators that `solve` will be given. The right side is scaled to unit size.
 */
export class ConjugateGradient {
  private readonly data: IterationData;
  private readonly pass: Task;
  private scale = 1;

  constructor(size: number, arena: Arena, pool: Pool) {
    const [x, r, z, p, q] = Array.from({ length: 5 }, () => arena.allocate(Float64Array, size));
    const items = Math.ceil(size / ENTRIES_PER_ITEM);
    this.data = { memory: arena.memory, x, r, z, p, q, sums: sharedArray(Float64Array, 2 * items) };
    this.pass = pool.createTask(vectorPass, this.data, items);
  }

  /**
   * Solves from x = 0. Negative curvature does not stop it: the recurrence still holds for an indefinite matrix,
   * and only the residual decides success.
   */
  solve(
    matrix: LinearOperator,
    preconditioner: LinearOperator,
    b: Float64Array,
    solution: Float64Array,
    rule: StoppingRule,
  ): IterationResult {
    const { x, r, z, p, q } = this.data;
    const initialNorm = this.begin(b);
    let relativeResidual = initialNorm === 0 ? 0 : 1;
    // rᵀz estimates the error's energy. It lags one step, and on an ill-conditioned matrix says more than ‖r‖.
    let firstProjection = 0;
    let projection = Number.POSITIVE_INFINITY;
    let converged = initialNorm === 0;
    let iterations = 0;
    let hasNegativeCurvature = false;
    let isCheap = false;
    let weightedPeak = weightedNorm(r, rule.weights);
    for (let alpha = 0; (!converged || isCheap) && iterations < rule.maximumIterations; iterations++) {
      preconditioner.apply(r, z);
      const nextProjection = this.total(PROJECT, 0);
      firstProjection ||= nextProjection;
      this.pass.run(TURN, (-alpha * this.sum(1)) / projection);
      projection = nextProjection;
      matrix.apply(p, q);
      const curvature = this.total(CURVATURE, 0);
      hasNegativeCurvature ||= curvature < 0;
      alpha = projection / curvature;
      if (!Number.isFinite(alpha)) break;
      const previous = relativeResidual;
      relativeResidual = Math.sqrt(this.total(STEP, alpha)) / initialNorm;
      const relativeError = (Math.sqrt(Math.abs(projection / firstProjection)) * relativeResidual) / previous;
      converged = relativeResidual <= rule.tolerance && !(relativeError > (rule.energyTolerance ?? Infinity));
      const weighted = weightedNorm(r, rule.weights);
      weightedPeak = Math.max(weightedPeak, weighted);
      converged &&= weighted <= WEIGHTED_TOLERANCE * weightedPeak || relativeResidual <= TIGHT_FORCING;
      isCheap = relativeResidual < 0.1 * previous && relativeResidual > (rule.sufficient ?? Infinity);
    }
    const { scale } = this;
    for (let i = 0; i < x.length; i++) solution[i] = scale * x[i];
    return { converged, iterations, relativeResidual, hasNegativeCurvature };
  }

  /** Returns ‖v − r‖, where r is the residual that the last solve left. */
  distanceFromResidual(v: Float64Array): number {
    const { r } = this.data;
    const { scale } = this;
    let sum = 0;
    for (let i = 0; i < r.length; i++) sum += (v[i] - scale * r[i]) ** 2;
    return Math.sqrt(sum);
  }

  release(): void {
    this.pass.release();
  }

  /** Starts from x = 0, and returns the norm of the scaled right side. */
  private begin(b: Float64Array): number {
    const { x, r, p, q } = this.data;
    this.scale = Math.abs(b[largestEntry(b)]) || 1;
    const inverse = 1 / this.scale;
    for (let i = 0; i < b.length; i++) r[i] = inverse * b[i];
    for (const vector of [x, p, q]) vector.fill(0);
    return Math.sqrt(this.total(STEP, 0));
  }

  private total(operation: number, factor: number): number {
    this.pass.run(operation, factor);
    return this.sum(0);
  }

  private sum(which: number): number {
    const { sums } = this.data;
    let total = 0;
    for (let k = which; k < sums.length; k += 2) total += sums[k];
    return total;
  }
}
