// Which result files a request makes, and their names.

import { join } from 'node:path';
import type { StatesChoice } from '../results/grain-states.js';
import { isTensor, type Quantity } from '../results/results.js';
import { type Content, compressed, writeWhole } from './files.js';
import { flatStream, flatText, statesHeader } from './flat.js';
import { patranBinary, patranFormatted, type Sheet } from './patran.js';
import { rowOf, type Snapshot } from './snapshot.js';

export type PatranNames = 'current' | '1994';

export interface ResultFileRequest extends StatesChoice {
  readonly quantity: Quantity | 'states';
  readonly format: 'patran binary' | 'patran formatted' | 'flat text' | 'flat compressed' | 'flat stream';
  /** For stresses and strains. Default: nodes. */
  readonly at?: 'nodes' | 'elements';
  /** Default: the working directory. */
  readonly directory?: string;
  /**
   * The elements in the order of the rows of flat files.
   * @internal
   */
  readonly elementOrder?: readonly number[];
  /** Default: current. */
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
  { quantity, at }: Sheet,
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

function reordered(sheet: Sheet, elements: readonly number[]): Sheet {
  const { width } = sheet.field;
  const values = new Float64Array(sheet.field.values.length);
  for (const [row, element] of elements.entries()) values.set(rowOf(sheet.field, element - 1), row * width);
  return { ...sheet, field: { width, values } };
}

function contentOf(snapshot: Snapshot, { format, elementOrder }: ResultFileRequest, sheet: Sheet): Content {
  if (format === 'patran binary') return patranBinary(snapshot, sheet);
  if (format === 'patran formatted') return patranFormatted(snapshot, sheet);
  const rows =
    elementOrder && sheet.at === 'elements' && sheet.quantity !== 'states' ? reordered(sheet, elementOrder) : sheet;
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
  const writeSheet = (sheet: Sheet, suffix = ''): string =>
    write(nameOf(request, sheet, step, suffix), contentOf(snapshot, request, sheet));

  if (quantity === 'states')
    return [...results.states(request)].flatMap(([file, field]) => [
      write(`states_header_${file.name}`, statesHeader(file)),
      writeSheet({ quantity, at: 'elements', field }, `_${file.name}`),
    ]);
  if (isTensor(quantity) && request.at === 'elements')
    return [writeSheet({ quantity, at: 'elements', field: results.atCentres(quantity) })];
  return [writeSheet({ quantity, at: 'nodes', field: results.atNodes(quantity) })];
}
