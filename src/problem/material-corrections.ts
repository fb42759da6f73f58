import type { MaterialCorrection } from '../materials/core/conventions.js';
import { correctionsOf, type MaterialDefinition } from '../model/materials.js';
import type { Model } from '../model/model.js';

/** Returns the materials that the sections of a mesh use. */
export function usedMaterials({ mesh, data }: Model): MaterialDefinition[] {
  return [...new Set(mesh.data.sections.map(({ material }) => data.materials.definitions[material]))];
}

/** Returns the corrections of WARP3D that make a difference in the materials of a model's elements. */
export function materialCorrections(model: Model): MaterialCorrection[] {
  return [...new Set(usedMaterials(model).flatMap(correctionsOf))];
}
