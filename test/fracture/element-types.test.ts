/** @module-tag slow */

import { expect, test } from 'vitest';
import {
  crackedDisc,
  gridOf,
  holdInPlaneStrain,
  PLANE_MODULUS,
  POISSON,
  press,
  ringValues,
  spaced,
  sweptModel,
  throughDomain,
  williams,
  YOUNG,
} from '../support/cracks.js';
import { near } from '../support/meshes.js';
import { simulate } from '../support/models.js';
import { expectAllClose } from '../support/numbers.js';
import { verify } from '../support/verification.js';

const FINE = [0, 0.01, 0.025, 0.05, 0.1, 0.18, 0.3, 0.55, 1];
const COARSE = [0, 0.015, 0.05, 0.15, 0.4, 1];

// Linear elements are too stiff at the tip of so coarse a mesh, and pyramids most of all.
test.each([
  ['hex8i', false, FINE, 0.03],
  ['wedge6', true, FINE, 0.03],
  ['pyramid5', false, FINE, 0.05],
  ['wedge15', true, COARSE, 0.01],
  ['wedge15', false, FINE, 0.01],
  ['pyramid13', false, COARSE, 0.01],
])(
  'a centre crack in %s (upright: %s) has its K under pressure and under heat',
  async (type, isUpright, steps, tolerance) => {
    const xs = [...steps.toReversed().map((step) => 1 - step), ...steps.slice(1).map((step) => 1 + step), 3, 5, 10, 30];
    const body = sweptModel({
      type,
      isUpright,
      section: gridOf(xs, [...steps, 1.8, 3, 5, 10, 30]),
      layers: [0, 0.1],
      tips: type === 'wedge15' && !isUpright ? [1] : [],
      material: ['linear_elastic', { e: YOUNG, nu: POISSON, alpha: (1 - POISSON) / YOUNG }],
    });
    const { model } = body;
    holdInPlaneStrain(body);
    model.constraints.fix(body.nodesWhere(near(0, 0)), { u: 0 });
    model.constraints.fix(
      body.nodesWhere(([x, y]) => y === 30 || (y === 0 && x >= 1)),
      { v: 0 },
    );
    press(body, ([x, y]) => y === 0 && x <= 1, 1);
    // Cooling gives the uncracked plate the stress |x| across the crack, and the initial state brings in the general terms.
    const cooling = model.loads.definePattern('cooling');
    for (const [k, [x]] of body.points.entries()) cooling.addNodal([k + 1], { temperature: -x });
    model.loads.defineSteps([2], { press: -1, cooling: 1 });
    model.setParameters({ initialStateStep: 1 });
    const simulation = simulate(model);
    const ratios = [];
    for (const [k, handbook] of [Math.sqrt(Math.PI), 2 / Math.sqrt(Math.PI)].entries()) {
      await simulation.solve(k + 1);
      const [result] = simulation.frontIntegrals({
        front: body.frontAt(1),
        normal: [0, 1, 0],
        rings: [3, 4],
        symmetric: true,
        interaction: ['plane strain'],
      });
      const isLocked = type === 'wedge6' && k === 1;
      expect(result.warnings).toEqual(isLocked ? [expect.stringContaining('false stresses in a gradient')] : []);
      for (const quantity of ['KI plane strain', 'K from J plane strain'] as const)
        ratios.push(...ringValues(result, quantity).map((value) => value / handbook));
      expectAllClose(ringValues(result, 'T11 plane strain'), -1, 0.05);
    }
    verify(
      'Fracture',
      `centre crack in ${isUpright ? 'upright ' : ''}\`${type}\`: K over the handbook's`,
      ratios,
      1,
      tolerance,
    );
  },
);

test.each([
  ['wedge6', [14, 10, 0.72], 0.01],
  ['wedge15', [7, 6, 0.55], 0.003],
] as const)('a fan of %s around the front gives both K of a mixed mode', async (type, fineness, tolerance) => {
  const body = crackedDisc(false, { type, layers: [0, 0.1] }, ...fineness);
  holdInPlaneStrain(body);
  body.moveRim(williams(10, 5, -4));
  const simulation = simulate(body.model);
  await simulation.solve(1);
  const result = simulation.domainIntegrals(
    throughDomain(body.frontAt(0), [3, 4, 6], { interaction: ['plane strain'] }),
  );
  expectAllClose(ringValues(result, 'KI plane strain'), 10, tolerance);
  expectAllClose(ringValues(result, 'KII plane strain'), 5, tolerance);
  expectAllClose(ringValues(result, 'J'), 125 / PLANE_MODULUS, 2 * tolerance);
});

test('a double cantilever of hex8i under end moments has the J of beam theory, 12 M²/(E′ h³)', async () => {
  const body = sweptModel({ type: 'hex8i', section: gridOf(spaced(0, 6, 18), spaced(0, 1, 6)) });
  const { model, nodesWhere } = body;
  holdInPlaneStrain(body);
  model.constraints.fix(
    nodesWhere(([x, y]) => y === 0 && x >= 3),
    { v: 0 },
  );
  model.constraints.fix(nodesWhere(near(0, 6)), { u: 0 });
  const moment = model.loads.definePattern('moment');
  for (const height of [0, 1])
    moment.addNodal(
      nodesWhere(([x, y]) => x === 0 && y === height),
      { x: height - 0.5 },
    );
  model.loads.defineSteps([1], { moment: 1 });
  const simulation = simulate(model);
  await simulation.solve(1);
  const result = simulation.domainIntegrals(throughDomain(body.frontAt(3), [2, 3, 4, 5], { symmetric: true }));
  expectAllClose(ringValues(result, 'J'), 12 / PLANE_MODULUS, 0.01);
  expect(result.warnings).toEqual([]);
});
