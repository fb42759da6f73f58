import { Model } from '../../src/index.js';
import { typeOf } from '../../src/model/sections.js';
import { blockMesh, type MaterialChoice, range } from './models.js';

/** Six tetrahedra around the diagonal of a brick. */
export const TETRAHEDRA = [
  [0, 1, 2, 6],
  [0, 2, 3, 6],
  [0, 3, 7, 6],
  [0, 7, 4, 6],
  [0, 4, 5, 6],
  [0, 5, 1, 6],
];

/** Each kind of cell: its linear element, and the corners of those that fill a brick. */
const FILLINGS: readonly (readonly [prefix: string, linear: string, cells: number[][]])[] = [
  ['tet', 'tet4', TETRAHEDRA],
  [
    'wedge',
    'wedge6',
    [
      [0, 1, 2, 4, 5, 6],
      [0, 2, 3, 4, 6, 7],
    ],
  ],
  // Each pyramid stands on a face of the brick, and has the brick's centre as its apex.
  ['pyramid', 'pyramid5', ['0123', '4765', '0451', '1562', '2673', '3740'].map((base) => [...`${base}8`].map(Number))],
  ['', 'l3disop', [[0, 1, 2, 3, 4, 5, 6, 7]]],
];

export interface Part {
  type: string;
  rule?: string;
  divisions: number[];
  distortion?: number;
  /** Takes the unit cube to the body. */
  place?: (point: number[]) => number[];
}

/** Boxes of any solid element, which share no nodes with each other. `logical` has each node's place in its cube. */
export function meshedModel(parts: Part[], material: MaterialChoice, finiteStrain = false) {
  const [points, logical, elements]: [number[][], number[][], { nodes: number[]; part: Part }[]] = [[], [], []];
  for (const part of parts) {
    const grid = blockMesh(part);
    const [, type, cells] = FILLINGS.find(([prefix]) => part.type.startsWith(prefix)) ?? FILLINGS[0];
    const linear = typeOf({ type }).shape;
    const numbers = new Map<string, number>();
    for (const brick of grid.bricks)
      brick.push(grid.points.push([0, 1, 2].map((i) => brick.reduce((sum, a) => sum + grid.points[a - 1][i] / 8, 0))));
    for (const corners of grid.bricks.flatMap((brick) => cells.map((cell) => cell.map((k) => brick[k])))) {
      const nodes = typeOf(part).shape.nodes.map((node) => {
        const weights = linear.values(node);
        const key = corners
          .filter((_, a) => weights[a] > 0.1)
          .sort()
          .join();
        if (!numbers.has(key)) {
          const point = [0, 1, 2].map((i) =>
            corners.reduce((sum, corner, a) => sum + weights[a] * grid.points[corner - 1][i], 0),
          );
          logical.push(point);
          numbers.set(key, points.push(part.place?.(point) ?? point));
        }
        return numbers.get(key) as number;
      });
      elements.push({ nodes, part });
    }
  }
  const model = new Model('meshed');
  model.materials.define('solid', material[0], material[1] as never);
  model.mesh.setNodeCount(points.length);
  model.mesh.setElementCount(elements.length);
  for (const [k, [x, y, z]] of points.entries()) model.mesh.setCoordinates(k + 1, x, y, z);
  for (const [k, { nodes, part }] of elements.entries()) {
    model.mesh.setIncidences(k + 1, nodes);
    model.mesh.setElements([k + 1], { type: part.type, rule: part.rule, material: 'solid', finiteStrain });
  }
  model.setParameters({ convergence: { 'norm residual': 1e-7 }, maximumIterations: 30 });
  const nodesWhere = (test: (point: number[]) => boolean, among = points) =>
    range(1, points.length).filter((node) => test(among[node - 1]));
  const facesWhere = (test: (point: number[]) => boolean, among = points, part?: Part) =>
    elements.flatMap((element, k) =>
      typeOf(element.part).faces.flatMap((face, number) =>
        (!part || part === element.part) &&
        face.cornerCount >= 3 &&
        face.nodes.every((a) => test(among[element.nodes[a] - 1]))
          ? [{ elements: [k + 1], face: number + 1 }]
          : [],
      ),
    );
  return { model, points, logical, elements, nodesWhere, facesWhere };
}

export const near = (axis: number, value: number) => (point: number[]) => Math.abs(point[axis] - value) < 1e-9;

/** Holds the three coordinate planes, and pulls with a unit stress on the plane x = `end`. */
export function pullAlongX({ model, nodesWhere, facesWhere }: ReturnType<typeof meshedModel>, end: number) {
  for (const [axis, name] of ['u', 'v', 'w'].entries()) model.constraints.fix(nodesWhere(near(axis, 0)), { [name]: 0 });
  const pattern = model.loads.definePattern('pull');
  for (const { elements, face } of facesWhere(near(0, end)))
    pattern.setOnElements(elements, { kind: 'face', face, pressure: -1 });
  model.loads.defineSteps([1], { pull: 1 });
}
