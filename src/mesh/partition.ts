// Recursive coordinate bisection of the elements of a mesh.

import type { CellMesh } from './cell.js';

/** Returns x, y and z of the mean of the nodes of each element. */
export function findCentres(mesh: CellMesh): Float64Array {
  const { coordinates } = mesh.data;
  const centres = new Float64Array(3 * mesh.elementCount);
  for (let element = 0; element < mesh.elementCount; element++) {
    const nodes = mesh.nodesAt(element);
    for (let a = 0; a < nodes.length; a++) {
      for (let i = 0; i < 3; i++) centres[3 * element + i] += coordinates[3 * nodes[a] + i] / nodes.length;
    }
  }
  return centres;
}

/** Halves a set of elements across its longest direction until each piece has at most `size`, and adds the pieces to a list. */
export function bisect(elements: Int32Array, centres: Float64Array, size: number, pieces: Int32Array[]): void {
  if (elements.length <= size) {
    pieces.push(elements.sort());
    return;
  }
  const [low, high] = [new Float64Array(3).fill(Infinity), new Float64Array(3).fill(-Infinity)];
  for (let k = 0; k < elements.length; k++) {
    for (let i = 0; i < 3; i++) {
      low[i] = Math.min(low[i], centres[3 * elements[k] + i]);
      high[i] = Math.max(high[i], centres[3 * elements[k] + i]);
    }
  }
  const extents = high.map((value, i) => value - low[i]);
  const axis = extents.indexOf(Math.max(...extents));
  // Packing a rounded coordinate above the element's index lets the native numeric sort do the work.
  const keys = new Float64Array(elements.length);
  const scale = extents[axis] > 0 ? 2 ** 20 / extents[axis] : 0;
  for (let k = 0; k < keys.length; k++)
    keys[k] = Math.round((centres[3 * elements[k] + axis] - low[axis]) * scale) * 2 ** 31 + elements[k];
  keys.sort();
  for (let k = 0; k < keys.length; k++) elements[k] = keys[k] - Math.floor(keys[k] / 2 ** 31) * 2 ** 31;
  const blockCount = Math.ceil(elements.length / size);
  const middle = Math.round((elements.length * (blockCount >> 1)) / blockCount);
  bisect(elements.subarray(0, middle), centres, size, pieces);
  bisect(elements.subarray(middle), centres, size, pieces);
}
