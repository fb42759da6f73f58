// Flat result files: row i is node or element i.

import type { StatesFile } from '../model/materials.js';
import { isTensor } from '../results/results.js';
import type { Content } from './files.js';
import { dateParts, integer, text } from './fortran.js';
import { LEAST_IN_FILES, type ResultTable, writeValues } from './patran.js';
import { ByteWriter } from './records.js';
import { flushed, type Snapshot } from './snapshot.js';
import { rowsOfText } from './text-writer.js';

export const commentLines = (lines: readonly string[]): string =>
  lines.map((line) => (line ? `#  ${line}\n` : '#\n')).join('');

export function* flatText({ results, step }: Snapshot, { quantity, at, field }: ResultTable): Content {
  const { mesh, shortName } = results.model;
  const { weekday, day, time, year } = dateParts(new Date());
  const columns = isTensor(quantity) ? ` no. data cols: ${integer(field.width, 3)} format: (30e15.6)` : '';
  yield commentLines([
    '',
    `WARP3D ${at === 'nodes' ? 'nodal' : 'element'} results: ${quantity === 'states' ? quantity : text(quantity, 15)}${columns}`,
    `Structure name: ${text(shortName, 8)}`,
    `Model nodes, elements: ${integer(mesh.nodeCount, 8)}${integer(mesh.elementCount, 8)}`,
    `${weekday} ${day} ${time} ${year}`,
    `Load(time) step: ${integer(step, 8)}`,
    '',
  ]);
  yield* rowsOfText(field.values.length / field.width, (writer, index) =>
    writeValues(writer, field, index, 15, field.width),
  );
}

/** Writes values from `first` on until the writer is full, and returns the place of the next one. */
function fillWith(writer: ByteWriter, values: Float64Array, first: number): number {
  let next = first;
  while (next < values.length && !writer.isFull) writer.float64(flushed(values[next++], LEAST_IN_FILES));
  return next;
}

export function* flatStream({ field: { values } }: ResultTable): Content {
  const writer = new ByteWriter();
  for (let next = 0; next < values.length; ) {
    next = fillWith(writer, values, next);
    yield writer.take();
  }
}

/** Names the columns of a model's `states` files. */
export function statesHeader({ name, notes, columns }: StatesFile): Content {
  return [
    commentLines(['', 'header file for state variable output', `WARP3D material: ${text(name, 20)}`, '', ...notes]),
    commentLines(['', 'The number of columns, then for each', 'its number, its label and what it holds.', '']),
    `${integer(columns.length, 6)}\n`,
    ...columns.map(([label, meaning], k) => `${integer(k + 1, 8)}  ${text(label, 8)}  ${text(meaning, 60)}\n`),
  ];
}
