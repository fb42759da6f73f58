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
  /**
   * Whether Newton's method is still far from the answer, so that a stiffer tangent than the consistent one may serve
   * it better.
   */
  isEarly: boolean;
  /** Whether the solver takes only the symmetric part of the tangent. */
  wantsSymmetry: boolean;
  /**
   * The deformation gradients, which are set only for a material that `takesDeformation`, in a finite-strain element.
   */
  deformation: Deformation | undefined;
  /** For a material that `takesStretch`: U of F = R U at the end of the step, with the mean volume change of B-bar. */
  readonly stretch: Float64Array;

  /** A copy of the committed state variables, which the update brings to the end of the step. */
  readonly state: Float64Array;
  readonly stress: Float64Array;
  /** ∂σ/∂Δε, 6×6, row by row. */
  readonly tangent: Float64Array;
  /** If this is set, a material that `hasRadialTangent` writes it in place of `tangent`; see radial-tangent.ts. */
  readonly radialModuli: Float64Array | undefined;
  /** The step's work per volume, and its plastic part. */
  work: number;
  plasticWork: number;
}

/** Why an update failed, as a clause such as "the porosity became negative". The step is then cut. */
export type UpdateFailure = string;

/**
 * Returns a point that uses the given arrays, and has its own for the rest. All points come from this one literal: a
 * copy by spreading has another layout in V8, which allocates for each number that is written to it.
 */
export function createPoint(stateSize: number, given: Partial<MaterialPoint> = {}): MaterialPoint {
  const point: MaterialPoint = {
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
    radialModuli: undefined,
    work: 0,
    plasticWork: 0,
  };
  return Object.assign(point, given);
}
