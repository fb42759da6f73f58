import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ELEMENT_TYPES } from '../../src/space/element-types.js';
import { TractionFace } from '../../src/terms/loads/traction-face.js';
import { meshedModel, near } from '../support/meshes.js';
import { blockModel, holdOnPlanes, type MaterialChoice, range, solved, total } from '../support/models.js';
import { expectClose, randomStream } from '../support/numbers.js';

const FOAM: MaterialChoice = ['hyperelastic', { bulk: 3, shear: 1 }];
const noted = (words: string) => expect.arrayContaining([expect.stringContaining(words)]);

test.each(ELEMENT_TYPES.filter(({ kind }) => kind === 'solid').map((type) => [type.name, type] as const))(
  'the stiffness of a traction on any face of %s is the derivative of the forces',
  (_, { shape, faces }) => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(...faces.filter(({ cornerCount }) => cornerCount >= 3)), (seed, face) => {
        const random = randomStream(seed);
        const integrals = new TractionFace(shape, face);
        const { positions, symmetricStiffness, skewStiffness } = integrals;
        const traction = Float64Array.of(random(), random(), 1);
        positions.set(face.nodes.flatMap((node) => shape.nodes[node].map((x) => x + 0.03 * random())));
        integrals.findStiffness(traction);
        const entry = (r: number, c: number, sign: number): number => {
          const [a, b] = [Math.floor(r / 3), Math.floor(c / 3)];
          const at = 9 * (a * face.nodes.length + b) + 3 * (r % 3) + (c % 3);
          return b > a ? entry(c, r, -1) : symmetricStiffness[at] + sign * skewStiffness[at];
        };
        const forceAfter = (column: number, change: number) => {
          positions[column] += change;
          integrals.findForce(traction);
          return [...integrals.force];
        };
        for (const column of positions.keys()) {
          const [ahead, behind] = [forceAfter(column, 1e-6), forceAfter(column, -2e-6), forceAfter(column, 1e-6)];
          for (const row of positions.keys())
            expect(entry(row, column, 1)).toBeCloseTo((behind[row] - ahead[row]) / 2e-6, 7);
        }
      }),
      { numRuns: 2 },
    );
  },
);

test('a traction on a finite-strain face is its Cauchy stress after one large step, in few iterations', async () => {
  const pulled = async (conventions: 'exact' | 'warp3d') => {
    const body = blockModel({ material: FOAM, finiteStrain: true });
    body.model.setConventions(conventions);
    holdOnPlanes(body);
    body.model.loads.definePattern('pull').setOnElements([1], { kind: 'face', face: 5, x: 1 });
    body.model.loads.defineSteps([1], { pull: 1.5 });
    body.model.setParameters({ maximumIterations: 7 });
    return solved(body.model, 1);
  };
  const [exact, lagging] = [await pulled('exact'), await pulled('warp3d')];
  expectClose(exact.simulation.atPoints('stresses').get(0, 0, 0), 1.5, 1e-8);
  expect(exact.notes).toEqual(noted('tractions and body forces'));
  expect(lagging.simulation.atPoints('stresses').get(0, 0, 0)).toBeGreaterThan(2);
});

test('a body force acts on the volume that one large step has left', async () => {
  const { model, at } = blockModel({ material: FOAM, finiteStrain: true });
  model.constraints.fix(range(1, 8), { u: 0, v: 0, w: 0 });
  model.constraints.fix(at({ x: 1 }), { u: 0.5 });
  model.loads.definePattern('weight').setOnElements([1], { kind: 'body', z: -2 });
  model.loads.defineSteps([1], { weight: 1 });
  expectClose(total((await solved(model, 1)).reactions, range(1, 8), 2), 2 * 1.5, 1e-10);
});

test.each(['q3disop', 'tet10', 'l3disop'])(
  'pressure all around a warped body of %s gives a uniform stress',
  async (type) => {
    const place = ([x, y, z]: number[]) => [x + 0.3 * y * z, y + 0.2 * x * z, z + 0.4 * x * y];
    const rule = { q3disop: '3x3x3', tet10: '5pt_rule' }[type];
    const { model, facesWhere, logical } = meshedModel(
      [{ type, rule, divisions: [1, 1, 1], place }],
      ['linear_elastic', { e: 1, nu: 0 }],
    );
    const pattern = model.loads.definePattern('all');
    for (const side of range(0, 5))
      for (const { elements, face } of facesWhere(near(side % 3, Math.floor(side / 3)), logical))
        pattern.setOnElements(elements, { kind: 'face', face, pressure: 1 });
    model.constraints.fix([1], { u: 0, v: 0, w: 0 });
    model.loads.defineSteps([1], { all: 1 });
    const { simulation, notes } = await solved(model, 1);
    const stresses = simulation.atPoints('stresses');
    expectClose(
      range(0, 2).map((i) => stresses.get(0, 0, i)),
      [-1, -1, -1],
      1e-9,
    );
    expect(notes).toEqual(noted('true normals'));
  },
);

describe('a piston load', () => {
  const flow = { pressure: 10, velocity: 5, mach: 2, gamma: 1.4 };
  const law = (pressure: number, m: number) => pressure * (1 + 1.4 * m * (1 + 0.6 * m + 0.2 * m * m));

  test('takes the flow and the velocity of the end of the step, in few iterations', async () => {
    const body = blockModel({ material: ['linear_elastic', { e: 100, nu: 0.25 }] });
    const table = [0, 2].map((time) => ({ ...flow, time, pressure: 10 + 10 * time, direction: [0, 1, 0] }));
    holdOnPlanes(body);
    body.model.loads.definePattern('gas').setOnElements([1], { kind: 'piston', face: 5, table });
    body.model.loads.defineSteps([1], { gas: 1 });
    body.model.setParameters({ maximumIterations: 4 });
    const { simulation, notes } = await solved(body.model, 1);
    const velocity = simulation.atNodes('velocities').get(1, 0);
    expect(velocity).toBeLessThan(-0.1);
    expectClose(simulation.atPoints('stresses').get(0, 0, 0), -law(20, (2 * velocity) / 5), 1e-9);
    expect(notes).toEqual(noted('piston load'));
  });

  test.each([0, 0.05])('feels the slope %s of its face, and not how far the face has moved', async (slope) => {
    const place = ([x, y, z]: number[]) => [x + 0.5 * z, y, z];
    const { model, points, facesWhere } = meshedModel(
      [{ type: 'l3disop', divisions: [1, 1, 1], place }],
      ['linear_elastic', { e: 1, nu: 0 }],
    );
    const [{ elements, face }] = facesWhere(near(2, 1));
    const table = [{ ...flow, time: 0, velocity: 1e12, direction: [1, 0, 1e-3] }];
    model.loads.definePattern('gas').setOnElements(elements, { kind: 'piston', face, table });
    for (const [k, [x]] of points.entries()) model.constraints.fix([k + 1], { u: 0, v: 0, w: 0.3 + slope * x });
    model.loads.defineSteps([1], { gas: 1 });
    expectClose(total((await solved(model, 1)).reactions, range(1, 8), 2), law(10, 2 * slope), 1e-6);
  });
});
