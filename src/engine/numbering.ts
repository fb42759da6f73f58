import type { SystemStructure } from '../linear/system.js';
import type { Dependencies } from '../model/multipoint.js';
import { typeOf } from '../model/sections.js';
import { findConflicts } from '../parallel/colouring.js';
import { composeLists, ListBuilder, type Lists, listCount } from '../parallel/lists.js';
import { sharedArray, sharedIntegers } from '../parallel/shared.js';
import { isSolid } from '../space/element-type.js';
import type { Block, Layout } from './blocks.js';

/** The nodes that multipoint equations name, and for each dependent one those that it follows. */
function mastersOf(dependencies: Dependencies): Map<number, Set<number>> {
  const masters = new Map<number, Set<number>>();
  for (const [entry, factors] of dependencies) {
    for (const each of [entry, ...factors.keys()])
      if (!masters.has(Math.floor(each / 3))) masters.set(Math.floor(each / 3), new Set());
    for (const master of factors.keys()) masters.get(Math.floor(entry / 3))?.add(Math.floor(master / 3));
  }
  return masters;
}

/** Whether the points of a solid see fewer strains than its nodes can make. */
function canHourglass({ section, pointCount }: Block): boolean {
  return isSolid(typeOf(section)) && 6 * pointCount < 3 * typeOf(section).shape.nodes.length - 6;
}

/** How equations relate to nodes: each node that an element or a multipoint equation uses has one group of three. */
export class Numbering {
  readonly equationCount: number;
  readonly nodeOfGroup: Int32Array;
  /** −1 for a node that nothing uses. */
  readonly groupOfNode: Int32Array;
  readonly structure: SystemStructure;

  constructor(
    { nodeOrder, nodes, blocks, conflicts }: Layout,
    coordinates: Float64Array,
    readonly dependencies: Dependencies,
  ) {
    const masters = mastersOf(dependencies);
    const groupOfNode = sharedArray(Int32Array, coordinates.length / 3).fill(-1);
    for (let group = 0; group < nodeOrder.length; group++) groupOfNode[nodeOrder[group]] = group;
    const loose = [...masters.keys()].filter((node) => groupOfNode[node] < 0);
    const groupCount = nodeOrder.length + loose.length;
    this.nodeOfGroup = new Int32Array(groupCount);
    this.nodeOfGroup.set(nodeOrder);
    this.nodeOfGroup.set(loose, nodeOrder.length);
    for (const [k, node] of loose.entries()) groupOfNode[node] = nodeOrder.length + k;
    this.groupOfNode = groupOfNode;
    this.equationCount = 3 * groupCount;

    const positions = sharedArray(Float64Array, 3 * groupCount);
    for (let k = 0; k < positions.length; k++) positions[k] = coordinates[3 * this.nodeOfGroup[(k / 3) | 0] + (k % 3)];
    const elementGroups = this.findElementGroups(nodes, masters, loose);
    const blockStart = sharedIntegers([0, ...blocks.map((block) => block.end)]);
    const slots = {
      start: blockStart,
      entries: Int32Array.from({ length: masters.size > 0 ? listCount(nodes) : 0 }, (_, slot) => slot),
    };
    const blockConflicts =
      masters.size > 0 ? findConflicts(composeLists(slots, elementGroups, groupCount), groupCount) : conflicts;
    const hasSoftModes = blocks.some(canHourglass);
    this.structure = { groupCount, elementGroups, blockStart, blockConflicts, positions, hasSoftModes };
  }

  /** The node's index and the axis, from 0 to 2, of an equation. */
  locate(equation: number): { node: number; axis: number } {
    return { node: this.nodeOfGroup[Math.floor(equation / 3)], axis: equation % 3 };
  }

  /** The reverse, for 3 × node + axis. */
  equationOf(entry: number): number {
    return 3 * this.groupOfNode[Math.floor(entry / 3)] + (entry % 3);
  }

  /** An element lists its own distinct groups in the order of their first nodes, and then those that they follow. */
  private findElementGroups(
    nodes: Lists,
    masters: ReadonlyMap<number, ReadonlySet<number>>,
    loose: readonly number[],
  ): Lists {
    const count = listCount(nodes);
    const builder = new ListBuilder();
    const seenIn = new Int32Array(this.groupOfNode.length).fill(-1);
    const add = (node: number, slot: number): void => {
      if (seenIn[node] !== slot) builder.add(this.groupOfNode[node]);
      seenIn[node] = slot;
    };
    for (let slot = 0; slot < count; slot++) {
      for (let k = nodes.start[slot]; k < nodes.start[slot + 1]; k++) add(nodes.entries[k], slot);
      for (let k = nodes.start[slot]; k < nodes.start[slot + 1] && masters.size > 0; k++)
        for (const master of masters.get(nodes.entries[k]) ?? []) add(master, slot);
      // Solvers expect every group in some element.
      for (let k = slot; k < loose.length; k += count) add(loose[k], slot);
      builder.endList();
    }
    return builder.finish();
  }
}
