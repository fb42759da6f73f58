// One layer of bricks over a plane mesh, as the text of a deck.

export type Point = readonly [x: number, y: number];

const written = (value: number): string => String(Number(value.toPrecision(5)));
export const upTo = (count: number): number[] => Array.from({ length: count + 1 }, (_, index) => index);

/** Each point of the plane gives an odd node at z = 0 and the next node above it. */
export class Layer {
  private readonly nodes = new Map<string, number>();
  private readonly bricks: number[][] = [];
  private readonly lists: string[] = [];

  /** With a `wedge`, the second face is the first one turned about the y axis by that many degrees. */
  constructor(private readonly depth: number | { readonly wedge: number }) {}

  /** Points that are written alike are one node, which joins the patches. */
  nodeAt(point: Point): number {
    const key = point.map((value) => written(Math.abs(value) < 1e-9 ? 0 : value)).join(' ');
    const node = this.nodes.get(key) ?? 2 * this.nodes.size + 1;
    this.nodes.set(key, node);
    return node;
  }

  /** The next row must lie to the left of the way along a row. */
  addPatch(rows: readonly (readonly Point[])[]): void {
    const nodes = rows.map((row) => row.map((point) => this.nodeAt(point)));
    for (let j = 1; j < nodes.length; j++)
      for (let i = 1; i < nodes[j].length; i++) {
        const corners = [nodes[j - 1][i - 1], nodes[j - 1][i], nodes[j][i], nodes[j][i - 1]];
        this.bricks.push([...corners, ...corners.map((node) => node + 1)]);
      }
  }

  addList(name: string, numbers: string): void {
    this.lists.push(`list "${name}" ${numbers}`);
  }

  /** Names the nodes at these points, on the face z = 0, on the other face, or on both. */
  addNodes(name: string, points: readonly Point[], faces: readonly number[] = [0, 1]): void {
    this.addList(name, points.flatMap((point) => faces.map((face) => this.nodeAt(point) + face)).join(' '));
  }

  text(title: string): string {
    return fileText(title, [
      `number of nodes ${2 * this.nodes.size} elements ${this.bricks.length}`,
      'coordinates',
      ...[...this.nodes].flatMap(([key, node]) => [`${node} ${key} 0`, `${node + 1} ${this.secondFace(key)}`]),
      'incidences',
      ...this.bricks.map((nodes, index) => `${index + 1} ${nodes.join(' ')}`),
      ...this.lists,
    ]);
  }

  private secondFace(key: string): string {
    if (typeof this.depth === 'number') return `z ${this.depth}`;
    const [radius, angle] = [Number.parseFloat(key), (this.depth.wedge * Math.PI) / 180];
    return `x ${Number((radius * Math.cos(angle)).toPrecision(10))} z ${Number((radius * Math.sin(angle)).toPrecision(10))}`;
  }
}

export function fileText(title: string, lines: readonly string[]): string {
  return [`c  ${title}`, 'c  Written by examples/meshes.ts.', '*echo off', ...lines, ''].join('\n');
}

/** The positions after `start` up to `end`. The first interval is about `first`, and each is `ratio` times the last. */
export function graded(start: number, end: number, first: number, ratio: number): number[] {
  const count = Math.round(Math.log(1 + (Math.abs(end - start) * (ratio - 1)) / first) / Math.log(ratio));
  return upTo(count)
    .slice(1)
    .map((index) => start + ((end - start) * (ratio ** index - 1)) / (ratio ** count - 1));
}
