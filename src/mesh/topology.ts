import { cached } from '../parallel/cached.js';
import { invertLists, ListBuilder, type Lists, listAt } from '../parallel/lists.js';
import { difference, length, mix, type Vector3, vectorAt } from '../tensor/vector.js';
import type { Cell, CellMesh } from './cell.js';

/** The corners of an edge, and its middle node if it has one, as positions in an element's list of nodes. */
export type Edge = readonly [first: number, second: number, middle: number | undefined];

/** Returns the edges of a solid cell. */
export function findEdges({ shape: { nodes }, faces, cornerCount }: Cell): Edge[] {
  const edges: Edge[] = [];
  for (let a = 0; a < cornerCount; a++) {
    for (let b = 0; b < a; b++) {
      if (faces.filter((face) => face.nodes.includes(a) && face.nodes.includes(b)).length < 2) continue;
      const middle = nodes.findIndex((node) => length(difference(node, mix(0.5, nodes[a], 0.5, nodes[b]))) < 1e-9);
      edges.push([b, a, middle < 0 ? undefined : middle]);
    }
  }
  return edges;
}

function findElementsOfNodes(mesh: CellMesh): Lists {
  const builder = new ListBuilder();
  for (let element = 0; element < mesh.elementCount; element++) {
    const nodes = mesh.nodesAt(element);
    for (let a = 0; a < nodes.length; a++) if (nodes.indexOf(nodes[a]) === a) builder.add(nodes[a]);
    builder.endList();
  }
  return invertLists(builder.finish(), mesh.nodeCount);
}

type CellOf<Mesh extends CellMesh> = NonNullable<ReturnType<Mesh['typeAt']>>;

/** The adjacency of the nodes, edges and elements of a complete mesh. Nodes and elements go by their indices. */
export class Topology<Mesh extends CellMesh> {
  private elementsOfNode: Lists | undefined;
  private readonly edges = new Map<Cell, readonly Edge[]>();

  /** The mesh is not read until the first query. */
  constructor(readonly mesh: Mesh) {}

  /** Returns the elements that have a node, in ascending order. */
  elementsAt(node: number): Int32Array {
    this.elementsOfNode ??= findElementsOfNodes(this.mesh);
    return listAt(this.elementsOfNode, node);
  }

  solidsAt(node: number): Int32Array {
    return this.elementsAt(node).filter((element) => this.typeAt(element).faces.length > 0);
  }

  typeAt(element: number): CellOf<Mesh> {
    return this.mesh.typeAt(element) as CellOf<Mesh>;
  }

  /** Returns the edges of a solid element. */
  edgesOf(element: number): readonly Edge[] {
    const type = this.typeAt(element);
    return cached(this.edges, type, () => findEdges(type));
  }

  /** Returns the nodes that are next to a node along the edges of solid elements. */
  neighboursOf(node: number): number[] {
    const neighbours = new Set<number>();
    for (const element of this.solidsAt(node)) {
      const nodes = this.mesh.nodesAt(element);
      for (const [first, second, middle] of this.edgesOf(element)) {
        const chain = (middle === undefined ? [first, second] : [first, middle, second]).map((a) => nodes[a]);
        const at = chain.indexOf(node);
        if (at < 0) continue;
        for (const next of [chain[at - 1], chain[at + 1]])
          if (next !== undefined && next !== node) neighbours.add(next);
      }
    }
    return [...neighbours];
  }

  positionOf(node: number): Vector3 {
    return vectorAt(this.mesh.data.coordinates, node);
  }
}
