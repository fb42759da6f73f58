import type { StatusTable } from '../results/fracture-values.js';
import { general, integer } from './fortran.js';
import { flushed } from './snapshot.js';

/** Prints the labels of a status table, and a line for each row. */
export function* statusLines({ of, labels, rows }: StatusTable): Generator<string> {
  yield `${of.padStart(8)}${labels.map((label) => `${label.padStart(13)}  `).join('')}\n`;
  for (const { number, values } of rows)
    yield `${integer(number, 8)}${values.map((value) => general(flushed(value, 1e-99), 15, 6)).join('')}\n`;
}

export function* statusTable(table: StatusTable, total: number): Generator<string> {
  const rule = `  ${'*'.repeat(45)}\n`;
  yield `\n${rule}  ***         ${table.title.padEnd(30)}***\n${rule}\n`;
  yield* statusLines(table);
  yield `\n     >> total number of ${table.of === 'node' ? 'nodes released' : 'elements killed'}: ${integer(total, 7)}\n`;
}
