import { loadLinearKernels } from '../../kernels/linear.js';
import type { TaskKind } from '../../parallel/task.js';
import { FactorAddresses, type FactorData, type Reals } from './factor-data.js';

/**
 * A pivot of the scaled matrix counts as vanished below the first of these, which is a little above its round-off.
 * It is replaced by the second, so that the factor still serves an iteration on the true matrix.
 */
export const DOUBLE_PIVOTS = [1e-13, 1e-8];
const SINGLE_PIVOTS = [1e-6, 1e-4];

/**
 * Adds a panel's columns of a scaled matrix to a triangle, and notes the panel's row of each column of the factor.
 * The stored entry ij counts as `direct` times entry ji, and a mirrored one as `mirrored` times itself.
 */
function loadPanel(
  { matrix, symbolic, scales }: FactorData,
  panel: number,
  rowPositions: Int32Array,
  source: Float64Array,
  values: Reals,
  direct: number,
  mirrored: number,
): void {
  const { rows, equationOf, columnOf } = symbolic;
  const { start, entries } = matrix.pattern.neighbours;
  const { blockOf } = matrix.pattern;
  const first = symbolic.firstColumn[panel];
  const end = symbolic.firstColumn[panel + 1];
  const offset = symbolic.offsets[panel] - first;
  const firstRow = symbolic.firstRow[panel];
  for (let row = firstRow, last = symbolic.endRow[panel]; row < last; row++) rowPositions[rows[row]] = row - firstRow;
  // The columns of one group follow each other, and share their neighbours.
  for (let from = first, to = first; from < end; from = to) {
    const group = (equationOf[from] / 3) | 0;
    while (to < end && ((equationOf[to] / 3) | 0) === group) to++;
    for (let k = start[group], last = start[group + 1]; k < last; k++) {
      const block = blockOf[k];
      const stride = block < 0 ? 1 : 3;
      for (let j = 0; j < 3; j++) {
        const row = columnOf[3 * entries[k] + j];
        if (row < from) continue;
        const target = offset + rowPositions[row] * (end - first);
        const at = (block < 0 ? 9 * ~block + 3 * j : 9 * block + j) - 3 * group * stride;
        const scale = scales[row] * (block < 0 ? mirrored : direct);
        for (let column = from; column < to && column <= row; column++)
          values[target + column] += scales[column] * scale * source[at + stride * equationOf[column]];
      }
    }
  }
}

/**
 * The numerical factorization is left-looking: each panel gathers its updates in a fixed order, so the number of
 * threads does not change a single bit.
 */
export const factorization: TaskKind<FactorData> = {
  name: 'factorization',
  prepare(data, context) {
    const kernels = loadLinearKernels(data.memory);
    const { matrix, values, upperValues } = data;
    const lower = new FactorAddresses(data, values);
    const upper = new FactorAddresses(data, upperValues);
    const isPair = values.byteOffset !== upperValues.byteOffset;
    const { items, itemOf, incoming, segmentSource, segmentFirst, segmentEnd, firstColumn, firstRow, endRow } =
      data.symbolic;
    const rowPositions = data.rowPositions[context.thread];
    const scratch = data.scratch[context.thread].byteOffset;
    const [leastPivot, substitute] = lower.single ? SINGLE_PIVOTS : DOUBLE_PIVOTS;

    const update = (panel: number, segment: number, at: FactorAddresses, partner: FactorAddresses): void => {
      const source = segmentSource[segment];
      const row = segmentFirst[segment];
      kernels.updatePanel(
        at.single,
        at.valuesFrom(source, row),
        partner.valuesFrom(source, row),
        at.width(source),
        at.pivotsOf(source),
        at.rowsFrom(row),
        endRow[source] - row,
        segmentEnd[segment] - row,
        at.valuesOf(panel),
        at.width(panel),
        firstColumn[panel],
        rowPositions.byteOffset,
        scratch,
      );
    };

    const load = (panel: number, at: FactorAddresses, triangle: Reals, sign: number): void => {
      kernels.clearBytes(at.valuesOf(panel), at.valuesOf(panel + 1) - at.valuesOf(panel));
      loadPanel(data, panel, rowPositions, matrix.values, triangle, 1, 1);
      const { offsets } = data.symbolic;
      for (let k = 0, width = at.width(panel); k < width; k++)
        if (data.springs[firstColumn[panel] + k]) triangle[offsets[panel] + k * (width + 1)] += 1;
      if (isPair && matrix.skew) loadPanel(data, panel, rowPositions, matrix.skew.values, triangle, -sign, sign);
    };

    const finish = (panel: number): number => {
      const height = endRow[panel] - firstRow[panel];
      const width = lower.width(panel);
      const own = lower.valuesOf(panel);
      const pivots = lower.pivotsOf(panel);
      return isPair
        ? kernels.factorPanelPair(own, upper.valuesOf(panel), width, height, pivots, leastPivot, substitute, scratch)
        : kernels.factorPanel(lower.single, own, width, height, pivots, leastPivot, substitute, scratch);
    };

    return (item) => {
      for (let i = items.start[item]; i < items.start[item + 1]; i++) {
        const panel = items.entries[i];
        load(panel, lower, values, 1);
        if (isPair) load(panel, upper, upperValues, -1);
        for (let k = incoming.start[panel]; k < incoming.start[panel + 1]; k++) {
          const sourceItem = itemOf[segmentSource[incoming.entries[k]]];
          if (sourceItem !== item) context.awaitItem(sourceItem);
          update(panel, incoming.entries[k], lower, upper);
          if (isPair) update(panel, incoming.entries[k], upper, lower);
        }
        data.vanished[panel] = finish(panel);
      }
    };
  },
};
