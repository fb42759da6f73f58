import type { Cell, CellFace, ShapeFunctions } from '../mesh/cell.js';
import { once } from '../parallel/once.js';
import type { Vector3 } from '../tensor/vector.js';
import { type Extrapolation, fitToPoints } from './extrapolation.js';
import type { Quadrature } from './quadrature.js';

/** An integration rule that a deck can choose. */
export interface Rule extends Quadrature {
  readonly name: string;
  /** How nodes get their values from the points, in WARP3D too. Results ask `extrapolationOf` for it. */
  readonly extrapolation: Extrapolation;
  /** Returns what takes its place under the exact conventions, if it is wrong for a linear field. */
  readonly fittedExtrapolation?: () => Extrapolation;
}

/** A face with the rule that integrates loads over it. */
export interface Face extends CellFace {
  readonly quadrature: Quadrature;
}

/** The surface that gives a finite-strain interface element its axes. */
export type InterfaceSurface = 'top' | 'middle' | 'bottom';

/** What sets an element of two nodes apart from a solid. */
export interface LineKind {
  /** The column labels of the element's printed tables. */
  readonly labels: Readonly<Record<'stresses' | 'strains', readonly string[]>>;
}

/** What sets an element between two faces apart from a solid. */
export interface InterfaceKind {
  /** The interpolation over each of the two faces, and the parametric centre of a face. */
  readonly face: Pick<ShapeFunctions, 'values' | 'derivatives'>;
  readonly centre: Vector3;
  /** Whether, as in WARP3D, a surface other than the middle one takes the shear out of the exponential law. */
  readonly onlyOpensOnSymmetryPlane: boolean;
}

/** A reference cell with its integration rules. It holds no mechanics: `kind` says which term supplies them. */
export interface ElementType extends Cell {
  readonly name: string;
  readonly kind: 'solid' | 'bar' | 'link' | 'interface';
  /** The rules that a deck can choose from. The first is the default. */
  readonly rules: readonly Rule[];
  readonly massQuadrature: Quadrature;
  readonly bodyQuadrature: Quadrature;
  readonly faces: readonly Face[];
  readonly allowsBbar: boolean;
  /** Whether the displacement has modes inside the element, beside those of the nodes. */
  readonly hasIncompatibleModes?: boolean;
  /** Whether temperatures and graded properties are the plain mean of the nodes', and not interpolated. */
  readonly isUniform: boolean;
  /**
   * For a solid that WARP3D lacks, the brick that stands for it: that brick's type, and the element's node at each of
   * the brick's nodes.
   */
  readonly asBrick?: { readonly type: string; readonly nodes: readonly number[] };
  readonly line?: LineKind;
  readonly interface?: InterfaceKind;
  /** The element's nodes in Patran's order, with −1 for a node of Patran's that the element lacks. */
  readonly patranOrder: readonly number[];
  /** The element's code in model files of each convention. */
  readonly fileCodes: { readonly warp3d: number; readonly patran: number };
}

/** Returns a rule whose extrapolation is found on first use, since those of all types would slow the start of a run. */
export function withLaterExtrapolation(name: string, { points, weights }: Quadrature, find: () => Extrapolation): Rule {
  const found = once(find);
  return {
    name,
    points,
    weights,
    get extrapolation(): Extrapolation {
      return found();
    },
  };
}

/** Returns a rule that gives every node the plain mean of the values at the integration points. */
export function withMeanAtNodes(name: string, { points, weights }: Quadrature, shape: ShapeFunctions): Rule {
  return { name, points, weights, extrapolation: shape.nodes.map(() => points.map(() => 1 / points.length)) };
}

/** Returns a rule whose nodes take their values from a fit of the shape functions of the `corners` to its points. */
export function withFitAtNodes(name: string, rule: Quadrature, corners: ShapeFunctions, shape: ShapeFunctions): Rule {
  return withLaterExtrapolation(name, rule, () => fitToPoints(rule, corners, shape));
}

/** Returns one of WARP3D's rules, with a fit to its points beside the nodal values that WARP3D takes. */
export function withCorrectedNodes(rule: Rule, corners: ShapeFunctions, shape: ShapeFunctions): Rule {
  return { ...rule, fittedExtrapolation: once(() => fitToPoints(rule, corners, shape)) };
}

/** Returns for each point the weights that interpolate a temperature or a graded property from the nodes. */
export function nodalWeights({ shape, isUniform }: ElementType, { points }: Quadrature): Float64Array[] {
  return points.map((point) =>
    isUniform
      ? new Float64Array(shape.nodes.length).fill(1 / shape.nodes.length)
      : Float64Array.from(shape.values(point)),
  );
}

export function isSolid(type: ElementType): boolean {
  return type.kind === 'solid';
}
