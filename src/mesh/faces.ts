// Finds which solid elements share a face.

import { cached } from '../parallel/cached.js';
import type { Cell, CellMesh } from './cell.js';

/** Tables by element and face have this many entries for each element, whatever its cell type. */
export const FACES_PER_ELEMENT = 6;
export const OUTSIDE = -1;
/** Marks a face that the element does not have, or that is collapsed to a line. */
const NO_FACE = -2;
/** It lies above the index of every node. */
const NO_NODE = 2 ** 30 - 1;

/** Returns the corners of a face, as positions in the cell's list of nodes. They come first among the face's nodes. */
export const cornersOf = ({ faces }: Cell, face: number): readonly number[] =>
  faces[face].nodes.slice(0, faces[face].cornerCount);

/**
 * Writes the three lowest distinct corner nodes of a face at `key[at]`; they tell it from all other faces. Returns
 * false if the face has fewer than three distinct corners.
 */
export function findFaceKey(
  nodes: ArrayLike<number>,
  corners: readonly number[],
  key: Int32Array,
  at: number,
): boolean {
  let first = NO_NODE;
  let second = NO_NODE;
  let third = NO_NODE;
  for (let k = 0; k < corners.length; k++) {
    const node = nodes[corners[k]];
    if (node >= third || node === second || node === first) continue;
    third = Math.max(second, node);
    second = Math.max(first, Math.min(second, node));
    first = Math.min(first, node);
  }
  key[at] = first;
  key[at + 1] = second;
  key[at + 2] = third;
  return third !== NO_NODE;
}

/** For each element and face, the index of the element beyond it, or `OUTSIDE` or `NO_FACE`. */
export function findNeighbours(mesh: CellMesh): Int32Array {
  const neighbours = new Int32Array(FACES_PER_ELEMENT * mesh.elementCount).fill(NO_FACE);
  const keys = new Int32Array(3 * neighbours.length);
  // Faces with the same lowest node form a linked list, so a face is compared with only a few others.
  const [heads, links] = [new Int32Array(mesh.nodeCount).fill(-1), new Int32Array(neighbours.length)];
  const cornersOfType = new Map<Cell, (readonly number[])[]>();
  for (let element = 0; element < mesh.elementCount; element++) {
    const type = mesh.typeAt(element);
    if (!type) continue;
    const nodes = mesh.nodesAt(element);
    const corners = cached(cornersOfType, type, () => type.faces.map((_, face) => cornersOf(type, face)));
    for (let face = 0; face < corners.length; face++) {
      const place = FACES_PER_ELEMENT * element + face;
      if (!findFaceKey(nodes, corners[face], keys, 3 * place)) continue;
      let other = heads[keys[3 * place]];
      while (other >= 0 && (keys[3 * other + 1] !== keys[3 * place + 1] || keys[3 * other + 2] !== keys[3 * place + 2]))
        other = links[other];
      neighbours[place] = other < 0 ? OUTSIDE : Math.floor(other / FACES_PER_ELEMENT);
      if (other >= 0) neighbours[other] = element;
      links[place] = heads[keys[3 * place]];
      heads[keys[3 * place]] = place;
    }
  }
  return neighbours;
}
