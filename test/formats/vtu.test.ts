import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Simulation } from '../../src/index.js';
import { isSolid } from '../../src/space/element-type.js';
import { ELEMENT_TYPES } from '../../src/space/element-types.js';
import { abaqusText, SPREAD } from '../support/abaqus.js';
import { gridOf, sweptModel } from '../support/cracks.js';
import { attempt, cubeDeck, JOINED_DECK, run, scratchFolder } from '../support/decks.js';
import { meshedModel } from '../support/meshes.js';
import { blockModel, MATERIALS, moveBoundary, range, simulate } from '../support/models.js';
import { expectAllClose, expectClose } from '../support/numbers.js';
import { hasVtkReaders, PYTHON, weft3dIn } from '../support/programs.js';

/** Both readers must find the same numbers. */
function readFile(path: string) {
  const { stdout, stderr } = spawnSync(PYTHON, ['test/support/read_vtu.py', path], {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  expect(stderr).toBe('');
  const [{ vtk, meshio, ...rest }] = JSON.parse(stdout);
  expect(meshio).toEqual(vtk);
  return { ...vtk, ...rest };
}

function readBack(simulation: Simulation) {
  const path = join(scratchFolder(), 'step.vtu');
  simulation.writeVtk(path);
  return readFile(path);
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const repeated = (values: number[], count: number) => range(1, count).flatMap(() => values);

describe.skipIf(!hasVtkReaders())('VTK and meshio read', () => {
  test.each(ELEMENT_TYPES.filter(isSolid).map(({ name }) => name))(
    '%s with its volume and its values',
    async (type) => {
      const place = ([x, y, z]: number[]) => [2 * x + 0.3 * y, 3 * y, 0.5 * z + 0.1 * x];
      const body = meshedModel([{ type, divisions: [1, 1, 1], place }], ['linear_elastic', { e: 1000, nu: 0.25 }]);
      const gradient = [
        [1e-3, 2e-3, 0],
        [0, 0, 4e-3],
        [6e-3, 0, 0],
      ];
      moveBoundary({ ...body, boundary: range(1, body.points.length) } as never, gradient);
      body.model.loads.defineSteps([1], {});
      const simulation = simulate(body.model);
      await simulation.solve(1);
      const { volumes, points, atNodes, atElements } = readBack(simulation);
      expectAllClose(volumes, 3 / volumes.length, 1e-12);
      expect([points, atNodes.displacement]).toEqual([
        body.points.flat(),
        [...simulation.atNodes('displacements').data],
      ]);
      // Both of Lamé's constants are 400.
      const stress = [1.2, 0.4, 0.4, 0.8, 1.6, 2.4];
      expectClose(atNodes.stress, repeated(stress, body.points.length), 1e-10);
      expectClose(atElements.stress, repeated(stress, volumes.length), 1e-12);
      expectClose(atElements.strain, repeated([1e-3, 0, 0, 1e-3, 2e-3, 3e-3], volumes.length), 1e-12);
      expectAllClose(atNodes.mises_stress, Math.sqrt(0.64 + 3 * (0.64 + 2.56 + 5.76)), 1e-10);
    },
  );

  test.each([
    ['inter_8', 'l3disop'],
    ['trint6', 'tet4'],
    ['trint12', 'tet10'],
  ])('%s with its traction, and as a cell that gains volume when it opens', async (bondType, type) => {
    const bond = { type: bondType, from: 0, material: ['linear_intf', { stifft: 50, stiffn: 200 }] };
    const body = sweptModel({ section: gridOf([0, 2], [-1, 0, 1]), type, isCut: () => true, bond: bond as never });
    const { mesh, constraints, loads } = body.model;
    const solids = range(0, mesh.elementCount - 1).filter((index) => isSolid(mesh.typeAt(index) as never));
    const isAbove = (index: number) => mesh.nodesAt(index).some((node) => mesh.data.coordinates[3 * node + 1] > 0);
    const upper = new Set(solids.filter(isAbove).flatMap((index) => [...mesh.nodesAt(index)]));
    for (const node of mesh.nodeNumbers) constraints.fix([node], { u: 0, v: upper.has(node - 1) ? 0.01 : 0, w: 0 });
    loads.defineSteps([1], {});
    const simulation = simulate(body.model);
    await simulation.solve(1);
    for (const node of upper) mesh.data.coordinates[3 * node + 1] += 0.01;
    const { volumes, atElements } = readBack(simulation);
    expectClose(sum(volumes.slice(solids.length)), 0.02, 1e-10);
    expect(atElements.traction.slice(0, 3)).toEqual([null, null, null]);
    expectClose(atElements.traction.slice(-3), [0, 0, 2], 1e-10);
  });

  test('each side of a joint between materials with its own stress', async () => {
    const { simulation } = await run(JOINED_DECK);
    const { volumes, points, atNodes } = readBack(simulation);
    expectAllClose(volumes, 1, 1e-12);
    expect(atNodes.node_number).toEqual([...range(1, 12), 2, 5, 8, 11]);
    const isStiff = (point: number) => point >= 12 || points[3 * point] === 2;
    expectClose(
      range(0, 15).map((point) => atNodes.stress[6 * point + 2]),
      range(0, 15).map((point) => (isStiff(point) ? 30 : 10)),
      1e-10,
    );
    expectClose(
      range(0, 15).map((point) => atNodes.displacement[3 * point + 2]),
      range(0, 15).map((point) => 0.01 * points[3 * point + 2]),
      1e-10,
    );
  });

  test('bars and links with their lengths and forces', async () => {
    const { simulation } = await run(
      cubeDeck({
        material: 'material steel\n properties linear_elastic e 1000\nmaterial spring\n properties link stiff_link 50',
        sizes: 'number of nodes 3 elements 2',
        elements: 'elements\n 1 type bar2 material steel area 2\n 2 type link2 material spring',
        coordinates: 'coordinates\n 1 0 0 0\n 2 4 0 0\n 3 7 0 0',
        incidences: 'incidences\n 1 1 2\n 2 2 3',
        constraints: 'constraints\n 1 u 0\n all v 0 w 0',
        loads: 'loading pull\n nodal loads\n 3 force_x 10',
      }),
    );
    const { lengths, cells, atElements } = readBack(simulation);
    expect([lengths, cells, atElements.material]).toEqual([[4, 3], ['line'], [1, 2]]);
    expectClose([atElements.bar_stress[0], atElements.link_force[3]], [5, 10], 1e-10);
  });

  test("a user's numbers, state variables, killed elements, and names that hold markup", async () => {
    const directory = scratchFolder({
      'bar.inp': abaqusText(blockModel({ divisions: [1, 2, 1] }).model, SPREAD, { "<a>&'b'": [2] }),
    });
    const deck = cubeDeck({
      material: 'material "<b>&amp;</b>"\n properties gurson e 1000 yld_pt 5 tan_e 100 f_0 0.01 killable',
      sizes: "mesh from file 'bar.inp'",
      elements: 'elements\n all material "<b>&amp;</b>"',
      coordinates: '',
      incidences: '',
      constraints: 'constraints\n plane x=0 fixed\n plane x=1 u 0.02 v 0 w 0',
      loads: 'loading pull\n nodal loads\n 50007 force_x 0',
      settings: 'crack growth parameters\n type of growth gurson\n critical porosity 0.5\n release steps 1',
      output: 'delete elements 20006\ncompute displacements for loading history step 3\noutput vtk',
    });
    const { simulation } = await run(deck, { directory });
    const { atNodes, atElements, whole } = readFile(join(directory, 'cube_vtk/cube_0000003.vtu'));
    expect([atNodes.node_number, atElements.element_number]).toEqual([range(1, 12).map(SPREAD.node), [20003, 20006]]);
    expect([atElements.killed, whole]).toEqual([[0, 1], { TimeValue: [3], step: [3], 'material <b>&amp;</b>': [1] }]);
    const [strain, , porosity] = [8, 9, 10].map((column) => simulation.atCentres('stresses').get(0, column));
    expect(porosity).toBeGreaterThan(0.02);
    expectClose([atElements.porosity[0], atElements.equivalent_plastic_strain[0]], [porosity, strain], 1e-12);

    expect(weft3dIn(directory, ['convert', 'bar.inp', 'bar.vtu']).status).toBe(0);
    expect(readFile(join(directory, 'bar.vtu')).atNodes["set <a>&'b'"]).toEqual(
      range(1, 12).map((k) => Number(k === 2)),
    );
  });

  test('arrays of several compressed blocks', { tags: ['slow'] }, () => {
    const { model } = blockModel({ divisions: [32, 31, 31], material: MATERIALS.elastic });
    const { volumes, points } = readBack(simulate(model));
    expectClose(sum(volumes), 1, 1e-10);
    expect(Float64Array.from(points).every((value, k) => value === model.mesh.data.coordinates[k])).toBe(true);
  });
});

describe('a series and a history', () => {
  const REQUESTS = `output vtk every 2
history pull displacement u 2 3 6 7
history "=SUM(1,2)" reaction u 1 4 5 8
history work energy internal
history stress stress xx all`;
  const compute = (step: number) => `compute displacements for loading history step ${step}`;
  const stepsOf = (lines: string[]) =>
    lines.flatMap((line) => /timestep="(\d+)" file="cube_vtk\/cube_0+\1\.vtu"/.exec(line)?.[1] ?? []).map(Number);

  test('hold the closed form, with a name that no spreadsheet runs', async () => {
    const { lines, directory } = await run(cubeDeck({ settings: REQUESTS, compute: compute(5) }));
    const [heading, ...rows] = lines('cube_history.csv').slice(0, -1);
    expect(heading).toBe(`step,time,pull,"'=SUM(1,2)",work,stress`);
    const exact = range(0, 5).flatMap((k) => [k, k, 0.01 * k, -10 * k, 0.05 * k * k, 10 * k]);
    expectClose(rows.join().split(',').map(Number), exact, 1e-12);
    expect([stepsOf(lines('cube.pvd')), readdirSync(join(directory, 'cube_vtk')).length]).toEqual([[0, 2, 4], 3]);
  });

  test('list only whole files while the run goes on, and stay when it fails', async () => {
    const directory = scratchFolder();
    const seen: string[] = [];
    const onEvent = () => void seen.push(readdirSync(join(directory, 'cube_vtk')).join());
    const failing = `${compute(2)}\nconstraints\n 1 u 0\n${compute(3)}`;
    const { status, lines } = await attempt(cubeDeck({ compute: failing }), { directory, vtk: true, onEvent });
    expect([status, stepsOf(lines('cube.pvd')), seen[0]]).toEqual(['failed', [0, 1, 2], 'cube_0000000.vtu']);
    expect(seen.join()).not.toContain('partial');
  });

  test('end after a restart as an unbroken run leaves them, though the first run went further', async () => {
    const whole = await run(cubeDeck({ settings: REQUESTS, compute: compute(8) }));
    const { directory } = await run(cubeDeck({ settings: REQUESTS, compute: `${compute(3)}\nsave\n${compute(10)}` }));
    const continued = await run(`retrieve structure cube\n${compute(8)}\n`, { directory });
    for (const file of ['cube.pvd', 'cube_history.csv', 'cube_vtk/cube_0000008.vtu'])
      expect(continued.lines(file)).toEqual(whole.lines(file));
  });

  test('go to the output directory, with all else', async () => {
    const { directory, files } = await run(
      cubeDeck({ settings: REQUESTS, output: 'save\noutput flat text stresses' }),
      {
        outputDirectory: 'a/b',
      },
    );
    expect([readdirSync(directory), files.every(existsSync), files.length]).toEqual([['a'], true, 6]);
  });

  test.each([
    ['history a displacement u 9', 'there is no node 9'],
    ['history a energy internal\nhistory A energy plastic', 'already has another column named A'],
    ['history a j', 'no domain is defined'],
    ['history a stres xx all', 'did you mean "stress"?'],
    ['output vtk every 0', 'must be from 1'],
    ["output vtk file 'no/such'", 'cannot write no/such.pvd'],
  ])('refuse %j', async (settings, message) => {
    expect((await attempt(cubeDeck({ settings }))).errors).toEqual([expect.stringContaining(message)]);
  });
});
