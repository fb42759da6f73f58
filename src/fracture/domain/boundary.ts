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

const cornersOfFaces = new WeakMap<Face, readonly number[]>();

/** Returns the corners of a face, as positions in its element's list of nodes. */
export function cornersOf(topology: Topology<Mesh>, element: number, face: Face): readonly number[] {
  let corners = cornersOfFaces.get(face);
  if (corners) return corners;
  const edges = topology.edgesOf(element);
  corners = face.nodes.filter((a) => edges.some(([first, second]) => a === first || a === second));
  cornersOfFaces.set(face, corners);
  return corners;
}

/** Returns the first other element that has all the corners of an element's face and that `counts`, or −1. */
export function elementAcross(
  topology: Topology<Mesh>,
  element: number,
  face: Face,
  counts: (neighbour: number) => boolean,
): number {
  const { incidences, incidenceStart, incidenceCount } = topology.mesh.data;
  const corners = cornersOf(topology, element, face);
  const own = incidenceStart[element];
  const candidates = topology.elementsAt(incidences[own + corners[0]]);
  for (let i = 0; i < candidates.length; i++) {
    const other = candidates[i];
    const end = incidenceStart[other] + incidenceCount[other];
    let hasAll = other !== element;
    for (let k = 1; hasAll && k < corners.length; k++) {
      const node = incidences[own + corners[k]];
      let at = incidenceStart[other];
      while (at < end && incidences[at] !== node) at++;
      hasAll = at < end;
    }
    if (hasAll && counts(other)) return other;
  }
  return -1;
}

/** Returns a face with its geometry, or undefined if it has collapsed. */
function measureFace(topology: Topology<Mesh>, element: number, face: Face): BoundaryFace | undefined {
  const nodes = topology.mesh.nodesAt(element);
  const corners = cornersOf(topology, element, face).map((a) => nodes[a]);
  const first = topology.positionOf(corners[0]);
  const spans = corners.slice(1).map((node) => difference(topology.positionOf(node), first));
  let normal: Vector3 = [0, 0, 0];
  let centre = first;
  let extent = 0;
  for (let k = 0; k < spans.length; k++) {
    const product = cross(spans[k], spans[(k + 1) % spans.length]);
    if (length(product) > length(normal)) normal = product;
    centre = mix(1, centre, 1 / corners.length, spans[k]);
    extent = Math.max(extent, dot(spans[k], spans[k]));
  }
  if (!(length(normal) > 1e-6 * extent)) return undefined;
  return { element, face, corners, nodes: face.nodes.map((a) => nodes[a]), centre, normal: unit(normal) };
}

/** Returns the faces of a solid that it shares with no neighbour that `counts`. */
function boundaryFaces(
  topology: Topology<Mesh>,
  element: number,
  counts: (neighbour: number) => boolean,
): BoundaryFace[] {
  const { faces } = topology.typeAt(element);
  const found: BoundaryFace[] = [];
  for (let k = 0; k < faces.length; k++) {
    const measured = elementAcross(topology, element, faces[k], counts) < 0 && measureFace(topology, element, faces[k]);
    if (measured) found.push(measured);
  }
  return found;
}

/** Returns the faces at a node that bound the living solids. */
export function facesAtNode(topology: Topology<Mesh>, node: number, { isAlive }: Bonds): BoundaryFace[] {
  return [...topology.solidsAt(node).filter(isAlive)]
    .flatMap((element) => boundaryFaces(topology, element, isAlive))
    .filter(({ corners }) => corners.includes(node));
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

const everyNeighbour = (): boolean => true;

/** The boundary of the whole body, dead elements and all. An element's faces are found once, when a domain reaches it. */
export class Surface {
  private readonly facesOf = new Map<number, readonly BoundaryFace[]>();

  constructor(private readonly topology: Topology<Mesh>) {}

  /** Returns the faces on which the q of some ring is not zero. */
  reachedBy({ elements, rings }: Rings): BoundaryFace[] {
    const { q } = rings[rings.length - 1];
    const isReached = (node: number): boolean => q(node) !== 0;
    const reached: BoundaryFace[] = [];
    for (const element of elements) {
      let faces = this.facesOf.get(element);
      if (!faces) {
        faces = boundaryFaces(this.topology, element, everyNeighbour);
        this.facesOf.set(element, faces);
      }
      for (const face of faces) if (face.corners.some(isReached)) reached.push(face);
    }
    return reached;
  }
}

/** Returns the faces that pass a test, and all that continue their surfaces smoothly. */
export function smoothSurfaces(
  faces: readonly BoundaryFace[],
  isSeed: (face: BoundaryFace) => boolean,
): Set<BoundaryFace> {
  const found = new Set<BoundaryFace>();
  const facesAt = new Map<number, BoundaryFace[]>();
  for (const seed of faces) {
    if (found.has(seed) || !isSeed(seed)) continue;
    if (found.size === 0)
      for (const face of faces) for (const node of face.corners) cached(facesAt, node, () => []).push(face);
    found.add(seed);
    for (let face: BoundaryFace | undefined = seed, pending: BoundaryFace[] = []; face; face = pending.pop()) {
      for (const node of face.corners) {
        for (const other of facesAt.get(node) ?? []) {
          if (found.has(other) || !(Math.abs(dot(face.normal, other.normal)) > SMOOTH)) continue;
          found.add(other);
          pending.push(other);
        }
      }
    }
  }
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
  const [growth, , tangent] = front.axes;
  const isSide = (face: BoundaryFace): boolean =>
    Math.abs(dot(face.normal, tangent)) > 0.99 ||
    (Math.abs(dot(face.normal, growth)) < 0.01 && isHeld(face, face.normal, bonds));
  const harmless = smoothSurfaces(faces, ({ corners }) => corners.some((node) => front.nodes.has(node)));
  const nodes = faces.filter((face) => !harmless.has(face) && !isSide(face)).flatMap(({ corners }) => corners);
  for (const { number, q } of rings) {
    const node = nodes.find((each) => q(each) !== 0);
    if (node !== undefined) return { ring: number, node };
  }
  return undefined;
}
