// The cell types of other programs, and the elements that they become.

import { findEdges } from '../../mesh/topology.js';
import { typeOf } from '../../model/sections.js';
import { once } from '../../parallel/once.js';

export interface CellType {
  /** The name in the plural, for messages. */
  readonly name: string;
  readonly dimension: number;
  readonly nodeCount: number;
  readonly cornerCount: number;
  /** The element that a solid cell becomes: its type, the cell's node at each of its nodes, and perhaps its rule. */
  readonly element?: { readonly type: string; readonly nodes: readonly number[]; readonly rule?: string };
  /** How the element differs from the cell, for a warning. It follows the count and the name of the cells. */
  readonly change?: string;
  /** Whether a cell that is no solid carries load in its own program, and does not only mark a face or an edge. */
  readonly isStructural?: boolean;
}

/** The linear and the quadratic element of each kind of cell. */
const KINDS = {
  tetrahedra: ['tet4', 'tet10'],
  hexahedra: ['l3disop', 'q3disop'],
  wedges: ['wedge6', 'wedge15'],
  pyramids: ['pyramid5', 'pyramid13'],
};

/**
 * Returns the type of a solid cell. `edges` names the two corners of each middle node, as in "01 12". `extra` nodes
 * follow those, and are dropped.
 */
export function solid(kind: keyof typeof KINDS, edges = '', extra = 0): CellType {
  const middles = edges.split(' ').filter(Boolean);
  const type = typeOf({ type: KINDS[kind][edges ? 1 : 0] });
  const { cornerCount } = type;
  // The tables of all formats are made at the start of every run, so the order is found only when it is used.
  const order = once(() => {
    const nodes = [...type.shape.nodes.keys()];
    for (const [a, b, middle] of findEdges(type))
      if (middle !== undefined)
        nodes[middle] = cornerCount + middles.findIndex((edge) => edge === `${a}${b}` || edge === `${b}${a}`);
    return nodes;
  });
  const nodeCount = type.shape.nodes.length + extra;
  return {
    name: `${kind} of ${nodeCount} nodes`,
    dimension: 3,
    nodeCount,
    cornerCount,
    element: {
      type: type.name,
      get nodes(): number[] {
        return order();
      },
    },
    change: extra > 0 ? `became ${type.name}, and lost the nodes on their faces and inside` : undefined,
  };
}

export const cohesive = (type: string, nodeCount: number): CellType => ({
  name: 'cohesive elements',
  dimension: 3,
  nodeCount,
  cornerCount: nodeCount,
  element: { type, nodes: Array.from({ length: nodeCount }, (_, node) => node) },
});

export const face = (cornerCount: number, nodeCount: number): CellType => ({
  name: cornerCount === 3 ? 'triangles' : 'quadrilaterals',
  dimension: 2,
  nodeCount,
  cornerCount,
});

/** Returns the type of a cell that is neither a solid nor a face, and only lends its nodes to sets. */
export const other = (name: string, nodeCount: number): CellType => ({
  name,
  dimension: 1,
  nodeCount,
  cornerCount: 0,
});
