/** How an element turns displacements into strains. */
export interface Formulation {
  finiteStrain: boolean;
  bbar: boolean;
  /** The share of the dilatation that a B-bar element still takes at the point. */
  stabilization: number;
  /** Whether a finite-strain tangent has the stress terms Q. */
  stressTerms: boolean;
  /** For a material that takes the stretch. Its tangent is exact, so the stiffness gets the exact stress terms. */
  withStretch?: boolean;
}

/** For measuring an element in the position of its `coordinates`. */
export const GEOMETRY_ONLY: Formulation = { finiteStrain: false, bbar: false, stabilization: 0, stressTerms: false };

/**
 * The mechanics of one element at a time. Fill the nodal arrays, find the strains, write the stresses and tangents,
 * and then find the force and the stiffness, in that order.
 */
export interface WorkingElement {
  /** [node][3]: the initial position, the displacement at the start of the step, and its change over the step. */
  readonly coordinates: Float64Array;
  readonly displacement: Float64Array;
  readonly increment: Float64Array;

  /** An array for each integration point, in the unrotated frame. */
  readonly strains: readonly Float64Array[];
  readonly stresses: readonly Float64Array[];
  readonly tangents: readonly Float64Array[];
  /** U of F = R U at each point of a solid, if the formulation asks for it. */
  readonly stretches?: readonly Float64Array[];
  /** The volume of each point: at the end of the step in finite strain, and otherwise the initial one. */
  readonly volumes: Float64Array;

  readonly force: Float64Array;
  /** [row node][column node][3][3]. The blocks above the diagonal are not filled. */
  readonly stiffness: Float64Array;

  /** Fills `strains` and `volumes`. Returns the first point at which the element is inside out, or −1. */
  findStrains(formulation: Formulation): number;
  findForce(formulation: Formulation): void;
  /** Fills `stiffness` from the symmetric part of each tangent. */
  findStiffness(formulation: Formulation): void;
  /** Fills `stiffness` from the skew part of each tangent. Only solids have unsymmetric materials. */
  findSkewStiffness?(formulation: Formulation): void;
  /** Returns what the stiffness of a solid is made of, for the solver on the GPU; see kernels/point-layout.ts. */
  describePoints?(formulation: Formulation, withSkewPart: boolean): Float64Array;
  /** Turns `stresses` from the unrotated frame to the global one, after finite strains were found. */
  rotateStresses(): void;
}
