import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attempt, cubeDeck, scratchFolder } from '../support/decks.js';

test('all the errors of a deck come at once, with their places, and nothing is solved', async () => {
  const deck = cubeDeck({
    material: 'material steel\n properties mises e -5 nu 0.25 yld_pt 60',
    loads: 'loading pull\n nodal loads\n 2 9 force_x 2.5\n 2 force_q 1',
    output: 'output displacements 1-80',
  });
  const { status, errors, printed, directory } = await attempt(deck);
  expect(errors).toEqual([
    'deck:3:19: e must be positive, not -5',
    'deck:24:2: there is no node 9: nodes run from 1 to 8',
    'deck:25:4: expected "force_x" or "force_y" or "force_z" or "temperature", but found "force_q"; did you mean "force_x"?',
    'deck:32:22: there is no node 80: nodes run from 1 to 8',
  ]);
  expect([status, printed, readdirSync(directory)]).toEqual(['bad input', '', []]);
});

test.each<[Parameters<typeof cubeDeck>[0], string]>([
  [{ material: 'material steel\n properties mises e 1000 nu 0.2.5' }, '3:29: "0.2.5" is not a valid number'],
  [{ material: 'material steel\n properties mises e 30,000' }, '3:21: "30,000" may have a decimal comma'],
  [{ material: 'material steel\n properties plastic' }, '3:13: there is no material model or property "plastic"'],
  [
    { material: 'material steel\n properties linear_elastic\n nu 0.25' },
    '4:2: material steel already has its properties',
  ],
  [{ material: 'material steel\n properties mises curve 4' }, 'curve 4 is not defined'],
  [{ sizes: 'number of nodes 9 elements 1', constraints: '' }, 'no coordinates are given for node 9'],
  [{ sizes: 'number of nodes 99999999999 elements 1' }, 'the number of nodes must be a whole number from 1 to'],
  [{ elements: 'elements\n 1 type l3disop material iron' }, 'material iron is not defined'],
  [{ incidences: 'incidences\n 1 5-8 1-4' }, '17:1: element 1 is inside out'],
  [{ incidences: 'incidences\n 1 1-7' }, '17:1: element 1 has 7 nodes, but l3disop takes 8'],
  [{ incidences: 'incidences\n 1 1-8\ncoordinates' }, 'the coordinates are already complete'],
  [{ constraints: 'constraints\n "base" u 0' }, 'there is no list named "base"'],
  [{ constraints: 'constraints\n 1 u 0 ! fixed' }, 'a comment after a command starts with $'],
  [{ constraints: 'constraints\n c fixed' }, 'a comment starts in column 1'],
  [{ constraints: 'constraints\n transformation 1 row_1 1 1 0' }, 'must be orthonormal'],
  [{ loads: 'loading pull\n element loads\n 1 face 7 pressure 1' }, 'there is no face 7'],
  [{ steps: 'loading history\n nonlinear\n step 1 push 1' }, 'there is no load pattern push'],
  [{ compute: 'compute displacements for loading history step 11' }, 'step 11 is not defined'],
  [{ compute: 'compute displacements for loading pull step 1' }, 'no nonlinear or dynamic loading named pull'],
  [{ parameters: '' }, 'no convergence test is defined'],
  [{ settings: ' time step 0' }, 'the time step must be positive'],
  [{ settings: ' maximum iteratoins 2.5' }, 'expected a whole number'],
  [{ settings: '*input from file "missing.inp"' }, 'cannot read missing.inp: no such file or directory'],
  [{ settings: ' time step @size' }, 'no *parameter defines @size'],
  [{ output: 'save to file "nowhere/restart"' }, 'cannot write nowhere/restart'],
  [{ output: 'retrieve from file x' }, '"retrieve" must be the first command'],
  [{ output: 'initial conditions\n velocities\n 1 u 1' }, 'cannot change once the analysis has begun'],
  [{ output: 'patch\n 1 2 3' }, 'weft3d does not support the patch command'],
  [{ material: 'material steel\n properties umat um_1 3' }, 'a umat needs a plug-in'],
])('%j is refused', async (parts, message) => {
  const { status, errors } = await attempt(cubeDeck(parts));
  expect([status, errors[0]]).toEqual(['bad input', expect.stringContaining(message)]);
});

test('an error in an included file names that file, and a file cannot include itself', async () => {
  const directory = scratchFolder({ 'part.inp': 'c\n time step x\n*input from part.inp' });
  expect((await attempt(cubeDeck({ settings: '*input from part.inp' }), { directory })).errors).toEqual([
    'part.inp:2:12: expected a number for the time step, but found "x"',
    'part.inp:3:13: part.inp includes itself',
  ]);
});

test.each(['', 'c only a comment', '\0\0\x01binary'])('%j is not a deck', async (text) => {
  expect((await attempt(text)).status).toBe('bad input');
});

test('no slip of the hand makes the program throw', { tags: ['slow'] }, async () => {
  const words = cubeDeck({
    output: 'output wide stresses 1\noutput patran binary strains\nlist "a" x 0 display coordinates\nsave',
  }).split(/(?<=\s)/);
  const slips = fc.constantFrom(
    '',
    '0 ',
    '-1 ',
    '1e300 ',
    '9 ',
    'all ',
    '"a" ',
    ', ',
    '\n',
    '* ',
    '1-',
    'dump\n',
    'elements ',
    'constructor ',
  );
  const directory = scratchFolder();
  await fc.assert(
    fc.asyncProperty(fc.nat(words.length - 1), slips, fc.boolean(), async (index, slip, keeps) => {
      const { status, errors } = await attempt(words.with(index, slip + (keeps ? words[index] : '')).join(''), {
        directory,
      });
      expect(errors.length > 0).toBe(status !== 'done');
    }),
    { numRuns: 600 },
  );
});
