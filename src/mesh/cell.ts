import type { Vector3 } from '../tensor/vector.js';

/** The interpolation that maps a reference cell into space. */
export interface ShapeFunctions {
  /** The parametric coordinates of each node. */
  readonly nodes: readonly Vector3[];
  /** N for each node. */
  values(point: Vector3): number[];
  /** ∂N/∂ξ for each node. At the apex of a pyramid it depends on the way there, which starts at `inside`. */
  derivatives(point: Vector3, inside?: Vector3): Vector3[];
  /** Brings a parametric point into the cell. */
  clamp(point: Vector3): Vector3;
}

export interface CellFace {
  /** Positions in the cell's list of nodes, with the corners first. */
  readonly nodes: readonly number[];
  /**
   * Wedges and pyramids number their faces as a collapsed brick does. So each has one face of fewer than three corners,
   * which has no area.
   */
  readonly cornerCount: number;
  /** Two parametric directions in the face, whose cross product points into the cell. */
  readonly tangents: readonly [Vector3, Vector3];
  readonly centre: Vector3;
}

/** A reference cell. Only a solid one has faces. */
export interface Cell {
  readonly shape: ShapeFunctions;
  /** The corners of a solid come first among its nodes. */
  readonly cornerCount: number;
  readonly faces: readonly CellFace[];
}

/** What topology and partitioning read of a mesh. Nodes and elements go by their indices. */
export interface CellMesh {
  readonly nodeCount: number;
  readonly elementCount: number;
  readonly data: { readonly coordinates: Float64Array };
  nodesAt(element: number): Int32Array;
  /** Returns the cell of an element, or undefined if the element has no type yet. */
  typeAt(element: number): Cell | undefined;
}
