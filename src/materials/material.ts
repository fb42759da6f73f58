import type { Grains } from './grains.js';

/** The deformation gradient at both ends of a step, row by row, and the element's volume over its initial one. */
export interface Deformation {
  readonly previous: Float64Array;
  readonly current: Float64Array;
  volumeRatio: number;
}

/** What a material sees of one integration point during one attempt at a step. Tensors are in the unrotated frame. */
export interface MaterialPoint {
  /** Δε over the whole step, without its thermal part. */
  readonly strainIncrement: Float64Array;
  readonly thermalIncrement: Float64Array;
  readonly previousStress: Float64Array;
  previousTemperature: number;
  temperature: number;
  timeStep: number;
  /** Whether `tangent` will be read. */
  wantsTangent: boolean;
  /** Newton's method is still far from the answer, so a stiffer tangent than the consistent one may serve it better. */
  isEarly: boolean;
  /** The solver takes only the symmetric part of the tangent. */
  wantsSymmetry: boolean;
  /** For a material that `takesDeformation`, in a finite-strain element. */
  deformation: Deformation | undefined;
  /** For a material that `takesStretch`: U of F = R U at the end of the step, with the mean volume change of B-bar. */
  readonly stretch: Float64Array;

  /** A copy of the committed state variables, which the update brings to the end of the step. */
  readonly state: Float64Array;
  readonly stress: Float64Array;
  /** ∂σ/∂Δε, 6×6, row by row. */
  readonly tangent: Float64Array;
  /** The step's work per volume, and its plastic part. */
  work: number;
  plasticWork: number;
}

export interface InitialConditions {
  /** Its number. */
  readonly element: number;
  readonly stress: ArrayLike<number>;
  /** The three material axes, one after the other. Default: the global ones. */
  readonly axes?: readonly number[];
  /** The matrix from the sample to the crystal, where the mesh has one. */
  readonly orientation?: ArrayLike<number>;
}

/** Why an update failed, as a clause such as "the porosity became negative". The step is then cut. */
export type UpdateFailure = string;

/** A material with its constants bound. Each thread has its own, so it may keep scratch space but no history. */
export interface Material {
  readonly density: number;
  readonly takesDeformation?: boolean;
  /** Its tangent is then that of the Jaumann rate of the Kirchhoff stress, over J. */
  readonly takesStretch?: boolean;
  /** Whether `elasticStiffness` is only a mean over directions. */
  readonly hasAnisotropicElasticity?: boolean;
  /** For a polycrystal. The engine then uses these in place of `update`. */
  readonly grains?: Grains;
  /** For a cohesive law that has a form for pure opening. */
  withoutShear?(): Material;
  /** Sets the state variables that do not start at zero. Throws a `PropertyError` if it cannot have that stress. */
  initialize?(state: Float64Array, conditions: InitialConditions): void;
  /** The 6×6 elastic stiffness, which is only valid until the next call. */
  elasticStiffness(temperature: number): Float64Array;
  /** The stiffness in unloading, for a material in which it depends on the state. Only valid until the next call. */
  unloadingStiffness?(point: MaterialPoint): Float64Array;
  /** Writes the strain of free expansion from temperature zero. */
  thermalStrain(temperature: number, strain: Float64Array): void;
  update(point: MaterialPoint): UpdateFailure | undefined;
  /** Writes c1, c2 and c3 of the stress output, and then the columns of the model's `states` file. */
  report(state: Float64Array, values: Float64Array): void;
}

export function createPoint(stateSize: number): MaterialPoint {
  return {
    strainIncrement: new Float64Array(6),
    thermalIncrement: new Float64Array(6),
    previousStress: new Float64Array(6),
    previousTemperature: 0,
    temperature: 0,
    timeStep: 1,
    wantsTangent: true,
    isEarly: false,
    wantsSymmetry: false,
    deformation: undefined,
    stretch: Float64Array.of(1, 1, 1, 0, 0, 0),
    state: new Float64Array(stateSize),
    stress: new Float64Array(6),
    tangent: new Float64Array(36),
    work: 0,
    plasticWork: 0,
  };
}
