import type { ShapeFunctions } from '../mesh/cell.js';
import type { Vector3 } from '../tensor/vector.js';
import { type ElementType, withMeanAtNodes } from './element-type.js';
import type { Quadrature } from './quadrature.js';
import { fromOrbits, nearTriangleCorners, SEVEN_POINTS } from './quadrature.js';

type FaceShape = Omit<ShapeFunctions, 'clamp'>;

const SQUARE_CORNERS: readonly Vector3[] = [
  [-1, -1, 0],
  [1, -1, 0],
  [1, 1, 0],
  [-1, 1, 0],
];

const SQUARE: FaceShape = {
  nodes: SQUARE_CORNERS,
  values: ([xi, eta]) => SQUARE_CORNERS.map(([a, b]) => ((1 + a * xi) * (1 + b * eta)) / 4),
  derivatives: ([xi, eta]) => SQUARE_CORNERS.map(([a, b]) => [(a * (1 + b * eta)) / 4, (b * (1 + a * xi)) / 4, 0]),
};

const atCorners = (reach: number): Quadrature => ({
  points: SQUARE_CORNERS.map(([a, b]) => [reach * a, reach * b, 0]),
  weights: [1, 1, 1, 1],
});

// The parametric coordinates of a triangle are the area coordinates s₁ and s₂.
const CENTROID: Vector3 = [1 / 3, 1 / 3, 0];
const MIDSIDES: readonly Vector3[] = [
  [0.5, 0.5, 0],
  [0, 0.5, 0],
  [0.5, 0, 0],
];

const TRIANGLE: FaceShape = {
  nodes: nearTriangleCorners(0),
  values: ([a, b]) => [a, b, 1 - a - b],
  derivatives: () => [
    [1, 0, 0],
    [0, 1, 0],
    [-1, -1, 0],
  ],
};

const QUADRATIC_TRIANGLE: FaceShape = {
  nodes: [...TRIANGLE.nodes, ...MIDSIDES],
  values(point) {
    const s = TRIANGLE.values(point);
    return [...s.map((share) => share * (2 * share - 1)), ...s.map((share, a) => 4 * share * s[(a + 1) % 3])];
  },
  derivatives([a, b]) {
    const c = 1 - a - b;
    return [
      [4 * a - 1, 0, 0],
      [0, 4 * b - 1, 0],
      [1 - 4 * c, 1 - 4 * c, 0],
      [4 * b, 4 * a, 0],
      [-4 * b, 4 * (c - b), 0],
      [4 * (c - a), -4 * a, 0],
    ];
  },
};

const onTriangle = (...orbits: readonly (readonly [weight: number, points: readonly Vector3[]])[]): Quadrature =>
  fromOrbits(1 / 2, ...orbits);

const LINEAR_RULES = {
  '3mpt_rule': onTriangle([1 / 3, MIDSIDES]),
  '3pt_rule': onTriangle([1 / 3, nearTriangleCorners(1 / 6)]),
  '1pt_rule': onTriangle([1, [CENTROID]]),
};
/** The rules of 7, 6 and 4 points are exact to degrees 5, 4 and 3 (Dunavant, 1985). */
const QUADRATIC_RULES = {
  '7pt_rule': SEVEN_POINTS,
  '6pt_rule': onTriangle(
    [0.109951743655322, nearTriangleCorners(0.091576213509771)],
    [0.223381589678011, nearTriangleCorners(0.445948490915965)],
  ),
  '4pt_rule': onTriangle([-27 / 48, [CENTROID]], [25 / 48, nearTriangleCorners(0.2)]),
  ...LINEAR_RULES,
};

/** The first half of the nodes is the bottom face, and the second half the top one. */
function interfaceType(
  name: string,
  face: FaceShape,
  rules: Readonly<Record<string, Quadrature>>,
  fileCodes: ElementType['fileCodes'],
  patranOrder?: readonly number[],
): ElementType {
  const [centre] = rules['1pt_rule'].points;
  const twice = <T>(values: readonly T[]): T[] => [...values, ...values];
  const shape: ShapeFunctions = {
    nodes: twice(face.nodes),
    values: (point) => twice(face.values(point).map((value) => value / 2)),
    derivatives: (point) => twice(face.derivatives(point).map(([a, b]) => [a / 2, b / 2, 0])),
    clamp: (point) => point,
  };
  const weightless = { points: [centre], weights: [0] };
  return {
    name,
    shape,
    rules: Object.entries(rules).map(([rule, quadrature]) => withMeanAtNodes(rule, quadrature, shape)),
    massQuadrature: weightless,
    bodyQuadrature: weightless,
    cornerCount: face === SQUARE ? 8 : 6,
    faces: [],
    allowsBbar: false,
    kind: 'interface',
    isUniform: true,
    fileCodes,
    patranOrder: patranOrder ?? [...shape.nodes.keys()],
    interface: {
      onlyOpensOnSymmetryPlane: face !== SQUARE,
      face,
      centre,
    },
  };
}

export const INTERFACES: readonly ElementType[] = [
  interfaceType(
    'inter_8',
    SQUARE,
    { '2x2gs': atCorners(1 / Math.sqrt(3)), '2x2ndl': atCorners(1), '1pt_rule': { points: [[0, 0, 0]], weights: [4] } },
    { warp3d: 12, patran: 8 },
  ),
  interfaceType('trint6', TRIANGLE, LINEAR_RULES, { warp3d: 14, patran: 7 }),
  // Patran's wedge has three more nodes, halfway between the faces.
  interfaceType(
    'trint12',
    QUADRATIC_TRIANGLE,
    QUADRATIC_RULES,
    { warp3d: 15, patran: 7 },
    [0, 1, 2, 6, 7, 8, 3, 4, 5, -1, -1, -1, 9, 10, 11],
  ),
];
