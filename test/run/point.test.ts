import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { AnalysisError, ModelError } from '../../src/index.js';
import { cp, VOCE } from '../support/crystals.js';
import { cubeDeck, run, scratchFolder } from '../support/decks.js';
import { HOT_CURVES, type MaterialChoice } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { at, drive, pull, stressesAt } from '../support/points.js';

const STEEL = 'material steel\n properties bilinear e 1000 nu 0.25 yld_pt 10 tan_e 100\n';
const BILINEAR: MaterialChoice = ['bilinear', { e: 1000, nu: 0.25, yld_pt: 10, tan_e: 100 }];
const SMALL = { finiteStrain: false };

function point(deck: string, words: string[] = [], files = {}) {
  const cwd = scratchFolder({ deck, ...files });
  const result = spawnSync(process.execPath, [resolve('dist/cli/main.js'), 'point', 'deck', ...words], {
    cwd,
    encoding: 'utf8',
  });
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  const column = (path: string, name: string) => {
    const [names, ...rows] = read(`${path}.csv`)
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    return rows.map((row) => Number(row[names.indexOf(name)]));
  };
  return { ...result, read, column, files: readdirSync(cwd) };
}

test('a component keeps its control and its value from leg to leg', () => {
  const history = drive(
    BILINEAR,
    [pull(0.03, 3), { steps: 2, stress: { xx: 0 } }, { steps: 1, stress: { xy: 2 }, time: 5 }, pull(0.018, 1, 'xx')],
    SMALL,
  );
  expectClose(history.stress_xx, [0, 10, 11, 12, 6, 0, 0, 0], 1e-9);
  expectClose(
    [at(history, 'strain_xx', 5), at(history, 'strain_yy', 5), at(history, 'strain_xy')],
    [0.018, -0.009, 0.005],
    1e-9,
  );
  expect([at(history, 'stress_xy'), at(history, 'time')].map((value) => value.toFixed(9))).toEqual([
    '2.000000000',
    '8.000000000',
  ]);
});

test('creep under a held stress follows time, and a held bar follows the temperature', () => {
  const crept = drive(
    ['creep', { e: 1000, b: 1e-9, n_power: 3 }],
    [
      { steps: 1, time: 1e-9, stress: { xx: 10 } },
      { steps: 4, time: 2000 },
    ],
    SMALL,
  );
  expectClose(at(crept, 'strain_xx'), 0.01 + 2000 * 1e-6, 1e-8);
  const held = drive(['bilinear', { curves: HOT_CURVES }], [{ steps: 2, strain: { xx: 0 }, temperature: 140 }], {
    ...SMALL,
    initialTemperature: 100,
  });
  expectClose(at(held, 'stress_xx'), -(30000 - 15 * 140) * 1e-5 * 40, 1e-8);
});

test('a gradient may leave some stresses free, and strains after it keep its rotation', () => {
  const rubber: MaterialChoice = ['hyperelastic', { bulk: 5, shear: 1, energy: 'simo_pister' }];
  const history = drive(rubber, [{ steps: 4, gradient: { xy: 1, xx: 1.2 }, stress: { zz: 0 } }, { steps: 1 }]);
  const [lame, volume] = [5 - 2 / 3, at(history, 'volume_ratio')];
  expectClose(lame * Math.log(volume) + (volume / 1.2) ** 2, 1, 1e-9);
  expectClose(stressesAt(history), stressesAt(history, 4), 1e-9);
  expectClose(at(history, 'stress_xy'), 1 / volume, 1e-9);
});

test('a polycrystal is driven like any other material', () => {
  const history = drive(cp(VOCE), [pull(0.01, 20)], { checkTangent: true });
  expect(at(history, 'stress_xx')).toBeGreaterThan(2 * 60);
  expect(Math.max(...history.tangent_error, ...stressesAt(history).slice(1).map(Math.abs))).toBeLessThan(1e-4);
});

test('the library throws for a bad path, and for a stress beyond the strength', () => {
  expect(() => drive(BILINEAR, [{ steps: 1, strain: { yx: 1 } as never }])).toThrow(ModelError);
  expect(() => drive(['log_mises', { yld_pt: 10 }], [{ steps: 3, stress: { xx: 12 } }])).toThrow(AnalysisError);
});

test('the paths of input/ give tables and plots', () => {
  const { status, stderr, stdout, column, read } = point(readFileSync('input/paths.inp', 'utf8'), ['--check-tangent']);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toContain('path triaxial: 100 steps; wrote triaxial.csv and triaxial.svg');
  expectClose(column('triaxial', 'stress_xx'), Array(101).fill(-100), 1e-8);
  expect(read('cycle.svg').match(/<polyline/g)?.length).toBe(7);
  expect(read('cycle.svg') + read('triaxial.svg')).not.toContain('NaN');
});

test('a failed step is located, and the steps before it are written', () => {
  const { status, stderr, column } = point(
    'material a\n properties log_mises yld_pt 10\npath up material a\n steps 1 stress xx 5\n steps 3 stress xx 11',
  );
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^deck:5:2: error: path up: step 4 failed: no strain gives/),
  ]);
  expectClose(column('up', 'stress_xx'), [0, 5, 7, 9], 1e-9);
});

test("a plug-in's wrong tangent is found", () => {
  const plugin = (
    slope: number,
  ) => `export default { materials: [{ name: 'spring', kind: 'strain increment', givesTangent: true, create: () => ({ update(point) {
    for (let i = 0; i < 6; i++) { point.stress[i] = point.previousStress[i] + 100 * point.strainIncrement[i]; point.tangent[7 * i] = ${slope}; } } }) }] };`;
  const outcomes = [100, 90].map((slope) =>
    point(
      'material a\n properties spring\npath p material a linear\n steps 2 stress xx 1',
      ['--plugin', 'p.mjs', '--check-tangent'],
      { 'p.mjs': plugin(slope) },
    ),
  );
  expect(outcomes.map(({ status, column }) => [status, column('p', 'strain_xx')[2]])).toEqual([
    [0, 0.01],
    [1, 0.01],
  ]);
  expect(outcomes[1].stderr).toContain('the tangent differs from finite differences by 1.1e-1');
});

test.each([
  ['path p material iron\n steps 1', '3:1: error: material iron is not defined'],
  ['path p\n steps 1', '3:7: error: expected "material" and its name'],
  ['path p material steel', '3:1: error: a path needs at least one line of steps'],
  ['path p material steel\n steps 0', '4:2: error: the number of steps must'],
  ['path p material steel\n steps 2 strain 0.1', '4:17: error: expected "xx" or'],
  ['path p material steel\n steps 2 strain xx 0,1', '4:20: error: "0,1" may have a decimal comma'],
  ['path p material steel\n steps 2 strain xx 1 stress xx 1', '4:2: error: xx has both a stress and a strain'],
  ['path p material steel linear\n steps 2 gradient xy 1', '4:2: error: a gradient needs a path in finite strain'],
  [
    'path p material steel axes 1 0 0 0 1 0\n steps 2',
    '3:1: error: the bilinear model of material steel has no material axes',
  ],
  ['path p material steel\n steps 1\npath P material steel\n steps 1', '5:1: error: path P is already defined'],
  ['', '1:1: error: the deck holds no path'],
])('%j is a located error, and nothing is written', (text, message) => {
  const { status, stderr, files } = point(STEEL + text);
  expect([status, stderr.split('\n')[0], files]).toEqual([2, expect.stringContaining(`deck:${message}`), ['deck']]);
});

test('one deck may hold an analysis and paths, and each command says what it leaves', async () => {
  const deck = cubeDeck({ output: 'path p material steel\n steps 1 stress xx 10' });
  expect((await run(deck)).warnings).toEqual([expect.stringContaining('a path is only followed by "weft3d point"')]);
  const { status, stderr } = point(deck);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^deck:4:\d+: warning: a point has only materials and paths.*\n$/),
  ]);
});
