// npm run bench [-- OPTIONS]. See USAGE below, and docs/performance.md.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { DEFAULT_FOLDER } from './conformance.js';
import { MODELS, printModels, printStartTime } from './models.js';
import { printRealDecks, printSmallDecks } from './real-decks.js';

const USAGE = `Parts, of which the first four run if none is named:
  --real       the conformance group "real", on one and two threads
  --punch      a punch in a block of 48³ bricks, most of which stay elastic
  --block      a twisted block of 32³ bricks, in which every point flows and turns
  --bracket    a plastic bracket of tet10, which Gmsh meshes
  --huge       the first step of a punch with 10.1 million unknowns, on two threads
  --solvers    each solver on a punch of 24³ bricks
  --small      the small decks of the other conformance groups, and one element
  --kernels    the rates of the main kernels
  --materials, --crystals, --report, --scale, --counts
Options:
  --release FILE  also time this dist/cli/main.js of the first release, and print ratios
  --direct        count the iterations and cuts of the real decks with --solver direct too
  --cases FOLDER  where the conformance cases lie
  --quick         take small models and two decks of a group, to try the benchmark out`;

/** These load the library, and so are imported only when they are asked for. */
const OTHER_PARTS = {
  kernels: async () => (await import('./kernels.js')).printKernelRates(),
  materials: async () => (await import('./materials.js')).printMaterialTimes(),
  async crystals({ quick }) {
    const { printCrystalTimes, printGpuTimes } = await import('./crystals.js');
    await printCrystalTimes();
    if (!quick) await printGpuTimes();
  },
  report: async () => (await import('./report.js')).printReportTimes(),
  scale: async () => (await import('./scale.js')).printScaling(),
  counts: async () => (await import('./counts.js')).printCounts(),
};
const PARTS = ['real', ...Object.keys(MODELS), 'small', ...Object.keys(OTHER_PARTS)];

function readOptions() {
  const flags = Object.fromEntries([...PARTS, 'direct', 'quick', 'help'].map((name) => [name, { type: 'boolean' }]));
  const { values } = parseArgs({ options: { ...flags, release: { type: 'string' }, cases: { type: 'string' } } });
  // npm runs a script at the root of the package, and not where the paths were typed.
  const [release, cases] = [values.release, values.cases].map(
    (path) => path && resolve(process.env.INIT_CWD ?? '', path),
  );
  for (const path of [release, cases]) if (path && !existsSync(path)) throw new Error(`${path} does not exist`);
  return { ...values, release, cases: cases ?? DEFAULT_FOLDER };
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

if (options.help) console.log(USAGE);
else {
  const named = PARTS.filter((part) => options[part]);
  const parts = named.length > 0 ? named : PARTS.slice(0, 4);
  const models = parts.filter((part) => part in MODELS);
  if (parts.includes('real')) await printRealDecks(options);
  if (models.length > 0) printModels(models, options);
  if (parts.includes('small')) {
    await printSmallDecks(options);
    printStartTime();
  }
  for (const part of parts) await OTHER_PARTS[part]?.(options);
}
process.exit();
