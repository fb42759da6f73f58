import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { fingerprint } from '../support/models.js';
import { expectClose } from '../support/numbers.js';

const compute = (steps: number | string) => `compute displacements for loading history steps ${steps}`;

test('output commands run after the listed steps, in the middle of a compute', async () => {
  const directory = scratchFolder({ each: 'c after every third step\noutput flat stream displacements' });
  const { bytes } = await run(
    cubeDeck({ settings: 'output commands use file each after steps 2-10 by 3', compute: compute(7) }),
    { directory },
  );
  expect(readdirSync(directory).filter((name) => name.startsWith('w'))).toEqual([
    'wnd0000002_stream',
    'wnd0000005_stream',
  ]);
  expectClose(bytes('wnd0000005_stream').readDoubleLE(24), 0.05, 1e-12);
});

test('a file of output commands is checked before any solving', async () => {
  const directory = scratchFolder({ each: 'output displacements 70\nsave' });
  const { errors } = await attempt(cubeDeck({ settings: 'output commands file each steps 1' }), { directory });
  expect(errors).toEqual([
    'each:2:1: a file of output commands may hold nothing else',
    expect.stringContaining('each:1:22: there is no node 70'),
  ]);
});

test('a continued deck has the lists, settings and files of the first, and may change the loads', async () => {
  const directory = scratchFolder();
  const later = `constraints\n plane x=0 symmetry\n plane y=0 symmetry\n plane z=0 symmetry\n "top" w 0.001\n${compute(4)}`;
  const parts = { settings: ' trace solution off\nlist "top" z 1', compute: `${compute(2)}\nsave` };
  const unbroken = await run(cubeDeck({ ...parts, output: later }));
  await run(cubeDeck({ ...parts, output: compute(9) }), { directory });
  const continued = await run(`retrieve structure cube\n${later}`, { directory });
  expect(fingerprint(continued.simulation).equals(fingerprint(unbroken.simulation))).toBe(true);
  expect(continued.lines('energy')).toEqual(unbroken.lines('energy'));
  expect(continued.printed).not.toContain('newton convergence tests');
});

test('at the time limit the run saves, stops and says how to go on', async () => {
  const directory = scratchFolder();
  const stopped = await attempt(cubeDeck({ settings: ' wall time limit on 1e-9', compute: compute(5) }), { directory });
  expect([stopped.status, stopped.errors[0]]).toEqual([
    'failed',
    expect.stringMatching(/step 2 would not end within.*cube_overtime_db/),
  ]);
  const { simulation } = await run(
    `retrieve from file cube_overtime_db\nsolution parameters\n wall time limit off\n${compute(5)}`,
    { directory },
  );
  expectClose(simulation.atNodes('displacements').get(1, 0), 0.05, 1e-12);
});

test('batch messages follow the iterations', async () => {
  const { lines } = await run(cubeDeck({ settings: ' batch messages on', compute: compute('1-2') }));
  expect(
    lines('cube.batch_messages').filter((line) => /step 2 iteration \d: norm residual .* passed/.test(line)).length,
  ).toBe(2);
});

test('*echo and *output steer what is printed, and listings are printed where they stand', async () => {
  const output =
    '*output to file tables\noutput displacements 7\n*output to display\n*echo off\nlist "top" z 1 display\nconstraints\n 7 v 0.5\n dump';
  const { printed, bytes } = await run(cubeDeck({ output }));
  expect(printed).toContain('       structure cube\n');
  expect(printed).not.toMatch(/nodal displacements|7 v 0\.5/);
  expect(printed).toMatch(/list "top": 4 in all\n +5 +6 +7 +8\n\n constraints:\n +7 v +0\.50000000E\+00/);
  expect(bytes('tables').toString()).toContain('nodal displacements');
});

test('a step that fails points at its compute, and keeps the files of the steps before', async () => {
  const material = 'material steel\n properties bilinear e 1000 yld_pt 25';
  const { status, errors, bytes } = await attempt(
    cubeDeck({ material, output: `output flat text displacements\n${compute(3)}` }),
  );
  expect([status, errors]).toEqual(['failed', [expect.stringMatching(/^deck:32:\d+: step 3 failed/)]]);
  expect(bytes('wnd0000001_text').length).toBeGreaterThan(0);
});
