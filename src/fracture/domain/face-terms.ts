// The terms for loads on the faces of the crack.

import type { Face } from '../../space/element-type.js';
import { cross, dot, length, mix, type Vector3, vectorAt, weightedSum } from '../../tensor/vector.js';
import type { AuxiliaryField } from './auxiliary.js';
import type { Coefficients } from './coefficients.js';
import type { ElementFields } from './element-fields.js';
import type { FrontDistance } from './front-distance.js';

/** As in WARP3D, a total force or a nodal force below these counts as none, whatever the units. */
const [LEAST_TOTAL, LEAST_NODAL] = [1e-8, 1e-10];
const INNER = Math.sqrt(3 / 7 - (2 / 7) * Math.sqrt(1.2));
const OUTER = Math.sqrt(3 / 7 + (2 / 7) * Math.sqrt(1.2));
const FOUR_POINTS = [-OUTER, -INNER, INNER, OUTER].map((s) => [
  s,
  0.5 + (Math.abs(s) === INNER ? 1 : -1) * (Math.sqrt(30) / 36),
]);
const PAIR = [-1, 1];

/** Returns the faces whose nodes all carry some of an element's nodal forces. There are none under a body force. */
export function loadedFaces({ type, nodes }: ElementFields, forces: Float64Array): Face[] {
  const sizes = Array.from(nodes, (_, a) => vectorAt(forces, a).reduce((sum, value) => sum + Math.abs(value), 0));
  // The corners of a quadratic triangle take none of a pressure.
  const carries = (a: number): boolean => sizes[a] > LEAST_NODAL || (nodes.length === 10 && a < 4);
  if (sizes.reduce((sum, size) => sum + size) <= LEAST_TOTAL || sizes.every((_, a) => carries(a))) return [];
  return type.faces.filter(
    (face) => face.nodes.every(carries) && new Set(face.nodes.map((a) => nodes[a])).size === face.nodes.length,
  );
}

/**
 * Adds the term −Σ qₐ fₐ · u,₁ of J. As in WARP3D, a brick extrapolates its first eight points as if they were those of
 * the 2×2×2 rule.
 */
export function addFaceWork(
  { points, type }: ElementFields,
  face: Face,
  forces: Float64Array,
  terms: Coefficients,
): void {
  for (const a of face.nodes) {
    const row = type.rules[0].extrapolation[a];
    const weights = row.length <= points.length ? row : points.map(() => 1 / points.length);
    for (const [p, weight] of weights.entries())
      for (let i = 0; i < 3; i++) terms.addAtNode(5, a, -forces[3 * a + i] * weight * points[p].gradient[3 * i]);
  }
}

/** A loaded face of a brick, on one side of the crack. */
export class CrackFace {
  /** The side is +1 where the normal of the crack plane points, and −1 on the other side. */
  readonly side: number;
  private readonly corners: readonly Vector3[];

  constructor(
    private readonly fields: ElementFields,
    private readonly face: Face,
    private readonly distance: FrontDistance,
  ) {
    this.corners = Array.from(fields.nodes, (_, a) => vectorAt(fields.coordinates, a));
    this.locate([0, 0, 0]);
    this.side = distance.y < 0 ? -1 : 1;
  }

  get area(): number {
    return this.points(false).reduce((sum, { area }) => sum + area, 0);
  }

  /**
   * Adds the term −∫ t · uᵃ,₁ q dA. With `isSingular` the points are crowded towards the front, which takes the square
   * root out of the integrand.
   */
  addTraction(
    traction: Vector3,
    isSingular: boolean,
    auxiliaries: readonly AuxiliaryField[],
    terms: readonly Coefficients[],
  ): void {
    for (const { point, area } of this.points(isSingular)) {
      const shape = this.locate(point);
      for (const [k, field] of auxiliaries.entries()) {
        const gradient = this.evaluate(field);
        for (const a of this.face.nodes) terms[k].addAtNode(8, a, -dot(traction, gradient) * shape[a] * area);
      }
    }
  }

  /**
   * Adds WARP3D's term for a face without a given traction. Only the nodal forces along X₁ count, and uᵃ,₁ is
   * extrapolated from 2×2 points.
   */
  addForces(forces: Float64Array, auxiliaries: readonly AuxiliaryField[], terms: readonly Coefficients[]): void {
    const { face, fields } = this;
    for (const signs of PAIR.flatMap((s) => PAIR.map((t) => [s, t]))) {
      this.locate(this.at(signs[0] / Math.sqrt(3), signs[1] / Math.sqrt(3)));
      for (const [k, field] of auxiliaries.entries()) {
        const [slope] = this.evaluate(field);
        for (const a of face.nodes) {
          const shares = signs.map(
            (sign, i) => (1 + sign * Math.sqrt(3) * dot(fields.type.shape.nodes[a], face.tangents[i])) / 2,
          );
          terms[k].addAtNode(8, a, -forces[3 * a] * slope * shares[0] * shares[1]);
        }
      }
    }
  }

  private at(s: number, t: number): Vector3 {
    const { centre, tangents } = this.face;
    return mix(1, centre, 1, mix(s, tangents[0], t, tangents[1]));
  }

  /** Locates a parametric point relative to the front, and returns the shape functions there. */
  private locate(point: Vector3): number[] {
    const shape = this.fields.type.shape.values(point);
    this.distance.locate(Float64Array.from(weightedSum(shape, this.corners)), 0);
    return shape;
  }

  private evaluate(field: AuxiliaryField): Vector3 {
    const { distance } = this;
    return field.slopeOnFace(distance.radius, this.side * Math.abs(Math.atan2(distance.y, distance.x)));
  }

  private points(isSingular: boolean): { point: Vector3; area: number }[] {
    const edges = [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ];
    const radii = edges.map(([s, t]) => {
      this.locate(this.at(s, t));
      return this.distance.radius;
    });
    const [s, t] = edges[radii.indexOf(Math.min(...radii))];
    return FOUR_POINTS.flatMap(([outward, outwardWeight]) =>
      FOUR_POINTS.map(([along, alongWeight]) => {
        const away = isSingular ? (outward + 1) ** 2 / 2 - 1 : outward;
        const point = this.at(-away * s + along * t, -away * t + along * s);
        const derivatives = this.fields.type.shape.derivatives(point);
        const [first, second] = this.face.tangents.map((tangent) =>
          weightedSum(
            derivatives.map((slopes) => dot(slopes, tangent)),
            this.corners,
          ),
        );
        return {
          point,
          area: outwardWeight * alongWeight * (isSingular ? outward + 1 : 1) * length(cross(first, second)),
        };
      }),
    );
  }
}
