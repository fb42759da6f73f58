import { type Lists, listCount } from '../../parallel/lists.js';
import type { Pool } from '../../parallel/pool.js';
import { sharedIntegers } from '../../parallel/shared.js';
import { nestedDissection } from '../ordering/nested-dissection.js';
import { OrderingWorkspace } from '../ordering/workspace.js';

/** Runs of a factor's columns that have the same rows below them. Each comes right after its descendants. */
export interface Supernodes {
  /** Supernode s has the columns `firstColumn[s] … firstColumn[s + 1] − 1`. */
  readonly firstColumn: Int32Array;
  /** The rows of each supernode in ascending order, beginning with its own columns. */
  readonly rows: Lists;
  /** The parent of each supernode, which is the supernode that holds its first later row, or −1 for a root. */
  readonly parents: Int32Array;
  /** The column of each equation, or −1 for a fixed equation. */
  readonly columnOf: Int32Array;
}

/** Orders the free equations of a block pattern, and finds the supernodes of their factor. See `analyzePattern`. */
export function findSupernodes(
  pattern: Lists,
  free: Uint8Array,
  positions: Float64Array,
  pool: Pool,
  groupsOfCell: Lists | undefined,
): Supernodes {
  const workspace = new OrderingWorkspace();
  const { kernels } = workspace;
  const freeAddress = workspace.copy(free);
  const mesh = kernels.prepareMesh(
    listCount(pattern),
    workspace.copy(pattern.start),
    workspace.copy(pattern.entries),
    freeAddress,
    workspace.copy(positions),
    groupsOfCell ? listCount(groupsOfCell) : 0,
    groupsOfCell ? workspace.copy(groupsOfCell.start) : 0,
    groupsOfCell ? workspace.copy(groupsOfCell.entries) : 0,
  );
  nestedDissection(workspace, mesh, pool);

  const record = workspace.view(Int32Array, kernels.findSupernodes(mesh, freeAddress), 6);
  const [count, firstColumn, firstRow, rows, parents, columnOf] = record;
  const read = (address: number, length: number): Int32Array =>
    sharedIntegers(workspace.view(Int32Array, address, length));
  const start = read(firstRow, count + 1);
  return {
    firstColumn: read(firstColumn, count + 1),
    rows: { start, entries: read(rows, start[count]) },
    parents: read(parents, count),
    columnOf: read(columnOf, free.length),
  };
}
