import { flowAt } from '../../model/piston.js';
import type { DistributedLoad } from '../loads/resolved-patterns.js';
import type { TermContext } from '../term.js';
import { flowPressure } from './piston-pressure.js';

/** Returns the pressure on a face that is found once for a step, on the geometry at the start of that step. */
export function laggedPressure(context: TermContext, load: DistributedLoad, startTime: number): number {
  return load.pressure + (load.piston ? flowPressure(context, load, flowAt(load.piston, startTime)) : 0);
}
