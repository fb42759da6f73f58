/**
 * The layout of the integrated vector y: the deviatoric stress s, the back stress a, and p = Σ λ, where Δεᵖ = λ n with
 * ‖n‖ = 1.
 */
export const DEVIATOR = 0;
export const BACK_STRESS = 6;
export const PLASTIC_LENGTH = 12;
export const FLOW_SIZE = 13;

/** What sets the two cyclic options apart. Shares run from 0 to 1 over the step. */
export interface CyclicFlow {
  readonly mostSubsteps: number;
  /** Starts a step, and must be called first. `strain` is twice the deviatoric strain increment, with tensor shears. */
  begin(start: Float64Array, strain: Float64Array, previousTemperature: number, temperature: number): void;
  /** The share of the step that is elastic; 1 if all of it is. */
  elasticShare(wasYielding: boolean): number;
  /** Takes y from one share of the step to another, elastically. */
  load(y: Float64Array, from: number, to: number): void;
  /**
   * Takes y from one share of the step to another with plastic flow, by backward Euler. Returns whether it found a
   * solution.
   */
  flow(y: Float64Array, from: number, to: number): boolean;
  /** Returns the radius k of the yield surface at the end of the step. */
  radius(plasticLength: number): number;
  /** The stress that `sig_tol` is a share of. */
  errorScale(): number;
}

/** The contraction of the stress-like tensors at `a[i]` and `b[j]`. */
export function contractAt(a: Float64Array, i: number, b: Float64Array, j: number): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) sum += a[i + k] * b[j + k] + 2 * a[i + k + 3] * b[j + k + 3];
  return sum;
}

/** ‖s − a‖ */
export function relativeNorm(y: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) {
    const normal = y[k] - y[BACK_STRESS + k];
    const shear = y[k + 3] - y[BACK_STRESS + k + 3];
    sum += normal * normal + 2 * shear * shear;
  }
  return Math.sqrt(sum);
}

export const ROOT_TWO_THIRDS: number = Math.sqrt(2 / 3);
