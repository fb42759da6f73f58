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
      this.addMotion(matrix, at, blockOf[k] < 0 ? 3 : 1, column, support.entries[first + slot], 18 * slot);
    }

    for (let k = 0; k < 9; k++) block[k] = k % 4 === 0 ? fine.matrix.free[3 * row + k / 4] : 0;
    this.addMotion(block, 0, 1, row, support.entries[first], 18 * count);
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

  /**
   * Adds a block times the six rigid motions of an aggregate, as they move one group, to the sums at `to`. The entries of a
   * row of the block lie `across` apart: 1, or 3 in a mirror image.
   */
  private addMotion(
    blocks: Float64Array,
    at: number,
    across: number,
    group: number,
    aggregate: number,
    to: number,
  ): void {
    const { sums } = this;
    const { positions, centres, pointShift, localAxes } = this.data;
    const point = 3 * (group >> pointShift);
    const dx = positions[point] - centres[3 * aggregate];
    const dy = positions[point + 1] - centres[3 * aggregate + 1];
    const dz = positions[point + 2] - centres[3 * aggregate + 2];
    const firstAxis = localAxes ? localAxes.offsets[group] : -1;
    for (let source = at, target = to; target < to + 18; source += 4 - across, target += 6) {
      let x = blocks[source];
      let y = blocks[source + across];
      let z = blocks[source + 2 * across];
      if (group & pointShift) {
        sums[target + 3] += x;
        sums[target + 4] += y;
        sums[target + 5] += z;
        continue;
      }
      if (localAxes && firstAxis >= 0) {
        // The block must act on global components in place of local ones.
        const { axes } = localAxes;
        const globalX = x * axes[firstAxis] + y * axes[firstAxis + 3] + z * axes[firstAxis + 6];
        const globalY = x * axes[firstAxis + 1] + y * axes[firstAxis + 4] + z * axes[firstAxis + 7];
        z = x * axes[firstAxis + 2] + y * axes[firstAxis + 5] + z * axes[firstAxis + 8];
        x = globalX;
        y = globalY;
      }
      sums[target] += x;
      sums[target + 1] += y;
      sums[target + 2] += z;
      sums[target + 3] += dy * z - dz * y;
      sums[target + 4] += dz * x - dx * z;
      sums[target + 5] += dx * y - dy * x;
    }
  }
}
