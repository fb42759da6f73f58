// Points on the face of an element whose nodes are at `positions`.

import { cross, difference, dot, length, mix, type Vector3, vectorAt } from '../tensor/vector.js';
import type { CellFace, ShapeFunctions } from './cell.js';

interface FacePoint {
  /** The value of the shape function of each of the face's nodes. */
  readonly values: readonly number[];
  readonly position: Vector3;
  /** The outward unit normal. */
  readonly outward: Vector3;
  /** The parametric change that moves the point by the part of a vector that lies in the face. */
  parametricChange(offset: Vector3): Vector3;
}

/** For each of the two directions of a face, how the shape function of each of its nodes changes along it. */
export function faceSlopes(shape: ShapeFunctions, face: CellFace, point: Vector3): number[][] {
  const derivatives = shape.derivatives(point, face.centre);
  return face.tangents.map((tangent) => face.nodes.map((node) => dot(derivatives[node], tangent)));
}

/** Σ wₐ xₐ over the nodes of a face. */
export function weighNodes({ nodes }: CellFace, positions: Float64Array, weights: readonly number[]): Vector3 {
  let [x, y, z] = [0, 0, 0];
  for (let a = 0; a < nodes.length; a++) {
    x += weights[a] * positions[3 * nodes[a]];
    y += weights[a] * positions[3 * nodes[a] + 1];
    z += weights[a] * positions[3 * nodes[a] + 2];
  }
  return [x, y, z];
}

export function facePoint(shape: ShapeFunctions, face: CellFace, positions: Float64Array, point: Vector3): FacePoint {
  const allValues = shape.values(point);
  const values = face.nodes.map((node) => allValues[node]);
  const [first, second] = faceSlopes(shape, face, point).map((slopes) => weighNodes(face, positions, slopes));
  const inward = cross(first, second);
  // At a collapsed edge the normal vanishes. Dividing by infinity makes the dual vectors zero there.
  const inverse = 1 / (dot(inward, inward) || Number.POSITIVE_INFINITY);
  const duals = [cross(second, inward), cross(inward, first)];
  return {
    values,
    position: weighNodes(face, positions, values),
    outward: mix(-Math.sqrt(inverse), inward, 0, inward),
    parametricChange: (offset) =>
      mix(inverse * dot(offset, duals[0]), face.tangents[0], inverse * dot(offset, duals[1]), face.tangents[1]),
  };
}

/** The point of a face that is nearest to a target, by Gauss–Newton steps that stay on the face. */
export function projectOnFace(
  shape: ShapeFunctions,
  face: CellFace,
  positions: Float64Array,
  target: Vector3,
): FacePoint & { readonly distance: number } {
  let point = face.centre;
  for (let iteration = 1; ; iteration++) {
    const found = facePoint(shape, face, positions, point);
    const offset = difference(target, found.position);
    const next = shape.clamp(mix(1, point, 1, found.parametricChange(offset)));
    if (length(difference(next, point)) < 1e-13 || iteration === 30) return { ...found, distance: length(offset) };
    point = next;
  }
}

/** The gradient in space of each node's shape function. */
export function shapeGradients(shape: ShapeFunctions, positions: Float64Array, point: Vector3): Vector3[] {
  const derivatives = shape.derivatives(point);
  const [a, b, c] = [0, 1, 2].map((j) =>
    derivatives.reduce<Vector3>((sum, slopes, node) => mix(1, sum, slopes[j], vectorAt(positions, node)), [0, 0, 0]),
  );
  const volume = dot(a, cross(b, c));
  return derivatives.map(([x, y, z]) => mix(1 / volume, mix(x, cross(b, c), y, cross(c, a)), z / volume, cross(a, b)));
}
