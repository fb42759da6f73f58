import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { type DeckOptions, runDeck, type Simulation } from '../../src/index.js';

/** A folder that is removed after the test. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'weft3d-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** One with the files that the decks of test/samples read. */
export function samplesFolder(changes: Record<string, string> = {}) {
  const parts = readdirSync('test/samples/parts').map((name) => [
    `parts/${name}`,
    readFileSync(`test/samples/parts/${name}`),
  ]);
  return scratchFolder({ ...Object.fromEntries(parts), ...changes });
}

export async function attempt(text: string | Uint8Array, options: DeckOptions = {}) {
  const directory = options.directory ?? scratchFolder();
  let printed = '';
  const print = (piece: string) => {
    printed += piece;
  };
  const outcome = await runDeck({ text, name: 'deck' }, { threads: 1, print, ...options, directory });
  const messages = (severity: string) =>
    outcome.diagnostics
      .filter((each) => each.severity === severity)
      .map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`);
  const bytes = (name: string) => readFileSync(join(directory, name));
  const lines = (name: string) => bytes(name).toString().split('\n');
  return {
    ...outcome,
    simulation: outcome.simulation as Simulation,
    directory,
    printed,
    errors: messages('error'),
    warnings: messages('warning'),
    bytes,
    lines,
  };
}

export async function run(text: string | Uint8Array, options: DeckOptions = {}) {
  const outcome = await attempt(text, options);
  expect(outcome.errors).toEqual([]);
  expect(outcome.status).toBe('done');
  return outcome;
}

/** Runs a deck of input/ with one piece of its text replaced, which is how the long ones are cut short. */
export function runInput(name: string, piece = '', replacement = '') {
  const directory = scratchFolder();
  cpSync('input', directory, { recursive: true });
  const deck = readFileSync(`input/${name}.inp`, 'utf8');
  expect(deck).toContain(piece);
  return run(deck.replace(piece, replacement), { directory });
}

const CUBE = {
  material: 'material steel\n properties linear_elastic e 1000 nu 0.25',
  sizes: 'number of nodes 8 elements 1',
  elements: 'elements\n 1 type l3disop linear material steel',
  coordinates: 'coordinates\n 1 0 0 0\n 2 1 0 0\n 3 1 1 0\n 4 0 1 0\n 5 0 0 1\n 6 1 0 1\n 7 1 1 1\n 8 0 1 1',
  incidences: 'incidences\n 1 1-8',
  constraints: 'constraints\n plane x=0 symmetry\n plane y=0 symmetry\n plane z=0 symmetry',
  loads: 'loading pull\n nodal loads\n 2 3 6 7 force_x 2.5',
  steps: 'loading history\n nonlinear\n steps 1-10 pull 1.0',
  parameters: 'nonlinear analysis parameters\n convergence test norm res tol 1e-6',
  settings: '',
  compute: 'compute displacements for loading history step 1',
  output: '',
};

/** A unit cube with E = 1000 and ν = 0.25, whose stress along x grows by 10 in each step. Any part can be replaced. */
export function cubeDeck(parts: Partial<typeof CUBE> = {}): string {
  return `structure cube\n${Object.values({ ...CUBE, ...parts })
    .filter(Boolean)
    .join('\n')}\nstop\n`;
}

/** Two unit cubes side by side along x, with E = 1000 and 3000, which are stretched together by 0.01 along z. */
export const JOINED_DECK = cubeDeck({
  material: `${CUBE.material}\nmaterial stiff\n properties linear_elastic e 3000 nu 0.25`,
  sizes: 'mesh box size 2 1 1 divisions 2 1 1',
  elements: 'elements\n 1 material steel\n 2 material stiff',
  coordinates: '',
  incidences: '',
  constraints: `${CUBE.constraints}\n "zmax" w 0.01`,
  loads: 'loading pull\n nodal loads\n 1 force_x 0',
});
