import { loadLinearKernels } from '../../kernels/linear.js';
import type { TaskKind } from '../../parallel/task.js';
import { FactorAddresses, type FactorData } from './factor-data.js';

/**
 * A pivot of the scaled matrix counts as vanished below the first of these, which is a little above its round-off.
 * It is replaced by the second, so that the factor still serves an iteration on the true matrix.
 */
const DOUBLE_PIVOTS = [1e-13, 1e-8];
const SINGLE_PIVOTS = [1e-6, 1e-4];

/** Copies a panel's columns of the scaled matrix, and notes the panel's row of each column of the factor. */
function loadPanel({ matrix, symbolic, scales, values }: FactorData, panel: number, rowPositions: Int32Array): void {
  const { rows, equationOf, columnOf } = symbolic;
  const { start, entries } = matrix.pattern.neighbours;
  const { blockOf } = matrix.pattern;
  const first = symbolic.firstColumn[panel];
  const width = symbolic.firstColumn[panel + 1] - first;
  const offset = symbolic.offsets[panel];
  const firstRow = symbolic.firstRow[panel];
  for (let row = firstRow; row < symbolic.endRow[panel]; row++) rowPositions[rows[row]] = row - firstRow;
  values.fill(0, offset, symbolic.offsets[panel + 1]);
  for (let column = first; column < first + width; column++) {
    const group = (equationOf[column] / 3) | 0;
    const axis = equationOf[column] - 3 * group;
    const scale = scales[column];
    for (let k = start[group], end = start[group + 1]; k < end; k++) {
      const source = blockOf[k] < 0 ? 9 * ~blockOf[k] + axis : 9 * blockOf[k] + 3 * axis;
      const stride = blockOf[k] < 0 ? 3 : 1;
      for (let j = 0; j < 3; j++) {
        const row = columnOf[3 * entries[k] + j];
        if (row < column) continue;
        values[offset + rowPositions[row] * width + column - first] =
          scale * scales[row] * matrix.values[source + stride * j];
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
