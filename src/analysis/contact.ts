// Penalty contact of every node with rigid shapes.

import type { ContactData, ContactShape } from '../model/contact.js';
import { cross, difference, dot, length, type Vector3 } from '../tensor/vector.js';

/** For each shape by its serial number, the time for which it has moved. */
export type ContactClock = Readonly<Record<number, number>>;

/** WARP3D's factor, which keeps the nodes of one iteration just inside the shape. */
const TANGENT_FACTOR = 1.001;

const times = (factor: number, a: Vector3): Vector3 => [factor * a[0], factor * a[1], factor * a[2]];

/** A shape where it is at one time. */
class PlacedShape {
  /** Out of the shape, at the last point that was inside. */
  readonly normal = new Float64Array(3);
  /** That of the node in hand; 0 unless it touches. */
  penetration = 0;
  private readonly origin: Vector3;
  /** A plane's normal and edges, or a cylinder's axis. */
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

  /** How deep a point lies inside, or 0. `normal` gets the way out. */
  depthOf(px: number, py: number, pz: number, normal: Float64Array): number {
    const { shape, origin, axis, edges } = this;
    const x = px - origin[0];
    const y = py - origin[1];
    const z = pz - origin[2];
    const along = x * axis[0] + y * axis[1] + z * axis[2];
    if (shape.kind === 'plane') {
      if (!(along < 0 && -along <= (shape.depth ?? 1e10))) return 0;
      for (const edge of edges) if (Math.abs(x * edge[0] + y * edge[1] + z * edge[2] - 0.5) > 0.5 + 1e-12) return 0;
      normal.set(axis);
      return -along;
    }
    if (shape.kind === 'cylinder' && (along < 0 || along > shape.length)) return 0;
    normal[0] = x - along * axis[0];
    normal[1] = y - along * axis[1];
    normal[2] = z - along * axis[2];
    const distance = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
    const sign = shape.inside ? -1 : 1;
    for (let i = 0; i < 3; i++) normal[i] *= sign / (distance || 1);
    return Math.max(0, sign * (shape.radius - distance));
  }
}

export function advanceClock({ shapes }: ContactData, clock: ContactClock, time: number): ContactClock {
  return Object.fromEntries(shapes.map(({ serial }) => [serial, (clock[serial] ?? 0) + time]));
}

export class RigidContact {
  /** On each node, as of the last evaluation. */
  readonly force: Float64Array;
  private readonly shapes: readonly PlacedShape[];
  private readonly scratch = new Float64Array(3);

  constructor({ shapes }: ContactData, clock: ContactClock, nodeCount: number) {
    this.shapes = shapes
      .toSorted((a, b) => a.number - b.number)
      .map(({ shape, serial }) => new PlacedShape(shape, clock[serial]));
    this.force = new Float64Array(3 * nodeCount);
  }

  /** Finds the forces, and adds a 3×3 block for each node to `stiffness`. */
  evaluate(
    coordinates: Float64Array,
    displacement: Float64Array,
    increment: Float64Array,
    stiffness: Float64Array,
  ): void {
    const { shapes, force } = this;
    force.fill(0);
    for (let k = 0; k < force.length; k += 3) {
      const x = coordinates[k] + displacement[k] + increment[k];
      const y = coordinates[k + 1] + displacement[k + 1] + increment[k + 1];
      const z = coordinates[k + 2] + displacement[k + 2] + increment[k + 2];
      let touching = 0;
      for (const shape of shapes) {
        shape.penetration = shape.depthOf(x, y, z, shape.normal);
        if (shape.penetration > 0) touching++;
      }
      if (touching > 1) this.dropRedundant(x, y, z);
      for (const { shape, normal, penetration } of touching > 0 ? shapes : []) {
        for (let i = 0; i < 3 && penetration > 0; i++) {
          force[k + i] += shape.stiffness * penetration * normal[i];
          for (let j = 0; j < 3; j++)
            stiffness[3 * (k + i) + j] += TANGENT_FACTOR * shape.stiffness * normal[i] * normal[j];
        }
      }
    }
  }

  /** Moves the node out of one shape after another, the shallowest first. One that it has left by then does not count. */
  private dropRedundant(x: number, y: number, z: number): void {
    const position = [x, y, z];
    for (const shape of this.shapes
      .filter(({ penetration }) => penetration > 0)
      .sort((a, b) => a.penetration - b.penetration)) {
      const depth = shape.depthOf(position[0], position[1], position[2], this.scratch);
      if (depth <= 1e-9 * shape.penetration) shape.penetration = 0;
      else for (let i = 0; i < 3; i++) position[i] += depth * this.scratch[i];
    }
  }
}
