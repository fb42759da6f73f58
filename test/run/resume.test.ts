/** @module-tag slow */

import { cpSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { DeckOptions, SimulationEvent } from '../../src/index.js';
import { randomFrom } from '../fuzz/mutations.js';
import { attempt, cubeDeck, run, samplesFolder, scratchFolder } from '../support/decks.js';
import { differences, filesIn, killAndResume } from '../support/kills.js';
import { fingerprint } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { weft3dIn } from '../support/programs.js';

const TEAR = readFileSync('test/samples/tear.inp', 'utf8');
const compute = (step: number) => `compute displacements for loading history step ${step}`;
const checkpointsIn = (folder: string) => readdirSync(folder).filter((name) => name.endsWith('.checkpoint'));

/** Runs a deck until an event comes for the given time. */
function interrupt(deck: string, isIt: (event: SimulationEvent) => boolean, options: DeckOptions, count = 1) {
  const controller = new AbortController();
  let left = count;
  const onEvent = (event: SimulationEvent) => isIt(event) && --left === 0 && controller.abort(new Error('enough'));
  return attempt(deck, { ...options, onEvent, signal: controller.signal });
}
const inStep = (step: number) => (event: SimulationEvent) => event.kind === 'start' && event.step === step;

test('a run that is killed at random moments, and resumed, leaves the files of an unbroken one', {
  tags: ['slow'],
}, async () => {
  const flags = ['--checkpoint', '2', '--vtk', '--report', '--solver', 'reused-factor'];
  const { faults, files } = await killAndResume({ deck: TEAR, flags, kills: 6, random: randomFrom(1).next });
  expect(faults).toEqual([]);
  expect(files).toEqual(expect.arrayContaining(['deleted', 'tear.bpf', 'tear.html', 'tear.pvd', 'tear_history.csv']));
});

test.each([
  [
    'amid the iterations of a step that has killed',
    (event: SimulationEvent) => event.kind === 'iteration' && event.step === 10,
    1,
  ],
  ['before its first integrals', inStep(2), 1],
  ['in the first step of a compute', inStep(7), 1],
  ['after two parts of a cut step', (event: SimulationEvent) => event.kind === 'accepted' && event.fraction < 1, 2],
])('a run that is interrupted %s goes on to the same bits, with its options', async (_, isIt, count) => {
  const options = { vtk: true, report: true, solver: 'reused-factor' } as const;
  const unbroken = await run(TEAR, { ...options, directory: samplesFolder() });
  const directory = samplesFolder();
  const { status, errors } = await interrupt(TEAR, isIt, { ...options, directory }, count);
  expect([status, errors]).toEqual([
    'interrupted',
    [expect.stringMatching(/enough\. Step \d+ is saved in tear_0+\d+\.checkpoint/)],
  ]);
  await run(TEAR, { directory, resume: true });
  expect(differences(filesIn(unbroken.directory), filesIn(directory))).toEqual([]);
});

test('a continued deck that saves over its own restart file resumes where it stood', async () => {
  const first = cubeDeck({ settings: ' binary packets on', compute: `${compute(2)}\nsave` });
  const second = `retrieve structure cube\nrelease constraints steps 3\n 1 4 5 8 u\nconstraints\n 1 u 0 v 0 w 0\n 4 u 0 w 0\n 5 u 0\n${compute(3)}\nsave\n${compute(6)}`;
  const [unbroken, broken] = [scratchFolder(), scratchFolder()];
  for (const directory of [unbroken, broken]) await run(first, { directory });
  await run(second, { directory: unbroken, checkpoint: { steps: 50 } });
  await interrupt(second, inStep(5), { directory: broken, checkpoint: { steps: 50 } });
  // A kill would have left only the first checkpoint.
  rmSync(join(broken, 'cube_0000004.checkpoint'));
  expect((await run(second, { directory: broken, resume: true })).printed).toContain('cube_0000002.checkpoint');
  expect(differences(filesIn(unbroken), filesIn(broken))).toEqual([]);
});

describe('resume', () => {
  const DECK = cubeDeck({ settings: 'history tip displacement u 2', compute: compute(8) });
  const stopped = async () => (await interrupt(DECK, inStep(6), { checkpoint: { steps: 2 } })).directory;

  test('passes over a damaged checkpoint by name, and refuses to start again if all are', async () => {
    const directory = await stopped();
    expect(checkpointsIn(directory)).toEqual(['cube_0000004.checkpoint', 'cube_0000005.checkpoint']);
    truncateSync(join(directory, 'cube_0000005.checkpoint'), 900);
    const copy = scratchFolder();
    cpSync(directory, copy, { recursive: true });
    const { warnings, lines } = await run(DECK, { directory: copy, resume: true });
    expect(warnings).toEqual([expect.stringMatching(/cube_0000005.checkpoint is damaged.*passed over/)]);
    expect(lines('cube_history.csv')).toEqual((await run(DECK)).lines('cube_history.csv'));
    truncateSync(join(directory, 'cube_0000004.checkpoint'), 0);
    expect(await attempt(DECK, { directory, resume: true })).toMatchObject({
      status: 'bad input',
      errors: { length: 2 },
    });
  });

  test('refuses a deck whose earlier commands have changed, but not its comments or its later ones', async () => {
    const directory = await stopped();
    const { errors } = await attempt(DECK.replace('e 1000', 'e 1001'), { directory, resume: true });
    expect(errors).toEqual([
      expect.stringMatching(/^deck:31:\d+: the deck that made cube_0000005.* other commands/),
      expect.any(String),
    ]);
    const { simulation, warnings } = await run(`c a note\n${DECK.replace('stop', compute(9))}`, {
      directory,
      resume: true,
    });
    expect([simulation.step, warnings]).toEqual([9, []]);
  });

  test('solves nothing again after the end, and starts from the beginning without a checkpoint', async () => {
    const { directory, warnings } = await run(DECK, { resume: true, checkpoint: { minutes: 1e-9 } });
    expect([warnings, checkpointsIn(directory)]).toEqual([
      [expect.stringContaining('no checkpoint')],
      ['cube_0000008.checkpoint'],
    ]);
    const before = filesIn(directory);
    expect((await run(DECK, { directory, resume: true })).printed).not.toContain('solution for step');
    expect(differences(before, filesIn(directory))).toEqual([]);
  });

  test.each([
    [
      'its layout and case change',
      (deck: string) => deck.replace('properties linear_elastic', 'PROPERTIES ,\n  Linear_Elastic'),
      'done',
    ],
    [
      'a value comes from a macro',
      (deck: string) => `*parameter young 1000\n${deck.replace('e 1000', 'e @young')}`,
      'done',
    ],
    ['a node moves', (deck: string) => deck.replace('7 1 1 1', '7 1 1 1.1'), 'bad input'],
  ])('knows a deck by its text, when %s', async (_, edit, status) => {
    expect(edit(DECK)).not.toBe(DECK);
    expect((await attempt(edit(DECK), { directory: await stopped(), resume: true })).status).toBe(status);
  });

  test('refuses lines that are added to a command that is done', async () => {
    const deck = cubeDeck({ settings: 'stress-strain curve 1\n 0.01 10\n 0.1 20', compute: compute(8) });
    const { directory } = await interrupt(deck, inStep(3), {});
    const { errors } = await attempt(deck.replace(' 0.1 20', ' 0.1 20\n 0.2 30'), { directory, resume: true });
    expect(errors).toEqual([expect.stringContaining('had other commands')]);
  });

  test('finds its place after more rows of a mesh than the deck keeps the text of', async () => {
    const deck = cubeDeck({ incidences: '', settings: `incidences${'\n 1 1-8'.repeat(3000)}`, compute: compute(3) });
    const { directory } = await interrupt(deck, inStep(2), {});
    const turned = deck.replace(/(\n 1 1-8){1500}/, '$&\n 1 2 3 4 1 6 7 8 5').replace('\n 1 1-8', '');
    expect((await attempt(turned, { directory, resume: true })).errors).toEqual([
      expect.stringContaining('had other commands'),
    ]);
    expect((await run(deck, { directory, resume: true })).printed).toContain('resumed from');
  });

  test('names a finished checkpoint of another deck, and starts from the beginning', async () => {
    const { directory } = await run(DECK, { checkpoint: { steps: 50 } });
    const { warnings, printed } = await run(DECK.replace('e 1000', 'e 1001'), { directory, resume: true });
    expect(warnings).toEqual([
      expect.stringMatching(/cube_0000008.checkpoint is of a finished run whose deck had other commands/),
    ]);
    expect(printed).toContain('solution for step:       1');
  });

  test('notices that a mesh file has been replaced, and says so if it is gone', async () => {
    const deck = readFileSync('test/samples/press.inp', 'utf8');
    const directory = samplesFolder();
    const mesh = join(directory, 'parts/cube.abq');
    await interrupt(deck, inStep(1), { directory, checkpoint: { steps: 1 } });
    writeFileSync(mesh, `${readFileSync(mesh)}\n`);
    expect((await attempt(deck, { directory, resume: true })).errors).toEqual([
      expect.stringMatching(/read another parts.cube\.abq/),
    ]);
    rmSync(mesh);
    expect((await run(deck, { directory, resume: true })).warnings).toContainEqual(
      expect.stringMatching(/cube\.abq cannot be read/),
    );
  });

  test('says which file has lost its earlier steps', async () => {
    const directory = await stopped();
    for (const name of ['energy', 'cube_history.csv']) writeFileSync(join(directory, name), '');
    expect((await run(DECK, { directory, resume: true })).warnings).toEqual([
      expect.stringContaining('energy is shorter'),
      expect.stringContaining('cube_history.csv is shorter'),
    ]);
  });

  test('is not misled by an earlier run, whose last state a new one keeps', async () => {
    const directory = await stopped();
    await interrupt(DECK, inStep(2), { directory });
    expect(checkpointsIn(directory)).toEqual(['cube_0000001.checkpoint']);
    expect((await run("retrieve from file 'cube_earlier_db'", { directory })).simulation.step).toBe(5);
  });

  test('removes what a kill has left of its own files, and nothing else', async () => {
    const directory = await stopped();
    const left = ['cube_history.csv', 'cube_0000007.checkpoint', 'other'].map((name) => `${name}.0123abcd.partial`);
    for (const name of left) writeFileSync(join(directory, name), '');
    await run(DECK, { directory, resume: true });
    expect(readdirSync(directory).filter((name) => name.endsWith('.partial'))).toEqual([left[2]]);
  });

  test('still works after another deck has looked at the checkpoint', async () => {
    const directory = await stopped();
    await run("retrieve from file 'cube_0000004.checkpoint'\noutput displacements all", { directory });
    expect((await run(DECK, { directory, resume: true })).printed).toContain('resumed from cube_0000005.checkpoint');
  });

  test('finds its deck and its flags by itself', () => {
    const cwd = scratchFolder({
      'my deck.inp': cubeDeck({ settings: ' wall time limit on 1e-9', compute: compute(3) }),
    });
    const first = weft3dIn(cwd, ['run', 'my deck.inp', '--vtk', '--output-dir', 'out']);
    expect([first.status, first.stderr]).toEqual([
      1,
      expect.stringContaining(`"weft3d resume --output-dir out 'my deck.inp'"`),
    ]);
    expect([1, 2].map(() => weft3dIn(cwd, ['resume', '--output-dir', 'out']).status)).toEqual([1, 0]);
    expect([readdirSync(join(cwd, 'out/cube_vtk')).length, checkpointsIn(join(cwd, 'out'))]).toEqual([4, []]);
  });
});

describe('a step that cannot converge', () => {
  const parts = { material: 'material steel\n properties bilinear e 1000 yld_pt 26', settings: ' adaptive on' };
  const UNLOAD = 'loading history\n nonlinear\n step 3 pull -1';

  test('leaves the last whole step, although parts of it had converged, and says how to go on', async () => {
    const { errors, simulation, directory, printed } = await attempt(cubeDeck({ ...parts, compute: compute(3) }));
    expect(printed).toContain('solution for step:       2.500');
    expect(errors).toEqual([
      expect.stringMatching(/step 3 failed.*Step 2 is saved in cube_0000002.checkpoint.*weft3d resume/),
    ]);
    expect(
      fingerprint(simulation).equals(fingerprint((await run(cubeDeck({ ...parts, compute: compute(2) }))).simulation)),
    ).toBe(true);
    const noHelp = cubeDeck({ ...parts, compute: ` maximum iterations 12\n${compute(3)}` });
    expect((await attempt(noHelp, { directory, resume: true })).errors).toEqual([
      expect.stringContaining('Step 2 is saved'),
    ]);
    const mended = await run(cubeDeck({ ...parts, compute: `${UNLOAD}\n${compute(3)}` }), { directory, resume: true });
    expect(mended.warnings).toEqual([expect.stringContaining('the change holds from step 3 on')]);
    expectClose(mended.simulation.atCentres('stresses').get(0, 0), 10, 1e-9);
  });

  test('can be taken over by a new deck, which leaves the file that it retrieves as it is', async () => {
    const { directory, bytes } = await attempt(cubeDeck({ ...parts, compute: compute(3) }));
    const saved = bytes('cube_0000002.checkpoint');
    const retrieve = "retrieve from file 'cube_0000002.checkpoint'";
    expect((await attempt(`${retrieve}\n${compute(3)}`, { directory })).errors[0]).toContain('still in the file');
    await run(`${retrieve}\n${UNLOAD}\n${compute(3)}`, { directory, checkpoint: { steps: 1 } });
    expect(bytes('cube_0000002.checkpoint').equals(saved)).toBe(true);
  });
});
