import type { Correction } from '../model/conventions.js';
import { typeOf } from '../model/sections.js';
import { isSolid } from '../space/element-type.js';
import type { Discretization } from '../terms/discretization.js';

/** Returns the corrections of WARP3D's tangent that a model meets. Materials of the total strain never had its errors. */
export function tangentCorrections({ model, layout, cache }: Discretization): Correction[] {
  const hasRateForm = layout.blocks.some(
    ({ section, first }) =>
      section.finiteStrain &&
      isSolid(typeOf(section)) &&
      !cache.material(section, layout.elementInSlot[first], 0).takesStretch,
  );
  if (!hasRateForm) return [];
  return [model.parameters.consistentQ ? 'exactTangent' : 'presentRotation'];
}
