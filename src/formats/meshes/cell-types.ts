// The cell types of other programs, and the elements that they become.

import { BRICK_EDGES } from '../../model/box.js';

export interface CellType {
  /** The name in the plural, for messages. */
  readonly name: string;
  readonly dimension: number;
  readonly nodeCount: number;
  readonly cornerCount: number;
  /** The element that a solid cell becomes: its type, and the cell's node at each of its nodes. */
  readonly element?: { readonly type: string; readonly nodes: readonly number[] };
  /** What the user should be told about that conversion. */
  readonly remark?: string;
}

const TETRAHEDRON_EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
];

/** The corner of the cell at each corner of its element. Wedges and pyramids are collapsed bricks. */
const KINDS = {
  tetrahedra: [0, 1, 2, 3],
  hexahedra: [0, 1, 2, 3, 4, 5, 6, 7],
  wedges: [0, 1, 2, 2, 3, 4, 5, 5],
  pyramids: [0, 1, 2, 3, 4, 4, 4, 4],
};

/**
 * Returns the type of a solid cell. `edges` names the two corners of each middle node, as in "01 12". `extra` nodes
 * follow those, and are dropped.
 */
export function solid(kind: keyof typeof KINDS, edges = '', extra = 0): CellType {
  const corners = KINDS[kind];
  const cornerCount = Math.max(...corners) + 1;
  const middles = edges.split(' ').filter(Boolean);
  const middleOf = ([first, second]: readonly number[]): number => {
    const [a, b] = [corners[first], corners[second]];
    return a === b ? a : cornerCount + middles.findIndex((edge) => edge === `${a}${b}` || edge === `${b}${a}`);
  };
  const isTetrahedron = kind === 'tetrahedra';
  const nodes = [...corners, ...(edges ? (isTetrahedron ? TETRAHEDRON_EDGES : BRICK_EDGES).map(middleOf) : [])];
  const type = isTetrahedron ? `tet${nodes.length}` : edges ? 'q3disop' : 'l3disop';
  const nodeCount = cornerCount + middles.length + extra;
  const remarks = [
    cornerCount < corners.length && `became collapsed ${type}`,
    extra > 0 && 'lost the nodes on their faces and inside',
  ];
  const remark = remarks.filter(Boolean).join(', and ') || undefined;
  return {
    name: `${kind} of ${nodeCount} nodes`,
    dimension: 3,
    nodeCount,
    cornerCount,
    element: { type, nodes },
    remark,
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
