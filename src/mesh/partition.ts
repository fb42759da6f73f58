// Recursive coordinate bisection of the elements of a mesh.

import type { CellMesh } from './cell.js';

/** A selection that takes more rounds than this has met an order that defeats it, and ends by sorting. */
const MOST_ROUNDS = 24;

/** Returns x, y and z of the mean of the nodes of each element. */
export function findCentres(mesh: CellMesh): Float64Array {
  const { coordinates } = mesh.data;
  const centres = new Float64Array(3 * mesh.elementCount);
  for (let element = 0; element < mesh.elementCount; element++) {
    const nodes = mesh.nodesAt(element);
    const count = nodes.length;
    for (let i = 0; i < 3; i++) {
      let mean = 0;
      for (let a = 0; a < count; a++) mean += coordinates[3 * nodes[a] + i] / count;
      centres[3 * element + i] = mean;
    }
  }
  return centres;
}

/** Returns the axis along which the centres of some elements spread most, with their least value and spread on it. */
function longestDirection(elements: Int32Array, centres: Float64Array): { axis: number; low: number; extent: number } {
  let longest = { axis: 0, low: 0, extent: -1 };
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let k = 0; k < elements.length; k++) {
      const value = centres[3 * elements[k] + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (high - low > longest.extent) longest = { axis, low, extent: high - low };
  }
  return longest;
}

/** Moves the `rank` least of some distinct keys to the front, by the selection of Hoare (1961). */
function selectLeast(keys: Float64Array, rank: number): void {
  for (let first = 0, last = keys.length - 1, rounds = 0; first < last; rounds++) {
    if (rounds === MOST_ROUNDS) {
      keys.subarray(first, last + 1).sort();
      return;
    }
    const pivot = keys[rank];
    let up = first;
    let down = last;
    while (up <= down) {
      while (keys[up] < pivot) up++;
      while (keys[down] > pivot) down--;
      if (up > down) break;
      const key = keys[up];
      keys[up++] = keys[down];
      keys[down--] = key;
    }
    if (down < rank) first = up;
    if (rank < up) last = down;
  }
}

/** Halves a set of elements across its longest direction until each piece has at most `size`, and adds the pieces to a list. */
export function bisect(elements: Int32Array, centres: Float64Array, size: number, pieces: Int32Array[]): void {
  if (elements.length <= size) {
    pieces.push(elements.sort());
    return;
  }
  const { axis, low, extent } = longestDirection(elements, centres);
  // A key packs a rounded coordinate above the element's index, so no two are equal.
  const keys = new Float64Array(elements.length);
  const scale = extent > 0 ? 2 ** 20 / extent : 0;
  for (let k = 0; k < keys.length; k++)
    keys[k] = Math.round((centres[3 * elements[k] + axis] - low) * scale) * 2 ** 31 + elements[k];
  const blockCount = Math.ceil(elements.length / size);
  const middle = Math.round((elements.length * (blockCount >> 1)) / blockCount);
  selectLeast(keys, middle);
  for (let k = 0; k < keys.length; k++) elements[k] = keys[k] - Math.floor(keys[k] / 2 ** 31) * 2 ** 31;
  bisect(elements.subarray(0, middle), centres, size, pieces);
  bisect(elements.subarray(middle), centres, size, pieces);
}
