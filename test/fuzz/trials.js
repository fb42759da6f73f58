// One mutated input, made from its number, and the verdict on what the program does with it.

import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runPointDeck } from '../../dist/decks/warp3d/point-deck.js';
import { FileError, runDeck, Simulation } from '../../dist/index.js';
import { readContainer, writeContainer } from '../../dist/store/container.js';
import { mutateBytes, mutateText, mutateTree, randomFrom } from './mutations.js';

// Opening a saved model repeats its warnings.
process.removeAllListeners('warning');

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SAMPLES = join(ROOT, 'test/samples');
const read = (...parts) => readFileSync(join(...parts), 'latin1');
const blocksOf = (language) =>
  readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .flatMap((page) => [...read(ROOT, 'docs', page).matchAll(new RegExp(`\`\`\`${language}\n([^\`]*)\`\`\``, 'g'))])
    .map((match) => match[1]);

const PATHS = blocksOf('point');
/** Each material of the manual, in a brick. */
const BRICKS = PATHS.map(
  (text) => `${text.slice(0, text.search(/^path/m))}mesh box size 1 1 1 divisions 1 1 1
elements\n all nonlinear material ${/^material (\S+)/m.exec(text)[1]}
constraints\n "xmin" u 0\n "ymin" v 0\n "zmin" w 0\n "zmax" w -0.002\nloading press\n nonlinear\n steps 1-2 constraints 1
solution parameters\n convergence test norm res tol 0.1\n adaptive on\ncompute displacements for loading press step 2
output stresses 1\noutput flat text states\n`,
);
const OWN = [
  read(SAMPLES, 'tear.inp').replace('step 6', 'step 2').replace('step 16', 'step 3').replace('0.075', '0.0501'),
  read(SAMPLES, 'truss.inp'),
  read(SAMPLES, 'grains.inp'),
];
const DECKS = [
  ...OWN,
  ...OWN,
  `${read(ROOT, 'test/fixtures/version-1.inp')}output stresses all\n`,
  ...blocksOf('warp3d').filter((text) => !/input\/|retrieve|mesh box/.test(text)),
];
const MESHES = readdirSync(join(SAMPLES, 'parts')).filter((name) => /\.(abq|msh|out)$/.test(name));

/** A changed name of a file must not lead out of the scratch folder. */
const staysInside = (before, after) =>
  !after.includes('..') && !/(^|[^s])[/\\~]/.test(after.replace(/^c .*/gm, '')) && before !== after;

function mutated(text, random, others) {
  for (;;) {
    let result = text;
    for (let count = random.pick([1, 1, 1, 2, 3]); count > 0; count--) result = mutateText(result, random, others);
    if (staysInside(text, result)) return result;
  }
}

const solve =
  (text, options = {}) =>
  (directory, print) =>
    runDeck(
      { text: Buffer.from(text, 'latin1') },
      { directory, print, threads: 1, signal: AbortSignal.timeout(400), ...options },
    );

function deckTrial(random, folder) {
  const choice = random.below(10);
  if (choice === 0) {
    // A leg of very many steps is long, and no hang.
    const text = mutated(random.pick(PATHS), random, PATHS).replace(/(steps\s+\d\d)\d+/gi, '$1');
    return { shown: text, run: (directory, print) => runPointDeck({ text }, { directory, print }) };
  }
  if (choice === 1) {
    const [deck, part] = random.pick([
      [OWN[0], 'each.inp'],
      [OWN[1], 'truss-mesh.inp'],
      [OWN[2], 'angles.txt'],
    ]);
    const text = mutated(read(SAMPLES, 'parts', part), random, DECKS);
    writeFileSync(join(folder, 'parts', part), text, 'latin1');
    return { shown: text, run: solve(deck) };
  }
  const text = mutated(random.pick(choice < 4 ? BRICKS : DECKS), random, [...DECKS, ...DECKS, ...BRICKS]);
  return {
    shown: text,
    run: solve(text, { vtk: choice === 8, report: choice === 9, checkpoint: choice > 6 ? { steps: 9 } : undefined }),
  };
}

function meshTrial(random, folder) {
  const name = random.pick(MESHES);
  const text = read(SAMPLES, 'parts', name);
  const kin = MESHES.filter((other) => other.slice(-3) === name.slice(-3) && !other.includes('binary'));
  const changed = name.includes('binary')
    ? mutateBytes(Buffer.from(text, 'latin1'), random).toString('latin1')
    : mutated(
        text,
        random,
        kin.map((other) => read(SAMPLES, 'parts', other)),
      );
  writeFileSync(join(folder, 'parts', name), changed, 'latin1');
  const deck = read(SAMPLES, 'press.inp').replace('cube.abq', name.replace('top', 'cube'));
  return { shown: name.includes('binary') ? name : changed, run: solve(deck, { vtk: true }) };
}

const checkpoints = new Map();

/** Of the deck without its last commands. */
async function checkpointOf(deck) {
  if (!checkpoints.has(deck)) {
    const directory = mkdtempSync(join(tmpdir(), 'weft3d-fuzz-'));
    cpSync(join(SAMPLES, 'parts'), join(directory, 'parts'), { recursive: true });
    const options = { directory, threads: 1, checkpoint: { steps: 100 }, report: true, solver: 'reused-factor' };
    const name = (await runDeck({ text: deck }, options)).files.find((file) => file.endsWith('.checkpoint'));
    checkpoints.set(deck, { name: name.slice(directory.length + 1), bytes: readFileSync(name) });
    rmSync(directory, { recursive: true });
  }
  return checkpoints.get(deck);
}

/** Most are sealed again with a right checksum, or they would all end at that. */
async function restartTrial(random, folder) {
  const deck = random.pick(DECKS).replace(/^stop\n/m, '');
  const { name, bytes } = await checkpointOf(deck);
  const file = join(folder, name);
  const isSealed = random.below(10) > 0;
  writeFileSync(file, isSealed ? bytes : mutateBytes(bytes, random));
  let shown = 'bytes';
  if (isSealed) {
    const { version, contents } = readContainer(file, Infinity);
    shown = mutateTree(contents, random);
    writeContainer(file, version, contents);
  }
  const step = Number(/(\d+)\.checkpoint/.exec(name)[1]) + 1;
  const more = `loading more\n nonlinear\n step ${step} constraints 1\ncompute displacements for loading more step ${step}
output stresses all displacements all\noutput flat text states\noutput flat text element stresses\nsave\n`;
  const isResumed = random.below(2) === 0;
  return {
    shown: `${name} ${shown}`,
    mustBeRefused: !isSealed && !readFileSync(file).equals(bytes),
    run: isResumed ? solve(deck + more, { resume: true }) : solve(`retrieve from file '${name}'\n${more}`),
  };
}

export const TRIALS = { deck: deckTrial, mesh: meshTrial, restart: restartTrial };

function findNaN({ simulation, files }, printed, input) {
  const written = files.filter(
    (file) => !/\.(html|vtu|bpf|checkpoint)$|_db$|stream|w[ne]b/.test(file) && statSync(file).isFile(),
  );
  // The trace of an iteration that is given up may show anything, and the echo shows the input.
  const tables = printed.replace(
    /newton convergence tests[\s\S]*?\n\n|^ {7}.*[a-df-z]{2}.*$|>> (warning|step).*/gm,
    (part) => (/^ {7}/.test(part) && !input.includes(part.trim()) ? part : ''),
  );
  const line = [tables, ...written.map((file) => read(file))].join('\n').match(/^.*\b(NaN|Infinity)\b.*$/m)?.[0];
  if (line && !/NaN|Infinity/.test(input)) return line;
  if (!simulation) return undefined;
  const arrays = ['displacements', 'velocities', 'reactions'].map((quantity) => simulation.atNodes(quantity).data);
  const values = [
    ...arrays,
    simulation.atCentres('stresses').data,
    Object.values(simulation.energies),
    [simulation.time],
  ];
  return values.every((array) => array.every(Number.isFinite)) ? undefined : 'in the results';
}

/** Whatever a run has come to must open again. */
async function findUnreadable({ simulation, files }, folder) {
  if (!simulation) return undefined;
  const file = files.findLast((name) => name.endsWith('.checkpoint')) ?? join(folder, 'last_db');
  if (file.endsWith('_db')) simulation.save(file);
  try {
    await Simulation.retrieve(file, { threads: 1 }).close();
  } catch (error) {
    return error.message;
  }
}

/** Returns how the run ended, and the fault if there is one. */
export async function runTrial(kind, number) {
  const folder = mkdtempSync(join(tmpdir(), 'weft3d-fuzz-'));
  cpSync(join(SAMPLES, 'parts'), join(folder, 'parts'), { recursive: true });
  const { shown, run, mustBeRefused } = await TRIALS[kind](randomFrom(Math.imul(number, 0x9e3779b1)), folder);
  let printed = '';
  try {
    const outcome = await run(folder, (text) => {
      if (printed.length < 1e6) printed += text;
    });
    const { status, diagnostics } = outcome;
    const errors = diagnostics.filter(({ severity, file, line }) => severity === 'error' && file && line >= 1);
    const nan = findNaN(outcome, printed, shown);
    const fault =
      (nan && `not a number: ${nan}`) ||
      ((status === 'done') !== (errors.length === 0) && `${status} with ${errors.length} located errors`) ||
      (await findUnreadable(outcome, folder)) ||
      (mustBeRefused && status !== 'bad input' && 'damage was not noticed');
    return { status, shown, fault };
  } catch (error) {
    if (error instanceof FileError) return { status: 'bad input', shown };
    return { status: 'crash', shown, fault: error.stack.split('\n').slice(0, 4).join('\n') };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
