// Requests for what is recorded as the steps are solved.

import { MEAN_STRESS_COLUMN, MISES_COLUMN } from '../../../results/derived.js';
import type { HistorySubject } from '../commands.js';
import { type List, readList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import type { Context } from './context.js';

const VECTORS = {
  DISPLacement: 'displacements',
  VELocity: 'velocities',
  ACCeleration: 'accelerations',
  REACTion: 'reactions',
} as const;
const AXES = { u: 0, v: 1, w: 2, x: 0, y: 1, z: 2 };
const COMPONENTS = { xx: 0, yy: 1, zz: 2, xy: 3, yz: 4, xz: 5 };
const LAST_STEP = 9_999_999;

function readPlaces(line: Line, what: 'NODEs' | 'ELEMents'): List {
  if (what === 'NODEs' && line.sees('by')) line.fail('only stresses and strains have a mean by volume');
  line.accept(what);
  return readList(line, what.toLowerCase());
}

function readSubject(line: Line): HistorySubject {
  const word = line.expect(...Object.keys(VECTORS), 'TEMPerature', 'STRESS', 'STRAIN', 'plastic_strain', 'ENERGy', 'j');
  if (word === 'j') return { kind: 'j' };
  if (word === 'ENERGy')
    return {
      kind: 'energy',
      part: line.choose({ kinetic: 'kinetic', internal: 'internal', plastic: 'plastic' } as const),
    };
  if (word === 'TEMPerature')
    return { kind: 'nodal', quantity: 'temperatures', column: 0, list: readPlaces(line, 'NODEs') };
  if (word in VECTORS)
    return {
      kind: 'nodal',
      quantity: VECTORS[word as keyof typeof VECTORS],
      column: line.choose(AXES),
      list: readPlaces(line, 'NODEs'),
    };
  const column =
    word === 'plastic_strain'
      ? 'plastic strain'
      : line.choose(word === 'STRESS' ? { ...COMPONENTS, mises: MISES_COLUMN, mean: MEAN_STRESS_COLUMN } : COMPONENTS);
  const isByVolume = line.accept('by') && line.expect('VOLume');
  return {
    kind: isByVolume ? 'volume' : 'element',
    quantity: word === 'STRAIN' ? 'strains' : 'stresses',
    column,
    list: readPlaces(line, 'ELEMents'),
  };
}

export function readHistory(line: Line, context: Context): undefined {
  context.emit({ kind: 'history column', name: line.name('the column'), subject: readSubject(line) });
  line.requireEnd();
}

function readEvery(line: Line): List {
  const { location } = line;
  const stride = line.integer('the steps between two files');
  if (stride < 1 || stride > LAST_STEP)
    line.fail(`the steps between two files must be from 1 to ${LAST_STEP}`, location);
  line.accept('STEPs');
  return { kind: 'ranges', ranges: [{ first: stride, last: LAST_STEP, stride }], location };
}

export function readVtk(line: Line, context: Context): void {
  let name: string | undefined;
  let steps: List | undefined;
  while (line.hasMore()) {
    const { location } = line;
    const word = line.expect('every', 'STEPs', 'off', 'file');
    if (word === 'file') name = line.fileName().replace(/\.(pvd|vtu)$/i, '');
    else if (word === 'off') steps = { kind: 'ranges', ranges: [], location };
    else steps = word === 'every' ? readEvery(line) : readList(line, 'steps');
  }
  context.emit({ kind: 'vtk', name, steps });
}
