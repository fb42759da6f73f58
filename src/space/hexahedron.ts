// The node order is the usual one, but WARP3D's parametric axes are not: ξ runs from node 1 to 5, η from 1 to 4,
// and ζ from 2 to 1. Point and face numbers follow from them.

import type { ShapeFunctions } from '../mesh/cell.js';
import type { Vector3 } from '../tensor/vector.js';
import {
  type ElementType,
  type Face,
  type Rule,
  withCorrectedNodes,
  withLaterExtrapolation,
  withMeanAtNodes,
} from './element-type.js';
import { GAUSS, type GaussRule, type Quadrature, THREE_POINTS, TWO_POINTS } from './quadrature.js';

const CORNERS: readonly Vector3[] = [
  [-1, -1, 1],
  [-1, -1, -1],
  [-1, 1, -1],
  [-1, 1, 1],
  [1, -1, 1],
  [1, -1, -1],
  [1, 1, -1],
  [1, 1, 1],
];

const vector = (component: (axis: number) => number): Vector3 => [component(0), component(1), component(2)];

/**
 * Returns the product, over the axes, of (1 ± ξ)/2 towards a node, or of 1 − ξ² along the node's edge. The product is
 * differentiated along `slopeAxis`, unless that is −1.
 */
function blend(node: Vector3, point: Vector3, slopeAxis: number): number {
  return node.reduce((product, sign, axis) => {
    if (axis === slopeAxis) return product * (sign === 0 ? -2 * point[axis] : sign / 2);
    return product * (sign === 0 ? 1 - point[axis] ** 2 : (1 + sign * point[axis]) / 2);
  }, 1);
}

/**
 * Returns the shape functions of a brick with mid-side nodes on some edges. An edge is written as the numbers of its
 * two corners, counted from 1.
 */
function serendipity(edges: readonly string[]): ShapeFunctions {
  const ends = edges.map((edge) => [...edge].map((corner) => Number(corner) - 1));
  const nodes = [...CORNERS, ...ends.map(([a, b]) => vector((axis) => (CORNERS[a][axis] + CORNERS[b][axis]) / 2))];
  const functions = (point: Vector3, slopeAxis: number): number[] => {
    const values = nodes.map((node) => blend(node, point, slopeAxis));
    for (const [edge, corners] of ends.entries()) for (const corner of corners) values[corner] -= values[8 + edge] / 2;
    return values;
  };
  return {
    nodes,
    values: (point) => functions(point, -1),
    derivatives: (point) => {
      const slopes = [0, 1, 2].map((axis) => functions(point, axis));
      return nodes.map((_, node) => vector((axis) => slopes[axis][node]));
    },
    clamp: (point) => vector((axis) => Math.min(1, Math.max(-1, point[axis]))),
  };
}

/**
 * Returns the tensor product of a Gauss rule. In the order of the points η varies fastest, then ξ, then ζ. Values are
 * extrapolated to the nodes by the polynomial through the points.
 */
function productRule(name: string, line: GaussRule, shape: ShapeFunctions): Rule {
  const triples = line.flatMap((zeta) => line.flatMap((xi) => line.map((eta) => [xi, eta, zeta])));
  const points = triples.map((triple) => vector((axis) => triple[axis][0]));
  const lagrange = (own: number, at: number): number =>
    line.reduce((product, [other]) => (other === own ? product : (product * (at - other)) / (own - other)), 1);
  const weights = triples.map(([xi, eta, zeta]) => xi[1] * eta[1] * zeta[1]);
  return withLaterExtrapolation(name, { points, weights }, () =>
    shape.nodes.map((node) =>
      points.map((point) => point.reduce((product, own, axis) => product * lagrange(own, node[axis]), 1)),
    ),
  );
}

const scaled = (point: Vector3, factor: number): Vector3 => vector((axis) => factor * point[axis]);

function ninePoints({ points }: Quadrature): Quadrature {
  return {
    points: [...points.map((point) => scaled(point, Math.sqrt(0.6) / GAUSS)), [0, 0, 0]],
    weights: [...points.map(() => 5 / 9), 32 / 9],
  };
}

/** The rule of Irons (1971), which is exact to degree 5. */
const FOURTEEN_POINTS: Quadrature = {
  points: [
    ...[0, 1, 2].flatMap((along) =>
      [-1, 1].map((side) => vector((axis) => (axis === along ? side * Math.sqrt(19 / 30) : 0))),
    ),
    ...CORNERS.map((corner) => scaled(corner, Math.sqrt(19 / 33))),
  ],
  weights: Array.from({ length: 14 }, (_, point) => (point < 6 ? 320 / 361 : 121 / 361)),
};

/** Returns the six faces, which lie at ξ = −1, ξ = +1, η = −1 and so on. */
function faces(shape: ShapeFunctions): Face[] {
  return [0, 1, 2].flatMap((axis) =>
    [-1, 1].map((side): Face => {
      const at = (...local: readonly number[]): Vector3 => vector((i) => local[(3 + i - axis) % 3]);
      const nodes = Array.from(shape.nodes.keys()).filter((node) => shape.nodes[node][axis] === side);
      const line = nodes.length === 4 ? TWO_POINTS : THREE_POINTS;
      const pairs = line.flatMap((first) => line.map((second) => [first, second]));
      return {
        nodes,
        cornerCount: 4,
        tangents: [at(0, -side, 0), at(0, 0, 1)],
        centre: at(side, 0, 0),
        quadrature: {
          points: pairs.map(([first, second]) => at(side, first[0], second[0])),
          weights: pairs.map(([first, second]) => first[1] * second[1]),
        },
      };
    }),
  );
}

function brick(name: string, warp3d: number, edges: readonly string[]): ElementType {
  const shape = serendipity(edges);
  const reduced = productRule('2x2x2', TWO_POINTS, shape);
  const common = {
    name,
    shape,
    cornerCount: CORNERS.length,
    faces: faces(shape),
    fileCodes: { warp3d, patran: 8 },
    isUniform: edges.length < 2,
  };
  const corners = [...CORNERS.keys()];
  if (edges.length === 0)
    return {
      ...common,
      rules: [reduced],
      massQuadrature: reduced,
      bodyQuadrature: reduced,
      kind: 'solid',
      allowsBbar: true,
      patranOrder: corners,
    };
  const full = productRule('3x3x3', THREE_POINTS, shape);
  return {
    ...common,
    rules: [
      reduced,
      withCorrectedNodes(withMeanAtNodes('14pt_rule', FOURTEEN_POINTS, shape), serendipity([]), shape),
      withCorrectedNodes(withMeanAtNodes('9pt_rule', ninePoints(reduced), shape), serendipity([]), shape),
      full,
    ],
    massQuadrature: FOURTEEN_POINTS,
    bodyQuadrature: full,
    kind: 'solid',
    allowsBbar: false,
    // Patran lists the upright edges before the top ones, and has no brick with mid-side nodes on only some edges.
    patranOrder: edges.length < 12 ? corners : [...corners, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15],
  };
}

const BOTTOM_EDGES = ['12', '23', '34', '41'];
const ALL_EDGES = [...BOTTOM_EDGES, '56', '67', '78', '85', '15', '26', '37', '48'];

/**
 * Returns the brick that is collapsed to a cell. `corners` has the cell's corner at each of the brick's, and `edges` the
 * two corners of each of the cell's mid-side nodes.
 */
export function collapsedBrickNodes(
  corners: readonly number[],
  edges: readonly (readonly number[])[],
): ElementType['asBrick'] {
  if (edges.length === 0) return { type: 'l3disop', nodes: corners };
  const firstMiddle = Math.max(...corners) + 1;
  const middles = ALL_EDGES.map((edge) => {
    const [a, b] = [...edge].map((corner) => corners[Number(corner) - 1]);
    return a === b ? a : firstMiddle + edges.findIndex((ends) => ends.includes(a) && ends.includes(b));
  });
  return { type: 'q3disop', nodes: [...corners, ...middles] };
}

const LINEAR = brick('l3disop', 2, []);

export const HEXAHEDRA: readonly ElementType[] = [
  LINEAR,
  brick('q3disop', 1, ALL_EDGES),
  brick('ts9isop', 5, ['12']),
  brick('ts12isop', 3, BOTTOM_EDGES),
  brick('ts15isop', 4, [...BOTTOM_EDGES, '56', '15', '26']),
  {
    ...LINEAR,
    name: 'hex8i',
    hasIncompatibleModes: true,
    allowsBbar: false,
    isUniform: false,
    asBrick: collapsedBrickNodes([...CORNERS.keys()], []),
  },
];
