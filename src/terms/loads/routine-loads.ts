import { checkFinite } from '../../model/checks.js';
import type { Discretization } from '../discretization.js';
import { AnalysisError } from '../failure.js';
import type { Step } from '../term.js';

/** Calls the plug-in for each pattern that has a user routine. It adds to `force` and to `temperatures`. */
export function addRoutineLoads(
  { model, coordinates }: Discretization,
  { number: step, startTime: time, load: { multipliers } }: Step,
  force: Float64Array,
  temperatures: Float64Array,
): void {
  for (const { pattern, multiplier } of multipliers) {
    const { name, routine } = model.data.loads.patterns[pattern];
    if (!routine) continue;
    try {
      model.routine('nodalLoads')({
        pattern: name,
        file: routine.file,
        step,
        time,
        timeStep: model.parameters.timeStep,
        coordinates: coordinates.slice(),
        add(node, { x = 0, y = 0, z = 0, temperature = 0 }) {
          const at = model.mesh.nodes.indexOf(node);
          checkFinite(x + y + z + temperature, 'each load');
          for (const [axis, value] of [x, y, z].entries()) force[3 * at + axis] += multiplier * value;
          temperatures[at] += multiplier * temperature;
        },
      });
    } catch (error) {
      throw new AnalysisError(
        `step ${step} failed in the user routine of loading ${name}: ${(error as Error).message ?? error}`,
        step,
      );
    }
  }
}
