import { dot, largestEntry } from '../linear/vectors.js';
import type { Lists } from '../parallel/lists.js';
import { ListBuilder, listCount } from '../parallel/lists.js';
import { sharedArray } from '../parallel/shared.js';
import type { Space } from './space.js';

/** The multipoint equations, as each dependent entry's factors on independent entries. An entry is 3 × node + axis. */
export type Dependencies = ReadonlyMap<number, ReadonlyMap<number, number>>;

/** One direction at one node. Nodes count from 1; a node with local axes has its directions in those. */
export interface NodeDirection {
  readonly node: number;
  readonly direction: 'X' | 'Y' | 'Z';
}

/** The nodes of a model, by their indices. */
export interface SpaceNodes {
  readonly coordinates: Float64Array;
  /** The nodes that elements use, in the order in which they get their equations. */
  readonly order: Int32Array;
  numberOf(node: number): number;
  hasLocalAxes(node: number): boolean;
}

/** Maps each node that a multipoint equation names to the nodes that it follows, of which there may be none. */
function mastersOf(dependencies: Dependencies): Map<number, Set<number>> {
  const masters = new Map<number, Set<number>>();
  for (const [entry, factors] of dependencies) {
    for (const each of [entry, ...factors.keys()])
      if (!masters.has(Math.floor(each / 3))) masters.set(Math.floor(each / 3), new Set());
    for (const master of factors.keys()) masters.get(Math.floor(entry / 3))?.add(Math.floor(master / 3));
  }
  return masters;
}

/** Formats the mean of the positions of some nodes for a message. */
export function describePosition(coordinates: Float64Array, nodes: ArrayLike<number>): string {
  const mean = (axis: number): number =>
    Array.from(nodes).reduce((sum, node) => sum + coordinates[3 * node + axis], 0) / nodes.length;
  return `(${[0, 1, 2].map((axis) => Number(mean(axis).toPrecision(6))).join(', ')})`;
}

/** Displacements at nodes. Each node that an element or a multipoint equation uses has one group of three equations. */
export class NodalSpace implements Space {
  readonly equationCount: number;
  readonly nodeOfGroup: Int32Array;
  /** The group of each node, or −1 for a node that nothing uses. */
  readonly groupOfNode: Int32Array;
  /** The coordinates x, y and z of each group. */
  readonly positions: Float64Array;
  /** The nodes of which at least one displacement follows from a multipoint equation. */
  readonly dependentNodes: readonly number[];
  /** The nodes that only multipoint equations use. */
  private readonly looseNodes: readonly number[];
  private readonly masters: ReadonlyMap<number, ReadonlySet<number>>;

  constructor(
    private readonly nodes: SpaceNodes,
    readonly dependencies: Dependencies,
  ) {
    const { coordinates, order } = nodes;
    const groupOfNode = sharedArray(Int32Array, coordinates.length / 3).fill(-1);
    for (let group = 0; group < order.length; group++) groupOfNode[order[group]] = group;
    this.masters = mastersOf(dependencies);
    this.dependentNodes = [...new Set([...dependencies.keys()].map((entry) => Math.floor(entry / 3)))];
    this.looseNodes = [...this.masters.keys()].filter((node) => groupOfNode[node] < 0);
    for (const [k, node] of this.looseNodes.entries()) groupOfNode[node] = order.length + k;
    this.groupOfNode = groupOfNode;
    this.nodeOfGroup = new Int32Array(order.length + this.looseNodes.length);
    this.nodeOfGroup.set(order);
    this.nodeOfGroup.set(this.looseNodes, order.length);
    this.equationCount = 3 * this.nodeOfGroup.length;
    this.positions = sharedArray(Float64Array, this.equationCount);
    for (let k = 0; k < this.equationCount; k++)
      this.positions[k] = coordinates[3 * this.nodeOfGroup[(k / 3) | 0] + (k % 3)];
  }

  dot(a: Float64Array, b: Float64Array): number {
    return dot(a, b);
  }

  largestEntry(vector: Float64Array): number {
    return largestEntry(vector);
  }

  describe(equation: number): string {
    const { node, direction } = this.locate(equation);
    const index = this.nodeOfGroup[Math.floor(equation / 3)];
    const axes = this.nodes.hasLocalAxes(index) ? 'its local ' : '';
    const position = describePosition(this.nodes.coordinates, [index]);
    return `node ${node} in ${axes}direction ${direction} (${'uvw'[equation % 3]}), at ${position}`;
  }

  locate(equation: number): NodeDirection {
    const node = this.nodes.numberOf(this.nodeOfGroup[Math.floor(equation / 3)]);
    return { node, direction: (['X', 'Y', 'Z'] as const)[equation % 3] };
  }

  /** Returns the equation of the entry 3 × node + axis. */
  equationOf(entry: number): number {
    return 3 * this.groupOfNode[Math.floor(entry / 3)] + (entry % 3);
  }

  /** Lists for each cell the distinct groups of its nodes, in their order, and then the groups that those follow. */
  groupsOfCells(cells: Lists): Lists {
    return this.listGroups(cells, []);
  }

  /**
   * Works like `groupsOfCells`, but also shares the loose nodes out among the elements, because solvers expect every
   * group to be in some cell.
   */
  groupsOfElements(elements: Lists): Lists {
    return this.listGroups(elements, this.looseNodes);
  }

  private listGroups(cells: Lists, sharedOut: readonly number[]): Lists {
    const { masters, groupOfNode } = this;
    const { start, entries } = cells;
    const count = listCount(cells);
    const builder = new ListBuilder();
    const seenIn = new Int32Array(groupOfNode.length).fill(-1);
    const add = (node: number, cell: number): void => {
      if (seenIn[node] !== cell) builder.add(groupOfNode[node]);
      seenIn[node] = cell;
    };
    for (let cell = 0; cell < count; cell++) {
      for (let k = start[cell]; k < start[cell + 1]; k++) add(entries[k], cell);
      if (masters.size > 0) {
        for (let k = start[cell]; k < start[cell + 1]; k++)
          for (const master of masters.get(entries[k]) ?? []) add(master, cell);
      }
      for (let k = cell; k < sharedOut.length; k += count) add(sharedOut[k], cell);
      builder.endList();
    }
    return builder.finish();
  }
}
