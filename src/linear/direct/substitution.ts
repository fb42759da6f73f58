import { loadLinearKernels } from '../../kernels/linear.js';
import { listCount } from '../../parallel/lists.js';
import type { TaskKind } from '../../parallel/task.js';
import { FactorAddresses, type FactorData } from './factor-data.js';

/** x ← L⁻¹ x. A panel writes only its own entries, taking its sources in the order of the factorization. */
export const forwardSubstitution: TaskKind<FactorData> = {
  name: 'forward substitution',
  prepare(data, context) {
    const kernels = loadLinearKernels(data.memory);
    const at = new FactorAddresses(data, data.values);
    const { items, itemOf, incoming, segmentSource, segmentFirst, segmentEnd } = data.symbolic;
    const x = data.vector.byteOffset;
    return (item) => {
      for (let i = items.start[item]; i < items.start[item + 1]; i++) {
        const panel = items.entries[i];
        for (let k = incoming.start[panel]; k < incoming.start[panel + 1]; k++) {
          const segment = incoming.entries[k];
          const source = segmentSource[segment];
          const row = segmentFirst[segment];
          if (itemOf[source] !== item) context.awaitItem(itemOf[source]);
          kernels.forwardRows(
            at.single,
            at.valuesFrom(source, row),
            at.width(source),
            at.rowsFrom(row),
            segmentEnd[segment] - row,
            at.vectorOf(source),
            x,
          );
        }
        kernels.forwardDiagonal(at.single, at.valuesOf(panel), at.width(panel), at.vectorOf(panel));
      }
    };
  },
};

/** x ← U⁻¹ D⁻¹ x with U = Lᵀ in a symmetric factor, through the items last to first. */
export const backwardSubstitution: TaskKind<FactorData> = {
  name: 'backward substitution',
  prepare(data, context) {
    const kernels = loadLinearKernels(data.memory);
    const at = new FactorAddresses(data, data.upperValues);
    const { items, itemOf, segmentTargets, segmentFirst, segmentEnd, endRow } = data.symbolic;
    const lastItem = listCount(items) - 1;
    const x = data.vector.byteOffset;

    /** Subtracts the rows from `row` to `end`, once the panel that segment `nearest` points to is solved. */
    const subtract = (panel: number, nearest: number, end: number): void => {
      const row = segmentFirst[nearest];
      const targetItem = itemOf[segmentTargets.entries[nearest]];
      if (targetItem !== itemOf[panel]) context.awaitItem(lastItem - targetItem);
      kernels.backwardRows(
        at.single,
        at.valuesFrom(panel, row),
        at.width(panel),
        at.rowsFrom(row),
        end - row,
        at.vectorOf(panel),
        x,
      );
    };

    return (runItem) => {
      const item = lastItem - runItem;
      for (let i = items.start[item + 1] - 1; i >= items.start[item]; i--) {
        const panel = items.entries[i];
        const first = segmentTargets.start[panel];
        const count = segmentTargets.start[panel + 1] - first;
        kernels.dividePivots(at.single, at.pivotsOf(panel), at.width(panel), at.vectorOf(panel));
        // Once a panel is solved, so are its ancestors. Leaving the nearest ancestor for last lets this panel's work
        // overlap with that ancestor's.
        if (count > 1) subtract(panel, first + 1, endRow[panel]);
        if (count > 0) subtract(panel, first, segmentEnd[first]);
        kernels.backwardDiagonal(at.single, at.valuesOf(panel), at.width(panel), at.vectorOf(panel));
      }
    };
  },
};
