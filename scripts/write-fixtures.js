// Writes the fixtures of a restart format with a built release, and records how that release goes on from each.
// Run it with: TMPDIR=/opt node scripts/write-fixtures.js path/to/release test/released/format-2
// The files hold the path of their plug-in, which is why they are made in a folder that says nothing of the machine.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import {
  answerOf,
  DECKS,
  declaredStates,
  differences,
  halvesOf,
  MATERIAL_FIXTURES,
  unpack,
  WAYS,
} from '../test/released/continuation.js';

const upTo = (first, last) => Array.from({ length: last - first + 1 }, (_, k) => first + k);
const BY_DECK = 'retrieve';
const BY_PROGRAM = 'Simulation.retrieve';

/**
 * Each is saved after its `step`. A run is `killed` in the next step, unless it is `interrupted` there or has `finished`.
 * All are resumed, and most are `also` retrieved. A program can only do that if the deck just computes after its mark.
 */
const FIXTURES = {
  metals: { step: 4, also: BY_PROGRAM },
  papers: { step: 4, also: BY_PROGRAM },
  crystals: { step: 4, also: BY_PROGRAM, polycrystals: upTo(1, 12) },
  plugins: { step: 2, also: BY_PROGRAM },
  elements: { step: 3, also: BY_PROGRAM, lines: upTo(13, 22) },
  commands: { step: 4, also: BY_DECK, options: { report: true, vtk: true, patranNames: '1994' } },
  imported: { step: 2, ending: 'interrupted', options: { report: true }, polycrystals: [12, 31] },
  finished: { step: 2, also: BY_DECK, ending: 'finished', restartFile: 'finished_db' },
  retrieved: { step: 3, also: BY_DECK, needs: 'finished' },
  unstarted: { deck: 'dynamics.inp', step: 0, also: BY_PROGRAM },
  dynamics: { step: 3, also: BY_PROGRAM },
  'reused-factor': { deck: 'solvers.inp', step: 2, options: { solver: 'reused-factor' } },
  multigrid: { deck: 'solvers.inp', step: 2, also: BY_DECK, options: { solver: 'multigrid' } },
  contact: { step: 3, also: BY_PROGRAM },
  joints: { step: 5, also: BY_PROGRAM },
  pressure: { step: 3, also: BY_PROGRAM },
  cut: { step: 3, also: BY_DECK },
  gurson: { step: 5, also: BY_DECK },
  smcs: { step: 5, ending: 'interrupted', also: BY_PROGRAM },
  fading: { step: 5 },
  release: { step: 4, also: BY_PROGRAM },
  front: { step: 4, also: BY_DECK, ending: 'interrupted' },
  cohesive: { step: 6, also: BY_PROGRAM, lines: upTo(1, 3) },
  control: { step: 4, also: BY_DECK },
  'control-start': { deck: 'control.inp', step: 1 },
  domains: { step: 4, also: BY_DECK },
};

/** A continued run reads no results, models or pictures, so they are not kept. */
const IS_KEPT = /^(energy|deleted|removed|progress|packets|printout|tables|finished_db)$|\.(csv|pvd)$/;

/** Only `resume` remembers the flags of a run, so only it adds to the series of `--vtk`. */
const FROM_FLAGS = /^times of commands\.pvd$/;

const [release, target] = process.argv.slice(2).map((path) => resolve(path));
if (!target) throw new Error('give the folder of a built release, and a new folder to write to');
if (existsSync(target)) throw new Error(`${target} exists, and released fixtures are never written again`);

const load = (file) => import(pathToFileURL(join(release, 'dist', file)).href);
const library = await load('index.js');
const { MATERIAL_MODELS } = await load('materials/registry.js');
const { CRYSTAL_PARAMETERS } = await load('materials/crystal/crystal.js');

const scratch = join(tmpdir(), 'weft3d-fixtures');
let folderCount = 0;
function newFolder() {
  const folder = join(scratch, String(++folderCount));
  mkdirSync(folder);
  return folder;
}

/** A table of numbers, or a record of plain values, takes one line. */
function jsonText(value, indent = '') {
  const isFlat = (part) =>
    typeof part !== 'object' ||
    part === null ||
    (Array.isArray(part) && part.every((each) => typeof each !== 'object'));
  const isLine =
    isFlat(value) ||
    (Array.isArray(value)
      ? value.every(isFlat) && typeof value[0]?.[0] !== 'string'
      : Object.values(value).every(isFlat));
  if (isLine) return JSON.stringify(value);
  const inner = `${indent}  `;
  const lines = Object.entries(value)
    .filter(([, part]) => part !== undefined)
    .map(([key, part]) => `${inner}${Array.isArray(value) ? '' : `${JSON.stringify(key)}: `}${jsonText(part, inner)}`);
  return Array.isArray(value) ? `[\n${lines.join(',\n')}\n${indent}]` : `{\n${lines.join(',\n')}\n${indent}}`;
}

/** Twelve digits are ample for a comparison to eight. */
function rounded({ exact, close }) {
  const round = (rows) => rows.map((row) => row.map((number) => Number(number.toPrecision(12))));
  const quantities = Object.entries(close).filter(([, rows]) => rows.length > 0);
  return { exact, close: Object.fromEntries(quantities.map(([name, rows]) => [name, round(rows)])) };
}

/** Returns a folder with the files as the run left them. */
async function runToCheckpoint({ deck, step, ending = 'killed', options, needs }, plugins) {
  const directory = newFolder();
  cpSync(join(DECKS, 'parts'), join(directory, 'parts'), { recursive: true });
  if (needs) unpack({ folder: join(target, needs), deck }, directory);
  for (const name of readdirSync(directory).filter((each) => each.endsWith('.checkpoint')))
    rmSync(join(directory, name));
  cpSync(join(DECKS, deck), join(directory, deck));
  if (ending === 'finished') writeFileSync(join(directory, deck), halvesOf(deck)[0]);

  const left = ending === 'killed' ? newFolder() : directory;
  const controller = new AbortController();
  const onEvent = (event) => {
    if (event.kind !== 'iteration' || event.step <= step || controller.signal.aborted) return;
    // A kill leaves the files as they are in mid-step, without the checkpoint that an interruption adds.
    if (ending === 'killed') cpSync(directory, left, { recursive: true });
    controller.abort();
  };
  const checkpoint = { steps: Math.max(step, 1) };
  const settings = { ...options, directory, plugins, threads: 1, checkpoint, onEvent, signal: controller.signal };
  const { status, diagnostics } = await library.runDeck({ file: deck }, settings);
  if (status !== (ending === 'finished' ? 'done' : 'interrupted'))
    throw new Error(`${deck} is ${status}: ${diagnostics.at(-1)?.message}`);
  return left;
}

/** Returns the path of its restart file. */
async function writeFixture(name, plan, plugins) {
  const { deck, step, options, also, lines, polycrystals } = plan;
  const left = await runToCheckpoint(plan, plugins);
  const checkpoint = readdirSync(left).find((file) => file.endsWith(`_${String(step).padStart(7, '0')}.checkpoint`));
  const folder = join(target, name);
  mkdirSync(folder, { recursive: true });
  for (const file of readdirSync(left).filter((each) => each === checkpoint || IS_KEPT.test(each)))
    writeFileSync(join(folder, `${file}.gz`), gzipSync(readFileSync(join(left, file)), { level: 9 }));

  const restartFile = plan.restartFile ?? checkpoint;
  const fixture = { deck, checkpoint, restartFile, solver: options?.solver, lines, polycrystals };
  const opened = library.Simulation.retrieve(join(left, restartFile), { plugins, threads: 1 });
  fixture.opened = rounded(answerOf(opened, fixture));
  await opened.close();
  fixture.ways = {};
  for (const way of also ? ['resume', also] : ['resume']) {
    const directory = newFolder();
    unpack({ folder, deck }, directory);
    const answer = await WAYS[way](library, fixture, { directory, plugins, threads: 1 });
    fixture.continued ??= rounded(answer);
    const lacks = ['exact', 'close'].flatMap((part) =>
      Object.keys(fixture.continued[part]).filter(
        (key) => !answer[part][key] || (way !== 'resume' && FROM_FLAGS.test(key)),
      ),
    );
    // One answer stands for all ways, so the release itself must give it in each.
    const [difference] = differences(answer, fixture.continued, lacks);
    if (difference) throw new Error(`${name} goes on differently by ${way}: ${difference}`);
    fixture.ways[way] = { lacks, warnings: answer.warnings, files: answer.files };
  }
  writeFileSync(join(folder, 'answers.json'), `${jsonText(fixture)}\n`);
  return join(left, restartFile);
}

const describeParameters = (parameters) =>
  parameters.map(({ name, kind, keywords, initial, choices, count, isRepeated, takesAnyWord }) => ({
    ...{ name, kind, keywords },
    ...{ initial, choices, count, isRepeated, takesAnyWord },
  }));

function writeDeclarations(states) {
  const models = MATERIAL_MODELS.map(({ name, keyword, parameters }) => {
    const layouts = [...new Set(states.flatMap((each) => each[name] ?? []))];
    if (layouts.length === 0) throw new Error(`no deck has a material of the model ${name}`);
    return { name, keyword, states: layouts, parameters: describeParameters(parameters) };
  });
  const { parameters, growth } = new library.Model();
  const crystal = describeParameters(CRYSTAL_PARAMETERS);
  const declarations = { solution: parameters, growth: growth.parameters, models, crystal };
  writeFileSync(join(target, 'declarations.json'), `${jsonText(declarations)}\n`);
}

mkdirSync(scratch);
try {
  const plugin = join(scratch, 'plugin.mjs');
  cpSync(join(DECKS, 'parts/plugin.js'), plugin);
  const plugins = [await library.loadPlugin(plugin)];
  const states = [];
  for (const [name, plan] of Object.entries(FIXTURES)) {
    const file = await writeFixture(name, { deck: `${name}.inp`, ...plan }, plugins);
    if (MATERIAL_FIXTURES.includes(name))
      states.push(await declaredStates(library, MATERIAL_MODELS, file, { plugins }));
    console.log(`${name} is written`);
  }
  writeDeclarations(states);
} finally {
  rmSync(scratch, { recursive: true });
}
