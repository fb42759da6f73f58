import { Graph } from './graph';
import { Bytes, Integers, Values } from './memory';

/** What an equation weighs in the graph of the cells, among which its weight is divided. */
export const EQUATION_WEIGHT = 32;

/** What all threads know of the system that they order. */
@unmanaged
export class Mesh {
  /** A vertex stands for groups that have the same neighbours, and weighs as much as they have free equations. */
  graph: Graph;
  groupCount: i32;
  /** The vertex of each group, or −1 if the group has no free equation. */
  vertexOf: Integers;
  /** One group of each vertex. */
  groupOf: Integers;

  /** The graph of the cells that share a face. */
  cells: Graph;
  /** False if the system has no cells. Each vertex then stands in for one. */
  hasCells: bool;
  /** The cells of vertex v are `cellsOfVertex[cellStart[v] … cellStart[v + 1])`. */
  cellStart: Integers;
  cellsOfVertex: Integers;
  /** The weight that a vertex gives to each of its cells. */
  shares: Integers;
  /** The coordinates x, y and z of each cell. */
  centres: Values<f32>;

  /** The vertices in the order of elimination. A part of the dissection is a range of it. */
  order: Integers;
  // Parts have no vertex and no cell in common, so the threads can share these three.
  sides: Bytes;
  queuePositions: Integers;
  localCellOf: Integers;
}
