import type { Vector3 } from '../tensor/vector.js';
import type { WorkingElement } from './continuum.js';
import type { Surface } from './interface.js';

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
  /** Brings a parametric point into the element. */
  clamp(point: Vector3): Vector3;
}

export interface Face {
  /** Positions in the element's list of nodes. */
  readonly nodes: readonly number[];
  /** Two parametric directions in the face, whose cross product points into the element. */
  readonly tangents: readonly [Vector3, Vector3];
  readonly centre: Vector3;
  readonly quadrature: Quadrature;
}

/** What an element of two nodes has in place of a continuum. */
export interface LineKind {
  /** Whether it is a bar, with an area and the material of a solid. */
  readonly isAxial: boolean;
  create(area: number): WorkingElement;
  /** The columns of its printed tables. */
  readonly labels: Readonly<Record<'stresses' | 'strains', readonly string[]>>;
}

/** What an element between two faces has in place of a continuum. */
interface InterfaceKind {
  /** Whether, as in WARP3D, a surface other than the middle one takes the shear out of the exponential law. */
  readonly onlyOpensOnSymmetryPlane: boolean;
  create(quadrature: Quadrature, surface: Surface): WorkingElement;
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
  /** Whether temperatures and graded properties are the plain mean of the nodes', and not interpolated. */
  readonly isUniform: boolean;
  readonly line?: LineKind;
  readonly interface?: InterfaceKind;
  /** Its nodes as Patran lists them; −1 for one that it lacks. */
  readonly patranOrder: readonly number[];
  /** The element's code in model files of each convention. */
  readonly fileCodes: { readonly warp3d: number; readonly patran: number };
}

/** A rule whose nodes all take the plain mean of its points. */
export function withMeanAtNodes(name: string, { points, weights }: Quadrature, shape: Shape): Rule {
  return { name, points, weights, extrapolation: shape.nodes.map(() => points.map(() => 1 / points.length)) };
}

/** For each point, the weights that give it a temperature or a graded property from the nodes. */
export function nodalWeights({ shape, isUniform }: ElementType, { points }: Quadrature): Float64Array[] {
  return points.map((point) =>
    isUniform
      ? new Float64Array(shape.nodes.length).fill(1 / shape.nodes.length)
      : Float64Array.from(shape.values(point)),
  );
}

export function isSolid(type: ElementType): boolean {
  return type.faces.length > 0;
}

/** Sets of points with one weight each. The weights sum to 1, and are scaled to the parametric size. */
export function fromOrbits(
  size: number,
  ...orbits: readonly (readonly [weight: number, points: readonly Vector3[]])[]
): Quadrature {
  return {
    points: orbits.flatMap(([, points]) => points),
    weights: orbits.flatMap(([weight, points]) => points.map(() => size * weight)),
  };
}
