// A model as rigid parts and struts. Any motion of these that its constraints allow strains no element.

import { group } from 'd3-array';
import { FACES_PER_ELEMENT, findNeighbours } from '../mesh/faces.js';
import type { Mesh } from '../model/mesh.js';
import { typeOf } from '../model/sections.js';
import { DisjointSets } from '../parallel/disjoint-sets.js';
import { GLOBAL_AXES } from '../space/rigid-motion.js';
import { difference, length, mix, type Vector3, vectorAt } from '../tensor/vector.js';

interface NodeStrut {
  readonly nodes: readonly [number, number];
  readonly direction: Vector3;
}

/** Both maps list their entries under the first node of each. */
export interface Skeleton {
  /** The nodes of each part, which is a set of solids that shared faces and interface elements join. */
  readonly partsFrom: ReadonlyMap<number, readonly number[][]>;
  readonly isInPart: Uint8Array;
  /** A bar is one strut, and a link is three. */
  readonly strutsFrom: ReadonlyMap<number, readonly NodeStrut[]>;
}

function strutsOf(mesh: Mesh, element: number): NodeStrut[] {
  const [first, second] = mesh.nodesAt(element);
  const chord = difference(vectorAt(mesh.data.coordinates, second), vectorAt(mesh.data.coordinates, first));
  const directions =
    typeOf(mesh.sectionAt(element)).kind === 'bar' ? [mix(1 / length(chord), chord, 0, chord)] : GLOBAL_AXES;
  return directions.map((direction) => ({ nodes: [first, second], direction }));
}

export function findSkeleton(mesh: Mesh): Skeleton {
  const sets = new DisjointSets(mesh.elementCount);
  const neighbours = findNeighbours(mesh);
  for (let place = 0; place < neighbours.length; place++)
    if (neighbours[place] >= 0) sets.join(neighbours[place], Math.floor(place / FACES_PER_ELEMENT));
  const kindOf = (element: number): string => typeOf(mesh.sectionAt(element)).kind;
  // An interface joins the solids at its nodes. Should it not hold them rigidly, a mechanism is missed, but none is invented.
  const solidAt = new Int32Array(mesh.nodeCount).fill(-1);
  const elements = [...mesh.data.sectionNumbers.keys()];
  for (const element of elements)
    if (kindOf(element) === 'solid') for (const node of mesh.nodesAt(element)) solidAt[node] = element;
  for (const element of elements)
    if (kindOf(element) === 'interface')
      for (const node of mesh.nodesAt(element)) if (solidAt[node] >= 0) sets.join(element, solidAt[node]);

  const isLine = (element: number): boolean => mesh.nodesAt(element).length === 2;
  const lastPartAt = new Int32Array(mesh.nodeCount).fill(-1);
  const parts = sets
    .lists()
    .filter(([element]) => !isLine(element))
    .map((members, part) => {
      const nodes: number[] = [];
      for (const element of members) {
        for (const node of mesh.nodesAt(element)) {
          if (lastPartAt[node] !== part) nodes.push(node);
          lastPartAt[node] = part;
        }
      }
      return nodes;
    });
  const struts = elements.filter(isLine).flatMap((element) => strutsOf(mesh, element));
  return {
    partsFrom: group(parts, ([node]) => node),
    isInPart: Uint8Array.from(lastPartAt, (part) => Number(part >= 0)),
    strutsFrom: group(struts, ({ nodes }) => nodes[0]),
  };
}
