import { ModelError } from '../model/checks.js';
import { resolveDependencies } from '../model/multipoint.js';
import { typeOf } from '../model/sections.js';
import type { Lists } from '../parallel/lists.js';
import { ConstraintMap, findFrames } from '../space/constraint-map.js';
import type { NodalSpace } from '../space/nodal-space.js';
import { findBodies, findFreeEquation } from '../space/rigid-motion.js';
import type { Space } from '../space/space.js';
import { Damage } from '../terms/damage.js';
import type { Discretization } from '../terms/discretization.js';
import type { Failure } from '../terms/failure.js';

export function notHeld(space: Space, equation: number): Failure {
  return { reason: `the model is not held: nothing resists a motion of ${space.describe(equation)}`, remedy: 'none' };
}

/** Returns a failure if some body has a rigid motion that neither constraints nor mass resist. */
export function findLooseBody(
  { model, masses }: Discretization,
  space: NodalSpace,
  groupsOfElement: Lists,
  map: ConstraintMap,
): Failure | undefined {
  // Contact may hold a body. A link resists turning, and a straight row of bars cannot turn about itself.
  if (model.data.contact.shapes.length > 0 || model.mesh.data.sections.some((section) => typeOf(section).line))
    return undefined;
  for (const body of findBodies(space, groupsOfElement, map)) {
    if (body.some((group) => masses[space.nodeOfGroup[group]] > 0)) continue;
    const equation = findFreeEquation(space, map, body);
    if (equation !== undefined) return notHeld(space, equation);
  }
  return undefined;
}

/** Throws a `ModelError` if the model's present constraints leave a rigid motion free. It needs no state or matrix. */
export function requireSupport(discretization: Discretization): void {
  const { mesh, constraints } = discretization.model;
  const space = discretization.createSpace(resolveDependencies(constraints.data, mesh.nodes));
  const map = new ConstraintMap(
    space,
    findFrames(constraints.data, mesh.nodeCount),
    constraints.data,
    new Damage(mesh),
  );
  const failure = findLooseBody(discretization, space, space.groupsOfElements(discretization.layout.nodes), map);
  if (failure) throw new ModelError(failure.reason);
}
