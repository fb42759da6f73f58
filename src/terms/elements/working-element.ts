import type { KernelTarget } from '../matrix-sink.js';
import type { RadialSteps } from '../solid/radial-steps.js';

/** How an element turns displacements into strains. */
export interface Formulation {
  finiteStrain: boolean;
  bbar: boolean;
  /** The share of the dilatation that a B-bar element still takes at the point. */
  stabilization: number;
  /** Whether a finite-strain tangent has the stress terms Q. */
  stressTerms: boolean;
  /** Whether those are the true ones, and not WARP3D's. */
  exactTerms?: boolean;
  /**
   * Whether the material takes the stretch. Its tangent is then exact, so the stiffness gets the exact stress terms.
   */
  withStretch?: boolean;
  /** Whether the material's tangent has a skew part. */
  isUnsymmetric?: boolean;
  /** Whether the points give `radialModuli` in place of `tangents`. */
  isRadial?: boolean;
}

export type ModeOutcome = 'balanced' | 'moved' | 'failed';

/**
 * Unknowns inside an element, which must be balanced before it has a force. Both methods read the stresses and the
 * tangents of the points. If they move the modes, they find the strains anew, and the points must answer again.
 */
export interface InnerModes {
  /** Takes the first step, from the elastic answer of the points. */
  predict(formulation: Formulation): ModeOutcome;
  correct(formulation: Formulation): ModeOutcome;
}

/** The formulation that only measures an element, in the position of its `coordinates`. */
export const GEOMETRY_ONLY: Formulation = { finiteStrain: false, bbar: false, stabilization: 0, stressTerms: false };

/**
 * The mechanics of one element at a time. Fill the nodal arrays, find the strains, write the stresses and tangents,
 * and then find the force and the stiffness, in that order.
 */
export interface WorkingElement {
  /**
   * Laid out as [node][3], these are the initial position, the displacement at the start of the increment, and the
   * change of the displacement over the increment.
   */
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  readonly increment: Float64Array;

  /** These have one array for each integration point, in the unrotated frame. */
  readonly strains: readonly Float64Array[];
  readonly stresses: readonly Float64Array[];
  readonly tangents: readonly Float64Array[];
  /** The short form of the tangents, for an element that can take it; see kernels/point-layout.ts. */
  readonly radialModuli?: readonly Float64Array[];
  /** The stretch U of F = R U at each point of a solid. It is filled only if the formulation asks for it. */
  readonly stretches?: readonly Float64Array[];
  /** The volume of each point: at the end of the increment in finite strain, and otherwise the initial one. */
  readonly volumes: Float64Array;

  readonly modes?: InnerModes;
  readonly radialSteps?: RadialSteps;

  readonly force: Float64Array;
  /** The matrix, as [row node][column node][3][3]. The blocks above the diagonal are not filled. */
  readonly stiffness: Float64Array;

  /** Fills `strains` and `volumes`. Returns the first point at which the element is inside out, or −1. */
  findStrains(formulation: Formulation): number;
  findForce(formulation: Formulation): void;
  /** Fills `stiffness` from the symmetric part of each tangent. */
  findStiffness(formulation: Formulation): void;
  /** Adds what `findStiffness` would find to a solver's matrix, in which the element is the cell with this index. */
  assemble?(formulation: Formulation, target: KernelTarget, cell: number): void;
  /** Fills `stiffness` from the skew part of each tangent. Only solids have unsymmetric materials. */
  findSkewStiffness?(formulation: Formulation): void;
  /** Returns what the stiffness of a solid is made of, for the solver on the GPU; see kernels/point-layout.ts. */
  describePoints?(formulation: Formulation, withSkewPart: boolean): Float64Array;
  /** Rotates `stresses` from the unrotated frame to the global one. Finite strains must have been found first. */
  rotateStresses(): void;
  /** After the force of a finite-strain solid: makes its stiffness take the rotations of the start of the increment. */
  lagRotations?(): void;
}
