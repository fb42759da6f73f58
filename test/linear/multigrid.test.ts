/** @module-tag slow */

// Multigrid and inexact Newton on the kinds of mesh that users bring. Counts of iterations stand in for times.

import { describe, expect, test } from 'vitest';
import type { SolverName } from '../../src/index.js';
import { meshedModel, near } from '../support/meshes.js';
import { type Block, type BlockOptions, blockModel, MATERIALS, range, simulate } from '../support/models.js';
import { expectClose, rotation } from '../support/numbers.js';

function cantilever(options: BlockOptions, change: (block: Block) => void = () => {}) {
  const block = blockModel({ material: MATERIALS.elastic, ...options });
  const { model, at } = block;
  model.constraints.fix(at({ x: 0 }), { u: 0, v: 0, w: 0 });
  model.constraints.fix(at({ x: options.size?.[0] ?? 1 }), { v: 0.004 });
  model.loads.defineSteps(range(1, 4), {});
  model.setParameters({ convergence: { 'norm residual': 1e-4 } });
  change(block);
  return model;
}

async function solved(model: ReturnType<typeof cantilever>, solver: SolverName, steps: number) {
  const counts: number[] = [];
  const simulation = simulate(model, {
    solver,
    onEvent: (event) => event.kind === 'iteration' && counts.push(event.linearIterations),
  });
  await simulation.solve(steps);
  return { counts, displacements: simulation.atNodes('displacements').data };
}

/** Half a disc of rings that shrink a thousandfold to a tip, where the nodes coincide. */
function focused({ model, points }: Block) {
  for (const [k, [x, y, z]] of points.entries()) {
    const radius = x === 0 ? 0 : 1000 ** (x - 1);
    model.mesh.setCoordinates(k + 1, radius * Math.cos(Math.PI * y), radius * Math.sin(Math.PI * y), z);
  }
  model.constraints.clear();
  const nodesWhere = (test: (point: number[]) => boolean) =>
    range(1, points.length).filter((node) => test(points[node - 1]));
  model.constraints.fix(
    nodesWhere(([, y]) => y === 0),
    { v: 0 },
  );
  model.constraints.fix(
    nodesWhere(([x, y]) => x === 1 && y > 0.6),
    { u: 0, v: 0.001, w: 0 },
  );
}

const CASES: Record<string, [() => ReturnType<typeof cantilever>, steps: number, mostIterations: number]> = {
  'a cube': [() => cantilever({ divisions: [10, 10, 10], distortion: 0.2 }), 1, 20],
  'a slender beam': [() => cantilever({ divisions: [120, 3, 3], size: [40, 1, 1] }), 1, 30],
  'needle-like elements': [() => cantilever({ divisions: [16, 16, 4], size: [1, 1, 20] }), 1, 30],
  'a focused crack tip': [() => cantilever({ divisions: [20, 12, 4] }, focused), 1, 60],
  'one layer in plane strain': [
    () =>
      cantilever({ divisions: [40, 40, 1], size: [1, 1, 0.5] }, ({ model, points }) =>
        model.constraints.fix(range(1, points.length), { w: 0 }),
      ),
    1,
    25,
  ],
  'skewed axes at every node': [
    () =>
      cantilever({ divisions: [10, 10, 10] }, ({ model, points }) => {
        for (const node of range(1, points.length))
          model.constraints.setAxes([node], rotation([1, node % 3, 2], node) as never);
      }),
    1,
    20,
  ],
  'plastic flow that hardly hardens': [
    () =>
      cantilever({ divisions: [10, 10, 5], material: ['bilinear', { yld_pt: 60, tan_e: 30 }] }, ({ model, at }) =>
        model.constraints.fix(at({ x: 1 }), { u: 0.002, v: 0.0005 }),
      ),
    4,
    100,
  ],
};

test.each(Object.keys(CASES))('multigrid solves %s in few iterations, as the direct solver does', async (name) => {
  const [make, steps, mostIterations] = CASES[name];
  const [multigrid, direct] = [await solved(make(), 'multigrid', steps), await solved(make(), 'direct', steps)];
  expectClose(multigrid.displacements, direct.displacements, 1e-5);
  expect(Math.max(...multigrid.counts)).toBeLessThanOrEqual(mostIterations);
});

describe.each(['multigrid', 'reused-factor'] as const)('with %s, inexact Newton', (solver) => {
  const loosely = ({ model }: Block) =>
    model.setParameters({ convergence: { 'norm residual': 5 }, minimumIterations: 1, maximumIterations: 1 });

  test('solves a linear model exactly, however loose the test and tight the limit', async () => {
    const make = () => cantilever({ divisions: [40, 4, 4], size: [10, 1, 1] }, loosely);
    expectClose(
      (await solved(make(), solver, 1)).displacements,
      (await solved(make(), 'direct', 1)).displacements,
      1e-6,
    );
  });

  test('takes few more iterations than exact Newton', async () => {
    const make = () => cantilever({ divisions: [10, 6, 4], material: MATERIALS['power law'], finiteStrain: true });
    expect((await solved(make(), solver, 4)).counts.length).toBeLessThanOrEqual(
      (await solved(make(), 'direct', 4)).counts.length + 2,
    );
  });
});

test('a factor in single precision gives way to one in double on an ill-conditioned model', async () => {
  const make = () => cantilever({ divisions: [400, 1, 1], size: [400, 1, 1] });
  const descriptions: string[] = [];
  const simulation = simulate(make(), {
    solver: 'reused-factor',
    onEvent: (event) => event.kind === 'solver' && descriptions.push(event.description),
  });
  await simulation.solve(1);
  expect(descriptions.at(-1)).toContain('double-precision factor');
  expectClose(simulation.atNodes('displacements').data, (await solved(make(), 'direct', 1)).displacements, 1e-4);
});

test.each([
  ['tet10', [7, 7, 7], [1, 1, 1], 30],
  ['q3disop', [8, 8, 8], [1, 1, 1], 30],
  ['wedge15', [7, 7, 7], [1, 1, 1], 30],
  ['q3disop', [10, 10, 3], [1, 1, 0.03], 140],
])('multigrid goes to the corners of %s in %s cells of a box %s', async (type, divisions, size, mostIterations) => {
  const make = () => {
    const place = (point: number[]) => point.map((value, i) => value * size[i]);
    const body = meshedModel([{ type, divisions, distortion: 0.1, place }], MATERIALS.elastic);
    body.model.constraints.fix(body.nodesWhere(near(0, 0)), { u: 0, v: 0, w: 0 });
    body.model.constraints.fix(body.nodesWhere(near(0, 1)), { v: 0.004, w: 0.001 });
    // Nodes with axes of their own, and middle nodes that are held while their corners are not, stay on the coarse level.
    const inner = body.nodesWhere((point) => Math.abs(point[0] - 0.5) < 0.2);
    body.model.constraints.setAxes(
      inner.filter((_, k) => k % 40 === 0),
      rotation([1, 2, 3], 1) as never,
    );
    body.model.constraints.fix(
      inner.filter((_, k) => k % 97 === 1),
      { u: 0 },
    );
    body.model.loads.defineSteps([1], {});
    return body.model;
  };
  const [multigrid, direct] = [await solved(make(), 'multigrid', 1), await solved(make(), 'direct', 1)];
  expectClose(multigrid.displacements, direct.displacements, 1e-5);
  expect(Math.max(...multigrid.counts)).toBeLessThanOrEqual(mostIterations);
});
