// Writes the meshes of the larger decks in input/. Run it with: npx tsx examples/meshes.ts input
// Each is one layer of bricks over a plane mesh, or a wedge of a round body. A crack lies along y = 0, and grows towards +x.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileText, graded, Layer, type Point, upTo } from './layer.js';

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

/** A wedge of 2° of half a round bar, which narrows towards the plane y = 0, in 10 by 20 bricks of 20 nodes. */
function neckingBar(): string {
  const [length, columns, rows] = [26.67, 10, 20];
  const heights = upTo(rows).map((row) => (length * (20 ** (row / rows) - 1)) / 19);
  const nodes = new Map<string, number>();
  const turned = new Set<number>();
  // Places count half elements. The nodes on the axis are shared by both faces.
  const nodeAt = (column: number, row: number, degrees: number): number => {
    const y = (heights[Math.floor(row / 2)] + heights[Math.ceil(row / 2)]) / 2;
    const [radius, angle] = [((6.35 + (0.063 * y) / length) * column) / (2 * columns), (degrees * Math.PI) / 180];
    const key = [radius * Math.cos(angle), y, radius * Math.sin(angle)]
      .map((value) => Number(value.toPrecision(9)))
      .join(' ');
    const node = nodes.get(key) ?? nodes.size + 1;
    nodes.set(key, node);
    if (degrees === 2 && column > 0) turned.add(node);
    return node;
  };
  const corners = [
    [0, 0],
    [2, 0],
    [2, 2],
    [0, 2],
  ];
  const edges = [
    [1, 0],
    [2, 1],
    [1, 2],
    [0, 1],
  ];
  const order = [
    [corners, 0],
    [corners, 2],
    [edges, 0],
    [edges, 2],
    [corners, 1],
  ] as const;
  const bricks = upTo(columns * rows - 1).map((index) => {
    const [column, row] = [2 * (index % columns), 2 * Math.floor(index / columns)];
    return order.flatMap(([places, degrees]) => places.map(([i, j]) => nodeAt(column + i, row + j, degrees)));
  });
  const lines = upTo(Math.floor((turned.size - 1) / 16)).map((line) =>
    [...turned].slice(16 * line, 16 * line + 16).join(' '),
  );
  return fileText('A wedge of 2 degrees of half a round bar along y, in mm.', [
    `number of nodes ${nodes.size} elements ${bricks.length}`,
    'coordinates',
    ...[...nodes].map(([key, node]) => `${node} ${key}`),
    'incidences',
    ...bricks.map((brick, index) => `${index + 1} ${brick.join(' ')}`),
    `list "waist" ${nodeAt(2 * columns, 0, 0)}`,
    `list "turned" ${lines.join(',\n  ')}`,
  ]);
}

/** A wedge of 2° of a tube with the radii 10 and 20, in 20 bricks. */
function tubeWedge(): Layer {
  const layer = new Layer({ wedge: 2 });
  layer.addPatch([0, 1].map((y) => upTo(20).map((column): Point => [10 + column / 2, y])));
  const bore: Point[] = [
    [10, 0],
    [10, 1],
  ];
  layer.addNodes('bore', bore);
  layer.addNodes('near bore', bore, [0]);
  layer.addList('turned', '2-84 by 2');
  return layer;
}

/** Half of a layer of soil under a strip, in bricks that are smallest at the edge of the strip. */
function footing(): Layer {
  const spaced = (from: number, to: number, count: number, growth: number): number[] =>
    upTo(count).map((k) => from + ((to - from) * (growth ** (k / count) - 1)) / (growth - 1));
  const under = spaced(61.71, 0, 20, 6).reverse();
  const columns = [...under, ...spaced(61.71, 349.7, 36, 20).slice(1)];
  const layer = new Layer(1);
  layer.addPatch(
    spaced(144, 0, 34, 10)
      .reverse()
      .map((y) => columns.map((x): Point => [x, y])),
  );
  layer.addNodes(
    'footing',
    under.map((x) => [x, 144]),
  );
  return layer;
}

export function meshFiles(): Record<string, string> {
  return {
    ...notchFiles(),
    'copper-plate-mesh.inp': holedPlate().text('An eighth of a plate with a hole, in mm.'),
    'necking-mesh.inp': neckingBar(),
    'cylinder-mesh.inp': tubeWedge().text('A wedge of 2 degrees of a tube along y, in mm.'),
    'footing-mesh.inp': footing().text('Half of a layer of soil, in inches. The footing is at its top left.'),
    'charpy-mesh.inp': bendBar(CHARPY).text('Half of a Charpy bar, in inches. The crack tip is at the origin.'),
    'tearing-mesh.inp': bendBar(TEARING).text('Half of a bend bar, in mm. The crack tip is at the origin.'),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  for (const [name, text] of Object.entries(meshFiles())) writeFileSync(join(process.argv[2] ?? '.', name), text);
