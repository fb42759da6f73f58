// Decks with many patterns, sets, materials, curves and face lists, each at two counts. A figure is of a process of its own.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { surveyDeck } from '../../dist/decks/warp3d/deck-survey.js';
import { runDeck } from '../../dist/index.js';

const lines = (count, line) => Array.from({ length: count }, (_, k) => line(k + 1)).join('\n');
const STEEL = 'material steel\n properties linear_elastic e 200000 nu 0.3 alpha 1e-5';

const ending = (steps, last) => `loading history\n nonlinear\n${steps}
solution parameters\n convergence test norm residual tolerance 0.01\n trace solution off
compute displacements for loading history step ${last}\nsave to file 'db'\n`;

/** Four bricks, with a pattern for each of `count` places of a source. */
function weld(count, steps, last, kinematics = 'linear') {
  const pattern = (k) => `loading p${k}\n nodal loads\n ${1 + (k % 20)} force_z 0.01 temperature 0.01
 element loads\n ${1 + (k % 4)} face 6 pressure 0.01`;
  return `${STEEL}\nmesh box size 4 1 1 divisions 4 1 1\nelements\n all ${kinematics} material steel
constraints\n "xmin" u 0 v 0 w 0\n${lines(count, pattern)}\n${ending(steps, last)}`;
}

/** A row of `count` bricks along x. Its four nodes at x = k have the numbers from 4 k + 1 on. */
const CORNERS = ['0 0', '1 0', '1 1', '0 1'];
const nodeRows = (count) => lines(4 * count + 4, (node) => `${node} ${(node - 1) >> 2} ${CORNERS[(node - 1) % 4]}`);
const nodesOf = (brick) => Array.from({ length: 8 }, (_, k) => 4 * brick - 3 + k).join(' ');
const sideOf = (brick) => [-3, -2, 2, 1].map((k) => 4 * brick + k).join(' ');
const listedRow = (
  count,
  materials = ' all type l3disop linear material steel',
) => `number of nodes ${4 * count + 4} elements ${count}\ncoordinates\n${nodeRows(count)}
elements\n${materials}\nincidences\n${lines(count, (k) => `${k} ${nodesOf(k)}`)}`;
const importedRow = (file) => `${STEEL}\nmesh from file '${file}'\nelements\n all material steel`;
const loaded = (loads, held = '') =>
  `constraints\n all v 0 w 0\n 1-4 u 0\n${held}\nloading pull\n${loads}\n${ending(' step 1 pull 1', 1)}`;
const PULL = ' nodal loads\n 5-8 force_x 1';

function abaqusRow(count) {
  const sets = (k) => `*NSET, NSET=n${k}\n${4 * k + 1}\n*ELSET, ELSET=e${k}\n${k}\n*SURFACE, NAME=s${k}\ne${k}, S3`;
  const rows = (text) => text.replaceAll(' ', ',');
  return `*NODE\n${rows(nodeRows(count))}\n*ELEMENT, TYPE=C3D8\n${rows(lines(count, (k) => `${k} ${nodesOf(k)}`))}\n${lines(count, sets)}\n`;
}

function gmshRow(count) {
  const section = (name, size, rows) => `$${name}\n${size}\n${rows}\n$End${name}\n`;
  const cells = (k) => `${k} 5 2 ${k} ${k} ${nodesOf(k)}\n${count + k} 3 2 ${k} ${k} ${sideOf(k)}`;
  return [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n',
    section(
      'PhysicalNames',
      2 * count,
      lines(count, (k) => `3 ${k} "e${k}"\n2 ${k} "s${k}"`),
    ),
    section('Nodes', 4 * count + 4, nodeRows(count)),
    section('Elements', 2 * count, lines(count, cells)),
  ].join('');
}

const onSets = (count) =>
  ` nodal loads\n${lines(count, (k) => ` "s${k}" force_x 1`)}\n element loads\n${lines(count, (k) => ` "s${k}" pressure 1\n "e${k}" temperature 1`)}`;
const assigned = (count) => lines(count, (k) => ` ${k} type l3disop linear material m${k}`);

/** Each returns a deck, or the files of one. */
const DECKS = {
  'patterns, one more in each step': (n) =>
    weld(
      n,
      lines(n, (k) => ` step ${k} p${k} 1`),
      n,
    ),
  'patterns of a source that moves on': (n) =>
    weld(
      n,
      lines(n, (k) => ` step ${k} p${k} 1${k > 1 ? ` p${k - 1} -1` : ''}`),
      n,
    ),
  'patterns, with finite strain': (n) =>
    weld(
      n,
      lines(n, (k) => ` step ${k} p${k} 1`),
      n,
      'nonlinear',
    ),
  'patterns, all in one step': (n) => weld(n, ` step 1 ${lines(n, (k) => `p${k} 1`).replaceAll('\n', ',\n')}`, 1),
  'named lists': (n) =>
    `${STEEL}\n${listedRow(n)}\n${lines(n, (k) => `list "n${k}" ${4 * k + 1}\nlist "t${k}" ${k}\nlist "t${k}" delete`)}
${loaded(` nodal loads\n${lines(n, (k) => ` "n${k}" force_x 1`)}`)}`,
  'lists of nodes that stand for faces': (n) =>
    `${STEEL}\n${listedRow(n)}\n${lines(n, (k) => `list "s${k}" ${sideOf(k)}`)}
${loaded(` element loads\n${lines(n, (k) => ` "s${k}" pressure 1`)}`)}`,
  'sets of an Abaqus file': (n) => ({
    'deck.inp': `${importedRow('m.inp')}\n${loaded(onSets(n))}`,
    'm.inp': abaqusRow(n),
  }),
  'sets of a Gmsh file': (n) => ({ 'deck.inp': `${importedRow('m.msh')}\n${loaded(onSets(n))}`, 'm.msh': gmshRow(n) }),
  surfaces: (n) =>
    `${STEEL}\n${listedRow(n)}\n${loaded(
      PULL,
      lines(n, (k) => `surface s${k}\n ${k} face 3`),
    )}`,
  materials: (n) =>
    `${STEEL}\n${lines(n, (k) => `material m${k}\n properties bilinear e ${1000 + k} nu 0.3 yld_pt 100`)}
${listedRow(n, assigned(n))}\n${loaded(PULL)}`,
  'curves, each with its material': (n) =>
    `${STEEL}\n${lines(n, (k) => `stress-strain curve ${k}\n 0.1 100 0.5 ${110 + k / n}`)}
${lines(n, (k) => `material m${k}\n properties mises e 1000 nu 0.3 curves ${k}`)}\n${listedRow(n, assigned(n))}\n${loaded(PULL)}`,
};

function measure(cwd, task) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), task], {
    cwd,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${task}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Prints the seconds of CPU and the peak memory for the decks whose names match, with `count` and four times as many. */
export function printCounts(count = 2500, names = /./, tasks = ['check', 'run']) {
  const cwd = mkdtempSync(join(tmpdir(), 'weft3d-bench-'));
  console.log('| Many | Task | Seconds | | Ratio | MB | | Ratio |\n|---|---|--:|--:|--:|--:|--:|--:|');
  for (const [name, deckOf] of Object.entries(DECKS).filter(([name]) => names.test(name))) {
    const [few, many] = [count, 4 * count].map((n) => {
      const deck = deckOf(n);
      for (const [file, text] of Object.entries(typeof deck === 'string' ? { 'deck.inp': deck } : deck))
        writeFileSync(join(cwd, file), text);
      return tasks.map((task) => measure(cwd, task));
    });
    for (const [k, task] of tasks.entries()) {
      const pair = (key, digits) => [
        few[k][key].toFixed(digits),
        many[k][key].toFixed(digits),
        (many[k][key] / few[k][key]).toFixed(1),
      ];
      console.log(`| ${[name, task, ...pair('seconds', 1), ...pair('megabytes', 0)].join(' | ')} |`);
    }
  }
  rmSync(cwd, { recursive: true });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const start = process.cpuUsage();
  const deck = { file: 'deck.inp' };
  const options = { threads: 1, print() {} };
  const { status, diagnostics } =
    process.argv[2] === 'check' ? surveyDeck(deck, options) : await runDeck(deck, options);
  if (status !== 'done') throw new Error(JSON.stringify(diagnostics.slice(0, 3)));
  const { user, system } = process.cpuUsage(start);
  console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024 }));
}
