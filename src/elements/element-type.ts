import type { Vector3 } from '../tensor/vector.js';

export interface Quadrature {
  /** Parametric coordinates. */
  readonly points: readonly Vector3[];
  readonly weights: readonly number[];
}

/** An integration rule that a deck can choose. */
export interface Rule extends Quadrature {
  readonly name: string;
  /** For each node, the weights that give its value from those at the points. */
  readonly extrapolation: readonly (readonly number[])[];
}

/** Interpolation over an element. */
export interface Shape {
  /** The parametric coordinates of each node. */
  readonly nodes: readonly Vector3[];
  /** N for each node. */
  values(point: Vector3): number[];
  /** ∂N/∂ξ for each node. */
  derivatives(point: Vector3): Vector3[];
}

export interface Face {
  /** Positions in the element's list of nodes. */
  readonly nodes: readonly number[];
  /** Two parametric directions in the face, whose cross product points into the element. */
  readonly tangents: readonly [Vector3, Vector3];
  readonly centre: Vector3;
  readonly quadrature: Quadrature;
}

export interface ElementType {
  readonly name: string;
  readonly shape: Shape;
  /** The default comes first. */
  readonly rules: readonly Rule[];
  readonly massQuadrature: Quadrature;
  readonly bodyQuadrature: Quadrature;
  readonly faces: readonly Face[];
  readonly allowsBbar: boolean;
  /** The element's code in model files of each convention. */
  readonly fileCodes: { readonly warp3d: number; readonly patran: number };
}
