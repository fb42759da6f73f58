import { addScaled } from '../linear/vectors.js';
import type { Model } from '../model/model.js';
import { sharedArray } from '../parallel/shared.js';
import { Damage } from '../terms/damage.js';
import type { Discretization } from '../terms/discretization.js';
import type { Block } from '../terms/elements/layout.js';
import { firstRecordOf } from '../terms/elements/layout.js';
import type { NodalVectors, State, Temperatures } from '../terms/state.js';
import type { TimeIntegrator } from '../terms/term.js';
import { initializeState } from './initial-state.js';

/** The state of a discretized model. It owns every array of that state; results and fracture read the committed part. */
export class Solution implements State {
  readonly model: Model;
  readonly fields: NodalVectors;
  readonly temperatures: Temperatures;
  readonly damage: Damage;
  readonly pointBuffers: readonly [Float64Array, Float64Array];
  committedBuffer = 0;
  readonly variables = new Map<string, Float64Array>();
  readonly increment: Float64Array;
  readonly trialTemperatures: Temperatures;

  /** A new solution holds the model's initial conditions. */
  constructor(readonly discretization: Discretization) {
    const { model, layout, coordinates } = discretization;
    const vector = (): Float64Array => sharedArray(Float64Array, coordinates.length);
    const temperatures = (): Temperatures => ({
      nodal: sharedArray(Float64Array, model.mesh.nodeCount),
      element: sharedArray(Float64Array, model.mesh.elementCount),
    });
    this.model = model;
    this.fields = {
      displacement: vector(),
      velocity: vector(),
      acceleration: vector(),
      reaction: vector(),
      support: vector(),
    };
    this.temperatures = temperatures();
    this.trialTemperatures = temperatures();
    this.damage = new Damage(model.mesh);
    this.increment = vector();
    this.pointBuffers = [sharedArray(Float64Array, layout.stateLength), sharedArray(Float64Array, layout.stateLength)];
    initializeState(discretization, this);
  }

  /** The committed records of all integration points; see terms/elements/layout.ts. */
  get pointRecords(): Float64Array {
    return this.pointBuffers[this.committedBuffer];
  }

  get kineticEnergy(): number {
    const { masses, hasMass } = this.discretization;
    if (!hasMass) return 0;
    const { velocity } = this.fields;
    let energy = 0;
    for (let i = 0; i < velocity.length; i++) energy += 0.5 * masses[(i / 3) | 0] * velocity[i] ** 2;
    return energy;
  }

  blockOf(element: number): Block {
    const { blocks, blockOfElement } = this.discretization.layout;
    return blocks[blockOfElement[element]];
  }

  /** Returns a view of the committed records of one element's points. */
  recordsOf(element: number): Float64Array {
    const { pointCount, recordSize } = this.blockOf(element);
    const start = firstRecordOf(this.discretization.layout, element);
    return this.pointRecords.subarray(start, start + pointCount * recordSize);
  }

  /** Returns a view of the committed record of each of an element's points, from the entry `first` on. */
  pointsOf(element: number, first = 0): Float64Array[] {
    const { pointCount, recordSize } = this.blockOf(element);
    const records = this.recordsOf(element);
    return Array.from({ length: pointCount }, (_, p) => records.subarray(p * recordSize + first, (p + 1) * recordSize));
  }

  /** Makes the trial state the committed one. */
  commit(integrator: TimeIntegrator): void {
    const { displacement, velocity, acceleration } = this.fields;
    addScaled(displacement, 1, this.increment);
    integrator.advance(this.increment, velocity, acceleration);
    this.temperatures.nodal.set(this.trialTemperatures.nodal);
    this.temperatures.element.set(this.trialTemperatures.element);
    this.committedBuffer = 1 - this.committedBuffer;
  }
}
