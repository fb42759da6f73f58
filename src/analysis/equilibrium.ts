import type { ElementFailure } from '../engine/block-evaluator.js';
import type { ConstraintMap } from '../engine/constraint-map.js';
import type { Engine, EvaluationRequest } from '../engine/engine.js';
import type { LinearSystem } from '../linear/system.js';
import { largestEntry, norm } from '../linear/vectors.js';
import type { ForceMeasures } from './convergence.js';
import { Newmark } from './newmark.js';

/** R(Δq) = f_ext − f_int − m a for one (sub)step, in the space of the equations. */
export class Equilibrium {
  /** Its right side is the residual of the last evaluation. */
  readonly system: LinearSystem;
  private readonly newmark: Newmark;
  private readonly load: Float64Array;
  /** m a = baseInertia + diagonal · Δq */
  private readonly baseInertia: Float64Array;
  private readonly internal: Float64Array;
  private readonly loadSizes: Float64Array;

  constructor(
    private readonly engine: Engine,
    private readonly map: ConstraintMap,
    private readonly externalForce: Float64Array,
    private readonly timeStep: number,
  ) {
    const masses = engine.numbering.spread(engine.masses);
    const velocity = map.reduce(engine.fields.velocity);
    const acceleration = map.reduce(engine.fields.acceleration);
    const diagonal = new Float64Array(masses.length);
    this.newmark = new Newmark(engine.model.parameters.newmarkBeta, timeStep);
    this.load = map.reduce(externalForce);
    this.baseInertia = new Float64Array(masses.length);
    for (let i = 0; i < masses.length; i++) {
      diagonal[i] = masses[i] * this.newmark.accelerationSlope;
      this.baseInertia[i] = masses[i] * this.newmark.baseAcceleration(velocity[i], acceleration[i]);
    }
    this.internal = new Float64Array(masses.length);
    this.loadSizes = new Float64Array(masses.length);
    this.system = { diagonal, free: map.free, rightSide: new Float64Array(masses.length), localAxes: map.localAxes };
  }

  evaluate(
    increment: Float64Array,
    response: EvaluationRequest['response'],
    withStiffness: boolean,
  ): ElementFailure | undefined {
    const { engine, map, load, baseInertia, internal, loadSizes } = this;
    const { diagonal, free, rightSide: residual } = this.system;
    map.expand(increment, engine.increment);
    const failure = engine.evaluate({ timeStep: this.timeStep, response, withStiffness });
    if (failure) return failure;
    map.reduce(engine.internalForce, internal);
    for (let i = 0; i < residual.length; i++) {
      const inertia = baseInertia[i] + diagonal[i] * increment[i];
      residual[i] = free[i] ? load[i] - internal[i] - inertia : 0;
      loadSizes[i] = Math.abs(inertia) + Math.abs(free[i] ? load[i] : internal[i]);
    }
    return undefined;
  }

  measure(): ForceMeasures {
    const { loadSizes } = this;
    const residual = this.system.rightSide;
    let { magnitude, count } = this.engine.elementForces();
    for (let i = 0; i < loadSizes.length; i++) {
      magnitude += loadSizes[i];
      if (loadSizes[i] > 0) count++;
    }
    return {
      residualNorm: norm(residual),
      largestResidual: Math.abs(residual[largestEntry(residual)]),
      loadNorm: norm(loadSizes),
      meanForce: magnitude / count,
    };
  }

  /** Makes the last evaluation the committed state. */
  commit(): void {
    const { engine, externalForce } = this;
    const { velocity, acceleration, reaction } = engine.fields;
    engine.commit();
    this.newmark.advance(engine.increment, velocity, acceleration);
    for (let i = 0; i < reaction.length; i++) {
      reaction[i] = engine.internalForce[i] + engine.masses[(i / 3) | 0] * acceleration[i] - externalForce[i];
    }
  }
}
