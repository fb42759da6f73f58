import { Properties } from '../materials/core/declaration.js';
import { GRAIN_COUNT } from '../materials/crystal/texture.js';
import { checkChoice, indexOf, ModelError } from '../model/checks.js';
import { modelOf } from '../model/materials.js';
import type { Model } from '../model/model.js';
import { ruleOf, typeOf } from '../model/sections.js';
import { isSolid } from '../space/element-type.js';

export interface PoleFigureRequest {
  /** The Miller indices h, k and l. For a hexagonal crystal they are the h, k and l of (h k i l). */
  readonly plane: readonly [number, number, number];
  /** The numbers of the elements whose grains are drawn. Default: all elements that have grains. */
  readonly elements?: Iterable<number>;
  /** The integration point that is drawn of each element. Default: 1. */
  readonly point?: number;
  /** The axis that points at the viewer. Default: z. */
  readonly normal?: 'x' | 'y' | 'z';
}

/** Returns the count of grains at each point of the element with this index, which is 0 unless it is a polycrystal. */
export function grainCountOf(model: Model, index: number): number {
  const { mesh, data } = model;
  const section = mesh.sectionAt(index);
  const definition = section && data.materials.definitions[section.material];
  const hasGrains = definition && modelOf(definition).parameters.includes(GRAIN_COUNT) && isSolid(typeOf(section));
  return hasGrains ? new Properties(definition.properties).number(GRAIN_COUNT) : 0;
}

export function mostGrains(model: Model): number {
  let most = 0;
  for (let index = 0; index < model.mesh.elementCount; index++) most = Math.max(most, grainCountOf(model, index));
  return most;
}

/** Returns the indices of the polycrystals that a request draws. Throws a `ModelError` unless the request is valid. */
export function checkPoleRequest(
  model: Model,
  { plane, elements, point = 1, normal = 'z' }: PoleFigureRequest,
): number[] {
  const { mesh } = model;
  if (!Array.isArray(plane) || plane.length !== 3 || !plane.every(Number.isInteger) || !plane.some(Boolean))
    throw new ModelError('the plane of a pole figure must be three whole numbers that are not all 0');
  checkChoice(normal, ['x', 'y', 'z'], 'the normal of a pole figure');
  const listed = elements ? mesh.elements.indicesOf(elements) : Array.from({ length: mesh.elementCount }, (_, k) => k);
  const indices = listed.filter((index) => grainCountOf(model, index) > 0);
  if (indices.length === 0) throw new ModelError('a pole figure needs elements of a crystal material');
  for (const index of indices) indexOf(point, ruleOf(mesh.sectionAt(index)).points.length, 'integration point');
  return indices;
}
