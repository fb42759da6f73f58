import {
  type MaterialModel,
  NOT_NEGATIVE,
  numberParameter,
  type Properties,
  PropertyError,
} from '../core/declaration.js';
import { KILLABLE } from '../core/parameters.js';
import { CohesiveLaw, cohesiveModel, compressionMultiplier, NORMAL } from './law.js';

const STIFFNESSES = ['stifft', 'stiffs', 'stiffn'].map((name) => numberParameter(name, 0, NOT_NEGATIVE));
const COMPRESSION = compressionMultiplier(10);

class LinearLaw extends CohesiveLaw {
  readonly labels = { stresses: [], strains: [] };
  private readonly compression: number;

  constructor(properties: Properties) {
    super();
    if (properties.flag(KILLABLE)) throw new PropertyError('a linear interface never fails, so it cannot be killable');
    for (const [i, parameter] of STIFFNESSES.entries()) this.initialStiffness[7 * i] = properties.number(parameter);
    this.compression = properties.number(COMPRESSION);
  }

  columns(): number[] {
    return [];
  }

  protected respond(jump: Float64Array, traction: Float64Array, tangent: Float64Array): void {
    for (let i = 0; i < 3; i++) {
      tangent[7 * i] = this.initialStiffness[7 * i] * (i === NORMAL && jump[i] < 0 ? this.compression : 1);
      traction[i] = tangent[7 * i] * jump[i];
    }
  }
}

export const linearInterface: MaterialModel = cohesiveModel(
  'linear_intf',
  [...STIFFNESSES, COMPRESSION],
  [],
  (properties) => new LinearLaw(properties),
);
