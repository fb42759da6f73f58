// Load steps that follow J. J_elastic is the first step's J times the square of the load's growth since.

import type { StepLoad } from '../../model/loads.js';
import type { Model } from '../../model/model.js';
import { multiplierOf } from '../../model/multipliers.js';
import { StopCondition } from '../../procedures/events.js';
import type { Progress } from '../../procedures/progress.js';
import { type DomainResult, meanValue, outerRings } from '../../results/fracture-values.js';
import { AnalysisError } from '../../terms/failure.js';
import type { NodalVectors } from '../../terms/state.js';

/** The largest J of a step's domains, and its K in plane strain. */
interface JRecord {
  readonly step: number;
  readonly j: number;
  readonly k: number;
  readonly load: StepLoad;
  /** The reactions' work on the displacements, per unit of the multiplier of the constraints. */
  readonly reaction: number;
}

/** What the controls by J remember of earlier steps. */
export interface JMemory {
  /** The records of step 1, and of the last two steps that had integrals. */
  first?: JRecord;
  previous?: JRecord;
  last?: JRecord;
  /** The last step whose load was scaled. */
  scaledStep?: number;
}

/** One step multiplies the factor on the loads by a number between these two. */
const [LEAST_CHANGE, MOST_CHANGE] = [0.5, 1.1];

/** Returns the multiple of `unit` that comes nearest to a load. */
function levelOf(load: StepLoad, unit: StepLoad): number {
  if (unit.multipliers.length === 0) return load.constraints / unit.constraints;
  const product = ({ multipliers }: StepLoad): number =>
    unit.multipliers.reduce((sum, { pattern, multiplier }) => sum + multiplier * multiplierOf(multipliers, pattern), 0);
  return product(load) / product(unit);
}

export function recordJ(
  memory: JMemory,
  { values, step }: DomainResult,
  { accumulated }: Progress,
  fields: NodalVectors,
): void {
  const [j, k] = [values.J, values['K from J plane strain'] ?? []].map((rings) =>
    Math.abs(meanValue(outerRings(rings))),
  );
  if (memory.last?.step !== step) memory.previous = memory.last;
  else if (memory.last.j >= j) return;
  const work = fields.reaction.reduce((sum, force, i) => sum + force * fields.displacement[i], 0);
  memory.last = { step, j, k, load: accumulated, reaction: accumulated.constraints && work / accumulated.constraints };
  if (step === 1) memory.first = memory.last;
}

/** Stops the analysis, or changes the load reduction, as the solution parameters ask before the step after `done`. */
export function controlByJ(memory: JMemory, model: Model, done: number): void {
  const { jCutoff, jRatioIncrease, secondStepK, loadReduction } = model.parameters;
  const { first, previous, last } = memory;
  const step = done + 1;
  if (done === 0 || !(jCutoff || jRatioIncrease || (secondStepK && step === 2))) return;
  if (!first?.j || last?.step !== done)
    throw new AnalysisError(
      `step ${step} is controlled by J, which needs "compute domain integral" after every step, and a J above 0 in step 1`,
      step,
    );
  const hasForces = first.load.constraints === 0 || !model.constraints.data.increments.some(Boolean);
  const ratioOf = ({ j, load, reaction }: JRecord): number =>
    j / (first.j * (hasForces ? levelOf(load, first.load) : reaction / first.reaction) ** 2);
  if (jCutoff && ratioOf(last) >= jCutoff)
    throw new StopCondition(
      `J is ${ratioOf(last).toFixed(2)} times its elastic value, so step ${step} is not solved`,
      step,
      'J_cutoff_restart.db',
    );
  if (memory.scaledStep === step) return;
  memory.scaledStep = step;
  if (secondStepK && step === 2) {
    const level = Math.abs(levelOf(model.loads.stepLoad(step), first.load));
    if (level > 0) model.setParameters({ loadReduction: (level * first.k) / secondStepK });
  } else if (jRatioIncrease && previous) {
    const rise = Math.max(0, ratioOf(last) - ratioOf(previous));
    model.setParameters({
      loadReduction: loadReduction / Math.max(LEAST_CHANGE, Math.min(MOST_CHANGE, jRatioIncrease / rise)),
    });
  }
}
