// The examples of the manual, and the decks in input/.

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { runPointDeck } from '../src/decks/warp3d/point-deck.js';
import { runDeck } from '../src/index.js';
import { run, scratchFolder } from './support/decks.js';
import { LIBRARY } from './support/library.js';
import { expectClose } from './support/numbers.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocksOf = (page: string, language: string) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\n([^\`]*(?:\`[^\`]+)*)\`\`\``, 'g'))].map(
    (match) => match[1],
  );

test('the decks of the manual run, each after those before it on its page', { tags: ['slow'] }, async () => {
  expect(PAGES.flatMap((page) => blocksOf(page, 'warp3d')).length).toBeGreaterThan(1);
  for (const page of PAGES) {
    const directory = scratchFolder();
    cpSync('input', join(directory, 'input'), { recursive: true });
    for (const deck of blocksOf(page, 'warp3d')) expect((await run(deck, { directory })).warnings).toEqual([]);
  }
});

test.each(PAGES.flatMap((page) => blocksOf(page, 'ts')))(
  'program %# of the manual prints what its comment says',
  { tags: ['slow'] },
  (program) => {
    const [plugin] = blocksOf('docs/library.md', 'js');
    const cwd = scratchFolder({ 'program.mjs': program, 'plugin.mjs': plugin });
    cpSync('input', join(cwd, 'input'), { recursive: true });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(resolve('.'), join(cwd, 'node_modules/weft3d'), 'junction');
    const { stdout, stderr } = spawnSync(process.execPath, ['program.mjs'], { cwd, encoding: 'utf8' });
    expect([stdout, stderr]).toEqual([`${/console\.log.*\/\/ (.*)/.exec(program)?.[1]}\n`, '']);
  },
);

test.each(PAGES.flatMap((page) => blocksOf(page, 'point')))(
  'path %# of the manual runs, with a true tangent',
  (text) => {
    const directory = scratchFolder();
    const { status, diagnostics } = runPointDeck({ text }, { directory, checkTangent: true });
    expect([status, diagnostics, readdirSync(directory).length]).toEqual(['done', [], 2]);
  },
);

test('the manual has an example of each composed material', () => {
  const examples = blocksOf('docs/materials.md', 'point').map((text) => /properties (\w+)/.exec(text)?.[1]);
  expect(new Set(examples)).toEqual(new Set(Object.values(LIBRARY).map(([model]) => model)));
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const targets = [...readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]+)/g)].map((match) =>
    join(dirname(page), match[1]),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test("the tube unloads elastically, by Lamé's stresses, into compression at its bore", async () => {
  const directory = scratchFolder();
  const hoopStress = async (name: string) => {
    const { diagnostics, simulation } = await runDeck({ file: resolve('input', name) }, { directory });
    expect(diagnostics).toEqual([]);
    const [xx, yy, , xy] = [0, 1, 2, 3].map((k) => simulation?.atCentres('stresses').get(0, k) as number);
    const [sin, cos] = [Math.sin(Math.PI / 32), Math.cos(Math.PI / 32)];
    return xx * sin * sin + yy * cos * cos - 2 * xy * sin * cos;
  };
  const [loaded, unloaded] = [await hoopStress('tube.inp'), await hoopStress('tube-unload.inp')];
  expectClose(loaded - unloaded, (280 / 3) * (1 + (200 / 106.25) ** 2), 0.01);
  expect(unloaded).toBeLessThan(-150);
});
