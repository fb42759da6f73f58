import { cached } from '../parallel/cached.js';
import type { Lists } from '../parallel/lists.js';
import { listCount } from '../parallel/lists.js';
import { symmetricEigen } from '../tensor/eigen.js';
import { axisAt, type ConstraintMap } from './constraint-map.js';
import type { NodalSpace } from './nodal-space.js';

/** A rigid motion counts as free when its resistance is below this share of that of the best-held motion. */
const FREE_SHARE = 1e-13;

/** Returns the groups of each body that cells and multipoint equations connect. */
export function findBodies({ nodeOfGroup }: NodalSpace, groupsOfCell: Lists, { terms }: ConstraintMap): number[][] {
  const groupCount = nodeOfGroup.length;
  const parents = Int32Array.from({ length: groupCount }, (_, group) => group);
  const rootOf = (group: number): number => {
    let root = group;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  };
  for (let cell = 0; cell < listCount(groupsOfCell); cell++) {
    const root = rootOf(groupsOfCell.entries[groupsOfCell.start[cell]]);
    for (let k = groupsOfCell.start[cell]; k < groupsOfCell.start[cell + 1]; k++)
      parents[rootOf(groupsOfCell.entries[k])] = root;
  }
  for (const [dependent, master] of terms) parents[rootOf(Math.floor(dependent / 3))] = rootOf(Math.floor(master / 3));
  const bodies = new Map<number, number[]>();
  for (let group = 0; group < groupCount; group++) cached(bodies, rootOf(group), () => []).push(group);
  return [...bodies.values()];
}

/**
 * Returns the equation that moves most in a rigid motion of a body which the constraints do not resist, if there is one.
 * Round-off can hide such a motion from a factorization, and an iterative solver never sees it.
 */
export function findFreeEquation(
  { nodeOfGroup, positions }: NodalSpace,
  map: ConstraintMap,
  body: readonly number[],
): number | undefined {
  const origin = 3 * body[0];
  let size = 0;
  for (const group of body)
    for (let i = 0; i < 3; i++) size = Math.max(size, Math.abs(positions[3 * group + i] - positions[origin + i]));

  /** Returns how far each unit translation and rotation moves a group along one of the group's own axes. */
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
