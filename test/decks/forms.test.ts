import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runDeck, type Simulation } from '../../src/index.js';
import { attempt, cubeDeck, run, samplesFolder, scratchFolder } from '../support/decks.js';
import { FORMS } from '../support/forms.js';
import { fingerprint } from '../support/models.js';

const sample = (name: string) => readFileSync(join('test/samples', name), 'utf8');
const withMesh = (name: string) => sample('press.inp').replace('cube.abq', name);
const DECKS = [
  sample('truss.inp'),
  sample('grains.inp'),
  ...['cube.abq', 'wedges.msh', 'neper.msh', 'tet.out'].map(withMesh),
];
const PARTS = readdirSync('test/samples/parts').filter((name) => !name.includes('binary'));
const COMMENTS = { inp: 'c', txt: 'c', abq: '**' };

/** The deck lies with its parts in a folder with blanks and accents, and is run from another. */
async function resultsIn(form: string | undefined) {
  const change = (text: string, name: string) =>
    // The columns of a neutral file have fixed widths.
    !form || (name === 'tet.out' && /tabs|exponents/.test(form)) ? text : FORMS[form](text, COMMENTS[name.slice(-3)]);
  const root = scratchFolder(
    Object.fromEntries([
      ...PARTS.map((name) => [`Größe été/parts/${name}`, change(sample(`parts/${name}`), name)]),
      ...DECKS.map((text, k) => [`Größe été/${k}.inp`, change(text, 'deck.inp')]),
    ]),
  );
  const results = [];
  for (const k of DECKS.keys()) {
    const { diagnostics, simulation } = await runDeck({ file: `Größe été/${k}.inp` }, { directory: root, threads: 1 });
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    results.push([diagnostics.length, fingerprint(simulation as Simulation).toString('base64')]);
  }
  return results;
}

test.each(Object.keys(FORMS))('decks, includes, meshes and orientations give the same bits with %s', async (form) => {
  expect([...DECKS, sample('parts/cube.abq')].some((text) => `${FORMS[form](text, 'c')}` !== text)).toBe(true);
  expect(await resultsIn(form)).toEqual(await resultsIn(undefined));
});

describe('a name', () => {
  const including = (name: string, files: Record<string, string>) =>
    attempt(cubeDeck({ sizes: `*input from file ${name}` }), { directory: scratchFolder(files) });
  const SIZES = 'number of nodes 8 elements 1';

  test.each([
    ['‘John’s sizes – new’', 'John’s sizes – new'],
    ["'Été\\Sizes.INP'", 'e\u0301te\u0301/sizes.inp'],
    ['.\\parts\\sizes', 'parts/sizes'],
  ])('such as %s finds %s', async (name, file) =>
    expect((await including(name, { [file]: SIZES })).errors).toEqual([]),
  );

  test.runIf(process.platform === 'linux')('that may mean two files is refused', async () =>
    expect((await including('SIZES', { Sizes: SIZES, sizes: SIZES })).errors[0]).toMatch(/may mean \w+ or \w+/),
  );
});

describe('what may be read in two ways', () => {
  const material = (properties: string) => ({ material: `material steel\n properties linear_elastic ${properties}` });

  test.each([
    [material('e 1000 nu 0,25'), 'decimal comma'],
    [material('e 210,000 nu 0.25'), 'decimal comma'],
    [material('e 1,000,000'), 'between thousands'],
    [material('e 1.000,5'), 'decimal comma'],
    [{ settings: ' time step 2,5' }, 'decimal comma'],
    [{ settings: ' time step 1,250.5' }, 'between thousands'],
    [{ settings: ' time step 1 000' }, 'part of the number 1'],
    [{ settings: ' time step 1/3' }, 'part of the number 1'],
    [{ settings: ' time step 2.5×10^3' }, 'part of the number 2.5'],
    [{ settings: ' time step 2.5-3' }, 'part of the number 2.5'],
    [{ settings: ' time step \u00ad1' }, 'U+00AD'],
    [{ settings: '\x1b[32m time step 1' }, 'the character U+001B is neither a command'],
    [{ coordinates: '\u200ecoordinates' }, 'the character U+200E is'],
    [{ settings: 'stress-strain curve 1\n 1,5 60,5' }, 'decimal comma'],
    [{ settings: 'stress-strain curve 1\n 0,002,60,5' }, 'decimal comma'],
    [{ settings: 'crystal 1\n properties tau_y 60 tau_v 130,5' }, 'decimal comma, write 130.5'],
    [{ coordinates: 'coordinates\n 1 0,5 1' }, 'decimal comma'],
    [{ loads: 'loading pull\n nodal loads\n 2 force_x 2,5' }, 'decimal comma'],
  ])('is refused with its cause: %j', async (parts, cause) => {
    expect((await attempt(cubeDeck(parts))).errors[0]).toContain(cause);
  });

  test.each([
    ['cube.abq', 'top.abq', '5, 0,5, 0,5, 1,5\n'],
    ['cube.abq', 'top.abq', '5, 0,5\n'],
    ['neper.msh', 'neper.msh', sample('parts/neper.msh').replace('1.5e0', '1,5')],
    ['', 'angles.txt', '1 20,5 35 70\n'],
    ['', 'angles.txt', '1,20,5,35,5,70,5\n'],
  ])('is refused in %s %s (%#)', async (mesh, part, text) => {
    const directory = samplesFolder({ [`parts/${part}`]: text });
    expect((await attempt(mesh ? withMesh(mesh) : DECKS[1], { directory })).errors[0]).toMatch(
      new RegExp(`${part}:.*decimal comma`),
    );
  });

  test('does not include numbers that commas alone part', async () => {
    const deck = cubeDeck();
    const packed = deck.replace(/^ (\d) (\d) (\d) (\d)$/gm, '$1,$2,$3,$4').replace('2 3 6 7', '2,3,6,7');
    expect(fingerprint((await run(packed)).simulation).equals(fingerprint((await run(deck)).simulation))).toBe(true);
  });
});
