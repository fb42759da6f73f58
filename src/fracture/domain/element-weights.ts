import type { Edge, Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { difference, dot, vectorAt } from '../../tensor/vector.js';
import type { ElementFields } from './element-fields.js';
import type { Front } from './front.js';
import { FrontDistance } from './front-distance.js';
import type { Ring, Rings } from './rings.js';

/** The weight q at the nodes of one element at a time. The elements must be of one type. */
export class ElementWeights {
  /** The element's nodes that lie at quarter points next to the front. */
  quarterPoints: readonly number[] = [];
  /** The number of the ring from which on the element's weights stay as they are. */
  lastChange = 0;
  private readonly q: Float64Array;
  private nodes: Int32Array = new Int32Array(0);
  /** The edges that have a mid-side node, which takes q from their corners, and the other nodes. */
  private readonly edges: readonly (readonly number[])[];
  private readonly corners: readonly number[];
  /** For each of those edges, the share of the way from its first corner to its second at which that node takes q. */
  private readonly shares: Float64Array;
  /** The first ring that reaches each node, if the rings go by layers. */
  private readonly firstRings: Float64Array;
  private readonly straight: FrontDistance;

  constructor(
    private readonly front: Front,
    private readonly rings: Rings,
    topology: Topology<Mesh>,
    element: number,
  ) {
    const count = topology.mesh.nodesAt(element).length;
    const hasMiddle = (edge: Edge): edge is readonly [number, number, number] => edge[2] !== undefined;
    this.edges = topology.edgesOf(element).filter(hasMiddle);
    this.q = new Float64Array(count);
    this.firstRings = new Float64Array(count);
    this.corners = [...this.q.keys()].filter((a) => this.edges.every((edge) => edge[2] !== a));
    this.shares = new Float64Array(this.edges.length).fill(0.5);
    this.straight = new FrontDistance(front, 'straight pieces');
  }

  load(fields: ElementFields, isAtFront: boolean): void {
    const { firstRingOf, isByDistance } = this.rings;
    const { corners, firstRings } = this;
    const { nodes } = fields;
    this.nodes = nodes;
    if (isByDistance) this.findShares(fields);
    else if (isAtFront || this.quarterPoints.length > 0)
      this.quarterPoints = isAtFront ? this.findQuarterPoints(fields) : [];
    let lastChange = firstRingOf ? 0 : Number.POSITIVE_INFINITY;
    for (let k = 0; firstRingOf && k < corners.length; k++) {
      const ring = firstRingOf.get(nodes[corners[k]]);
      firstRings[corners[k]] = ring ?? Number.POSITIVE_INFINITY;
      if (ring !== undefined && ring > lastChange) lastChange = ring;
    }
    this.lastChange = lastChange;
  }

  /** Whether q is 1 throughout the element in every ring, so that its gradient vanishes. */
  get isInsideAllRings(): boolean {
    const { corners, firstRings } = this;
    const { firstRingOf, rings } = this.rings;
    for (let k = 0; k < corners.length; k++) if (firstRings[corners[k]] > rings[0].number) return false;
    return firstRingOf !== undefined;
  }

  /** Returns the weights of a ring, which hold until the next call. */
  of(ring: Ring): Float64Array {
    const { q, corners, edges, shares, nodes, firstRings, quarterPoints } = this;
    const isLayered = this.rings.firstRingOf !== undefined;
    for (let k = 0; k < corners.length; k++) {
      const a = corners[k];
      q[a] = isLayered ? Number(firstRings[a] <= ring.number) : ring.q(nodes[a]);
    }
    for (let k = 0; k < edges.length; k++) {
      const edge = edges[k];
      q[edge[2]] = q[edge[0]] + shares[k] * (q[edge[1]] - q[edge[0]]);
    }
    for (let k = 0; k < quarterPoints.length; k++) if (q[quarterPoints[k]] === 0.5) q[quarterPoints[k]] = 0.75;
    return q;
  }

  /** Keeps q linear in space along the edges whose mid-side nodes have been moved towards the front. */
  private findShares({ coordinates }: ElementFields): void {
    for (const [k, [a, b, middle]] of this.edges.entries()) {
      const chord = difference(vectorAt(coordinates, b), vectorAt(coordinates, a));
      const share = dot(difference(vectorAt(coordinates, middle), vectorAt(coordinates, a)), chord) / dot(chord, chord);
      this.shares[k] = Math.abs(share - 0.5) > 0.1 ? share : 0.5;
    }
  }

  private findQuarterPoints({ nodes, coordinates }: ElementFields): number[] {
    if (this.edges.length === 0) return [];
    const radii = Array.from(nodes, (_, a) => {
      this.straight.locate(coordinates, 3 * a);
      return this.straight.radius;
    });
    return this.edges
      .map(([, , middle]) => middle)
      .filter((a) => !this.front.nodes.has(nodes[a]) && radii[a] < 0.4 * Math.max(...radii));
  }
}
