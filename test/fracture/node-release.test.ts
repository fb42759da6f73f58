import { expect, test } from 'vitest';
import type { Simulation } from '../../src/index.js';
import type { Body } from '../support/cracks.js';
import { BY_ANGLE, crackedStrip, watch } from '../support/growth.js';
import { range, simulate } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

const CONSTANT = { ...BY_ANGLE, constantFront: true, characteristicLength: 1 };

/** The full angle in degrees, from the tip at x to a node behind it. */
function openingAngle(simulation: Simulation, { frontAt }: Body, x: number, distance = 1) {
  const [tip, behind] = [x, x - distance].map((each) => frontAt(each)[0] - 1);
  const moved = simulation.atNodes('displacements');
  return (360 / Math.PI) * Math.atan(moved.get(behind, 1) / (distance + moved.get(tip, 0) - moved.get(behind, 0)));
}

async function solveToRelease(simulation: Simulation, angle: () => number) {
  const angles: number[] = [];
  while (simulation.releasedNodes.length === 0) {
    angles.push(angle());
    await simulation.solve(simulation.step + 1);
  }
  return angles;
}

test.each(['steps', 'traction-separation'] as const)(
  'after a release by %s the body is one with a longer crack',
  async (release) => {
    const body = crackedStrip(
      { ...BY_ANGLE, release, characteristicLength: 1, initiationAngle: 20, releaseAngle: 20, releaseFraction: 0.01 },
      0.01,
    );
    const [simulation, reference] = [simulate(body.model), simulate(crackedStrip({}, 0.01, {}, [5, 12]).model)];
    await simulation.solve(2);
    body.model.growth.enforceRelease();
    await Promise.all([simulation.solve(6), reference.solve(6)]);
    expect(simulation.releasedNodes).toEqual(body.frontAt(4));
    for (const quantity of ['displacements', 'reactions'] as const)
      expectClose(simulation.atNodes(quantity).data, reference.atNodes(quantity).data, 1e-9);
  },
);

test.each(['exact', 'warp3d'] as const)('the share of a release follows the opening (%s), also down', async (name) => {
  const growth = { release: 'traction-separation', characteristicLength: 1, releaseFraction: 0.5 } as const;
  const body = crackedStrip({ ...BY_ANGLE, ...growth, initiationAngle: 20, releaseAngle: 20 }, 0.01);
  body.model.setConventions(name);
  body.model.loads.defineSteps([6], {}, -2);
  const { simulation, events } = watch(body.model);
  await simulation.solve(2);
  body.model.growth.enforceRelease();
  await simulation.solve(3);
  for (const step of range(4, 7)) {
    const share = simulation.atNodes('displacements').get(body.frontAt(4)[0] - 1, 1) / Math.tan(Math.PI / 36);
    await simulation.solve(step);
    const expected = name === 'exact' ? Math.abs(share) : Math.trunc(100 * Math.abs(share)) / 100;
    expectClose(events('force release').at(-1)?.shares[0][1] as number, expected, 1e-9);
    expect(events('warning').some(({ message }) => message.includes('has closed again'))).toBe(step === 7);
  }
});

test('overshoot control lands on the critical angle, which whole steps pass by far', async () => {
  const last: number[] = [];
  for (const overshootControl of [true, false]) {
    const body = crackedStrip({ ...BY_ANGLE, overshootControl }, 0.007);
    const simulation = simulate(body.model);
    last.push((await solveToRelease(simulation, () => openingAngle(simulation, body, 4))).at(-1) as number);
  }
  expectClose(last[0], 1, 0.005);
  expect(last[1]).toBeGreaterThan(1.05);
});

test('a constant front goes as a whole, by the distance at which its angle is measured', async () => {
  const body = crackedStrip({ ...CONSTANT, initiationDistance: 2, releaseDistance: 2 }, 0.002, { layers: [0, 1, 2] });
  body.model.growth.set({ masters: body.frontAt(4).slice(0, 1) });
  const simulation = simulate(body.model);
  const angles = await solveToRelease(simulation, () => openingAngle(simulation, body, 4, 2));
  expect(angles.findIndex((angle) => angle >= 0.99)).toBe(angles.length - 1);
  expect(simulation.releasedNodes).toEqual([...body.frontAt(4), ...body.frontAt(5)]);
});

test.each([
  [4, 7],
  [4, 8],
])('two constant fronts from %i and %i meet, and free each node between them once', async (from, to) => {
  const body = crackedStrip({ ...CONSTANT, initiationDistance: 1, releaseDistance: 1 }, 0.004, {}, [from, to]);
  body.model.growth.set({ masters: [from, to].map((x) => body.frontAt(x)[0]) });
  const { simulation } = watch(body.model);
  await simulation.solve(20);
  expect(simulation.releasedNodes.toSorted()).toEqual(range(from, to).flatMap(body.frontAt).sort());
  // Nothing holds the strip any more, so it follows its top.
  expectClose(
    simulation.atNodes('displacements').data,
    body.points.flatMap(() => [0, 20 * 0.004, 0]),
    1e-9,
  );
});
