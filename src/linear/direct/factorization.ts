import { loadLinearKernels } from '../../kernels/linear.js';
import type { TaskKind } from '../../parallel/task.js';
import { FactorAddresses, type FactorData } from './factor-data.js';

/**
 * A pivot of the scaled matrix counts as vanished below the first of these, which is a little above its round-off.
 * It is replaced by the second, so that the factor still serves an iteration on the true matrix.
 */
const DOUBLE_PIVOTS = [1e-13, 1e-8];
const SINGLE_PIVOTS = [1e-6, 1e-4];

/** Copies a panel's columns of the scaled matrix over zeros, and notes the panel's row of each column of the factor. */
function loadPanel({ matrix, symbolic, scales, values }: FactorData, panel: number, rowPositions: Int32Array): void {
  const { rows, equationOf, columnOf } = symbolic;
  const { start, entries } = matrix.pattern.neighbours;
  const { blockOf } = matrix.pattern;
  const source = matrix.values;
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
        const scale = scales[row];
        for (let column = from; column < to && column <= row; column++)
          values[target + column] = scales[column] * scale * source[at + stride * equationOf[column]];
      }
    }
  }
}

/** Left-looking: each panel gathers its updates in a fixed order, so threads do not change a single bit. */
export const factorization: TaskKind<FactorData> = {
  name: 'factorization',
  prepare(data, context) {
    const kernels = loadLinearKernels(data.memory);
    const at = new FactorAddresses(data);
    const { items, itemOf, incoming, segmentSource, segmentFirst, segmentEnd, firstColumn, firstRow, endRow } =
      data.symbolic;
    const rowPositions = data.rowPositions[context.thread];
    const scratch = data.scratch[context.thread].byteOffset;
    const [leastPivot, substitute] = at.single ? SINGLE_PIVOTS : DOUBLE_PIVOTS;

    const update = (panel: number, segment: number): void => {
      const source = segmentSource[segment];
      const row = segmentFirst[segment];
      kernels.updatePanel(
        at.single,
        at.valuesFrom(source, row),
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

    return (item) => {
      for (let i = items.start[item]; i < items.start[item + 1]; i++) {
        const panel = items.entries[i];
        kernels.clearBytes(at.valuesOf(panel), at.valuesOf(panel + 1) - at.valuesOf(panel));
        loadPanel(data, panel, rowPositions);
        for (let k = incoming.start[panel]; k < incoming.start[panel + 1]; k++) {
          const sourceItem = itemOf[segmentSource[incoming.entries[k]]];
          if (sourceItem !== item) context.awaitItem(sourceItem);
          update(panel, incoming.entries[k]);
        }
        const height = endRow[panel] - firstRow[panel];
        data.vanished[panel] = kernels.factorPanel(
          at.single,
          at.valuesOf(panel),
          at.width(panel),
          height,
          at.pivotsOf(panel),
          leastPivot,
          substitute,
          scratch,
        );
      }
    };
  },
};
