import type { SystemStructure } from '../linear/system.js';
import { composeLists } from '../parallel/lists.js';
import { sharedArray, sharedIntegers } from '../parallel/shared.js';
import type { Layout } from './blocks.js';

/** How equations relate to nodes: each node that an element uses has one group of three. */
export class Numbering {
  readonly equationCount: number;
  readonly nodeOfGroup: Int32Array;
  /** −1 for a node that no element uses. */
  readonly groupOfNode: Int32Array;
  readonly structure: SystemStructure;

  constructor({ nodeOrder, nodes, blocks, conflicts }: Layout, coordinates: Float64Array) {
    const nodeCount = coordinates.length / 3;
    const groupCount = nodeOrder.length;
    const positions = sharedArray(Float64Array, 3 * groupCount);
    this.equationCount = 3 * groupCount;
    this.nodeOfGroup = nodeOrder;
    this.groupOfNode = new Int32Array(nodeCount).fill(-1);
    for (let group = 0; group < groupCount; group++) {
      this.groupOfNode[nodeOrder[group]] = group;
      for (let i = 0; i < 3; i++) positions[3 * group + i] = coordinates[3 * nodeOrder[group] + i];
    }
    const ownGroup = {
      start: Int32Array.from({ length: nodeCount + 1 }, (_, node) => node),
      entries: this.groupOfNode,
    };
    this.structure = {
      groupCount,
      // An element lists its distinct groups in the order of their first nodes.
      elementGroups: composeLists(nodes, ownGroup, groupCount),
      blockStart: sharedIntegers([0, ...blocks.map((block) => block.end)]),
      blockConflicts: conflicts,
      positions,
    };
  }

  /** The node's index and the axis, from 0 to 2, of an equation. */
  locate(equation: number): { node: number; axis: number } {
    return { node: this.nodeOfGroup[Math.floor(equation / 3)], axis: equation % 3 };
  }

  /** Gives each equation its node's value of a scalar field. */
  spread(nodal: Float64Array): Float64Array {
    const values = new Float64Array(this.equationCount);
    for (let group = 0; group < this.nodeOfGroup.length; group++)
      values.fill(nodal[this.nodeOfGroup[group]], 3 * group, 3 * group + 3);
    return values;
  }
}
