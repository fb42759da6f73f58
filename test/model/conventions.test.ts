import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Model, ModelError } from '../../src/index.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { weft3d } from '../support/programs.js';

const PRESSED = {
  elements: 'elements\n 1 type l3disop nonlinear material steel',
  loads: 'loading pull\n element loads\n 1 face 2 pressure 50',
};
const compute = (step: number) => `compute displacements for loading history step ${step}`;
const notesIn = (printed: string) => printed.split('\n').filter((line) => /pressure.*--conventions warp3d/.test(line));
const stressOf = ({ simulation }: Awaited<ReturnType<typeof run>>) => simulation.atCentres('stresses').get(0, 7);

test('the option and the deck line choose the same numbers, which are not those of the default', async () => {
  const [exact, byOption, byLine] = [
    await run(cubeDeck(PRESSED)),
    await run(cubeDeck(PRESSED), { conventions: 'warp3d' }),
    await run(cubeDeck({ ...PRESSED, settings: 'conventions warp3d' })),
  ];
  expect(stressOf(exact)).toBeCloseTo(50, 6);
  expect(stressOf(byOption)).toBeLessThan(49);
  expect(stressOf(byLine)).toBe(stressOf(byOption));
  expect([exact, byOption, byLine].map(({ simulation }) => simulation.model.conventions)).toEqual([
    'exact',
    'warp3d',
    'warp3d',
  ]);
});

test.each([
  'material',
  'elements',
  'coordinates',
  'incidences',
  'constraints',
  'loads',
  'steps',
  'parameters',
] as const)('the deck line may follow the %s', async (part) => {
  const [before, after] = cubeDeck({ [part]: '@' }).split('@');
  const deck = cubeDeck();
  const changed = `${deck.slice(0, deck.length - after.length)}\nconventions warp3d${after}`;
  expect(changed.startsWith(before)).toBe(true);
  expect((await run(changed)).simulation.model.conventions).toBe('warp3d');
});

test('a run names a difference once, also across a restart, and only if its model meets it', async () => {
  const first = await run(cubeDeck({ ...PRESSED, compute: compute(2), output: 'save' }), { report: true });
  const second = await run(`retrieve structure cube\n${compute(3)}`, { directory: first.directory });
  expect([first, second, await run(cubeDeck())].map(({ printed }) => notesIn(printed).length)).toEqual([1, 0, 0]);
  expect([first.warnings, second.simulation.model.conventions]).toEqual([[], 'exact']);
  expect(first.bytes('cube.html').toString()).toContain('note: unlike in WARP3D, pressure');
});

test('the option holds over the deck line, with a warning there', async () => {
  const { simulation, warnings } = await run(`conventions exact\n${cubeDeck()}`, { conventions: 'warp3d' });
  expect([simulation.model.conventions, warnings]).toEqual([
    'warp3d',
    [expect.stringMatching(/^deck:1:1: this line has no effect/)],
  ]);
});

test('conventions cannot change once the analysis has begun', async () => {
  const { errors } = await attempt(cubeDeck({ output: 'conventions warp3d' }));
  expect(errors).toEqual([expect.stringMatching(/^deck:\d+:1: the analysis began with the conventions exact/)]);
  expect(() => new Model('m', { conventions: 'abaqus' as never })).toThrow(ModelError);
});

test("a run of format 1 goes on with WARP3D's conventions, says so, keeps them when saved again, and takes no others", async () => {
  const directory = scratchFolder();
  copyFileSync('test/fixtures/version-1.restart', join(directory, 'old'));
  const { printed } = await run(`retrieve from file 'old'\n${compute(4)}\nsave to file 'new'`, { directory });
  expect(printed).toContain('the run began with the conventions warp3d');
  expect((await run("retrieve from file 'new'", { directory })).simulation.model.conventions).toBe('warp3d');
  expect((await attempt("retrieve from file 'old'", { directory, conventions: 'exact' })).errors).toEqual([
    expect.stringMatching(
      /^deck:1:1: .*old: the analysis began with the conventions warp3d, and cannot go on with exact/,
    ),
  ]);
});

test('check and the JSON log name the difference, and the flag takes only the two names', () => {
  const deck = cubeDeck(PRESSED);
  expect(weft3d(['check'], deck).stdout).toMatch(/\nnote: .*--conventions warp3d/);
  expect(weft3d(['check', '--conventions', 'warp3d'], deck).stdout).toMatch(/conventions: warp3d\nmemory/);
  expect(weft3d(['--log-json'], deck).stderr).toMatch(/"event":"note".*pressure/);
  expect(weft3d(['--conventions', 'abaqus'], deck).status).toBe(2);
});
