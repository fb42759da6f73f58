// The weight q for a mesh that is not swept along the front. It is a hat along the front, times a function of the
// distance from the front. Rings that spread from node to node would there reach other parts of the front, and a hat
// of a single edge would pick up the scatter of the elements at the singularity.

import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { cached } from '../../parallel/cached.js';
import type { Front } from './front.js';
import type { FrontCurve } from './front-curve.js';
import type { Rings } from './rings.js';

/** The hat reaches this many element sizes to each side. */
const HALF_WIDTH = 3;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Returns whether the mesh is swept along a front: no solid there is a tetrahedron, and each has an edge on it. All of
 * the known front is tested, since an unstructured mesh looks swept at some nodes by chance.
 */
export function isSwept(
  topology: Topology<Mesh>,
  { positions, origin, nodes }: Front,
  curve: FrontCurve,
  stops: readonly number[],
): boolean {
  const liesAlong = (own: readonly number[], onFront: ReadonlySet<number>): boolean =>
    own
      .flatMap((node) => [...topology.solidsAt(node)])
      .every(
        (element) =>
          topology.typeAt(element).faces.length > 4 &&
          topology.mesh.nodesAt(element).some((node) => onFront.has(node) && !own.includes(node)),
      );
  if (!liesAlong(positions[origin], nodes)) return false;
  // The curve has only one of the nodes that a collapsed or blunt front keeps apart.
  if (positions.some((own) => own.length > 1)) return true;
  const corners = new Set(curve.corners);
  return curve.corners.every((node, k) => stops.includes(k) || liesAlong([node], corners));
}

function cornersNextTo(topology: Topology<Mesh>, node: number): number[] {
  const corners = new Set<number>();
  for (const element of topology.solidsAt(node)) {
    const nodes = topology.mesh.nodesAt(element);
    for (const [a, b] of topology.edgesOf(element)) {
      if (nodes[a] === node) corners.add(nodes[b]);
      if (nodes[b] === node) corners.add(nodes[a]);
    }
  }
  return [...corners];
}

/**
 * Returns rings around a corner of the curve. Ring k has k times the radius of the elements at the front, and q falls
 * over its outer half. The hat stops at the corners `stops`, beyond which the front is unknown.
 */
export function ringsByDistance(
  topology: Topology<Mesh>,
  front: Front,
  { curve, corner, stops }: { curve: FrontCurve; corner: number; stops: readonly number[] },
  numbers: readonly number[],
): Rings {
  const onFront = new Set([...front.nodes, ...curve.corners]);
  const places = new Map<number, { radius: number; along: number }>();
  const placeOf = (node: number): { radius: number; along: number } =>
    cached(places, node, () => {
      const { x, y, along } = curve.locate(topology.positionOf(node), corner);
      return { radius: onFront.has(node) ? 0 : Math.hypot(x, y), along };
    });
  const radii = [...front.nodes]
    .flatMap((node) => cornersNextTo(topology, node))
    .filter((node) => !onFront.has(node))
    .map((node) => placeOf(node).radius);
  const size = sum(radii) / radii.length;
  const edges = [...curve.edgeLengths(corner, -1, 2), ...curve.edgeLengths(corner, 1, 2)];
  const [back, forth] = ([-1, 1] as const).map((direction) => {
    const room = sum(curve.edgeLengths(corner, direction, Number.POSITIVE_INFINITY));
    const width = HALF_WIDTH * Math.max(size, sum(edges) / edges.length);
    if (curve.isClosed) return Math.min(width, room / 4);
    return room > 0 && stops.includes(direction < 0 ? 0 : curve.corners.length - 1) ? Math.min(width, room) : width;
  });
  const weight = (node: number, ring: number): number => {
    const { radius, along } = placeOf(node);
    const hat = 1 - (along < 0 ? -along / back : along / forth);
    return hat < 1e-9 ? 0 : hat * Math.max(0, Math.min(1, 2 - (2 * radius) / (ring * size)));
  };

  const reached = new Set(front.positions[front.origin]);
  const elements = new Set<number>();
  const rings = [...new Set(numbers)]
    .sort((a, b) => a - b)
    .map((number) => {
      for (const node of reached) {
        for (const element of topology.solidsAt(node)) elements.add(element);
        for (const next of cornersNextTo(topology, node)) if (weight(next, number) > 0) reached.add(next);
      }
      const values = new Map([...reached].map((node) => [node, weight(node, number)]));
      return { number, elementCount: elements.size, q: (node: number) => values.get(node) ?? 0 };
    });
  return { elements: [...elements], rings, isByDistance: true };
}
