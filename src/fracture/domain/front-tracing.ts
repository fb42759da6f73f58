// Follows a front through the mesh, beyond the nodes that a domain lists.

import type { Topology } from '../../mesh/topology.js';
import type { Mesh } from '../../model/mesh.js';
import { cross, difference, dot, mix, unit } from '../../tensor/vector.js';
import { type Bonds, facesAtNode, isHeld } from './boundary.js';
import type { Front } from './front.js';
import { FrontCurve } from './front-curve.js';

/** A front goes on while it turns by less than 60 degrees at a node. */
const ONWARD = 0.5;

/** Returns the nodes that follow a chain of front nodes. They end with the chain's first node if the front closes. */
function nodesBeyond(topology: Topology<Mesh>, chain: readonly number[], front: Front, bonds: Bonds): number[] {
  const normal = front.axes[1];
  const path = [...chain];
  while (path.at(-1) !== path[0]) {
    const [before, node] = path.slice(-2);
    const from = topology.positionOf(node);
    const course = unit(difference(from, topology.positionOf(before)));
    const faces = facesAtNode(topology, node, bonds).filter((face) => Math.abs(dot(face.normal, normal)) > 0.5);
    /** Along the front, a crack face meets either the held ligament or the other crack face, folded back on it. */
    const leadsAlongFront = (other: number): boolean => {
      const direction = unit(difference(topology.positionOf(other), from));
      const pair = faces.filter(({ corners }) => corners.includes(other));
      if (!(dot(direction, course) > ONWARD) || pair.length !== 2) return false;
      const sides = pair
        .filter((face) => !isHeld(face, face.normal, bonds))
        .map(({ centre }) => dot(difference(centre, from), cross(normal, direction)));
      return sides.length === 1 || sides[0] * sides[1] > 0;
    };
    const next = faces
      .flatMap(({ element }) => {
        const nodes = topology.mesh.nodesAt(element);
        return topology.edgesOf(element).flatMap(([a, b, middle]) => {
          if (nodes[a] !== node && nodes[b] !== node) return [];
          const other = nodes[nodes[a] === node ? b : a];
          if (!front.isQuadratic) return [[other]];
          return middle === undefined ? [] : [[nodes[middle], other]];
        });
      })
      .find((edge) => path.indexOf(edge[edge.length - 1]) <= 0 && leadsAlongFront(edge[edge.length - 1]));
    if (!next) break;
    path.push(...next);
  }
  return path.slice(chain.length);
}

/** Returns a chain of front nodes, with as much of the front as can be found at both its ends. */
export function traceFront(topology: Topology<Mesh>, listed: readonly number[], front: Front, bonds: Bonds): number[] {
  const onward = [...listed, ...nodesBeyond(topology, listed, front, bonds)];
  return [...nodesBeyond(topology, onward.toReversed(), front, bonds).reverse(), ...onward];
}

/** Returns the curve through a chain of nodes, in the sense of the front's tangent. */
export function curveThrough(topology: Topology<Mesh>, chain: readonly number[], front: Front): FrontCurve {
  const { points, axes, isQuadratic } = front;
  // A single node stands for a straight front.
  if (chain.length === 1)
    return new FrontCurve([chain[0], chain[0]], [points[0], mix(1, points[0], 1, axes[2])], false, axes[1]);
  // A given tangent may run against the order of the nodes.
  const nodes = dot(difference(points[points.length - 1], points[0]), axes[2]) < 0 ? chain.toReversed() : chain;
  const positions = nodes.map((node) => topology.positionOf(node));
  return new FrontCurve(nodes, positions, isQuadratic, axes[1]);
}

/** Returns the corners at which an open curve ends without meeting a surface of the body. */
export function endsInside(topology: Topology<Mesh>, curve: FrontCurve, bonds: Bonds): number[] {
  const { corners } = curve;
  if (corners[0] === corners.at(-1)) return [];
  const everyElement = { ...bonds, isAlive: () => true };
  return [0, corners.length - 1].filter((corner) =>
    facesAtNode(topology, corners[corner], everyElement).every(
      ({ normal }) => Math.abs(dot(normal, curve.tangentAt(corner))) < 0.2,
    ),
  );
}
