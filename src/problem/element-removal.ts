import { gatherNodal } from '../mesh/gather.js';
import { ModelError } from '../model/checks.js';
import { stateOf } from '../model/materials.js';
import { KILLED } from '../terms/damage.js';
import { MATERIAL_STATE, PLASTIC_WORK, STRESS, WORK } from '../terms/elements/layout.js';
import type { Solution } from './solution.js';

/** Returns the internal force of an element in the committed state, and the work that has been done on it. */
export function committedResponse(
  solution: Solution,
  index: number,
): { force: Float64Array; work: number; plasticWork: number } {
  const { model } = solution;
  const { cache } = solution.discretization;
  const { section, recordSize } = solution.blockOf(index);
  const element = cache.element(section);
  const nodes = model.mesh.nodesAt(index);
  const records = solution.recordsOf(index);
  const formulation = {
    finiteStrain: section.finiteStrain,
    bbar: section.bbar,
    stabilization: model.parameters.bbarStabilization,
    stressTerms: false,
    withStretch: solution.discretization.cache.material(section, index, 0).takesStretch,
  };
  gatherNodal(solution.discretization.coordinates, nodes, 0, element.coordinates);
  gatherNodal(solution.fields.displacement, nodes, 0, element.displacement);
  element.increment.fill(0);
  element.findStrains(formulation);
  let [work, plasticWork] = [0, 0];
  for (const [p, stress] of element.stresses.entries()) {
    stress.set(records.subarray(p * recordSize + STRESS, p * recordSize + STRESS + 6));
    work += records[p * recordSize + WORK] * element.volumes[p];
    plasticWork += records[p * recordSize + PLASTIC_WORK] * element.volumes[p];
    element.volumes[p] *= model.data.materials.thicknessRatio;
  }
  element.findForce(formulation);
  if (!element.force.every(Number.isFinite))
    throw new ModelError(`${model.mesh.elements.describe([index])} is inside out, so it has no force to release`);
  return { force: Float64Array.from(element.force), work, plasticWork };
}

/**
 * Kills an element, and clears its state but for the variables that outlive it. Its mass stays, and its work is added
 * to the totals of the killed elements.
 */
export function killElement(solution: Solution, index: number): void {
  const { damage, model } = solution;
  const { section, recordSize } = solution.blockOf(index);
  const { work, plasticWork } = committedResponse(solution, index);
  damage.work[0] += work;
  damage.work[1] += plasticWork;
  damage.status[index] = KILLED;
  const lasts = stateOf(model.data.materials.definitions[section.material]).flatMap(
    ({ size, outlivesElement = false }) => new Array<boolean>(size).fill(outlivesElement),
  );
  const records = solution.recordsOf(index);
  for (let k = 0; k < records.length; k++) if (!lasts[(k % recordSize) - MATERIAL_STATE]) records[k] = 0;
}
