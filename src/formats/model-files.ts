// The mesh for post-processors: flat model files and the Patran neutral file.

import type { Model } from '../model/model.js';
import { typeOf } from '../model/sections.js';
import { type Content, compressed } from './files.js';
import { commentLines } from './flat.js';
import { dateParts, exponential, integer, text, wrap } from './fortran.js';
import { ByteWriter } from './records.js';
import { rowsOfText } from './text-writer.js';

export interface ModelFileRequest {
  readonly file: string;
  readonly convention: 'patran' | 'warp3d';
  readonly encoding: 'text' | 'compressed' | 'stream';
}

const NODES_PER_ROW = 27;

function nodeNumbers({ mesh }: Model, index: number, convention: ModelFileRequest['convention']): number[] {
  const nodes = mesh.nodesAt(index);
  const { patranOrder, asBrick } = typeOf(mesh.sectionAt(index));
  const order = convention === 'patran' ? patranOrder : asBrick?.nodes;
  const numbers: number[] = [];
  for (let k = 0; k < (order ?? nodes).length; k++) {
    const a = order ? order[k] : k;
    numbers.push(a < 0 ? 0 : nodes[a] + 1);
  }
  return numbers;
}

/** For each element: its type, the rank of that type in order of appearance, and its nodes, filled up with zeros. */
function* elementRows(model: Model, { convention }: ModelFileRequest): Generator<number[]> {
  const types: string[] = [];
  for (let index = 0; index < model.mesh.elementCount; index++) {
    const { name, fileCodes } = typeOf(model.mesh.sectionAt(index));
    const nodes = nodeNumbers(model, index, convention);
    if (!types.includes(name)) types.push(name);
    const row = [fileCodes[convention], types.indexOf(name) + 1];
    for (let a = 0; a < NODES_PER_ROW; a++) row.push(a < nodes.length ? nodes[a] : 0);
    yield row;
  }
}

function* modelText(model: Model, request: ModelFileRequest): Content {
  const { mesh, shortName } = model;
  const { day, year, time } = dateParts(new Date());
  const convention = `${request.convention === 'patran' ? 'Patran' : 'WARP3D'} element type and node ordering   `;
  yield commentLines([
    '',
    `Structure: ${shortName}`,
    '',
    `Created: ${day} ${year}   ${time}`,
    '',
    `Convention: ${convention}`,
    '',
  ]);
  yield `${integer(mesh.nodeCount, 9)}${integer(mesh.elementCount, 9)}\n`;
  yield* rowsOfText(mesh.nodeCount, (writer, node) => {
    for (let k = 3 * node; k < 3 * node + 3; k++) writer.exponential(mesh.data.coordinates[k], 25, 13);
    writer.endLine();
  });
  const rows = elementRows(model, request);
  yield* rowsOfText(mesh.elementCount, (writer) => {
    const row: number[] = rows.next().value;
    for (let k = 0; k < row.length; k++) writer.integer(row[k], k < 2 ? 4 : 8);
    writer.endLine();
  });
}

function* modelStream(model: Model, request: ModelFileRequest): Content {
  const { mesh } = model;
  const writer = new ByteWriter();
  writer.int32(mesh.nodeCount);
  writer.int32(mesh.elementCount);
  for (const value of mesh.data.coordinates) writer.float64(value);
  for (const row of elementRows(model, request)) {
    for (const value of row) writer.int32(value);
    if (writer.isFull) yield writer.take();
  }
  yield writer.take();
}

/** Returns the name of a model file, which gains `.text` or `.str` if it has neither, and `.gz` if it is compressed. */
export function modelFileName({ file, encoding }: ModelFileRequest): string {
  const named = /\.(text|str)$/.test(file) ? file : `${file}.${encoding === 'stream' ? 'str' : 'text'}`;
  return encoding === 'compressed' ? `${named}.gz` : named;
}

export function modelFile(model: Model, request: ModelFileRequest): Content {
  const content = request.encoding === 'stream' ? modelStream(model, request) : modelText(model, request);
  return request.encoding === 'compressed' ? compressed(content) : content;
}

/** The first card of a packet: its type, then the item, a value, the number of cards that follow and five more numbers. */
function card(type: number, ...numbers: readonly number[]): string {
  return `${integer(type, 2)}${Array.from({ length: 8 }, (_, k) => integer(numbers[k] ?? 0, 8)).join('')}\n`;
}

const reals = (values: Iterable<number>): string =>
  `${Array.from(values, (value) => exponential(value, 16, 9)).join('')}\n`;

export function* neutralFile(model: Model): Content {
  const { mesh, constraints, shortName } = model;
  const { day, year, time } = dateParts(new Date());
  yield `${card(25, 0, 0, 1)}${text(`STRUCTURE ${shortName}`, 80)}\n`;
  yield `${card(26, 0, 0, 1, mesh.nodeCount, mesh.elementCount)}${day} ${year} ${time}       2.5-1\n`;
  for (let node = 0; node < mesh.nodeCount; node++)
    yield `${card(1, mesh.nodes.numberOf(node), 0, 2)}${reals(mesh.data.coordinates.subarray(3 * node, 3 * node + 3))}1G       6       0       0  000000\n`;
  for (let index = 0; index < mesh.elementCount; index++) {
    const section = mesh.sectionAt(index);
    const nodes = nodeNumbers(model, index, 'patran').map((row) => integer(row && mesh.nodes.numberOf(row - 1), 8));
    yield card(2, mesh.elements.numberOf(index), typeOf(section).fileCodes.patran, 1 + Math.ceil(nodes.length / 10));
    yield [nodes.length, section.material + 1, 0, 0].map((value) => integer(value, 8)).join('') + reals([0, 0, 0]);
    yield wrap(nodes, 10);
  }
  const { fixed, increments } = constraints.data;
  for (let start = 0; start < fixed.length; start += 3) {
    const flags = fixed.subarray(start, start + 3);
    const values = increments.subarray(start, start + 3).filter((_, axis) => flags[axis]);
    if (values.length > 0)
      yield `${card(8, mesh.nodes.numberOf(start / 3), 1, 2)}${integer(0, 8)}${flags.join('')}000\n${reals(values)}`;
  }
  yield card(99, 0, 0, 1);
}
