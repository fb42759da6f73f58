// VTK's XML files for an unstructured grid, with compressed binary arrays, and the PVD file of a series of them.

import { deflateSync } from 'node:zlib';
import type { Mesh } from '../model/mesh.js';
import type { JointSides } from '../results/joint-sides.js';
import { escapeXml } from './escapes.js';
import type { Content } from './files.js';
import type { Snapshot } from './snapshot.js';

type Values = Float64Array | Int32Array | Uint8Array;
export type Arrays = Iterable<readonly [name: string, field: { readonly width: number; readonly values: Values }]>;

const upTo = (count: number, first = 0): number[] => Array.from({ length: count }, (_, k) => first + k);
const HEXAHEDRON = [12, upTo(8)] as const;

/**
 * VTK's cell type and its nodes, for each element type. An element that VTK has no cell for is shown by its corners.
 */
const CELLS: Readonly<Record<string, readonly [type: number, nodes: readonly number[]]>> = {
  l3disop: HEXAHEDRON,
  hex8i: HEXAHEDRON,
  q3disop: [25, upTo(20)],
  ts9isop: HEXAHEDRON,
  ts12isop: HEXAHEDRON,
  ts15isop: HEXAHEDRON,
  tet4: [10, upTo(4)],
  tet10: [24, upTo(10)],
  wedge6: [13, [0, 2, 1, 3, 5, 4]],
  wedge15: [26, [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13]],
  pyramid5: [14, upTo(5)],
  pyramid13: [27, upTo(13)],
  bar2: [3, upTo(2)],
  link2: [3, upTo(2)],
  inter_8: HEXAHEDRON,
  trint6: [13, [0, 2, 1, 3, 5, 4]],
  trint12: [13, [0, 2, 1, 6, 8, 7]],
};

/**
 * The size of a compressed block of VTK. It is a multiple of three bytes, so that base64 can be made in pieces of this
 * size.
 */
const BLOCK_SIZE = 3 << 18;

function* dataArray(name: string, width: number, values: Values, more = ''): Content {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const blocks = upTo(Math.ceil(bytes.length / BLOCK_SIZE)).map((k) =>
    deflateSync(bytes.slice(k * BLOCK_SIZE, (k + 1) * BLOCK_SIZE), { level: 1 }),
  );
  const header = BigUint64Array.from(
    [blocks.length, BLOCK_SIZE, bytes.length % BLOCK_SIZE, ...blocks.map(({ length }) => length)],
    BigInt,
  );
  const components = width > 1 ? ` NumberOfComponents="${width}"` : '';
  yield `<DataArray type="${type}" Name="${escapeXml(name)}"${components}${more} format="binary">${Buffer.from(header.buffer).toString('base64')}`;
  const packed = Buffer.concat(blocks);
  for (let start = 0; start < packed.length; start += BLOCK_SIZE)
    yield packed.toString('base64', start, start + BLOCK_SIZE);
  yield '</DataArray>\n';
}

function* section(tag: string, attributes: string, arrays: Arrays): Content {
  yield `<${tag}${attributes}>\n`;
  for (const [name, { width, values }] of arrays)
    yield* dataArray(name, width, values, tag === 'FieldData' ? ' NumberOfTuples="1"' : '');
  yield `</${tag}>\n`;
}

const scalars = (values: Values): { width: number; values: Values } => ({ width: 1, values });

function cellArrays(mesh: Mesh, sides: JointSides | undefined): Arrays {
  const [offsets, types] = [new Int32Array(mesh.elementCount), new Uint8Array(mesh.elementCount)];
  const connectivity = new Int32Array(mesh.data.incidencesUsed);
  let end = 0;
  for (let index = 0; index < mesh.elementCount; index++) {
    const [[type, places], nodes] = [
      CELLS[mesh.typeAt(index)?.name as string],
      sides?.of(index) ?? mesh.nodesAt(index),
    ];
    for (const place of places) connectivity[end++] = nodes[place];
    offsets[index] = end;
    types[index] = type;
  }
  return [
    ['connectivity', scalars(connectivity.subarray(0, end))],
    ['offsets', scalars(offsets)],
    ['types', scalars(types)],
  ];
}

/** Writes an unstructured grid whose points are the undeformed positions of the nodes, or of their `sides`. */
export function* gridFile(
  mesh: Mesh,
  atNodes: Arrays,
  atElements: Arrays,
  whole: Arrays = [],
  active = '',
  sides?: JointSides,
): Content {
  const positions = { width: 3, values: mesh.data.coordinates };
  const numbers = sides?.nodes.map((node) => mesh.nodes.numberOf(node)) ?? mesh.nodeNumbers;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n';
  yield* section('FieldData', '', whole);
  yield `<Piece NumberOfPoints="${numbers.length}" NumberOfCells="${mesh.elementCount}">\n`;
  yield* section('PointData', active, [['node_number', scalars(numbers)], ...atNodes]);
  yield* section('CellData', '', [['element_number', scalars(mesh.elementNumbers)], ...atElements]);
  yield* section('Points', '', [['coordinates', sides?.spread(positions) ?? positions]]);
  yield* section('Cells', '', cellArrays(mesh, sides));
  yield '</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}

export function resultGrid({ results, step }: Snapshot, time: number): Content {
  const { mesh, data } = results.model;
  const { atNodes, atElements } = results.named.read();
  const own: Arrays = [
    ['material', scalars(mesh.data.sectionNumbers.map((number) => mesh.data.sections[number - 1].material + 1))],
    ['killed', scalars(results.deaths.map((status) => Math.min(1, status)))],
  ];
  // A state variable gives way to a field of its name that all materials have.
  const states = [...results.named.states()].filter(
    ([name]) => !['element_number', 'material', 'killed', ...atElements.keys()].includes(name),
  );
  const whole: Arrays = [
    ['TimeValue', scalars(Float64Array.of(time))],
    ['step', scalars(Int32Array.of(step))],
    ...data.materials.definitions.map(({ name }, k) => [`material ${name}`, scalars(Int32Array.of(k + 1))] as const),
  ];
  return gridFile(
    mesh,
    atNodes,
    [...own, ...atElements, ...states],
    whole,
    ' Vectors="displacement" Scalars="mises_stress"',
    results.named.sides,
  );
}

export const SERIES_ENDING = '</Collection>\n</VTKFile>\n';

export const seriesEntry = (time: number, file: string): string =>
  `<DataSet timestep="${time}" file="${escapeXml(file)}"/>\n`;

/** The entries of a series that this program wrote, by step. */
export function readSeries(text: string): Map<number, string> {
  return new Map([...text.matchAll(/^<DataSet .*_(\d+)\.vtu"\/>\n/gm)].map(([entry, step]) => [Number(step), entry]));
}

export function seriesFile(entries: Iterable<string>): Content {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n',
    ...entries,
    SERIES_ENDING,
  ];
}
