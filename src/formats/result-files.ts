// Which result files a request makes, and their names.

import { join } from 'node:path';
import type { StatesChoice } from '../results/grain-states.js';
import { isTensor, type Quantity } from '../results/results.js';
import { type Content, compressed, writeWhole } from './files.js';
import { flatStream, flatText, statesHeader } from './flat.js';
import { patranBinary, patranFormatted, type ResultTable } from './patran.js';
import { rowOf, type Snapshot } from './snapshot.js';

export type PatranNames = 'current' | '1994';

export interface ResultFileRequest extends StatesChoice {
  readonly quantity: Quantity | 'states';
  readonly format: 'patran binary' | 'patran formatted' | 'flat text' | 'flat compressed' | 'flat stream';
  /** Where stresses and strains are given. Default: nodes. */
  readonly at?: 'nodes' | 'elements';
  /** Where the files go. Default: the working directory. */
  readonly directory?: string;
  /**
   * The elements in the order of the rows of flat files.
   * @internal
   */
  readonly elementOrder?: readonly number[];
  /** Whether Patran files get their current names, which is the default, or those of 1994. */
  readonly patranNames?: PatranNames;
}

const LETTERS = {
  displacements: 'd',
  velocities: 'v',
  accelerations: 'a',
  reactions: 'r',
  temperatures: 't',
  strains: 'e',
  stresses: 's',
  states: 'm',
};

function nameOf(
  { format, patranNames }: ResultFileRequest,
  { quantity, at }: ResultTable,
  step: number,
  suffix: string,
): string {
  const start = at === 'nodes' ? 'wn' : 'we';
  const tail = LETTERS[quantity] + String(step).padStart(7, '0');
  if (format.startsWith('flat'))
    return `${start}${tail}_${format === 'flat stream' ? 'stream' : 'text'}${suffix}${format === 'flat compressed' ? '.gz' : ''}`;
  const encoding = format === 'patran binary' ? 'b' : 'f';
  // There were no element files in 1994, and reactions were "internal forces".
  if (patranNames !== '1994' || at === 'elements') return start + encoding + tail + suffix;
  return `p${encoding}${quantity === 'reactions' ? 'i' : LETTERS[quantity]}${String(step).padStart(5, '0')}`;
}

function reordered(table: ResultTable, elements: readonly number[]): ResultTable {
  const { width } = table.field;
  const values = new Float64Array(table.field.values.length);
  for (const [row, element] of elements.entries()) values.set(rowOf(table.field, element - 1), row * width);
  return { ...table, field: { width, values } };
}

function contentOf(snapshot: Snapshot, { format, elementOrder }: ResultFileRequest, table: ResultTable): Content {
  if (format === 'patran binary') return patranBinary(snapshot, table);
  if (format === 'patran formatted') return patranFormatted(snapshot, table);
  const rows =
    elementOrder && table.at === 'elements' && table.quantity !== 'states' ? reordered(table, elementOrder) : table;
  if (format === 'flat stream') return flatStream(rows);
  return format === 'flat text' ? flatText(snapshot, rows) : compressed(flatText(snapshot, rows));
}

/** Whether a file of some step may get this name. */
export const isResultName = (name: string): boolean =>
  /^(w[ne][bf]?[a-z]\d{7}(_\w+)?(\.gz)?|p[bf][a-z]\d{5,7}|states_header_\w+)$/.test(name);

/** Returns the paths of the files that it wrote. */
export function writeResultFiles(
  snapshot: Snapshot,
  request: ResultFileRequest,
  pathOf: (name: string) => string = (name) => join(request.directory ?? '.', name),
): string[] {
  const { results, step } = snapshot;
  const { quantity } = request;
  const write = (name: string, content: Content): string => {
    const path = pathOf(name);
    writeWhole(path, content);
    return path;
  };
  const writeTable = (table: ResultTable, suffix = ''): string =>
    write(nameOf(request, table, step, suffix), contentOf(snapshot, request, table));

  if (quantity === 'states')
    return [...results.states(request)].flatMap(([file, field]) => [
      write(`states_header_${file.name}`, statesHeader(file)),
      writeTable({ quantity, at: 'elements', field }, `_${file.name}`),
    ]);
  if (isTensor(quantity) && request.at === 'elements')
    return [writeTable({ quantity, at: 'elements', field: results.atCentres(quantity) })];
  return [writeTable({ quantity, at: 'nodes', field: results.atNodes(quantity) })];
}
