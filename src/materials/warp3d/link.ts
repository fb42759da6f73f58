import { type MaterialModel, NOT_NEGATIVE, numberParameter, type Properties } from '../core/declaration.js';
import type { Material } from '../core/material.js';
import type { MaterialPoint } from '../core/point.js';
import { respondElastically, trapezoidWork } from '../core/thermoelasticity.js';

const STIFFNESS = numberParameter('stiff_link', 0, NOT_NEGATIVE);
const DIRECTIONAL = ['kx_stiff', 'ky_stiff', 'kz_stiff'].map((name) => numberParameter(name, 0, NOT_NEGATIVE));
const MASS = numberParameter('mass_link', 0, NOT_NEGATIVE);

/** Uncoupled springs on the first three components. The materials of links and of bars are both of this kind. */
class Springs implements Material {
  private readonly stiffness = new Float64Array(36);

  constructor(
    readonly density: number,
    private readonly stiffnessAt: (temperature: number, axis: number) => number,
    readonly thermalStrain: Material['thermalStrain'],
  ) {}

  elasticStiffness(temperature: number): Float64Array {
    for (let axis = 0; axis < 3; axis++) this.stiffness[7 * axis] = this.stiffnessAt(temperature, axis);
    return this.stiffness;
  }

  update(point: MaterialPoint): undefined {
    respondElastically(this, point);
    point.work = trapezoidWork(point);
    point.plasticWork = 0;
  }

  report(_state: Float64Array, values: Float64Array): void {
    values.fill(0);
  }
}

/** A bar takes Young's modulus, the density and the expansion of any solid, and never yields. */
export function axialMaterial(solid: Material): Material {
  const young = (temperature: number): number => {
    const stiffness = solid.elasticStiffness(temperature);
    return stiffness[0] - (2 * stiffness[1] ** 2) / (stiffness[0] + stiffness[1]);
  };
  return new Springs(
    solid.density,
    (temperature, axis) => (axis === 0 ? young(temperature) : 0),
    (temperature, strain) => solid.thermalStrain(temperature, strain),
  );
}

function createLink(properties: Properties): Material {
  const stiffnesses = DIRECTIONAL.map((parameter) =>
    properties.number(properties.has(parameter) ? parameter : STIFFNESS),
  );
  return new Springs(
    properties.number(MASS),
    (_temperature, axis) => stiffnesses[axis],
    (_temperature, strain) => strain.fill(0),
  );
}

export const link: MaterialModel = {
  name: 'link',
  keyword: 'link',
  parameters: [STIFFNESS, ...DIRECTIONAL, MASS],
  state: () => [],
  statesFile: { name: 'link', notes: [], columns: [] },
  allowsFiniteStrain: true,
  onlyElementTypes: ['link2'],
  create: createLink,
};
