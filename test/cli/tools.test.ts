/** @module-tag slow */

// The commands beside `run`, and what a run says as it goes.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Forecast } from '../../src/cli/status-line.js';
import { cubeDeck, scratchFolder } from '../support/decks.js';
import { PROGRAM, weft3d, weft3dIn } from '../support/programs.js';

const THREE_STEPS = cubeDeck({ compute: 'compute displacements for loading history step 3', output: 'save' });

describe('check', () => {
  test('describes a good deck, and writes nothing', () => {
    const { status, stdout, cwd } = weft3d(['check'], THREE_STEPS);
    expect([status, readdirSync(cwd)]).toEqual([0, []]);
    expect(stdout).toMatch(
      /^mesh: 8 nodes, 1 element \(l3disop\)\nsteps: 1 to 3\ninertia: off.*\nmemory: about \d+ MB\nno errors\n$/,
    );
    expect(weft3d(['check'], THREE_STEPS.replace('nu 0.25', 'nu 0.25 rho 3')).stdout).toContain(
      'inertia: on, with a mass of 3 ',
    );
  });

  test('warns of unused nodes', () => {
    const deck = cubeDeck({ sizes: 'number of nodes 9 elements 1', incidences: ' 9 3 3 3\nincidences\n 1 1-8' });
    expect(weft3d(['check'], deck).stderr).toContain('warning: no element uses node 9');
  });

  test('warns of a free motion that no load drives', () => {
    const deck = cubeDeck({ constraints: 'constraints\n plane x=0 symmetry\n plane y=0 symmetry' });
    expect(weft3d(['check'], deck)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/warning: .*direction Z/),
    });
  });

  test.each([
    [{ incidences: 'incidences\n 1 5-8 1-4' }, /:17:\d+: error: element 1 .*inside out/],
    [{ constraints: 'constraints\n plane z=0 symmetry\n plane y=0 symmetry' }, /:29:\d+: error: .*not held/],
    [{ compute: 'compute displacements for loading history step 11' }, /error: .*step 11/],
    [{ settings: ' maximum itrations 5' }, /did you mean "iterations"\?/],
    [{ output: 'ouptut stresses 1\ncompute displacements for loading history step 2' }, /did you mean "output"\?/],
    [{ material: 'material steel\n properties mises yld_pt 5 tna_e 3' }, /did you mean "tan_e"/],
  ])('finds the fault of %j', (parts, message) => {
    expect(weft3d(['check'], cubeDeck(parts))).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

describe('progress', () => {
  test('in a pipe has no control characters, and ends with the files, the times and the memory', () => {
    const { stdout, stderr } = weft3d([], THREE_STEPS);
    expect([stderr, stdout.replaceAll('\n', '').match(/\p{Cc}/u)]).toEqual(['', null]);
    expect(stdout).toMatch(/files written:\n +energy\n +cube_db\n\n >> wall time: [\d.]+ s, .*; peak memory \d+ MB\n$/);
  });

  test.skipIf(spawnSync('script', ['-qec', 'true', '/dev/null']).status !== 0)(
    'on a terminal is one line that is written over',
    () => {
      const command = `'${process.execPath}' '${PROGRAM}' run deck.inp > out`;
      const options = { cwd: scratchFolder({ 'deck.inp': THREE_STEPS }), env: { ...process.env, TERM: 'xterm' } };
      const shown = spawnSync('script', ['-qec', command, '/dev/null'], options).stdout.toString();
      expect(shown).toMatch(/step 3 of 3, iteration 1, residual \d\.\de[+-]\d+, about \d+ s left/);
      expect([shown.includes('\n'), shown.endsWith('\r\x1b[K')]).toEqual([false, true]);
    },
  );

  test('judges the time that is left by the latest steps', () => {
    const forecast = Object.assign(new Forecast(), { lastStep: 50 });
    for (let step = 1; step <= 30; step++)
      forecast.observe({ kind: 'accepted', step, fraction: 1 } as never, 1000 * (step < 10 ? step : 3 * step));
    expect(forecast.secondsLeft(30)).toBe(60);
  });

  test('is left out by --quiet, and is lines of JSON with --log-json', () => {
    const { stdout, stderr, cwd } = weft3d(
      ['--quiet', '--log-json', '--output-dir', 'out'],
      THREE_STEPS.replace('save', 'save\njunk'),
    );
    const events = stderr
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect([stdout, events[0]]).toEqual(['', expect.objectContaining({ event: 'warning', line: 32 })]);
    expect(events.filter(({ event }) => event === 'step').map(({ step, lastStep }) => `${step}/${lastStep}`)).toEqual([
      '1/3',
      '2/3',
      '3/3',
    ]);
    expect(events.at(-1)).toMatchObject({
      event: 'end',
      status: 'done',
      files: ['energy', 'cube_db'].map((name) => join(cwd, 'out', name)),
    });
    expect(JSON.parse(weft3d(['run', 'none', '--log-json']).stderr)).toMatchObject({
      event: 'end',
      status: 'bad input',
    });
  });
});

describe('example', () => {
  const names = weft3dIn('.', ['example']).stdout.match(/^\S+/gm) as string[];

  test.each(names)('%s has all that it needs', (name) => {
    const { status, stdout, cwd } = weft3d(['example', name]);
    const [, command, deck] = /run it with: weft3d (\w+) (\S+)/.exec(stdout) as string[];
    expect([status, weft3dIn(cwd, [command === 'run' ? 'check' : command, deck]).stderr]).toEqual([0, '']);
  });

  test('keeps a file of the same name, and refuses an unknown one', () => {
    const { status, cwd } = weft3d(['example', 'beam'], '', { 'beam.inp': 'mine' });
    expect([status, readFileSync(join(cwd, 'beam.inp'), 'utf8')]).toEqual([2, 'mine']);
    expect(weft3d(['example', 'nothing'])).toMatchObject({ status: 2, stderr: expect.stringContaining('beam, ') });
  });
});
