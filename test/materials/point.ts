import { expect } from 'vitest';
import { createPoint } from '../../src/materials/core/point.js';
import { type ConventionsName, conventionsOf } from '../../src/model/conventions.js';
import { createMaterial, stateOf } from '../../src/model/materials.js';
import type { MaterialChoice } from '../support/models.js';

/** One integration point, driven by strain. */
export class PointDriver {
  readonly material;
  state;
  stress = new Float64Array(6);
  temperature = 0;
  work = 0;

  constructor([model, properties]: MaterialChoice, conventions: ConventionsName = 'exact') {
    const definition = { name: 'test', model, properties: properties as never };
    this.material = createMaterial(definition, conventionsOf(conventions));
    this.state = new Float64Array(stateOf(definition).reduce((sum, { size }) => sum + size, 0));
    this.material.initialize?.(this.state);
  }

  /** Tries an increment, without committing it. */
  attempt(increment: number[], heating = 0, isEarly = false) {
    const point = { ...createPoint(this.state.length), isEarly };
    point.state.set(this.state);
    point.previousStress.set(this.stress);
    point.strainIncrement.set(increment);
    point.previousTemperature = this.temperature;
    point.temperature = this.temperature + heating;
    expect(this.material.update(point)).toBeUndefined();
    return point;
  }

  advance(increment: number[], heating = 0) {
    const point = this.attempt(increment, heating);
    [this.state, this.stress, this.temperature] = [point.state, point.stress, point.temperature];
    this.work += point.work;
  }

  /** Adds strain along x with free sides, and returns the stress. */
  pull(strain: number, heating = 0): number {
    let lateral = -0.3 * strain;
    for (let k = 0; k < 40; k++) {
      const { stress, tangent } = this.attempt([strain, lateral, lateral, 0, 0, 0], heating);
      lateral -= stress[1] / (tangent[7] + tangent[8]);
    }
    this.advance([strain, lateral, lateral, 0, 0, 0], heating);
    expect(Math.abs(this.stress[1])).toBeLessThan(1e-8);
    return this.stress[0];
  }

  /** c1, c2 and c3, then the states. */
  report() {
    const values = new Float64Array(16);
    this.material.report(this.state, values);
    return values;
  }
}
