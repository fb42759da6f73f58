import type { TimeIntegrator } from '../terms/term.js';

/** Newmark's method for one increment, as functions of the displacement increment. */
export class Newmark implements TimeIntegrator {
  /** The derivative ∂a/∂Δu = 1/(β Δt²). */
  readonly accelerationSlope: number;
  readonly velocitySlope: number;
  private readonly gamma: number;

  constructor(
    private readonly beta: number,
    private readonly timeStep: number,
  ) {
    this.accelerationSlope = 1 / (beta * timeStep * timeStep);
    // This choice is WARP3D's: from β = 1 on, γ = 1.5 damps every mode.
    this.gamma = beta >= 1 ? 1.5 : 0.5;
    this.velocitySlope = this.gamma / (beta * timeStep);
  }

  baseAcceleration(velocity: number, acceleration: number): number {
    return -velocity / (this.beta * this.timeStep) - (1 / (2 * this.beta) - 1) * acceleration;
  }

  baseVelocity(velocity: number, acceleration: number): number {
    const { gamma, timeStep } = this;
    return velocity + timeStep * ((1 - gamma) * acceleration + gamma * this.baseAcceleration(velocity, acceleration));
  }

  advance(increment: Float64Array, velocity: Float64Array, acceleration: Float64Array): void {
    for (let i = 0; i < increment.length; i++) {
      const next = this.accelerationSlope * increment[i] + this.baseAcceleration(velocity[i], acceleration[i]);
      velocity[i] += this.timeStep * ((1 - this.gamma) * acceleration[i] + this.gamma * next);
      acceleration[i] = next;
    }
  }
}
