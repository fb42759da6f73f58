import { readList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { readConstraints } from './constraints.js';
import { readContact } from './contact.js';
import { type Context, notSupported, type Rule } from './context.js';
import { readCrystal } from './crystal.js';
import { readCurve, readThermalTable } from './curves.js';
import { readDomain, readIntegrals } from './domain.js';
import { readElements } from './elements.js';
import { readDeletion, readGrowth } from './growth.js';
import { readInitialConditions } from './initial-conditions.js';
import { readLoading } from './loading.js';
import { readMaterial } from './material.js';
import { readBlocking, readCoordinates, readCounts, readIncidences, readStructure, readWholeMesh } from './mesh.js';
import { readRelease, readSurface, readTie } from './multipoint.js';
import { readNamedList } from './named-lists.js';
import { readOutput } from './output.js';
import { readParameters } from './parameters.js';
import { readPath } from './path.js';
import { readHistory } from './records.js';
import { readGrading, readTable } from './tables.js';

function readCompute(line: Line, context: Context): undefined {
  if (line.sees('DOMAIn') || line.sees('INTERACTion')) return readIntegrals(line, context);
  line.expect('DISPLacements');
  line.accept('for');
  line.expect('LOADing');
  const { location } = line;
  const loading = line.name('a loading');
  line.hasMore();
  line.accept('for');
  line.expect('STEPs');
  context.emit({ kind: 'compute', loading, steps: readList(line, 'steps') }, location);
  if (line.hasMore() && !line.peekWord() && !line.seesSymbol('!')) line.requireEnd();
}

/** `structure x` stands for the file x_db. */
function readRestartFile(line: Line, preposition: string): string | undefined {
  let file: string | undefined;
  if (line.peek(1)?.column !== line.location.column + line.peekWord().length && line.accept('structure', 'struct')) {
    if (!line.atEnd && !line.sees(preposition)) file = `${line.name('the structure').slice(0, 8)}_db`;
  }
  const isNamed = [line.accept(preposition), line.accept('file')].some(Boolean);
  return isNamed || (!file && !line.atEnd) ? line.fileName() : file;
}

function readSave(line: Line, context: Context): undefined {
  context.emit({ kind: 'save', file: readRestartFile(line, 'to') });
}

function readRetrieve(line: Line, context: Context): undefined {
  context.emit({ kind: 'retrieve', file: readRestartFile(line, 'from') ?? line.expected('a file name') });
}

function readConventions(line: Line, context: Context): undefined {
  context.emit({ kind: 'conventions', name: line.choose({ exact: 'exact', warp3d: 'warp3d' } as const) });
  line.requireEnd();
}

const refuse =
  (what: string): Rule =>
  (line) =>
    notSupported(line, what);

function withoutEffect(line: Line): undefined {
  if (!line.accept('off')) line.warn('this command has no effect', line.start);
  line.dropRest();
}

export const TOP_LEVEL: Readonly<Record<string, Rule>> = {
  STRUCTure: readStructure,
  MATERial: readMaterial,
  STRESS: readCurve,
  THERmal: readThermalTable,
  NUMber: readCounts,
  COORDinates: readCoordinates,
  ELEMents: readElements,
  INCIDences: readIncidences,
  BLOCKing: readBlocking,
  LIST: readNamedList,
  CONSTraints: readConstraints,
  INITial: readInitialConditions,
  LOADing: readLoading,
  NONLINear: readParameters,
  DYNAMIC: readParameters,
  SOLUtion: readParameters,
  COMPute: readCompute,
  OUTPut: readOutput,
  SAVE: readSave,
  RETRieve: readRetrieve,
  RESTart: readRetrieve,
  DEBUG: withoutEffect,
  LICEnse: withoutEffect,
  CRYSTAL: readCrystal,
  RELEASE: readRelease,
  DELETE: readDeletion,
  REMOVE: readDeletion,
  CONVERT: refuse('the conversion of packet files'),
  DOMAIn: readDomain,
  CRACK: readGrowth,
  CONTact: readContact,
  FUNCtionally: readGrading,
  SURFACE: readSurface,
  tie: readTie,
  TABle: readTable,
  mesh: readWholeMesh,
  history: readHistory,
  path: readPath,
  conventions: readConventions,
  PATCh: refuse('the patch command'),
};
