import type { ContactShape } from '../../model/contact.js';
import { cross, difference, dot, length, type Vector3 } from '../../tensor/vector.js';

const times = (factor: number, a: Vector3): Vector3 => [factor * a[0], factor * a[1], factor * a[2]];

/** A rigid shape in the position that it has after it has moved for some time. */
export class PlacedShape {
  /** The unit normal out of the shape, at the last point that was inside it. */
  readonly normal = new Float64Array(3);
  /** How deep the node that is being evaluated lies inside the shape, which is negative if it is outside. */
  penetration = 0;
  private readonly origin: Vector3;
  /** The unit normal of a plane, or the axis of a cylinder. Only a plane has `edges`. */
  private readonly axis: Vector3 = [0, 0, 0];
  private readonly edges: readonly Vector3[] = [];

  constructor(
    readonly shape: ContactShape,
    time: number,
  ) {
    const start = shape.kind === 'plane' ? shape.points[0] : shape.kind === 'cylinder' ? shape.point : shape.centre;
    this.origin = difference(start, times(-time, shape.velocity ?? [0, 0, 0]));
    if (shape.kind === 'sphere') return;
    const edges =
      shape.kind === 'plane' ? [difference(shape.points[1], start), difference(shape.points[2], start)] : [];
    const axis = shape.kind === 'plane' ? cross(edges[0], edges[1]) : shape.direction;
    this.axis = times(1 / length(axis), axis);
    this.edges = edges.map((edge) => times(1 / dot(edge, edge), edge));
  }

  /**
   * Returns how deep a point lies inside, and writes the direction out of the shape to `normal`. Beside the shape that is −∞,
   * and in front of it minus the gap.
   */
  depthOf(px: number, py: number, pz: number, normal: Float64Array): number {
    const { shape, origin, axis, edges } = this;
    const x = px - origin[0];
    const y = py - origin[1];
    const z = pz - origin[2];
    const along = x * axis[0] + y * axis[1] + z * axis[2];
    if (shape.kind === 'plane') {
      if (!(-along <= (shape.depth ?? 1e10))) return -Infinity;
      for (const edge of edges)
        if (Math.abs(x * edge[0] + y * edge[1] + z * edge[2] - 0.5) > 0.5 + 1e-12) return -Infinity;
      normal.set(axis);
      return -along;
    }
    if (shape.kind === 'cylinder' && (along < 0 || along > shape.length)) return -Infinity;
    normal[0] = x - along * axis[0];
    normal[1] = y - along * axis[1];
    normal[2] = z - along * axis[2];
    const distance = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    const sign = shape.inside ? -1 : 1;
    for (let i = 0; i < 3; i++) normal[i] *= sign / (distance || 1);
    return sign * (shape.radius - distance);
  }

  /** Returns the share of a straight motion, from 0 to 1, at which a point lies deepest in the shape. */
  deepestShare(position: Float64Array, motion: Float64Array): number {
    const { shape, origin, axis } = this;
    if (shape.kind === 'plane' || shape.inside) return 1;
    let [square, approach, offsetAlong, motionAlong] = [0, 0, 0, 0];
    for (let i = 0; i < 3; i++) {
      square += motion[i] * motion[i];
      approach -= motion[i] * (position[i] - origin[i]);
      offsetAlong += (position[i] - origin[i]) * axis[i];
      motionAlong += motion[i] * axis[i];
    }
    return Math.max(0, Math.min(1, (approach + motionAlong * offsetAlong) / (square - motionAlong * motionAlong))) || 0;
  }
}
