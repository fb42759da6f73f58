// The reference pyramid has the base |ξ|, |η| ≤ 1 at ζ = 0, and its apex at ζ = 1. No polynomials fit both a brick on
// the base and tetrahedra on the sides, so the shape functions are the rational ones of Bedrosian (1992). With
// w = 1 − ζ, a corner of the base at (ξₐ, ηₐ) has
//
//   Lₐ = (w + ξₐ ξ) (w + ηₐ η) / 4w,
//
// and each function of the quadratic pyramid but that of the apex is some Lₐ times a linear factor.

import type { ShapeFunctions } from '../mesh/cell.js';
import { dot, mix, type Vector3 } from '../tensor/vector.js';
import { type ElementType, withFitAtNodes } from './element-type.js';
import { flatFaces } from './flat-faces.js';
import { collapsedBrickNodes } from './hexahedron.js';
import { type GaussRule, mappedProduct, type Quadrature, THREE_POINTS, TWO_POINTS } from './quadrature.js';

const CORNERS: readonly Vector3[] = [
  [-1, -1, 0],
  [1, -1, 0],
  [1, 1, 0],
  [-1, 1, 0],
  [0, 0, 1],
];
const APEX = 4;
/** The two corners between which each of the nodes 6 to 13 lies. */
const EDGES = [
  [0, 1],
  [1, 2],
  [2, 3],
  [3, 0],
  [0, 4],
  [1, 4],
  [2, 4],
  [3, 4],
];
/** The corners of each face, counter-clockwise as seen from inside. The second face of the brick is the apex here. */
const FACE_CORNERS = [[0, 1, 2, 3], [4], [0, 4, 1], [2, 4, 3], [1, 4, 2], [3, 4, 0]];
const BRICK_CORNERS = [0, 1, 2, 3, 4, 4, 4, 4];
/** A point with a smaller w than this is the apex. */
const AT_APEX = 1e-12;

/** A shape function: that of a corner of the linear pyramid, times constant + slope · (ξ, η, ζ). */
type Product = readonly [corner: number, constant: number, slope: Vector3];

function quadraticProducts(): Product[] {
  const ofCorners = CORNERS.map((node, corner): Product => [corner, -1, corner === APEX ? [0, 0, 2] : node]);
  const ofEdges = EDGES.map(([a, b]): Product => {
    if (b === APEX) return [a, 0, [0, 0, 4]];
    return [a, 2, [CORNERS[b][0] - CORNERS[a][0], CORNERS[b][1] - CORNERS[a][1], -2]];
  });
  return [...ofCorners, ...ofEdges];
}

/** Returns L and its gradient for each corner. At the apex, the gradient is the limit along the ray from `inside`. */
function linearFunctions(point: Vector3, inside: Vector3 = [0, 0, 0]): [number, Vector3][] {
  const w = 1 - point[2];
  const [xi, eta, zeta] = Math.abs(w) < AT_APEX ? inside : point;
  const [a, b] = [xi / (1 - zeta), eta / (1 - zeta)];
  return CORNERS.map(([x, y], corner) =>
    corner === APEX
      ? [point[2], [0, 0, 1]]
      : [(w * (1 + x * a) * (1 + y * b)) / 4, [(x * (1 + y * b)) / 4, (y * (1 + x * a)) / 4, (x * y * a * b - 1) / 4]],
  );
}

function pyramidShape(edges: readonly number[][]): ShapeFunctions {
  const products = edges.length > 0 ? quadraticProducts() : CORNERS.map((_, corner): Product => [corner, 1, [0, 0, 0]]);
  return {
    nodes: [...CORNERS, ...edges.map(([a, b]) => mix(0.5, CORNERS[a], 0.5, CORNERS[b]))],
    values: (point) => {
      const linear = linearFunctions(point);
      return products.map(([corner, constant, slope]) => linear[corner][0] * (constant + dot(slope, point)));
    },
    derivatives: (point, inside) => {
      const linear = linearFunctions(point, inside);
      return products.map(([corner, constant, slope]) =>
        mix(constant + dot(slope, point), linear[corner][1], linear[corner][0], slope),
      );
    },
    clamp: ([xi, eta, zeta]) => {
      const w = Math.min(1, Math.max(0, 1 - zeta));
      return [Math.min(w, Math.max(-w, xi)), Math.min(w, Math.max(-w, eta)), 1 - w];
    },
  };
}

/** Returns the product rule of the brick that is collapsed to this pyramid, in whose coordinates N is a polynomial. */
const collapsedRule = (line: GaussRule): Quadrature =>
  mappedProduct(line, ([a, b, c]) => {
    const w = (1 - c) / 2;
    return [[a * w, b * w, 1 - w], w ** 2 / 2];
  });

function pyramid(name: string, edges: readonly number[][]): ElementType {
  const [shape, isLinear] = [pyramidShape(edges), edges.length === 0];
  const quadrature = collapsedRule(isLinear ? TWO_POINTS : THREE_POINTS);
  return {
    name,
    kind: 'solid',
    shape,
    cornerCount: CORNERS.length,
    rules: [withFitAtNodes(isLinear ? '2x2x2' : '3x3x3', quadrature, pyramidShape([]), shape)],
    massQuadrature: collapsedRule(THREE_POINTS),
    bodyQuadrature: collapsedRule(THREE_POINTS),
    faces: flatFaces(shape, FACE_CORNERS, edges),
    allowsBbar: isLinear,
    isUniform: isLinear,
    asBrick: collapsedBrickNodes(BRICK_CORNERS, edges),
    fileCodes: { warp3d: isLinear ? 2 : 1, patran: 6 },
    patranOrder: [...shape.nodes.keys()],
  };
}

export const PYRAMIDS: readonly ElementType[] = [pyramid('pyramid5', []), pyramid('pyramid13', EDGES)];
