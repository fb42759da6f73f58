import { readdirSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cubeDeck, run } from '../support/decks.js';
import { expectClose } from '../support/numbers.js';

function recordsOf(bytes: Buffer): Buffer[] {
  if (bytes.length === 0) return [];
  const size = bytes.readInt32LE(0);
  expect(bytes.readInt32LE(4 + size)).toBe(size);
  return [bytes.subarray(4, 4 + size), ...recordsOf(bytes.subarray(8 + size))];
}

const numbers = (type, bytes: Buffer, start = 0, end = bytes.length): number[] => [
  ...new type(Uint8Array.from(bytes.subarray(start, end)).buffer),
];

test('binary Patran files', async () => {
  const { bytes } = await run(cubeDeck({ output: 'output patran binary displacements stresses element strains' }));
  const [heading, subtitle, , ...rows] = recordsOf(bytes('wnbd0000001'));
  expect(
    heading
      .toString('latin1', 0, 320)
      .replace(/(.) {3}/g, '$1')
      .trimEnd(),
  ).toBe('nodal displacement results for structure cube    , step       1');
  expect(subtitle.length).toBe(320);
  expect([...numbers(Int32Array, heading, 320, 328), heading.readFloatLE(328), heading.readInt32LE(336)]).toEqual([
    8,
    8,
    Math.fround(0.01),
    3,
  ]);
  expect(rows.map((row) => row.readInt32LE(0))).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  expectClose(numbers(Float32Array, rows[6], 4), [0.01, -0.0025, -0.0025], 1e-7);
  expect(bytes('wnbs0000001').length).toBe(1004 + 8 * (12 + 4 * 26));
  expect(bytes('webe0000001').length).toBe(988 + 16 + 4 * 22);
  expect(numbers(Int32Array, recordsOf(bytes('webe0000001'))[3], 0, 8)).toEqual([1, 8]);
});

test('formatted Patran files, also under the names of 1994', async () => {
  const output = 'output patran displacements reactions element stresses';
  const { lines, directory } = await run(cubeDeck({ output }), { patranNames: '1994' });
  expect(readdirSync(directory).sort()).toEqual(['energy', 'pfd00001', 'pfi00001', 'wefs0000001']);
  expect(lines('pfd00001')[1]).toMatch(/^ {8}8 {8}8 {3}0\.100000E-01 {8}[2367] {8}3$/);
  expect(lines('pfd00001')[10]).toBe('       7 0.100000E-01-0.250000E-02-0.250000E-02');
  expect(
    lines('wefs0000001')
      .slice(1)
      .map((line) => line.length),
  ).toEqual([5, 80, 80, 16, 78, 78, 78, 78, 26, 0]);
});

test('flat files as text, compressed and as a stream', async () => {
  const output =
    'output flat text displacements states\noutput flat text compressed displacements\noutput flat stream displacements';
  const { lines, bytes, simulation } = await run(cubeDeck({ output }));
  const text = lines('wnd0000001_text');
  expect([text[3], text[5], text[13]]).toEqual([
    '#  Model nodes, elements:        8       1',
    '#  Load(time) step:        1',
    '   0.100000E-01  -0.250000E-02  -0.250000E-02',
  ]);
  expect(gunzipSync(bytes('wnd0000001_text.gz')).toString().split('\n').slice(5)).toEqual(text.slice(5));
  expect(numbers(Float64Array, bytes('wnd0000001_stream'))).toEqual(
    [...simulation.atNodes('displacements').data].map((value) => value + 0),
  );
  const columns = lines('states_header_bilinear').filter((line) => /^ +\d+ {2}\S/.test(line));
  expect(lines('wem0000001_text_bilinear')[7].length).toBe(15 * columns.length);
});

test('as in WARP3D, and with a warning, flat element files follow a blocking table', async () => {
  const parts = {
    material:
      'material steel\n properties linear_elastic e 1000 nu 0\nmaterial soft\n properties linear_elastic e 250 nu 0',
    sizes: 'number of nodes 8 elements 2',
    elements: 'elements\n 1 type l3disop material steel\n 2 material soft',
    incidences: 'incidences\n 1 1-8\n 2 1-8\nblocking\n 1 1 2\n 2 1 1',
    output: 'output flat stream element stresses',
  };
  const { bytes, warnings } = await run(cubeDeck(parts));
  expectClose(
    [0, 26].map((k) => bytes('wes0000001_stream').readDoubleLE(8 * k)),
    [2, 8],
    1e-12,
  );
  expect(warnings).toEqual([expect.stringContaining('same nodes'), expect.stringContaining('row i is not element i')]);
});

test('model files and the neutral file', async () => {
  const output =
    'output model patran text file a\noutput model flat warp3d convention stream file "b.str"\noutput patran neutral';
  const { lines, bytes } = await run(cubeDeck({ output }));
  expect(lines('a.text').slice(7, 10)).toEqual([
    '        8        1',
    '      0.0000000000000E+00'.repeat(3),
    `      0.1000000000000E+01${'      0.0000000000000E+00'.repeat(2)}`,
  ]);
  expect(lines('a.text')[16]).toMatch(/^ {3}8 {3}1( {7}[1-8]){8}( {7}0){19}$/);
  expect(numbers(Int32Array, bytes('b.str'), 8 + 24 * 8).slice(0, 11)).toEqual([2, 1, 1, 2, 3, 4, 5, 6, 7, 8, 0]);
  const cards = lines('cube.neutral').filter((line) => /^[ \d]\d( +\d+){8}$/.test(line) && line.length === 66);
  expect(cards.map((card) => Number(card.slice(0, 2))).join(' ')).toBe('25 26 1 1 1 1 1 1 1 1 2 8 8 8 8 8 8 8 99');
});

test('packets and energies', async () => {
  const compute = 'compute displacements for loading history step 2';
  const output = 'output packets reactions 1 4 5 8 stresses 1';
  const { bytes, lines } = await run(cubeDeck({ settings: ' binary packets on file "out.bpf"', compute, output }));
  const records = recordsOf(bytes('out.bpf'));
  expect([0, 3, 6, 12].map((k) => numbers(Int32Array, records[k]))).toEqual([
    [24, 2, 1, 0],
    [24, 2, 2, 0],
    [4, 5, 2, 0],
    [15, 8, 2, 0],
  ]);
  expect([records[4].toString('latin1', 0, 12), records[4].readDoubleLE(12)]).toEqual(['pull        ', 2]);
  expectClose([records[11].readDoubleLE(0), records[13].readDoubleLE(8)], [-20, 20], 1e-12);
  expect(lines('energy')[17]).toMatch(/^ {3}step/);
  expect(lines('energy')[19].trim().split(/ +/).map(Number)).toEqual([2, 0, 0.2, 0.2, 0, 0, 0]);
});
