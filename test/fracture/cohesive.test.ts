import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { conventionsOf } from '../../src/model/conventions.js';
import { ruleOf, typeOf } from '../../src/model/sections.js';
import { INTERFACES } from '../../src/space/interface-types.js';
import { InterfaceElement } from '../../src/terms/interface/interface-element.js';
import { PointDriver } from '../materials/point.js';
import { gridOf, holdInPlaneStrain, press, spaced, sweptModel, YOUNG } from '../support/cracks.js';
import { near } from '../support/meshes.js';
import { type MaterialChoice, range, simulate, total } from '../support/models.js';
import { apply, expectAllClose, expectClose, randomStream, rotation } from '../support/numbers.js';
import { verify } from '../support/verification.js';

const LINEAR: MaterialChoice = ['linear_intf', { stifft: 3000, stiffs: 4000, stiffn: 5000 }];
const EXPONENTIAL: MaterialChoice = ['exp1_intf', { sig_peak: 20, delta_peak: 0.01, beta: 0.7 }];
const PPR_CONSTANTS = {
  sig_peak: 20,
  tau_peak: 12,
  g_normal: 0.5,
  g_shear: 0.5,
  shape_normal: 3,
  shape_shear: 3,
  ratio_normal: 0.2,
  ratio_shear: 0.1,
};
const ppr = (changes: Partial<typeof PPR_CONSTANTS> = {}): MaterialChoice => ['ppr', { ...PPR_CONSTANTS, ...changes }];
const SOLIDS: Record<string, string> = { inter_8: 'l3disop', trint6: 'tet4', trint12: 'tet10' };
const RULES = INTERFACES.flatMap(({ name, rules }) => rules.map((rule) => [name, rule.name] as const));

describe('the laws', () => {
  const asStrain = (jump: number[]) => [...jump, 0, 0, 0];

  /** The peak and the integral of a traction along its own axis. */
  function separate(law: MaterialChoice, axis: number, reach: number) {
    const point = new PointDriver(law);
    const tractions = range(1, 4000).map(() => {
      point.advance(asStrain([0, 1, 2].map((i) => (i === axis ? reach / 4000 : 0))));
      return point.stress[axis];
    });
    return { peak: Math.max(...tractions), energy: (tractions.reduce((sum, each) => sum + each) * reach) / 4000 };
  }

  test.each([{}, { g_shear: 0.9 }, { g_shear: 0.3, shape_normal: 2, shape_shear: 2 }, { shape_shear: 5 }])(
    'PPR with %j has the strengths and energies of its constants',
    (changes) => {
      const constants = { ...PPR_CONSTANTS, ...changes };
      const [normal, shear] = [2, 0].map((axis) => separate(ppr(changes), axis, 0.3));
      expectAllClose([normal.peak / constants.sig_peak, shear.peak / constants.tau_peak], 1, 1e-4);
      expectAllClose([normal.energy / constants.g_normal, shear.energy / constants.g_shear], 1, 1e-4);
    },
  );

  test('the exponential law has the energy e σ δ in both modes', () => {
    const [normal, shear] = [2, 1].map((axis) => separate(EXPONENTIAL, axis, 0.25));
    expectClose([normal.peak, shear.peak], [20, 0.7 * 20], 1e-4);
    expectAllClose([normal.energy, shear.energy], Math.E * 20 * 0.01, 1e-4);
  });

  test.each([
    ['linear', LINEAR],
    ['exponential', EXPONENTIAL],
    ['PPR', ppr()],
    ['PPR that is tougher in shear', ppr({ g_shear: 0.9 })],
    ['PPR of unlike shapes', ppr({ g_shear: 0.4, shape_shear: 4 })],
  ])('the tangent of %s is the derivative of its traction, in loading, unloading and contact', (_, law) => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 1e6 }), (seed) => {
        const random = randomStream(seed);
        const [first, second] = [0, 1].map(() => [0.02 * random(), 0.02 * random(), 0.01 + 0.02 * random()]);
        const point = new PointDriver(law);
        point.advance(asStrain(first));
        const traction = (j: number, nudge: number) =>
          point.attempt(asStrain(second.map((value, i) => value - first[i] + (i === j ? nudge : 0))));
        const { tangent } = traction(0, 0);
        const pairs = [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => [i, j]));
        expectClose(
          pairs.map(([i, j]) => tangent[6 * i + j]),
          pairs.map(([i, j]) => (traction(j, 1e-8).stress[i] - traction(j, -1e-8).stress[i]) / 2e-8),
          1e-6,
        );
      }),
    );
  });
});

describe('the elements', () => {
  const TURN = rotation([1, 2, 3], 0.8);
  const SMALL_STRAIN = { finiteStrain: false, bbar: false, stabilization: 0, stressTerms: false };

  /** One element, stretched by 2 and 3 from its parametric shape and turned. Returns its response to a motion. */
  function driveElement(type: string, rule: string, law: MaterialChoice) {
    const { shape, interface: kind } = typeOf({ type });
    if (!kind) throw new Error(`${type} is no interface`);
    const element = new InterfaceElement(kind, ruleOf({ type, rule }), 'middle', conventionsOf('exact'));
    element.coordinates.set(shape.nodes.flatMap(([a, b]) => apply(TURN, [2 * a, 3 * b, 0])));
    const point = new PointDriver(law);
    const respond = (motion: number[]) => {
      element.increment.set(motion);
      expect(element.findStrains(SMALL_STRAIN)).toBe(-1);
      for (const [p, jump] of element.strains.entries()) {
        const { stress, tangent } = point.attempt([...jump]);
        element.stresses[p].set(stress);
        element.tangents[p].set(tangent);
      }
      element.findForce(SMALL_STRAIN);
      element.findStiffness(SMALL_STRAIN);
      return { force: [...element.force], stiffness: [...element.stiffness] };
    };
    return { respond, count: shape.nodes.length };
  }

  test.each(RULES)('%s with %s turns a uniform jump into its traction times the area', (type, rule) => {
    const { respond, count } = driveElement(type, rule, LINEAR);
    const { force } = respond(range(0, count - 1).flatMap((a) => apply(TURN, a < count / 2 ? [1, 1, 1] : [2, 3, 4])));
    const area = type === 'inter_8' ? 24 : 3;
    for (const [side, sign] of [-1, 1].entries()) {
      const half = force.slice((3 * side * count) / 2, (3 * (side + 1) * count) / 2);
      const resultant = [0, 1, 2].map((i) => half.reduce((sum, value, k) => sum + (k % 3 === i ? value : 0), 0));
      expectClose(
        resultant,
        apply(
          TURN,
          [3000, 8000, 15000].map((traction) => sign * area * traction),
        ),
        1e-12,
      );
    }
  });

  test.each(RULES)('the stiffness of %s with %s is the derivative of its force', (type, rule) => {
    const { respond, count } = driveElement(type, rule, EXPONENTIAL);
    const random = randomStream(11);
    const motion = range(1, 3 * count).map(() => 0.01 * random());
    const { stiffness } = respond(motion);
    const [actual, expected]: number[][] = [[], []];
    for (const column of motion.keys()) {
      const [ahead, behind] = [1e-8, -1e-8].map((nudge) => respond(motion.with(column, motion[column] + nudge)).force);
      for (let row = column; row < motion.length; row++) {
        actual.push(
          stiffness[9 * (Math.floor(row / 3) * count + Math.floor(column / 3)) + 3 * (row % 3) + (column % 3)],
        );
        expected.push((ahead[row] - behind[row]) / 2e-8);
      }
    }
    expectClose(actual, expected, 1e-6);
  });

  test.each([
    ['1pt_rule', 1],
    ['3pt_rule', 2],
    ['3mpt_rule', 2],
    ['4pt_rule', 3],
    ['6pt_rule', 4],
    ['7pt_rule', 5],
  ])('the triangle rule %s is exact to degree %i', (rule, degree) => {
    const { points, weights } = ruleOf({ type: 'trint12', rule });
    const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
    for (const i of range(0, degree))
      for (const j of range(0, degree - i))
        expectClose(
          points.reduce((sum, [a, b], p) => sum + weights[p] * a ** i * b ** j, 0),
          (factorial(i) * factorial(j)) / factorial(i + j + 2),
          1e-13,
        );
  });

  // One point cannot give the nodal forces of a uniform traction on a quadratic face.
  test.each(RULES.filter(([type, rule]) => type !== 'trint12' || rule !== '1pt_rule'))(
    '%s with %s passes the patch test between two blocks',
    async (type, rule) => {
      const body = sweptModel({
        section: gridOf([0, 0.3, 0.8, 1], [-1, 0, 1]),
        layers: [0, 0.6, 1],
        type: SOLIDS[type],
        isCut: () => true,
        bond: { type, rule, from: 0, material: LINEAR },
      });
      for (const [axis, name] of ['u', 'v', 'w'].entries())
        body.model.constraints.fix(body.nodesWhere(near(axis, axis === 1 ? -1 : 0)), { [name]: 0 });
      press(body, near(1, 1), -10);
      const simulation = simulate(body.model);
      await simulation.solve(1);
      const displacements = simulation.atNodes('displacements');
      expectClose(
        body.points.map((_, k) => displacements.get(k, 1)),
        body.points.map(([, y], k) => (10 * (y + 1)) / YOUNG + (body.sides[k] > 0 ? 10 / 5000 : 0)),
        1e-9,
      );
    },
  );
});

test.each([
  ['exponential', EXPONENTIAL, Math.E * 20 * 0.01],
  ['PPR', ppr(), 0.5],
])(
  'a double cantilever beam with the %s law spends its cohesive energy on each new area',
  async (_, material, energy) => {
    const body = sweptModel({
      section: gridOf([...spaced(0, 12, 12), ...spaced(12.25, 24, 47)], [-0.5, 0, 0.5]),
      type: 'l3disop',
      isCut: () => true,
      bond: { type: 'inter_8', from: 12, material },
    });
    const { model, sides, places } = body;
    const [lower, upper] = [-0.5, 0.5].map((y) => body.nodesWhere((point) => point[0] === 0 && point[1] === y));
    holdInPlaneStrain(body);
    model.constraints.fix(lower, { u: 0, v: -0.16 });
    model.constraints.fix(upper, { u: 0, v: 0.16 });
    model.loads.defineSteps(range(1, 40), {});
    model.setParameters({ convergence: { 'norm residual': 1e-3 }, adaptive: true });
    const simulation = simulate(model);
    const face = body.nodesWhere(([, y, z]) => y === 0 && z === 0).filter((node) => sides[node - 1] > 0);
    const records = [{ force: 0, work: 0, spent: 0, tip: 0 }];
    for (const step of range(1, 40)) {
      await simulation.solve(step);
      const force = total(simulation.atNodes('reactions'), upper, 1);
      const work = records[step - 1].work + 0.16 * (force + records[step - 1].force);
      // The crack reaches to where the faces are 0.02 apart.
      const gaps = face.map((node) => 2 * simulation.atNodes('displacements').get(node - 1, 1) - 0.02);
      const k = gaps.findIndex((gap) => gap < 0);
      const [behind, ahead] = [k - 1, k].map((each) => places[face[each] - 1][0]);
      records.push({
        force,
        work,
        spent: work - force * 0.16 * step,
        tip: behind + ((ahead - behind) * gaps[k - 1]) / (gaps[k - 1] - gaps[k]),
      });
    }
    const [early, late] = [records[15], records[40]];
    expect([early.tip > 13.5, late.tip - early.tip > 3]).toEqual([true, true]);
    verify(
      'Fracture',
      `double cantilever beam, \`${material[0]}\`: energy per area`,
      (late.spent - early.spent) / (late.tip - early.tip),
      energy,
      0.01,
    );
    expectClose(simulation.energies.internal, late.work, 0.01);
  },
);

test.each([
  // The opening passes 5 δ_p = 0.05 in step 13.
  ['exponential', EXPONENTIAL, 0.004, 14],
  // The shape 2 and a ratio near 0 give the linear law, with δ = 2G/σ = 0.05. The opening passes 0.9 δ in step 12.
  ['PPR', ppr({ shape_normal: 2, shape_shear: 2, ratio_normal: 0.001 }), 0.004, 13],
])('an element with the %s law dies at its limit of opening', async (_, [name, constants], opening, death) => {
  const body = sweptModel({
    section: gridOf([0, 1], [-1, 0, 1]),
    type: 'l3disop',
    isCut: () => true,
    bond: { type: 'inter_8', from: 0, material: [name, { ...constants, killable: true }] },
  });
  const { model } = body;
  for (const [k, side] of body.sides.entries())
    model.constraints.fix([k + 1], { u: 0, v: side > 0 ? opening : 0, w: 0 });
  model.loads.defineSteps(range(1, 20), {});
  model.growth.set({ type: 'cohesive', release: 'steps' });
  const simulation = simulate(model);
  await simulation.solve(death - 1);
  expect(simulation.killedElements).toEqual([]);
  await simulation.solve(death);
  expect(simulation.killedElements).toEqual(body.bonds);
});
