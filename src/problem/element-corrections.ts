import type { Correction } from '../model/conventions.js';
import type { Model } from '../model/model.js';
import { ruleOf, type Section, typeOf } from '../model/sections.js';
import { onlyOpensInWarp3d } from '../terms/interface/interface-element.js';

function correctionsOf(section: Section, { data }: Model): Correction[] {
  const met: Correction[] = [];
  if (ruleOf(section).fittedExtrapolation) met.push('extrapolatedNodalValues');
  if (!typeOf(section).interface) return met;
  if (section.finiteStrain) met.push('objectiveInterface');
  if (section.finiteStrain && section.surface !== 'middle') met.push('interfaceArea');
  const { model, properties } = data.materials.definitions[section.material];
  if (model === 'exp1_intf' && properties.beta && onlyOpensInWarp3d(section)) met.push('interfaceShear');
  return met;
}

/** Returns the corrections of WARP3D that change the results of a model's elements. */
export function elementCorrections(model: Model): Correction[] {
  const { sections, sectionNumbers } = model.mesh.data;
  const all = sections.flatMap((section, k) => {
    const met = correctionsOf(section, model);
    // A section stays in the list after a later line has given its elements another.
    return met.length > 0 && sectionNumbers.includes(k + 1) ? met : [];
  });
  return [...new Set(all)];
}
