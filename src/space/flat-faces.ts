// The faces of a reference cell that has both triangles and parallelograms.

import type { ShapeFunctions } from '../mesh/cell.js';
import { difference, mix, type Vector3, weightedSum } from '../tensor/vector.js';
import type { Face } from './element-type.js';
import { type GaussRule, type Quadrature, SEVEN_POINTS, THREE_POINTS, TWO_POINTS } from './quadrature.js';

/** Returns a product rule on the square from 0 to 1. */
function onUnitSquare(line: GaussRule): Quadrature {
  return {
    points: line.flatMap(([a]) => line.map(([b]): Vector3 => [(1 + a) / 2, (1 + b) / 2, 0])),
    weights: line.flatMap(([, first]) => line.map(([, second]) => (first * second) / 4)),
  };
}

/**
 * Returns the faces with these corners, which run counter-clockwise as seen from inside the cell. `edges` has the two
 * corners of each mid-side node. A face of fewer than three corners only holds its place in the numbering.
 */
export function flatFaces(
  { nodes }: ShapeFunctions,
  cornersOfFaces: readonly (readonly number[])[],
  edges: readonly (readonly number[])[],
): Face[] {
  const firstMiddle = nodes.length - edges.length;
  const onSquare = onUnitSquare(edges.length > 0 ? THREE_POINTS : TWO_POINTS);
  return cornersOfFaces.map((corners): Face => {
    const places = corners.map((corner) => nodes[corner]);
    const [first, second] = [1, places.length - 1].map((k) => difference(places[k % places.length], places[0]));
    const { points, weights } = corners.length === 4 ? onSquare : SEVEN_POINTS;
    const middles = edges.flatMap((ends, edge) =>
      ends.every((end) => corners.includes(end)) ? firstMiddle + edge : [],
    );
    return {
      nodes: [...corners, ...middles],
      cornerCount: corners.length,
      tangents: [first, second],
      centre: weightedSum(
        places.map(() => 1 / places.length),
        places,
      ),
      quadrature: { points: points.map(([a, b]) => mix(1, places[0], 1, mix(a, first, b, second))), weights },
    };
  });
}
