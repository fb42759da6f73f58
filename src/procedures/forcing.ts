// Inexact Newton. After a correction, the residual is what the linear solve left plus what the nonlinearity adds.
// A solve need only make the first part small beside the second, which is foreseen from earlier iterations.

import { type Accuracy, type Remainder, TIGHT_FORCING } from '../linear/system.js';
import type { SolutionParameters } from '../model/parameters.js';
import type { ForceMeasures } from '../problem/nonlinear-problem.js';

/** A solve aims to leave a linear part that is this share of the nonlinear part. */
const LINEAR_SHARE = 0.3;
/**
 * The largest relative residual of a solve. It holds however small the right side is, since the forces on the tiny
 * elements of a crack tip are negligible beside the loads long before they are in equilibrium.
 */
const LOOSEST = 0.05;
/** No solve needs to go below this share of the loads, or below this share of what the deck's tests ask for. */
const EXACT_SHARE_OF_LOADS = 1e-6;
const EXACT_SHARE_OF_TEST = 0.1;
/** Where digits are cheap, a solve goes on to this share of that. */
const SUFFICIENT_SHARE = 0.01;
/** A linear part may be this many times that share of the loads, if it is at most as many times the nonlinear part. */
const NONLINEAR_SLACK = 4;
/** A linear part up to this many times the negligible one does not blur an iterate. */
const BLUR_MARGIN = 3;
/** An iterate may pass the tests if its nonlinear part is expected to be within this many times what they ask for. */
const NEAR_TEST = 3;
/** Even a part that is so much softer than the rest has its forces to four digits at that share of the loads. */
const MILD_CONTRAST = 0.01;
/** Below this share of the loads, a residual is only round-off. */
const LEAST_SHARE_OF_LOADS = 1e-14;

export class Forcing {
  /** Whether any solve so far has stopped early. */
  hasLeftRemainder = false;
  private startNorm = 0;
  /** The nonlinear part that the last solve has expected. */
  private expectedPart = 0;
  private lastContraction = Number.POSITIVE_INFINITY;
  /** The last contraction over that of the same iteration in the last step. */
  private trend = 1;
  private readonly testsOnlyForces: boolean;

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
  ) {
    this.testsOnlyForces = Object.entries(tests).every(
      ([test, value]) => value === undefined || test.endsWith('residual'),
    );
  }

  /** Returns the relative residuals to which an iteration should solve. Iterations count from 1. */
  choose(iteration: number, forces: ForceMeasures): Accuracy {
    this.startNorm = forces.residualNorm;
    if (this.isTight) return { forcing: TIGHT_FORCING };
    const start = forces.residualNorm || 1;
    const expected = start * this.expectedContraction(iteration);
    this.expectedPart = expected;
    const negligible = this.negligible(forces, expected);
    const mayPass = expected < NEAR_TEST * this.asked(forces) && this.testsOnlyForces;
    const aim = Math.max(negligible, Math.min(LINEAR_SHARE * expected, mayPass ? 2 * negligible : Infinity));
    const exact = this.negligible(forces, 0) / start;
    return { forcing: Math.min(LOOSEST, aim / start), sufficient: SUFFICIENT_SHARE * exact };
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
    this.trend = this.lastContraction / this.contractions[iteration - 1] || 0;
    this.contractions[iteration - 1] = this.lastContraction;
    const negligible = this.negligible(forces, Math.max(nonlinearPart, this.expectedPart));
    return remainder !== undefined && remainder.norm > Math.max(nonlinearPart, BLUR_MARGIN * negligible);
  }

  /** Where nothing is known, the problem is taken to be linear, so that a linear one needs no second iteration. */
  private expectedContraction(iteration: number): number {
    const earlier = this.contractions.at(iteration - 1);
    if (iteration === 1) return earlier ?? 0;
    if (earlier === undefined) return this.lastContraction;
    // The first residual is the whole new load, and how far it falls says little of the second iteration.
    return iteration === 2 ? earlier * Math.min(1, this.trend) : Math.min(earlier, this.lastContraction);
  }

  /** Returns the residual that the deck's tests of forces allow. */
  private asked({ loadNorm, meanForce }: ForceMeasures): number {
    const { 'norm residual': normTolerance, 'maximum residual': maximumTolerance } = this.tests;
    const byNorm = normTolerance ? normTolerance * loadNorm : Infinity;
    return Math.min(byNorm, maximumTolerance ? maximumTolerance * meanForce : Infinity) / 100;
  }

  /** Returns the linear part that is as good as none, beside this nonlinear part. */
  private negligible(forces: ForceMeasures, nonlinearPart: number): number {
    const exact = EXACT_SHARE_OF_LOADS * forces.loadNorm * Math.min(1, this.softShare / MILD_CONTRAST);
    const slack = this.testsOnlyForces ? NONLINEAR_SLACK * Math.min(exact, nonlinearPart) : 0;
    return Math.max(
      LEAST_SHARE_OF_LOADS * forces.loadNorm,
      Math.min(Math.max(exact, slack), EXACT_SHARE_OF_TEST * this.asked(forces)),
    );
  }
}
