// The property itself: a model that is drawn at random has the same answer in another view.

import fc from 'fast-check';
import { expect, type TestContext } from 'vitest';
import { type Answer, difference, solve } from './answer.js';
import { ELASTIC_MODELS, modelOf } from './materials.js';
import { recipes } from './recipes.js';
import type { Recipe } from './specimen.js';
import { CHANGES, type View } from './view.js';

/** Steps converge to 10⁻¹⁰ of the loads, and plastic flow makes a residual a thousand times as large in the answer. */
export const TOLERANCE = 1e-7;
const LEAST_PLASTIC_STRAIN = 1e-4;

/** How many models each test draws, and from which seed. With more than one, the costly pairings are drawn too. */
const MODEL_COUNT = Number(process.env.WEFT3D_MODELS ?? 1);
const FIRST_SEED = Number(process.env.WEFT3D_SEED ?? 0);

const seedOf = (name: string) => [...name].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) | 0, FIRST_SEED);

export async function expectSameAnswer(recipe: Recipe, plain: Answer, change: Partial<View>): Promise<Answer> {
  const answer = await solve(recipe, change);
  const { field, error } = difference(answer, plain);
  expect(error, `${field} under ${JSON.stringify(change)}`).toBeLessThan(TOLERANCE);
  return answer;
}

type Changes = typeof CHANGES extends fc.Arbitrary<infer Value> ? Value : never;
export const together = (changes: Changes): Partial<View> => Object.assign({}, ...Object.values(changes));

/** Makes all changes at once. If that fails, it makes them one by one, so that the failure names the change at fault. */
export async function expectInvariant(recipe: Recipe, plain: Answer, changes: Changes): Promise<void> {
  try {
    await expectSameAnswer(recipe, plain, together(changes));
  } catch (error) {
    for (const change of Object.values(changes)) await expectSameAnswer(recipe, plain, change);
    throw error;
  }
}

/**
 * Draws models with the parts `fixed`, solves each in the plain view, and hands it to `check`. `cheap` holds choices that
 * only save time. A model that does not solve, or that does not yield, fails the test.
 */
export async function forModels(
  { task }: TestContext,
  fixed: Partial<Recipe>,
  cheap: Partial<Recipe>,
  check: (recipe: Recipe, plain: Answer, changes: Changes) => Promise<void>,
): Promise<void> {
  const models = recipes({ ...(MODEL_COUNT === 1 && cheap), ...fixed });
  const property = fc.asyncProperty(models, CHANGES, async (recipe, changes) => {
    const plain = await solve(recipe);
    if (!ELASTIC_MODELS.includes(modelOf(recipe.material).name))
      expect(Math.max(...plain.fields['plastic strains'])).toBeGreaterThan(LEAST_PLASTIC_STRAIN);
    await check(recipe, plain, changes);
  });
  await fc.assert(property, { seed: seedOf(task.name), numRuns: MODEL_COUNT, unbiased: true, endOnFailure: true });
}
