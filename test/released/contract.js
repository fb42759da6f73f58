// Uses a built package as its users do, and says what came of it. The tests do so with today's build, and
// scripts/write-contract.js with that of a release, so each function is handed the root of its package.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';

export const RELEASE = fileURLToPath(new URL('0.1.0', import.meta.url));
const PACKAGES = fileURLToPath(new URL('../../node_modules', import.meta.url));

/** `onOutput` gets the process, and all that it has printed so far. */
async function node(cwd, words, { input = '', onOutput } = {}) {
  const child = spawn(process.execPath, words, { cwd });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => {
      printed[stream] += text;
      onOutput?.(child, printed);
    });
  child.stdin.end(input);
  const [status] = await once(child, 'close');
  return { status, ...printed };
}

export const weft3d = (root, cwd, words, options) => node(cwd, [join(root, 'dist/cli/main.js'), ...words], options);

/** Makes the folder a project that has installed the package, with the frozen programs and decks in it. */
function install(root, cwd) {
  for (const folder of ['examples', 'input']) cpSync(join(RELEASE, folder), join(cwd, folder), { recursive: true });
  cpSync(join(RELEASE, 'manual/plugin.mjs'), join(cwd, 'plugin.mjs'));
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }\n');
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(root, join(cwd, 'node_modules/weft3d'), 'junction');
  symlinkSync(join(PACKAGES, 'ml-levenberg-marquardt'), join(cwd, 'node_modules/ml-levenberg-marquardt'), 'junction');
}

/** Each is run with its `words`, after the command line `before`. Where it prints nothing, its result is a `file`. */
export const PROGRAMS = {
  'examples/tension.ts': {},
  // The elements at the bore are strained alike, so round-off decides which are named.
  'examples/hot-spots.ts': {
    isSlow: true,
    before: 'run input/tube.inp',
    words: ['tube_db'],
    ignored: /(?<=^element) \d+/gm,
  },
  'examples/resistance-curve.ts': { before: 'run input/strip.inp', words: ['.'] },
  'examples/plugin.js and latent-hardening.js': {
    before: 'run input/plugged.inp --plugin examples/plugin.js --plugin examples/latent-hardening.js',
    file: 'plugged_history.csv',
    // The row of step 0 is round-off.
    ignored: /^0,.*\n/gm,
  },
  // The last column counts iterations, which no release promises.
  'examples/sweep.ts': { isSlow: true, ignored: /,\d+$/gm },
  'examples/fit.ts': { isSlow: true, words: ['examples/tension-test.csv'] },
  'manual/deck.ts': {},
  'manual/springs.ts': {},
  'manual/retrieve.ts': { isSlow: true },
  'manual/fracture.ts': { isSlow: true },
  'manual/grains.ts': { isSlow: true },
  'manual/maxwell.ts': {},
  'manual/point.ts': {},
};

function outputOf({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`the exit status is ${status}: ${stderr}`);
  return stdout;
}

async function printedBy(name, cwd, words) {
  const { code } = transformSync(readFileSync(join(RELEASE, name), 'utf8'), { loader: 'ts' });
  writeFileSync(join(cwd, 'program.js'), code);
  return outputOf(await node(cwd, ['program.js', ...words]));
}

/** Returns the lines of its result. */
export async function runProgram(root, cwd, name) {
  const { before, words = [], file, ignored } = PROGRAMS[name];
  install(root, cwd);
  if (before) outputOf(await weft3d(root, cwd, before.split(' ')));
  const text = file ? readFileSync(join(cwd, file), 'utf8') : await printedBy(name, cwd, words);
  return (ignored ? text.replace(ignored, '') : text).trim().split('\n');
}

const DECIMAL = /-?\d+\.\d+(?:e[-+]?\d+)?/g;
/** The programs ask for equilibrium to 10⁻⁴ at worst, and another solver may stop anywhere within that. */
const TOLERANCE = 1e-3;

/** Words and whole numbers must be the same. A number of three or more digits may also be rounded the other way. */
export function isSameLine(found, recorded) {
  if (found.replace(DECIMAL, '#') !== recorded.replace(DECIMAL, '#')) return false;
  const numbers = found.match(DECIMAL) ?? [];
  return (recorded.match(DECIMAL) ?? []).every((text, k) => {
    const digits = Number(text.replace(/e.*|\D/g, ''));
    const share = digits < 100 ? TOLERANCE : Math.max(TOLERANCE, 1.5 / digits);
    return Math.abs(numbers[k] - text) <= share * Math.abs(text);
  });
}

const cube = () => readFileSync(join(RELEASE, 'input/cube.inp'), 'utf8');
const withSteps = (count) => cube().replace('steps 1-5', `steps 1-${count}`).replace('step 5', `step ${count}`);
const withParameters = (deck, lines) => deck.replace('trace solution off', lines);

/** Does something to a long run as soon as it has solved two steps. */
function disturbed(action) {
  let isDone = false;
  const onOutput = (child, { stderr }) => {
    if (isDone || !stderr.includes('"event":"step"') || !stderr.includes('"step":3')) return;
    isDone = true;
    action(child);
  };
  return { words: '--log-json', input: withSteps(100_000).replace('u 0.002', 'u 1e-6'), onOutput, isTimed: true };
}

/** Each gives a command line. The files of one that `isTimed` are numbered by whichever step it reached. */
export const CALLS = {
  'a run with every kind of file': () => ({ words: 'run ../input/files.inp --report --vtk --checkpoint 1 --log-json' }),
  'a run with the names of 1994': () => ({ words: '../input/files.inp --patran-names 1994 --output-dir out --quiet' }),
  'a deck on standard input': () => ({ words: '', input: cube() }),
  'a resumption without a checkpoint': () => ({ words: 'resume ../input/cube.inp --log-json' }),
  'a check': () => ({ words: 'check ../input/cube.inp --log-json' }),
  'a material point': () => ({ words: 'point ../input/paths.inp --log-json' }),
  'a conversion': () => ({ words: 'convert ../input/bricks.abq mesh.inp --scale 2' }),
  'an example': () => ({ words: 'example tube' }),
  'a step that fails': () => ({
    words: '--log-json',
    // No residual is that small, so the third step is cut until it fails.
    input: withSteps(2).replace('steps 1-2', 'steps 1-3').replace('stop', `${HOPELESS}\nstop`),
  }),
  'a time limit': () => ({ words: '--log-json', input: withParameters(cube(), 'wall time limit on 1e-6') }),
  'an error in the deck': () => ({ words: '--log-json', input: cube().replace('nu 0.3', 'nu 0.7') }),
  'a deck that is not there': () => ({ words: 'run missing.inp --log-json' }),
  'a flag that is not known': () => ({ words: 'run ../input/cube.inp --no-such-flag' }),
  SIGINT: () => disturbed((child) => child.kill('SIGINT')),
  SIGTERM: () => disturbed((child) => child.kill('SIGTERM')),
  'a closed pipe': () => disturbed((child) => child.stdout.destroy()),
};

const HOPELESS = `nonlinear analysis parameters
  convergence test norm displacement absolute tolerance 1e-30
  minimum iterations 1
  maximum iterations 1
  adaptive on
compute displacements for loading pull step 3`;

/** For each event of `--log-json`, its keys with the types of their values. */
function eventsIn(log) {
  const events = {};
  for (const { event, ...values } of log.trim().split('\n').map(JSON.parse)) {
    events[event] ??= {};
    for (const [key, value] of Object.entries(values))
      if (value !== null) events[event][key] = key === 'status' ? value : Array.isArray(value) ? 'array' : typeof value;
  }
  return events;
}

/** Returns the exit status, the names of the files that were written, and the events of the log. */
export async function observeCall(root, folder, name) {
  const { words, isTimed, ...options } = CALLS[name]();
  const cwd = join(folder, 'work');
  mkdirSync(cwd);
  cpSync(join(RELEASE, 'input'), join(folder, 'input'), { recursive: true });
  const { status, stderr } = await weft3d(root, cwd, words.split(' ').filter(Boolean), options);
  const files = readdirSync(cwd, { recursive: true })
    .filter((file) => statSync(join(cwd, file)).isFile())
    .map((file) => (isTimed ? file.replace(/\d/g, '#') : file).replaceAll(sep, '/'));
  return { status, files: files.sort(), events: words.includes('--log-json') ? eventsIn(stderr) : {} };
}

/** The type of each value that the library exports, by its name. */
export const exportsOf = (library) =>
  Object.fromEntries(Object.entries(library).map(([name, value]) => [name, typeof value]));
