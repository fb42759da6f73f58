// Integration points on the faces of a solid, of any shape.

import type { ShapeFunctions } from '../../mesh/cell.js';
import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { cached } from '../../parallel/cached.js';
import type { Face } from '../../space/element-type.js';
import { cross, difference, dot, type Vector3, weightedSum } from '../../tensor/vector.js';
import { cornersOf } from './boundary.js';
import { combine, type ElementFields, FieldPoint } from './element-fields.js';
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
  readonly outward: [number, number, number] = [Number.NaN, Number.NaN, Number.NaN];
  /** The derivatives of the shape functions along the two directions of the face. */
  private readonly rates: readonly Float64Array[];

  constructor(shape: ShapeFunctions, point: Vector3, directions: readonly Vector3[], weight: number) {
    const derivatives = shape.derivatives(point);
    super(Float64Array.from(shape.values(point)), Float64Array.from(derivatives.flat()), weight);
    this.rates = directions.map((direction) => Float64Array.from(derivatives, (slopes) => dot(slopes, direction)));
  }

  /** Returns the point's area times the outward normal, with the element's nodes at some positions. */
  areaVector(positions: Float64Array): Vector3 {
    const u = combine(this.rates[0], positions);
    const v = combine(this.rates[1], positions);
    const { weight } = this;
    return [
      weight * (u[2] * v[1] - u[1] * v[2]),
      weight * (u[0] * v[2] - u[2] * v[0]),
      weight * (u[1] * v[0] - u[0] * v[1]),
    ];
  }

  /** Finds the point's area and its normal. */
  measure(coordinates: Float64Array): void {
    const area = this.areaVector(coordinates);
    this.volume = Math.sqrt(area[0] * area[0] + area[1] * area[1] + area[2] * area[2]);
    for (let i = 0; i < 3; i++) this.outward[i] = area[i] / this.volume;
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

  /** Returns the points that `areasOf` gives, with their displacement gradients too. */
  pointsOf(fields: ElementFields, face: Face, isSingular = false): FacePoint[] {
    const points = this.areasOf(fields, face, isSingular);
    for (const point of points) fields.findGradients(point);
    return points;
  }

  /**
   * Returns the points of a face of the selected element, with their areas and normals. They hold until the next call.
   * A collapsed face has none.
   */
  areasOf(fields: ElementFields, face: Face, isSingular = false): FacePoint[] {
    const points = cached(isSingular ? this.crowded : this.plain, face, () => {
      const corners = cornersOf(this.topology, fields.element, face);
      // Wedges and pyramids keep the brick's numbers for their faces, so one of them is only an edge or the apex.
      if (corners.length < 3) return [];
      const rule = isSingular ? CROWDED : corners.length === face.nodes.length ? TWO_POINTS : GAUSS_POINTS;
      return pointsOn(fields.type.shape, face, corners, rule);
    });
    const least = 1e-9 * Math.cbrt(fields.points.reduce((sum, { volume }) => sum + volume, 0)) ** 2;
    for (const point of points) point.measure(fields.coordinates);
    return points.filter(({ volume, weight }) => volume > least * weight);
  }
}
