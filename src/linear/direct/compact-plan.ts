// Lays out a compact factor, and cuts its substitutions into items of work. See kernels/compact-layout.ts.

import { PIECE_SIZE, STRIP_ROWS, STRIP_SCALE_BYTES } from '../../kernels/compact-layout.js';
import type { Arena } from '../../parallel/arena.js';
import { invertLists, ListBuilder, type Lists, listAt, listCount } from '../../parallel/lists.js';
import { sharedArray, sharedIntegers } from '../../parallel/shared.js';
import type { SymbolicFactor } from './symbolic.js';

export interface CompactPlan {
  /** The address of each panel. */
  readonly panels: Uint32Array;
  /** The descriptions of the pieces. Item i has the pieces `firstPiece[i] … firstPiece[i + 1] − 1`. */
  readonly pieces: Int32Array;
  readonly firstPiece: Int32Array;
  /** What each item subtracts before it begins, in the form that `subtractSegments` takes. */
  readonly segments: Lists;
  /** The items that each one waits for, going forward and going backward. */
  readonly earlier: Lists;
  readonly later: Lists;
}

/**
 * A panel with this many entries beyond the rows of the next one leaves them to an item of their own, so that the panels
 * of one separator overlap.
 */
const LEAST_FAR_ENTRIES = 30000;

const stripCount = (rows: number): number => Math.ceil(rows / STRIP_ROWS);

/** Where the parts of the panels lie. A row is named by its place in `symbolic.rows`. */
class CompactAddresses {
  readonly panels: Uint32Array;
  private readonly rowValues: Uint32Array;

  constructor(
    private readonly symbolic: SymbolicFactor,
    private readonly entryBytes: number,
    arena: Arena,
  ) {
    const count = symbolic.firstRow.length;
    const [panelStarts, valueStarts] = [new Float64Array(count + 1), new Float64Array(count + 1)];
    for (let panel = 0; panel < count; panel++) {
      const strips = stripCount(symbolic.endRow[panel] - this.firstRowBelow(panel));
      panelStarts[panel + 1] =
        panelStarts[panel] + this.triangleBytes(panel) + strips * this.stripBytes(this.width(panel));
      valueStarts[panel + 1] = valueStarts[panel] + 4 * STRIP_ROWS * strips;
    }
    const place = (starts: Float64Array): Uint32Array => {
      const { byteOffset } = arena.allocate(Uint8Array, starts[count]);
      const addresses = sharedArray(Uint32Array, count);
      for (let panel = 0; panel < count; panel++) addresses[panel] = byteOffset + starts[panel];
      return addresses;
    };
    this.panels = place(panelStarts);
    this.rowValues = place(valueStarts);
  }

  width(panel: number): number {
    return this.symbolic.firstColumn[panel + 1] - this.symbolic.firstColumn[panel];
  }

  firstRowBelow(panel: number): number {
    return this.symbolic.firstRow[panel] + this.width(panel);
  }

  stripAt(panel: number, row: number): number {
    const strips = stripCount(row - this.firstRowBelow(panel));
    return this.panels[panel] + this.triangleBytes(panel) + strips * this.stripBytes(this.width(panel));
  }

  valueAt(panel: number, row: number): number {
    return this.rowValues[panel] + 4 * (row - this.firstRowBelow(panel));
  }

  rowAt(row: number): number {
    return this.symbolic.rows.byteOffset + 4 * row;
  }

  private stripBytes(columns: number): number {
    return STRIP_SCALE_BYTES + columns * STRIP_ROWS * this.entryBytes;
  }

  private triangleBytes(panel: number): number {
    const width = this.width(panel);
    let bytes = 0;
    for (let row = 0; row < width; row += STRIP_ROWS) bytes += this.stripBytes(Math.min(width, row + STRIP_ROWS));
    return bytes;
  }
}

/** Returns where the rows of a panel that is an item by itself are cut in two, or their end if they are not. */
function findCut({ segmentTargets, segmentEnd, endRow }: SymbolicFactor, at: CompactAddresses, panel: number): number {
  const first = at.firstRowBelow(panel);
  if (first === endRow[panel]) return first;
  const cut = first + STRIP_ROWS * stripCount(segmentEnd[segmentTargets.start[panel]] - first);
  return (endRow[panel] - cut) * at.width(panel) >= LEAST_FAR_ENTRIES ? cut : endRow[panel];
}

/** Returns the number of a panel's rows that are columns of its own item. They come first. */
function countOwnRows({ segmentTargets, segmentFirst, segmentEnd, itemOf }: SymbolicFactor, panel: number): number {
  let count = 0;
  for (let segment = segmentTargets.start[panel]; segment < segmentTargets.start[panel + 1]; segment++)
    if (itemOf[segmentTargets.entries[segment]] === itemOf[panel]) count += segmentEnd[segment] - segmentFirst[segment];
  return count;
}

/** `symbolic.rows` must lie in the arena. */
export function planCompactFactor(symbolic: SymbolicFactor, entryBytes: number, arena: Arena): CompactPlan {
  const { items, itemOf, incoming, segmentSource, segmentFirst, segmentEnd, firstColumn, endRow } = symbolic;
  const at = new CompactAddresses(symbolic, entryBytes, arena);
  const [segments, earlier] = [new ListBuilder(), new ListBuilder()];
  const pieces: number[] = [];
  const firstPiece = [0];
  const cuts = endRow.slice();
  /** The item with the triangle of each panel. The rows beyond its cut are in the next item. */
  const nearItem = new Int32Array(endRow.length);

  const addPiece = (panel: number, first: number, end: number): void => {
    const isNear = first === at.firstRowBelow(panel);
    pieces.push(isNear ? at.panels[panel] : 0, at.stripAt(panel, first), at.width(panel), firstColumn[panel]);
    pieces.push(at.rowAt(first), end - first, countOwnRows(symbolic, panel), at.valueAt(panel, first));
  };
  const endItem = (awaited: Iterable<number>): void => {
    for (const item of awaited) earlier.add(item);
    earlier.endList();
    segments.endList();
    firstPiece.push(pieces.length / PIECE_SIZE);
  };

  for (let item = 0; item < listCount(items); item++) {
    const panels = listAt(items, item);
    const awaited = new Set<number>();
    if (panels.length === 1) cuts[panels[0]] = findCut(symbolic, at, panels[0]);
    for (const panel of panels) {
      nearItem[panel] = firstPiece.length - 1;
      addPiece(panel, at.firstRowBelow(panel), cuts[panel]);
      for (let k = incoming.start[panel]; k < incoming.start[panel + 1]; k++) {
        const segment = incoming.entries[k];
        const source = segmentSource[segment];
        if (itemOf[source] === item) continue;
        awaited.add(nearItem[source] + (segmentEnd[segment] > cuts[source] ? 1 : 0));
        segments.add(at.valueAt(source, segmentFirst[segment]));
        segments.add(at.rowAt(segmentFirst[segment]));
        segments.add(segmentEnd[segment] - segmentFirst[segment]);
      }
    }
    endItem(awaited);
    if (cuts[panels[0]] === endRow[panels[0]]) continue;
    addPiece(panels[0], cuts[panels[0]], endRow[panels[0]]);
    endItem([nearItem[panels[0]]]);
  }
  const waits = earlier.finish();
  return {
    panels: at.panels,
    pieces: arena.copyIntegers(pieces),
    firstPiece: sharedIntegers(firstPiece),
    segments: arena.copyLists(segments.finish()),
    earlier: waits,
    later: invertLists(waits, listCount(waits)),
  };
}
