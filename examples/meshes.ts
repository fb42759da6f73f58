// Writes the meshes of the larger decks in input/. Run it with: npx tsx examples/meshes.ts input
// Each is one layer of bricks over a plane mesh. A crack lies along y = 0, and grows towards +x.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

type Point = readonly [x: number, y: number];

const written = (value: number): string => String(Number(value.toPrecision(5)));
const upTo = (count: number): number[] => Array.from({ length: count + 1 }, (_, index) => index);

/** Each point of the plane gives an odd node at z = 0 and the next node above it. */
class Layer {
  private readonly nodes = new Map<string, number>();
  private readonly bricks: number[][] = [];
  private readonly lists: string[] = [];

  constructor(private readonly thickness: number) {}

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
      ...[...this.nodes].flatMap(([key, node]) => [`${node} ${key} 0`, `${node + 1} z ${this.thickness}`]),
      'incidences',
      ...this.bricks.map((nodes, index) => `${index + 1} ${nodes.join(' ')}`),
      ...this.lists,
    ]);
  }
}

function fileText(title: string, lines: readonly string[]): string {
  return [`c  ${title}`, 'c  Written by examples/meshes.ts.', '*echo off', ...lines, ''].join('\n');
}

/** The positions after `start` up to `end`. The first interval is about `first`, and each is `ratio` times the last. */
function graded(start: number, end: number, first: number, ratio: number): number[] {
  const count = Math.round(Math.log(1 + (Math.abs(end - start) * (ratio - 1)) / first) / Math.log(ratio));
  return upTo(count)
    .slice(1)
    .map((index) => start + ((end - start) * (ratio ** index - 1)) / (ratio ** count - 1));
}

interface BendBar {
  readonly width: number;
  readonly thickness: number;
  readonly span: number;
  readonly length: number;
  /** Half the width of the flat striker. At 0 it is a knife edge, which cuts into a bar that yields far. */
  readonly striker: number;
  /** The size of the elements at the tip, and how fast they grow away from it, along x and y. */
  readonly tip: Point;
  readonly ratios: Point;
  /** The elements of equal size ahead of the tip. */
  readonly cells: number;
}

/** Half of a bar in three-point bending, cracked through half its width. The tip is at the origin. */
function bendBar({ width, thickness, span, length, striker, tip, ratios, cells }: BendBar): Layer {
  const behind = graded(0, -width / 2, tip[0], ratios[0]).reverse();
  const path = upTo(cells).map((index) => index * tip[0]);
  const ahead = graded(cells * tip[0], width / 2, tip[0], ratios[0]);
  const columns = [...behind, ...path, ...ahead];
  const rows = [0, tip[1], ...graded(tip[1], span / 2, ratios[1] * tip[1], ratios[1]), (span + length) / 4, length / 2];
  const onPlane = (positions: readonly number[]): Point[] => positions.map((x) => [x, 0]);
  const layer = new Layer(thickness);
  layer.addPatch(rows.map((y) => columns.map((x) => [x, y])));
  layer.addNodes('ligament', onPlane([...path, ...ahead]));
  layer.addNodes('front', [[0, 0]]);
  layer.addNodes(
    'striker',
    rows.filter((y) => y <= striker).map((y) => [width / 2, y]),
  );
  layer.addNodes('support', [[-width / 2, span / 2]]);
  if (cells === 0) return layer;
  layer.addList('cells', `${behind.length + 1}-${behind.length + cells}`);
  layer.addNodes('near path', onPlane(path), [0]);
  layer.addNodes('far path', onPlane(path), [1]);
  return layer;
}

/** The displacements of the field of K = 1 in plane strain, for E = 30000 and ν = 0.3. */
function modeOneDisplacement([x, y]: Point): Point {
  const [shearModulus, kappa, angle] = [30000 / 2.6, 3 - 4 * 0.3, Math.atan2(y, x)];
  const size = (Math.sqrt(Math.hypot(x, y) / (2 * Math.PI)) * (kappa - Math.cos(angle))) / (2 * shearModulus);
  return [size * Math.cos(angle / 2), size * Math.sin(angle / 2)];
}

/** Half of a disc of radius 5000 around a notch of width 1 with a round tip. Element 1 lies at its root. */
export function notchFiles(refinement = 1): Record<string, string> {
  const [sectors, core] = [9 * refinement, 3 * refinement];
  const near = graded(0.5, 20, 1 / 12 / refinement, 1.17 ** (1 / refinement));
  const radii = [0.5, ...near, ...graded(20, 5000, 5 / refinement, 1.5 ** (1 / refinement))];
  const polar = (radius: number, quarters: number): Point => [
    radius * Math.cos((quarters * Math.PI) / 2),
    radius * Math.sin((quarters * Math.PI) / 2),
  ];
  const fan = upTo(sectors).map((sector) => radii.map((radius) => polar(radius, sector / sectors)));
  // A square of elements lies on the flank behind the arc, so that none has to be collapsed there.
  const heights = radii.map((radius) => radius - 0.5);
  const square = upTo(core).map((i) => upTo(core).map((j): Point => [-heights[i], 0.5 + heights[j]]));
  const rim = [...square.map((column) => column[core]), ...square[core].toReversed().slice(1)];
  const wake = rim.map(([x, y], sector) =>
    heights.slice(core).map((height): Point => {
      const [roundX, roundY] = polar(height - heights[core], 1 + sector / (2 * core));
      return [x + roundX, y + roundY];
    }),
  );
  const layer = new Layer(1);
  for (const patch of [fan, square, wake]) layer.addPatch(patch);
  const arc = fan.map(([point]) => point);
  layer.addNodes('near arc', arc, [0]);
  layer.addNodes('far arc', arc, [1]);
  layer.addNodes('shoulder', [arc[sectors]], [0]);
  const boundary = [...fan, ...wake.slice(1)].map((ray) => {
    const point = ray[ray.length - 1];
    const [node, [u, v]] = [layer.nodeAt(point), modeOneDisplacement(point)];
    return `${node} ${node + 1} u ${u.toExponential(5)}${point[1] > 0 ? ` v ${v.toExponential(5)}` : ''}`;
  });
  return {
    'blunting-mesh.inp': layer.text('Half of a disc of radius 5000, with a notch of width 1.'),
    'blunting-field.inp': fileText('The displacements of the outer boundary for K = 1.', boundary),
  };
}

const CHARPY: BendBar = {
  width: 0.394,
  thickness: 0.394,
  span: 1.575,
  length: 2.165,
  striker: 0,
  tip: [0.004, 0.004],
  ratios: [1.3, 1.3],
  cells: 0,
};

// The plane of symmetry halves the cubic cells.
const TEARING: BendBar = {
  width: 50,
  thickness: 1,
  span: 200,
  length: 220,
  striker: 3,
  tip: [0.2, 0.1],
  ratios: [1.35, 1.55],
  cells: 15,
};

/** An eighth of a plate of 100 by 200 by 10 with a hole of radius 20, in 370 bricks. */
function holedPlate(): Layer {
  const layer = new Layer(5);
  const rays = upTo(20).map((sector) => {
    const angle = (sector * Math.PI) / 40;
    const [x, y] = sector <= 10 ? [50, 5 * sector] : [100 - 5 * sector, 50];
    return upTo(13).map((ring): Point => {
      const share = (1.08 ** ring - 1) / (1.08 ** 13 - 1);
      return [share * x + (1 - share) * 20 * Math.cos(angle), share * y + (1 - share) * 20 * Math.sin(angle)];
    });
  });
  layer.addPatch(rays);
  layer.addPatch(upTo(11).map((row) => upTo(10).map((column) => [5 * column, 50 + (50 * row) / 11])));
  return layer;
}

export function meshFiles(): Record<string, string> {
  return {
    ...notchFiles(),
    'copper-plate-mesh.inp': holedPlate().text('An eighth of a plate with a hole, in mm.'),
    'charpy-mesh.inp': bendBar(CHARPY).text('Half of a Charpy bar, in inches. The crack tip is at the origin.'),
    'tearing-mesh.inp': bendBar(TEARING).text('Half of a bend bar, in mm. The crack tip is at the origin.'),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const [name, text] of Object.entries(meshFiles())) writeFileSync(join(process.argv[2] ?? '.', name), text);
