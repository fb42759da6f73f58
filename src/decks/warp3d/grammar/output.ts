import type { FileFormat, OutputCommand, OutputQuantity, Selection } from '../commands.js';
import { readList, seesList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { type Context, readValues } from './context.js';
import { readVtk } from './records.js';

type Quantity = OutputQuantity | 'states';

const QUANTITIES: Readonly<Record<string, Quantity>> = {
  DISPLacements: 'displacements',
  VELocities: 'velocities',
  VELocity: 'velocities',
  ACCelerations: 'accelerations',
  REACTions: 'reactions',
  INTERnal: 'reactions',
  TEMPEratures: 'temperatures',
  STRESSes: 'stresses',
  STRAINs: 'strains',
  STATEs: 'states',
};

const OPTIONS = {
  WIDE: 'wide',
  EFORMat: 'eformat',
  PRECision: 'precision',
  NOHEAder: 'noheader',
  TOTALs: 'totals',
  only: 'totals',
  PATRan: 'patran',
  BINARy: 'binary',
  FORMATted: 'formatted',
  FLAT: 'flat',
  STREAm: 'stream',
  TEXT: 'text',
  COMPressed: 'compressed',
  NODAL: 'nodes',
  NODE: 'nodes',
  ELEMent: 'elements',
  PACKets: 'packets',
} as const;

type Option = (typeof OPTIONS)[keyof typeof OPTIONS];

function readOptions(line: Line, options: Set<Option>): void {
  while (line.hasMore()) {
    const option = line.lookUp(OPTIONS);
    if (!option) return;
    if (option === 'nodes') options.delete('elements');
    options.add(option);
  }
}

function formatsOf(line: Line, options: ReadonlySet<Option>): FileFormat[] {
  const formats: FileFormat[] = [];
  if (options.has('binary')) formats.push('patran binary');
  if (options.has('formatted') || (options.has('patran') && !options.has('binary'))) formats.push('patran formatted');
  if (options.has('compressed')) formats.push('flat compressed');
  else if (options.has('text')) formats.push('flat text');
  if (options.has('stream')) formats.push('flat stream');
  if (options.has('flat') && !formats.some((format) => format.startsWith('flat')))
    line.fail('flat files need "text" or "stream"', line.start);
  return formats;
}

function readSelection(line: Line, quantity: Quantity): Selection {
  const isTensor = quantity === 'stresses' || quantity === 'strains';
  line.accept('for');
  const { location } = line;
  // In "output patran displacements element stresses", the word is an option of the next quantity.
  const isOption = line.peekWord(1) !== '' && !seesList(line, 1);
  const named = isOption ? undefined : line.lookUp({ NODEs: 'nodes', ELEMents: 'elements' } as const);
  if (isTensor && named === 'nodes')
    line.fail(`${quantity} are printed by element; the element property nodpts gives them at its nodes`, location);
  line.hasMore();
  const of = named ?? (isTensor ? 'elements' : 'nodes');
  return { of, list: seesList(line) ? readList(line, of) : { kind: 'all', location } };
}

function readQuantity(line: Line, context: Context, options: Set<Option>): void {
  const { location } = line;
  const quantity = line.choose(QUANTITIES);
  if (quantity === 'reactions') line.accept('FORCEs');
  const readTotals = (): void => {
    while (line.accept('TOTALs', 'only')) options.add('totals');
  };
  const choice = quantity === 'states' ? readValues(line, { type: 'type', CRYStal: 'crystal' } as const) : {};
  readTotals();
  const selection = readSelection(line, quantity);
  readTotals();

  const formats = formatsOf(line, options);
  const at = options.has('elements') ? 'elements' : 'nodes';
  for (const format of formats) context.emit({ kind: 'result file', quantity, format, at, ...choice }, location);
  if (formats.length > 0) {
    if (selection.list.kind !== 'all') line.warn('result files always cover the whole model', selection.list.location);
  } else if (quantity === 'states') line.fail('states go to Patran or flat files only', location);
  else if (options.has('packets')) context.emit({ kind: 'packet', quantity, selection }, location);
  else {
    const style = {
      wide: options.has('wide'),
      exponent: options.has('eformat'),
      precision: options.has('precision'),
      header: !options.has('noheader'),
      totalsOnly: options.has('totals'),
    };
    context.emit({ kind: 'table', quantity, selection, style }, location);
  }
}

function readModelFile(line: Line, context: Context): void {
  line.accept('FLAT');
  const convention = line.choose({ PATRan: 'patran', WARP3d: 'warp3d' } as const);
  line.accept('CONVention');
  const isText = line.choose({ TEXT: true, STREam: false });
  const encoding = !isText ? 'stream' : line.accept('COMPressed') ? 'compressed' : 'text';
  line.accept('file');
  context.emit({ kind: 'model file', convention, encoding, file: line.fileName() });
}

function readCommandsFile(line: Line, context: Context): void {
  line.skip('use', 'file');
  const { location } = line;
  const file = line.fileName();
  line.hasMore();
  line.skip('AFTer', 'for');
  line.expect('STEPs');
  context.emit({ kind: 'output commands', file, steps: readList(line, 'steps') }, location);
}

function readPoleFigure(line: Line, context: Context): void {
  line.skip('POLE', 'FIGUre');
  const [h, k, l] = ['h', 'k', 'l'].map((index) => line.integer(`the index ${index} of the plane`));
  const options: Omit<OutputCommand & { kind: 'pole figure' }, 'kind' | 'plane'> = {};
  while (line.hasMore()) {
    const word = line.expect('ELEMents', 'POINt', 'NORMal', 'file');
    if (word === 'ELEMents') options.elements = readList(line, 'elements');
    else if (word === 'POINt') options.point = line.integer('the integration point');
    else if (word === 'NORMal') options.normal = line.choose({ x: 'x', y: 'y', z: 'z' } as const);
    else options.file = line.fileName();
  }
  context.emit({ kind: 'pole figure', plane: [h, k, l], ...options });
}

function readResults(line: Line, context: Context): void {
  const options = new Set<Option>();
  readOptions(line, options);
  if (line.atEnd) line.warn('no quantity is named, so nothing is written');
  while (line.hasMore()) {
    if (!Object.keys(QUANTITIES).some((keyword) => line.sees(keyword))) {
      line.warn(
        `there is no output quantity "${line.peek()?.text}"; the rest of the line is ignored${line.suggestion()}`,
      );
      line.dropRest();
      return;
    }
    readQuantity(line, context, options);
    readOptions(line, options);
  }
}

export function readOutput(line: Line, context: Context): undefined {
  if (line.accept('COMMands')) readCommandsFile(line, context);
  else if (line.accept('vtk')) readVtk(line, context);
  else if (line.sees('POLE')) readPoleFigure(line, context);
  else if (line.accept('MODEl')) readModelFile(line, context);
  else if (line.sees('PATRan') && line.sees('NEUTral', 1)) {
    line.skip('PATRan', 'NEUTral', 'file');
    context.emit({ kind: 'neutral file', file: line.atEnd ? undefined : line.fileName() });
  } else readResults(line, context);
}
