import { expect, test } from 'vitest';
import { cubeDeck, run } from '../support/decks.js';
import { blockModel, simulate } from '../support/models.js';

test.each([
  ['maxIterations', (model) => model.setParameters({ maxIterations: 3 })],
  ['x', (model) => model.constraints.fix([1], { x: 0 })],
  ['vx', (model) => model.initial.setVelocity([1], { vx: 1 })],
  ['u', (model) => model.loads.definePattern('p').addNodal([1], { u: 1 })],
  ['presure', (model) => model.loads.definePattern('p').setOnElements([1], { kind: 'face', face: 1, presure: 1 })],
  ['nonlinear', (model) => model.mesh.setElements([1], { material: 'solid', nonlinear: true })],
  ['convention', (model) => simulate(model, { convention: 'warp3d' } as never)],
])('the unknown key %s gets a warning', (key, act) => {
  const { model, warnings } = blockModel();
  act(model);
  expect(warnings).toEqual([expect.stringContaining(`"${key}" is ignored`)]);
});

test('so does an unknown option of a run', async () => {
  expect((await run(cubeDeck(), { outputDir: 'x' } as never)).warnings).toEqual([
    expect.stringContaining('"outputDir" is ignored'),
  ]);
});
