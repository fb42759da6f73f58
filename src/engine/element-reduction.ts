import { type Lists, listAt } from '../parallel/lists.js';
import type { Frames } from './constraint-map.js';

/** Turns an element's matrix from its nodes in global axes to its groups of equations: Tᵀ K T. */
export class ElementReduction {
  private merged = new Float64Array(0);

  constructor(
    private readonly nodes: Lists,
    private readonly groups: Lists,
    private readonly frames: Frames,
  ) {}

  /** May change `matrix`, and returns either it or scratch space. */
  reduce(slot: number, matrix: Float64Array): Float64Array {
    const { nodes, groups, frames } = this;
    const first = nodes.start[slot];
    const count = nodes.start[slot + 1] - first;
    const groupCount = groups.start[slot + 1] - groups.start[slot];
    let isPlain = groupCount === count;
    for (let a = 0; a < count && frames.axes.length > 0; a++) isPlain &&= frames.offsets[nodes.entries[first + a]] < 0;
    if (isPlain) return matrix;
    fillUpperBlocks(matrix, count);
    for (let a = 0; a < count; a++) {
      const frame = frames.offsets[nodes.entries[first + a]];
      for (let b = 0; b < count && frame >= 0; b++) {
        for (let k = 0; k < 3; k++) rotate(frames.axes, frame, matrix, 9 * (a * count + b) + k, 3);
        for (let k = 0; k < 3; k++) rotate(frames.axes, frame, matrix, 9 * (b * count + a) + 3 * k, 1);
      }
    }
    return groupCount === count ? matrix : this.mergeRepeatedNodes(listAt(nodes, slot), groupCount, matrix);
  }

  private mergeRepeatedNodes(nodes: Int32Array, groupCount: number, matrix: Float64Array): Float64Array {
    if (this.merged.length < matrix.length) this.merged = new Float64Array(matrix.length);
    const merged = this.merged.fill(0);
    const distinct = [...new Set(nodes)];
    const places = nodes.map((node) => distinct.indexOf(node));
    for (let a = 0, source = 0; a < nodes.length; a++) {
      for (let b = 0; b < nodes.length; b++) {
        const target = 9 * (places[a] * groupCount + places[b]);
        for (let k = 0; k < 9; k++) merged[target + k] += matrix[source++];
      }
    }
    return merged;
  }
}

function fillUpperBlocks(matrix: Float64Array, count: number): void {
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) {
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++) matrix[9 * (b * count + a) + 3 * j + i] = matrix[9 * (a * count + b) + 3 * i + j];
    }
  }
}

/** Takes three entries, `stride` apart, into the local axes at `frame`. */
function rotate(axes: Float64Array, frame: number, values: Float64Array, first: number, stride: number): void {
  const x = values[first];
  const y = values[first + stride];
  const z = values[first + 2 * stride];
  for (let i = 0; i < 3; i++)
    values[first + i * stride] = axes[frame + 3 * i] * x + axes[frame + 3 * i + 1] * y + axes[frame + 3 * i + 2] * z;
}
