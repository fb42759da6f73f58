// The faces of a mesh that can be seen, as triangles.

import { cornersOf, FACES_PER_ELEMENT, findNeighbours, OUTSIDE } from '../../mesh/faces.js';
import type { Mesh } from '../../model/mesh.js';
import type { ElementType } from '../../model/sections.js';
import type { JointSides } from '../../results/joint-sides.js';

export interface Surface {
  /** The index of the node of each vertex. A node between materials has a vertex for each. */
  readonly nodes: Int32Array;
  /** Vertices, three to a triangle and two to an edge or a bar. */
  readonly triangles: Int32Array;
  readonly edges: Int32Array;
  readonly bars: Int32Array;
  /** The number of the element of each triangle, and of each bar. */
  readonly triangleElements: Int32Array;
  readonly barElements: Int32Array;
  /** The indices of the elements that have a node among the vertices. */
  readonly touching: Int32Array;
}

/** The outline and the triangles of one face, as positions in an element's list of nodes. */
interface FacePattern {
  readonly rim: readonly number[];
  readonly triangles: readonly number[];
}

function patternOf(type: ElementType, face: number): FacePattern {
  const places = type.shape.nodes;
  const given = cornersOf(type, face);
  const distance = (a: number): number => Math.hypot(...places[a].map((value, i) => value - places[given[0]][i]));
  // In a quadrilateral the farthest corner lies opposite the first.
  const [first, near, other, far] = given.toSorted((a, b) => distance(a) - distance(b));
  const corners = far === undefined ? given : [first, near, far, other];
  const middles = corners.map((a, k) =>
    type.faces[face].nodes.find((node) =>
      places[node].every((value, i) => 2 * value === places[a][i] + places[corners[(k + 1) % corners.length]][i]),
    ),
  );
  const rim = corners.flatMap((corner, k) => [corner, middles[k] ?? []].flat());
  const isWhole = rim.length === 2 * corners.length;
  const ears = isWhole ? corners.flatMap((corner, k) => [middles.at(k - 1), corner, middles[k]] as number[]) : [];
  const start = Math.max(
    0,
    rim.findIndex((node) => !corners.includes(node)),
  );
  const inner = isWhole ? (middles as number[]) : [...rim.slice(start), ...rim.slice(0, start)];
  return { rim, triangles: [...ears, ...inner.slice(2).flatMap((node, k) => [inner[0], inner[k + 1], node])] };
}

export class SurfaceFinder {
  private readonly neighbours: Int32Array;
  private readonly patterns = new Map<ElementType, FacePattern[]>();

  constructor(
    private readonly mesh: Mesh,
    private readonly sides: JointSides,
  ) {
    this.neighbours = findNeighbours(mesh);
  }

  /** Returns the visible surface. `deaths` is not 0 for an element that is gone. */
  find(deaths: Uint8Array): Surface {
    const { mesh, neighbours, sides } = this;
    const vertexOf = new Int32Array(sides.nodes.length).fill(-1);
    const [nodes, triangles, edges, bars, triangleElements, barElements]: number[][] = [[], [], [], [], [], []];
    const vertex = (side: number): number => {
      if (vertexOf[side] < 0) {
        vertexOf[side] = nodes.length;
        nodes.push(sides.nodes[side]);
      }
      return vertexOf[side];
    };
    const seen = new Set<number>();
    for (let element = 0; element < mesh.elementCount; element++) {
      if (deaths[element]) continue;
      const [type, own, number] = [
        mesh.typeAt(element) as ElementType,
        sides.of(element),
        mesh.elements.numberOf(element),
      ];
      if (type.line) {
        bars.push(vertex(own[0]), vertex(own[1]));
        barElements.push(number);
      }
      for (const [face, pattern] of this.patternsOf(type).entries()) {
        const beyond = neighbours[FACES_PER_ELEMENT * element + face];
        if (beyond !== OUTSIDE && !deaths[beyond]) continue;
        for (const [k, place] of pattern.triangles.entries()) {
          triangles.push(vertex(own[place]));
          if (k % 3 === 0) triangleElements.push(number);
        }
        for (const [k, place] of pattern.rim.entries()) {
          const [a, b] = [vertex(own[place]), vertex(own[pattern.rim.at(k - 1) as number])];
          const key = Math.min(a, b) * sides.nodes.length + Math.max(a, b);
          if (seen.has(key)) continue;
          seen.add(key);
          edges.push(a, b);
        }
      }
    }
    const touching = Int32Array.from(deaths.keys()).filter((element) =>
      sides.of(element).some((side) => vertexOf[side] >= 0),
    );
    const packed = (values: number[]): Int32Array => Int32Array.from(values);
    return {
      nodes: packed(nodes),
      triangles: packed(triangles),
      edges: packed(edges),
      bars: packed(bars),
      triangleElements: packed(triangleElements),
      barElements: packed(barElements),
      touching,
    };
  }

  /** Returns the side of each vertex of a surface, which its triangles tell by their elements. */
  sidesOf({ nodes, triangles, triangleElements }: Surface): Int32Array {
    const { mesh, sides } = this;
    if (sides.nodes.length === mesh.nodeCount) return nodes;
    const found = nodes.slice();
    for (const [triangle, number] of triangleElements.entries()) {
      const element = mesh.elements.indexOf(number);
      const [own, ownSides] = [mesh.nodesAt(element), sides.of(element)];
      for (const vertex of triangles.subarray(3 * triangle, 3 * triangle + 3))
        found[vertex] = ownSides[own.indexOf(nodes[vertex])];
    }
    return found;
  }

  private patternsOf(type: ElementType): FacePattern[] {
    const patterns = this.patterns.get(type) ?? type.faces.map((_, face) => patternOf(type, face));
    this.patterns.set(type, patterns);
    return patterns;
  }
}
