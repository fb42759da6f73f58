import { FACES_PER_ELEMENT } from '../mesh/faces.js';
import { COUNT, checkChoice, checkNumber, FINITE, LIMITS, ModelError, POSITIVE } from './checks.js';
import type { MeshSet, WholeMesh } from './mesh-data.js';
import { typeOf } from './sections.js';
import type { Point } from './selection.js';

/** A rectangular box to be meshed with bricks. Each triple is for x, y and z. */
export interface Box {
  readonly size: Point;
  readonly divisions: Point;
  /** The corner with the lowest coordinates. Default: the origin. */
  readonly origin?: Point;
  /** The length of the last element over that of the first. Default: 1. */
  readonly grading?: Point;
  /** The element type. Default: `l3disop`. */
  readonly type?: 'l3disop' | 'q3disop';
}

/** The nodes of a brick along x, y and z, in halves of its length. */
const CORNERS = [
  [0, 0, 0],
  [2, 0, 0],
  [2, 2, 0],
  [0, 2, 0],
  [0, 0, 2],
  [2, 0, 2],
  [2, 2, 2],
  [0, 2, 2],
];
const BRICK_EDGES: readonly (readonly [number, number])[] = [
  [0, 1],
  [1, 2],
  [2, 3],
  [3, 0],
  [4, 5],
  [5, 6],
  [6, 7],
  [7, 4],
  [0, 4],
  [1, 5],
  [2, 6],
  [3, 7],
];
const MIDDLES = BRICK_EDGES.map(([a, b]) => CORNERS[a].map((value, axis) => (value + CORNERS[b][axis]) / 2));
/** For each axis, the faces of a brick at its low and its high end. */
const END_FACES = [
  [5, 4],
  [2, 3],
  [0, 1],
];

export function checkBox({
  size,
  divisions,
  origin = [0, 0, 0],
  grading = [1, 1, 1],
  type = 'l3disop',
}: Box): Required<Box> {
  const triples = [
    [size, POSITIVE, 'size'],
    [divisions, COUNT, 'divisions'],
    [origin, FINITE, 'origin'],
    [grading, POSITIVE, 'grading'],
  ] as const;
  for (const [triple, requirement, name] of triples) {
    if (triple?.length !== 3) throw new ModelError(`a box needs three numbers for its ${name}`);
    for (const value of triple) checkNumber(value, requirement, `each number of the ${name}`);
  }
  checkChoice(type, ['l3disop', 'q3disop'], 'the type of a box');
  const nodeCount = divisions.reduce((product, count) => product * (count + 1), type === 'q3disop' ? 4 : 1);
  if (nodeCount > LIMITS.nodes) throw new ModelError(`this box would have more than ${LIMITS.nodes} nodes`);
  return { size, divisions, origin, grading, type };
}

/** The coordinates of the ends and, if wanted, the middles of the elements along one axis. */
function gridCoordinates({ size, divisions, origin, grading }: Required<Box>, axis: number, order: number): number[] {
  const count = divisions[axis];
  const growth = count > 1 ? Math.log(grading[axis]) / (count - 1) : 0;
  const end = (k: number): number =>
    origin[axis] + size[axis] * (growth === 0 ? k / count : Math.expm1(growth * k) / Math.expm1(growth * count));
  return Array.from(
    { length: order * count + 1 },
    (_, k) => (end(Math.floor(k / order)) + end(Math.ceil(k / order))) / 2,
  );
}

/** Meshes a box. Nodes and elements are numbered along x first, then y, then z. */
export function boxMesh(given: Box): WholeMesh {
  const box = checkBox(given);
  const order = box.type === 'q3disop' ? 2 : 1;
  const [xs, ys, zs] = [0, 1, 2].map((axis) => gridCoordinates(box, axis, order));
  const nodeAt = new Int32Array(xs.length * ys.length * zs.length);
  const coordinates = new Float64Array(3 * nodeAt.length);
  let nodeCount = 0;
  for (let place = 0; place < nodeAt.length; place++) {
    const [i, j, k] = [
      place % xs.length,
      Math.floor(place / xs.length) % ys.length,
      Math.floor(place / (xs.length * ys.length)),
    ];
    if ((i % order) + (j % order) + (k % order) > 1) continue;
    coordinates.set([xs[i], ys[j], zs[k]], 3 * nodeCount);
    nodeAt[place] = nodeCount++;
  }

  const [nx, ny, nz] = box.divisions;
  const placeOf = ([i, j, k]: readonly number[]): number => i + xs.length * (j + ys.length * k);
  const offsets = [...CORNERS, ...MIDDLES]
    .slice(0, typeOf(box).shape.nodes.length)
    .map((halves) => (order * placeOf(halves)) / 2);
  const incidences = new Int32Array(offsets.length * nx * ny * nz);
  const sides: number[][] = Array.from({ length: 6 }, () => []);
  for (let element = 0; element < nx * ny * nz; element++) {
    const cell = [element % nx, Math.floor(element / nx) % ny, Math.floor(element / (nx * ny))];
    for (const [a, offset] of offsets.entries())
      incidences[offsets.length * element + a] = nodeAt[order * placeOf(cell) + offset];
    for (const [axis, [low, high]] of END_FACES.entries()) {
      if (cell[axis] === 0) sides[2 * axis].push(FACES_PER_ELEMENT * element + low);
      if (cell[axis] === box.divisions[axis] - 1) sides[2 * axis + 1].push(FACES_PER_ELEMENT * element + high);
    }
  }
  const sets = sides.map(
    (faces, k): MeshSet => ({
      name: 'xyz'[k >> 1] + (k % 2 ? 'max' : 'min'),
      of: 'faces',
      members: Int32Array.from(faces),
    }),
  );
  const types = new Uint8Array(nx * ny * nz);
  return {
    coordinates: coordinates.slice(0, 3 * nodeCount),
    incidences,
    typeNames: [box.type],
    types,
    sets,
    orientations: new Float64Array(0),
  };
}
