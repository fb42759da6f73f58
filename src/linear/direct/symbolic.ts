import { invertLists, ListBuilder, type Lists, packLists } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedArray, sharedIntegers, sharedReals } from '../../parallel/shared.js';
import { findSupernodes, type Supernodes } from './supernodes.js';

/** Wider supernodes are cut into panels: one packed operand then stays in the second-level cache. */
export const PANEL_WIDTH = 128;
/** An item of work is worth handing to another thread from about this many operations. */
const LEAST_ITEM_OPERATIONS = 1e6;
const SUBTREE_ITEMS = 200;

/** Where the entries of L lie. Its columns are the free equations in elimination order. */
export interface SymbolicFactor {
  readonly equationOf: Int32Array;
  /** The column of each equation, or −1 for a fixed equation. */
  readonly columnOf: Int32Array;
  /** Panel p has columns `firstColumn[p] … firstColumn[p + 1] − 1`. */
  readonly firstColumn: Int32Array;
  /** Panel p has rows `rows[firstRow[p] … endRow[p])`, beginning with its own columns. */
  readonly rows: Int32Array;
  readonly firstRow: Int32Array;
  readonly endRow: Int32Array;
  /** The offset of each panel's values, followed by the total number of values. */
  readonly offsets: Float64Array;
  /** A segment is the rows of one panel that are columns of one later panel. List p has the targets of p's segments. */
  readonly segmentTargets: Lists;
  readonly segmentSource: Int32Array;
  /** A segment's rows are `rows[segmentFirst … segmentEnd)`. */
  readonly segmentFirst: Int32Array;
  readonly segmentEnd: Int32Array;
  /** The segments that update each panel, by ascending source. */
  readonly incoming: Lists;
  /** The panels of each item of work. An item depends only on earlier ones. */
  readonly items: Lists;
  readonly itemOf: Int32Array;
  /** Floating-point operations in one factorization. */
  readonly operations: number;
}

type Panels = Pick<SymbolicFactor, 'firstColumn' | 'rows' | 'firstRow' | 'endRow' | 'offsets'> & {
  /** The first panel of each supernode, with the count at the end. */
  readonly firstPanel: readonly number[];
};

function cutPanels({ firstColumn: columns, rows: { start, entries: rows } }: Supernodes): Panels {
  const [firstColumn, firstRow, endRow, offsets, firstPanel]: number[][] = [[], [], [], [0], [0]];
  for (let s = 0; s + 1 < columns.length; s++) {
    const width = columns[s + 1] - columns[s];
    // The panels of a supernode are about equally wide, and hold whole tiles in either precision.
    const panelWidth = 8 * Math.ceil(width / Math.ceil(width / PANEL_WIDTH) / 8);
    for (let done = 0; done < width; done += panelWidth) {
      firstColumn.push(columns[s] + done);
      firstRow.push(start[s] + done);
      endRow.push(start[s + 1]);
      offsets.push(offsets[offsets.length - 1] + Math.min(panelWidth, width - done) * (start[s + 1] - start[s] - done));
    }
    firstPanel.push(firstRow.length);
  }
  firstColumn.push(columns[columns.length - 1]);
  return {
    firstColumn: sharedIntegers(firstColumn),
    rows,
    firstRow: sharedIntegers(firstRow),
    endRow: sharedIntegers(endRow),
    offsets: sharedReals(offsets),
    firstPanel,
  };
}

type Segments = Pick<SymbolicFactor, 'segmentTargets' | 'segmentSource' | 'segmentFirst' | 'segmentEnd' | 'incoming'>;

function findSegments({ firstColumn, rows, firstRow, endRow }: Panels): Segments {
  const count = firstRow.length;
  const panelOf = new Int32Array(firstColumn[count]);
  for (let panel = 0; panel < count; panel++) panelOf.fill(panel, firstColumn[panel], firstColumn[panel + 1]);
  const targets = new ListBuilder();
  const [sources, firsts, ends]: number[][] = [[], [], []];
  for (let panel = 0; panel < count; panel++) {
    let row = firstRow[panel] + firstColumn[panel + 1] - firstColumn[panel];
    while (row < endRow[panel]) {
      const target = panelOf[rows[row]];
      targets.add(target);
      sources.push(panel);
      firsts.push(row);
      while (row < endRow[panel] && panelOf[rows[row]] === target) row++;
      ends.push(row);
    }
    targets.endList();
  }
  const segmentTargets = targets.finish();
  const oneEach = { start: new Int32Array(sources.length + 1), entries: segmentTargets.entries };
  for (let segment = 0; segment <= sources.length; segment++) oneEach.start[segment] = segment;
  return {
    segmentTargets,
    segmentSource: sharedIntegers(sources),
    segmentFirst: sharedIntegers(firsts),
    segmentEnd: sharedIntegers(ends),
    incoming: invertLists(oneEach, count),
  };
}

function supernodeOperations({ firstColumn, firstRow, endRow, firstPanel }: Panels, supernode: number): number {
  const panel = firstPanel[supernode];
  const height = endRow[panel] - firstRow[panel];
  const width = firstColumn[firstPanel[supernode + 1]] - firstColumn[panel];
  return (height ** 3 - (height - width) ** 3) / 3;
}

/**
 * Small subtrees come first, as whole items that seldom wait. Each panel above them is an item, and waits for a
 * source only when it reaches that source's update, so consecutive panels of one separator overlap.
 */
function planItems(parents: Int32Array, { firstPanel }: Panels, ownOperations: Float64Array, total: number): Lists {
  const limit = total < 4 * LEAST_ITEM_OPERATIONS ? total + 1 : Math.max(LEAST_ITEM_OPERATIONS, total / SUBTREE_ITEMS);
  const subtreeOperations = ownOperations.slice();
  for (const [s, parent] of parents.entries()) if (parent >= 0) subtreeOperations[parent] += subtreeOperations[s];
  const subtrees: number[][] = [[]];
  const top: number[][] = [];
  for (const [s, parent] of parents.entries()) {
    const isTop = subtreeOperations[s] > limit;
    for (let panel = firstPanel[s]; panel < firstPanel[s + 1]; panel++) {
      if (isTop) top.push([panel]);
      else subtrees[subtrees.length - 1].push(panel);
    }
    if (!isTop && (parent < 0 || subtreeOperations[parent] > limit)) subtrees.push([]);
  }
  return packLists([...subtrees.filter((panels) => panels.length > 0), ...top]);
}

function invertColumns(columnOf: Int32Array, columnCount: number): Int32Array {
  const equationOf = sharedArray(Int32Array, columnCount);
  for (let equation = 0; equation < columnOf.length; equation++)
    if (columnOf[equation] >= 0) equationOf[columnOf[equation]] = equation;
  return equationOf;
}

/**
 * Orders the free equations of a block pattern and lays out their factor. The lists of the pattern must be ascending,
 * and each must hold its own group. If the pattern is exactly that of some cells, `groupsOfCell` makes this faster.
 */
export function analyzePattern(
  pattern: Lists,
  free: Uint8Array,
  positions: Float64Array,
  pool: Pool,
  groupsOfCell?: Lists,
): SymbolicFactor {
  const supernodes = findSupernodes(pattern, free, positions, pool, groupsOfCell);
  const { parents, columnOf } = supernodes;
  const panels = cutPanels(supernodes);
  const ownOperations = Float64Array.from(parents, (_, s) => supernodeOperations(panels, s));
  const operations = ownOperations.reduce((sum, value) => sum + value, 0);
  const items = planItems(parents, panels, ownOperations, operations);
  const itemOf = invertLists(items, panels.firstRow.length).entries;
  const { firstPanel: _, ...layout } = panels;
  return {
    equationOf: invertColumns(columnOf, supernodes.firstColumn[parents.length]),
    columnOf,
    ...layout,
    ...findSegments(panels),
    items,
    itemOf,
    operations,
  };
}
