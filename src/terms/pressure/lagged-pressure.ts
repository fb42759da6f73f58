import type { Model } from '../../model/model.js';
import { flowAt } from '../../model/piston.js';
import type { DistributedLoad } from '../loads/resolved-patterns.js';
import type { TermContext } from '../term.js';
import { flowPressure } from './piston-pressure.js';

/**
 * Returns whether the pressure on an element's faces follows them through every iteration; see follower-pressure.ts.
 */
export function followsFace({ mesh, data }: Model, element: number): boolean {
  return data.conventions.followerPressure && mesh.sectionAt(element).finiteStrain;
}

/** Returns the pressure on a face that is found once for a step, on the geometry at the start of that step. */
export function laggedPressure(context: TermContext, load: DistributedLoad, startTime: number): number {
  const ofFlow = load.piston ? flowPressure(context, load, flowAt(load.piston, startTime)) : 0;
  return (followsFace(context.discretization.model, load.element) ? 0 : load.pressure) + ofFlow;
}
