// Each form of input must mean what the plain one does.

import { describe, expect, test } from 'vitest';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { rowOf } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

async function expectUnitPull(deck: string | Uint8Array, files = {}) {
  const outcome = await run(deck, { directory: scratchFolder(files) });
  expectClose(rowOf(outcome.simulation.atNodes('displacements'), 6), [0.01, -0.0025, -0.0025], 1e-7);
  return outcome;
}

const SIDES = 'constraints\n plane y=0 v 0\n plane z symmetry\n';

test.each<[string, Parameters<typeof cubeDeck>[0]]>([
  ['the plain deck', {}],
  [
    'comments and continuation',
    { material: 'MATERIAL Steel $ mild\nc\n# a\n properties e, $ next\n! b\n\n 1d3 nu .25 linear_elastic' },
  ],
  ['a long line', { material: `material steel\n properties linear_elastic${' '.repeat(200)}e 1000 nu 0.25` }],
  [
    'an indented continuation after *echo',
    { material: `*echo off\nmaterial steel\n properties linear_elastic,\n${' '.repeat(25)}e 1000 nu 0.25` },
  ],
  [
    'macros',
    {
      material:
        '*parameter young = \'1000\' kind "linear_elastic"\nmaterial steel\n properties @kind e @young,\n nu 0.25',
    },
  ],
  [
    'a curve',
    {
      material:
        'stress-strain curve 3\n 0.1 100,\n 0.2 110\n 0.5 120\nmaterial steel\n properties mises e 1000 nu 0.25 curve 3',
    },
  ],
  [
    'named coordinates',
    {
      coordinates:
        'coordinates\n 1 0 0 0\n 2 x 1\n 3 y 1\n 4 x 0\n default z x y\n 5 1 0 0\n 6 1, 1, 0\n 7 1 1 1\n 8 x 0',
    },
  ],
  [
    'cleared coordinates',
    { coordinates: 'coordinates clear\n 1\n 2 1\n 3 1 1\n 4 y 1\n 5 z 1\n 6 1 0 1\n 7 1 1 1\n 8 0 1 1' },
  ],
  ['a second element line', { elements: 'elements\n all type l3disop material steel nodpts\n 1 long' }],
  ['blocking', { incidences: 'incidences\n 1, 1 2 3 4 5 to 8\nblocking\n 1 1 1' }],
  ['named lists', { constraints: `list "back" x = 0\nlist "back" copy "held"\n${SIDES} "held" u = 0` }],
  [
    'a plane list',
    { constraints: `list "back" plane point 0 0 0 normal nx 1 ny 0 nz 0 tolerance 1e-3\n${SIDES} "back" u 0` },
  ],
  ['a sphere list', { constraints: `list "back" sphere origin -1 0.5 0.5 radius 1.2247449\n${SIDES} "back" u 0` }],
  [
    'a cylinder list',
    { constraints: `list "back" cylinder first -1 0.5 0 second -1 0.5 1 radius 1.118034\n${SIDES} "back" u 0` },
  ],
  [
    'a transformation',
    { constraints: `${SIDES} 1 4 5 u 0\n transformation matrix 8 row_1 0 0 1, row_2 0 1 0, row_3 -1 0 0\n 8 w 0` },
  ],
  [
    'a prescribed displacement',
    {
      constraints: `${SIDES} plane x=0 u 0\n 2 3 6 7 u 0.02`,
      steps: 'loading history\n nonlinear\n step 1 constraints 0.5',
    },
  ],
  ['forces that add', { loads: 'loading pull\n nodal loads\n 2 3 6 7 force_x 2\n 2 3 6 7 force_x = 0.5, force_y 0' }],
  [
    'a pressure that replaces another',
    { loads: 'loading pull\n element loads\n 1 face 5 pressure 3\n 1 face 5 pressure -10' },
  ],
  [
    'a traction on a face by its Abaqus number',
    { loads: 'loading pull\n element loads\n all face abaqus 4 force tractions tx 10' },
  ],
  [
    'a thermal table',
    {
      loads:
        'thermal expansion coefficients\n 1 x 1e-3 alphay -2.5e-4 z -2.5e-4\nloading pull\n nodal loads\n all temperature 10',
    },
  ],
  [
    'load reduction',
    { steps: 'loading history\n dynamic\n step 1 pull 4', settings: ' reset load reduction factor 4' },
  ],
  [
    'features that are switched off',
    {
      settings:
        ' initial state option off\n j cutoff off\n user_routine off\n material messages off\n cpu time limit off',
    },
  ],
])('%s', async (_name, parts) => {
  expect((await expectUnitPull(cubeDeck(parts))).warnings).toEqual([]);
});

test('the forms of 1994', async () => {
  const settings = ` solution technique lnpcg
 preconditioner type hughes-winget
 lnr_pcg conv test res tol 0.000001
 maximum linear iterations 200
 linear stiffness iteration one on
 extrapolate on multiply by 0.5
 trace solution on lnpcg_solution on
 print residual loads for iterations 1`;
  const deck = cubeDeck({
    settings,
    compute: 'compute displa load history steps 1',
    output: 'output internal forces nodes 1\nsave structure cube',
  });
  const { printed, simulation, bytes } = await expectUnitPull(deck.replace('structure', 'struct'));
  expect(printed).toMatch(/linear solver: lpcg-hughes-winget[\s\S]*nodal reaction forces/);
  expect(simulation.model.parameters).toMatchObject({
    linearTolerance: 1e-6,
    maximumLinearIterations: 200,
    extrapolationFactor: 0.5,
  });
  expect(bytes('cube_db').length).toBeGreaterThan(0);
});

describe('files', () => {
  const plain = cubeDeck();
  test.each([
    ['CRLF', Buffer.from(plain.replaceAll('\n', '\r\n'))],
    ['a byte order mark', Buffer.from(`\uFEFF${plain}`)],
    ['UTF-16', Buffer.from(`\uFEFF${plain}`, 'utf16le')],
    ['Latin-1', Buffer.from(`c 20 °C\n${plain}`, 'latin1')],
    ['no stop', plain.replace('stop\n', '')],
    ['text after stop', `${plain}anything at all`],
  ])('with %s', async (_name, deck) => expect((await expectUnitPull(deck)).warnings).toEqual([]));

  test('are included from the working directory, or from beside the file that names them', async () => {
    const files = { 'mesh/outer.inp': ' 1,\n*input from inner.inp', 'mesh/inner.inp': '1-8' };
    await expectUnitPull(cubeDeck({ incidences: "incidences\n*input from file 'mesh/outer.inp'" }), files);
  });

  test.each([true, false])('hold a binary mesh; as a stream: %s', async (isStream) => {
    const framed = (data: Float64Array | Int32Array) => {
      const mark = isStream ? [] : [Int32Array.of(data.byteLength)];
      return Buffer.concat([...mark, data, ...mark].map((part) => Buffer.from(part.buffer)));
    };
    const axes = ['01100110', '00110011', '00001111'].map((digits) => framed(Float64Array.from(digits, Number)));
    const files = {
      xyz: Buffer.concat(axes),
      nodes: Buffer.concat([framed(Int32Array.of(8)), framed(Int32Array.of(1, 2, 3, 4, 5, 6, 7, 8))]),
    };
    const ending = isStream ? 'stream' : '';
    await expectUnitPull(
      cubeDeck({ coordinates: `coordinates from file xyz ${ending}`, incidences: `incidences file "nodes" ${ending}` }),
      files,
    );
    const { errors } = await attempt(cubeDeck({ coordinates: `coordinates from file nodes ${ending}` }), {
      directory: scratchFolder(files),
    });
    expect(errors[0]).toContain('holds 36 bytes of data, but the coordinates of 8 nodes take 192');
  });
});

test.each<[Parameters<typeof cubeDeck>[0], string]>([
  [{ settings: ' time step 10 hrs' }, 'the rest of the line is ignored: "hrs"'],
  [{ settings: ` time step 2\n*echo on\n${' '.repeat(30)}bbar stabilization 0.5` }, 'more than 20 blanks end the line'],
  [
    { material: 'material steel\n properties linear_elastic e 1000 nu 0.25 alpha_zero 0' },
    '"alpha_zero" is read as "alpha"',
  ],
  [{ material: 'material steel\n properties linear_elastic e 1000 nu 0.25 q1 1.5' }, 'does not use q1'],
  [{ constraints: `${SIDES} plane x u 0\n 1 u 5` }, 'an earlier constraint on node 1 has another value, and holds'],
  [{ constraints: `${SIDES} plane x u 0\n plane x=3 fixed` }, 'no node lies on the plane x = 3'],
  [{ elements: 'elements\n 1 type l3disop material steel order 14pt_rule' }, 'l3disop has no rule 14pt_rule'],
  [{ output: 'csave to file x' }, '"csave" is not a command; the line is ignored'],
  [{ output: 'output wide nonsense 1' }, 'there is no output quantity "nonsense"'],
  [{ output: 'compute displacements for loading history step 1' }, 'step 1 is already solved'],
  [{ settings: 'output displacements' }, 'no step is solved yet'],
])('what WARP3D passes over gets a warning: %j', async (parts, warning) => {
  expect((await expectUnitPull(cubeDeck(parts))).warnings).toEqual([expect.stringContaining(warning)]);
});
