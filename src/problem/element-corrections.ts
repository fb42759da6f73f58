import type { Correction } from '../model/conventions.js';
import type { Model } from '../model/model.js';
import { ruleOf } from '../model/sections.js';

/** Returns the corrections of WARP3D that change the results of a model's elements. */
export function elementCorrections({ mesh }: Model): Correction[] {
  const { sections, sectionNumbers } = mesh.data;
  // A section stays in the list after a later line has given its elements another.
  const isMet = sections.some((section, k) => ruleOf(section).fittedExtrapolation && sectionNumbers.includes(k + 1));
  return isMet ? ['extrapolatedNodalValues'] : [];
}
