import { typeOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import { listCount } from '../parallel/lists.js';
import { symmetricEigen } from '../tensor/eigen.js';
import { axisAt, type ConstraintMap } from './constraint-map.js';
import type { Engine } from './engine.js';

/** A motion counts as free when the constraints resist it this much less than the best-held one. */
const FREE_SHARE = 1e-13;

type Structure = Pick<Engine, 'model' | 'numbering' | 'masses'>;

/** The groups of each connected body. */
function findBodies({ numbering }: Structure, { terms }: ConstraintMap): number[][] {
  const { elementGroups, groupCount } = numbering.structure;
  const parents = Int32Array.from({ length: groupCount }, (_, group) => group);
  const rootOf = (group: number): number => {
    let root = group;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  };
  for (let element = 0; element < listCount(elementGroups); element++) {
    const root = rootOf(elementGroups.entries[elementGroups.start[element]]);
    for (let k = elementGroups.start[element]; k < elementGroups.start[element + 1]; k++)
      parents[rootOf(elementGroups.entries[k])] = root;
  }
  for (const [dependent, master] of terms) parents[rootOf(Math.floor(dependent / 3))] = rootOf(Math.floor(master / 3));
  const bodies = new Map<number, number[]>();
  for (let group = 0; group < groupCount; group++) cached(bodies, rootOf(group), () => []).push(group);
  return [...bodies.values()];
}

function findFreeEquation(engine: Structure, map: ConstraintMap, body: readonly number[]): number | undefined {
  const { structure, nodeOfGroup } = engine.numbering;
  const { positions } = structure;
  const origin = 3 * body[0];
  let size = 0;
  for (const group of body)
    for (let i = 0; i < 3; i++) size = Math.max(size, Math.abs(positions[3 * group + i] - positions[origin + i]));

  /** How far each unit translation and rotation moves a group along one of its own axes. */
  const motions = (group: number, axis: number): number[] => {
    const [a, b, c] = axisAt(map.frames, nodeOfGroup[group], axis);
    const [x, y, z] = [0, 1, 2].map((i) => (positions[3 * group + i] - positions[origin + i]) / size);
    return [a, b, c, y * c - z * b, z * a - x * c, x * b - y * a];
  };

  const resistance = new Float64Array(36);
  const termsOf = new Map<number, (readonly number[])[]>();
  for (const term of map.terms) cached(termsOf, term[0], () => []).push(term);
  for (const group of body) {
    for (let axis = 0; axis < 3; axis++) {
      if (map.free[3 * group + axis]) continue;
      const row = motions(group, axis);
      for (const [, master, factor] of termsOf.get(3 * group + axis) ?? [])
        for (const [i, motion] of motions(Math.floor(master / 3), master % 3).entries()) row[i] -= factor * motion;
      for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) resistance[6 * i + j] += row[i] * row[j];
    }
  }
  const [values, modes] = [new Float64Array(6), new Float64Array(36)];
  symmetricEigen(resistance, values, modes);
  if (values[5] > FREE_SHARE * values[0]) return undefined;

  let farthest = { equation: 0, distance: 0 };
  for (const group of body) {
    for (let axis = 0; axis < 3; axis++) {
      const distance = Math.abs(motions(group, axis).reduce((sum, value, i) => sum + value * modes[30 + i], 0));
      if (distance > 1.001 * farthest.distance) farthest = { equation: 3 * group + axis, distance };
    }
  }
  return farthest.equation;
}

/**
 * An equation that moves most in a rigid motion which neither constraints nor mass resist, if there is one.
 * Round-off can hide such a motion from a factorization, and an iterative solver never sees it.
 */
export function findRigidMotion(engine: Structure, map: ConstraintMap): number | undefined {
  const { mesh, data } = engine.model;
  // Contact may hold a body. A link resists turning, and a straight row of bars cannot turn about itself.
  if (data.contact.shapes.length > 0 || mesh.data.sections.some((section) => typeOf(section).line)) return undefined;
  for (const body of findBodies(engine, map)) {
    if (body.some((group) => engine.masses[engine.numbering.nodeOfGroup[group]] > 0)) continue;
    const equation = findFreeEquation(engine, map, body);
    if (equation !== undefined) return equation;
  }
  return undefined;
}
