// The reactions of a converged increment.

import { addScaled } from '../linear/vectors.js';
import type { ConstraintMap } from '../space/constraint-map.js';
import type { NodalVectors } from '../terms/state.js';
import type { Solution } from './solution.js';

/**
 * Writes the reactions of a model with multipoint equations. A fixed displacement also takes the forces that the
 * equations bring to it. At the other displacements that they join, WARP3D reports the increment's change of their
 * force, with the opposite sign.
 */
function findWarp3dJointReactions(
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

/** In WARP3D, a free displacement reports minus its contact force, and a fixed one counts that force with the support's. */
function withWarp3dSigns(map: ConstraintMap, contactForce: Float64Array): Float64Array {
  const local = map.toLocal(contactForce);
  for (let i = 0; i < local.length; i++) if (!map.isFixed[i]) local[i] *= -1;
  const nodal = new Float64Array(contactForce.length);
  map.toGlobal(local, nodal);
  return nodal;
}

/**
 * Writes `reaction` and `support`. `unbalance` is the sum of all forces at the nodes. A reaction is the force of a support
 * or of a rigid shape on the body, so that the reactions balance the loads.
 */
export function updateReactions(
  { fields, model }: Solution,
  map: ConstraintMap,
  unbalance: Float64Array,
  contactForce: Float64Array | undefined,
): void {
  const { reaction, support } = fields;
  const { jointReactions, contactReactions } = model.data.conventions;
  if (map.hasDependents && !jointReactions) findWarp3dJointReactions(fields, map, unbalance);
  // Subtracting from zero gives no negative zeros, which tables would print.
  for (let i = 0; i < support.length; i++) support[i] = 0 - unbalance[i];
  if (!map.hasDependents) reaction.set(support);
  else if (jointReactions) map.toGlobal(map.reduce(support, new Float64Array(map.free.length)), reaction);
  if (contactForce) addScaled(reaction, 1, contactReactions ? contactForce : withWarp3dSigns(map, contactForce));
}
