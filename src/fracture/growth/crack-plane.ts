import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import type { Model } from '../../model/model.js';
import { cached } from '../../parallel/cached.js';
import { difference, dot, length, mix, unit, type Vector3, vectorAt } from '../../tensor/vector.js';
import { axisOf } from './force-release.js';

/** A line goes on through a node while it turns by less than 45 degrees. */
const STRAIGHT = Math.SQRT1_2;

/** The nodes on a plane of symmetry that a crack runs along. Nodes are indices. */
export class CrackPlane {
  readonly axis: number;
  readonly nodes: ReadonlySet<number>;
  private readonly neighbours = new Map<number, number[]>();

  constructor(
    private readonly model: Model,
    private readonly topology: Topology<Mesh>,
    private readonly released: Uint8Array = new Uint8Array(0),
  ) {
    const { parameters } = model.growth;
    const { coordinates, placed } = model.mesh.data;
    const reach = parameters.planeTolerance * Math.max(1, Math.abs(parameters.planeCoordinate));
    this.axis = axisOf(parameters);
    this.nodes = new Set(
      [...placed.keys()].filter(
        (node) => Math.abs(coordinates[3 * node + this.axis] - parameters.planeCoordinate) <= reach,
      ),
    );
  }

  isHeld(node: number): boolean {
    const entry = 3 * node + this.axis;
    return this.model.constraints.data.fixed[entry] === 1 && !this.released[entry];
  }

  neighboursOf(node: number): number[] {
    return cached(this.neighbours, node, () =>
      this.topology
        .neighboursOf(node)
        .filter((other) => this.nodes.has(other))
        .sort((a, b) => a - b),
    );
  }

  /** Returns the free neighbours of a held node. A node is on the front if it has any. */
  nodesBehind(node: number): number[] {
    return this.isHeld(node) ? this.neighboursOf(node).filter((other) => !this.isHeld(other)) : [];
  }

  front(): number[] {
    return [...this.nodes].filter((node) => this.nodesBehind(node).length > 0);
  }

  /**
   * Returns the nodes of the piece of front that contains a node, with the nearest first. Another front that lies
   * straight ahead is left out.
   */
  rowOf(node: number): number[] {
    const row = new Set([node]);
    for (const member of row) {
      const ahead = this.beyond(this.nodesBehind(member)[0], member);
      for (const other of this.neighboursOf(member))
        if (other !== ahead && this.nodesBehind(other).length > 0) row.add(other);
    }
    return [...row];
  }

  /** Returns the neighbour of `node` that continues the line from `last`, if there is one. */
  beyond(last: number, node: number): number | undefined {
    const course = (from: number, to: number): Vector3 =>
      unit(difference(this.topology.positionOf(to), this.topology.positionOf(from)));
    const cosine = (other: number): number => dot(course(last, node), course(node, other));
    return this.neighboursOf(node)
      .filter((other) => cosine(other) > STRAIGHT)
      .sort((a, b) => cosine(b) - cosine(a))[0];
  }

  /**
   * Measures from one node to another in the deformed mesh. Returns the distance within the plane, and the offset
   * towards the body.
   */
  span(displacement: Float64Array, from: number, to: number): { along: number; height: number } {
    const { topology, axis } = this;
    const moved = (node: number): Vector3 => mix(1, topology.positionOf(node), 1, vectorAt(displacement, node));
    const offset = difference(moved(to), moved(from));
    const inner = topology.neighboursOf(from).find((node) => !this.nodes.has(node)) ?? from;
    const side = topology.positionOf(inner)[axis] < topology.positionOf(from)[axis] ? -1 : 1;
    return { along: Math.sqrt(Math.max(0, length(offset) ** 2 - offset[axis] ** 2)), height: side * offset[axis] };
  }
}
