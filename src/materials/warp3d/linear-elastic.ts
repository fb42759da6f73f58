import type { MaterialModel } from '../core/declaration.js';
import { overriddenProperties } from '../core/flow-choice.js';
import type { Material } from '../core/material.js';
import { CURVES, SOLID_PARAMETERS } from '../core/parameters.js';
import type { MaterialPoint } from '../core/point.js';
import { Thermoelastic } from '../core/thermoelasticity.js';
import { BILINEAR_STATES, ELASTIC_STATUS } from './bilinear.js';

/** Hooke's law in rate form. In WARP3D it is `bilinear` with yielding switched off, and it reports itself so. */
class LinearElastic extends Thermoelastic implements Material {
  readonly hasRadialTangent = true;
  readonly elasticRange = this.rangeWithin(undefined);

  update(point: MaterialPoint): undefined {
    this.predictStress(point);
    return this.finishElastic(point);
  }

  report(_state: Float64Array, values: Float64Array): void {
    values.fill(0);
    values[2] = ELASTIC_STATUS;
    values[5] = ELASTIC_STATUS;
  }
}

export const linearElastic: MaterialModel = {
  name: 'linear_elastic',
  keyword: 'LINEAR_elastic',
  parameters: [...SOLID_PARAMETERS, CURVES],
  state: () => [],
  statesFile: BILINEAR_STATES,
  allowsFiniteStrain: true,
  create: (properties) => new LinearElastic(properties),
  warnings: overriddenProperties,
};
