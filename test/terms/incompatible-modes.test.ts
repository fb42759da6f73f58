import { expect, test } from 'vitest';
import { typeOf } from '../../src/model/sections.js';
import { GEOMETRY_ONLY } from '../../src/terms/elements/working-element.js';
import { IncompatibleBrick } from '../../src/terms/solid/incompatible-brick.js';
import { abaqusText, SAME } from '../support/abaqus.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { meshedModel, near } from '../support/meshes.js';
import { blockModel, MATERIALS, type MaterialChoice, range, simulate } from '../support/models.js';
import { apply, expectClose, randomStream } from '../support/numbers.js';
import { verify } from '../support/verification.js';

/** A beam of 10 by 1 by 1 about the x axis, whose end turns about y so that each step adds this curvature. */
function bentBeam(material: MaterialChoice, layers: number, curvature: number, steps: number) {
  const place = ([x, y, z]: number[]) => [10 * x, y, z - 0.5];
  const { model, points, nodesWhere } = meshedModel([{ type: 'hex8i', divisions: [2, 1, layers], place }], material);
  const end = nodesWhere(near(0, 10));
  model.constraints.fix(nodesWhere(near(0, 0)), { u: 0 });
  model.constraints.fix(
    nodesWhere((point) => near(0, 0)(point) && near(2, -0.5)(point)),
    { w: 0 },
  );
  model.constraints.fix([1], { v: 0 });
  for (const node of end) model.constraints.fix([node], { u: 10 * curvature * points[node - 1][2] });
  model.loads.defineSteps(range(1, steps), {});
  const simulation = simulate(model);
  const moment = () => {
    const reactions = simulation.atNodes('reactions');
    return end.reduce((sum, node) => sum + reactions.get(node - 1, 0) * points[node - 1][2], 0);
  };
  return { simulation, points, moment };
}

test.each([0.3, 0.4999])('one layer of long bricks is exact in pure bending, with ν = %f', async (nu) => {
  const { simulation, points, moment } = bentBeam(['linear_elastic', { e: 1200, nu }], 1, 0.01, 1);
  await simulation.solve(1);
  expectClose(moment(), (1200 / 12) * 0.01, 1e-7);
  const stresses = simulation.atNodes('stresses');
  expectClose(
    points.map((_, row) => stresses.get(row, 0)),
    points.map(([, , z]) => 12 * z),
    1e-7,
  );
});

test('a perfectly plastic beam has the moment of beam theory', async () => {
  // The curvature ends at four times that of first yield, where M = (σ_y b h² / 4) (1 − 1/48).
  const { simulation, moment } = bentBeam(['bilinear', { e: 1000, nu: 0.3, yld_pt: 1 }], 8, 0.002, 4);
  await simulation.solve(4);
  verify('Elements', 'moment of a plastic beam of `hex8i`', moment(), (1 - 1 / 48) / 4, 0.005);
});

test.for(Object.keys(MATERIALS))(
  'distorted bricks of %s flow evenly, as plain ones do',
  { tags: ['slow'] },
  async (name) => {
    const [plain, enriched] = await Promise.all(
      ['l3disop', 'hex8i'].map(async (type) => {
        const { model, points, boundary } = blockModel({
          divisions: [2, 2, 2],
          distortion: 0.3,
          material: MATERIALS[name],
        });
        model.mesh.setElements(range(1, 8), { type, material: 'solid' });
        for (const node of boundary) {
          const [x, y, z] = points[node - 1];
          model.constraints.fix([node], { u: 0.002 * x + 0.003 * y, v: -0.001 * y, w: -0.0005 * z });
        }
        model.loads.defineSteps(range(1, 3), {});
        const simulation = simulate(model);
        await simulation.solve(3);
        return [...simulation.atNodes('reactions').data, simulation.energies.internal];
      }),
    );
    expectClose(enriched, plain, 1e-6);
  },
);

test.for(Object.keys(MATERIALS))(
  'a clamped beam of %s is bent far into uneven flow',
  { tags: ['slow'] },
  async (name) => {
    const [plain, enriched] = await Promise.all(
      ['l3disop', 'hex8i'].map(async (type) => {
        const { model, at } = blockModel({
          divisions: [3, 2, 2],
          size: [4, 1, 1],
          distortion: 0.2,
          material: MATERIALS[name],
        });
        model.mesh.setElements(range(1, 12), { type, material: 'solid', bbar: false });
        model.constraints.fix(at({ x: 0 }), { u: 0, v: 0, w: 0 });
        model.constraints.fix(at({ x: 4 }), { v: 0.01, w: 0.03 });
        model.loads.defineSteps(range(1, 5), {});
        model.setParameters({ convergence: { 'norm residual': 1e-4 } });
        const simulation = simulate(model);
        await simulation.solve(5);
        return simulation.energies.internal;
      }),
    );
    // The modes can only lower the energy that the same motion takes.
    expect(enriched).toBeLessThan(plain);
    expect(enriched).toBeGreaterThan(0.3 * plain);
  },
);

test('the condensed stiffness is the derivative of the force, also with unsymmetric moduli', () => {
  const { shape, rules } = typeOf({ type: 'hex8i' });
  const [element, random] = [new IncompatibleBrick(shape, rules[0]), randomStream(5)];
  const formulation = { ...GEOMETRY_ONLY, isUnsymmetric: true };
  const moduli = range(0, 5).map((i) => range(0, 5).map((j) => random() + (i === j ? 5 : 0)));
  element.coordinates.set(shape.nodes.flat().map((value) => value + 0.25 * random()));
  const respond = () => {
    for (const [p, strain] of element.strains.entries()) {
      element.stresses[p].set(apply(moduli, strain));
      element.tangents[p].set(moduli.flat());
    }
  };
  const columns = range(0, 23).map((k) => {
    element.increment.fill(0)[k] = 1;
    element.findStrains(formulation);
    respond();
    element.predict(formulation);
    respond();
    expect(element.correct(formulation)).toBe('balanced');
    return [...element.force];
  });
  const lower = range(0, 23).flatMap((r) => range(0, r).map((c) => [r, c]));
  const entries = () =>
    lower.map(([r, c]) => element.stiffness[9 * (8 * Math.floor(r / 3) + Math.floor(c / 3)) + 3 * (r % 3) + (c % 3)]);
  const part = (sign: number) => lower.map(([r, c]) => (columns[c][r] + sign * columns[r][c]) / 2);
  element.findStiffness(formulation);
  expectClose(entries(), part(1), 1e-10);
  element.findSkewStiffness();
  expectClose(entries(), part(-1), 1e-10);
});

test('finite strain is refused by name, and C3D8I then becomes the plain brick with a warning', async () => {
  const { errors } = await attempt(cubeDeck({ elements: 'elements\n 1 type hex8i nonlinear material steel' }));
  expect(errors[0]).toContain('hex8i has incompatible modes, which work only in small strain');
  const directory = scratchFolder({ 'm.inp': abaqusText(blockModel().model, SAME).replace('C3D8', 'C3D8I') });
  const imported = async (kinematics: string) => {
    const parts = { sizes: "mesh from file 'm.inp'", coordinates: '', incidences: '' };
    const elements = `elements\n 1 material steel ${kinematics}`;
    const { simulation, warnings } = await run(cubeDeck({ ...parts, elements }), { directory });
    return [simulation.model.mesh.typeAt(0)?.name, warnings];
  };
  expect(await imported('linear')).toEqual(['hex8i', []]);
  expect(await imported('nonlinear')).toEqual(['l3disop', [expect.stringContaining('incompatible modes')]]);
});

test('a continued run has the bits of an unbroken one', async () => {
  const deck = (compute: string) =>
    cubeDeck({
      material: 'material steel\n properties mises e 1000 nu 0.25 yld_pt 10 n_power 5',
      elements: 'elements\n 1 type hex8i material steel',
      loads: 'loading pull\n nodal loads\n 2 3 force_x 1',
      compute,
    });
  const step = (number: number) => `compute displacements for loading history step ${number}`;
  const { directory } = await run(deck(`${step(3)}\nsave`));
  const [whole, continued] = [
    await run(deck(step(5))),
    await run(`retrieve structure cube\n${step(5)}`, { directory }),
  ];
  expect(whole.simulation.energies.plastic).toBeGreaterThan(0);
  expect(continued.simulation.atPoints('stresses').data).toEqual(whole.simulation.atPoints('stresses').data);
});
