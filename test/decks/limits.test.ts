/** @module-tag slow */

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { range } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { weft3d } from '../support/programs.js';

const chain = (count: number, text: (next: string) => string) =>
  Object.fromEntries(range(0, count).map((k) => [`f${k}`, k < count ? text(`f${k + 1}`) : '']));

test.each([
  ['number of nodes 16000001 elements 1\nelements\n all type l3disop', {}, /^deck:1:17: .*from 1 to 16000000/],
  ['mesh box size 1 1 1 divisions 9999 9999 9999', {}, /^deck:1:1: .*more than 16000000 nodes/],
  [cubeDeck().replace(' 7 1 1 1', ' 7 1 1e31 1'), {}, /^deck:14:1: each coordinate must be/],
  [cubeDeck().replace('e 1000', 'e 1e101'), {}, /^deck:3:30: 1e101 is out of range/],
  [cubeDeck().replace(/^( [5-8] . .) 1$/gm, '$1 1e-200'), {}, /^deck:17:1: element 1 is inside out or flat/],
  ['mesh from file m', { m: '*INCLUDE, INPUT=a\0b' }, /^m:1:1: .*zero byte/],
  [cubeDeck({ incidences: 'incidences\n 1 1-7 99999999999999999999' }), {}, /^deck:17:8: expected the end of the line/],
  ['list "x" 1-99999999999', {}, /^deck:1:10: a list may hold at most/],
  ['loading x\n nonlinear\n steps 1-10000000 constraints 1', {}, /^deck:3:8: there is no step 10000000/],
  ['*input f0', { f0: '*input f1', f1: '*input ./f0' }, /^f1:1:8: f0 includes itself/],
  ['*input f0', chain(120, (next) => `*input ${next}`), /^f99:1:8: .*nested at most 100 deep/],
  ['*input f0', chain(60, (next) => `*input ${next}\n*input ${next}`), /^f\d+:\d:8: .*multiply without end/],
  [
    `*parameter a "xx"\n${'*parameter a "@a @a"\n'.repeat(60)}`,
    {},
    /^deck:\d+:14: the text of a parameter may have at most/,
  ],
  [
    `*echo off\n*parameter a "${' '.repeat(15)}${'$'.repeat(9000)}"\n${'@a\n'.repeat(6000)}`,
    {},
    /^deck:\d+:1: .*may expand to at most/,
  ],
  [
    `*parameter a "${'$'.repeat(100)}"\n${`${'@a '.repeat(1000)}\n`.repeat(600)}`,
    {},
    /^deck:\d+:\d+: the parameters .*at most 50000000/,
  ],
  ['*input long', { long: 'c '.repeat(6e6) }, /^long:1:1: a line may have at most/],
  ['*input words', { words: 'what\n'.repeat(5000) }, /^words:1:1: "what" is not a command/],
  [
    'mesh from file f0',
    {
      ...chain(12, (next) => `*INCLUDE, INPUT=${next}\n*INCLUDE, INPUT=${next}`),
      f12: `*NODE\n${'1,0,0,0\n'.repeat(1000)}`,
    },
    /^f11:\d:1: the includes of this mesh multiply/,
  ],
  [
    'mesh from file m',
    {
      m: `*PART,NAME=p\n*NODE\n${range(1, 4000).join(',0\n')},0\n*END PART\n${range(1, 4001)
        .map((k) => `*INSTANCE,NAME=i${k},PART=p\n*END INSTANCE\n`)
        .join('')}`,
    },
    /^m:12004:1: the instances have more than 16000000 nodes/,
  ],
  [
    'mesh from file m',
    {
      m: `*PART,NAME=p\n*NODE\n${range(1, 1000).join(',0\n')},0\n*NSET,NSET=a,GENERATE\n${'1,1000\n'.repeat(3000)}*END PART\n${range(
        1,
        50,
      )
        .map((k) => `*INSTANCE,NAME=i${k},PART=p\n*END INSTANCE\n`)
        .join('')}`,
    },
    /^m:\d+:1: the sets of this mesh list more than/,
  ],
  [
    'mesh from file f0',
    chain(60, (next) => `*INCLUDE, INPUT=${next}\n*INCLUDE, INPUT=${next}`),
    /^f\d+:\d:1: .*at most 10000 includes/,
  ],
])('what no machine could hold is refused at its line (%#)', async (deck, files, message) => {
  const { status, errors } = await attempt(deck, { directory: scratchFolder(files) });
  expect([status, errors[0]]).toEqual(['bad input', expect.stringMatching(message)]);
  expect(errors.length).toBeLessThan(1002);
});

test
  .runIf(process.platform === 'linux')
  .each(['*input /dev/zero', "mesh from file '/dev/zero'", "retrieve from file '/dev/zero'"])('%s ends', (deck) =>
  expect(weft3d([], deck)).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot read') }),
);

test('a step whose solution overflows fails', async () => {
  const { status, errors } = await attempt(cubeDeck({ settings: ' time step 1e-60' }));
  expect([status, errors]).toEqual(['failed', [expect.stringContaining('step 1 failed: its solution is not finite')]]);
});

test('of several definitions of a step, the last holds', () => {
  const run = fc.tuple(fc.integer({ min: 1, max: 12 }), fc.nat(5));
  fc.assert(
    fc.property(fc.array(run), (runs) => {
      const { loads } = new Model();
      const expected: number[] = [];
      for (const [k, [first, more]] of runs.entries()) {
        loads.defineSteps(range(first, first + more), {}, k);
        for (const step of range(first, first + more)) expected[step] = k;
      }
      for (const step of range(1, 18)) {
        if (step in expected) expect(loads.stepLoad(step).constraints).toBe(expected[step]);
        else expect(() => loads.requireSteps(step, 18)).toThrow(`step ${step} is not defined`);
      }
    }),
  );
});

describe('there is no limit to', () => {
  test('the points of a curve', async () => {
    const flow = (plastic: number) => 20 + 100 * Math.sqrt(plastic);
    const points = range(0, 999).map((k) => `${flow(k / 1e4) / 1000 + k / 1e4} ${flow(k / 1e4)}`);
    const { simulation } = await run(
      cubeDeck({
        material: `stress-strain curve 1\n${points.join('\n')}\nmaterial steel\n properties mises e 1000 nu 0.25 curves 1`,
        settings: ' maximum iterations 50',
        compute: 'compute displacements for loading history step 5',
      }),
    );
    expectClose(simulation.atNodes('displacements').get(1, 0), 0.05 + 0.09, 1e-6);
  });

  test('the materials of a model', async () => {
    const all = range(1, 1000);
    const { simulation } =
      await run(`${all.map((k) => `material m${k}\n properties linear_elastic e ${1000 * k} nu 0`).join('\n')}
mesh box size 1000 1 1 divisions 1000 1 1\nelements\n${all.map((k) => ` ${k} material m${k}`).join('\n')}
constraints\n all v 0 w 0\n "xmin" u 0\nloading pull\n element loads\n "xmax" pressure -1\nloading once\n nonlinear\n step 1 pull 1
solution parameters\n convergence test norm res tol 1e-4\ncompute displacements for loading once step 1\nsave`);
    expectClose(
      simulation.atNodes('displacements').get(1000, 0),
      all.reduce((sum, k) => sum + 1 / (1000 * k), 0),
      1e-8,
    );
  });
});
