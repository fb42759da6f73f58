import { ModelError } from '../model/checks.js';
import { ConstraintMap, findFrames } from '../space/constraint-map.js';
import { Damage } from '../terms/damage.js';
import type { Discretization } from '../terms/discretization.js';
import { appliedLoads } from '../terms/loads/applied-loads.js';
import { PatternLoads } from '../terms/loads/pattern-loads.js';
import { SummedPatterns } from '../terms/loads/summed-patterns.js';
import { TERM_KINDS } from '../terms/registry.js';
import { dependenciesOf } from './dependencies.js';
import { describeHolds, describeMechanisms, FreeMotions, isLoaded, notHeld } from './free-motions.js';
import { Solution } from './solution.js';

/** Returns the applied forces that a step adds, by equation. */
function loadsOfStep(discretization: Discretization, number: number, map: ConstraintMap): Float64Array {
  const { model } = discretization;
  const load = model.loads.stepLoad(number);
  const context = { discretization, state: new Solution(discretization), warn: () => undefined };
  const force = new PatternLoads(context).force(new SummedPatterns(model).of(load.multipliers), 0);
  const lastStep = { flowTime: 0, startDisplacement: context.state.fields.displacement, loadAtEnd: load };
  for (const kind of TERM_KINDS) {
    const forcesOn =
      kind !== appliedLoads && kind.isNeeded(discretization) && kind.create(context).elementForces?.(lastStep);
    if (!forcesOn) continue;
    for (let element = 0; element < model.mesh.elementCount; element++) {
      const nodes = model.mesh.nodesAt(element);
      for (const [k, value] of forcesOn(element)?.entries() ?? [])
        force[3 * nodes[Math.floor(k / 3)] + (k % 3)] += value;
    }
  }
  return map.reduce(force, new Float64Array(map.free.length));
}

/**
 * Looks for rigid motions and mechanisms that the model's present constraints leave free, without solving. Throws a `ModelError` if the
 * loads of the step work on one, and otherwise warns of them. Whether a rigid shape holds a body shows only in a run.
 */
export function checkSupport(discretization: Discretization, step: number): void {
  const { model, layout } = discretization;
  const { mesh, constraints } = model;
  const space = discretization.createSpace(dependenciesOf(model));
  const map = new ConstraintMap(
    space,
    findFrames(constraints.data, mesh.nodeCount),
    constraints.data,
    new Damage(mesh),
  );
  const holds = new FreeMotions(discretization, space, space.groupsOfElements(layout.nodes), map).holds([], true);
  if (holds.length === 0) return;
  if (model.data.contact.shapes.length > 0) {
    model.onWarning(`only contact can resist a motion of ${space.describe(holds[0].equation)}`);
    return;
  }
  const loads = model.loads.findStepLoad(step) && loadsOfStep(discretization, step, map);
  const loaded = loads && holds.find((hold) => isLoaded(hold, loads));
  if (loaded) throw new ModelError(notHeld(space, loaded.equation).reason);
  const equations = holds.map(({ equation }) => equation);
  model.onWarning(
    holds.some(({ isMechanism }) => isMechanism) ? describeMechanisms(space, equations) : describeHolds(space, holds),
  );
}
