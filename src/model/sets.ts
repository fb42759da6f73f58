// The named sets of a mesh that was read or generated.

import { FACES_PER_ELEMENT } from '../mesh/faces.js';
import { ModelError } from './checks.js';
import type { MeshSet, NumberedMesh } from './mesh-data.js';

type FaceGroups = { elements: number[]; face: number }[];

const MOST_NAMES_SHOWN = 12;

/** Returns the sets of a name, ignoring case. Sets of different kinds may share a name. */
export function setsNamed(mesh: NumberedMesh, name: string): MeshSet[] {
  return mesh.sets.all(name);
}

export function describeSets(mesh: NumberedMesh): string {
  const names = [...new Set(mesh.data.source?.sets.map(({ name }) => `"${name}"`))];
  const rest = names.length > MOST_NAMES_SHOWN ? ` and ${names.length - MOST_NAMES_SHOWN} more` : '';
  return names.length === 0 ? '' : `; the mesh has ${names.slice(0, MOST_NAMES_SHOWN).join(', ')}${rest}`;
}

/** Returns the set of this name, trying the kinds in their order, and throws if there is none. */
function findSet(mesh: NumberedMesh, name: string, ...kinds: readonly MeshSet['of'][]): MeshSet {
  const sets = setsNamed(mesh, name);
  const [found] = kinds.flatMap((kind) => sets.filter(({ of }) => of === kind));
  if (found) return found;
  if (sets.length > 0) throw new ModelError(`the set "${name}" holds ${sets[0].of}, and ${kinds[0]} are needed here`);
  throw new ModelError(`there is no set named "${name}"${describeSets(mesh)}`);
}

export function nodesOfSet(mesh: NumberedMesh, name: string): number[] {
  const { of, members } = findSet(mesh, name, 'nodes', 'faces', 'elements');
  if (of === 'nodes') return Array.from(members, (node) => mesh.nodes.numberOf(node));
  const found = new Set<number>();
  for (const member of members) {
    const element = of === 'faces' ? Math.floor(member / FACES_PER_ELEMENT) : member;
    const nodes = mesh.nodesAt(element);
    const places =
      of === 'faces' ? (mesh.typeAt(element)?.faces[member % FACES_PER_ELEMENT]?.nodes ?? []) : nodes.keys();
    for (const place of places) found.add(nodes[place]);
  }
  return Array.from(Int32Array.from(found).sort(), (node) => mesh.nodes.numberOf(node));
}

export function elementsOfSet(mesh: NumberedMesh, name: string): number[] {
  return Array.from(findSet(mesh, name, 'elements').members, (element) => mesh.elements.numberOf(element));
}

function groupFaces(mesh: NumberedMesh, faces: Iterable<number>): FaceGroups {
  const groups = Array.from({ length: FACES_PER_ELEMENT }, (_, k) => ({ elements: [] as number[], face: k + 1 }));
  for (const face of faces)
    groups[face % FACES_PER_ELEMENT].elements.push(mesh.elements.numberOf(Math.floor(face / FACES_PER_ELEMENT)));
  return groups.filter(({ elements }) => elements.length > 0);
}

/** The outer faces whose corners are all among these nodes. */
export function facesWithin(mesh: NumberedMesh, nodes: readonly number[]): FaceGroups {
  const faces = mesh.outerFaces.within(mesh.nodes.indicesOf(nodes));
  if (faces.length === 0) throw new ModelError('no outer face of a solid has all its corners among these nodes');
  return groupFaces(mesh, faces);
}

export function facesOfSet(mesh: NumberedMesh, name: string): FaceGroups {
  const { of, members } = findSet(mesh, name, 'faces', 'nodes');
  return of === 'faces' ? groupFaces(mesh, members) : facesWithin(mesh, nodesOfSet(mesh, name));
}
