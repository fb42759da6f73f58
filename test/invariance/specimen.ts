// Builds the whole model of a recipe in a view.

import { anglesOf, randomOrientation } from '../../src/materials/crystal/orientation.js';
import { ruleOf, typeOf } from '../../src/model/sections.js';
import { matrixOf } from '../support/crystals.js';
import { range } from '../support/models.js';
import { randomStream } from '../support/numbers.js';
import { inUnits } from '../support/units.js';
import { Drawing } from './drawing.js';
import { FEATURES, HEATING } from './features.js';
import { COHESIVE_LAWS, GRADED, modelOf, SOILS, SOLID_MATERIALS, scalesOf } from './materials.js';
import { Barrel, type MeshRecipe } from './mesh.js';
import { Supports } from './supports.js';
import type { View } from './view.js';

export interface Recipe extends MeshRecipe {
  readonly seed: number;
  readonly material: string;
  readonly cohesiveLaw: string;
  readonly surface: 'top' | 'middle' | 'bottom';
  /** Each of these two holds where the material and the element leave the choice. */
  readonly finiteStrain: boolean;
  readonly bbar: boolean;
  readonly hasMass: boolean;
  readonly features: readonly string[];
  /** The tolerance of the residual in percent, in place of one that leaves next to no error. */
  readonly tolerance?: number;
}

export const STEP_COUNT = 3;
const isSoil = ({ material }: Recipe) => SOILS.includes(modelOf(material).name);

function defineMaterials(recipe: Recipe, drawing: Drawing, random: () => number): void {
  const { model, view, elementNumbers, nodeNumbers } = drawing;
  const { strain, strength } = scalesOf(recipe.material);
  const define = (name: string, kind: string, properties: object, stress = view.stress) => {
    const { crystal, ...converted } = inUnits([kind, { ...properties }], stress, view.length)[1];
    if (crystal) model.materials.defineCrystal(1, crystal as never);
    model.materials.define(name, kind, converted as never);
  };
  const modulus = strength / strain;
  // With this density, the slowest vibration takes a few steps.
  const rho = recipe.hasMass ? modulus : 0;
  const alpha = (0.1 * strain) / HEATING;
  const [kind, given] = SOLID_MATERIALS[recipe.material];
  const properties: Record<string, unknown> = {
    ...given,
    rho,
    ...(!modelOf(recipe.material).startsUnstrained && { alpha }),
  };
  if (given.n_crystals) {
    // A seed's grains depend on the number of the element, so they come as a table.
    const grains = elementNumbers.flatMap((number, index) =>
      range(1, Math.min(2, given.n_crystals as number)).flatMap((grain) => {
        const axes = matrixOf(randomOrientation(recipe.seed, index, grain)).flatMap((axis) => drawing.vector(axis));
        return [number, ...anglesOf('bunge', axes)];
      }),
    );
    const n_crystals = Math.min(2, given.n_crystals as number);
    Object.assign(properties, {
      orientation_input: 'file',
      angle_convention: 'bunge',
      angle_type: 'radians',
      grains,
      n_crystals,
    });
  }
  if (recipe.material === GRADED) {
    Object.assign(properties, { e: 'fgm', yld_pt: 'fgm' });
    for (const node of nodeNumbers) {
      const [e, yld_pt] = [given.e, given.yld_pt].map(
        (value) => (value as number) * (1 + 0.2 * random()) * view.stress,
      );
      model.grading.set([node], { e, yld_pt });
    }
  }
  define('solid', kind, properties);
  define('bar', 'linear_elastic', { e: modulus, rho, alpha });
  define('link', 'link', { stiff_link: 0.3 * modulus, mass_link: 0.01 * rho }, drawing.force);
  const law = COHESIVE_LAWS[recipe.cohesiveLaw];
  define('interface', recipe.cohesiveLaw, law({ strain, strength }));
  define('soft interface', recipe.cohesiveLaw, law({ strain, strength: 0.002 * strength }));
}

function defineSections(recipe: Recipe, drawing: Drawing, random: () => number): void {
  const { takesAxes } = modelOf(recipe.material);
  const { finiteStrain } = drawing;
  const axes = [0, 1].map(() => [0, 1].flatMap(() => drawing.vector([random(), random(), random()])));
  for (const [index, { type, rule, half }] of drawing.elements.entries()) {
    const { kind } = typeOf({ type });
    // A negative weight gives an interface a mode of negative stiffness, which the solids must be able to hold.
    const isSoft = kind === 'interface' && ruleOf({ type, rule }).weights.some((weight) => weight < 0);
    drawing.model.mesh.setElements([drawing.elementNumbers[index]], {
      ...{
        type,
        rule,
        material: isSoft ? 'soft interface' : kind,
        finiteStrain,
        bbar: recipe.bbar,
        surface: recipe.surface,
      },
      area: 0.02 * drawing.view.length ** 2,
      ...(takesAxes && kind === 'solid' && { axes: axes[half] }),
    });
  }
}

/** Clamps the base, and pushes or pulls, shears and twists the top. The ends of a regular cube slide, so its stress is uniaxial. */
function driveEnds(recipe: Recipe, { barrel }: Drawing, supports: Supports, random: () => number): void {
  const { strain } = scalesOf(recipe.material);
  const [x, y, twist, sense] = range(1, 4).map(() => 0.4 * random());
  const w = sense < 0 || isSoil(recipe) ? -1 : 1;
  for (const [node, { place, position }] of barrel.nodes.entries()) {
    if (place[2] > 0 && place[2] < 1) continue;
    const clamped = [x - twist * (position[1] - 0.5), y + twist * (position[0] - 0.5), w];
    const sliding = [...[0, 1].map((axis) => (place[axis] === 0 ? 0 : undefined)), w];
    supports.fixed.set(
      node,
      (recipe.isRegular ? sliding : clamped).map((value) => value && place[2] * strain * value),
    );
  }
}

function join(drawing: Drawing, supports: Supports): void {
  const { barrel, model, view } = drawing;
  if (barrel.joint === 'rigid equations')
    for (const [lower, upper] of barrel.pairs)
      for (const axis of [0, 1, 2])
        supports.equations.push([
          [upper, axis, 1],
          [lower, axis, -1],
        ]);
  if (barrel.joint !== 'tie') return;
  const [lower, upper] = [0, 1].map((own) => drawing.surface(({ place, half }) => half === own && place[2] === 0.5));
  model.constraints.tie(lower, upper, 0.2 * view.length);
}

export function buildSpecimen(recipe: Recipe, view: View, conventions: 'exact' | 'warp3d') {
  const stream = (purpose: number) => randomStream(recipe.seed + 7919 * purpose);
  const { allowsFiniteStrain, needsFiniteStrain, startsUnstrained, isPathIndependent } = modelOf(recipe.material);
  const finiteStrain = needsFiniteStrain || (allowsFiniteStrain && recipe.finiteStrain && recipe.type !== 'hex8i');
  const drawing = new Drawing(new Barrel(recipe, stream(0)), view, conventions, finiteStrain);
  const { model } = drawing;
  model.onWarning = () => undefined;
  const supports = new Supports();
  defineMaterials(recipe, drawing, stream(1));
  defineSections(recipe, drawing, stream(2));
  driveEnds(recipe, drawing, supports, stream(3));
  join(drawing, supports);
  model.initial.setTemperature(drawing.nodeNumbers, 300);
  const [pattern, held] = ['changing', 'held'].map((name) => model.loads.definePattern(name));
  const refused = [
    (startsUnstrained || isPathIndependent) && 'initial stresses',
    startsUnstrained && 'directional expansion',
  ];
  for (const [k, [name, add]] of Object.entries(FEATURES).entries()) {
    const random = stream(4 + k);
    const vector = (size: number) => range(1, 3).map(() => size * random());
    if (recipe.features.includes(name) && !refused.includes(name))
      add({ ...scalesOf(recipe.material), drawing, supports, pattern, held, random, vector });
  }
  supports.write(drawing);
  // The last step takes some of the load back, unless that would pull a soil apart.
  for (const [k, multiplier] of [1, 1, isSoil(recipe) ? 0.5 : -0.3].entries())
    model.loads.defineSteps([k + 1], { changing: multiplier, held: k === 0 ? 1 : 0 }, multiplier);
  // A cut changes the path, so a view that cuts another step than the plain one fails.
  model.setParameters({
    convergence: { 'norm residual': recipe.tolerance ?? 1e-8 },
    adaptive: true,
    maximumIterations: 50,
    lineSearch: true,
    divergenceCheck: 'off',
    linearTolerance: 1e-7,
    maximumLinearIterations: 5000,
  });
  return { drawing, supports };
}
