// The node order is the usual one, but WARP3D's parametric axes are not: ξ runs from node 1 to 5, η from 1 to 4,
// and ζ from 2 to 1. Point and face numbers follow from them.

import type { Vector3 } from '../tensor/vector.js';
import type { ElementType, Face, Quadrature, Rule, Shape } from './element-type.js';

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

const trilinear: Shape = {
  nodes: CORNERS,
  values: ([xi, eta, zeta]) => CORNERS.map(([a, b, c]) => ((1 + a * xi) * (1 + b * eta) * (1 + c * zeta)) / 8),
  derivatives: ([xi, eta, zeta]) =>
    CORNERS.map(([a, b, c]) => [
      (a * (1 + b * eta) * (1 + c * zeta)) / 8,
      (b * (1 + a * xi) * (1 + c * zeta)) / 8,
      (c * (1 + a * xi) * (1 + b * eta)) / 8,
    ]),
};

const GAUSS = 1 / Math.sqrt(3);
const SIGNS = [-1, 1];

/** η varies fastest, then ξ, then ζ. */
const POINT_SIGNS = SIGNS.flatMap((zeta) => SIGNS.flatMap((xi) => SIGNS.map((eta): Vector3 => [xi, eta, zeta])));

function eightPointRule(shape: Shape): Rule {
  return {
    name: '2x2x2',
    points: POINT_SIGNS.map(([xi, eta, zeta]) => [GAUSS * xi, GAUSS * eta, GAUSS * zeta]),
    weights: POINT_SIGNS.map(() => 1),
    extrapolation: shape.nodes.map((node) =>
      POINT_SIGNS.map((signs) =>
        signs.reduce((product, sign, axis) => (product * (1 + (sign * node[axis]) / GAUSS)) / 2, 1),
      ),
    ),
  };
}

/** Faces lie at ξ = −1, ξ = +1, η = −1 and so on. */
function faces(shape: Shape): Face[] {
  return [0, 1, 2].flatMap((axis) =>
    SIGNS.map((side): Face => {
      const at = (normal: number, first: number, second: number): Vector3 => {
        const local = [normal, first, second];
        return [local[(3 - axis) % 3], local[(4 - axis) % 3], local[(5 - axis) % 3]];
      };
      const points = SIGNS.flatMap((first) => SIGNS.map((second) => at(side, first * GAUSS, second * GAUSS)));
      const quadrature: Quadrature = { points, weights: points.map(() => 1) };
      return {
        nodes: Array.from(shape.nodes.keys()).filter((node) => shape.nodes[node][axis] === side),
        tangents: [at(0, -side, 0), at(0, 0, 1)],
        centre: at(side, 0, 0),
        quadrature,
      };
    }),
  );
}

const fullRule = eightPointRule(trilinear);

/** The 8-node brick. */
export const l3disop: ElementType = {
  name: 'l3disop',
  shape: trilinear,
  rules: [fullRule],
  massQuadrature: fullRule,
  bodyQuadrature: fullRule,
  faces: faces(trilinear),
  allowsBbar: true,
  fileCodes: { warp3d: 2, patran: 8 },
};
