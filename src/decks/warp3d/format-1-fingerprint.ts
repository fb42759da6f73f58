// A checkpoint of format 1 names its place by a hash of the commands before it, as release e62bfd1 parsed them.
// This file turns today's commands into those. A field that a command has gained since is left out; a command that is
// renamed, split or changed within a field must be mapped back here. The fixtures hold a checkpoint after every kind.

import { createHash } from 'node:crypto';
import { sortedJson } from '../../formats/json.js';
import type { Command } from './commands.js';

type Fields = { readonly [Kind in Command['kind']]?: readonly (keyof Extract<Command, { kind: Kind }>)[] };

const FORMAT_1_FIELDS: Fields = {
  material: ['name', 'model', 'properties'],
  crystal: ['number', 'properties'],
  curve: ['number', 'curve'],
  grading: ['nodes', 'values'],
  expansion: ['elements', 'coefficients'],
  structure: ['name'],
  count: ['of', 'count'],
  'mesh block': ['part'],
  'mesh file': ['part', 'file', 'stream'],
  'mesh import': ['file', 'scale'],
  'mesh box': ['box'],
  blocking: ['blocks'],
  elements: ['elements', 'properties'],
  list: ['name', 'source'],
  'delete list': ['name'],
  constraints: [],
  fix: ['nodes', 'values'],
  plane: ['axis', 'coordinate', 'proximity', 'verify', 'values'],
  axes: ['nodes', 'axes'],
  equation: ['terms'],
  rigid: ['first', 'second'],
  release: ['nodes', 'components', 'steps', 'partners'],
  surface: ['name'],
  'surface faces': ['elements', 'face'],
  tie: ['primary', 'secondary', 'tolerance', 'exact'],
  'contact shape': ['number', 'shape'],
  'clear contact': [],
  'initial stress': ['elements', 'stress'],
  'initial stress routine': ['file'],
  'initial motion': ['of', 'nodes', 'values'],
  'initial temperature': ['nodes', 'temperature'],
  pattern: ['name'],
  'nodal load': ['nodes', 'load'],
  'element load': ['elements', 'loads'],
  'load routine': ['file'],
  'piston table': ['name', 'rows'],
  'step loading': ['name'],
  steps: ['steps', 'multipliers', 'constraints'],
  parameters: ['changes'],
  settings: ['changes'],
  'skip extrapolation': [],
  growth: ['changes', 'output', 'lists', 'stateSteps', 'enforces'],
  'delete elements': ['elements'],
  table: ['quantity', 'selection', 'style'],
  packet: ['quantity', 'selection'],
  'result file': ['quantity', 'format', 'at', 'type', 'crystal'],
  'pole figure': ['plane', 'elements', 'point', 'normal', 'file'],
  domain: ['name'],
  'domain part': ['options', 'printing', 'set', 'front', 'rings', 'weights', 'elements', 'plane'],
  'history column': ['name', 'subject'],
  vtk: ['name', 'steps'],
  dump: ['of'],
  'display list': ['name', 'coordinates'],
  integrals: ['j', 'interaction'],
  compute: ['loading', 'steps'],
  'output commands': ['file', 'steps'],
  'model file': ['file', 'convention', 'encoding'],
  'neutral file': ['file'],
  save: ['file'],
  retrieve: ['file'],
  redirect: ['file'],
  path: ['name', 'path'],
  time: [],
};

function asInFormat1(command: Command): object {
  const fields: readonly string[] = FORMAT_1_FIELDS[command.kind] ?? [];
  // Format 1 called a loading with steps a history.
  const kind = command.kind === 'step loading' ? 'history' : command.kind;
  return { kind, ...Object.fromEntries(Object.entries(command).filter(([key]) => fields.includes(key))) };
}

/** Returns the hash that format 1 has for some commands. Their layout, comments and files do not count. */
export function fingerprintOf(commands: readonly Command[]): string {
  const hash = createHash('sha256');
  for (const command of commands) {
    if (command.kind !== 'mesh rows') hash.update(sortedJson(asInFormat1(command), 'location'));
    else for (const list of [command.rows.numbers, command.rows.values]) hash.update(Float64Array.from(list));
  }
  return hash.digest('hex');
}
