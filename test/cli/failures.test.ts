/** @module-tag slow */

// The program as a process, when the world around it fails.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { PROGRAM, weft3d, weft3dIn } from '../support/programs.js';

const compute = (step: number) => `compute displacements for loading history step ${step}`;
const STEPS = 'loading history\n nonlinear\n steps 1-100000 pull 1.0';
const ENDLESS = cubeDeck({ steps: STEPS, compute: compute(100_000) });
const isLinux = process.platform === 'linux';

const inShell = (cwd: string, script: string) =>
  spawnSync('bash', ['-c', `weft3d() { "$NODE" "$PROGRAM" "$@"; }; ${script}`], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, NODE: process.execPath, PROGRAM },
  });

/** Does something to a long run once it has solved two steps. */
async function disturb(action: (child: ReturnType<typeof spawn>) => void) {
  const cwd = scratchFolder({ 'deck.inp': ENDLESS });
  const child = spawn(process.execPath, [PROGRAM, 'run', 'deck.inp'], { cwd });
  let [printed, errors] = ['', ''];
  child.stderr.on('data', (text) => {
    errors += text;
  });
  child.stdout.on('data', (text) => {
    if (!printed.includes('step:       3') && (printed + text).includes('step:       3')) action(child);
    printed = (printed + text).slice(0, 1e5);
  });
  const [code] = await once(child, 'close');
  return { cwd, code, errors };
}

test.each([
  ['SIGINT', 130, (child) => child.kill('SIGINT')],
  ['SIGTERM', 143, (child) => child.kill('SIGTERM')],
  ...(['SIGUSR1', 'SIGUSR2', 'SIGXCPU'] as const).map((name) => [
    name,
    128 + constants.signals[name],
    (child) => child.kill(name),
  ]),
  ['pipe of the printed output is closed', 141, (child) => child.stdout.destroy()],
])('with %s, the run saves its last step and exits with %i', async (cause, status, action) => {
  const { cwd, code, errors } = await disturb(action);
  const [, step, name] =
    /^deck.inp:.*Step (\d+) is saved in (\S+); to go on, run "weft3d resume deck.inp"\n$/.exec(errors) ?? [];
  expect([code, errors]).toEqual([status, expect.stringContaining(cause)]);
  const { simulation, lines } = await run(`retrieve from file '${name}'`, { directory: cwd });
  expect([simulation.step, Number.parseInt(lines('energy').at(-2) as string, 10)]).toEqual([
    Number(step),
    Number(step),
  ]);
  expect(simulation.atNodes('displacements').get(1, 0)).toBeCloseTo(0.01 * Number(step), 9);
});

test('a run without a terminal, as under nohup, goes on after SIGHUP', async () => {
  const { code } = await disturb((child) => {
    child.kill('SIGHUP');
    setTimeout(() => child.kill('SIGTERM'), 200);
  });
  expect(code).toBe(143);
});

describe.runIf(isLinux)('where no more can be written', () => {
  // Beyond its limit on the size of a file, a process gets the same short write and error as on a full disk.
  const limited = (cwd: string, kilobytes: number) =>
    inShell(cwd, `trap '' XFSZ; ulimit -f ${kilobytes}; weft3d run deck.inp --quiet`);

  test('the older restart file stays whole, and nothing else is left', async () => {
    const { directory, bytes } = await run(cubeDeck({ output: 'save' }), {
      directory: scratchFolder({ 'deck.inp': cubeDeck({ compute: compute(2), output: 'save' }) }),
    });
    const before = bytes('cube_db');
    expect(limited(directory, 3)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^deck.inp:31:1: error: cannot write .*cube_db.*could not be saved[^\n]*\n$/),
    });
    expect([bytes('cube_db').equals(before), readdirSync(directory).sort()]).toEqual([
      true,
      ['cube_db', 'deck.inp', 'energy'],
    ]);
  });

  test('a growing file keeps whole rows, and the state is saved if it still fits', async () => {
    const directory = scratchFolder({ 'deck.inp': ENDLESS });
    const { status, stderr } = limited(directory, 20);
    const [, name] = /cannot write .*energy.*"retrieve from file '(\w+)'"/.exec(stderr) ?? [];
    const { simulation, lines } = await run(`retrieve from file ${name}`, { directory });
    expect([status, lines('energy').slice(-2)]).toEqual([
      1,
      [expect.stringMatching(new RegExp(`^ +${simulation.step - 1}( +\\S+){6}$`)), ''],
    ]);
  });

  test('a printout that is lost does not pass for done', () => {
    const { status, stderr } = inShell(scratchFolder({ 'deck.inp': cubeDeck() }), 'weft3d run deck.inp > /dev/full');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*printed output cannot be written[^\n]*\n$/)]);
  });
});

describe('a plug-in', () => {
  const deck = `material soft\n properties own e 1000\nmesh box size 1 1 1 divisions 8 8 8\nelements\n all material soft
constraints\n "xmin" u 0 v 0 w 0\n "xmax" u 0.01\nloading history\n nonlinear\n steps 1-3000 constraints 1
solution parameters\n convergence test norm res tol 1\n${compute(2)}\nsolution parameters\n time step 2\n${compute(3000)}`;
  const withPlugin = (misdeed: string) =>
    weft3d(['--threads', '2', '--quiet', '--plugin', 'own.mjs'], deck, {
      'own.mjs': `import { isMainThread } from 'node:worker_threads';
export default { materials: [{ name: 'own', state: { kept: 1 }, create: ({ e }) => ({ update(point) {
  if (point.timeStep === 2) { ${misdeed} }
  for (let i = 0; i < 6; i++) point.stress[i] = point.previousStress[i] + e * point.strainIncrement[i];
} }) }] };`,
    });

  test.each([
    ['throws', "throw new Error('no more');", 'threw "no more"'],
    ['spoils its state', 'point.state[0] = NaN;', 'a state that is not finite'],
    ['ends its worker thread', 'if (!isMainThread) process.exit();', 'a worker thread has died'],
  ])('that %s ends the run, with the last step saved', (_, misdeed, cause) => {
    const { status, stderr, cwd } = withPlugin(misdeed);
    expect([status, stderr.split('\n')]).toEqual([1, [expect.stringContaining(cause), '']]);
    expect(readdirSync(cwd)).toContain(/saved in (\S+);.* --plugin own.mjs/.exec(stderr)?.[1]);
  });
});

describe('memory', () => {
  const box = (size: number) => `mesh box size 1 1 1 divisions ${size} ${size} ${size}\n`;

  test.each([
    [box(240), '1:1'],
    ['number of nodes 16000000 elements 1\n', '1:17'],
    [cubeDeck(), '30:35'],
  ])('that a model would exceed refuses it before the work starts (%#)', async (deck, place) => {
    const { errors, files } = await attempt(deck, { memory: 0.05 });
    expect([errors, files]).toEqual([
      [expect.stringMatching(`^deck:${place}: this model needs .* the job has 50 MB`)],
      [],
    ]);
  });

  test.runIf(isLinux).each(['-v 3000000', '-d 1000000'])(
    'under ulimit %s suffices for a small model, and not for a large one',
    { tags: ['slow'] },
    (limit) => {
      const cwd = scratchFolder({ 'small.inp': readFileSync('input/beam.inp'), 'large.inp': box(100) });
      expect(inShell(cwd, `ulimit ${limit}; weft3d run small.inp --quiet`)).toMatchObject({ status: 0, stderr: '' });
      expect(inShell(cwd, `ulimit ${limit}; weft3d run large.inp`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('this model needs'),
      });
    },
  );
});

describe('a deck cannot write over', () => {
  const INCLUDES = {
    part: 'c nothing\n',
    'model.text': 'c nothing\n',
    wnd0000001_text: '',
    'cube_history.csv': '',
    energy: '',
  };

  test.each([
    ['deck.inp', "save to file 'deck.inp'"],
    ['./parts/../deck.inp', "*output to file './parts/../deck.inp'"],
    ['soft', 'output patran neutral file soft'],
    ['hard', '*output to file hard'],
    ['part', 'save to file part\n*input part'],
    ['part', 'output commands file part after steps 9\nsave to file part'],
    ['model.text', "*input 'model.text'\noutput model patran text file model"],
    ['wnd0000001_text', '*input wnd0000001_text\noutput flat text displacements'],
    ['cube_history.csv', "*input 'cube_history.csv'\nhistory tip displacement u 2"],
    ['energy', '*input energy'],
  ])('%s with %j', (name, output) => {
    const files = { ...INCLUDES, 'deck.inp': cubeDeck({ output }) };
    const cwd = scratchFolder(files);
    symlinkSync('deck.inp', join(cwd, 'soft'));
    linkSync(join(cwd, 'deck.inp'), join(cwd, 'hard'));
    expect(weft3dIn(cwd, ['run', 'deck.inp'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`cannot write ${name}: it is part of the input`),
    });
    for (const [file, text] of Object.entries(files)) expect(readFileSync(join(cwd, file), 'utf8')).toBe(text);
  });

  test.runIf(isLinux)('itself, when it comes through standard input', () => {
    const cwd = scratchFolder({ deck: cubeDeck({ output: 'save to file deck' }) });
    expect(inShell(cwd, 'weft3d < deck')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('part of the input'),
    });
  });
});
