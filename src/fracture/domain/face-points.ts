// Integration points on the faces of a solid, of any shape.

import type { ShapeFunctions } from '../../mesh/cell.js';
import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { cached } from '../../parallel/cached.js';
import type { Face } from '../../space/element-type.js';
import { cross, difference, dot, length, mix, type Vector3, weightedSum } from '../../tensor/vector.js';
import { cornersOf } from './boundary.js';
import { type ElementFields, FieldPoint } from './element-fields.js';
import { GAUSS_POINTS } from './front.js';

type LineRule = readonly (readonly number[])[];

const TWO_POINTS: LineRule = [-1, 1].map((sign) => [sign / Math.sqrt(3), 1]);
/**
 * Gauss points on each half of the line, crowded towards its ends by s = (3t − t³)/2. That takes the inverse square
 * root out of an integrand at any edge of a face.
 */
const CROWDED: LineRule = [-0.5, 0.5].flatMap((centre) =>
  GAUSS_POINTS.map(([xi, weight]) => {
    const t = centre + xi / 2;
    return [(3 * t - t ** 3) / 2, 0.75 * weight * (1 - t * t)];
  }),
);

/** A point of a face. Its `volume` is the undeformed area that it stands for. */
export class FacePoint extends FieldPoint {
  outward: Vector3 = [0, 0, 0];
  /** The derivatives of the shape functions along the two directions of the face. */
  private readonly rates: readonly number[][];

  constructor(shape: ShapeFunctions, point: Vector3, directions: readonly Vector3[], weight: number) {
    const derivatives = shape.derivatives(point);
    super(Float64Array.from(shape.values(point)), Float64Array.from(derivatives.flat()), weight);
    this.rates = directions.map((direction) => derivatives.map((slopes) => dot(slopes, direction)));
  }

  /** Returns the point's area times the outward normal, with the element's nodes at some positions. */
  areaVector(positions: Float64Array): Vector3 {
    const [first, second] = this.rates.map((rates): Vector3 => {
      const sum: [number, number, number] = [0, 0, 0];
      for (let k = 0; k < positions.length; k++) sum[k % 3] += rates[(k / 3) | 0] * positions[k];
      return sum;
    });
    return mix(-this.weight, cross(first, second), 0, first);
  }
}

/** Maps the square of a line rule on a face. A triangle is a square with two corners in one place. */
function pointsOn(shape: ShapeFunctions, face: Face, corners: readonly number[], rule: LineRule): FacePoint[] {
  const [first, second] = face.tangents;
  const across = cross(cross(first, second), first);
  const angleOf = (point: Vector3): number =>
    Math.atan2(dot(difference(point, face.centre), across), dot(difference(point, face.centre), first));
  const around = corners.map((a) => shape.nodes[a]).sort((a, b) => angleOf(a) - angleOf(b));
  const blend = (...weights: number[]): Vector3 =>
    weightedSum(
      weights.map((weight) => weight / 4),
      [around[0], around[1], around[2], around[around.length - 1]],
    );
  return rule.flatMap(([s, sWeight]) =>
    rule.map(([t, tWeight]) => {
      const point = blend((1 - s) * (1 - t), (1 + s) * (1 - t), (1 + s) * (1 + t), (1 - s) * (1 + t));
      const directions = [blend(t - 1, 1 - t, 1 + t, -1 - t), blend(s - 1, -1 - s, 1 + s, 1 - s)];
      return new FacePoint(shape, point, directions, sWeight * tWeight);
    }),
  );
}

export class FaceRules {
  private readonly plain = new Map<Face, FacePoint[]>();
  private readonly crowded = new Map<Face, FacePoint[]>();

  constructor(private readonly topology: Topology<Mesh>) {}

  /**
   * Returns the points of a face of the loaded element, with their positions, normals and displacement gradients. They
   * hold until the next call. A collapsed face has none.
   */
  pointsOf(fields: ElementFields, face: Face, isSingular = false): FacePoint[] {
    const points = cached(isSingular ? this.crowded : this.plain, face, () => {
      const corners = cornersOf(this.topology, fields.element, face);
      // Wedges and pyramids keep the brick's numbers for their faces, so one of them is only an edge or the apex.
      if (corners.length < 3) return [];
      const rule = isSingular ? CROWDED : corners.length === face.nodes.length ? TWO_POINTS : GAUSS_POINTS;
      return pointsOn(fields.type.shape, face, corners, rule);
    });
    const least = 1e-9 * fields.points.reduce((sum, { volume }) => sum + volume, 0) ** (2 / 3);
    return points.filter((point) => {
      const area = point.areaVector(fields.coordinates);
      if (!(length(area) > least * point.weight)) return false;
      fields.findGradients(point);
      point.volume = length(area);
      point.outward = mix(1 / point.volume, area, 0, area);
      return true;
    });
  }
}
