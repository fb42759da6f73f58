// The reactions of a converged increment, in the form that WARP3D reports them.

import { addScaled } from '../linear/vectors.js';
import type { ConstraintMap } from '../space/constraint-map.js';
import type { NodalVectors } from '../terms/state.js';

/**
 * Writes the reactions of a model with multipoint equations. A fixed displacement also takes the forces that the
 * equations bring to it. At the other displacements that they join, WARP3D reports the increment's change of their
 * force, with the opposite sign.
 */
function findMultipointReactions(
  { support, reaction }: NodalVectors,
  map: ConstraintMap,
  unbalance: Float64Array,
): void {
  const before = map.toLocal(support);
  const beforeReduced = map.reduce(support, new Float64Array(before.length));
  const now = map.toLocal(unbalance);
  const local = map.reduce(unbalance, new Float64Array(before.length));
  for (let i = 0; i < local.length; i++)
    local[i] = (map.isFixed[i] ? 0 : now[i] - local[i] + before[i] - beforeReduced[i]) - local[i];
  map.toGlobal(local, reaction);
}

/**
 * Adds the contact forces to the reactions. A free displacement reports minus its contact force, and a fixed one adds
 * that force to the support's.
 */
function addContactReactions(reaction: Float64Array, map: ConstraintMap, contactForce: Float64Array): void {
  const local = map.toLocal(contactForce);
  for (let i = 0; i < local.length; i++) if (!map.isFixed[i]) local[i] *= -1;
  const nodal = new Float64Array(reaction.length);
  map.toGlobal(local, nodal);
  addScaled(reaction, 1, nodal);
}

/** Writes `reaction` and `support`. `unbalance` is the sum of all forces at the nodes. */
export function updateReactions(
  fields: NodalVectors,
  map: ConstraintMap,
  unbalance: Float64Array,
  contactForce: Float64Array | undefined,
): void {
  const { reaction, support } = fields;
  if (map.hasDependents) findMultipointReactions(fields, map, unbalance);
  // Subtracting from zero gives no negative zeros, which tables would print.
  for (let i = 0; i < support.length; i++) support[i] = 0 - unbalance[i];
  if (!map.hasDependents) reaction.set(support);
  if (contactForce) addContactReactions(reaction, map, contactForce);
}
