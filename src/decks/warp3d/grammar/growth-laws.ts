// The longer lines among the crack growth parameters.

import type { GrowthParameters, Regularization, Smcs, SmcsConstant } from '../../../model/growth.js';
import type { GrowthPart } from '../commands.js';
import { readList } from '../lists.js';
import type { Line } from '../scanner/line.js';
import { after, readValues } from './context.js';

type Changes = Partial<GrowthParameters>;

/** The constants that each type of SMCS uses, beside the two limits. */
const SMCS_CONSTANTS: readonly (readonly SmcsConstant[])[] = [
  ['alpha', 'beta', 'gamma', 'kappa'],
  ['beta_1', 'beta_2', 'a_plus', 'a_minus', 'gamma', 'kappa'],
  ['alpha_1', 'beta_1', 'alpha_2', 'beta_2'],
  ['a', 'n', 'c_1', 'c_2', 'c_3'],
  ['power', 'tp_critical'],
];

/** Reads what follows `smcs type`. */
export function readSmcs(line: Line): Changes {
  const type = line.integer('the smcs type');
  const keys = {
    ...Object.fromEntries(SMCS_CONSTANTS.flat().map((name) => [name, name])),
    CUTOFF_triaxiality: 'cutoff_triaxiality',
    MAX_EPS_CRITical: 'max_eps_critical',
  } as const;
  const constants = readValues<SmcsConstant>(line, keys);
  for (const [name, value] of Object.entries(constants))
    if (
      value !== 0 &&
      SMCS_CONSTANTS.flat().includes(name as SmcsConstant) &&
      !SMCS_CONSTANTS[type - 1]?.includes(name as SmcsConstant)
    )
      line.warn(`smcs type ${type} does not use ${name}`, line.start);
  after(line, 'DISPlay').requireEnd();
  return { smcs: { type, ...constants } as Smcs };
}

export function readRegularization(line: Line): Changes {
  if (!line.onOrOff()) {
    line.dropRest();
    return { regularization: null };
  }
  const keys = {
    TYPE: 'type',
    l: 'length',
    LENGTH_scale: 'length',
    uf: 'uf',
    gf: 'gf',
    m: 'm',
    beta: 'beta',
    alpha: 'alpha',
    num_points: 'count',
  };
  const values = readValues(line, keys);
  const points: [number, number][] = [];
  while (points.length < (values.count ?? 0) && line.hasMore())
    points.push([line.number('u/uf'), line.hasMore() ? line.number('the damage') : line.expected('the damage')]);
  if (points.length < (values.count ?? 0)) line.expected(`${values.count} points`);
  const { alpha, count: _, ...constants } = readValues(line, keys, values);
  if (alpha !== undefined) line.warn('as in WARP3D, the regularization does not use alpha', line.start);
  after(line, 'DISPlay').requireEnd();
  return { regularization: { ...constants, ...(constants.type === 1 ? { points } : {}) } as Regularization };
}

export function readDistortion(line: Line): Changes {
  if (!after(line, 'METRICs').onOrOff()) {
    line.dropRest();
    return { distortion: null };
  }
  const distortion = { ratio: 25, strain: 100 };
  while (line.hasMore()) {
    const key = line.choose({ oddy: 'ratio', plastic: 'strain', write: undefined } as const);
    after(line, 'CRItical', 'RATio', 'STRain', 'LIMit', 'INITial', 'VALues', 'file');
    if (key) distortion[key] = line.number('the limit');
    else if (line.onOrOff()) line.warn('the initial distortions are not written to a file', line.start);
  }
  return { distortion };
}

/** Reads the request for a file of states or of deleted elements, which follows `smcs` or `gurson`. */
export function readSideFile(line: Line): GrowthPart {
  const key = line.choose({ STATEs: 'states', deleted: 'deletedFile', removed: 'removedFile' } as const);
  if (!after(line, 'ELEMents', 'FILE').onOrOff()) {
    line.dropRest();
    return { output: { [key]: null } };
  }
  if (key !== 'states') return { output: { [key]: after(line, 'name').fileName() } };
  const states = line.choose({ text: 'text', stream: 'stream' } as const);
  return { output: { states }, stateSteps: readList(after(line, 'STEPs'), 'steps') };
}
