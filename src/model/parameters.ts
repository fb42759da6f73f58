import { COUNT, checkChoice, checkNumber, FINITE, POSITIVE, type Requirement } from './checks.js';
import type { Setting, ValuesOf } from './settings.js';
import {
  checkValues,
  choiceSetting,
  initialValues,
  numberSetting,
  optionalNumberSetting,
  switchSetting,
} from './settings.js';

export const CONVERGENCE_TESTS = [
  'norm displacement',
  'norm residual',
  'maximum displacement',
  'maximum residual',
  'norm displacement absolute',
  'maximum displacement absolute',
] as const;

export type ConvergenceTest = (typeof CONVERGENCE_TESTS)[number];

const FRACTION: Requirement = [(value) => value > 0 && value < 1, 'lie between 0 and 1, both excluded'];
const SHARE: Requirement = [(value) => value >= 0 && value <= 1, 'lie between 0 and 1'];
const PERCENTAGE: Requirement = [(value) => value > 0 && value < 100, 'lie between 0 and 100 percent'];
const STEP_OR_NONE: Requirement = [(value) => Number.isInteger(value) && value >= 0, 'be a whole number'];

const TOLERANCES: Setting<Readonly<Partial<Record<ConvergenceTest, number>>>> = {
  initial: {},
  check(tolerances) {
    for (const [test, tolerance] of Object.entries(tolerances as object)) {
      checkChoice(test, CONVERGENCE_TESTS, 'a convergence test');
      checkNumber(tolerance, POSITIVE, `the tolerance of the ${test} test`);
    }
  },
};

const UNCONVERGED_STEPS: Setting<boolean> = {
  initial: false,
  line: { phrase: 'NONCONvergent SOLutions', takes: { STOP: false, CONTinue: true } },
};

export const SOLUTION_PARAMETERS = {
  timeStep: numberSetting(1, 'the time step', POSITIVE, 'TIME STEP'),
  newmarkBeta: numberSetting(0.25, 'the Newmark beta', POSITIVE, 'NEWMark BETA'),
  maximumIterations: numberSetting(10, 'the maximum number of iterations', COUNT),
  minimumIterations: numberSetting(2, 'the minimum number of iterations', COUNT, 'MINimum ITERations'),
  /** The tolerance of each test that must pass, in percent unless the test is absolute. At least one is needed. */
  convergence: TOLERANCES,
  /** Whether the last iterate of a step that does not converge is accepted. */
  continueUnconverged: UNCONVERGED_STEPS,
  /** Whether a failed step is cut into quarters, and a failed quarter into sixteenths. */
  adaptive: switchSetting(false, 'ADAPTive SOLution'),
  extrapolate: switchSetting(true),
  /** Replaces the ratio of this step's load to the last one's. */
  extrapolationFactor: optionalNumberSetting('the extrapolation factor', [Number.isFinite, 'be finite']),
  /** One step that starts without extrapolation, or 0. */
  unextrapolatedStep: numberSetting(0, 'the step without extrapolation', FINITE),
  divergenceCheck: choiceSetting(['on', 'strict', 'off']),
  lineSearch: switchSetting(false),
  lineSearchRho: numberSetting(0.7, 'rho of the line search', FRACTION),
  lineSearchMinimum: numberSetting(0.01, 'min_step of the line search', POSITIVE),
  lineSearchMaximum: numberSetting(1, 'max_step of the line search', POSITIVE),
  lineSearchSlack: numberSetting(0.5, 'slack_toler of the line search', POSITIVE),
  bbarStabilization: numberSetting(0, 'the B-bar stabilization factor', SHARE, 'BBAR STABilization FACTor'),
  consistentQ: switchSetting(true),
  /** Divides the loads, prescribed displacements and temperature changes of every step. Load controls change it. */
  loadReduction: numberSetting(1, 'the load reduction factor', POSITIVE, 'RESET LOAD REDUction FACTor'),
  /** Whether element temperatures are scaled by a step's own multiplier. WARP3D takes the accumulated one, in every step. */
  incrementalElementTemperatures: switchSetting(false, 'INCREmental ELEMent TEMPeratures'),
  /** J leaves out the plastic work up to the end of this step; 0 for none. */
  initialStateStep: numberSetting(0, 'the step of the initial state', STEP_OR_NONE),
  /** The ratio of J to its elastic part at which the run stops. It needs J after every step, as do the next two. */
  jCutoff: optionalNumberSetting('the ratio of the J cutoff', POSITIVE),
  /** The rise of that ratio that each step aims at. */
  jRatioIncrease: optionalNumberSetting('the target increase of the J ratio', POSITIVE),
  /** The rise of K that step 2 aims at. */
  secondStepK: optionalNumberSetting('delta K', POSITIVE),
  technique: choiceSetting(['sparse', 'lpcg']),
  preconditioner: choiceSetting(['diagonal', 'hughes-winget']),
  /** The residual at which element-by-element conjugate gradients stop, in percent of the first. */
  linearTolerance: numberSetting(1e-4, 'the tolerance of the linear solver', PERCENTAGE),
  maximumLinearIterations: numberSetting(50000, 'the maximum number of linear iterations', COUNT),
};

/** How steps are solved. They may be changed between steps. */
export interface SolutionParameters extends ValuesOf<typeof SOLUTION_PARAMETERS> {}

export const DEFAULT_PARAMETERS: SolutionParameters = initialValues(SOLUTION_PARAMETERS);

export function checkParameters(parameters: SolutionParameters): void {
  checkValues(SOLUTION_PARAMETERS, parameters, 'solution parameter');
}
