// The section of a deck that holds the crack growth parameters.

import type { GrowthParameters } from '../../../model/growth.js';
import type { GrowthPart } from '../commands.js';
import { readList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { after, type Context, type DeckSection, takeDump } from './context.js';
import { readDistortion, readRegularization, readSideFile, readSmcs } from './growth-laws.js';

type Changes = Partial<GrowthParameters>;

const TYPES = {
  NONE: 'none',
  GURSon: 'gurson',
  SMCS: 'smcs',
  NODE_release: 'node release',
  DISCrete: 'node release',
  COHEsive: 'cohesive',
  USER: 'user',
} as const;

function readType(line: Line): Changes {
  const isExtinction = after(line, 'of', 'CRAck', 'GROWth').accept('ELEMent_extinction');
  const type = isExtinction
    ? (line.lookUp({ GURSon: 'gurson', SMCS: 'smcs' } as const) ?? 'gurson')
    : line.choose(TYPES);
  const smcsWeighted = type === 'smcs' ? after(line, 'use').lookUp({ WEIGhted: true, CURRent: false }) : undefined;
  return smcsWeighted === undefined ? { type } : { type, smcsWeighted };
}

function readCritical(line: Line): Changes {
  if (!after(line, 'EFFEctive').accept('COHEsive'))
    return { criticalPorosity: after(line, 'POROsity').number('the critical porosity') };
  const cohesiveMultiplier = after(line, 'DISPlacement', 'MULTiplier').number('the multiplier');
  if (cohesiveMultiplier > 1) return { cohesiveMultiplier };
  line.warn('as in WARP3D, a multiplier of 1 or less stands for 5', line.start);
  return { cohesiveMultiplier: 5 };
}

function readForceRelease(line: Line): Changes {
  const release = after(line, 'RELease', 'TYPe').choose({ STEPs: 'steps', TRACtion: 'traction-separation' } as const);
  line.acceptSymbol('-');
  line.accept('SEParation');
  if (release === 'steps' && line.seesNumber()) {
    line.warn('as in WARP3D, this number is ignored; a line "release steps" sets the number of steps');
    line.take();
  }
  return { release };
}

function readPlane(line: Line): Changes {
  after(line, 'PLAne').expect('NORMal');
  const planeNormal = line.choose({ x: 'x', y: 'y', z: 'z' } as const);
  const planeCoordinate = line.accept('COORdinate') ? line.number('the coordinate') : 0;
  const planeTolerance = after(line, 'SEARch', 'TOLerance').seesNumber() ? line.number('the tolerance') : 1e-5;
  return { planeNormal, planeCoordinate, planeTolerance };
}

function readAngle(line: Line): Changes {
  const isInitial = after(line, 'for', 'RELease').accept('INItiation');
  const angle = line.number('the angle');
  const distance = line.accept('DISTance') ? line.number('the distance') : undefined;
  return isInitial
    ? { initiationAngle: angle, ...(distance === undefined ? {} : { initiationDistance: distance }) }
    : { releaseAngle: angle, ...(distance === undefined ? {} : { releaseDistance: distance }) };
}

/**
 * Reads options for as long as the line has any. Each is a keyword and a number, with optional `idle` words around the
 * keyword.
 */
function readOptions(
  line: Line,
  idle: readonly string[],
  keys: Readonly<Record<string, keyof GrowthParameters>>,
): Changes {
  let changes: Changes = {};
  while (line.hasMore()) {
    const word = after(line, ...idle).peekWord();
    const key = line.choose(keys);
    changes = { ...changes, [key]: after(line, ...idle).number(word) };
  }
  return changes;
}

function readOvershoot(line: Line): Changes {
  const overshootControl = after(line, 'CONTrol').onOrOff();
  return {
    overshootControl,
    ...readOptions(line, ['OVERshoot', 'REDuction'], { PERcent: 'overshootPercent', MINimum: 'minimumPercent' }),
  };
}

function readLoadControl(line: Line): Changes {
  const loadControl = after(line, 'LOAD', 'REDUCtion', 'CONTRol').onOrOff();
  if (!loadControl) line.dropRest();
  const keys = {
    STEPs: 'minimumSteps',
    POROsity: 'porosityChange',
    STRain: 'strainChange',
    RELAtive: 'displacementChange',
    alpha_min: 'alphaMin',
    alpha_max: 'alphaMax',
    ALLOwable_release: 'allowableRelease',
  } as const;
  return { loadControl, ...readOptions(line, ['MINimum', 'MAXimum', 'PLAStic', 'DISPLAcement', 'CHAnge'], keys) };
}

const PARAMETERS: Readonly<Record<string, (line: Line) => Changes>> = {
  TYPE: readType,
  CRITical: readCritical,
  ppr: (line) => ({
    pprFraction: after(line, 'DISPlacement', 'FRACtion', 'FRACture', 'for', 'EXTInction').number('the fraction'),
  }),
  FORCe: readForceRelease,
  RELEase: (line) =>
    line.expect('STEPs', 'FRAction') === 'STEPs'
      ? { releaseSteps: line.integer('the steps') }
      : { releaseFraction: line.number('the fraction') },
  CRACk: readPlane,
  CELl: (line) => ({ cellHeight: after(line, 'HEIght').number('the cell height') }),
  CHARacteristic: (line) => ({ characteristicLength: after(line, 'LENgth').number('the characteristic length') }),
  ANGle: readAngle,
  CONSTANt: (line) => ({ constantFront: after(line, 'FRONT', 'GROWth').onOrOff() }),
  NUMBer: (line) => ({
    frontNodeCount: after(line, 'of', 'NODEs', 'ALOng', 'FRONT', 'THROugh', 'THICkness').integer('the number of nodes'),
  }),
  OVERshoot: readOvershoot,
  AUTOmatic: readLoadControl,
  ADAPtive: readLoadControl,
  killed: (line) => ({ killLimit: after(line, 'ELEment', 'LIMit').integer('the limit') }),
  mesh: (line) => readRegularization(after(line, 'REGULARization')),
  REGULARization: readRegularization,
  use: (line) => readDistortion(after(line, 'DISTORtion')),
  DISTORtion: readDistortion,
};

function readSequence(line: Line): GrowthPart {
  const sequential = after(line, 'SEQUENtially', 'EXTINction').onOrOff();
  return {
    changes: { sequential, killOrder: [] },
    lists: line.accept('ORDER') ? { killOrder: readList(line, 'elements') } : {},
  };
}

function readStop(line: Line): GrowthPart {
  const key = after(line, 'if').choose({ killed: 'stopElements', NODEs: 'stopNodes' } as const);
  const isOn = after(line, 'ELEments', 'RELeased').onOrOff();
  if (!isOn) line.dropRest();
  return isOn
    ? { lists: { [key]: readList(line, key === 'stopNodes' ? 'nodes' : 'elements') } }
    : { changes: { [key]: [] } };
}

function readPrinting(line: Line): GrowthPart {
  const status = after(line, 'STATus').sees('CRACk') || line.onOrOff();
  if (!status) line.dropRest();
  if (line.accept('top')) return { output: { status, top: line.integer('the number of elements'), order: [] } };
  if (line.accept('ORDER'))
    return { output: { status, top: null }, lists: { order: readList(after(line, 'ELEMents'), 'elements') } };
  after(line, 'CRACk', 'FRONT', 'PLANe', 'NODEs');
  return { output: { status } };
}

function readOldConstant(line: Line): GrowthPart {
  line.warn('as in WARP3D, this line has no effect; give the constants after "smcs type"', line.start);
  line.dropRest();
  return {};
}

const OTHERS: Readonly<Record<string, (line: Line) => GrowthPart>> = {
  MASTer: (line) => ({ lists: { masters: readList(after(line, 'NODEs', 'LIST'), 'nodes') } }),
  ENFOrce: (line) => ({ enforces: Boolean(after(line, 'NODEs', 'RELEase', 'NEXT', 'STEP')) }),
  kill: readSequence,
  SEQUential: readSequence,
  STOP: readStop,
  PRINT: readPrinting,
  smcs: (line) => (line.accept('TYPE') ? { changes: readSmcs(line) } : readSideFile(line)),
  gurson: readSideFile,
  alpha: readOldConstant,
  beta: readOldConstant,
  gamma: readOldConstant,
};

/** Returns whether a line is a top-level command that starts with the same word as a crack growth parameter. */
function isTopLevel(line: Line): boolean {
  if (line.sees('CRACk')) return !line.sees('PLAne', 1) && !line.sees('NORMal', 1);
  return line.sees('RELEase') && line.sees('CONSTraints', 1);
}

export function readGrowth(heading: Line, context: Context): DeckSection {
  heading.skip('GROWth', 'PARAmeters');
  return {
    lineName: 'a crack growth parameter',
    take(line: Line): boolean {
      if (isTopLevel(line)) return false;
      const readParameter = line.lookUp(PARAMETERS);
      const part = readParameter ? { changes: readParameter(line) } : line.lookUp(OTHERS)?.(line);
      if (part) context.emit({ kind: 'growth', ...part });
      return Boolean(part) || takeDump(line, context, 'crack growth');
    },
  };
}

export function readDeletion(line: Line, context: Context): undefined {
  context.emit({ kind: 'delete elements', elements: readList(after(line, 'ELEMents'), 'elements') });
}
