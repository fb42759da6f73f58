// The definition of a domain for J and K.

import type { Point } from '../../../model/selection.js';
import type { DomainPart } from '../commands.js';
import { readList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { after, type Context, type DeckSection, readAllValues, takeDump } from './context.js';

const ORDERS = {
  LINEar: 'linear',
  L3DIsop: 'linear',
  QUADratic: 'quadratic',
  PARAbolic: 'quadratic',
  Q3DIsop: 'quadratic',
} as const;

function readVector(line: Line, letter: string): Point {
  const {
    x = 0,
    y = 0,
    z = 0,
  } = readAllValues(line, { [`${letter}x`]: 'x', [`${letter}y`]: 'y', [`${letter}z`]: 'z' });
  return [x, y, z];
}

function readFront(line: Line, isWhole: boolean): DomainPart {
  after(line, 'FRONT', 'NODEs');
  const areSets = Boolean(line.accept('SETs'));
  const list = readList(line, areSets ? 'node sets' : 'nodes');
  const order = isWhole ? line.lookUp(ORDERS) : line.choose(ORDERS);
  const coincident = Boolean(line.accept('VERIfy'));
  const tolerance = line.accept('TOLerance') ? line.number('the tolerance') : undefined;
  return { front: { list, areSets, isWhole }, options: { order, tolerance }, printing: { coincident } };
}

function readNodeSet(line: Line): DomainPart {
  const number = after(line, 'SET').integer('the node set');
  const first = line.accept('first') ? after(line, 'NODe').integer('the first node') : undefined;
  return { set: { number, first, nodes: readList(line, 'nodes') } };
}

function readWeights(line: Line): DomainPart {
  line.acceptSymbol('-');
  if (after(line, 'VALUes').accept('AUTOmatic')) return { rings: readList(after(line, 'RINGs'), 'rings') };
  const nodes = readList(line, 'nodes');
  return { weights: { nodes, q: line.number('q, with a decimal point') } };
}

function readPrinting(line: Line): DomainPart {
  const printing: Record<string, boolean> = {};
  do printing[line.choose({ TOTALs: 'totals', ELEMent: 'elements', DOMAin: 'extents' })] = true;
  while (after(line, 'VALUes', 'EXTEnts').hasMore());
  return { printing };
}

/** Wraps a reader so that the words after those it reads are dropped, since they make no difference. */
const droppingRest =
  (read: (line: Line) => DomainPart) =>
  (line: Line): DomainPart => {
    const part = read(line);
    line.dropRest();
    return part;
  };

const withoutEffect = (reason: string): ((line: Line) => DomainPart) =>
  droppingRest((line) => {
    line.warn(`this line has no effect: ${reason}`, line.start);
    return {};
  });

const ignoreLoads = (line: Line): DomainPart => {
  after(line, 'CRAck', 'FACe', 'LOAding');
  return { options: { ignoreFaceLoads: true } };
};

const LINES: Readonly<Record<string, (line: Line) => DomainPart>> = {
  NORMAl: (line) => ({ options: { normal: readVector(after(line, 'PLANe'), 'n') } }),
  TANGent: (line) => ({ options: { tangent: readVector(after(line, 'VECTor'), 't') } }),
  SYMMEtric: () => ({ options: { symmetric: true } }),
  SYMMETRY: () => ({ options: { symmetric: true } }),
  NODE: readNodeSet,
  FRONT: (line) => readFront(line, false),
  whole: (line) => readFront(line, true),
  q: readWeights,
  ELEMents: (line) => ({ elements: readList(line, 'elements') }),
  FUNCtion: (line) => ({ options: { type: after(line, 'TYPe').choose({ a: 'a', b: 'b', c: 'c', d: 'd' } as const) } }),
  use: droppingRest((line) =>
    line.integer('the number of points') === 1
      ? { options: { onePoint: true } }
      : line.fail('only "use 1 point" is a rule of its own', line.start),
  ),
  IGNore: ignoreLoads,
  NEGlect: ignoreLoads,
  OMIT: (line) => ({
    options: { omitFrontElements: after(line, 'CRAck', 'FROnt', 'ELEMents', 'for', 'FGMs').onOrOff() },
  }),
  CRACK: (line) => ({ options: { faceTraction: readVector(after(line, 'FACE', 'TRACTions'), 't') } }),
  PLANE: droppingRest((line) => ({ plane: line.choose({ STRESS: 'plane stress', STRAIN: 'plane strain' } as const) })),
  j: (line) => ({ printing: { jToK: Boolean(after(line, 'to').expect('k')) } }),
  CURVature: (line) => ({ options: { circular: Boolean(line.expect('CIRCular')) } }),
  PRINT: readPrinting,
  OUTPut: withoutEffect('J and K go to a CSV file, and not to packets'),
  DEBUg: withoutEffect('"print element values" shows the terms of each element'),
};

/** Returns whether a line is a top-level command that starts with the same word as a line of a domain. */
function isTopLevel(line: Line): boolean {
  const next = line.peekWord(line.sees('PACKets', 1) ? 2 : 1);
  if (line.sees('OUTPut')) return next !== 'j' && next !== 'i';
  if (line.sees('CRACK')) return !line.sees('FACE', 1) && !line.sees('TRACTions', 1) && !/^t[xyz]$/.test(next);
  return line.sees('FUNCTIONAlly');
}

export function readDomain(heading: Line, context: Context): DeckSection {
  context.emit({ kind: 'domain', name: heading.atEnd ? '' : heading.take().text.trim() });
  return {
    lineName: 'a line of a domain',
    take(line: Line): boolean {
      if (takeDump(line, context, 'domain')) return true;
      const read = isTopLevel(line) ? undefined : line.lookUp(LINES);
      if (read) context.emit({ kind: 'domain part', ...read(line) });
      return Boolean(read);
    },
  };
}

/** Reads what follows the word `compute`. */
export function readIntegrals(line: Line, context: Context): undefined {
  const j = Boolean(line.accept('DOMAIn'));
  const interaction = Boolean(after(line, 'and').accept('INTERACTion'));
  line.accept('INTEGrals');
  context.emit({ kind: 'integrals', j, interaction });
}
