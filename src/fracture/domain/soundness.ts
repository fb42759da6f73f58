// Finds the faults of a model that leave its integrals without their meaning.

import type { Topology } from '../../mesh/topology.js';
import type { Domain } from '../../model/domain.js';
import type { Mesh } from '../../model/mesh.js';
import { LOCKING_TYPES } from '../../problem/locking.js';
import { difference, dot, length, mix, type Vector3, vectorAt } from '../../tensor/vector.js';
import type { BoundaryFace } from './boundary.js';
import { COINCIDENCE, type Front } from './front.js';

/** The faces of a crack count as closing if this share of their relative motion is towards each other. */
const CLOSING_SHARE = 0.05;
/** A relative motion below this share of an element's size is round-off. */
const LEAST_MOTION = 1e-10;

/** Returns +1 for an element on the side of the crack plane to which its normal points, and −1 for the others. */
export function sideOf(topology: Topology<Mesh>, { points, origin, axes }: Front, element: number): number {
  const heightOf = (node: number): number => dot(difference(topology.positionOf(node), points[origin]), axes[1]);
  return topology.mesh.nodesAt(element).reduce((sum, node) => sum + heightOf(node), 0) < 0 ? -1 : 1;
}

/** Returns a warning if `symmetric` does not fit the elements around the front. */
export function findSymmetryFault(topology: Topology<Mesh>, front: Front, { symmetric }: Domain): string[] {
  const elements = [...front.nodes].flatMap((node) => [...topology.solidsAt(node)]);
  const isHalf = new Set(elements.map((element) => sideOf(topology, front, element))).size === 1;
  if (isHalf === Boolean(symmetric)) return [];
  return [
    isHalf
      ? 'all elements at the front lie on one side of the crack plane, so the integrals are those of half a body; give "symmetric" for a half model'
      : 'the domain is "symmetric", but has elements on both sides of the crack plane, so the integrals are twice too large',
  ];
}

/**
 * Returns whether the crack's faces next to the front have moved towards each other. A node of one face is compared
 * with its twin on the other face, or in a half model with the front.
 */
export function isClosing(
  topology: Topology<Mesh>,
  front: Front,
  faces: readonly BoundaryFace[],
  displacement: Float64Array,
): boolean {
  const [tip] = front.positions[front.origin];
  const [upper, lower] = [1, -1].map((side) =>
    faces
      .filter(({ element }) => sideOf(topology, front, element) === side)
      .flatMap(({ corners }) => corners.filter((node) => !front.nodes.has(node))),
  );
  const span = (a: number, b: number): number => length(difference(topology.positionOf(a), topology.positionOf(b)));
  const isHalf = upper.length === 0 || lower.length === 0;
  const pairs = isHalf
    ? [...upper.map((node) => [node, tip]), ...lower.map((node) => [tip, node])]
    : upper.flatMap((a) => lower.filter((b) => span(a, b) <= COINCIDENCE * span(a, tip)).map((b) => [a, b]));
  const jump = pairs.reduce<Vector3>(
    (sum, [a, b]) => mix(1, sum, 1, difference(vectorAt(displacement, a), vectorAt(displacement, b))),
    [0, 0, 0],
  );
  const size = pairs.reduce((sum, [a, b]) => sum + span(a, tip) + span(b, tip), 0);
  return -dot(jump, front.axes[1]) > Math.max(LEAST_MOTION * size, isHalf ? 0 : CLOSING_SHARE * length(jump));
}

/** Temperatures that differ by less than this share of their size are equal. */
const EQUAL_TEMPERATURES = 1e-6;

/**
 * Returns a warning if linear elements on triangles lie in a gradient of temperature. Two slender ones that share a long edge
 * must stretch alike along it, and yet each has a temperature of its own.
 */
export function findThermalLocking(mesh: Mesh, elements: readonly number[], temperatures: Float64Array): string[] {
  const locked = elements.find((element) => {
    if (!LOCKING_TYPES.includes(mesh.sectionAt(element).type)) return false;
    const own = Array.from(mesh.nodesAt(element), (node) => temperatures[node]);
    return Math.max(...own) - Math.min(...own) > EQUAL_TEMPERATURES * Math.max(...own.map(Math.abs));
  });
  if (locked === undefined) return [];
  return [
    `elements of the type ${mesh.sectionAt(locked).type} have false stresses in a gradient of temperature, which in slender ones can make J and K several times too large; use tet10, wedge15 or bricks`,
  ];
}
