// What the cells of a mesh file become.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Model, readMesh } from '../../src/index.js';
import { convertMesh } from '../../src/run/convert.js';
import { abaqusText, SAME, SPREAD } from '../support/abaqus.js';
import { attempt, run, scratchFolder } from '../support/decks.js';
import { meshedModel } from '../support/meshes.js';
import { range, total } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

const blockOf = (type: string, place?: (point: number[]) => number[]) =>
  meshedModel([{ type, divisions: [2, 2, 2], distortion: 0.2, place }], ['linear_elastic', { e: 1 }]);

/** Pulls the block with a unit stress on its side x = 1, which is a set of nodes. */
const pullDeck = (options = '', mesh = "mesh from file 'm.inp'", more = '') => `structure s
material m\n properties linear_elastic e 100 nu 0.25\n${mesh}\nelements\n all material m ${options}
constraints\n plane x=0 symmetry\n plane y=0 symmetry\n plane z=0 symmetry
list "end" x=1\nloading pull\n element loads\n "end" pressure -1\nloading once\n nonlinear\n step 1 pull 1
solution parameters\n convergence test norm res tol 1e-8\ncompute displacements for loading once step 1\n${more}\n`;

function expectUniformPull({ simulation }: Awaited<ReturnType<typeof run>>) {
  const exact = simulation.model.mesh.data.coordinates.map((value, k) => value * [0.01, -0.0025, -0.0025][k % 3]);
  expectClose(simulation.atNodes('displacements').data, exact, 1e-9);
}

const typesOf = ({ mesh }: Model) => [...new Set(range(0, mesh.elementCount - 1).map((k) => mesh.typeAt(k)?.name))];
const SOLIDS = ['l3disop', 'q3disop', 'tet4', 'tet10', 'wedge6', 'wedge15', 'pyramid5', 'pyramid13'];

test.each(SOLIDS)('a mesh of %s that is wholly inside out is turned, with a note', async (type) => {
  const text = abaqusText(blockOf(type, ([x, y, z]) => [x, 1 - y, z]).model, SPREAD).replaceAll('C3D20R', 'C3D20');
  const outcome = await run(pullDeck(), { directory: scratchFolder({ 'm.inp': text }) });
  expectUniformPull(outcome);
  expect(typesOf(outcome.simulation.model)).toEqual([type]);
  expect(outcome.printed).toContain('every solid was inside out');
});

test('a mesh that is inside out only in part is refused', async () => {
  const { model } = blockOf('tet4');
  const [a, b, c, d] = model.mesh.nodesAt(3).map((node) => node + 1);
  model.mesh.setIncidences(4, [b, a, c, d]);
  const { errors } = await attempt(pullDeck(), { directory: scratchFolder({ 'm.inp': abaqusText(model, SAME) }) });
  expect(errors).toEqual([expect.stringContaining('element 4 is inside out')]);
});

test.each([
  ['wedge6', 'l3disop', ''],
  ['pyramid5', 'l3disop', ''],
  ['wedge15', 'q3disop', 'order 3x3x3'],
])('%s with the type %s is a collapsed brick, with the same numbers of faces', async (type, brick, order) => {
  const directory = scratchFolder({ 'm.inp': abaqusText(blockOf(type).model, SPREAD) });
  const [own, collapsed] = [
    await run(pullDeck(), { directory }),
    await run(pullDeck(`type ${brick} ${order}`), { directory }),
  ];
  expectUniformPull(collapsed);
  expect(typesOf(collapsed.simulation.model)).toEqual([brick]);
  const [first, second] = [own, collapsed].map(({ simulation: { model } }) =>
    [0, 1, 2, 3, 4, 5].map(
      (face) => new Set(model.mesh.typeAt(0)?.faces[face].nodes.map((a) => model.mesh.nodesAt(0)[a])),
    ),
  );
  expect(first).toEqual(second);
});

test('a load on the face that a wedge lacks is refused', () => {
  const pattern = blockOf('wedge6').model.loads.definePattern('p');
  expect(() => pattern.setOnElements([1], { kind: 'face', face: 4, pressure: 1 })).toThrow('are 1, 2, 3, 5, 6');
});

test.each(SOLIDS.slice(4))('%s goes through a Patran neutral file and a restart file', async (type) => {
  const directory = scratchFolder({ 'm.inp': abaqusText(blockOf(type).model, SAME) });
  await run(pullDeck('', undefined, "output patran neutral file 'm.out'\nsave to file 'kept'"), { directory });
  for (const deck of [pullDeck('', "mesh from file 'm.out'"), "retrieve from file 'kept'"]) {
    const outcome = await run(deck, { directory });
    expectUniformPull(outcome);
    expect(typesOf(outcome.simulation.model)).toEqual([type]);
  }
});

test('a mesh that is converted for WARP3D has collapsed bricks, with a warning', async () => {
  const directory = scratchFolder({ 'm.inp': abaqusText(blockOf('pyramid5').model, SAME) });
  const warnings: string[] = [];
  convertMesh(join(directory, 'm.inp'), join(directory, 'w.inp'), {}, (message) => warnings.push(message));
  expect(warnings).toEqual([expect.stringContaining('WARP3D has no pyramid5')]);
  expectUniformPull(await run(pullDeck('type l3disop', "*input from file 'w.inp'"), { directory }));
});

test.each([
  ['C3D20', undefined, '3x3x3'],
  ['C3D20R', undefined, '2x2x2'],
  ['C3D20', '14pt_rule', '14pt_rule'],
])('%s, given the rule %s, has %s', (type, rule, expected) => {
  const directory = scratchFolder({ 'm.inp': abaqusText(blockOf('q3disop').model, SAME).replaceAll('C3D20R', type) });
  const model = new Model();
  expect(readMesh(model, join(directory, 'm.inp'))).toEqual([]);
  model.materials.define('m', 'linear_elastic', { e: 1 });
  model.mesh.setElements(range(1, 8), { material: 'm', rule });
  expect(model.mesh.sectionAt(0).rule).toBe(expected);
});

test('two solids on the same nodes get a warning, in whatever order they list them', async () => {
  const { model } = blockOf('tet4');
  const [a, b, c, d] = model.mesh.nodesAt(6).map((node) => node + 1);
  const text = `${abaqusText(model, SAME)}*ELEMENT, TYPE=C3D4\n49, ${[b, c, a, d]}\n`;
  const { warnings } = await run(pullDeck(), { directory: scratchFolder({ 'm.inp': text }) });
  expect(warnings).toEqual([expect.stringContaining('element 49 is on the same nodes as element 7')]);
});

test.each(['1 2 3 5 6 7', '1 3 2 5 7 6', '5 6 7 1 2 3'])(
  'the flat prism %s is an interface that opens',
  async (prism) => {
    const nodes = ['0 0 0', '1 0 0', '0 1 0', '0 0 -1', '0 0 0', '1 0 0', '0 1 0', '0 0 1'];
    const mesh = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n${nodes.map((at, k) => `${k + 1} ${at}`).join('\n')}
$EndNodes\n$Elements\n3\n1 4 0 1 3 2 4\n2 4 0 5 6 7 8\n3 6 0 ${prism}\n$EndElements\n`;
    const { simulation } = await run(
      `material m\n properties linear_elastic e 100 nu 0.25
material glue\n properties cohesive linear_intf stiffn 1000 stifft 1 stiffs 1
mesh from file 'm.msh'\nelements\n 1 2 material m\n 3 material glue
constraints\n 1-4 u 0 v 0 w 0\n 5-8 u 0 v 0 w 0.01\nloading once\n nonlinear\n step 1 constraints 1
solution parameters\n convergence test norm res tol 1e-8\ncompute displacements for loading once step 1\n`,
      { directory: scratchFolder({ 'm.msh': mesh }) },
    );
    expectClose(total(simulation.atNodes('reactions'), range(5, 8), 2), 1000 * 0.01 * 0.5, 1e-12);
    expectClose(simulation.atPoints('strains').get(2, 0, 3), 0.01, 1e-12);
  },
);
