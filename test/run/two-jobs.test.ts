import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';

const deck = (force: number) =>
  cubeDeck({
    loads: `loading pull\n nodal loads\n 2 3 6 7 force_x ${force}`,
    settings: 'history u displacement u nodes 2',
    compute: 'compute displacements for loading history step 8',
  });
const NAMES = ['energy', 'cube_history.csv'];

test('two jobs in one folder each keep all their rows, in files of their own', async () => {
  const directory = scratchFolder();
  const both = await Promise.all([1, 2].map((force) => run(deck(force), { directory })));
  const alone = await Promise.all([1, 2].map((force) => run(deck(force))));
  for (const name of NAMES) {
    const found = readdirSync(directory).filter((each) => each.startsWith(name));
    expect(found.map((each) => `${both[0].bytes(each)}`).sort()).toEqual(
      alone.map(({ bytes }) => `${bytes(name)}`).sort(),
    );
  }
  expect(both.flatMap(({ warnings }) => warnings).join()).toContain('another job in this folder');
});

test('a job whose files have moved is resumed in them', async () => {
  const directory = scratchFolder();
  const controller = new AbortController();
  const onEvent = (event) => event.kind === 'accepted' && event.step === 5 && controller.abort();
  const [stopped] = await Promise.all([
    attempt(deck(1), { directory, signal: controller.signal, onEvent }),
    run(deck(2).replace('step 8', 'step 2'), { directory }),
  ]);
  expect(stopped.status).toBe('interrupted');
  const [resumed, alone] = [await run(deck(1), { directory, resume: true }), await run(deck(1))];
  for (const name of NAMES) expect(`${resumed.bytes(`${name}.job-${process.pid}`)}`).toBe(`${alone.bytes(name)}`);
});

test('a run says whether inertia is on', async () => {
  expect((await run(cubeDeck())).printed).toContain('>> inertia: off');
  expect((await run(cubeDeck().replace('nu 0.25', 'nu 0.25 rho 3'))).printed).toContain(
    '>> inertia: on, with a mass of 3',
  );
});
