import { expect, test } from 'vitest';
import { blockModel, simulate } from '../support/models.js';
import { apply, expectClose, rotation } from '../support/numbers.js';

/** Returns how far a cube with mass sinks in a step under its weight, from a gap above a floor. It is turned about z. */
async function sinking(gap: number, angle: number) {
  const { model, points } = blockModel({ material: ['linear_elastic', { e: 200, nu: 0.3, rho: 100 }] });
  for (const [k, point] of points.entries()) {
    const [x, y, z] = apply(rotation([0, 0, 1], angle), point);
    model.mesh.setCoordinates(k + 1, x, y, z + gap);
  }
  model.contact.define(1, {
    kind: 'plane',
    stiffness: 50,
    points: [
      [-5, -5, 0],
      [5, -5, 0],
      [-5, 5, 0],
    ],
  });
  model.loads.definePattern('weight').setOnElements([1], { kind: 'body', z: -1 });
  model.loads.defineSteps([1], { weight: 1 });
  model.loads.defineSteps([2], {});
  const simulation = simulate(model);
  await simulation.solve(1);
  return -simulation.atNodes('displacements').get(0, 2);
}

test('whether a node touches a shape does not depend on the axes', async () => {
  for (const gap of [0, 1.2e-6, 2e-6]) {
    const plain = await sinking(gap, 0);
    expect(plain).toBeGreaterThan(1e-4);
    expectClose(await sinking(gap, Math.PI / 4), plain, 1e-9);
  }
});
