// The parametric coordinates are the area coordinates s₂ and s₃ of nodes 2 and 3, and ζ, which runs from −1 on the
// triangle 1 2 3 to +1 on the triangle 4 5 6.

import type { ShapeFunctions } from '../mesh/cell.js';
import { mix, type Vector3 } from '../tensor/vector.js';
import { type ElementType, withFitAtNodes } from './element-type.js';
import { flatFaces } from './flat-faces.js';
import { collapsedBrickNodes } from './hexahedron.js';
import {
  type GaussRule,
  mappedProduct,
  type Quadrature,
  SEVEN_POINTS,
  THREE_POINTS,
  TWO_POINTS,
} from './quadrature.js';

const CORNERS: readonly Vector3[] = [
  [0, 0, -1],
  [1, 0, -1],
  [0, 1, -1],
  [0, 0, 1],
  [1, 0, 1],
  [0, 1, 1],
];
/** The two corners between which each of the nodes 7 to 15 lies. */
const EDGES = [
  [0, 1],
  [1, 2],
  [2, 0],
  [3, 4],
  [4, 5],
  [5, 3],
  [0, 3],
  [1, 4],
  [2, 5],
];
/** The corners of each face, counter-clockwise as seen from inside. The fourth face of the brick is an edge here. */
const FACE_CORNERS = [
  [0, 1, 2],
  [3, 5, 4],
  [0, 3, 4, 1],
  [2, 5],
  [1, 4, 5, 2],
  [0, 2, 5, 3],
];
const BRICK_CORNERS = [0, 1, 2, 2, 3, 4, 5, 5];
/** The gradients of the three area coordinates. */
const SHARE_SLOPES: readonly Vector3[] = [
  [-1, -1, 0],
  [1, 0, 0],
  [0, 1, 0],
];
const UP: Vector3 = [0, 0, 1];

function wedgeShape(edges: readonly number[][]): ShapeFunctions {
  /** Returns N and its gradient for each node. */
  const functions = ([second, third, zeta]: Vector3): [number, Vector3][] => {
    const shares = [1 - second - third, second, third];
    const ofCorners = CORNERS.map(([, , side], corner): [number, Vector3] => {
      const [s, slope, height] = [shares[corner % 3], SHARE_SLOPES[corner % 3], (1 + side * zeta) / 2];
      if (edges.length === 0) return [s * height, mix(height, slope, (s * side) / 2, UP)];
      const reach = 2 * s + side * zeta - 2;
      return [s * height * reach, mix(height * (reach + 2 * s), slope, s * side * (reach / 2 + height), UP)];
    });
    const ofEdges = edges.map(([first, last]): [number, Vector3] => {
      const [a, b, side] = [first % 3, last % 3, CORNERS[first][2]];
      if (a === b) return [shares[a] * (1 - zeta ** 2), mix(1 - zeta ** 2, SHARE_SLOPES[a], -2 * zeta * shares[a], UP)];
      const [product, slope] = [shares[a] * shares[b], mix(shares[b], SHARE_SLOPES[a], shares[a], SHARE_SLOPES[b])];
      return [2 * product * (1 + side * zeta), mix(2 * (1 + side * zeta), slope, 2 * product * side, UP)];
    });
    return [...ofCorners, ...ofEdges];
  };
  return {
    nodes: [...CORNERS, ...edges.map(([a, b]) => mix(0.5, CORNERS[a], 0.5, CORNERS[b]))],
    values: (point) => functions(point).map(([value]) => value),
    derivatives: (point) => functions(point).map(([, gradient]) => gradient),
    clamp: ([second, third, zeta]) => {
      const s = [1 - second - third, second, third].map((share) => Math.max(0, share));
      return [s[1] / (s[0] + s[1] + s[2]), s[2] / (s[0] + s[1] + s[2]), Math.min(1, Math.max(-1, zeta))];
    },
  };
}

/** Returns a rule with a layer of three points, one near each corner, at each point of a Gauss rule along ζ. */
function inLayers(line: GaussRule): Quadrature {
  return {
    points: line.flatMap(([zeta]) =>
      CORNERS.slice(0, 3).map(([a, b]): Vector3 => [1 / 6 + a / 2, 1 / 6 + b / 2, zeta]),
    ),
    weights: line.flatMap(([, weight]) => [weight / 6, weight / 6, weight / 6]),
  };
}

/** Returns the product rule of the brick that is collapsed to this wedge. */
const collapsedRule = (line: GaussRule): Quadrature =>
  mappedProduct(line, ([a, b, zeta]) => [[((1 + a) * (1 - b)) / 4, (1 + b) / 2, zeta], (1 - b) / 8]);

/**
 * Three layers of seven points. The rule of a collapsed brick singles out one edge, so with it the masses of a curved wedge
 * would depend on which node is listed first.
 */
const FIFTH_DEGREE: Quadrature = {
  points: THREE_POINTS.flatMap(([zeta]) => SEVEN_POINTS.points.map(([a, b]): Vector3 => [a, b, zeta])),
  weights: THREE_POINTS.flatMap(([, weight]) => SEVEN_POINTS.weights.map((share) => weight * share)),
};

function wedge(name: string, edges: readonly number[][]): ElementType {
  const [shape, linear, isLinear] = [wedgeShape(edges), wedgeShape([]), edges.length === 0];
  const line = isLinear ? TWO_POINTS : THREE_POINTS;
  const corners = [...CORNERS.keys()];
  return {
    name,
    kind: 'solid',
    shape,
    cornerCount: CORNERS.length,
    rules: [
      withFitAtNodes(isLinear ? '6pt_rule' : '9pt_rule', inLayers(line), linear, shape),
      withFitAtNodes(isLinear ? '2x2x2' : '3x3x3', collapsedRule(line), linear, shape),
    ],
    massQuadrature: FIFTH_DEGREE,
    bodyQuadrature: FIFTH_DEGREE,
    faces: flatFaces(shape, FACE_CORNERS, edges),
    allowsBbar: isLinear,
    isUniform: isLinear,
    asBrick: collapsedBrickNodes(BRICK_CORNERS, edges),
    fileCodes: { warp3d: isLinear ? 2 : 1, patran: 7 },
    // Patran lists the upright edges before the top ones.
    patranOrder: isLinear ? corners : [...corners, 6, 7, 8, 12, 13, 14, 9, 10, 11],
  };
}

export const WEDGES: readonly ElementType[] = [wedge('wedge6', []), wedge('wedge15', EDGES)];
