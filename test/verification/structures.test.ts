/** @module-tag slow */

import { expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { runInput } from '../support/decks.js';
import { COPPER_POWDER } from '../support/library.js';
import { blockModel, range, simulate, total } from '../support/models.js';
import { largest } from '../support/numbers.js';
import { verify, verifyBound } from '../support/verification.js';

const totalsOf = (printed: string, axis: number) =>
  [...printed.matchAll(/Totals: +(.*)/g)].map((match) => Number(match[1].trim().split(/ +/)[axis]));

async function waistOf(piece = '', replacement = '') {
  const { simulation, warnings } = await runInput('necking', piece, replacement);
  const [waist] = simulation.model.selectNodes({ kind: 'coordinates', x: 6.35, y: 0, z: 0 });
  expect(warnings).toEqual([]);
  return simulation.atNodes('displacements').get(waist - 1, 0) / 6.35;
}

test('the necking bar', async () => {
  verify('Panteghini 2025', '§7.3 `necking.inp`: waist, von Mises', await waistOf(), -0.5857, 0.02);
  verify('Panteghini 2025', '§7.3 the same, Tresca', await waistOf('plasticity lode_b 0', 'plasticity'), -0.6646, 0.02);
});

test('the necking bar with other models', async () => {
  const waists = [];
  for (const model of ['lode_plasticity lode_b 0', 'lode_plasticity'])
    waists.push(await waistOf('lode_plasticity lode_b 0', `${model} strain_measure isochoric_b`));
  verify('Panteghini 2025', '§7.3 the same two with B̄e', waists, [-0.5861, -0.6646], 0.02);
  const rate = await waistOf('lode_plasticity lode_b 0', 'corotational_plasticity');
  verify('Panteghini 2025', '§7.3 von Mises in rate form', rate, -0.5917, 0.02);
  const kinematic = await waistOf('lode_plasticity lode_b 0', 'log_mises isotropic_share 0');
  verifyBound('Montáns 2005', '§5.3 waist with kinematic hardening, beside −0.5857', kinematic, 'at most', -0.6);
});

test('the strip footing', async () => {
  const { printed, warnings } = await runInput('footing');
  expect(warnings).toEqual([]);
  verify(
    'Simo 1993',
    '§6.2 `footing.inp`: pressure at a settlement of 2.5 in',
    -totalsOf(printed, 1)[0] / 61.71,
    156.3,
    0.05,
  );
});

test('the expanding cylinder', async () => {
  const { printed } = await runInput('cylinder');
  const pressures = [20, 40, 85].map((radius, k) => (2 * totalsOf(printed, 0)[k]) / (radius * Math.sin(Math.PI / 90)));
  verify(
    'Jahanshahi 2015',
    '§6.2 `cylinder.inp`: pressure at a = 20, 40, 85',
    pressures,
    [0.16155, 0.049609, 0.011744],
    0.005,
  );
});

test.each(['hencky', 'isochoric_b'])('an elastic block of %s that is sheared to and fro', async (measure) => {
  const material = { e: 206000, nu: 0.29, yld_pt: 1e9, lode_b: 0, strain_measure: measure };
  const block = blockModel({
    material: ['lode_plasticity', material],
    divisions: [50, 50, 1],
    size: [1, 1, 0.02],
    finiteStrain: true,
  });
  const { model, at } = block;
  model.constraints.fix(range(1, block.points.length), { w: 0 });
  model.constraints.fix(at({ y: 0 }), { u: 0, v: 0 });
  model.constraints.fix(at({ y: 1 }), { u: 0.04, v: 0 });
  for (const step of range(1, 30))
    model.loads.defineSteps([step], {}, step === 8 || step === 23 ? 0 : step < 8 || step > 23 ? 15 / 14 : -15 / 14);
  model.setParameters({ convergence: { 'norm residual': 1e-6 }, adaptive: true });
  const simulation = simulate(model);
  const peakAt = async (step: number) => {
    await simulation.solve(step);
    const stresses = simulation.atCentres('stresses');
    return largest(range(0, 2499).map((element) => stresses.get(element, 3)));
  };
  const loaded = await peakAt(7);
  verifyBound(
    'Panteghini 2025',
    `§7.2 ${measure}: stress after the cycle, over its peak`,
    (await peakAt(30)) / loaded,
    'at most',
    1e-6,
  );
});

/** A wedge of 2° of the upper half, in rays from the ball to the wall and the top. */
function powderAroundBall(rings: number, wallRays: number, topRays: number) {
  const [radius, height, ball, angle] = [10.015, 14.775, 5.945, Math.PI / 90];
  const rays = wallRays + topRays;
  const node = (ray: number, ring: number, face: number) => 2 * (ray * (rings + 1) + ring) + face + 1;
  const model = new Model();
  model.materials.define('copper', 'powder', COPPER_POWDER);
  model.mesh.setNodeCount(node(rays, rings, 1));
  model.mesh.setElementCount(rays * rings);
  for (const ray of range(0, rays)) {
    const outer = ray <= wallRays ? [radius, (height * ray) / wallRays] : [(radius * (rays - ray)) / topRays, height];
    for (const ring of range(0, rings)) {
      const [r, y] = outer.map((value) => value * (ring / rings + ((1 - ring / rings) * ball) / Math.hypot(...outer)));
      for (const face of [0, 1])
        model.mesh.setCoordinates(node(ray, ring, face), r * Math.cos(face * angle), y, r * Math.sin(face * angle));
      const corners = [0, 1].flatMap((face) => [
        node(ray, ring, face),
        node(ray, ring + 1, face),
        node(ray + 1, ring + 1, face),
        node(ray + 1, ring, face),
      ]);
      if (ray < rays && ring < rings) model.mesh.setIncidences(ray * rings + ring + 1, corners);
    }
  }
  model.mesh.setElements(range(1, rays * rings), { type: 'l3disop', material: 'copper', finiteStrain: true });
  const nodes = (rayList: number[], ringList: number[]) =>
    rayList.flatMap((ray) => ringList.flatMap((ring) => [node(ray, ring, 0), node(ray, ring, 1)]));
  const [all, everyRing] = [range(0, rays), range(0, rings)];
  const { constraints } = model;
  constraints.setAxes(
    nodes(all, everyRing).filter((each) => each % 2 === 0),
    [
      [Math.cos(angle), 0, Math.sin(angle)],
      [0, 1, 0],
      [-Math.sin(angle), 0, Math.cos(angle)],
    ],
  );
  constraints.fix(nodes(all, everyRing), { w: 0 });
  constraints.fix(nodes(all, [0]), { u: 0, v: 0 });
  constraints.fix(nodes([0], everyRing), { v: 0 });
  constraints.fix(nodes([rays], everyRing), { u: 0 });
  model.loads.definePattern('fluid').setOnElements(
    range(1, rays).map((ray) => ray * rings),
    { kind: 'face', face: 5, pressure: 1 },
  );
  return { model, wall: nodes(range(0, wallRays), [rings]), top: nodes(range(wallRays, rays), [rings]) };
}

test('powder around a ball', async () => {
  const { model, wall, top } = powderAroundBall(8, 14, 10);
  model.constraints.fix(wall, { u: 0 });
  model.constraints.fix(top, { v: -3.034 / 40 });
  model.setParameters({
    convergence: { 'norm residual': 1e-3 },
    maximumIterations: 30,
    adaptive: true,
    lineSearch: true,
  });
  model.loads.defineSteps(range(1, 45), {});
  // A pressure acts on the shape at the start of its step, so the last steps under it add none.
  const pressures = [...range(0, 60).map((k) => 300 * (k / 60) ** 2), 300, 300, 300, 200, 100, 0];
  for (const k of range(1, pressures.length - 1))
    model.loads.defineSteps([45 + k], { fluid: pressures[k] - pressures[k - 1] });
  const simulation = simulate(model);
  await simulation.solve(40);
  const forces = [
    total(simulation.atNodes('reactions'), top, 1),
    total(simulation.atNodes('reactions'), range(1, model.mesh.nodeCount), 1),
  ];
  verifyBound(
    'Heisserer 2008',
    'sum of the axial reactions, over that of the punch',
    Math.abs(forces[1] / forces[0]),
    'at most',
    1e-8,
  );
  model.constraints.release(wall, ['u'], 5);
  model.constraints.release(top, ['v'], 5);
  await simulation.solve(44 + pressures.length);
  const sizes = (
    [
      [top, 1],
      [wall, 0],
    ] as const
  ).flatMap(([nodes, axis]) => {
    const places = nodes
      .filter((node) => node % 2 === 1)
      .map(
        (node) =>
          2 *
          (model.mesh.data.coordinates[3 * node - 3 + axis] + simulation.atNodes('displacements').get(node - 1, axis)),
      );
    return [Math.min(...places), Math.max(...places)];
  });
  // The paper's own analysis misses the experiment by up to 3.5 %, and is not reproduced; see docs/verification.md.
  verify(
    'Heisserer 2008',
    '§4.2.3 cylinder around a ball: least and largest H and D, as measured',
    sizes,
    [21.092, 21.304, 17.348, 17.614],
    0.035,
  );
});
