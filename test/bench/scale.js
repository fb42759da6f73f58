// Reading, checking and writing at two sizes of mesh, and memory over many steps. Each figure is of a process of its own.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { surveyDeck } from '../../dist/decks/warp3d/deck-survey.js';
import { Model, readMesh, runDeck, Simulation } from '../../dist/index.js';
import { convertMesh } from '../../dist/run/convert.js';
import { punchDeck, punchForCalculix, punchMesh } from './punch.js';

function gmshText(n) {
  const { nodes, bricks } = punchMesh(n);
  const cells = bricks.map(([number, ...corners]) => `${number} 5 2 1 1 ${corners.join(' ')}`);
  const section = (name, rows) => `$${name}\n${rows.length}\n${rows.join('\n')}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section(
    'Nodes',
    nodes.map((row) => row.join(' ')),
  )}${section('Elements', cells)}`;
}

/** Unsolved, with stresses that differ from element to element. */
function stressedBox(n) {
  const model = new Model('box');
  model.materials.define('steel', 'bilinear', { yld_pt: 400 });
  model.mesh.generateBox({ size: [1, 1, 1], divisions: [n, n, n] });
  model.mesh.setElements(model.mesh.elementNumbers, { material: 'steel' });
  for (const element of model.mesh.elementNumbers)
    model.initial.setStress(
      [element],
      [1, 2, 3, 4, 5, 6].map((k) => Math.sin(k * element)),
    );
  return new Simulation(model, { threads: 1 });
}

const writing = (write) => (n) => {
  const simulation = stressedBox(n);
  return () => write(simulation);
};
const check = (file) => () => () => {
  if (surveyDeck({ file }, {}).status !== (file === 'inverted.inp' ? 'bad input' : 'done'))
    throw new Error(`${file} is misjudged`);
};

/** Each prepares, and returns what is timed. */
const TASKS = {
  'check a deck': check('punch.inp'),
  'check one with every element inverted': check('inverted.inp'),
  'write a neutral file from a deck': () => () => runDeck({ file: 'neutral.inp' }),
  'read that': () => () => readMesh(new Model(), 'punch.neutral'),
  'convert Abaqus to WARP3D': () => () => convertMesh('punch.abq', 'converted.inp', {}),
  'convert Gmsh to VTU': () => () => convertMesh('punch.msh', 'converted.vtu', {}),
  'write Patran stresses at nodes': writing((simulation) =>
    simulation.writeResults({ quantity: 'stresses', format: 'patran binary' }),
  ),
  'write flat stresses as text': writing((simulation) =>
    simulation.writeResults({ quantity: 'stresses', format: 'flat text', at: 'elements' }),
  ),
  'write a VTU file': writing((simulation) => simulation.writeVtk('box.vtu')),
  'save a restart file': writing((simulation) => simulation.save('box_db')),
  'retrieve it': () => () => Simulation.retrieve('box_db', { threads: 1 }),
};

async function manySteps() {
  const count = 100_000;
  const steps = Array.from({ length: count }, (_, k) => `step ${k + 1} constraints ${Math.cos(k / 7).toFixed(4)}`);
  const text = `${readFileSync(new URL('../../input/cube.inp', import.meta.url), 'utf8').replace(/^compute[\s\S]*/m, '')}
loading long\n nonlinear\n${steps.join('\n')}\nsolution parameters\n binary packets on\n adaptive on
history force reaction u all\noutput vtk every 100 steps\ncompute displacements for loading long step ${count}\n`;
  const onEvent = ({ kind, step, fraction }) => {
    if (kind !== 'accepted' || fraction < 1 || ![10_000, 50_000, count].includes(step)) return;
    globalThis.gc();
    const { heapUsed, rss } = process.memoryUsage();
    console.log(
      `| ${step} | ${(performance.now() / 1000).toFixed(0)} | ${(heapUsed / 1e6).toFixed(1)} | ${(rss / 1e6).toFixed(0)} |`,
    );
  };
  const { status, diagnostics } = await runDeck({ text }, { onEvent, checkpoint: { steps: 10_000 } });
  if (status !== 'done') throw new Error(diagnostics.at(-1).message);
}

function inChild(cwd, ...words) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--expose-gc', fileURLToPath(import.meta.url), ...words],
    { cwd, encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(`${words}: ${stderr}`);
  return stdout;
}

export function printScaling() {
  const cwd = mkdtempSync(join(tmpdir(), 'weft3d-bench-'));
  const [small, large] = [45, 99].map((n) => {
    const deck = punchDeck(n);
    const files = {
      'punch.inp': deck,
      'inverted.inp': deck.replace(/^(\d+ )(\d\.)/gm, '$1-$2'),
      'neutral.inp': deck.replace(/^compute[\s\S]*/m, 'output patran neutral\n'),
      'punch.abq': punchForCalculix(n),
      'punch.msh': gmshText(n),
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    return Object.keys(TASKS).map((task) => JSON.parse(inChild(cwd, task, `${n}`)));
  });
  console.log('| Task | Seconds | | Ratio | MB | | Ratio |\n|---|--:|--:|--:|--:|--:|--:|');
  for (const [k, task] of Object.keys(TASKS).entries()) {
    const pair = (key, digits) => [
      small[k][key].toFixed(digits),
      large[k][key].toFixed(digits),
      (large[k][key] / small[k][key]).toFixed(1),
    ];
    console.log(`| ${[task, ...pair('seconds', 1), ...pair('megabytes', 0)].join(' | ')} |`);
  }
  console.log(`\n| Step | Seconds | Heap, MB | Process, MB |\n|--:|--:|--:|--:|\n${inChild(cwd, 'steps')}`);
  rmSync(cwd, { recursive: true });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [task, size] = process.argv.slice(2);
  if (task === 'steps') await manySteps();
  else {
    const timed = TASKS[task](Number(size));
    const start = performance.now();
    await timed();
    console.log(
      JSON.stringify({ seconds: (performance.now() - start) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 }),
    );
  }
}
