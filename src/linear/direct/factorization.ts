import { loadLinearKernels } from '../../kernels/linear.js';
import type { TaskKind } from '../../parallel/task.js';
import type { CompactData } from './compact-data.js';
import { FactorAddresses, type FactorData, panelOffset, type Reals } from './factor-data.js';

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
  const offset = panelOffset(symbolic, panel) - first;
  const firstRow = symbolic.firstRow[panel];
  for (let row = firstRow, last = symbolic.endRow[panel]; row < last; row++) rowPositions[rows[row]] = row - firstRow;
  const width = end - first;
  // The columns of one group follow each other, and share their neighbours.
  for (let from = first, to = first; from < end; from = to) {
    const group = (equationOf[from] / 3) | 0;
    while (to < end && equationOf[to] < 3 * group + 3 && equationOf[to] >= 3 * group) to++;
    // An equation that has no column here adds zeros to one that has.
    const x = columnOf[3 * group] >= from ? columnOf[3 * group] : -1;
    const y = columnOf[3 * group + 1] >= from && columnOf[3 * group + 1] < to ? columnOf[3 * group + 1] : -1;
    const z = columnOf[3 * group + 2] >= from && columnOf[3 * group + 2] < to ? columnOf[3 * group + 2] : -1;
    const xScale = x < 0 ? 0 : scales[x];
    const yScale = y < 0 ? 0 : scales[y];
    const zScale = z < 0 ? 0 : scales[z];
    const xPlace = offset + Math.max(x, from);
    const yPlace = offset + Math.max(y, from);
    const zPlace = offset + Math.max(z, from);
    for (let k = start[group], last = start[group + 1]; k < last; k++) {
      const neighbour = 3 * entries[k];
      if (Math.max(columnOf[neighbour], columnOf[neighbour + 1], columnOf[neighbour + 2]) < from) continue;
      const block = blockOf[k];
      const across = block < 0 ? 1 : 3;
      const sign = block < 0 ? mirrored : direct;
      for (let j = 0, at = 9 * (block < 0 ? ~block : block); j < 3; j++, at += 4 - across) {
        const row = columnOf[neighbour + j];
        if (row < from) continue;
        const target = rowPositions[row] * width;
        const scale = sign * scales[row];
        values[target + xPlace] += xScale * scale * source[at];
        values[target + yPlace] += yScale * scale * source[at + across];
        values[target + zPlace] += zScale * scale * source[at + 2 * across];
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
      for (let k = 0, width = at.width(panel); k < width; k++)
        if (data.springs[firstColumn[panel] + k]) triangle[panelOffset(data.symbolic, panel) + k * (width + 1)] += 1;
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

    const pack = (panel: number, { isShort, panels, inverseRoots, packing }: CompactData): void =>
      kernels.packPanel(
        lower.single,
        lower.valuesOf(panel),
        lower.width(panel),
        endRow[panel] - firstRow[panel],
        lower.pivotsOf(panel),
        +isShort,
        panels[panel],
        inverseRoots.byteOffset + 4 * firstColumn[panel],
        packing[context.thread].byteOffset,
      );

    return (item) => {
      for (let i = items.start[item]; i < items.start[item + 1]; i++) {
        const panel = items.entries[i];
        if (!data.isDue[panel]) continue;
        load(panel, lower, values, 1);
        if (isPair) load(panel, upper, upperValues, -1);
        for (let k = incoming.start[panel]; k < incoming.start[panel + 1]; k++) {
          const sourceItem = itemOf[segmentSource[incoming.entries[k]]];
          if (sourceItem !== item) context.awaitItem(sourceItem);
          update(panel, incoming.entries[k], lower, upper);
          if (isPair) update(panel, incoming.entries[k], upper, lower);
        }
        data.vanished[panel] = finish(panel);
        if (data.compact) pack(panel, data.compact);
      }
    };
  },
};
