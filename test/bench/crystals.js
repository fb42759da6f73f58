// The speed of grain updates, on the CPU and on whatever GPU there is.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runDeck } from '../../dist/index.js';
import { listAdapters } from '../../dist/run/gpu.js';
import { ElementTerm } from '../../dist/terms/elements/element-term.js';
import { polycrystalFiles } from './polycrystal.js';
import { timeWeft3d } from './processes.js';
import { punchDeck } from './punch.js';

/** The bricks along an edge, and the grains at a point. */
const ROWS = [
  [1, 1000],
  [12, 1],
  [1, 100],
  [1, 10000],
];
const BRICK = readFileSync(new URL('../../input/copper-brick.inp', import.meta.url), 'utf8').replace(
  /^output pole.*/m,
  '',
);

const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The times of those evaluations of the brick that begin a step: each starts from the last step and forms the tangent. */
async function timeUpdates(threads) {
  const { evaluate } = ElementTerm.prototype;
  const times = [];
  ElementTerm.prototype.evaluate = async function (request, ...rest) {
    const start = performance.now();
    const failure = await evaluate.call(this, request, ...rest);
    if (request.withTangent && !request.isContinued) times.push(performance.now() - start);
    return failure;
  };
  const directory = mkdtempSync(join(tmpdir(), 'weft3d-bench-'));
  await runDeck({ text: BRICK }, { threads, directory }).finally(() => {
    ElementTerm.prototype.evaluate = evaluate;
    rmSync(directory, { recursive: true });
  });
  return median(times);
}

export async function printCrystalTimes() {
  console.log('\n| Polycrystal | Seconds | Elements | Newton | MB | Reaction |\n|---|--:|--:|--:|--:|--:|');
  for (const [n, grains] of ROWS) {
    const { deck, files } = polycrystalFiles(n, grains);
    const { seconds, elements, newton, megabytes, printed } = timeWeft3d(deck, ['--threads', '1'], files);
    const reaction = Number(/Totals: +(\S+)/.exec(printed)[1]).toFixed(3);
    printRow(
      `${n ** 3} bricks, ${grains} grains`,
      seconds.toFixed(2),
      elements.toFixed(2),
      newton,
      megabytes,
      reaction,
    );
  }
  const [alone, paired] = [await timeUpdates(1), await timeUpdates(2)];
  console.log(
    `\nAn update of 8000 grains with its tangent: ${alone.toFixed(1)} ms on one thread, ${paired.toFixed(1)} ms on two.`,
  );
}

export async function printGpuTimes() {
  const [adapter] = await listAdapters().catch((error) => [console.log(`\nThe GPU is not timed: ${error.message}`)]);
  if (!adapter) return;
  console.log(
    `\nGPU: ${adapter.name}${adapter.isSoftware ? '. It is software, so its times say nothing of a real one' : ''}.`,
  );
  console.log(
    '\n| Model | Seconds | Without | Launches a step | MB sent a step | MB received a step | Refining iterations |\n|---|--:|--:|--:|--:|--:|--:|',
  );
  for (const [name, steps, { deck, files }] of [
    ['punch 12', 5, { deck: punchDeck(12) }],
    ['polycrystal, 100 grains', 20, polycrystalFiles(1, 100)],
    ['copper brick, 25 steps', 25, { deck: BRICK.replace('step 250', 'step 25') }],
  ]) {
    const [withGpu, without] = [['--gpu'], []].map((flags) => timeWeft3d(deck, flags, files));
    const counts = /(\d+) launches on webgpu, (\S+) MB sent, (\S+) MB received/.exec(withGpu.printed).slice(1);
    const perStep = counts.map((count, k) => (count / steps).toFixed(k === 0 ? 0 : 2));
    printRow(
      name,
      withGpu.seconds.toFixed(1),
      without.seconds.toFixed(1),
      ...perStep,
      /(\S+) refining/.exec(withGpu.printed)?.[1] ?? '',
    );
  }
}
