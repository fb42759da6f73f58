// P = (I − ω D⁻¹ A) P₀, where P₀ moves each aggregate as a rigid body: three translations, and three rotations about
// its centre.

import type { Lists } from '../../parallel/lists.js';
import type { LocalAxes } from '../system.js';
import type { Aggregation } from './aggregation.js';
import type { SmootherData } from './smoother.js';

export interface ProlongatorData extends Omit<Aggregation, 'support'> {
  readonly fine: SmootherData;
  /**
   * 0 where each point has one group, its displacement; 1 where it has two, a translation and a rotation. A right shift
   * by this takes a group to its point.
   */
  readonly pointShift: number;
  readonly positions: Float64Array;
  readonly localAxes: LocalAxes | undefined;
  /** The aggregates of each fine group, its own first; and a block of three rows by six for each. */
  readonly support: Lists;
  readonly values: Float32Array;
}

/** Builds the rows of P. */
export class ProlongatorRows {
  private readonly slotOf: Int32Array;
  private readonly block = new Float64Array(9);
  private readonly sums: Float64Array;

  constructor(private readonly data: ProlongatorData) {
    const { start } = data.support;
    let longest = 0;
    for (let row = 0; row + 1 < start.length; row++) longest = Math.max(longest, start[row + 1] - start[row]);
    this.slotOf = new Int32Array(data.centres.length / 3);
    this.sums = new Float64Array(18 * (longest + 1));
  }

  /** Writes one block row of P. `damping` is ω times the scale of the hierarchy. */
  build(row: number, damping: number): void {
    const { slotOf, sums, block } = this;
    const { support, values, aggregateOf, pointShift, fine } = this.data;
    const { neighbours, blockOf } = fine.matrix.pattern;
    const matrix = fine.matrix.values;
    const first = support.start[row];
    const count = support.start[row + 1] - first;
    if (count === 0) return;
    for (let slot = 0; slot < count; slot++) slotOf[support.entries[first + slot]] = slot;
    for (let k = 0; k < 18 * (count + 1); k++) sums[k] = 0;

    for (let k = neighbours.start[row]; k < neighbours.start[row + 1]; k++) {
      const column = neighbours.entries[k];
      const aggregate = aggregateOf[column >> pointShift];
      if (aggregate < 0) continue;
      // A weak neighbour is taken to move with the row's own aggregate. That keeps P sparse, and rigid motions exact.
      const slot =
        slotOf[aggregate] < count && support.entries[first + slotOf[aggregate]] === aggregate ? slotOf[aggregate] : 0;
      const at = 9 * (blockOf[k] < 0 ? ~blockOf[k] : blockOf[k]);
      const across = blockOf[k] < 0 ? 3 : 1;
      for (let i = 0; i < 3; i++) {
        const source = at + (4 - across) * i;
        block[3 * i] = matrix[source];
        block[3 * i + 1] = matrix[source + across];
        block[3 * i + 2] = matrix[source + 2 * across];
      }
      this.addMotion(column, support.entries[first + slot], 18 * slot);
    }

    for (let k = 0; k < 9; k++) block[k] = k % 4 === 0 ? fine.matrix.free[3 * row + k / 4] : 0;
    this.addMotion(row, support.entries[first], 18 * count);
    const { inverses } = fine;
    for (let i = 0; i < 3; i++) {
      const x = damping * inverses[12 * row + 4 * i];
      const y = damping * inverses[12 * row + 4 * i + 1];
      const z = damping * inverses[12 * row + 4 * i + 2];
      for (let slot = 0; slot < count; slot++) {
        for (let j = 0, at = 18 * slot; j < 6; j++, at++) {
          const rigid = slot === 0 ? sums[18 * count + 6 * i + j] : 0;
          values[18 * (first + slot) + 6 * i + j] = rigid - (x * sums[at] + y * sums[at + 6] + z * sums[at + 12]);
        }
      }
    }
  }

  /** Adds `block` times the six rigid motions of an aggregate, as they move one group, to the sums at `to`. */
  private addMotion(group: number, aggregate: number, to: number): void {
    const { block, sums } = this;
    const { positions, centres, pointShift, localAxes } = this.data;
    if (group & pointShift) {
      for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) sums[to + 6 * i + 3 + j] += block[3 * i + j];
      return;
    }
    if (localAxes && localAxes.offsets[group] >= 0) turnToGlobal(block, localAxes.axes, localAxes.offsets[group]);
    const point = 3 * (group >> pointShift);
    const dx = positions[point] - centres[3 * aggregate];
    const dy = positions[point + 1] - centres[3 * aggregate + 1];
    const dz = positions[point + 2] - centres[3 * aggregate + 2];
    for (let i = 0, at = to; i < 9; i += 3, at += 6) {
      const x = block[i];
      const y = block[i + 1];
      const z = block[i + 2];
      sums[at] += x;
      sums[at + 1] += y;
      sums[at + 2] += z;
      sums[at + 3] += dy * z - dz * y;
      sums[at + 4] += dz * x - dx * z;
      sums[at + 5] += dx * y - dy * x;
    }
  }
}

/** Makes a block act on global components in place of local ones. */
function turnToGlobal(block: Float64Array, axes: Float64Array, at: number): void {
  for (let i = 0; i < 9; i += 3) {
    const x = block[i];
    const y = block[i + 1];
    const z = block[i + 2];
    for (let j = 0; j < 3; j++) block[i + j] = x * axes[at + j] + y * axes[at + 3 + j] + z * axes[at + 6 + j];
  }
}
