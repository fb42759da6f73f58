// Decides whether a load stiffness is symmetric, in which case the faster solvers can take it.
//
// The skew part of a face's stiffness is an integral around its edges: ±p/2 ∮ δu · (t × Δu) ds, with t along the edge.
// It cancels between two faces under one pressure. On the rim of a loaded surface it vanishes if δu, Δu and t stay in
// one plane, as on a plane of symmetry. A wrong verdict here would slow Newton's method, and could not change its
// answer.

import type { Edge } from '../../mesh/topology.js';
import { findEdges } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { axisAt, findFrames } from '../../space/constraint-map.js';
import type { ElementType } from '../../space/element-type.js';
import { difference, dot, length, mix, type Vector3, vectorAt } from '../../tensor/vector.js';
import type { TermContext } from '../term.js';

/** Directions count as parallel, and distances as equal, within this share. */
const TOLERANCE = 1e-9;

export interface PressedFace {
  readonly element: number;
  /** The number of the face in its element, counted from 1. */
  readonly face: number;
  readonly pressure: number;
}

/** Returns the nodes of each edge that is not shared by just two of the faces under one pressure. */
export function findRim(mesh: Mesh, faces: readonly PressedFace[]): number[][] {
  const edgesOfType = new Map<ElementType, readonly Edge[]>();
  const edges = new Map<string, { readonly nodes: number[]; readonly pressures: number[] }>();
  for (const { element, face, pressure } of faces) {
    const type = typeOf(mesh.sectionAt(element));
    const own = mesh.nodesAt(element);
    const onFace = type.faces[face - 1].nodes;
    for (const [first, second, middle] of cached(edgesOfType, type, () => findEdges(type))) {
      if (!onFace.includes(first) || !onFace.includes(second) || own[first] === own[second]) continue;
      const nodes = [Math.min(own[first], own[second]), Math.max(own[first], own[second])];
      if (middle !== undefined) nodes.push(own[middle]);
      cached(edges, nodes.join(), () => ({ nodes, pressures: [] })).pressures.push(pressure);
    }
  }
  return [...edges.values()]
    .filter(({ pressures }) => pressures.length !== 2 || pressures[0] !== pressures[1])
    .map(({ nodes }) => nodes);
}

/** A direction in which a node is held, and how far each step moves the node along it. */
interface Support {
  readonly direction: Vector3;
  readonly increment: number;
}

/** Returns whether the model's present constraints keep every edge of a rim in a plane, or on a straight track. */
export function isRimHeld(
  { discretization: { model, coordinates }, state }: TermContext,
  rim: readonly number[][],
): boolean {
  const { fixed, increments } = model.constraints.data;
  const { released, releasable } = state.damage;
  const frames = findFrames(model.constraints.data, model.mesh.nodeCount);
  const supportsOf = (node: number): Support[] =>
    [0, 1, 2]
      .filter((axis) => fixed[3 * node + axis] && !released[3 * node + axis] && !releasable[3 * node + axis])
      .map((axis) => ({ direction: axisAt(frames, node, axis), increment: increments[3 * node + axis] }));
  const positionOf = (node: number): Vector3 =>
    mix(1, vectorAt(coordinates, node), 1, vectorAt(state.fields.displacement, node));

  return rim.every(([first, ...others]) => {
    const alike = (node: number, { direction }: Support): Support | undefined =>
      supportsOf(node).find((other) => dot(other.direction, direction) > 1 - TOLERANCE);
    const common = supportsOf(first).filter((support) => others.every((node) => alike(node, support)));
    if (common.length !== 1) return common.length > 1;
    const [normal] = common;
    return others.every((node) => {
      const chord = difference(positionOf(node), positionOf(first));
      return (
        alike(node, normal)?.increment === normal.increment &&
        Math.abs(dot(chord, normal.direction)) <= TOLERANCE * length(chord)
      );
    });
  });
}
