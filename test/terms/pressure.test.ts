import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Model, Simulation, type SimulationEvent, type SimulationOptions } from '../../src/index.js';
import { ELEMENT_TYPES } from '../../src/space/element-types.js';
import { PressureFace } from '../../src/terms/pressure/pressure-face.js';
import { scratchFolder } from '../support/decks.js';
import { meshedModel, near } from '../support/meshes.js';
import { fingerprint, type MaterialChoice, range, simulate, total } from '../support/models.js';
import { expectClose, randomStream } from '../support/numbers.js';

const RUBBER: MaterialChoice = ['hyperelastic', { bulk: 2000, shear: 1 }];
const FOAM: MaterialChoice = ['hyperelastic', { bulk: 3, shear: 1 }];

type Body = ReturnType<typeof meshedModel>;

function press(
  { model, facesWhere, logical }: Body,
  onFace: (point: number[]) => boolean,
  pressure: number,
  name = 'p',
) {
  const pattern = model.loads.definePattern(name);
  for (const { elements, face } of facesWhere(onFace, logical))
    pattern.setOnElements(elements, { kind: 'face', face, pressure });
}

async function solved(model: Model, steps: number, options: SimulationOptions = {}) {
  const events: SimulationEvent[] = [];
  const simulation = simulate(model, { ...options, onEvent: (event) => events.push(event) });
  await simulation.solve(steps);
  const said = events.flatMap((event) => (event.kind === 'solver' ? [event.description] : [])).join('\n');
  const residuals = events.flatMap((event) =>
    event.kind === 'iteration' && event.step === steps ? [event.tests[0].value / event.tests[0].reference] : [],
  );
  return { simulation, events, said, residuals };
}

/** Each of the last residuals is about the square of the one before, until round-off ends that. */
function expectQuadratic(residuals: number[]) {
  const late = residuals.filter((residual) => residual < 0.03 && residual > 1e-12);
  expect(late.length).toBeGreaterThan(1);
  expect(late.length).toBeLessThan(5);
  expect(Math.log(late.at(-1) as number) / Math.log(late.at(-2) as number)).toBeGreaterThan(1.6);
}

test.each(ELEMENT_TYPES.filter(({ kind }) => kind === 'solid').map((type) => [type.name, type] as const))(
  'the load stiffness on any face of %s is the derivative of the forces',
  (_, { shape, faces }) => {
    fc.assert(
      fc.property(fc.constantFrom(...faces), fc.nat(), (face, seed) => {
        const random = randomStream(seed);
        const integrals = new PressureFace(shape, face);
        const { positions, force, symmetricStiffness, skewStiffness } = integrals;
        const count = face.nodes.length;
        positions.set(face.nodes.flatMap((node) => shape.nodes[node].map((value) => value + 0.2 * random())));
        integrals.findStiffness(3);
        const [formed, differenced]: number[][] = [[], []];
        for (let column = 0; column < positions.length; column++) {
          // The forces are quadratic in the positions, so central differences are exact.
          const [ahead, behind] = [0.5, -1].map((move) => {
            positions[column] += move;
            integrals.findForce(3);
            return force.slice();
          });
          positions[column] += 0.5;
          for (let row = 0; row < positions.length; row++) {
            const [a, b, i, j] = [Math.floor(row / 3), Math.floor(column / 3), row % 3, column % 3];
            const at = a >= b ? 9 * (a * count + b) + 3 * i + j : 9 * (b * count + a) + 3 * j + i;
            formed.push(symmetricStiffness[at] + (a >= b ? 1 : -1) * skewStiffness[at]);
            differenced.push(behind[row] - ahead[row]);
          }
        }
        expectClose(formed, differenced, 1e-12);
      }),
      { numRuns: 12 },
    );
  },
);

function pressedCube(type: string) {
  const body = meshedModel(
    [{ type, rule: type === 'q3disop' ? '3x3x3' : undefined, divisions: [1, 1, 1] }],
    FOAM,
    true,
  );
  for (const [axis, name] of ['u', 'v', 'w'].entries())
    body.model.constraints.fix(body.nodesWhere(near(axis, 0)), { [name]: 0 });
  press(body, near(2, 1), 1);
  body.model.loads.defineSteps([1, 2], { p: 0.5 });
  body.model.setParameters({ convergence: { 'norm residual': 1e-9 } });
  return body;
}

test.each(['l3disop', 'q3disop', 'tet4', 'tet10'])(
  'the true stress in a pressed cube of %s is the pressure, and Newton converges quadratically',
  async (type) => {
    const { simulation, residuals } = await solved(pressedCube(type).model, 2);
    expectClose(simulation.atCentres('stresses').get(0, 2), -1, 1e-9);
    expectQuadratic(residuals);
  },
);

test("under WARP3D's conventions the force is the pressure on the area at the start of the step", async () => {
  const { model, nodesWhere } = pressedCube('l3disop');
  const { simulation, events } = await solved(model, 1, { conventions: 'warp3d' });
  const [corner] = nodesWhere((point) => point.every((value) => value === 1));
  const area = (1 + simulation.atNodes('displacements').get(corner - 1, 0)) ** 2;
  await simulation.solve(2);
  expectClose(total(simulation.atNodes('reactions'), nodesWhere(near(2, 0)), 2), area, 1e-9);
  expect(events.filter(({ kind }) => kind === 'note')).toEqual([]);
});

test('a rubber tube that is blown up to 1.6 times its bore has the closed-form pressure, with a symmetric matrix', async () => {
  const [inner, outer, stretch] = [1, 1.5, 1.6];
  // An incompressible neo-Hookean tube in plane strain, with a shear modulus of 1.
  const outerStretch = Math.sqrt(1 + (inner / outer) ** 2 * (stretch ** 2 - 1));
  const pressure = Math.log(stretch / outerStretch) + (outerStretch ** -2 - stretch ** -2) / 2;
  const place = ([r, turn, z]: number[]) => {
    const [radius, angle] = [inner + r * (outer - inner), (turn * Math.PI) / 2];
    return [radius * Math.cos(angle), radius * Math.sin(angle), 0.2 * z];
  };
  const body = meshedModel([{ type: 'q3disop', divisions: [3, 6, 1], place }], RUBBER, true);
  const { model, nodesWhere, points } = body;
  model.constraints.fix(range(1, points.length), { w: 0 });
  model.constraints.fix(nodesWhere(near(0, 0)), { u: 0 });
  model.constraints.fix(nodesWhere(near(1, 0)), { v: 0 });
  press(body, near(0, 0), pressure);
  model.loads.defineSteps(range(1, 10), { p: 0.1 });
  model.setParameters({ adaptive: true, divergenceCheck: 'off' });
  const { simulation, said, events } = await solved(model, 10);
  expectClose(1 + simulation.atNodes('displacements').get(0, 0), stretch, 2e-3);
  expect(said).not.toMatch(/LU|semi-conjugate/);
  expect(events.filter(({ kind }) => kind === 'note')).toEqual([
    { kind: 'note', message: expect.stringMatching(/pressure.*--conventions warp3d/) },
  ]);
});

/** A pressure on its top curls it down. The rim of that face is free, so the load has no potential. */
function cantilever(divisions = [8, 1, 1]) {
  const place = ([x, y, z]: number[]) => [6 * x, y, z];
  const body = meshedModel([{ type: 'l3disop', divisions, place }], FOAM, true);
  body.model.constraints.fix(body.nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
  press(body, near(2, 1), 0.0024);
  body.model.loads.defineSteps(range(1, 4), { p: 0.25 });
  body.model.setParameters({ convergence: { 'norm residual': 1e-8 }, divergenceCheck: 'off', maximumIterations: 80 });
  return body;
}

describe('a cantilever under pressure', () => {
  test('carries the pressure times the chord of its bent top, after quadratic iterations', async () => {
    const { model, nodesWhere, points } = cantilever();
    model.constraints.fix(range(1, points.length), { v: 0 });
    const { simulation, residuals, said } = await solved(model, 4);
    const [tip] = nodesWhere(([x, y, z]) => x === 6 && y === 0 && z === 1);
    const [u, w] = [0, 2].map((axis) => simulation.atNodes('displacements').get(tip - 1, axis));
    const reactions = [0, 2].map((axis) => total(simulation.atNodes('reactions'), nodesWhere(near(0, 0)), axis));
    expect(w).toBeLessThan(-2);
    expectClose(reactions, [-0.0024 * w, 0.0024 * (6 + u)], 1e-8);
    expectQuadratic(residuals);
    expect(said).toContain('LU');
  });

  test.each(['reused-factor', 'multigrid', 'lpcg-hughes-winget'] as const)('bends alike with %s', async (solver) => {
    const [ours, direct] = [await solved(cantilever().model, 2, { solver }), await solved(cantilever().model, 2)];
    expectClose(ours.simulation.atNodes('displacements').data, direct.simulation.atNodes('displacements').data, 1e-7);
  });

  test('stays where it is in a step that holds the load', async () => {
    const { model } = cantilever();
    model.loads.defineSteps([4], { p: 0 });
    const { simulation } = await solved(model, 3);
    const before = simulation.atNodes('displacements').data.slice();
    // From the last increment, two iterations could not come back.
    model.setParameters({ maximumIterations: 2 });
    await simulation.solve(4);
    expectClose(simulation.atNodes('displacements').data, before, 1e-8);
  });

  test('that is thin takes multigrid about as many iterations as without its load stiffness', async () => {
    const counts: number[] = [];
    for (const conventions of ['exact', 'warp3d'] as const) {
      const place = ([x, y, z]: number[]) => [100 * x, 10 * y, z];
      const body = meshedModel([{ type: 'tet10', divisions: [24, 3, 1], place }], FOAM, true);
      body.model.constraints.fix(body.nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
      press(body, near(2, 1), 1e-8);
      body.model.loads.defineSteps([1], { p: 1 });
      body.model.setParameters({ convergence: { 'norm residual': 0.1 }, divergenceCheck: 'off' });
      const { events } = await solved(body.model, 1, { solver: 'multigrid', conventions });
      counts.push(Math.max(...events.map((event) => (event.kind === 'iteration' ? event.linearIterations : 0))));
    }
    expect(counts[1]).toBeGreaterThan(40);
    expect(counts[0]).toBeLessThan(1.5 * counts[1]);
  });

  test('keeps its exact tangent through local axes and multipoint equations', async () => {
    const { model, nodesWhere } = cantilever();
    const [first, second] = nodesWhere(([x, , z]) => x === 6 && z === 1);
    const [cos, sin] = [Math.cos(0.4), Math.sin(0.4)];
    model.constraints.setAxes(nodesWhere(near(0, 3)), [
      [cos, sin, 0],
      [-sin, cos, 0],
      [0, 0, 1],
    ]);
    model.constraints.addEquation([
      { node: first, component: 'w', coefficient: 1 },
      { node: second, component: 'w', coefficient: -1.05 },
    ]);
    expectQuadratic((await solved(model, 4)).residuals);
  });

  test('has the same bits on two threads and after a restart, also when a pressure is added on the way', async () => {
    const file = join(scratchFolder(), 'saved');
    const finish = async (simulation: Simulation) => {
      simulation.model.loads
        .definePattern('side')
        .setOnElements(range(1, 8), { kind: 'face', face: 3, pressure: 3e-4 });
      simulation.model.loads.defineSteps([3], { p: 0.1, side: 1 });
      await simulation.solve(3);
      await simulation.close();
      return fingerprint(simulation);
    };
    const start = async (threads: number) => {
      const { model } = cantilever([24, 3, 3]);
      model.setParameters({ convergence: { 'norm residual': 0.01 } });
      model.loads.defineSteps([1, 2], { p: 0.1 });
      return (await solved(model, 2, { threads, solver: 'reused-factor' })).simulation;
    };
    const unbroken = await start(1);
    unbroken.save(file);
    const expected = await finish(unbroken);
    expect((await finish(await start(2))).equals(expected)).toBe(true);
    expect((await finish(Simulation.retrieve(file, { solver: 'reused-factor' }))).equals(expected)).toBe(true);
  });
});
