// Goes on from a fixture and gathers the answer. The tests do so with today's library, and the script that writes
// fixtures with that of a release, so each function is handed its library.

import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

const HERE = fileURLToPath(new URL('.', import.meta.url));
export const DECKS = join(HERE, 'decks');
export const PLUGIN = join(DECKS, 'parts/plugin.js');
/** These have every material model among them. */
export const MATERIAL_FIXTURES = ['metals', 'papers', 'crystals', 'elements'];

const MARK = 'c  The fixture is saved from here on.\n';
const ENERGIES = ['kinetic', 'internal', 'plastic', 'killed', 'killedPlastic'];
const TOLERANCE = 1e-8;
/** Round-off in a quiet element comes from its loaded neighbours, so no row is judged by less than this share of all. */
const LEAST_SCALE = 0.01;

export const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

export const formatFolders = () =>
  readdirSync(HERE)
    .filter((name) => /^format-\d+$/.test(name))
    .map((name) => join(HERE, name));

export const fixturesIn = (format) =>
  readdirSync(format, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => ({ name, folder: join(format, name), ...readJson(join(format, name, 'answers.json')) }));

/** The text of a deck before its mark, and after it. */
export function halvesOf(deck) {
  const halves = readFileSync(join(DECKS, deck), 'utf8').split(MARK);
  if (halves.length !== 2) throw new Error(`${deck} must have one line "${MARK.trim()}"`);
  return halves;
}

/** Fills a folder with the deck, and with the files that its run left. */
export function unpack({ folder, deck }, directory) {
  cpSync(join(DECKS, 'parts'), join(directory, 'parts'), { recursive: true });
  cpSync(join(DECKS, deck), join(directory, deck));
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.gz')))
    writeFileSync(join(directory, basename(name, '.gz')), gunzipSync(readFileSync(join(folder, name))));
}

function columnsOf(array, first, count) {
  return Array.from({ length: array.shape[0] }, (_, row) =>
    Array.from({ length: count }, (_, column) => array.get(row, first + column)),
  );
}

const flatten = (array) =>
  array.dimension === 0
    ? [array.get()]
    : Array.from({ length: array.shape[0] }, (_, index) => flatten(array.pick(index))).flat();

/** Each quantity is a list of rows, and a row is compared on the scale of its largest number. */
function quantitiesOf(simulation, { lines = [], polycrystals = [] }) {
  const { energies } = simulation;
  const stresses = simulation.atCentres('stresses');
  const atNodes = (quantity) => [flatten(simulation.atNodes(quantity))];
  const atFirstPoint = (quantity) =>
    lines.map((element) => flatten(simulation.atPoints(quantity, [element]).pick(0, 0)));
  const ofGrains = (field) => polycrystals.map((element) => flatten(simulation.grains(element)[field].pick(0)));
  return {
    time: [[simulation.time]],
    displacements: atNodes('displacements'),
    reactions: atNodes('reactions'),
    temperatures: atNodes('temperatures'),
    ...(energies.kinetic > 0 && { velocities: atNodes('velocities'), accelerations: atNodes('accelerations') }),
    stresses: columnsOf(stresses, 0, 6),
    'work density': columnsOf(stresses, 6, 1),
    c1: columnsOf(stresses, 8, 1),
    c2: columnsOf(stresses, 9, 1),
    c3: columnsOf(stresses, 10, 1),
    strains: columnsOf(simulation.atCentres('strains'), 0, 6),
    'forces of bars, links and interfaces': atFirstPoint('stresses').map((row) => row.filter(Number.isFinite)),
    orientations: ofGrains('orientations'),
    slips: ofGrains('slips'),
    'plastic strains of grains': ofGrains('plasticStrains'),
    energies: [ENERGIES.map((part) => energies[part])],
  };
}

export const answerOf = (simulation, fixture) => ({
  exact: { step: simulation.step, killed: simulation.killedElements, released: simulation.releasedNodes },
  close: quantitiesOf(simulation, fixture),
});

/** What the growing files of a run hold, for the steps before the restart too. */
function recordsIn(directory) {
  const records = {};
  for (const name of readdirSync(directory).sort()) {
    const text = () => readFileSync(join(directory, name), 'utf8');
    const table = () =>
      text()
        .trim()
        .split('\n')
        .map((line) => line.split(','));
    const column = (rows, index) => [rows.map((row) => Number(row[index]))];
    if (name.endsWith('_history.csv')) {
      const [headings, ...rows] = table();
      for (const [index, heading] of headings.entries()) records[`history of ${heading}`] = column(rows, index);
    } else if (name.endsWith('_fracture.csv')) {
      for (const quantity of ['J', 'KI plane strain'])
        records[quantity] = column(
          table().filter((row) => row[9] === quantity),
          10,
        );
    } else if (name.endsWith('.pvd'))
      records[`times of ${name}`] = column([...text().matchAll(/timestep="(.*?)"/g)], 1);
    else if (name.endsWith('.html')) {
      const { frames, poleFigures } = JSON.parse(/id="content">(.*?)<\/script>/s.exec(text())[1]);
      records['steps of the report'] = [frames.map(({ step }) => step)];
      records['pole figures of the report'] = [[poleFigures.length]];
    } else if (['energy', 'deleted', 'removed'].includes(name))
      records[`steps of ${name}`] = column([...text().matchAll(/^ *(\d+) +[-\d]/gm)], 1);
  }
  return records;
}

async function runToEnd(library, deck, fixture, { read = answerOf, ...options }) {
  let printed = '';
  const cuts = [];
  const { status, diagnostics, simulation, files } = await library.runDeck(deck, {
    ...options,
    print: (text) => {
      printed += text;
    },
    onEvent: (event) => event.kind === 'cut' && cuts.push(event.step),
  });
  if (status !== 'done')
    throw new Error(`${status}: ${diagnostics.map(({ line, message }) => `${line}: ${message}`).join('\n')}`);
  const { exact, close } = read(simulation, fixture);
  return {
    exact: { ...exact, cuts },
    close: { ...close, ...recordsIn(options.directory) },
    printed,
    warnings: diagnostics.map(({ line, message }) => ({ line, message })),
    files: files.filter((file) => existsSync(file)).map((file) => basename(file)),
  };
}

/** The ways to go on from a fixture that is unpacked in `options.directory`. `options.read` may replace `answerOf`. */
export const WAYS = {
  resume: (library, fixture, options) =>
    runToEnd(library, { file: fixture.deck }, fixture, { ...options, resume: true }),

  retrieve(library, fixture, options) {
    const text = `retrieve from file '${fixture.restartFile}'\n${halvesOf(fixture.deck)[1]}`;
    return runToEnd(library, { text }, fixture, { ...options, solver: fixture.solver });
  },

  async 'Simulation.retrieve'(library, fixture, { directory, read = answerOf, ...options }) {
    const warnings = [];
    const simulation = library.Simulation.retrieve(join(directory, fixture.restartFile), {
      ...options,
      solver: fixture.solver,
      onEvent: ({ kind, message }) => kind === 'warning' && warnings.push({ line: 0, message }),
    });
    const opened = read(simulation, fixture);
    await simulation.solve(fixture.continued.exact.step).finally(() => simulation.close());
    return { ...read(simulation, fixture), opened, warnings };
  },
};

const largest = (numbers) => numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);

function misfitsOf(name, found, recorded) {
  if (found?.length !== recorded.length) return [`${name} has ${found?.length} rows, and had ${recorded.length}`];
  const leastScale = LEAST_SCALE * largest(recorded.flat());
  return recorded.flatMap((row, r) => {
    if (found[r].length !== row.length)
      return [`${name} has ${found[r].length} numbers in row ${r}, and had ${row.length}`];
    const allowed = TOLERANCE * Math.max(largest(row), leastScale);
    const c = row.findIndex((value, k) => !(Math.abs(found[r][k] - value) <= allowed));
    return c < 0 ? [] : [`${name}[${r}][${c}] is ${found[r][c]}, and was ${row[c]}`];
  });
}

/** A sentence for each way in which an answer departs from the recorded one, apart from what it `lacks` by its way. */
export function differences(found, recorded, lacks = []) {
  const keysOf = (part) => Object.keys(part).filter((key) => !lacks.includes(key));
  const unequal = keysOf(recorded.exact).filter((key) => String(found.exact[key]) !== String(recorded.exact[key]));
  return [
    ...unequal.map((key) => `${key} is [${found.exact[key]}], and was [${recorded.exact[key]}]`),
    ...keysOf(recorded.close).flatMap((key) => misfitsOf(key, found.close[key], recorded.close[key])),
  ];
}

/** For each model, the state variables that it declares for the materials of a restart file while that is opened. */
export async function declaredStates(library, models, file, options) {
  const layouts = {};
  const originals = models.map(({ state }) => state);
  for (const [k, model] of models.entries())
    model.state = (properties) => {
      const variables = originals[k].call(model, properties);
      layouts[model.name] ??= new Set();
      layouts[model.name].add(variables.map(({ name, size }) => `${name} ${size}`).join(', '));
      return variables;
    };
  try {
    await library.Simulation.retrieve(file, options).close();
  } finally {
    for (const [k, model] of models.entries()) model.state = originals[k];
  }
  return Object.fromEntries(Object.entries(layouts).map(([name, found]) => [name, [...found]]));
}
