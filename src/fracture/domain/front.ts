// The geometry of a piece of crack front, in the undeformed mesh.

import type { Topology } from '../../mesh/topology.js';
import { ModelError } from '../../model/checks.js';
import type { Domain, FrontPosition } from '../../model/domain.js';
import type { Mesh } from '../../model/mesh.js';
import { cross, difference, length, mix, unit, type Vector3, weightedSum } from '../../tensor/vector.js';

export const COINCIDENCE = 3e-4;
const ROOT = Math.sqrt(0.6);
export const GAUSS_POINTS = [
  [-ROOT, 5 / 9],
  [0, 8 / 9],
  [ROOT, 5 / 9],
];
const COUNTS = { a: 1, b: 2, c: 1 };

const parabola = (s: number): number[] => [(s * (s - 1)) / 2, 1 - s * s, (s * (s + 1)) / 2];
const parabolaSlopes = (s: number): number[] => [s - 0.5, -2 * s, s + 0.5];

/**
 * Returns the indices of the nodes at a position of the front. A single node brings with it all the nodes in a cube
 * around it.
 */
export function nodesOfPosition({ mesh }: Topology<Mesh>, position: FrontPosition, halfWidth: number): number[] {
  if (typeof position !== 'number') {
    if (position.length === 0) throw new ModelError('a node set of the front is empty');
    return position.map((node) => mesh.nodes.indexOf(node));
  }
  const nodes = [mesh.nodes.indexOf(position)];
  const { coordinates } = mesh.data;
  const [x, y, z] = coordinates.subarray(3 * nodes[0]);
  for (let k = 0; k < coordinates.length; k += 3) {
    if (Math.abs(coordinates[k] - x) > halfWidth || k === 3 * nodes[0]) continue;
    if (Math.abs(coordinates[k + 1] - y) <= halfWidth && Math.abs(coordinates[k + 2] - z) <= halfWidth)
      nodes.push(k / 3);
  }
  return nodes;
}

/** Returns ∫ q ds along a curve, where q is given at the points of the curve. */
export function integrateAlong(points: readonly Vector3[], isQuadratic: boolean, q: readonly number[]): number {
  let sum = 0;
  if (!isQuadratic) {
    for (let k = 0; k + 1 < points.length; k++)
      sum += (length(difference(points[k + 1], points[k])) * (q[k] + q[k + 1])) / 2;
    return sum;
  }
  for (let k = 0; k + 1 < points.length; k += 2) {
    for (const [s, weight] of GAUSS_POINTS) {
      const height = parabola(s).reduce((total, share, a) => total + share * q[k + a], 0);
      sum += weight * height * length(weightedSum(parabolaSlopes(s), points.slice(k, k + 3)));
    }
  }
  return sum;
}

export class Front {
  /** The nodes at each position. The first node of a position stands for them all. */
  readonly positions: readonly (readonly number[])[];
  readonly nodes: ReadonlySet<number>;
  readonly points: readonly Vector3[];
  readonly isQuadratic: boolean;
  /** The index of the position to which the results belong. */
  readonly origin: number;
  /**
   * X₁ is the direction of growth, X₂ the normal of the crack plane and X₃ the tangent of the front. Under WARP3D's
   * conventions the last two need not be orthogonal.
   */
  readonly axes: readonly [Vector3, Vector3, Vector3];
  /** Whether the axes differ from those that WARP3D takes. */
  readonly isSkewed: boolean;

  /** Throws a `ModelError` unless the domain describes a front. */
  constructor(
    topology: Topology<Mesh>,
    private readonly domain: Domain,
    isOrthogonal = false,
  ) {
    const { front, tolerance = COINCIDENCE, type, normal } = domain;
    this.isQuadratic = domain.order === 'quadratic';
    this.checkCount();
    const leaders = front.map((position) => nodesOfPosition(topology, [position].flat(), 0)[0]);
    this.points = leaders.map((node) => topology.positionOf(node));
    const spacing = length(difference(this.points[1] ?? this.points[0], this.points[0]));
    this.positions = front.map((position) => nodesOfPosition(topology, position, tolerance * spacing));
    this.nodes = new Set(this.positions.flat());
    this.origin = type === 'b' ? front.length >> 1 : type === 'c' ? front.length - 1 : 0;
    this.checkCourse(topology);

    if (!(Math.abs(length(normal) - 1) <= 1e-3))
      throw new ModelError(`the normal of the crack plane must have length 1, not ${length(normal).toPrecision(5)}`);
    const first = unit(domain.tangent ?? this.findTangent());
    // The chord of the whole piece stands better for a curved front than its first edge does.
    const takesChord = isOrthogonal && type === 'd' && !domain.tangent && front.length > 1;
    const tangent = takesChord ? unit(difference(this.points[front.length - 1], this.points[0])) : first;
    const growth = cross(normal, tangent);
    if (!(length(growth) > Math.SQRT1_2))
      throw new ModelError(
        `the normal of the crack plane lies along the front at node ${topology.mesh.nodes.numberOf(leaders[this.origin])}`,
      );
    this.axes = isOrthogonal
      ? [unit(growth), unit(normal), unit(cross(growth, normal))]
      : [unit(growth), normal, tangent];
    this.isSkewed = length(difference(this.axes[1], normal)) + length(difference(this.axes[2], first)) > 1e-6;
  }

  /** Returns the area under q along the front, where q is taken at the first node of each position. */
  areaUnder(qAt: (node: number) => number): number {
    const q = this.positions.map(([node]) => qAt(node));
    if (this.isQuadratic) for (let k = 1; k < q.length; k += 2) q[k] = (q[k - 1] + q[k + 1]) / 2;
    return q.length === 1 ? q[0] : integrateAlong(this.points, this.isQuadratic, q);
  }

  private checkCount(): void {
    const { front, type, order } = this.domain;
    if (!['a', 'b', 'c', 'd'].includes(type)) throw new ModelError('the domain needs a function type: a, b, c or d');
    if (!['linear', 'quadratic'].includes(order)) throw new ModelError('the front must be linear or quadratic');
    if (front.length === 1) return;
    const perElement = this.isQuadratic ? 2 : 1;
    const wanted = type === 'd' ? undefined : COUNTS[type] * perElement + 1;
    if (wanted ? front.length === wanted : front.length > 1 && (front.length - 1) % perElement === 0) return;
    const count = wanted ?? (this.isQuadratic ? 'an odd number of' : 'some');
    throw new ModelError(`function type ${type} on a ${order} front takes ${count} front nodes, not ${front.length}`);
  }

  private checkCourse(topology: Topology<Mesh>): void {
    const { positions, points } = this;
    const solids = positions.map((nodes) => new Set(nodes.flatMap((node) => [...topology.solidsAt(node)])));
    for (const [k, [node]] of positions.entries()) {
      if (solids[k].size === 0)
        throw new ModelError(`no solid element has the front node ${topology.mesh.nodes.numberOf(node)}`);
      if (k === 0) continue;
      const pair = `${topology.mesh.nodes.numberOf(positions[k - 1][0])} and ${topology.mesh.nodes.numberOf(node)}`;
      if (![...solids[k]].some((element) => solids[k - 1].has(element)))
        throw new ModelError(`the front nodes ${pair} are not connected: no element has both`);
      if (!(length(difference(points[k], points[0])) > length(difference(points[k - 1], points[0]))))
        throw new ModelError(`the front nodes ${pair} are out of order: each must lie farther from the first`);
    }
  }

  private findTangent(): Vector3 {
    const { points, origin, isQuadratic } = this;
    if (points.length === 1) return [0, 0, 1];
    if (this.domain.type === 'd') return difference(points[1], points[0]);
    /** Returns the tangent at the start (s = −1) or the end (s = +1) of the element edge that begins at `first`. */
    const along = (first: number, s: number): Vector3 =>
      first < 0 || first + 1 >= points.length
        ? [0, 0, 0]
        : unit(
            weightedSum(isQuadratic ? parabolaSlopes(s) : [-1, 1], points.slice(first, first + (isQuadratic ? 3 : 2))),
          );
    return mix(1, along(origin - (isQuadratic ? 2 : 1), 1), 1, along(origin, -1));
  }
}
