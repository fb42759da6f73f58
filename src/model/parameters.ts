import { COUNT, checkChoice, checkNumber, ModelError, POSITIVE, type Requirement } from './checks.js';

export const CONVERGENCE_TESTS = [
  'norm displacement',
  'norm residual',
  'maximum displacement',
  'maximum residual',
  'norm displacement absolute',
  'maximum displacement absolute',
] as const;

export type ConvergenceTest = (typeof CONVERGENCE_TESTS)[number];

/** How steps are solved. They may be changed between steps. */
export interface SolutionParameters {
  readonly timeStep: number;
  readonly newmarkBeta: number;
  readonly maximumIterations: number;
  readonly minimumIterations: number;
  /** The tolerance of each test that must pass, in percent unless the test is absolute. At least one is needed. */
  readonly convergence: Readonly<Partial<Record<ConvergenceTest, number>>>;
  /** Accept the last iterate of a step that does not converge. */
  readonly continueUnconverged: boolean;
  /** Cut a failed step into quarters, and a failed quarter into sixteenths. */
  readonly adaptive: boolean;
  readonly extrapolate: boolean;
  /** Replaces the ratio of this step's load to the last one's. */
  readonly extrapolationFactor: number | null;
  /** One step that starts without extrapolation, or 0. */
  readonly unextrapolatedStep: number;
  readonly divergenceCheck: 'on' | 'strict' | 'off';
  readonly lineSearch: boolean;
  readonly lineSearchRho: number;
  readonly lineSearchMinimum: number;
  readonly lineSearchMaximum: number;
  readonly lineSearchSlack: number;
  readonly bbarStabilization: number;
  readonly consistentQ: boolean;
  /** Divides the loads, prescribed displacements and temperature changes of every step. Load controls change it. */
  readonly loadReduction: number;
  /** Scale element temperatures by a step's own multiplier. WARP3D takes the accumulated one, in every step. */
  readonly incrementalElementTemperatures: boolean;
  /** J leaves out the plastic work up to the end of this step; 0 for none. */
  readonly initialStateStep: number;
  /** These need J after every step: the J/J_elastic at which to stop, its rise per step, and the rise of K in step 2. */
  readonly jCutoff: number | null;
  readonly jRatioIncrease: number | null;
  readonly secondStepK: number | null;
  readonly technique: 'sparse' | 'lpcg';
  readonly preconditioner: 'diagonal' | 'hughes-winget';
  /** For element-by-element conjugate gradients: the residual, in percent of the first, and the iteration limit. */
  readonly linearTolerance: number;
  readonly maximumLinearIterations: number;
}

export const DEFAULT_PARAMETERS: SolutionParameters = {
  timeStep: 1,
  newmarkBeta: 0.25,
  maximumIterations: 10,
  minimumIterations: 2,
  convergence: {},
  continueUnconverged: false,
  adaptive: false,
  extrapolate: true,
  extrapolationFactor: null,
  unextrapolatedStep: 0,
  divergenceCheck: 'on',
  lineSearch: false,
  lineSearchRho: 0.7,
  lineSearchMinimum: 0.01,
  lineSearchMaximum: 1,
  lineSearchSlack: 0.5,
  bbarStabilization: 0,
  consistentQ: true,
  loadReduction: 1,
  incrementalElementTemperatures: false,
  initialStateStep: 0,
  jCutoff: null,
  jRatioIncrease: null,
  secondStepK: null,
  technique: 'sparse',
  preconditioner: 'diagonal',
  linearTolerance: 1e-4,
  maximumLinearIterations: 50000,
};

const POSITIVE_OR_OFF: Requirement = [(value) => value === null || value > 0, 'be positive'];
const FRACTION: Requirement = [(value) => value > 0 && value < 1, 'lie between 0 and 1, both excluded'];

const NUMBERS: readonly (readonly [keyof SolutionParameters, string, Requirement])[] = [
  ['timeStep', 'the time step', POSITIVE],
  ['newmarkBeta', 'the Newmark beta', POSITIVE],
  ['maximumIterations', 'the maximum number of iterations', COUNT],
  ['minimumIterations', 'the minimum number of iterations', COUNT],
  [
    'extrapolationFactor',
    'the extrapolation factor',
    [(value) => value === null || Number.isFinite(value), 'be finite'],
  ],
  [
    'initialStateStep',
    'the step of the initial state',
    [(value) => Number.isInteger(value) && value >= 0, 'be a whole number'],
  ],
  ['jCutoff', 'the ratio of the J cutoff', POSITIVE_OR_OFF],
  ['jRatioIncrease', 'the target increase of the J ratio', POSITIVE_OR_OFF],
  ['secondStepK', 'delta K', POSITIVE_OR_OFF],
  ['lineSearchRho', 'rho of the line search', FRACTION],
  ['lineSearchMinimum', 'min_step of the line search', POSITIVE],
  ['lineSearchMaximum', 'max_step of the line search', POSITIVE],
  ['lineSearchSlack', 'slack_toler of the line search', POSITIVE],
  ['bbarStabilization', 'the B-bar stabilization factor', [(value) => value >= 0 && value <= 1, 'lie between 0 and 1']],
  ['loadReduction', 'the load reduction factor', POSITIVE],
  [
    'linearTolerance',
    'the tolerance of the linear solver',
    [(value) => value > 0 && value < 100, 'lie between 0 and 100 percent'],
  ],
  ['maximumLinearIterations', 'the maximum number of linear iterations', COUNT],
];

const CHOICES: Partial<Record<keyof SolutionParameters, readonly string[]>> = {
  divergenceCheck: ['on', 'strict', 'off'],
  technique: ['sparse', 'lpcg'],
  preconditioner: ['diagonal', 'hughes-winget'],
};

export function checkParameters(parameters: SolutionParameters): void {
  for (const [key, value] of Object.entries(parameters)) {
    if (!(key in DEFAULT_PARAMETERS)) throw new ModelError(`there is no solution parameter ${key}`);
    const choices = CHOICES[key as keyof SolutionParameters];
    if (choices) checkChoice(value, choices, key);
  }
  for (const [key, what, requirement] of NUMBERS) checkNumber(parameters[key] as number, requirement, what);
  for (const [test, tolerance] of Object.entries(parameters.convergence)) {
    checkChoice(test, CONVERGENCE_TESTS, 'a convergence test');
    checkNumber(tolerance, POSITIVE, `the tolerance of the ${test} test`);
  }
}
