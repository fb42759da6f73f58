// The whole front as a curve in the undeformed mesh, and the coordinates that follow it.

import { cross, difference, dot, length, mix, unit, type Vector3 } from '../../tensor/vector.js';
import { GAUSS_POINTS } from './front.js';

/** An element edge of the front: x(ξ) = middle + ξ half + ξ² bow, for ξ from −1 to 1. */
interface Segment {
  readonly ends: readonly [number, number];
  readonly middle: Vector3;
  readonly half: Vector3;
  readonly bow: Vector3;
  readonly length: number;
}

/** Where a point lies from its nearest point on the front. */
export interface FrontPlace {
  /** The point lies x ahead of the front within the crack plane, and y above that plane. */
  readonly x: number;
  readonly y: number;
  /** The distance along the front from the corner at which the search began. */
  readonly along: number;
  /** The unit tangent, and the curvature, which is positive where the front bulges ahead. */
  readonly tangent: Vector3;
  readonly curvature: number;
}

const PROJECTION_STEPS = 4;

const pointOn = ({ middle, half, bow }: Segment, xi: number): Vector3 => mix(1, middle, xi, mix(1, half, xi, bow));
const slopeOn = ({ half, bow }: Pick<Segment, 'half' | 'bow'>, xi: number): Vector3 => mix(1, half, 2 * xi, bow);

/** Returns the ξ of the point of a segment that is nearest to a target, and the offset of the target from there. */
function project(segment: Segment, target: Vector3): { xi: number; offset: Vector3 } {
  const { middle, half, bow } = segment;
  let xi = 0;
  for (let step = 0; step < PROJECTION_STEPS; step++) {
    let along = 0;
    let size = 0;
    for (let i = 0; i < 3; i++) {
      const slope = half[i] + 2 * xi * bow[i];
      along += (target[i] - (middle[i] + xi * (half[i] + xi * bow[i]))) * slope;
      size += slope * slope;
    }
    xi = Math.max(-1, Math.min(1, xi + along / size));
  }
  return { xi, offset: difference(target, pointOn(segment, xi)) };
}

export class FrontCurve {
  /** The corner nodes in order. A closed front ends with its first node again. */
  readonly corners: readonly number[];
  readonly isClosed: boolean;
  private readonly segments: readonly Segment[];
  /** The unit tangent at each corner, within the crack plane. */
  private readonly tangents: readonly Vector3[];

  /** `points` are the positions of the nodes of `chain`, which has mid-side nodes if it is quadratic. */
  constructor(
    chain: readonly number[],
    points: readonly Vector3[],
    isQuadratic: boolean,
    private readonly normal: Vector3,
  ) {
    const stride = isQuadratic ? 2 : 1;
    this.corners = chain.filter((_, k) => k % stride === 0);
    this.isClosed = chain.length > 2 && chain[0] === chain.at(-1);
    this.segments = this.corners.slice(1).map((last, k) => {
      const [start, end] = [points[stride * k], points[stride * (k + 1)]];
      const centre = mix(0.5, start, 0.5, end);
      const middle = isQuadratic ? points[2 * k + 1] : centre;
      const shape = { half: mix(0.5, end, -0.5, start), bow: difference(centre, middle) };
      const size = GAUSS_POINTS.reduce((sum, [xi, weight]) => sum + weight * length(slopeOn(shape, xi)), 0);
      return { ...shape, ends: [this.corners[k], last], middle, length: size };
    });
    this.tangents = this.corners.map((_, k) => {
      const [before, after] = [this.segmentAt(k - 1), this.segmentAt(k)];
      const direction = (segment: Segment | undefined, xi: number): Vector3 =>
        segment ? unit(slopeOn(segment, xi)) : [0, 0, 0];
      // The shorter edge says more about the tangent at the corner.
      const tangent = mix(after?.length ?? 1, direction(before, 1), before?.length ?? 1, direction(after, -1));
      return unit(mix(1, tangent, -dot(tangent, normal), normal));
    });
  }

  tangentAt(corner: number): Vector3 {
    return this.tangents[corner];
  }

  /** Returns the lengths of up to `count` edges that follow a corner, or that precede it if `direction` is −1. */
  edgeLengths(corner: number, direction: 1 | -1, count: number): number[] {
    const first = direction > 0 ? corner : corner - 1;
    return Array.from({ length: Math.min(count, this.segments.length) }, (_, k) => k).flatMap(
      (k) => this.segmentAt(first + direction * k)?.length ?? [],
    );
  }

  /** Returns ∫ q ds, or with an axis the integral over the front's projection on it. q is linear along each edge. */
  areaUnder(q: (node: number) => number, axis?: Vector3): number {
    let area = 0;
    for (const segment of this.segments) {
      const [first, last] = segment.ends.map(q);
      if (first === 0 && last === 0) continue;
      for (const [xi, weight] of GAUSS_POINTS) {
        const slope = slopeOn(segment, xi);
        area += (weight * (axis ? dot(slope, axis) : length(slope)) * (first * (1 - xi) + last * (1 + xi))) / 2;
      }
    }
    return area;
  }

  /** Returns the mean strain of the front's edges, weighted by q. */
  meanStrain(q: (node: number) => number, displacementOf: (node: number) => Vector3): number {
    let [stretch, total] = [0, 0];
    for (const { ends, half } of this.segments) {
      const weight = q(ends[0]) + q(ends[1]);
      const moved = mix(2, half, 1, difference(displacementOf(ends[1]), displacementOf(ends[0])));
      stretch += weight * (length(moved) - 2 * length(half));
      total += weight * 2 * length(half);
    }
    return stretch / total;
  }

  /** Walks along the front from a corner for as long as that leads nearer to a point. Open ends go on straight. */
  locate(point: Vector3, corner: number): FrontPlace {
    const count = this.segments.length;
    let k = Math.min(corner, count - 1);
    let start = k < corner ? -this.segments[k].length : 0;
    let { xi, offset } = project(this.segments[k], point);
    for (const direction of [-1, 1]) {
      for (let next = this.segmentAt(k + direction); next; next = this.segmentAt(k + direction)) {
        const trial = project(next, point);
        if (!(length(trial.offset) < length(offset))) break;
        start += direction > 0 ? this.segments[k].length : -next.length;
        k = (k + direction + count) % count;
        ({ xi, offset } = trial);
      }
    }
    const segment = this.segments[k];
    const [first, last] = [this.tangents[k], this.tangents[k + 1]];
    const tangent = unit(mix(1 - xi, first, 1 + xi, last));
    const growth = cross(this.normal, tangent);
    const y = dot(offset, this.normal);
    const along = start + (segment.length * (1 + xi)) / 2;
    const curvature = -dot(difference(last, first), growth) / segment.length;
    if (Math.abs(xi) === 1 && !this.segmentAt(k + xi))
      return { x: dot(offset, growth), y, along: along + dot(offset, tangent), tangent, curvature };
    const x = Math.sign(dot(offset, growth)) * length(mix(1, offset, -y, this.normal));
    return { x, y, along, tangent, curvature };
  }

  private segmentAt(k: number): Segment | undefined {
    const { length: count } = this.segments;
    return this.segments[this.isClosed ? (k + count) % count : k];
  }
}
