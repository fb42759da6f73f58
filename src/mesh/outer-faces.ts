import { cached } from '../parallel/cached.js';
import type { Cell, CellMesh } from './cell.js';
import { cornersOf, FACES_PER_ELEMENT, findNeighbours, OUTSIDE } from './faces.js';

/** The faces of a mesh that no two solids share. A face is named by its place in the table of `findNeighbours`. */
export class OuterFaces {
  private readonly neighbours: Int32Array;
  /** The outer faces by the node at their first corner. */
  private readonly byCorner = new Map<number, number[]>();

  constructor(private readonly mesh: CellMesh) {
    this.neighbours = findNeighbours(mesh);
    for (let face = 0; face < this.neighbours.length; face++)
      if (this.has(face)) cached(this.byCorner, this.cornerNodes(face)[0], () => []).push(face);
  }

  has(face: number): boolean {
    return this.neighbours[face] === OUTSIDE;
  }

  /** Returns, in ascending order, the outer faces whose corners are all among some nodes. */
  within(nodes: Iterable<number>): number[] {
    const given = new Set(nodes);
    return [...given]
      .flatMap((node) => this.byCorner.get(node) ?? [])
      .filter((face) => this.cornerNodes(face).every((node) => given.has(node)))
      .sort((a, b) => a - b);
  }

  private cornerNodes(face: number): number[] {
    const element = Math.floor(face / FACES_PER_ELEMENT);
    const nodes = this.mesh.nodesAt(element);
    return cornersOf(this.mesh.typeAt(element) as Cell, face % FACES_PER_ELEMENT).map((corner) => nodes[corner]);
  }
}
