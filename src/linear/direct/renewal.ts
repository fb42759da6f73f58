// A panel of a factor depends only on its own columns of the matrix and on the panels that update it. So after a change in
// one region, the panels of other regions keep their values to the last bit.

import type { SymbolicFactor } from './symbolic.js';

/** Loading, finishing and packing an entry take about as long as this many operations of an update. */
const OPERATIONS_PER_ENTRY = 250;

/** Marks in `isDue` the panels that depend on the changed groups. Returns their share of the work of a factorization. */
export function markDuePanels(symbolic: SymbolicFactor, isChanged: Uint8Array, isDue: Uint8Array): number {
  const { equationOf, firstColumn, endRow, offsets, incoming, segmentSource, segmentFirst, segmentEnd } = symbolic;
  let [due, all] = [0, 0];
  for (let panel = 0; panel < isDue.length; panel++) {
    let isPanelDue = 0;
    let work = OPERATIONS_PER_ENTRY * (offsets[panel + 1] - offsets[panel]);
    for (let column = firstColumn[panel]; column < firstColumn[panel + 1]; column++)
      isPanelDue |= isChanged[(equationOf[column] / 3) | 0];
    for (let k = incoming.start[panel]; k < incoming.start[panel + 1]; k++) {
      const segment = incoming.entries[k];
      const source = segmentSource[segment];
      const columns = segmentEnd[segment] - segmentFirst[segment];
      const rows = endRow[source] - segmentFirst[segment];
      isPanelDue |= isDue[source];
      work += (firstColumn[source + 1] - firstColumn[source]) * columns * (2 * rows - columns);
    }
    isDue[panel] = isPanelDue;
    due += isPanelDue * work;
    all += work;
  }
  return due / (all || 1);
}
