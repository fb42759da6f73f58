// Random recipes. A test fixes the parts that it is about, so that nothing is covered only by luck.

import fc from 'fast-check';
import { ELEMENT_TYPES } from '../../src/space/element-types.js';
import { FEATURES } from './features.js';
import { COHESIVE_LAWS, modelOf, SOLID_MATERIALS } from './materials.js';
import { FILLING_NAMES, JOINTS } from './mesh.js';
import type { Recipe } from './specimen.js';
import { SEED } from './view.js';

export const ELEMENTS = ELEMENT_TYPES.flatMap(({ name, rules }) =>
  rules.map((rule) => ({ type: name, rule: rule.name })),
);

/** Incompatible modes work only in small strain, and without crystals. */
const fits = ({ type, material }: Pick<Recipe, 'type' | 'material'>) =>
  type !== 'hex8i' || !(modelOf(material).needsFiniteStrain || SOLID_MATERIALS[material][1].n_crystals);

export const recipes = (fixed: Partial<Recipe>): fc.Arbitrary<Recipe> =>
  fc
    .record({
      seed: SEED,
      element: fc.constantFrom(...ELEMENTS),
      material: fc.constantFrom(...Object.keys(SOLID_MATERIALS)),
      filling: fc.constantFrom(...FILLING_NAMES),
      joint: fc.constantFrom(...JOINTS),
      cohesiveLaw: fc.constantFrom(...Object.keys(COHESIVE_LAWS)),
      surface: fc.constantFrom('middle', 'top', 'bottom'),
      hasBars: fc.boolean(),
      finiteStrain: fc.boolean(),
      bbar: fc.boolean(),
      hasMass: fc.boolean(),
      features: fc.subarray(Object.keys(FEATURES)),
    })
    .map(({ element, ...rest }): Recipe => ({ ...rest, ...element, ...fixed }))
    .filter(fits);

/** Four bricks with nothing but their driven top. */
export const PLAIN_RECIPE: Recipe = {
  ...{ seed: 1, type: 'l3disop', rule: '2x2x2', material: 'mixed', filling: 'plain', joint: 'shared nodes' },
  ...{ cohesiveLaw: 'linear_intf', surface: 'middle', features: [] },
  ...{ hasBars: false, finiteStrain: false, bbar: true, hasMass: false },
};
