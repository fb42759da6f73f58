// The solution parameters and the crack growth parameters of format 1.

import * as v from 'valibot';
import { flag, numbers, real, text } from './parts.js';

/** Gives each of the keys one schema. */
function each<const Key extends string, Value>(schema: Value, keys: readonly Key[]): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, schema])) as Record<Key, Value>;
}

export function solutionParameterEntries() {
  return {
    ...each(real, [
      'timeStep',
      'newmarkBeta',
      'maximumIterations',
      'minimumIterations',
      'unextrapolatedStep',
      'lineSearchRho',
      'lineSearchMinimum',
      'lineSearchMaximum',
      'lineSearchSlack',
      'bbarStabilization',
      'loadReduction',
      'initialStateStep',
      'linearTolerance',
      'maximumLinearIterations',
    ]),
    // A program could set a switch to `undefined`, which is then not in the file, and has been read as its default.
    ...each(v.optional(flag, false), [
      'continueUnconverged',
      'adaptive',
      'lineSearch',
      'incrementalElementTemperatures',
    ]),
    ...each(v.optional(flag, true), ['extrapolate', 'consistentQ']),
    ...each(v.nullable(real), ['extrapolationFactor', 'jCutoff', 'jRatioIncrease', 'secondStepK']),
    ...each(text, ['divergenceCheck', 'technique', 'preconditioner']),
    convergence: v.record(v.string(), real),
  };
}

export function growthParameters() {
  const smcs = v.object({
    type: v.picklist([1, 2, 3, 4, 5]),
    ...each(v.optional(real), [
      'alpha',
      'beta',
      'gamma',
      'kappa',
      'alpha_1',
      'alpha_2',
      'beta_1',
      'beta_2',
      'a_plus',
      'a_minus',
      'a',
      'n',
      'c_1',
      'c_2',
      'c_3',
      'power',
      'tp_critical',
      'cutoff_triaxiality',
      'max_eps_critical',
    ]),
  });
  const regularization = v.variant('type', [
    v.object({ type: v.literal(1), length: real, uf: real, points: v.array(v.strictTuple([real, real])) }),
    v.object({ type: v.literal(2), length: real, gf: real, m: real }),
    v.object({ type: v.literal(3), length: real, uf: real, beta: real }),
  ]);
  return v.strictObject({
    type: v.nullable(v.picklist(['none', 'gurson', 'smcs', 'cohesive', 'node release', 'user'])),
    release: v.nullable(v.picklist(['steps', 'traction-separation'])),
    planeNormal: v.nullable(v.picklist(['x', 'y', 'z'])),
    smcs: v.nullable(smcs),
    regularization: v.nullable(regularization),
    distortion: v.nullable(v.object({ ratio: real, strain: real })),
    ...each(real, [
      'releaseSteps',
      'releaseFraction',
      'planeCoordinate',
      'planeTolerance',
      'criticalPorosity',
      'cohesiveMultiplier',
      'pprFraction',
      'overshootPercent',
      'minimumPercent',
      'minimumSteps',
      'strainChange',
      'displacementChange',
      'alphaMin',
      'alphaMax',
      'allowableRelease',
    ]),
    ...each(v.nullable(real), [
      'cellHeight',
      'initiationAngle',
      'releaseAngle',
      'initiationDistance',
      'releaseDistance',
      'characteristicLength',
      'frontNodeCount',
      'porosityChange',
      'killLimit',
    ]),
    ...each(flag, ['smcsWeighted', 'sequential', 'constantFront', 'overshootControl', 'loadControl']),
    ...each(numbers, ['killOrder', 'masters', 'stopElements', 'stopNodes']),
  });
}
