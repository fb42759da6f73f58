// A model as rigid parts and struts. Any motion of these that its constraints allow strains no element.

import { FACES_PER_ELEMENT, findNeighbours } from '../mesh/faces.js';
import type { Mesh } from '../model/mesh.js';
import { typeOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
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

function byNode<Item>(items: readonly Item[], nodeOf: (item: Item) => number): Map<number, Item[]> {
  const lists = new Map<number, Item[]>();
  for (const item of items) cached(lists, nodeOf(item), () => []).push(item);
  return lists;
}

function joinAcrossFaces(mesh: Mesh, sets: DisjointSets): void {
  const neighbours = findNeighbours(mesh);
  for (let element = 0; element < mesh.elementCount; element++)
    for (let place = FACES_PER_ELEMENT * element; place < FACES_PER_ELEMENT * (element + 1); place++)
      if (neighbours[place] >= 0) sets.join(element, neighbours[place]);
}

/** An interface joins the solids at its nodes. Should it not hold them rigidly, a mechanism is missed, but none is invented. */
function joinAcrossInterfaces(mesh: Mesh, sets: DisjointSets): void {
  const { sections, sectionNumbers, incidences, incidenceStart, incidenceCount } = mesh.data;
  const kinds = sections.map((section) => typeOf(section).kind);
  if (!kinds.includes('interface')) return;
  const solidAt = new Int32Array(mesh.nodeCount).fill(-1);
  for (let element = 0; element < mesh.elementCount; element++)
    if (kinds[sectionNumbers[element] - 1] === 'solid')
      for (let a = 0; a < incidenceCount[element]; a++) solidAt[incidences[incidenceStart[element] + a]] = element;
  for (let element = 0; element < mesh.elementCount; element++)
    if (kinds[sectionNumbers[element] - 1] === 'interface')
      for (const node of mesh.nodesAt(element)) if (solidAt[node] >= 0) sets.join(element, solidAt[node]);
}

export function findSkeleton(mesh: Mesh): Skeleton {
  const { incidences, incidenceStart, incidenceCount } = mesh.data;
  const sets = new DisjointSets(mesh.elementCount);
  joinAcrossFaces(mesh, sets);
  joinAcrossInterfaces(mesh, sets);
  const lastPartAt = new Int32Array(mesh.nodeCount).fill(-1);
  const isInPart = new Uint8Array(mesh.nodeCount);
  const nodesOf = (members: readonly number[], part: number): number[] => {
    const nodes: number[] = [];
    for (let k = 0; k < members.length; k++) {
      const first = incidenceStart[members[k]];
      for (let at = first; at < first + incidenceCount[members[k]]; at++) {
        const node = incidences[at];
        if (lastPartAt[node] === part) continue;
        nodes.push(node);
        lastPartAt[node] = part;
        isInPart[node] = 1;
      }
    }
    return nodes;
  };
  // Nothing joins a bar or a link to another element, so each is a set of its own.
  const isLine = ([element]: readonly number[]): boolean => incidenceCount[element] === 2;
  const all = sets.lists();
  const parts = all.filter((members) => !isLine(members)).map(nodesOf);
  const struts = all.filter(isLine).flatMap(([element]) => strutsOf(mesh, element));
  return { partsFrom: byNode(parts, ([node]) => node), isInPart, strutsFrom: byNode(struts, ({ nodes }) => nodes[0]) };
}
