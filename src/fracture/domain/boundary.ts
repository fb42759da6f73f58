// The surfaces of the body near a front.

import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { cached } from '../../parallel/cached.js';
import { cross, difference, dot, length, mix, unit, type Vector3 } from '../../tensor/vector.js';
import type { Front } from './front.js';
import type { Rings } from './rings.js';

interface BoundaryFace {
  readonly corners: readonly number[];
  readonly centre: Vector3;
  /** The unit normal, which may point to either side of the face. */
  readonly normal: Vector3;
}

/** Faces continue one surface while they turn by less than 35 degrees. */
const SMOOTH = Math.cos((35 * Math.PI) / 180);

/** Returns the faces of a solid that have a wanted node, and that it shares with no neighbour that `counts`. */
export function boundaryFaces(
  topology: Topology<Mesh>,
  element: number,
  isWanted: (node: number) => boolean,
  counts: (neighbour: number) => boolean = () => true,
): BoundaryFace[] {
  const { mesh } = topology;
  const nodes = mesh.nodesAt(element);
  const { faces } = topology.typeAt(element);
  const found: BoundaryFace[] = [];
  for (const face of faces) {
    const corners = face.nodes.slice(0, faces.length === 4 ? 3 : 4).map((a) => nodes[a]);
    const isShared = (other: number): boolean =>
      other !== element && corners.every((node) => topology.elementsAt(node).includes(other)) && counts(other);
    if (!corners.some(isWanted) || topology.elementsAt(corners[0]).some(isShared)) continue;
    const [first, ...others] = corners.map((node) => topology.positionOf(node));
    const spans = others.map((point) => difference(point, first));
    const [normal] = spans
      .map((span, k) => cross(span, spans[(k + 1) % spans.length]))
      .sort((a, b) => length(b) - length(a));
    // A collapsed face has no area.
    if (!(length(normal) > 1e-6 * Math.max(...spans.map((span) => dot(span, span))))) continue;
    found.push({
      corners,
      centre: spans.reduce((sum, span) => mix(1, sum, 1 / corners.length, span), first),
      normal: unit(normal),
    });
  }
  return found;
}

/**
 * Returns the first ring whose q is not zero on a surface that adds to J, and a node of that surface. Two kinds of
 * surface add nothing: those that meet the front (the crack faces, the plane of symmetry and the surfaces where the
 * front ends), and planes of symmetry that contain the direction of growth.
 */
export function findReachedBoundary(
  topology: Topology<Mesh>,
  front: Front,
  { elements, rings }: Rings,
  isHeldAlong: (node: number, direction: Vector3) => boolean,
): { ring: number; node: number } | undefined {
  const widest = rings[rings.length - 1];
  const faces = elements.flatMap((element) => boundaryFaces(topology, element, (node) => widest.q(node) !== 0));
  const facesAt = new Map<number, BoundaryFace[]>();
  for (const face of faces) for (const node of face.corners) cached(facesAt, node, () => []).push(face);
  const harmless = new Set(faces.filter(({ corners }) => corners.some((node) => front.nodes.has(node))));
  for (const face of harmless)
    for (const other of face.corners.flatMap((node) => facesAt.get(node) ?? []))
      if (Math.abs(dot(face.normal, other.normal)) > SMOOTH) harmless.add(other);
  const [growth, , tangent] = front.axes;
  const isSide = ({ normal, corners }: BoundaryFace): boolean =>
    Math.abs(dot(normal, tangent)) > 0.99 ||
    (Math.abs(dot(normal, growth)) < 0.01 && corners.every((node) => isHeldAlong(node, normal)));
  const nodes = faces.filter((face) => !harmless.has(face) && !isSide(face)).flatMap(({ corners }) => corners);
  for (const { number, q } of rings) {
    const node = nodes.find((each) => q(each) !== 0);
    if (node !== undefined) return { ring: number, node };
  }
  return undefined;
}
