import type { Correction } from '../model/conventions.js';
import { CORRECTION_NAMES } from '../model/conventions.js';
import type { Model } from '../model/model.js';
import { findRescaledNodes } from '../model/multipoint.js';
import type { Discretization } from '../terms/discretization.js';
import { TERM_KINDS } from '../terms/registry.js';
import { elementCorrections } from './element-corrections.js';
import { growthCorrections } from './growth-corrections.js';
import { materialCorrections } from './material-corrections.js';
import { tangentCorrections } from './tangent-corrections.js';

function constraintCorrections({ constraints, initial, growth, data }: Model): Correction[] {
  const { equations, ties } = constraints.data;
  const hasJoints = equations.length + ties.length > 0;
  const kills = ![null, 'none', 'node release'].includes(growth.parameters.type);
  const isMet: Partial<Record<Correction, boolean>> = {
    jointReactions: hasJoints,
    trueTies: findRescaledNodes(constraints.data).length > 0,
    deadNodes: kills && (hasJoints || data.contact.shapes.length > 0),
    initialStrain: initial.data.displacements.some(Boolean),
  };
  return CORRECTION_NAMES.filter((correction) => isMet[correction]);
}

/** Returns the corrections of WARP3D that make a difference in a model as it now is. It is asked at every step. */
export function correctionsMetBy(discretization: Discretization): Correction[] {
  const { model } = discretization;
  if (model.conventions === 'warp3d') return [];
  const met = [
    ...constraintCorrections(model),
    ...TERM_KINDS.flatMap((kind) => (kind.isNeeded(discretization) && kind.corrections?.(model)) || []),
  ];
  met.push(...elementCorrections(model));
  met.push(...tangentCorrections(discretization));
  met.push(...materialCorrections(model));
  met.push(...growthCorrections(model));
  return met.filter((correction) => model.data.conventions[correction]);
}
