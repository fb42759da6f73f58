// Polycrystals in meshes and decks.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPlugin, ModelError, Simulation } from '../../src/index.js';
import { polycrystalFiles } from '../bench/polycrystal.js';
import { cp, crystalBlock, finite, MTS, VOCE } from '../support/crystals.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { watch } from '../support/growth.js';
import {
  type Block,
  fingerprint,
  holdOnPlanes,
  type MaterialChoice,
  range,
  rowOf,
  simulate,
  total,
} from '../support/models.js';
import { expectAllClose, expectClose, rotation } from '../support/numbers.js';
import { verify } from '../support/verification.js';

const reactionOf = (printed: string, axis = 0) => Number(/Totals: +(.*)/.exec(printed)?.[1].split(/ +/)[axis]);
const latentHardening = await loadPlugin('examples/latent-hardening.js');
const random = (n_crystals: number) => ({ orientation_input: 'random', n_crystals });

function pulled(block: Block, step = 0.001) {
  holdOnPlanes(block);
  block.model.constraints.fix(block.at({ x: 1 }), { u: step });
  block.model.setParameters({ convergence: { 'norm residual': 1e-5 }, adaptive: true });
  return block;
}

test("a brick of 1000 grains a point has WARP3D's reaction, after about one iteration a step", async () => {
  const { deck, files } = polycrystalFiles(1, 1000);
  const { printed, warnings } = await run(deck, { directory: scratchFolder(files), conventions: 'warp3d' });
  verify('Crystals', "WARP3D's reaction of a brick with 1000 grains a point", reactionOf(printed), 203.652, 1e-4);
  expect([warnings, printed.split('newton convergence tests').length < 26]).toEqual([[], true]);
});

test("Mellbin's brick draws its {111} poles to the axis of tension and to two bands", { tags: ['slow'] }, async () => {
  const { simulation, lines } = await run(readFileSync('input/copper-brick.inp'), { threads: 2 });
  expectClose(simulation.grains(1).plasticStrains.get(0, 1), Math.log(2) - 1000 / 206000, 0.01);
  const spots = [
    ...lines('copper-111.svg')
      .join('')
      .matchAll(/M(-?[\d.]+) (-?[\d.]+)h0/g),
  ].map(([, x, y]) => [x, y].map((value) => Number(value) / 300));
  const angles = spots.map(
    ([x, y]) => (Math.acos(Math.min(1, Math.abs(y) * Math.sqrt(2 - x * x - y * y))) * 180) / Math.PI,
  );
  /** Over that of random poles. */
  const density = (from: number, to: number) =>
    angles.filter((angle) => angle >= from && angle < to).length /
    4000 /
    (Math.cos((from * Math.PI) / 180) - Math.cos((to * Math.PI) / 180));
  // The other poles of a ⟨111⟩ fibre lie at 70.5°.
  expect([
    angles.length,
    density(0, 10) > 7,
    density(15, 40) < 0.3,
    density(65, 76) > 2,
    density(83, 90) < 0.3,
  ]).toEqual([4000, true, true, true, true]);
});

test('the three integrators agree within 1 % in that test, once flow has begun', { tags: ['slow'] }, async () => {
  // Backward Euler spreads the slip of the first step over its elastic part too, and is 2 % low there.
  const curves = [];
  for (const integrator of ['backward_euler', 'runge_kutta', 'operator_split']) {
    const block = pulled(crystalBlock(finite({ integrator }, random(6))), 0.004);
    block.model.setParameters({ timeStep: 0.01, minimumIterations: 1, convergence: { 'norm residual': 0.01 } });
    const [simulation, forces] = [simulate(block.model), [] as number[]];
    for (const step of [2, 10, 50, 150, 250]) {
      await simulation.solve(step);
      forces.push(total(simulation.atNodes('reactions'), block.at({ x: 1 }), 0));
    }
    curves.push(forces);
  }
  for (const curve of curves.slice(1))
    expectAllClose(
      curve.map((force, k) => force / curves[0][k]),
      1,
      0.01,
    );
});

test('the plate with a hole strains most beside the hole', { tags: ['slow'] }, async () => {
  const directory = scratchFolder({ 'copper-plate-mesh.inp': readFileSync('input/copper-plate-mesh.inp') });
  const deck = readFileSync('input/copper-plate.inp', 'utf8').replace('pull step 100', 'pull step 4');
  const { simulation, warnings } = await run(deck, { directory, threads: 2 });
  const strains = range(0, 369).map((element) => simulation.atCentres('stresses').get(element, 10));
  expect([warnings, [1, 14, 27].includes(1 + strains.indexOf(Math.max(...strains)))]).toEqual([[], true]);
});

test.each<[string, MaterialChoice, number[]]>([
  ['one brick of many grains', cp(VOCE, random(301)), [1, 1, 1]],
  ['single grains with the gradient term', cp({ ...MTS, k_0: 500 }, random(1)), [6, 6, 6]],
  ['finite crystals', finite({}, random(7)), [3, 3, 2]],
  ['an explicit integrator', finite({ integrator: 'operator_split' }, random(90)), [1, 1, 1]],
  ["a plug-in's law", cp({ ...VOCE, hardening: 'latent', u_1: 1.4 }, random(90)), [1, 1, 1]],
])('%s: bit-identical on 1 and 2 threads, and after a restart', { tags: ['slow'] }, async (_, material, divisions) => {
  const plugins = [latentHardening];
  const file = join(scratchFolder(), 'restart');
  const [alone, paired] = [1, 2].map((threads) =>
    watch(pulled(crystalBlock(material, { divisions, plugins, distortion: 0.2 })).model, threads),
  );
  await paired.simulation.solve(3);
  paired.simulation.save(file);
  const all = [alone.simulation, paired.simulation, Simulation.retrieve(file, { threads: 1, plugins })];
  for (const simulation of all) await simulation.solve(5);
  expect(paired.events('solver')[0].description).toContain('2 threads');
  for (const simulation of all.slice(1)) {
    expect(fingerprint(simulation).equals(fingerprint(all[0]))).toBe(true);
    expect(simulation.grains(1).angles.data).toEqual(all[0].grains(1).angles.data);
  }
});

test("all solvers give one answer, and those that keep the skew part take Newton's fewest iterations", async () => {
  const runs = [];
  for (const solver of ['direct', 'reused-factor', 'multigrid', 'lpcg-diagonal'] as const) {
    const { model } = pulled(crystalBlock(cp(VOCE, random(2)), { divisions: [4, 3, 3], distortion: 0.2 }));
    model.setParameters({ maximumIterations: 200 });
    const kinds: string[] = [];
    const simulation = simulate(model, {
      solver,
      onEvent: ({ kind }) => kinds.push(kind),
    });
    await simulation.solve(5);
    runs.push({
      iterations: kinds.filter((kind) => kind === 'iteration').length,
      displacements: simulation.atNodes('displacements').data,
    });
  }
  for (const { displacements } of runs) expectClose(displacements, runs[0].displacements, 1e-5);
  expect(runs.map(({ iterations }) => iterations <= 22)).toEqual([true, true, true, false]);
});

test("a plug-in's law with equal latent hardening is Voce's, and its restart file asks for the plug-in", async () => {
  const [builtIn, plugged] = [VOCE, { ...VOCE, hardening: 'latent', u_1: 1 }].map((crystal) =>
    simulate(pulled(crystalBlock(cp(crystal), { plugins: [latentHardening] }), 0.002).model),
  );
  await Promise.all([builtIn.solve(10), plugged.solve(10)]);
  expectClose(plugged.atPoints('stresses').data.slice(0, 11), builtIn.atPoints('stresses').data.slice(0, 11), 1e-6);
  const file = join(scratchFolder(), 'restart');
  plugged.save(file);
  expect(() => Simulation.retrieve(file)).toThrow('crystal 1 needs the plug-in that has the law latent');
});

/** A cube whose sides turn about z by ±angle/2 in each step. */
function bent(size: number, k_0: number, angle: number) {
  const block = crystalBlock(cp({ ...VOCE, k_0, b: 2.5e-7 }, { angles: [20, 30, 40] }), { size: [size, size, size] });
  for (const [k, [x, y]] of block.points.entries())
    block.model.constraints.fix([k + 1], { u: (angle * (x - size / 2) * (y - size / 2)) / size, v: 0, w: 0 });
  return simulate(block.model);
}

test('the gradient term makes a small crystal harder to bend, by k₀ over its size alone', async () => {
  const stresses = [];
  for (const [size, k_0] of [
    [1, 0],
    [1, 100],
    [0.1, 100],
    [0.01, 10],
  ]) {
    const simulation = bent(size, k_0, 0.005);
    await simulation.solve(12);
    stresses.push(simulation.atPoints('stresses').get(0, 0, 7));
  }
  expect([stresses[1] > 1.001 * stresses[0], stresses[2] > 1.01 * stresses[1]]).toEqual([true, true]);
  expectClose(stresses[3], stresses[2], 1e-8);
});

const numbersIn = (text: string) =>
  text
    .split('\n')
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => line.trim().split(/ +/).map(Number));

test("Nye's tensor of an elastic crystal is the curvature of its lattice", async () => {
  const simulation = bent(2, 0, 1e-4);
  await simulation.solve(1);
  const [, file] = simulation.writeResults({
    quantity: 'states',
    format: 'flat text',
    type: 4,
    directory: scratchFolder(),
  });
  // The lattice turns about z by −½ ∂u/∂y, which changes along x.
  expectClose(
    numbersIn(readFileSync(file, 'utf8'))[0].slice(0, 9).map(Math.abs),
    [0, 0, 0, 0, 0, 0, 2.5e-5, 0, 0],
    1e-3,
  );
});

const CRYSTALS = `crystal 1
 properties slip_type fcc e 70000 nu 0.3 harden_n 20,
  theta_0 180 tau_y 60 tau_v 130
crystal 2
 properties slip_type bcc48 e 200000 nu 0.3 harden_n 5,48
  tau_y 100 tau_v 100`;
const grainDeck = (properties: string, parts: Parameters<typeof cubeDeck>[0] = {}, crystals = CRYSTALS) =>
  cubeDeck({
    material: `${crystals}\nmaterial steel\n properties ${properties}`,
    elements: 'elements\n 1 type l3disop nonlinear material steel',
    loads: '',
    steps: 'loading history\n nonlinear\n steps 1-10 constraints 1.0',
    constraints:
      'constraints\n plane x=0 symmetry\n plane y=0 symmetry\n plane z=0 symmetry\n 2 3 6 7 u 0.002\n 3 4 7 8 v -0.001\n 5-8 w -0.001',
    settings: 'assembly asymmetric on',
    compute: 'compute displacements for loading history step 5',
    ...parts,
  });
const FROM_FILE =
  "cp n_crystals 2 angle_convention kocks crystal_input file orientation_input file filename 'grains' debug off";

test('a point of two crystals from a file has the mean of their stresses', async () => {
  const grains = '! psi theta phi\r\n2 0 0 0 1\r\n1, 10.0, 2.0d1, 30, 2\r\n\r\nc the second\r\n  1 -75 80.5 111 1';
  const mixed = await run(grainDeck(FROM_FILE), { directory: scratchFolder({ grains }) });
  const parts = await Promise.all(
    ['2 angles 10 20 30', '1 angles -75 80.5 111'].map((rest) => run(grainDeck(`cp crystal_type ${rest}`))),
  );
  const [first, second] = parts.map(({ simulation }) => rowOf(simulation.atCentres('stresses'), 0, 7));
  expectClose(
    rowOf(mixed.simulation.atCentres('stresses'), 0, 7),
    first.map((value, k) => (value + second[k]) / 2),
    1e-8,
  );
  expect(mixed.warnings).toEqual([expect.stringMatching(/^deck:6:\d+: .*"48" is ignored/)]);
});

test.each([
  ['cp', 'crystal_plasticity', [6, 14, 37, 33, 33, 16, 33 + 2 * 59, 19]],
  ['finite_crystal', 'finite_crystal', [6, 14, 37, 33, 33, 38, 33 + 2 * 70, 19]],
])('each type of states of %s has its columns, which agree with the other results', async (model, name, widths) => {
  const rows: number[][] = [];
  let last: Simulation | undefined;
  for (const choice of [...range(1, 8).map((type) => `type ${type}`), 'crystal 2']) {
    const deck = grainDeck(`${model} n_crystals 2 orientation_input random`, {
      output: `output flat text element states ${choice}`,
    });
    const { bytes, simulation } = await run(deck);
    const [row] = numbersIn(bytes(`wem0000005_text_${name}`).toString());
    expect(numbersIn(bytes(`states_header_${name}`).toString())[0]).toEqual([row.length]);
    rows.push(row);
    last = simulation;
  }
  const [stresses, grains] = [rowOf((last as Simulation).atCentres('stresses'), 0), (last as Simulation).grains(1)];
  expect(rows.map((row) => row.length)).toEqual([...widths, 3]);
  expectClose([...rows[0], ...rows[8]], [...grains.angles.data.slice(0, 6), ...grains.angles.data.slice(3, 6)], 1e-5);
  expectClose([rows[2][0], ...rows[4].slice(18, 21)], [stresses[10], stresses[6], stresses[9], stresses[10]], 1e-5);
  expectClose(rows[7].slice(1), [...rowOf(grains.plasticStrains, 0), ...rowOf(grains.slips, 0)], 1e-5);
  const grainWidth = (widths[6] - 33) / 2;
  expectClose(
    range(0, 5).map((k) => (rows[6][33 + k] + rows[6][33 + grainWidth + k]) / 2),
    stresses.slice(0, 6),
    1e-4,
  );
  // The lattice strain and the plastic strain make up the whole.
  const lattice = range(0, 5).map((k) => (rows[2][16 + k] + rows[2][28 + k]) / 2);
  expectClose(
    lattice.map((value, k) => value + rows[7][1 + k]),
    rowOf((last as Simulation).atCentres('strains'), 0, 6),
    0.01,
  );
});

test('the skew part of the stiffness also passes through local axes and multipoint equations', async () => {
  const counts = [];
  for (const isReduced of [false, true]) {
    const block = pulled(crystalBlock(cp(VOCE, random(1)), { divisions: [3, 2, 2], distortion: 0.2 }), 0.002);
    if (isReduced) block.model.constraints.setAxes([18], rotation([1, 2, 3], 1) as never);
    if (isReduced)
      block.model.constraints.addEquation([
        { node: 19, component: 'v', coefficient: 1 },
        { node: 18, component: 'w', coefficient: -0.01 },
      ]);
    block.model.setParameters({ convergence: { 'norm residual': 1e-7 }, lineSearch: true });
    const { simulation, events } = watch(block.model);
    await simulation.solve(8);
    counts.push(events('accepted').at(-1)?.iterations);
  }
  expect(Math.max(...(counts as number[]))).toBeLessThanOrEqual(4);
});

test('a polycrystal dies at its critical plastic strain, and then has no grains', async () => {
  const block = pulled(crystalBlock(cp(VOCE, { ...random(4), killable: true })), 0.01);
  block.model.growth.set({ type: 'smcs', smcs: { type: 1, max_eps_critical: 0.045 }, release: 'steps' });
  const { simulation, events } = watch(block.model);
  await simulation.solve(8);
  expect(events('killed').map(({ step }) => step)).toEqual([6]);
  expect(() => simulation.grains(1)).toThrow(ModelError);
});

const crystal = (properties: string) => grainDeck('cp angles 0 0 0', {}, `crystal 1\n properties ${properties}`);
const output = (line: string) =>
  grainDeck('cp angles 0 0 0', { output: line }, 'crystal 1\n properties tau_y 1 tau_v 1');

test.each([
  ...['roters', 'ornl', 'djgm', 'arfr', 'user'].map((law) => [
    `does not have the hardening law ${law}`,
    '^crystal 1',
    crystal(`hardening ${law}`),
  ]),
  ['needs a positive tau_y', '^crystal 1', crystal('tau_v 3')],
  ['mts hardening needs g_0_y', '^crystal 1', crystal('hardening mts tau_hat_y 3')],
  ['positive definite', '^crystal 1', crystal('tau_y 1 tau_v 1 elastic_type ti6242 C12 2e5')],
  ['harden_n must lie between', 'harden_n', crystal('tau_y 1 tau_v 1,\n harden_n 0')],
  ['expected "fcc" or', 'slip_type', crystal('tau_y 1 tau_v 1,\n slip_type sc')],
  ['no crystal property "tau"', 'tau 2', crystal('tau_y 1 tau_v 1,\n tau 2')],
  ['crystal 3 is not defined', 'properties cp', grainDeck('cp crystal_type 3 angles 0 0 0')],
  ['give the orientation', 'properties cp', grainDeck('cp')],
  ['cannot read .*absent', 'absent', grainDeck("cp orientation_input file filename 'absent'")],
  ['have 1 rows for element 1, and n_crystals is 2', '1-8|type l3', grainDeck(FROM_FILE)],
  ['cannot be graded', 'properties cp', grainDeck("cp angles 0 0 0 rho 'fgm'")],
  [
    'initial stress, which the finite_crystal',
    '1-8|type l3',
    grainDeck('finite_crystal angles 0 0 0', { loads: 'initial conditions\n stresses\n 1 5.0' }),
  ],
  ['type of states', 'states', output('output flat text element states type 9')],
  ['no crystal 2 at a point', 'states', output('output flat text element states crystal 2')],
  ['not all 0', 'pole', output('output pole figure 0 0 0')],
  ['integration point 9', 'pole', output('output pole figure 1 1 1 point 9')],
  ['needs elements of a crystal material', 'pole', cubeDeck({ output: 'output pole figure 1 1 1' })],
])('the error /%s/ is the only one, and points at its line', async (message, line, deck) => {
  const { status, errors } = await attempt(deck, { directory: scratchFolder({ grains: '1 0 0 0 1\n' }) });
  expect([status, errors]).toEqual(['bad input', [expect.stringMatching(message)]]);
  expect(deck.split('\n')[Number(errors[0].split(':')[1]) - 1]).toMatch(new RegExp(line));
});

test.each([
  ['1 0 0 0 1\n1 0 x 0 1\n', 'grains:2:5: expected a number for an angle'],
  ['1 0 0 0 1\n1 0 0 0\n', 'grains:2:8: expected a whole number for the crystal'],
  ['1 0 0 0 7\n', 'grains:1:9: crystal 7 is not defined'],
  ['! nothing\n', 'grains:1:1: the file holds no numbers'],
])('a fault in the file %j is located there', async (grains, message) => {
  const { errors } = await attempt(grainDeck(FROM_FILE), { directory: scratchFolder({ grains }) });
  expect(errors).toEqual([expect.stringContaining(message)]);
});
