// Writes an imported mesh as WARP3D input, or as a grid for a viewer.

import { FACES_PER_ELEMENT } from '../mesh/faces.js';
import type { Mesh } from '../model/mesh.js';
import type { MeshSet } from '../model/mesh-data.js';
import type { ElementType } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import type { Content } from './files.js';
import { gridFile } from './vtu.js';

/** WARP3D reads only this many characters of a line, and of the name of a list. */
const [LINE_LENGTH, NAME_LENGTH] = [72, 24];

interface NamedList {
  readonly name: string;
  readonly of: 'nodes' | 'elements';
  readonly indices: readonly number[];
}

/**
 * Turns the sets of a mesh into lists. A set of faces gives a list of its nodes, and a list of elements for each face
 * number.
 */
function listsOf(mesh: Mesh): NamedList[] {
  const sets = mesh.data.source?.sets ?? [];
  const has = (name: string, kinds: readonly MeshSet['of'][]): boolean =>
    sets.some((set) => kinds.includes(set.of) && set.name.toLowerCase() === name.toLowerCase());
  return sets.flatMap(({ name, of, members }): NamedList[] => {
    if (of === 'nodes') return [{ name, of, indices: [...members] }];
    if (of === 'elements')
      return [{ name: has(name, ['nodes', 'faces']) ? `${name}_elements` : name, of, indices: [...members] }];
    const byFace = Array.from({ length: FACES_PER_ELEMENT }, (_, face): NamedList => {
      const indices = [...members]
        .filter((member) => member % FACES_PER_ELEMENT === face)
        .map((member) => Math.floor(member / FACES_PER_ELEMENT));
      return { name: `${name}_face${face + 1}`, of: 'elements', indices };
    });
    const nodes: NamedList[] = has(name, ['nodes'])
      ? []
      : [{ name, of: 'nodes', indices: mesh.nodes.indicesOf(mesh.nodeSet(name)) }];
    return [...nodes, ...byFace.filter(({ indices }) => indices.length > 0)];
  });
}

function* continued(start: string, words: Iterable<string>): Content {
  let line = start;
  for (const word of words) {
    if (line.length + word.length + 2 > LINE_LENGTH) {
      yield `${line},\n`;
      line = ' ';
    }
    line += ` ${word}`;
  }
  yield `${line}\n`;
}

function* runsOf(indices: readonly number[]): Generator<string> {
  for (let first = 0, last = 0; first < indices.length; first = ++last) {
    while (indices[last + 1] === indices[last] + 1) last++;
    yield last > first ? `${indices[first] + 1}-${indices[last] + 1}` : `${indices[first] + 1}`;
  }
}

/** The lists, with a name for each that a deck can quote and WARP3D can tell from the others. */
export function warp3dLists(mesh: Mesh): (NamedList & { readonly written: string })[] {
  const byType = new Map<string, NamedList & { readonly indices: number[] }>();
  const add = (name: string, index: number): number =>
    cached(byType, name, () => ({ name, of: 'elements' as const, indices: [] })).indices.push(index);
  for (let index = 0; index < mesh.elementCount; index++) {
    const { name, asBrick } = mesh.typeAt(index) as ElementType;
    add(asBrick?.type ?? name, index);
    if (mesh.fileRuleAt(index)) add(`order_${mesh.fileRuleAt(index)}`, index);
  }
  const taken = new Set<string>();
  return [...byType.values(), ...listsOf(mesh)].map((list) => {
    const plain = list.name.replace(/[^\w.+\- ]/g, '_');
    let written = plain.slice(0, NAME_LENGTH);
    for (let count = 2; taken.has(written.toLowerCase()); count++)
      written = `${plain.slice(0, NAME_LENGTH - 1 - `${count}`.length)}_${count}`;
    taken.add(written.toLowerCase());
    return { ...list, written };
  });
}

/**
 * Writes a mesh as WARP3D input. Nodes and elements are numbered from 1 without gaps, in the order of their own
 * numbers.
 */
export function* warp3dMesh(mesh: Mesh): Content {
  yield 'c  A mesh for *input. Give its elements a type and a material after it;\nc  there is a list of the elements of each type.\n';
  yield `*echo off\nnumber of nodes ${mesh.nodeCount} elements ${mesh.elementCount}\ncoordinates\n`;
  const written = (value: number): string => String(value).replace(/^(-?\d+)e/, '$1.0e');
  for (let node = 0; node < mesh.nodeCount; node++)
    yield* continued(`${node + 1}`, Array.from(mesh.data.coordinates.subarray(3 * node, 3 * node + 3), written));
  yield 'incidences\n';
  for (let index = 0; index < mesh.elementCount; index++) {
    const nodes = mesh.nodesAt(index);
    yield* continued(
      `${index + 1}`,
      Array.from(mesh.typeAt(index)?.asBrick?.nodes ?? nodes.keys(), (place) => `${nodes[place] + 1}`),
    );
  }
  for (const { written: name, indices } of warp3dLists(mesh)) yield* continued(`list "${name}"`, runsOf(indices));
}

/** Writes a CSV table from the new numbers to the original ones, for a mesh whose numbers had gaps. */
export function* numberTable(mesh: Mesh): Content {
  yield 'kind,number,original\n';
  for (const [index, number] of mesh.nodeNumbers.entries()) yield `node,${index + 1},${number}\n`;
  for (const [index, number] of mesh.elementNumbers.entries()) yield `element,${index + 1},${number}\n`;
}

/** Writes a mesh as a VTK grid, in which each set is a field that is 1 on its members. */
export function meshGrid(mesh: Mesh): Content {
  const lists = listsOf(mesh);
  const [atNodes, atElements] = (['nodes', 'elements'] as const).map((kind) =>
    lists
      .filter(({ of }) => of === kind)
      .map(({ name, indices }) => {
        const values = new Uint8Array(mesh[kind].count);
        for (const index of indices) values[index] = 1;
        return [`set ${name}`, { width: 1, values }] as const;
      }),
  );
  return gridFile(mesh, atNodes, atElements);
}
