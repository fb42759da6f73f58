// Files with a right checksum whose contents another release, or a slip in this one, could have written.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/index.js';
import { checkArrays } from '../../src/store/consistency.js';
import { readContainer, writeContainer } from '../../src/store/container.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { expectClose } from '../support/numbers.js';

const PLASTIC = { material: 'material steel\n properties bilinear e 1000 yld_pt 5 tan_e 100' };
const STRAIN = 'material 1/equivalent_plastic_strain';

/** Copies a file of one format into a new folder, with a change to its contents. */
async function altered(version: number, change: (contents) => unknown) {
  const directory = scratchFolder();
  const file = join(directory, 'saved');
  if (version === 1) writeFileSync(file, gunzipSync(readFileSync(FORMAT_1_FILE)));
  else await run(cubeDeck({ ...PLASTIC, output: "save to file 'saved'" }), { directory, solver: 'reused-factor' });
  const container = readContainer(file, 2);
  expect(container.version).toBe(version);
  change(container.contents);
  writeContainer(file, version, container.contents as object);
  return { directory, file };
}

const FORMAT_1_FILE = 'test/released/format-1/reused-factor/solvers_0000002.checkpoint.gz';

async function refusal(version: number, change: (contents) => unknown) {
  const { directory } = await altered(version, change);
  const { status, errors } = await attempt("retrieve from file 'saved'", { directory });
  expect([status, errors.length]).toEqual(['bad input', 1]);
  return errors[0];
}

describe.each([1, 2])('a file of format %d', (version) => {
  test.each([
    [
      'has a renamed variable',
      ({ state }) => delete Object.assign(state, { 'material 1/renamed': state[STRAIN] })[STRAIN],
      'the array material 1/renamed, which nothing',
    ],
    ['lacks a variable', ({ state }) => delete state[STRAIN], `lacks the array ${STRAIN}`],
    [
      'lacks the stresses',
      ({ state }) => delete state['material 1/unrotated_stress'],
      'lacks the array material 1/unrotated_stress',
    ],
    ['lacks a field', ({ state }) => delete state.element_status, 'lacks state.element_status'],
    ['has more physics', ({ model }) => Object.assign(model, { contactPairs: [] }), 'has model.contactPairs'],
    [
      'has an array in a new place',
      (all) => Object.assign(all.fracture, { heat: new Float64Array(2) }),
      'has fracture.heat',
    ],
    ['lacks a solution parameter', ({ model }) => delete model.parameters.timeStep, 'lacks model.parameters.timeStep'],
  ])('is refused by name if it %s', async (_, change, cause) => {
    expect(await refusal(version, change)).toContain(cause);
  });

  test.each([
    ['another layout', ({ solver }) => Object.assign(solver, { contents: { layout: 7, tiles: new Int32Array(3) } })],
    [
      'a matrix of another size',
      ({ solver }) => Object.assign(solver.contents.method, { snapshot: [new Float64Array(5)] }),
    ],
    [
      'a matrix that is not finite',
      ({
        solver: {
          contents: { method },
        },
      }) => (method.snapshot?.[0] ?? method.values).fill(Number.NaN),
    ],
    ['another form', (all) => Object.assign(all, { solver: [1, 2] })],
  ])("goes on to the same answer if the solver's memory has %s", async (_, change) => {
    const displacements: Float64Array[] = [];
    for (const each of [change, () => undefined]) {
      const simulation = Simulation.retrieve((await altered(version, each)).file, {
        threads: 1,
        solver: 'reused-factor',
      });
      await simulation.solve(simulation.step + 1).finally(() => simulation.close());
      displacements.push(simulation.atNodes('displacements').data);
    }
    expectClose(displacements[0], displacements[1], 1e-7);
  });
});

test.each([
  [
    'a feature',
    (all) => Object.assign(all, { features: ['heat'], conduction: {} }),
    /needs what this release lacks: heat; upgrade/,
  ],
  [
    'a solution parameter',
    ({ model }) => Object.assign(model.parameters, { damping: 2 }),
    /needs the solution parameter damping.*upgrade/,
  ],
  [
    'a run setting',
    ({ deck }) => Object.assign(deck.requests.settings, { bell: true }),
    /needs the run setting bell.*upgrade/,
  ],
])('a file of a later release that needs %s is refused by its name', async (_, change, cause) => {
  expect(await refusal(2, change)).toMatch(cause);
});

test('a file lists the corrections of its run as features', async () => {
  const featuresOf = async (line: string) => {
    const { directory } = await run(cubeDeck({ settings: line, output: 'save' }));
    return (readContainer(join(directory, 'cube_db'), 2).contents as { features: string[] }).features;
  };
  expect(await featuresOf('')).toContain('correction followerPressure');
  expect(await featuresOf('conventions warp3d')).toEqual([]);
});

test('only an array that is declared as added later may be missing', () => {
  const declared = [
    { name: 'old', length: 1 },
    { name: 'new', length: 1, isAddedLater: true },
  ];
  checkArrays(declared, { old: new Float64Array(1) });
  expect(() => checkArrays(declared, { new: new Float64Array(1) })).toThrow('lacks the array old');
});

test('an array that the description lists, but the contents do not use, is an error', () => {
  const file = join(scratchFolder(), 'saved');
  // The key that marks a special number hides the array beside it.
  writeContainer(file, 2, { part: { $number: 'NaN', hidden: new Float64Array(1) } });
  expect(() => readContainer(file, 2)).toThrow('nothing in it claims the array /part/hidden');
  writeContainer(file, 2, { part: { $array: '/elsewhere' } });
  expect(() => readContainer(file, 2)).toThrow('lacks the array /elsewhere');
});
