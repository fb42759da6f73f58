// A mesh with its own numbers gives the results of the same mesh numbered from 1, under those numbers.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Model, readMesh, Simulation } from '../../src/index.js';
import { abaqusText, type Numbers, SAME, SPREAD } from '../support/abaqus.js';
import { attempt, run, scratchFolder } from '../support/decks.js';
import { meshedModel } from '../support/meshes.js';
import { blockModel, fingerprint, MATERIALS, range } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { weft3dIn } from '../support/programs.js';

const STRIP = blockModel({ divisions: [12, 4, 1], size: [12, 4, 1] });

/** A strip with a crack from x = 0 to 4, whose top is lifted. */
async function runStrip(numbers: Numbers, { material = '', settings = '', output = '' }, directory = scratchFolder()) {
  const { node, element } = numbers;
  const sets = {
    ligament: STRIP.at({ y: 0 }).filter((each) => STRIP.points[each - 1][0] >= 4),
    front: STRIP.at({ x: 4, y: 0 }),
  };
  writeFileSync(join(directory, 'strip.inp'), abaqusText(STRIP.model, numbers, sets, { cells: range(5, 12) }));
  const deck = `structure strip
material steel
 properties mises e 'fgm' nu 0.3 yld_pt 60 tan_e 1500 rho 1e-3 alpha 1e-5 ${material}
mesh from file 'strip.inp'
elements
 all material steel nonlinear center_output
functionally graded material properties
 all e 30000
 N1-N13 e 28000
initial conditions
 velocities
  nodes N20 u 0.001
 stresses
  E3 1.0
list "top" y = 4
constraints
 all w 0
 "ligament" v 0
 "top" u 0 v 0.004
 multipoint
  N14 1.0 u - N79 1.0 u = 0
loading side
 nodal loads
  N15 N80 force_x 0.1 temperature 3
 element loads
  E13 E25 face 6 pressure 0.2
loading lift
 nonlinear
  steps 1-20 constraints 1 side 1
solution parameters
 convergence test norm res tol 1e-3
 adaptive on
 binary packets on
${settings}
history opening displacement v N1
history strain plastic_strain E5
compute displacements for loading lift step 6
save to file 'half'
compute displacements for loading lift step 12
${output}
`.replace(/\b([NE])(\d+)\b/g, (_, kind, number) => `${(kind === 'N' ? node : element)(Number(number))}`);
  return run(deck, { directory });
}

const GROWTH =
  'crack growth parameters\n crack plane normal y\n force release type steps\n release steps 2\n print status on\n';
const CASES = {
  'tables and J': {
    output: `output displacements N1-N3 N20 stresses E5 E6 strains "cells"
output totals only reactions "top"
output displacements elements E2
output patran formatted nodal displacements
output patran formatted element stresses
domain tip
 symmetric
 normal plane ny 1
 front nodes N5 N70 linear
 function type a
 q-values automatic rings 1-3
 print totals
compute domain integral`,
  },
  'element extinction': {
    material: 'killable',
    settings: `${GROWTH} type of growth smcs\n smcs type 1 alpha 0.02 beta 1.5\ndelete elements E12`,
  },
  'node release': {
    settings: `${GROWTH} type of growth node_release\n crack plane normal y coordinate 0.0\n angle for initiation 1.0\n angle for release 1.0`,
  },
};

/** The words of a text, with each of these numbers replaced by that of the plain mesh. */
function renumbered(text: string) {
  return text
    .replace(/.*(wall time|files written)[^\n]*/g, '')
    .replace(
      /(?<![\d.])[25]\d{4}(?!\.?\d)/g,
      (word) => `${word[0] === '5' ? (Number(word) - 50000) / 7 : (Number(word) - 20000) / 3}`,
    )
    .split(/\s+/);
}

test.each(Object.entries(CASES))('%s', async (name, parts) => {
  const [plain, spread] = [await runStrip(SAME, parts), await runStrip(SPREAD, parts)];
  expect(fingerprint(spread.simulation).equals(fingerprint(plain.simulation))).toBe(true);
  expect(renumbered(spread.printed)).toEqual(renumbered(plain.printed));
  expect(spread.simulation.killedElements).toEqual(plain.simulation.killedElements.map(SPREAD.element));
  expect(spread.simulation.releasedNodes).toEqual(plain.simulation.releasedNodes.map(SPREAD.node));
  const grown = plain.simulation.killedElements.length + plain.simulation.releasedNodes.length;
  expect(grown > 1).toBe(name !== 'tables and J');
  const files = ['strip_history.csv', ...(grown ? [] : ['wnfd0000012', 'wefs0000012', 'strip_fracture.csv'])];
  for (const file of files)
    expect(renumbered(spread.lines(file).slice(4).join('\n'))).toEqual(
      renumbered(plain.lines(file).slice(4).join('\n')),
    );

  const continued = Simulation.retrieve(join(spread.directory, 'half'), { threads: 1 });
  await continued.solve(12).finally(() => continued.close());
  expect(fingerprint(continued).equals(fingerprint(plain.simulation))).toBe(true);
  expect(continued.model.mesh.elementSet('cells')).toEqual(range(5, 12).map(SPREAD.element));
});

test('a number in a gap is an error, and a range holds what it spans', async () => {
  const directory = scratchFolder({ 'strip.inp': abaqusText(STRIP.model, SPREAD, { grip: [1] }) });
  const deck = (list: string) => `mesh from file 'strip.inp'\nconstraints\n ${list} u 0\n`;
  expect((await attempt(deck('50008'), { directory })).errors).toEqual([
    'deck:3:2: there is no node 50008: nodes run from 50007 to 50910, with gaps',
  ]);
  expect((await attempt(deck('"girp"'), { directory })).errors[0]).toContain('did you mean "grip"?');
  expect((await attempt(deck('1-50020'), { directory })).errors).toEqual([]);
});

const bent = (mesh: string, lists = '"all"') => `structure bar
material steel
 properties bilinear e 30000 nu 0.3 yld_pt 60 tan_e 600
${mesh}
elements
 ${lists} material steel
constraints
 plane x=0 fixed
 plane x=1 v 0.01
loading bend
 nonlinear
  step 1 constraints 1
solution parameters
 convergence test norm res tol 1e-4
 adaptive on
compute displacements for loading bend step 1
`;

test.each(['l3disop', 'q3disop', 'tet4', 'tet10'])(
  '%s elements are the same from Abaqus, from their conversion for WARP3D, and from a neutral file',
  async (type) => {
    const { model } = meshedModel([{ type, divisions: [2, 2, 2], distortion: 0.2 }], MATERIALS.elastic);
    const directory = scratchFolder({ 'bar.inp': abaqusText(model, SPREAD, { 'two words': [3, 1] }) });
    const { status, stdout } = weft3dIn(directory, ['convert', 'bar.inp', 'warp3d.inp']);
    expect([status, stdout]).toEqual([0, expect.stringContaining('warp3d_numbers.csv has the old ones')]);
    const direct = await run(`${bent("mesh from file 'bar.inp'", 'all')}output patran neutral\n`, { directory });
    const converted = await run(bent("*input from file 'warp3d.inp'", `"${type}" type ${type}`), { directory });
    const neutral = await run(bent("mesh from file 'bar.neutral'", 'all'), { directory });
    expect(fingerprint(converted.simulation).equals(fingerprint(direct.simulation))).toBe(true);
    expect(neutral.simulation.model.mesh.nodeNumbers).toEqual(direct.simulation.model.mesh.nodeNumbers);
    expectClose(
      neutral.simulation.atNodes('displacements').data,
      direct.simulation.atNodes('displacements').data,
      1e-6,
    );
    expect(direct.lines('warp3d.inp')).toContain('list "two words" 3 1');
    expect(direct.lines('warp3d_numbers.csv')).toContain('node,2,50014');
  },
);

test('a conversion never replaces its own source, and can scale it', () => {
  const text = abaqusText(STRIP.model, SAME);
  const directory = scratchFolder({ 'strip.inp': text });
  expect(weft3dIn(directory, ['convert', 'strip.inp', './strip.inp']).status).toBe(2);
  expect(readFileSync(join(directory, 'strip.inp'), 'utf8')).toBe(text);
  const model = new Model();
  readMesh(model, join(directory, 'strip.inp'), { scale: 25.4 });
  expectClose(model.mesh.extents(), [304.8, 101.6, 25.4], 1e-15);
});

test.each(['l3disop', 'q3disop'])('a graded box of %s has its sizes, and its sides as sets', async (type) => {
  const { simulation } = await run(
    bent(`mesh box size 2 3 4 divisions 4 2 3 origin -1 0 0 grading 8 1 0.5 type ${type}`, 'all').replace(
      / plane[\s\S]*nonlinear\n {2}step 1 constraints 1/,
      ` "xmin" u 0\n "ymin" v 0\n "zmin" w 0\nloading press\n element loads\n "xmax" pressure 1\n "ymax" pressure 2\n "zmax" pressure 3
loading bend\n nonlinear\n step 1 press 1`,
    ),
  );
  const { mesh } = simulation.model;
  const lengths = range(0, 3).map(
    (index) => mesh.data.coordinates[3 * mesh.nodesAt(index)[1]] - mesh.data.coordinates[3 * mesh.nodesAt(index)[0]],
  );
  expectClose(lengths, [2 / 15, 4 / 15, 8 / 15, 16 / 15], 1e-14);
  for (const row of range(0, 23))
    expectClose(
      range(0, 5).map((k) => simulation.atCentres('stresses').get(row, k)),
      [-1, -2, -3, 0, 0, 0],
      1e-8,
    );
});
