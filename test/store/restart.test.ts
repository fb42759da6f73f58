import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { writeWhole } from '../../src/formats/files.js';
import { FileError, Model } from '../../src/index.js';
import { conventionsOf } from '../../src/model/conventions.js';
import { readContainer, writeContainer } from '../../src/store/container.js';
import { CORRECTIONS_OF_FORMAT_1 } from '../../src/store/migrate.js';
import { attempt, cubeDeck, run, scratchFolder } from '../support/decks.js';
import { expectClose } from '../support/numbers.js';

const TREE = {
  name: 'é',
  special: [-0, Number.NaN, Infinity, -Infinity],
  list: [{ reals: Float64Array.of(1, Number.NaN, -0) }],
  integers: Int32Array.of(-7),
  none: new Uint8Array(0),
};

test('a restart file gives back what was saved, and any damage is noticed', () => {
  const file = join(scratchFolder(), 'restart');
  writeContainer(file, 2, TREE);
  expect(readContainer(file, 2)).toEqual({ version: 2, contents: TREE });
  const whole = readFileSync(file);
  fc.assert(
    fc.property(fc.nat(whole.length - 1), fc.nat(8), (position, bit) => {
      writeFileSync(file, bit === 8 ? whole.subarray(0, position) : whole.with(position, whole[position] ^ (1 << bit)));
      expect(() => readContainer(file, 2)).toThrow(FileError);
    }),
    { numRuns: 400 },
  );
  writeFileSync(file, whole.with(8, 99));
  expect(() => readContainer(file, 2)).toThrow('has format version 99');
});

test.each([
  ['state.displacement', (saved) => saved.state.displacement.fill(Number.NaN)],
  ['model.mesh.incidences', (saved) => saved.model.mesh.incidences.fill(8)],
  ['progress.step', (saved) => Object.assign(saved.progress, { step: 'three' })],
  ['material 1/work has 3 values', (saved) => Object.assign(saved.state, { 'material 1/work': new Float64Array(3) })],
  ['nu must', (saved) => Object.assign(saved.model.materials.definitions[0].properties, { nu: 0.7 })],
  ['inside out', (saved) => saved.model.mesh.coordinates.fill(0)],
])('a file with a right checksum is still refused for %s', async (cause, spoil) => {
  const { directory } = await run(cubeDeck({ output: 'save' }));
  const saved = readContainer(join(directory, 'cube_db'), 2).contents;
  spoil(saved);
  writeContainer(join(directory, 'cube_db'), 2, saved);
  const { status, errors } = await attempt('retrieve structure cube', { directory });
  expect([status, errors]).toEqual(['bad input', [expect.stringMatching(`^deck:1:1: .*cube_db.*${cause}`)]]);
});

test('a run that was saved with its growth half defined opens, and asks for the rest', async () => {
  const { directory } = await run(cubeDeck({ output: 'crack growth parameters\n type of growth smcs\nsave' }));
  expect((await run('retrieve structure cube', { directory })).simulation.step).toBe(1);
  const { errors } = await attempt('retrieve structure cube\ncompute displacements for loading history step 2', {
    directory,
  });
  expect(errors).toEqual([expect.stringContaining('smcs type')]);
});

test('a write that fails leaves the older file', () => {
  const folder = scratchFolder({ results: 'old' });
  function* failing() {
    yield Buffer.from('new');
    throw new Error('stopped');
  }
  expect(() => writeWhole(join(folder, 'results'), failing())).toThrow('stopped');
  expect([readdirSync(folder), readFileSync(join(folder, 'results'), 'utf8')]).toEqual([['results'], 'old']);
});

// Each file was saved by the deck beside it, with the release that brought its format. Never write them again.
test.each(readdirSync('test/fixtures').filter((name) => name.endsWith('.restart')))(
  '%s still continues as its deck does',
  async (name) => {
    const deck = readFileSync(join('test/fixtures', name.replace('.restart', '.inp')), 'utf8');
    const ending = 'compute displacements for loading history step 6\noutput displacements "tip"';
    const directory = scratchFolder();
    copyFileSync(join('test/fixtures', name), join(directory, name));
    const [unbroken, continued] = [
      await run(deck + ending, { conventions: 'warp3d' }),
      await run(`retrieve from file "${name}"\n${ending}`, { directory }),
    ];
    for (const quantity of ['displacements', 'velocities', 'temperatures'] as const)
      expectClose(continued.simulation.atNodes(quantity).data, unbroken.simulation.atNodes(quantity).data, 1e-7);
    const basics = ({ simulation }: typeof unbroken) =>
      simulation.atPoints('stresses').data.filter((_, k) => k % 26 < 11);
    expectClose(basics(continued), basics(unbroken), 1e-7);
  },
);

// Each was written after two steps of the deck beside it, with a report. Never write them again.
test.each(readdirSync('test/fixtures').filter((name) => name.endsWith('.checkpoint')))(
  '%s still resumes',
  async (name) => {
    const deck = readFileSync(join('test/fixtures', name.replace(/_\d+\.checkpoint/, '.inp')), 'utf8');
    const directory = scratchFolder({ [name]: readFileSync(join('test/fixtures', name)) });
    // No option asks for the conventions with which such a file goes on.
    const choice = vi.spyOn(Model.prototype, 'setConventions').mockImplementation(function (this: Model) {
      this.data.conventions = conventionsOf('warp3d', CORRECTIONS_OF_FORMAT_1);
    });
    const unbroken = await run(deck, { conventions: 'warp3d' }).finally(() => choice.mockRestore());
    const resumed = await run(deck, { directory, resume: true });
    expect(resumed.printed).toContain(`resumed from ${name} after step 2`);
    expect([resumed.simulation.killedElements, resumed.files]).toEqual([
      [1],
      expect.arrayContaining([expect.stringMatching(/html$/)]),
    ]);
    for (const quantity of ['displacements', 'velocities', 'reactions'] as const)
      expectClose(resumed.simulation.atNodes(quantity).data, unbroken.simulation.atNodes(quantity).data, 1e-7);
  },
);
