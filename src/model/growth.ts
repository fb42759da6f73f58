// How cracks grow: by the death of elements, or by the release of nodes on a plane of symmetry.

import {
  COUNT,
  checkChoice,
  checkNumber,
  FINITE,
  ModelError,
  type Numbers,
  POSITIVE,
  type Requirement,
} from './checks.js';
import type { Mesh } from './mesh.js';

export const SMCS_DEFAULTS = {
  alpha: 1,
  beta: 0,
  gamma: 0,
  kappa: 0,
  alpha_1: 0,
  alpha_2: 0,
  beta_1: 0,
  beta_2: 0,
  a_plus: 0,
  a_minus: 0,
  a: 0,
  n: 1,
  c_1: 0,
  c_2: 1,
  c_3: 0,
  power: 4,
  tp_critical: 1000,
  cutoff_triaxiality: 0,
  max_eps_critical: 100,
};

export type SmcsConstant = keyof typeof SMCS_DEFAULTS;

/** A stress-modified critical strain. The constants have their names from the deck language. */
export type Smcs = { readonly type: 1 | 2 | 3 | 4 | 5 } & Readonly<Partial<Record<SmcsConstant, number>>>;

/** How the force of a dying element falls with its plastic strain times `length`. */
export type Regularization = { readonly length: number } & (
  | { readonly type: 1; readonly uf: number; readonly points: readonly (readonly [share: number, damage: number])[] }
  | { readonly type: 2; readonly gf: number; readonly m: number }
  | { readonly type: 3; readonly uf: number; readonly beta: number }
);

export interface GrowthParameters {
  /** `user` kills only what `deleteElements` names. */
  readonly type: 'none' | 'gurson' | 'smcs' | 'cohesive' | 'node release' | 'user' | null;
  /** How the forces of dead elements and released nodes are brought to zero. With null they stay. */
  readonly release: 'steps' | 'traction-separation' | null;
  readonly releaseSteps: number;
  readonly releaseFraction: number;
  readonly planeNormal: 'x' | 'y' | 'z' | null;
  readonly planeCoordinate: number;
  readonly planeTolerance: number;
  readonly cellHeight: number | null;

  readonly criticalPorosity: number;
  readonly cohesiveMultiplier: number;
  readonly pprFraction: number;
  readonly smcs: Smcs | null;
  /** Whether the critical strain takes the stress state's means over the plastic strain, or its present values. */
  readonly smcsWeighted: boolean;
  readonly regularization: Regularization | null;
  /** Also kill at this multiple of the initial Oddy distortion, or at this plastic strain. */
  readonly distortion: { readonly ratio: number; readonly strain: number } | null;
  /** Whether killing an element also kills all that come before it, in `killOrder` or else by number. */
  readonly sequential: boolean;
  readonly killOrder: readonly number[];

  /** Full opening angles in degrees, and with a constant front the distances behind it where they are measured. */
  readonly initiationAngle: number | null;
  readonly releaseAngle: number | null;
  readonly initiationDistance: number | null;
  readonly releaseDistance: number | null;
  readonly characteristicLength: number | null;
  readonly constantFront: boolean;
  readonly masters: readonly number[];
  readonly frontNodeCount: number | null;
  readonly overshootControl: boolean;
  readonly overshootPercent: number;
  /** The smallest share of a step's load that any control leaves. */
  readonly minimumPercent: number;

  /** Scale the loads to keep the changes in a step within the limits below. */
  readonly loadControl: boolean;
  readonly minimumSteps: number;
  readonly porosityChange: number | null;
  readonly strainChange: number;
  readonly displacementChange: number;
  readonly alphaMin: number;
  readonly alphaMax: number;
  readonly allowableRelease: number;

  /** The analysis stops at this many dead elements, or once one of these is killed or released. */
  readonly killLimit: number | null;
  readonly stopElements: readonly number[];
  readonly stopNodes: readonly number[];
}

export interface GrowthData {
  parameters: GrowthParameters;
  /** The indices of all elements that `deleteElements` has ever named. */
  readonly deletions: number[];
  /** How many times `enforceRelease` has been called. */
  enforced: number;
}

const DEFAULTS: GrowthParameters = {
  type: null,
  release: null,
  releaseSteps: 5,
  releaseFraction: 0.1,
  planeNormal: null,
  planeCoordinate: 0,
  planeTolerance: 1e-5,
  cellHeight: null,
  criticalPorosity: 0.2,
  cohesiveMultiplier: 5,
  pprFraction: 0.9,
  smcs: null,
  smcsWeighted: true,
  regularization: null,
  distortion: null,
  sequential: false,
  killOrder: [],
  initiationAngle: null,
  releaseAngle: null,
  initiationDistance: null,
  releaseDistance: null,
  characteristicLength: null,
  constantFront: false,
  masters: [],
  frontNodeCount: null,
  overshootControl: false,
  overshootPercent: 5,
  minimumPercent: 0.1,
  loadControl: false,
  minimumSteps: 6,
  porosityChange: null,
  strainChange: 0.01,
  displacementChange: 0.2,
  alphaMin: 0.75,
  alphaMax: 2,
  allowableRelease: 100,
  killLimit: null,
  stopElements: [],
  stopNodes: [],
};

export const emptyGrowth = (): GrowthData => ({ parameters: DEFAULTS, deletions: [], enforced: 0 });

const upTo = (limit: number): Requirement => [
  (value) => value > 0 && value <= limit,
  `be positive and at most ${limit}`,
];
const ANGLE: Requirement = [(value) => value > 0 && value < 180, 'lie between 0 and 180 degrees'];

const NUMBERS: Readonly<Partial<Record<keyof GrowthParameters, readonly [string, Requirement]>>> = {
  releaseSteps: ['the number of release steps', COUNT],
  releaseFraction: ['the release fraction', POSITIVE],
  planeCoordinate: ['the coordinate of the crack plane', FINITE],
  planeTolerance: ['the search tolerance', POSITIVE],
  cellHeight: ['the cell height', POSITIVE],
  criticalPorosity: ['the critical porosity', upTo(1)],
  cohesiveMultiplier: ['the cohesive displacement multiplier', [(value) => value > 1, 'exceed 1']],
  pprFraction: ['the ppr fraction', upTo(1)],
  initiationAngle: ['the angle for initiation', ANGLE],
  releaseAngle: ['the angle for release', ANGLE],
  initiationDistance: ['the distance for initiation', POSITIVE],
  releaseDistance: ['the distance for release', POSITIVE],
  characteristicLength: ['the characteristic length', POSITIVE],
  frontNodeCount: ['the number of nodes along the front', COUNT],
  overshootPercent: ['the percent overshoot', POSITIVE],
  minimumPercent: ['the minimum reduction', upTo(100)],
  minimumSteps: ['the minimum number of steps', COUNT],
  porosityChange: ['the porosity change', POSITIVE],
  strainChange: ['the plastic strain change', POSITIVE],
  displacementChange: ['the relative displacement change', POSITIVE],
  alphaMin: ['alpha_min', upTo(1)],
  alphaMax: ['alpha_max', [(value) => value >= 1, 'be at least 1']],
  allowableRelease: ['allowable_release', COUNT],
  killLimit: ['the killed element limit', COUNT],
};

/**
 * Throws unless a value is of the same kind as its default. A parameter whose default is `null` has a check of its own.
 */
function checkKind(key: keyof GrowthParameters, value: unknown): void {
  const kindOf = (each: unknown): string => (Array.isArray(each) ? 'list' : typeof each);
  if (DEFAULTS[key] === null ? value === undefined : kindOf(value) !== kindOf(DEFAULTS[key]))
    throw new ModelError(`the crack growth parameter ${key} cannot be ${value}`);
}

function checkSmcs({ type, ...constants }: Smcs): void {
  checkChoice(type, [1, 2, 3, 4, 5], 'the smcs type');
  for (const [name, value] of Object.entries(constants)) {
    checkChoice(name, Object.keys(SMCS_DEFAULTS), 'an smcs constant');
    checkNumber(
      value,
      ['n', 'c_2', 'power', 'tp_critical', 'max_eps_critical'].includes(name) ? POSITIVE : FINITE,
      name,
    );
  }
  if (type === 4) checkNumber(constants.a ?? 0, POSITIVE, 'A of smcs type 4');
}

function checkRegularization(law: Regularization): void {
  checkChoice(law.type, [1, 2, 3], 'the regularization type');
  const values =
    law.type === 1 ? { uf: law.uf } : law.type === 2 ? { Gf: law.gf, m: law.m } : { uf: law.uf, beta: law.beta };
  for (const [name, value] of Object.entries({ length_scale: law.length, ...values }))
    checkNumber(value, POSITIVE, `${name} of the regularization`);
  if (law.type === 3 && law.beta < 1)
    throw new ModelError('beta of the regularization must be at least 1, or the damage would start below 0');
  const rises = (points: readonly (readonly number[])[]): boolean =>
    Array.isArray(points) &&
    points.length > 1 &&
    points.every(Array.isArray) &&
    points.every(
      ([x, y], k) =>
        x >= 0 && x <= 1 && y >= 0 && y <= 1 && (k === 0 || (x > points[k - 1][0] && y >= points[k - 1][1])),
    );
  if (law.type === 1 && !rises(law.points ?? []))
    throw new ModelError('the regularization needs two or more points that rise from 0 to 1 at most');
}

/** The crack growth settings of a model. They may be defined, and changed, between steps. */
export class CrackGrowth {
  /** @internal */
  constructor(
    /** @internal */
    readonly data: GrowthData,
    private readonly mesh: Mesh,
  ) {}

  get parameters(): GrowthParameters {
    return this.data.parameters;
  }

  /** Changes the given parameters and keeps the others. */
  set(changes: Partial<GrowthParameters>): void {
    const {
      type,
      release,
      planeNormal,
      smcs,
      regularization,
      distortion,
      killOrder = [],
      stopElements = [],
      masters = [],
      stopNodes = [],
    } = changes;
    for (const [key, value] of Object.entries(changes)) {
      if (!(key in DEFAULTS)) throw new ModelError(`there is no crack growth parameter ${key}`);
      checkKind(key as keyof GrowthParameters, value);
      const [what, requirement] = NUMBERS[key as keyof GrowthParameters] ?? [];
      if (what && requirement && (value !== null || DEFAULTS[key as keyof GrowthParameters] !== null))
        checkNumber(value as number, requirement, what);
    }
    if (type)
      checkChoice(type, ['none', 'gurson', 'smcs', 'cohesive', 'node release', 'user'], 'the type of crack growth');
    if (release) checkChoice(release, ['steps', 'traction-separation'], 'the force release');
    if (planeNormal) checkChoice(planeNormal, ['x', 'y', 'z'], 'the normal of the crack plane');
    if (smcs) checkSmcs(smcs);
    if (regularization) checkRegularization(regularization);
    if (distortion) {
      for (const limit of [distortion.ratio, distortion.strain]) checkNumber(limit, POSITIVE, 'a limit of distortion');
    }
    this.mesh.elements.indicesOf([...killOrder, ...stopElements]);
    this.mesh.nodes.indicesOf([...masters, ...stopNodes]);
    this.data.parameters = { ...this.data.parameters, ...structuredClone(changes) };
  }

  /** Kills killable elements before the next step. */
  deleteElements(elements: Numbers): void {
    for (const index of this.mesh.elements.indicesOf(elements)) this.data.deletions.push(index);
  }

  /** Releases the whole front before the next step, whatever its angle. */
  enforceRelease(): void {
    if (this.parameters.type !== 'node release') throw new ModelError('only growth by node release can be enforced');
    this.data.enforced++;
  }
}
