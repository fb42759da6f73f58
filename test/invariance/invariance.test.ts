// The answer of a model depends neither on its units, axes and numbers, nor on the solver.

import { describe, expect, test } from 'vitest';
import { MATERIAL_MODELS } from '../../src/materials/registry.js';
import { typeOf } from '../../src/model/sections.js';
import { SOLVER_NAMES } from '../../src/procedures/solvers/solver-choice.js';
import { Discretization } from '../../src/terms/discretization.js';
import { TERM_KINDS } from '../../src/terms/registry.js';
import { rotation } from '../support/numbers.js';
import { type Answer, difference, solve } from './answer.js';
import { expectInvariant, expectSameAnswer, forModels, TOLERANCE, together } from './check.js';
import { FEATURES } from './features.js';
import { COHESIVE_LAWS, modelOf, SOLID_MATERIALS } from './materials.js';
import { JOINTS } from './mesh.js';
import { ELEMENTS, PLAIN_RECIPE } from './recipes.js';
import type { Recipe } from './specimen.js';
import type { View } from './view.js';

const SLOW = { tags: ['slow'] };
const BRICKS = { type: 'l3disop', rule: '2x2x2', filling: 'plain' } as const;
const QUADRATIC_BRICKS = { type: 'q3disop', rule: '14pt_rule', filling: 'plain' } as const;
const STEEL = { material: 'mixed' };
const ALL_FEATURES = Object.keys(FEATURES);

const sectionsOf = ({ model }: Answer) => model.data.mesh.sections;
const materialModelsOf = (answer: Answer) =>
  sectionsOf(answer).map(({ material }) => answer.model.data.materials.definitions[material].model);

test('each registered material is among those that are drawn', () => {
  const drawn = [...Object.values(SOLID_MATERIALS).map(([model]) => model), ...Object.keys(COHESIVE_LAWS), 'link'];
  expect(MATERIAL_MODELS.map(({ name }) => name).filter((name) => !drawn.includes(name))).toEqual([]);
});

describe('each element and rule', SLOW, () => {
  test.for(ELEMENTS)('$type with $rule', (element, context) =>
    forModels(
      context,
      element,
      { ...STEEL, filling: 'plain', joint: 'shared nodes' },
      async (recipe, plain, changes) => {
        expect(sectionsOf(plain)).toContainEqual(expect.objectContaining(element));
        await expectInvariant(recipe, plain, changes);
      },
    ),
  );
});

describe('each material of a solid', SLOW, () => {
  test.for(Object.keys(SOLID_MATERIALS))('%s', (material, context) =>
    forModels(
      context,
      { material },
      { ...BRICKS, divisions: 1, joint: 'shared nodes' },
      async (recipe, plain, changes) => {
        expect(materialModelsOf(plain)).toContain(modelOf(material).name);
        await expectInvariant(recipe, plain, changes);
      },
    ),
  );
});

describe('ties between meshes of each filling', SLOW, () => {
  test.for([
    ['mixed', 'l3disop', '2x2x2', ['l3disop', 'pyramid5', 'tet4']],
    ['mixed', 'wedge15', '9pt_rule', ['wedge15', 'pyramid13', 'tet10']],
    ['plain', 'tet10', '4pt_rule', ['tet10']],
    ['collapsed', 'l3disop', '2x2x2', ['l3disop']],
    ['collapsed', 'q3disop', '3x3x3', ['q3disop']],
    ['sideways', 'wedge6', '6pt_rule', ['wedge6']],
  ] as const)('%s with %s', ([filling, type, rule, types], context) =>
    forModels(context, { filling, type, rule, joint: 'tie' }, STEEL, async (recipe, plain, changes) => {
      expect(sectionsOf(plain).map((section) => section.type)).toEqual(expect.arrayContaining([...types]));
      await expectInvariant(recipe, plain, changes);
    }),
  );
});

describe('a regular cube in uniaxial stress', SLOW, () => {
  const cube = { ...BRICKS, isRegular: true, finiteStrain: true, hasBars: false };
  test.for<Partial<Recipe>>([
    { material: 'logarithmic Mises', joint: 'tie' },
    { material: 'Tresca', joint: 'shared nodes' },
    { material: 'hydrogen', joint: 'interface', cohesiveLaw: 'ppr' },
  ])('of $material', (choice, context) =>
    forModels(context, { ...cube, ...choice }, { features: [] }, expectInvariant),
  );
});

describe('each joint', () => {
  const joints = JOINTS.flatMap((joint) =>
    joint === 'interface' ? Object.keys(COHESIVE_LAWS).map((cohesiveLaw) => ({ joint, cohesiveLaw })) : [{ joint }],
  );
  test.for(joints)('%j', (joint: Partial<Recipe>, context) =>
    forModels(context, { ...joint, ...BRICKS }, STEEL, async (recipe, plain, changes) => {
      const { ties, equations } = plain.model.data.constraints;
      const has = {
        'shared nodes': plain.model.mesh.nodeCount === 18,
        tie: ties.length > 0,
        'rigid equations': equations.length >= 18,
        links: materialModelsOf(plain).includes('link'),
        interface: materialModelsOf(plain).includes(recipe.cohesiveLaw),
      };
      expect(has[recipe.joint]).toBe(true);
      await expectInvariant(recipe, plain, changes);
    }),
  );
});

describe('all loads and constraints together', () => {
  const kinematics = [false, true].flatMap((finiteStrain) =>
    [false, true].map((hasMass) => ({ finiteStrain, hasMass })),
  );
  test.for(kinematics)('finite strain $finiteStrain, mass $hasMass', (choice, context) => {
    const bbar = choice.finiteStrain === choice.hasMass;
    const fixed = { ...choice, ...BRICKS, bbar, material: 'mixed', hasBars: true, features: ALL_FEATURES };
    return forModels(context, fixed, {}, async (recipe, plain, changes) => {
      const solids = sectionsOf(plain).filter((section) => typeOf(section).kind === 'solid');
      expect(solids).toContainEqual(expect.objectContaining({ finiteStrain: choice.finiteStrain, bbar }));
      await expectInvariant(recipe, plain, changes);
    });
  });

  test('have one answer with every solver', SLOW, (context) =>
    forModels(context, { features: ALL_FEATURES }, { ...BRICKS, ...STEEL }, async (recipe, plain, changes) => {
      for (const solver of SOLVER_NAMES) await expectSameAnswer(recipe, plain, { ...together(changes), solver });
    }),
  );

  test('stop at the same iterate under a loose tolerance', (context) => {
    const fixed = { ...BRICKS, ...STEEL, finiteStrain: true, features: ALL_FEATURES, tolerance: 0.1 };
    return forModels(context, fixed, {}, (recipe, plain, changes) =>
      expectInvariant(recipe, plain, { ...changes, solver: { solver: 'direct' } }),
    );
  });

  test('call for every term of the residual', async () => {
    const { model } = await solve({ ...PLAIN_RECIPE, finiteStrain: true, hasMass: true, features: ALL_FEATURES });
    const discretization = new Discretization(model);
    expect(TERM_KINDS.filter((kind) => !kind.isNeeded(discretization))).toEqual([]);
  });

  test('each have a part in the answer', SLOW, async () => {
    const recipe = { ...PLAIN_RECIPE, hasMass: true, features: ALL_FEATURES };
    const whole = await solve(recipe);
    for (const feature of ALL_FEATURES) {
      const without = await solve({ ...recipe, features: ALL_FEATURES.filter((other) => other !== feature) });
      expect(difference(without, whole).error, feature).toBeGreaterThan(1e3 * TOLERANCE);
    }
  });
});

test('the masses and the weight of a curved wedge do not depend on its first node', async () => {
  const recipe = { ...PLAIN_RECIPE, type: 'wedge15', rule: '9pt_rule', hasMass: true, features: ['body forces'] };
  await expectSameAnswer(recipe, await solve(recipe), { nodeOrder: 1 });
});

describe('a model that is too large for exact solves', SLOW, () => {
  test.for([
    ['a symmetric tangent', { ...STEEL, finiteStrain: false }],
    ['an unsymmetric tangent', { material: 'Simo 1988' }],
  ] as const)('with %s', ([, choice], context) => {
    const fixed = { ...choice, ...QUADRATIC_BRICKS, divisions: 4 };
    const cheap = { joint: 'shared nodes', features: ['pressure', 'local axes', 'multipoint equations'] } as const;
    return forModels(context, fixed, cheap, async (recipe, plain, changes) => {
      for (const solver of ['auto', 'multigrid'] as const) {
        const { events } = await expectSameAnswer(recipe, plain, { ...together(changes), solver });
        const counts = events.map((event) => (event.kind === 'iteration' ? event.linearIterations : 0));
        expect(Math.max(...counts), solver).toBeGreaterThan(3);
      }
    });
  });
});

describe("WARP3D's conventions fail these checks", () => {
  test.for<[string, Partial<Recipe>, Partial<View>]>([
    ['cp in other axes', { material: 'Voce crystal', finiteStrain: true }, { turn: rotation([1, 2, 3], 1) }],
    ['small forces', {}, { stress: 1e-9, length: 1e-3 }],
    [
      'the gradient term of cp in another order of nodes',
      { material: 'crystal with a gradient term' },
      { nodeOrder: 1 },
    ],
  ])('%s', async ([, choice, change]) => {
    const recipe = { ...PLAIN_RECIPE, ...choice };
    const [plain, changed] = [await solve(recipe, {}, 'warp3d'), await solve(recipe, change, 'warp3d')];
    expect(difference(changed, plain).error).toBeGreaterThan(100 * TOLERANCE);
    await expectSameAnswer(recipe, await solve(recipe), change);
  });
});
