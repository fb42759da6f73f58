// The parametric coordinates are the volume coordinates s₂, s₃ and s₄ of nodes 2 to 4.

import type { ShapeFunctions } from '../mesh/cell.js';
import type { Vector3 } from '../tensor/vector.js';
import { type ElementType, type Face, type Rule, withCorrectedNodes, withMeanAtNodes } from './element-type.js';
import type { Quadrature } from './quadrature.js';
import { fromOrbits } from './quadrature.js';

const CORNERS = [0, 1, 2, 3];
/** The two corners between which each of the nodes 5 to 10 lies. */
const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
];
/** The corners of each face, counter-clockwise as seen from inside the element. */
const FACE_CORNERS = [
  [0, 1, 2],
  [0, 3, 1],
  [1, 3, 2],
  [0, 2, 3],
];

const pointAt = (share: (corner: number) => number): Vector3 => [share(1), share(2), share(3)];
const sharesOf = ([a, b, c]: Vector3): number[] => [1 - a - b - c, a, b, c];
/** Returns the point whose volume coordinate is `high` for the given corners, and `low` for the others. */
const towards = (corners: readonly number[], high: number, low: number): Vector3 =>
  pointAt((corner) => (corners.includes(corner) ? high : low));

function tetrahedralShape(edges: readonly number[][]): ShapeFunctions {
  const isQuadratic = edges.length > 0;
  /** Returns ∂N/∂s of each node, for each of the four volume coordinates. */
  const slopes = (s: readonly number[]): number[][] => [
    ...CORNERS.map((node) => CORNERS.map((corner) => (corner !== node ? 0 : isQuadratic ? 4 * s[node] - 1 : 1))),
    ...edges.map(([a, b]) => CORNERS.map((corner) => (corner === a ? 4 * s[b] : corner === b ? 4 * s[a] : 0))),
  ];
  return {
    nodes: [...CORNERS.map((corner) => towards([corner], 1, 0)), ...edges.map((edge) => towards(edge, 0.5, 0))],
    values: (point) => {
      const s = sharesOf(point);
      return [
        ...s.map((share) => (isQuadratic ? share * (2 * share - 1) : share)),
        ...edges.map(([a, b]) => 4 * s[a] * s[b]),
      ];
    },
    derivatives: (point) => slopes(sharesOf(point)).map((slope) => pointAt((corner) => slope[corner] - slope[0])),
    clamp: (point) => {
      const s = sharesOf(point).map((share) => Math.max(0, share));
      return pointAt((corner) => s[corner] / (s[0] + s[1] + s[2] + s[3]));
    },
  };
}

const nearCorners = (low: number): Vector3[] => CORNERS.map((corner) => towards([corner], 1 - 3 * low, low));
const CENTROID: readonly Vector3[] = [[0.25, 0.25, 0.25]];
const ROOT_15 = Math.sqrt(15);

const ONE_POINT = fromOrbits(1 / 6, [1, CENTROID]);
const FOUR_POINTS = fromOrbits(1 / 6, [1 / 4, nearCorners((5 - Math.sqrt(5)) / 20)]);
const FIVE_POINTS = fromOrbits(1 / 6, [-4 / 5, CENTROID], [9 / 20, nearCorners(1 / 6)]);
/** The rule of Stroud (1971), which is exact to degree 5. */
const FIFTEEN_POINTS = fromOrbits(
  1 / 6,
  [16 / 135, CENTROID],
  [(2665 + 14 * ROOT_15) / 37800, nearCorners((7 - ROOT_15) / 34)],
  [(2665 - 14 * ROOT_15) / 37800, nearCorners((7 + ROOT_15) / 34)],
  [10 / 189, EDGES.map((edge) => towards(edge, (5 + ROOT_15) / 20, (5 - ROOT_15) / 20))],
);

/** Returns a face with Radon's rule of seven points, which is exact to degree 5. */
function face(corners: readonly number[], shape: ShapeFunctions): Face {
  const [first, second, third] = corners.map((corner) => shape.nodes[corner]);
  const centre = towards(corners, 1 / 3, 0);
  const near = (low: number): Vector3[] =>
    corners.map((own) => pointAt((corner) => (corner === own ? 1 - 2 * low : corners.includes(corner) ? low : 0)));
  const opposite = 6 - corners[0] - corners[1] - corners[2];
  return {
    nodes: Array.from(shape.nodes.keys()).filter((node) => sharesOf(shape.nodes[node])[opposite] === 0),
    cornerCount: 3,
    tangents: [
      pointAt((corner) => second[corner - 1] - first[corner - 1]),
      pointAt((corner) => third[corner - 1] - first[corner - 1]),
    ],
    centre,
    quadrature: fromOrbits(
      1 / 2,
      [9 / 40, [centre]],
      [(155 - ROOT_15) / 1200, near((6 - ROOT_15) / 21)],
      [(155 + ROOT_15) / 1200, near((6 + ROOT_15) / 21)],
    ),
  };
}

/**
 * Returns a rule in which, under WARP3D's conventions, a corner node takes the value of its nearest point without
 * extrapolation, and a mid-side node takes the mean of its two corners.
 */
function withNearestAtNodes(name: string, { points, weights }: Quadrature, shape: ShapeFunctions): Rule {
  const extrapolation = shape.nodes.map((node) => [...new Array<number>(points.length - 4).fill(0), ...sharesOf(node)]);
  return withCorrectedNodes({ name, points, weights, extrapolation }, tetrahedralShape([]), shape);
}

function tetrahedron(name: string, warp3d: number, edges: readonly number[][]): ElementType {
  const shape = tetrahedralShape(edges);
  const isLinear = edges.length === 0;
  const one = withMeanAtNodes('1pt_rule', ONE_POINT, shape);
  const atNodes = isLinear ? withMeanAtNodes : withNearestAtNodes;
  const [four, five] = [atNodes('4pt_rule', FOUR_POINTS, shape), atNodes('5pt_rule', FIVE_POINTS, shape)];
  return {
    name,
    shape,
    cornerCount: CORNERS.length,
    rules: isLinear ? [one, four, five] : [four, one, five],
    massQuadrature: isLinear ? FOUR_POINTS : FIFTEEN_POINTS,
    bodyQuadrature: FIFTEEN_POINTS,
    faces: FACE_CORNERS.map((corners) => face(corners, shape)),
    kind: 'solid',
    allowsBbar: false,
    isUniform: isLinear,
    fileCodes: { warp3d, patran: 5 },
    patranOrder: [...shape.nodes.keys()],
  };
}

export const TETRAHEDRA: readonly ElementType[] = [tetrahedron('tet4', 13, []), tetrahedron('tet10', 6, EDGES)];
