// The residual is R = applied + contact − internal − inertial forces, and its tangent is K = −∂R/∂u.
// A term is one part of that sum. It brings its own couplings, state, forces and tangent.

import type { Correction } from '../model/conventions.js';
import type { StepLoad } from '../model/loads.js';
import type { Model } from '../model/model.js';
import type { Lists } from '../parallel/lists.js';
import type { NodalSpace } from '../space/nodal-space.js';
import type { Discretization } from './discretization.js';
import type { Failure } from './failure.js';
import type { MatrixSink } from './matrix-sink.js';
import type { State } from './state.js';

/** Which of the four sums a term adds to. The convergence tests and the reactions tell them apart. */
export type ForceRole = 'applied' | 'internal' | 'inertial' | 'contact';

/**
 * How the materials respond. `elastic` serves as a predictor, and `linear` is the same in the initial geometry. `early`
 * is like `full`, but a material may give a stiffer tangent, since Newton's method is still far from the answer.
 */
export type MaterialResponse = 'full' | 'early' | 'elastic' | 'linear';

export const isPredictor = (response: MaterialResponse): boolean => response === 'elastic' || response === 'linear';

/** One load step. Loads vary linearly over it. */
export interface Step {
  readonly number: number;
  readonly startTime: number;
  readonly duration: number;
  /** The multipliers that the step adds, and the sums of the multipliers at its start and at its end. */
  readonly load: StepLoad;
  readonly loadAtStart: StepLoad;
  readonly loadAtEnd: StepLoad;
}

/** The acceleration at the end of an increment, which is linear in the change of displacement. */
export interface TimeIntegrator {
  /** The derivative ∂a/∂Δu. */
  readonly accelerationSlope: number;
  /** Returns the acceleration that Δu = 0 would give, from the velocity and the acceleration at the start. */
  baseAcceleration(velocity: number, acceleration: number): number;
  /** These two are the same for the velocity. */
  readonly velocitySlope: number;
  baseVelocity(velocity: number, acceleration: number): number;
  /** Brings the velocities and the accelerations to the end of the increment. */
  advance(increment: Float64Array, velocity: Float64Array, acceleration: Float64Array): void;
}

/** The part of a step that is solved in one go. `from` and `to` are fractions of the step. */
export interface Increment {
  readonly step: Step;
  readonly from: number;
  readonly to: number;
  readonly integrator: TimeIntegrator;
}

/** What one evaluation asks of a term. The trial displacements are in the state. */
export interface Trial {
  readonly increment: Increment;
  readonly response: MaterialResponse;
  readonly withTangent: boolean;
  /** Whether the last evaluation belonged to the same attempt at this increment. */
  readonly isContinued: boolean;
}

/** A direction in which something holds a node. */
export interface NodeSupport {
  readonly node: number;
  readonly direction: Float64Array;
}

export interface Term {
  readonly role: ForceRole;
  /** If the solver on the GPU cannot take the term, this names the obstacle for a message, as in "contact". */
  readonly gpuObstacle?: string;
  /**
   * Returns the nodes of each cell whose matrix the term may add. It is asked at each step, and the solver is built
   * anew only when the answer changes.
   */
  couplings?(space: NodalSpace): Lists;
  /** Returns whether the tangent has a skew part under the present constraints. */
  isUnsymmetric?(): boolean;
  /** Prepares the term for a step. It is called before any other method in that step. */
  beginStep?(step: Step): void;
  /** Prepares the term for an increment. It is called before each attempt at one. */
  beginIncrement?(increment: Increment): void;
  /** Adds the term's nodal forces to `force`, and if the trial asks for it, its part of K to `tangent`. */
  evaluate(trial: Trial, force: Float64Array, tangent: MatrixSink): Failure | undefined | Promise<Failure | undefined>;
  /**
   * Returns the share of a change to the trial displacements that may be made at once. Default: all of it. `isLoose` says
   * that the constraints alone leave some body free to move.
   */
  admissibleShare?(change: Float64Array, isLoose: boolean): number;
  /** Returns the multiple of a motion that brings another node to bear on the term, or ∞ if none does. */
  factorToTouch?(motion: Float64Array): number;
  /** Updates the term's variables. It is called when an increment has been accepted. */
  commit?(increment: Increment): void;
  /** Returns where the last tangent of the term ties nodes to the ground. */
  supports?(): readonly NodeSupport[];
  /**
   * Returns a function that gives the nodal forces of the loads on an element, if it has any. Domain integrals use it.
   */
  elementForces?(lastStep: SolvedStep): (element: number) => Float64Array | undefined;
}

/** The step whose end is the committed state. */
export interface SolvedStep {
  /** The time at which the step has read the tables of piston loads. */
  readonly flowTime: number;
  readonly startDisplacement: Float64Array;
  readonly loadAtEnd: StepLoad;
}

export interface TermContext {
  readonly discretization: Discretization;
  readonly state: State;
  warn(message: string): void;
}

/** An array of `State.variables`, which restart files hold under its name. */
export interface TermVariable {
  readonly name: string;
  length(model: Model): number;
  /** Whether released files may lack it, in which case it starts as zeros. */
  readonly isAddedLater?: boolean;
}

/** A kind of term, as terms/registry.ts lists it. */
export interface TermKind {
  readonly variables?: readonly TermVariable[];
  /** Returns whether the model now needs the term. It is asked at each step, since a model may change between steps. */
  isNeeded(discretization: Discretization): boolean;
  /** Returns the corrections of WARP3D that the term makes in a model that needs it, so that a run can name them. */
  corrections?(model: Model): Correction[];
  create(context: TermContext): Term;
}
