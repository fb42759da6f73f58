// Patran 2.5 result files.

import type { Field } from '../results/field.js';
import type { Quantity } from '../results/results.js';
import type { Content } from './files.js';
import { exponential, integer, text } from './fortran.js';
import { ByteWriter } from './records.js';
import { flushed, type Snapshot } from './snapshot.js';
import { rowsOfText, type TextWriter } from './text-writer.js';

/** The rows of one result file. */
export interface ResultTable {
  readonly quantity: Quantity | 'states';
  readonly at: 'nodes' | 'elements';
  readonly field: Field;
}

/** Smaller magnitudes are written as zero. */
export const LEAST_IN_FILES = 1e-80;
/** Every element has the shape code of a hexahedron. */
const SHAPE = 8;

function subjectOf({ quantity, at }: ResultTable): string {
  const place = at === 'nodes' ? 'nodal' : 'element';
  const singular = { displacements: 'displacement', velocities: 'velocity', accelerations: 'acceleration' };
  if (quantity === 'stresses') return `${place} stress results for structure `;
  if (quantity === 'strains') return `${place} strain results for structure `;
  if (quantity === 'states') return 'element states results for structure ';
  if (quantity === 'reactions' || quantity === 'temperatures') return text(`nodal ${quantity} for structure`, 41);
  return text(`nodal ${singular[quantity]} results for structure`, 41);
}

function titlesOf({ results, step, loading }: Snapshot, table: ResultTable): string[] {
  const subtitle = `loading ${text(loading, 8)}`;
  const title = `${subjectOf(table)}${text(results.model.shortName, 8)}, step ${integer(step, 7)}`;
  return [title, subtitle, subtitle].map((line) => text(line, 80));
}

/** Returns the summary that heads a nodal file: the highest node, the largest displacement, and its node. */
function summaryOf(
  { results }: Snapshot,
  { quantity, field }: ResultTable,
): [highest: number, largest: number, node: number] {
  const { values, width } = field;
  if (quantity === 'stresses' || quantity === 'strains') return [0, 0, 0];
  const { nodes } = results.model.mesh;
  const highest = nodes.numberOf(values.length / width - 1);
  if (quantity !== 'displacements') return [highest, 0, 0];
  let largest = 0;
  for (let k = 1; k < values.length; k++) if (Math.abs(values[k]) > Math.abs(values[largest])) largest = k;
  return [highest, Math.abs(values[largest]), nodes.numberOf(Math.floor(largest / width))];
}

/** Writes the values of one row with six digits, in fields of this width and in lines of `perLine`. */
export function writeValues(writer: TextWriter, field: Field, index: number, width: number, perLine: number): void {
  for (let k = 0; k < field.width; k++) {
    if (k > 0 && k % perLine === 0) writer.endLine();
    writer.exponential(flushed(field.values[index * field.width + k], LEAST_IN_FILES), width, 6);
  }
  writer.endLine();
}

export function* patranFormatted(snapshot: Snapshot, table: ResultTable): Content {
  const { field, at } = table;
  const count = field.values.length / field.width;
  const [title, ...subtitles] = titlesOf(snapshot, table);
  const [highest, largest, node] = summaryOf(snapshot, table);
  const numbers =
    at === 'nodes'
      ? integer(count, 9) +
        integer(highest, 9) +
        exponential(largest, 15, 6) +
        integer(node, 9) +
        integer(field.width, 9)
      : integer(field.width, 5);
  yield `${[title, numbers, ...subtitles].join('\n')}\n`;
  const numeration = snapshot.results.model.mesh[at];
  yield* rowsOfText(count, (writer, index) => {
    writer.integer(numeration.numberOf(index), 8);
    if (at === 'elements') {
      writer.integer(SHAPE, 8);
      writer.endLine();
    }
    writeValues(writer, field, index, 13, at === 'nodes' ? 5 : 6);
  });
}

export function* patranBinary(snapshot: Snapshot, table: ResultTable): Content {
  const { field, at } = table;
  const count = field.values.length / field.width;
  // Each character of a title fills a four-byte word.
  const [title, ...subtitles] = titlesOf(snapshot, table).map((line) => `${line.split('').join('   ')}   `);
  const writer = new ByteWriter();
  writer.record(() => {
    writer.text(title);
    if (at === 'nodes') {
      const [highest, largest, node] = summaryOf(snapshot, table);
      writer.int32(count);
      writer.int32(highest);
      writer.float32(largest);
      writer.int32(node);
    }
    writer.int32(field.width);
  });
  for (const subtitle of subtitles) writer.record(() => writer.text(subtitle));
  const { width, values } = field;
  const numeration = snapshot.results.model.mesh[at];
  let index = 0;
  const writeRow = (): void => {
    writer.int32(numeration.numberOf(index));
    if (at === 'elements') writer.int32(SHAPE);
    for (let k = index * width; k < (index + 1) * width; k++) writer.float32(flushed(values[k], LEAST_IN_FILES));
  };
  for (; index < count; index++) {
    writer.record(writeRow);
    if (writer.isFull) yield writer.take();
  }
  yield writer.take();
}
