// The cells of all terms as one structure, which is all that a solver knows of a problem.

import type { SystemStructure } from '../linear/system.js';
import { type Edge, findEdges } from '../mesh/topology.js';
import { typeOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import { joinLists } from '../parallel/join-lists.js';
import type { Lists } from '../parallel/lists.js';
import { listCount } from '../parallel/lists.js';
import { sharedIntegers } from '../parallel/shared.js';
import { type ElementType, isSolid } from '../space/element-type.js';
import type { NodalSpace } from '../space/nodal-space.js';
import type { Layout } from '../terms/elements/layout.js';
import { blockStartsOf, canHourglass, findBlockConflicts } from '../terms/elements/layout.js';

/** The cells of one term. */
export interface TermCells {
  readonly nodes: Lists;
  readonly groupsOfCell: Lists;
  readonly firstCell: number;
}

/** Cells that are not elements are put in blocks of this many, for the solvers that sweep over blocks on the threads. */
const CELLS_PER_BLOCK = 512;

function findEdgeEnds({ blocks, nodes }: Layout, { groupOfNode, nodeOfGroup }: NodalSpace): Int32Array | undefined {
  const edgesOfType = new Map<ElementType, Edge[]>();
  let ends: Int32Array | undefined;
  for (const { section, first, end } of blocks) {
    const type = typeOf(section);
    if (!isSolid(type) || type.cornerCount === type.shape.nodes.length) continue;
    ends ??= new Int32Array(2 * nodeOfGroup.length).fill(-1);
    for (const [a, b, middle] of cached(edgesOfType, type, () => findEdges(type))) {
      if (middle === undefined) continue;
      for (let slot = first; slot < end; slot++) {
        const group = groupOfNode[nodes.entries[nodes.start[slot] + middle]];
        ends[2 * group] = groupOfNode[nodes.entries[nodes.start[slot] + a]];
        ends[2 * group + 1] = groupOfNode[nodes.entries[nodes.start[slot] + b]];
      }
    }
  }
  return ends;
}

/** Joins the cells of all terms. `couplings` lists the nodes of each term's cells, and begins with the elements. */
export function joinCells(
  layout: Layout,
  space: NodalSpace,
  couplings: readonly Lists[],
): { structure: SystemStructure; cells: TermCells[] } {
  let cellCount = 0;
  const cells = couplings.map((nodes, term): TermCells => {
    const firstCell = cellCount;
    cellCount += listCount(nodes);
    return { nodes, groupsOfCell: term === 0 ? space.groupsOfElements(nodes) : space.groupsOfCells(nodes), firstCell };
  });
  const groupsOfCell = joinLists(cells.map((each) => each.groupsOfCell).filter((lists) => listCount(lists) > 0));
  const starts = [...blockStartsOf(layout)];
  while (starts[starts.length - 1] < cellCount)
    starts.push(Math.min(cellCount, starts[starts.length - 1] + CELLS_PER_BLOCK));
  const blockStart = sharedIntegers(starts);
  const groupCount = space.nodeOfGroup.length;
  const isLayout = space.dependencies.size === 0 && cellCount === listCount(layout.nodes);
  const structure = {
    groupCount,
    groupsOfCell,
    blockStart,
    blockConflicts: isLayout ? layout.conflicts : findBlockConflicts(blockStart, groupsOfCell, groupCount),
    positions: space.positions,
    edgeEnds: findEdgeEnds(layout, space),
    hasSoftModes: layout.blocks.some(canHourglass),
  };
  return { structure, cells };
}
