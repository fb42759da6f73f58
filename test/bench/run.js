// npm run bench [-- --quick | --solvers | --crystals | --materials | --report | --scale | --counts]. See docs/performance.md.

import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { timeCases } from './conformance.js';
import { printCounts } from './counts.js';
import { printCrystalTimes, printGpuTimes } from './crystals.js';
import { printKernelRates } from './kernels.js';
import { printMaterialTimes } from './materials.js';
import { timeCalculix, timeWeft3d } from './processes.js';
import { punchDeck, punchForCalculix } from './punch.js';
import { printReportTimes } from './report.js';
import { printScaling } from './scale.js';

/** Seconds on one core of the reference machine. */
const REFERENCE = {
  calculix: 102.5,
  warp3d: { 24: 23.4, 32: 97.3, 48: 900 },
  specimens: { 'large-bend-bar': 46.8, 'large-charpy': 35.5, 'large-compact-tension': 62.6 },
};

const flag = { type: 'boolean' };
const options = {
  quick: flag,
  solvers: flag,
  crystals: flag,
  materials: flag,
  report: flag,
  scale: flag,
  counts: flag,
};
const { quick, solvers, crystals, materials, report, scale, counts } = parseArgs({ options }).values;
if (scale || counts) {
  if (scale) printScaling();
  if (counts) printCounts();
  process.exit();
}
if (report) await printReportTimes().then(() => process.exit());
if (materials || !(quick || solvers || crystals)) printMaterialTimes();
if (materials) process.exit();

const calculix = timeCalculix(punchForCalculix(24));
const slowness = (calculix ?? REFERENCE.calculix) / REFERENCE.calculix;
console.log(
  calculix
    ? `CalculiX, punch 24, one thread: ${calculix.toFixed(1)} s, so WARP3D's times are scaled by ${slowness.toFixed(2)}.`
    : "CalculiX (ccx) is not installed, so WARP3D's times are not scaled.",
);

if (!solvers) await printCrystalTimes(slowness);
if (!solvers && !quick) await printGpuTimes();
if (crystals) process.exit();

const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const against = (warp3d, seconds) => (warp3d ? ((slowness * warp3d) / seconds).toFixed(1) : '');

function punch(n, threads, { solver = 'auto', steps = 5 } = {}) {
  const run = timeWeft3d(punchDeck(n, steps), ['--threads', `${threads}`, '--solver', solver]);
  const { seconds, elements, linearSolver } = run;
  const name = `punch ${n}${steps < 5 ? ', first step' : ''}${solver === 'auto' ? '' : `, ${solver}`}`;
  const times = [seconds, elements, linearSolver, seconds - elements - linearSolver].map((time) => time.toFixed(1));
  printRow(
    name,
    threads,
    ...times,
    `${run.newton} / ${run.linear}`,
    run.megabytes,
    run.reaction.toFixed(4),
    against(REFERENCE.warp3d[n], seconds),
  );
  return seconds;
}

console.log(
  '\n| Model | Threads | Seconds | Elements | Solver | Rest | Newton / linear | MB | Reaction | Times WARP3D |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|',
);
const findings = [];
const [alone24, paired24] = [punch(24, 1), punch(24, 2)];
if (calculix) findings.push(`punch 24 on one thread is ${(calculix / alone24).toFixed(1)} times as fast as CalculiX.`);

if (solvers) {
  for (const solver of ['reused-factor', 'lpcg-hughes-winget', 'lpcg-diagonal', 'direct'])
    for (const threads of [1, 2]) punch(24, threads, { solver });
} else findings.push(`punch 32 on two threads is ${(punch(32, 1) / punch(32, 2)).toFixed(2)} times as fast as on one.`);

if (!quick && !solvers) {
  punch(48, 1);
  findings.push(
    `From punch 24 to 48 on two threads, time grows as unknowns^${(Math.log(punch(48, 2) / paired24) / Math.log((49 / 25) ** 3)).toFixed(2)}.`,
  );
  punch(68, 2);
  punch(100, 2, { steps: 1 });
  for (const { name, passed, seconds } of timeCases('large', ['--threads', '1']))
    printRow(
      name + (passed ? '' : ' (fails)'),
      1,
      seconds,
      '',
      '',
      '',
      '',
      '',
      '',
      against(REFERENCE.specimens[name], seconds),
    );
  const core = timeCases('core', []);
  const total = (key) => core.reduce((sum, each) => sum + each[key], 0);
  if (core.length > 0)
    printRow(
      `${core.length} small decks, ${core.filter(({ passed }) => passed).length} passing`,
      'all',
      total('seconds').toFixed(1),
      '',
      '',
      '',
      '',
      '',
      '',
      against(total('warp3d'), total('seconds')),
    );
}

const cube = readFileSync(new URL('../../input/cube.inp', import.meta.url), 'utf8');
const starts = Array.from({ length: 11 }, () => timeWeft3d(cube, []).seconds).sort((a, b) => a - b);
findings.push(`One element takes ${starts[5].toFixed(2)} s, as the median of 11 runs.`);
console.log(`\n${findings.join('\n')}`);
if (!solvers) printKernelRates();
