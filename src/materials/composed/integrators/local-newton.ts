import { DenseFactor } from '../../../tensor/lu.js';

/** A few equations in as many unknowns, which all have the size of a strain. */
export interface LocalProblem {
  /** Writes NaN where the equations have no meaning. */
  findResidual(x: Float64Array, residual: Float64Array): void;
  /** Tells a root that is wanted from one that is not. */
  isAdmissible?(x: Float64Array): boolean;
}

// The difference step and the tolerances are in units of the `scale` that `solve` is given.
const DIFFERENCE = 1e-6;
const TOLERANCE = 1e-10;
/** A Jacobian from this near the root serves for the root itself. */
const NEAR = 1e-4;
/** A correction below this size that will not shrink is taken to be round-off. */
const NOISE = 1e-6;

const MAXIMUM_ITERATIONS = 30;
const SHORTEST_DAMPING = 1e-3;
const MAXIMUM_STAGES = 60;

/**
 * Newton's method with a Jacobian from differences. A correction is halved until the next would be smaller (Deuflhard's
 * natural monotonicity), so the equations need no scaling. Where that fails, the residual is walked to zero in stages
 * (Rabahallah et al. 2009, equations 41 and 42).
 */
export class LocalNewton {
  /** The guess before `solve`, and the root after it. The problem was last evaluated at that root. */
  readonly x: Float64Array;
  private readonly jacobian: DenseFactor;
  private readonly residual: Float64Array;
  /** The residual that the current stage aims at, and the residual of the guess. */
  private readonly target: Float64Array;
  private readonly first: Float64Array;
  private readonly correction: Float64Array;
  private readonly scratch: Float64Array;
  /** The last iterate, and the last root. */
  private readonly base: Float64Array;
  private readonly root: Float64Array;
  private scale = 1;

  constructor(
    private readonly problem: LocalProblem,
    size: number,
  ) {
    const vector = (): Float64Array => new Float64Array(size);
    this.jacobian = new DenseFactor(size);
    this.x = vector();
    this.residual = vector();
    this.target = vector();
    this.first = vector();
    this.correction = vector();
    this.scratch = vector();
    this.base = vector();
    this.root = vector();
  }

  /**
   * Returns whether an admissible root was found. `scale` is the change of the unknowns over which the equations become
   * nonlinear, such as the yield strain.
   */
  solve(scale: number): boolean {
    const { x, root, target, first } = this;
    this.scale = scale;
    root.set(x);
    let reached = 0;
    for (let stage = 0, stride = 1; stage < MAXIMUM_STAGES && stride > 1e-4; stage++) {
      const goal = Math.min(1, reached + stride);
      x.set(root);
      this.problem.findResidual(x, this.residual);
      if (stage === 0) first.set(this.residual);
      for (let i = 0; i < x.length; i++) target[i] = (1 - goal) * first[i];
      if (!this.iterate() || this.problem.isAdmissible?.(x) === false) {
        stride = (goal - reached) / 4;
        continue;
      }
      root.set(x);
      target.set(this.residual);
      if (goal === 1) return true;
      reached = goal;
      stride *= 2;
    }
    return false;
  }

  /** Follows the last root through a tiny change of the problem, with the Jacobian that it had. */
  follow(): void {
    const { x, correction, problem, residual } = this;
    x.set(this.root);
    problem.findResidual(x, residual);
    const first = this.findCorrection(correction);
    for (let count = 0, size = first; count < 4 && size > 1e-5 * first; count++) {
      for (let i = 0; i < x.length; i++) x[i] -= correction[i];
      problem.findResidual(x, residual);
      size = this.findCorrection(correction);
    }
  }

  private iterate(): boolean {
    const { x, base, correction, scale } = this;
    for (let iteration = 0; iteration < MAXIMUM_ITERATIONS; iteration++) {
      if (!this.factorJacobian()) return false;
      const size = this.findCorrection(correction);
      const tolerance = TOLERANCE * scale + 2 * Number.EPSILON;
      base.set(x);
      let next = this.move(1);
      for (let damping = 1; !(next <= tolerance || next <= (1 - damping / 4) * size); next = this.move(damping)) {
        if (size <= NOISE * scale) return Number.isFinite(next);
        damping /= 2;
        if (damping < SHORTEST_DAMPING) return false;
      }
      if (next <= tolerance && size <= NEAR * scale) return true;
    }
    return false;
  }

  /** Applies the damped correction to `base`, and returns the size of the correction that would follow. */
  private move(damping: number): number {
    const { x, base, correction } = this;
    for (let i = 0; i < x.length; i++) x[i] = base[i] - damping * correction[i];
    this.problem.findResidual(x, this.residual);
    return this.findCorrection(this.scratch);
  }

  private findCorrection(correction: Float64Array): number {
    for (let i = 0; i < correction.length; i++) correction[i] = this.residual[i] - this.target[i];
    this.jacobian.solve(correction);
    let sum = 0;
    for (let i = 0; i < correction.length; i++) sum += correction[i] * correction[i];
    return Math.sqrt(sum);
  }

  private factorJacobian(): boolean {
    const { x, residual, scratch } = this;
    const { matrix } = this.jacobian;
    const change = DIFFERENCE * this.scale;
    for (let j = 0; j < x.length; j++) {
      const value = x[j];
      x[j] += change;
      this.problem.findResidual(x, scratch);
      x[j] = value;
      for (let i = 0; i < x.length; i++) matrix[x.length * i + j] = (scratch[i] - residual[i]) / change;
    }
    return this.jacobian.factor();
  }
}
