// The surfaces of the body near a front.

import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { cached } from '../../parallel/cached.js';
import type { Face } from '../../space/element-type.js';
import { cross, difference, dot, length, mix, unit, type Vector3 } from '../../tensor/vector.js';
import type { Front } from './front.js';
import type { Rings } from './rings.js';

/** What tells a crack face from a ligament. */
export interface Bonds {
  isHeldAlong(node: number, direction: Vector3): boolean;
  isAlive(element: number): boolean;
}

export interface BoundaryFace {
  readonly element: number;
  readonly face: Face;
  readonly corners: readonly number[];
  readonly nodes: readonly number[];
  readonly centre: Vector3;
  /** The unit normal, which may point to either side of the face. */
  readonly normal: Vector3;
}

/** Faces continue one surface while they turn by less than 35 degrees. */
const SMOOTH = Math.cos((35 * Math.PI) / 180);

/** Returns the corners of a face, as positions in its element's list of nodes. */
export function cornersOf(topology: Topology<Mesh>, element: number, face: Face): number[] {
  const edges = topology.edgesOf(element);
  return face.nodes.filter((a) => edges.some(([first, second]) => a === first || a === second));
}

/** Returns the other elements that have all of some corner nodes of an element. */
export function elementsAcross(topology: Topology<Mesh>, element: number, corners: readonly number[]): Int32Array {
  return topology
    .elementsAt(corners[0])
    .filter((other) => other !== element && corners.every((node) => topology.elementsAt(node).includes(other)));
}

/** Returns the faces of a solid that have a wanted node, and that it shares with no neighbour that `counts`. */
export function boundaryFaces(
  topology: Topology<Mesh>,
  element: number,
  isWanted: (node: number) => boolean,
  counts: (neighbour: number) => boolean = () => true,
): BoundaryFace[] {
  const nodes = topology.mesh.nodesAt(element);
  const found: BoundaryFace[] = [];
  for (const face of topology.typeAt(element).faces) {
    const corners = cornersOf(topology, element, face).map((a) => nodes[a]);
    if (!corners.some(isWanted) || elementsAcross(topology, element, corners).some(counts)) continue;
    const [first, ...others] = corners.map((node) => topology.positionOf(node));
    const spans = others.map((point) => difference(point, first));
    const [normal] = spans
      .map((span, k) => cross(span, spans[(k + 1) % spans.length]))
      .sort((a, b) => length(b) - length(a));
    // A collapsed face has no area.
    if (!(length(normal) > 1e-6 * Math.max(...spans.map((span) => dot(span, span))))) continue;
    found.push({
      element,
      face,
      corners,
      nodes: face.nodes.map((a) => nodes[a]),
      centre: spans.reduce((sum, span) => mix(1, sum, 1 / corners.length, span), first),
      normal: unit(normal),
    });
  }
  return found;
}

/** Returns the faces at a node that bound the living solids. */
export function facesAtNode(topology: Topology<Mesh>, node: number, { isAlive }: Bonds): BoundaryFace[] {
  return [...topology.solidsAt(node).filter(isAlive)].flatMap((element) =>
    boundaryFaces(topology, element, (each) => each === node, isAlive),
  );
}

export const isHeld = ({ nodes }: BoundaryFace, direction: Vector3, { isHeldAlong }: Bonds): boolean =>
  nodes.every((node) => isHeldAlong(node, direction));

/** Returns the free faces at the origin of a front that lie roughly in the crack plane. */
export function crackFacesAt(
  topology: Topology<Mesh>,
  { positions, origin, axes }: Front,
  bonds: Bonds,
): BoundaryFace[] {
  return positions[origin]
    .flatMap((node) => facesAtNode(topology, node, bonds))
    .filter((face) => Math.abs(dot(face.normal, axes[1])) > 0.5 && !isHeld(face, face.normal, bonds));
}

/** Returns the faces of the body's boundary on which the q of some ring is not zero. */
export function reachedFaces(topology: Topology<Mesh>, { elements, rings }: Rings): BoundaryFace[] {
  const widest = rings[rings.length - 1];
  return elements.flatMap((element) => boundaryFaces(topology, element, (node) => widest.q(node) !== 0));
}

/** Returns the faces that pass a test, and all that continue their surfaces smoothly. */
export function smoothSurfaces(
  faces: readonly BoundaryFace[],
  isSeed: (face: BoundaryFace) => boolean,
): Set<BoundaryFace> {
  const facesAt = new Map<number, BoundaryFace[]>();
  for (const face of faces) for (const node of face.corners) cached(facesAt, node, () => []).push(face);
  const found = new Set(faces.filter(isSeed));
  for (const face of found)
    for (const other of face.corners.flatMap((node) => facesAt.get(node) ?? []))
      if (Math.abs(dot(face.normal, other.normal)) > SMOOTH) found.add(other);
  return found;
}

/**
 * Returns the first ring whose q is not zero on one of `faces` that adds to J, and a node of that face. Two kinds of
 * surface add nothing: those that meet the front (the crack faces, the plane of symmetry and the surfaces where the
 * front ends), and planes of symmetry that contain the direction of growth.
 */
export function findReachedBoundary(
  faces: readonly BoundaryFace[],
  front: Front,
  { rings }: Rings,
  bonds: Bonds,
): { ring: number; node: number } | undefined {
  const harmless = smoothSurfaces(faces, ({ corners }) => corners.some((node) => front.nodes.has(node)));
  const [growth, , tangent] = front.axes;
  const isSide = (face: BoundaryFace): boolean =>
    Math.abs(dot(face.normal, tangent)) > 0.99 ||
    (Math.abs(dot(face.normal, growth)) < 0.01 && isHeld(face, face.normal, bonds));
  const nodes = faces.filter((face) => !harmless.has(face) && !isSide(face)).flatMap(({ corners }) => corners);
  for (const { number, q } of rings) {
    const node = nodes.find((each) => q(each) !== 0);
    if (node !== undefined) return { ring: number, node };
  }
  return undefined;
}
