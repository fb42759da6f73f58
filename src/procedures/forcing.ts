// Inexact Newton. After a correction, the residual is what the linear solve left plus what the nonlinearity adds.
// A solve need only make the first part small beside the second, which is foreseen from earlier iterations.

import type { Remainder } from '../linear/system.js';
import type { SolutionParameters } from '../model/parameters.js';
import type { ForceMeasures } from '../problem/nonlinear-problem.js';

/** A solve aims to leave a linear part that is this share of the nonlinear part. */
const LINEAR_SHARE = 0.3;
const LOOSEST = 0.05;
/** The contraction that is expected when nothing is known. */
const FIRST_GUESS = 0.003;
/** No solve needs to go below this share of the loads, or below this share of what the deck's tests ask for. */
const EXACT_SHARE_OF_LOADS = 1e-6;
const EXACT_SHARE_OF_TEST = 0.1;
/** Even a part that is so much softer than the rest has its forces to four digits at that share of the loads. */
const MILD_CONTRAST = 0.01;
/** Below this share of the loads, a residual is only round-off. */
const LEAST_SHARE_OF_LOADS = 1e-14;

/** The relative residual of a solve that stands in for an exact one. */
const TIGHT = 1e-12;

export class Forcing {
  /** Whether any solve so far has stopped early. */
  hasLeftRemainder = false;
  private startNorm = 0;
  private lastContraction = Number.POSITIVE_INFINITY;

  constructor(
    private readonly tests: SolutionParameters['convergence'],
    /**
     * For each iteration of the last step, the nonlinear part of its residual over the residual before it. `observe`
     * updates them.
     */
    private readonly contractions: number[],
    private isTight: boolean,
    /** The share of the loads that the softest part may carry. Its own equilibrium must be met to the same accuracy. */
    private readonly softShare = 1,
  ) {}

  /** Returns the relative residual to which an iteration should solve. Iterations count from 1. */
  choose(iteration: number, forces: ForceMeasures): number {
    this.startNorm = forces.residualNorm;
    if (this.isTight) return TIGHT;
    const known = Math.min(this.contractions[iteration - 1] ?? Number.POSITIVE_INFINITY, this.lastContraction);
    const expected = Number.isFinite(known) ? known : FIRST_GUESS;
    return Math.min(LOOSEST, Math.max(LINEAR_SHARE * expected, this.negligible(forces) / (forces.residualNorm || 1)));
  }

  /** Makes all further solves as good as exact. Returns whether they were not so before. */
  tighten(): boolean {
    const wasTight = this.isTight;
    this.isTight = true;
    return !wasTight;
  }

  /** Records the residual after a correction. Returns whether most of it was left by the linear solve. */
  observe(iteration: number, remainder: Remainder | undefined, residual: Float64Array, forces: ForceMeasures): boolean {
    const nonlinearPart = remainder?.distanceFrom(residual) ?? forces.residualNorm;
    this.hasLeftRemainder ||= remainder !== undefined && !this.isTight;
    this.lastContraction = nonlinearPart / (this.startNorm || 1);
    this.contractions[iteration - 1] = this.lastContraction;
    return remainder !== undefined && remainder.norm > Math.max(nonlinearPart, 3 * this.negligible(forces));
  }

  private negligible({ loadNorm, meanForce }: ForceMeasures): number {
    const { 'norm residual': normTolerance, 'maximum residual': maximumTolerance } = this.tests;
    const asked =
      Math.min(
        normTolerance ? normTolerance * loadNorm : Infinity,
        maximumTolerance ? maximumTolerance * meanForce : Infinity,
      ) / 100;
    return Math.max(
      LEAST_SHARE_OF_LOADS * loadNorm,
      Math.min(
        EXACT_SHARE_OF_LOADS * loadNorm * Math.min(1, this.softShare / MILD_CONTRAST),
        EXACT_SHARE_OF_TEST * asked,
      ),
    );
  }
}
