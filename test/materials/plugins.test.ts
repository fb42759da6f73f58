import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { loadPlugin, Simulation } from '../../src/index.js';
import { isUnsymmetric } from '../../src/terms/elements/layout.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { blockModel, fingerprint, moveBoundary, rowOf, simulate, workedBlock } from '../support/models.js';
import { expectClose, product, rotation, tensorOf, transpose, voigtOf } from '../support/numbers.js';

const plugins = [await loadPlugin('examples/plugin.js')];
const UMAT = 'material steel\n properties umat e 1000 nu 0.25 um_1 5 um_2 100';

test('a plug-in copy of bilinear matches it, on threads and after a restart', { tags: ['slow'] }, async () => {
  const file = join(scratchFolder(), 'restart');
  const builtIn = simulate(workedBlock(['bilinear', { yld_pt: 60, tan_e: 600 }], [12, 5, 4]).model);
  const copies = [1, 2].map((threads) =>
    simulate(workedBlock(['umat', { um_1: 60, um_2: 1 / (1 / 600 - 1 / 30000) }], [12, 5, 4], { plugins }).model, {
      threads,
    }),
  );
  await copies[1].solve(2);
  copies[1].save(file);
  expect(() => Simulation.retrieve(file)).toThrow('needs the plug-in');
  copies.push(Simulation.retrieve(file, { plugins, threads: 1 }));
  for (const simulation of [builtIn, ...copies]) await simulation.solve(4);
  const basics = (simulation: Simulation) => simulation.atPoints('stresses').data.filter((_, k) => k % 26 < 8);
  expectClose(basics(copies[0]), basics(builtIn), 1e-6);
  expect(copies.map((copy) => fingerprint(copy).equals(fingerprint(copies[0])))).toEqual([true, true, true]);
});

test('a material of F gets the whole deformation, rotation included', async () => {
  const block = blockModel({
    divisions: [2, 2, 2],
    distortion: 0.2,
    finiteStrain: true,
    material: ['neo_hookean', { mu: 2, lambda: 3 }],
    plugins,
  });
  const f = product(rotation([1, 2, 3], 0.6), tensorOf([1.2, 0.9, 1, 0, 0, 0]));
  moveBoundary(
    block,
    f.map((row, i) => row.map((value, j) => (value - Number(i === j)) / 3)),
  );
  block.model.loads.defineSteps([1, 2, 3], {});
  const simulation = simulate(block.model);
  await simulation.solve(3);
  const expected = voigtOf(product(f, transpose(f))).map(
    (b, k) => (2 * b + (k < 3 ? 3 * Math.log(1.08) - 2 : 0)) / 1.08,
  );
  expectClose(rowOf(simulation.atCentres('stresses'), 5, 6), expected, 1e-8);
});

test('user routines give loads and initial stresses', async () => {
  const loads = 'initial conditions\n stresses\n user_routine\nloading pull\n nodal loads\n user_routine file "unused"';
  const { simulation } = await run(cubeDeck({ loads, compute: 'compute displacements for loading history step 3' }), {
    plugins,
  });
  expectClose(simulation.atNodes('displacements').get(1, 0), (4 * 9 - 10) / 1000, 1e-10);
  expect((await attempt(cubeDeck({ loads }))).errors).toEqual([
    expect.stringContaining('has initialStress'),
    expect.stringContaining('has nodalLoads'),
  ]);
});

test('what a plug-in refuses is an error of the deck', async () => {
  expect((await attempt(cubeDeck({ material: 'material steel\n properties umat' }), { plugins })).errors).toEqual([
    'deck:3:2: material steel: um_1, the yield stress, must be positive',
  ]);
});

test('a tangent that is not finite is blamed on the plug-in', async () => {
  const update = 'update({ stress, tangent }) { stress.fill(0); tangent.fill(NaN); }';
  const source = `export default { materials: [{ name: 'umat', givesTangent: true, create: () => ({ ${update} }) }] };`;
  const spoilt = await loadPlugin(join(scratchFolder({ 'spoilt.mjs': source }), 'spoilt.mjs'));
  const { errors } = await attempt(cubeDeck({ material: 'material steel\n properties umat' }), { plugins: [spoilt] });
  expect(errors).toEqual([expect.stringContaining('the plug-in material umat gave a tangent that is not finite')]);
});

test.each([
  ['', 0.8, false],
  ['', 0.1, true],
  ['hasUnsymmetricTangent: false,', 0.1, false],
  ['hasUnsymmetricTangent: true,', 0.8, true],
])('a cone with "%s" and the dilatancy %s has an unsymmetric stiffness: %s', async (flag, dilatancy, expected) => {
  const update = `update({ strainIncrement: d, previousStress, stress }) {
    for (let i = 0; i < 6; i++) stress[i] = previousStress[i] + (i < 3 ? e : e / 2) * d[i];
    const p = (stress[0] + stress[1] + stress[2]) / 3;
    const q = Math.sqrt(stress.reduce((sum, s, i) => sum + (i < 3 ? 1.5 * (s - p) ** 2 : 3 * s * s), 0));
    const slip = Math.max(0, (q + 0.8 * p - 20) / (1.5 * e + (e / 3) * 0.8 * b));
    if (1.5 * e * slip > q) return 'beyond the apex';
    if (slip > 0) for (let i = 0; i < 6; i++) stress[i] -= ((1.5 * e * slip) / q) * (stress[i] - (i < 3 ? p : 0)) + (i < 3 ? (e / 3) * b * slip : 0);
  }`;
  const source = `export default { materials: [{ name: 'cone', ${flag} parameters: { b: 0 }, create: ({ e, b }) => ({ ${update} }) }] };`;
  const cone = await loadPlugin(join(scratchFolder({ 'cone.mjs': source }), 'cone.mjs'));
  const { model } = blockModel({ material: ['cone', { e: 1000, nu: 0, b: dilatancy }], plugins: [cone] });
  expect(isUnsymmetric(model.mesh.sectionAt(0), model.data.materials.definitions)).toBe(expected);
});

test('the flag loads a plug-in, whose state appears in the output', () => {
  const cwd = scratchFolder({ 'bad.mjs': 'export default { material: [] };' });
  const input = cubeDeck({ material: UMAT, output: 'output flat text states\noutput noheader stresses 1' });
  const weft3d = (plugin: string) =>
    spawnSync(process.execPath, [resolve('dist/cli/main.js'), '--plugin', plugin], { cwd, input, encoding: 'utf8' });
  expect(weft3d(resolve('examples/plugin.js'))).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/10\.000000 +0\.050000/),
  });
  expect(readFileSync(join(cwd, 'wem0000001_text_umat'), 'utf8')).toContain('0.500000E-01');
  expect(weft3d('bad.mjs')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^weft3d: cannot load the plug-in bad.mjs: .*"material".*\n$/),
  });
});
