// Holds each faster way through the elements to the general one, and that to finite differences.

import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createPoint } from '../../src/materials/core/point.js';
import { PowerLaw } from '../../src/materials/core/power-law.js';
import { setHookeTangent, setRadialTangent } from '../../src/materials/core/radial-tangent.js';
import { MATERIAL_MODELS } from '../../src/materials/registry.js';
import type { ShapeFunctions } from '../../src/mesh/cell.js';
import { typeOf } from '../../src/model/sections.js';
import { isSolid } from '../../src/space/element-type.js';
import { ELEMENT_TYPES } from '../../src/space/element-types.js';
import type { Quadrature } from '../../src/space/quadrature.js';
import { contract, deviator } from '../../src/tensor/voigt.js';
import type { Formulation } from '../../src/terms/elements/working-element.js';
import { MatrixSink } from '../../src/terms/matrix-sink.js';
import { ContinuumElement } from '../../src/terms/solid/continuum.js';
import { meshedModel, near } from '../support/meshes.js';
import { HOT_CURVES, type MaterialChoice, simulate } from '../support/models.js';
import {
  apply,
  product,
  randomStream,
  relativeError,
  rotation,
  tensorOf,
  transpose,
  voigtOf,
} from '../support/numbers.js';

const SOLIDS = ELEMENT_TYPES.filter((type) => isSolid(type) && !type.hasIncompatibleModes);
const FORMULATIONS: Formulation[] = [false, true].flatMap((finiteStrain) =>
  [undefined, 0, 0.3].flatMap((stabilization) =>
    (finiteStrain ? [0, 1, 2] : [2]).map((terms) => ({
      finiteStrain,
      bbar: stabilization !== undefined,
      stabilization: stabilization ?? 0,
      stressTerms: terms > 0,
      exactTerms: terms === 2,
    })),
  ),
);

/** A distorted and turned element. Each point has its own stress, and its own tangent in both forms. */
function stressedElement(shape: ShapeFunctions, rule: Quadrature, flowingShare: number, isReversed = false) {
  const random = randomStream(7);
  const order = <T>(list: readonly T[]) => (isReversed ? [...list].reverse() : [...list]);
  const element = new ContinuumElement(shape, { points: order(rule.points), weights: order(rule.weights) });
  const nodes = shape.nodes.map((node) => node.map((at) => at + 0.03 * random()));
  element.coordinates.set(nodes.flat());
  const turned = product(nodes, rotation([1, 2, 3], 2)).flat();
  element.displacement.set(turned.map((at, k) => at - element.coordinates[k] + 0.02 * random()));
  element.increment.set(turned.map(() => 0.02 * random()));
  for (const p of order([...rule.points.keys()])) {
    const direction = Float64Array.from({ length: 6 }, random);
    const flows = Math.abs(random()) < flowingShare;
    const [bulk, secant] = [3 + flowingShare * random(), 1 + 0.5 * random()];
    deviator(direction, direction);
    element.stresses[p].set(direction.map(random));
    for (const given of [
      { tangent: element.tangents[p] },
      { radialModuli: element.radialModuli[p].fill(Number.NaN, 0, 6) },
    ]) {
      const point = createPoint(0, given);
      if (flows) setRadialTangent(bulk, secant, 0.1, direction, contract(direction, direction), point);
      else setHookeTangent(bulk, 1.2, point);
    }
  }
  return element;
}

/** Returns the whole matrix, row by row. */
function stiffnessOf(element: ContinuumElement, formulation: Formulation) {
  const { nodeCount, stiffness } = element;
  expect(element.findStrains(formulation)).toBe(-1);
  element.findForce(formulation);
  element.findStiffness(formulation);
  const lower = (r: number, c: number) =>
    stiffness[9 * (nodeCount * Math.floor(r / 3) + Math.floor(c / 3)) + 3 * (r % 3) + (c % 3)];
  return Array.from(element.force, (_, r) => Array.from(element.force, (_, c) => (r >= c ? lower(r, c) : lower(c, r))));
}

describe.each(SOLIDS.map((type) => [type.name, type] as const))('%s', (_, { shape, rules }) => {
  test('has the same stiffness from the short form of its tangents as from their matrices', () => {
    for (const [k, flowingShare] of [0, 0.4, 1].entries()) {
      const element = stressedElement(shape, rules[k % rules.length], flowingShare);
      for (const formulation of FORMULATIONS) {
        const [short, general] = [true, false].map((isRadial) =>
          stiffnessOf(element, { ...formulation, isRadial }).flat(),
        );
        expect(relativeError(short, general)).toBeLessThan(1e-13);
      }
    }
  });

  test('has the derivative of its force as stiffness', () => {
    const element = stressedElement(shape, rules[0], 0.5);
    const [motion, before] = [element.increment.slice(), element.stresses.map((stress) => stress.slice())];
    // The tangent takes R to turn with the spin, which is exact where U = I. With B-bar it also needs a uniform stress.
    const nodes = shape.nodes.map((_, a) => [...element.coordinates.subarray(3 * a, 3 * a + 3)]);
    const turned = product(nodes, rotation([1, 2, 3], 2)).flat();
    element.displacement.set(turned.map((at, k) => at - element.coordinates[k]));
    for (const formulation of FORMULATIONS.filter((each) => each.exactTerms && !(each.finiteStrain && each.bbar))) {
      element.increment.fill(0);
      element.findStrains(formulation);
      const startVolumes = element.volumes.slice();
      const forceAt = (share: number) => {
        element.increment.set(motion.map((value) => share * value));
        element.findStrains(formulation);
        for (const [p, strain] of element.strains.entries()) {
          const tangent = Array.from({ length: 6 }, (_, i) => [...element.tangents[p].subarray(6 * i, 6 * i + 6)]);
          // The moduli give the rate of the Kirchhoff stress, so the Cauchy stress also falls as a point swells.
          const thinning = startVolumes[p] / element.volumes[p];
          element.stresses[p].set(apply(tangent, strain).map((value, i) => (value + before[p][i]) * thinning));
        }
        element.findForce(formulation);
        return element.force.slice();
      };
      const [above, below] = [forceAt(1e-4), forceAt(-1e-4)];
      forceAt(0);
      const expected = above.map((value, k) => (value - below[k]) / 2e-4);
      const found = apply(stiffnessOf(element, { ...formulation, isRadial: true }), motion);
      expect(relativeError(found, expected)).toBeLessThan(1e-7);
    }
  });
});

test('a brick gives the same when its points come in another order, which takes it the general way', () => {
  const { shape, rules } = typeOf({ type: 'l3disop' });
  const [brick, general] = [false, true].map((isReversed) => stressedElement(shape, rules[0], 0.5, isReversed));
  for (const formulation of FORMULATIONS) {
    for (const isRadial of [false, true]) {
      const [fast, slow] = [brick, general].map((element) => stiffnessOf(element, { ...formulation, isRadial }).flat());
      expect(relativeError(fast, slow)).toBeLessThan(1e-13);
    }
    expect(relativeError(brick.force, general.force)).toBeLessThan(1e-13);
    for (const [p, strain] of brick.strains.entries())
      expect(relativeError(strain, general.strains[7 - p])).toBeLessThan(1e-12);
  }
});

test.each([
  [1, 1, 1],
  [1.002, 0.999, 1],
  [2, 2, 0.25],
  [20, 0.2, 0.25],
  [0.01, 0.012, 0.02],
])('the rotation is found at the stretches %f, %f and %f', (...stretches) => {
  const { shape, rules } = typeOf({ type: 'tet4' });
  const element = new ContinuumElement(shape, rules[0]);
  const [axes, turn] = [rotation([3, -1, 2], 1), rotation([1, 1, -2], 2.5)];
  const stretch = product(
    transpose(axes),
    axes.map((row, i) => row.map((value) => value * stretches[i])),
  );
  const stress = [1, 2, 3, 4, 5, 6];
  element.coordinates.set(shape.nodes.flat());
  element.displacement.set(
    shape.nodes.flatMap((node) => apply(product(turn, stretch), node).map((at, i) => at - node[i])),
  );
  element.findStrains({ finiteStrain: true, bbar: false, stabilization: 0, stressTerms: false });
  element.stresses[0].set(stress);
  element.rotateStresses();
  expect(
    relativeError(element.stresses[0], voigtOf(product(product(turn, tensorOf(stress)), transpose(turn)))),
  ).toBeLessThan(1e-12);
});

test('the direct return of a power law ends on its curve', () => {
  const random = randomStream(5);
  let answered = 0;
  for (let k = 0; k < 2000; k++) {
    const law = new PowerLaw(500, 2, 1 + 30 ** random());
    const [strain, stiffness] = [k % 5 ? 1e-3 * 300 ** random() : 0, 750 / (1.15 + 0.34 * random())];
    law.evaluate(strain);
    const trial = law.stress * (1 + 1e-2 * 1e3 ** random());
    const increment = law.findReturn(strain, law.stress, trial, stiffness);
    if (Number.isNaN(increment)) continue;
    answered++;
    const { stress, strainSlope } = law;
    law.evaluate(strain + increment);
    expect(relativeError([stress, trial - stiffness * increment], [law.stress, law.stress])).toBeLessThan(1e-11);
    expect(strainSlope / law.strainSlope).toBeCloseTo(1, 5);
  }
  expect(answered).toBeGreaterThan(1900);
});

const STEEL = { e: 30000, nu: 0.3, alpha: 1e-5 };
const HISTORIES: [string, boolean, MaterialChoice][] = [
  ['l3disop', true, ['bilinear', { ...STEEL, yld_pt: 60, tan_e: 2000, beta: 0.4 }]],
  ['l3disop', false, ['mises', { ...STEEL, yld_pt: 60, n_power: 5 }]],
  ['l3disop', false, ['mises', { curves: HOT_CURVES }]],
  ['q3disop', false, ['deformation', { ...STEEL, yld_pt: 60, n_power: 5 }]],
  ['tet10', true, ['linear_elastic', STEEL]],
  ['tet10', false, ['bilinear', { ...STEEL, yld_pt: 60, tan_e: 2000 }]],
];

test.each(HISTORIES)(
  '%s, with finite strain %s and %j, has the history that it has without short cuts',
  async (type, finiteStrain, material) => {
    async function history() {
      const divisions = type === 'l3disop' ? [4, 3, 2] : [2, 1, 1];
      const { model, nodesWhere } = meshedModel([{ type, divisions, distortion: 0.2 }], material, finiteStrain);
      model.constraints.fix(nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
      model.constraints.fix(nodesWhere(near(0, 1)), { v: 0.004 });
      model.loads.definePattern('heat').addNodal(nodesWhere(near(0, 1)), { temperature: 30 });
      model.loads.defineSteps([1], {});
      model.loads.defineSteps([2], { heat: 1 });
      model.loads.defineSteps([3], {}, -1.5);
      const simulation = simulate(model, { solver: 'direct', threads: 1 });
      await simulation.solve(3);
      const { pointRecords } = simulation.solution;
      return [pointRecords.slice(), simulation.atPoints('strains').data, Object.values(simulation.energies)];
    }
    const fast = await history();
    const declared = MATERIAL_MODELS.find(({ name }) => name === material[0]) as (typeof MATERIAL_MODELS)[number];
    const { create } = declared;
    onTestFinished(() => void vi.restoreAllMocks());
    vi.spyOn(declared, 'create').mockImplementation((...given) =>
      Object.assign(create(...given), { hasRadialTangent: false, elasticRange: undefined }),
    );
    const assembly = vi.spyOn(MatrixSink.prototype, 'kernelTargetOf').mockReturnValue(undefined);
    const general = await history();
    expect(assembly).toHaveBeenCalled();
    for (const [k, values] of general.entries()) expect(relativeError(fast[k], values)).toBeLessThan(1e-9);
  },
);
