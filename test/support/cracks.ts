// Cracked bodies, swept from a plane mesh. Before any bending, the crack lies in y = 0 and its front runs along z.

import { type Domain, type DomainResult, Model } from '../../src/index.js';
import { typeOf } from '../../src/model/sections.js';
import { near, TETRAHEDRA } from './meshes.js';
import { type MaterialChoice, range } from './models.js';

export const [YOUNG, POISSON] = [30000, 0.3];
export const SHEAR_MODULUS = YOUNG / (2 * (1 + POISSON));
export const PLANE_MODULUS = YOUNG / (1 - POISSON ** 2);
export const ELASTIC: MaterialChoice = ['linear_elastic', { e: YOUNG, nu: POISSON }];

/** Four corners, anticlockwise. */
type Quadrilateral = number[][];
type Test = (point: number[]) => boolean;

export const spaced = (first: number, last: number, count: number) =>
  range(0, count).map((k) => first + ((last - first) * k) / count);

export const gridOf = (xs: number[], ys: number[], place = (x: number, y: number) => [x, y]): Quadrilateral[] =>
  ys
    .slice(1)
    .flatMap((top, j) =>
      xs.slice(1).map((right, i) => [place(xs[i], ys[j]), place(right, ys[j]), place(right, top), place(xs[i], top)]),
    );

export interface Sweep {
  section: Quadrilateral[];
  /** The z of each plane of corner nodes. */
  layers?: number[];
  type?: string;
  /** Whether wedges stand on the crack plane. Otherwise they lie along the front. */
  isUpright?: boolean;
  rule?: string;
  material?: MaterialChoice;
  finiteStrain?: boolean;
  /** The x of each tip. Mid-side nodes next to one move to the quarter points. */
  tips?: number[];
  /** Where on y = 0 the elements above and below have nodes of their own. */
  isCut?: (x: number) => boolean;
  /** Cohesive elements across the cut, where x is at least `from`. */
  bond?: { type: string; rule?: string; from: number; material: MaterialChoice };
  bend?: (point: number[]) => number[];
}

const keyOf = (point: number[]) => point.map((value) => Math.round(value * 1e8 + 0.123)).join();
const meanOf = (points: number[][], weights = points.map(() => 1 / points.length)) =>
  [0, 1, 2].map((i) => points.reduce((sum, point, a) => sum + weights[a] * point[i], 0));

const digitsOf = (parts: string) => parts.split(' ').map((part) => [...part].map(Number));
/** How a brick is cut into cells with fewer corners. Corner 8 is its centre. */
const PARTS: Record<number, number[][]> = {
  4: TETRAHEDRA,
  5: digitsOf('01238 76548 04518 15628 26738 37408'),
  6: digitsOf('012456 023467'),
};
const UPRIGHT_WEDGES = digitsOf('045376 051362');
const LINEAR_TYPES: Record<number, string> = { 4: 'tet4', 5: 'pyramid5', 6: 'wedge6', 8: 'l3disop' };

function cellsOf({ section, layers = [0, 1], type = 'q3disop', isUpright }: Sweep): number[][][] {
  const bricks = layers
    .slice(1)
    .flatMap((top, k) => section.map((corners) => [layers[k], top].flatMap((z) => corners.map(([x, y]) => [x, y, z]))));
  const parts = isUpright ? UPRIGHT_WEDGES : PARTS[typeOf({ type }).cornerCount];
  if (!parts) return bricks;
  return bricks
    .flatMap((brick) => parts.map((part) => part.map((k) => brick[k] ?? meanOf(brick))))
    .filter((corners) => new Set(corners.map(keyOf)).size === corners.length);
}

/** The places of one face of an interface element whose normal is y, given a solid's face in any order. */
function interfaceFace(corners: number[][], hasMiddles: boolean): number[][] {
  const [x, , z] = meanOf(corners);
  const angle = (point: number[]) => Math.atan2(point[0] - x, point[2] - z);
  const ordered = corners.toSorted((a, b) => angle(a) - angle(b));
  return hasMiddles ? [...ordered, ...ordered.map((point, a) => meanOf([point, ordered[(a + 1) % 3]]))] : ordered;
}

/** Nodes that coincide are one. Tests of nodes and faces see the places before the bending. */
export function sweptModel(sweep: Sweep) {
  const { type = 'q3disop', rule, material = ELASTIC, tips = [], isCut, bond, bend = (point) => point } = sweep;
  const [places, sides, numbers] = [[] as number[][], [] as number[], new Map<string, number>()];
  const nodeAt = (place: number[], side: number) => {
    const key = `${keyOf(bend(place))} ${near(1, 0)(place) && isCut?.(place[0]) ? side : 0}`;
    if (!numbers.has(key)) {
      numbers.set(key, places.push(place));
      sides.push(side);
    }
    return numbers.get(key) as number;
  };
  const isOnFront = (point: number[]) => near(1, 0)(point) && tips.some((tip) => near(0, tip)(point));
  const linear = typeOf({ type: LINEAR_TYPES[typeOf({ type }).cornerCount] }).shape;
  const cells = cellsOf(sweep);
  const solids = cells.map((corners) =>
    typeOf({ type }).shape.nodes.map((node) => {
      const weights = linear.values(node);
      const ends = corners.filter((_, a) => weights[a] > 0.1);
      const isRadial = ends.length === 2 && ends.filter(isOnFront).length === 1;
      const place = isRadial ? meanOf(ends, isOnFront(ends[0]) ? [0.75, 0.25] : [0.25, 0.75]) : meanOf(ends);
      return nodeAt(place, Math.sign(meanOf(corners)[1]));
    }),
  );
  const interfaces = cells.flatMap((corners) => {
    const face = corners.filter(near(1, 0));
    const isBonded = bond && meanOf(corners)[1] < 0 && face.length > 2 && meanOf(face)[0] > bond.from;
    if (!isBonded) return [];
    return [[-1, 1].flatMap((side) => interfaceFace(face, type === 'tet10').map((place) => nodeAt(place, side)))];
  });

  const model = new Model('cracked');
  const warnings: string[] = [];
  model.onWarning = (message) => warnings.push(message);
  const [points, elements] = [places.map(bend), [...solids, ...interfaces]];
  model.materials.define('solid', material[0], material[1] as never);
  model.mesh.setNodeCount(points.length);
  model.mesh.setElementCount(elements.length);
  for (const [k, [x, y, z]] of points.entries()) model.mesh.setCoordinates(k + 1, x, y, z);
  for (const [k, nodes] of elements.entries()) model.mesh.setIncidences(k + 1, nodes);
  model.mesh.setElements(range(1, solids.length), { type, rule, material: 'solid', finiteStrain: sweep.finiteStrain });
  const bonds = range(solids.length + 1, elements.length);
  if (bond) {
    model.materials.define('bond', bond.material[0], bond.material[1] as never);
    model.mesh.setElements(bonds, { type: bond.type, rule: bond.rule, material: 'bond', finiteStrain: false });
  }
  model.setParameters({ convergence: { 'norm residual': 1e-6 }, maximumIterations: 30 });

  const nodesWhere = (test: Test) => range(1, places.length).filter((node) => test(places[node - 1]));
  const facesWhere = (test: Test) =>
    solids.flatMap((nodes, k) =>
      typeOf({ type }).faces.flatMap((face, number) => {
        const own = new Set(face.nodes.map((a) => nodes[a]));
        const hasArea =
          own.size > face.nodes.length / 2 &&
          [0, 1, 2].filter((i) => new Set([...own].map((node) => places[node - 1][i])).size > 1).length > 1;
        return hasArea && [...own].every((node) => test(places[node - 1]))
          ? [{ element: k + 1, face: number + 1 }]
          : [];
      }),
    );
  /** In the order of z. */
  const frontAt = (tip: number) =>
    nodesWhere((point) => near(0, tip)(point) && near(1, 0)(point)).sort((a, b) => places[a - 1][2] - places[b - 1][2]);
  return { model, warnings, points, places, sides, elements, bonds, nodesWhere, facesWhere, frontAt };
}

export type Body = ReturnType<typeof sweptModel>;

export function holdInPlaneStrain({ model, points }: Body) {
  model.constraints.fix(range(1, points.length), { w: 0 });
}

/** Step 1 applies this pressure to the faces that pass the test. */
export function press({ model, facesWhere }: Body, test: Test, pressure: number) {
  const pattern = model.loads.definePattern('press');
  for (const { element, face } of facesWhere(test)) pattern.setOnElements([element], { kind: 'face', face, pressure });
  model.loads.defineSteps([1], { press: 1 });
}

/** Rings around a tip at the origin, out to the radius 1, with the crack on x < 0. */
export function crackedDisc(isHalf: boolean, options: Partial<Sweep> = {}, rings = 9, sectors = 8, ratio = 0.55) {
  const radii = [0, ...range(1, rings).map((k) => ratio ** (rings - k))];
  const angles = isHalf ? spaced(0, Math.PI, sectors) : spaced(-Math.PI, Math.PI, 2 * sectors);
  const section = gridOf(radii, angles, (r, angle) => [r * Math.cos(angle), r * Math.sin(angle)]);
  const body = sweptModel({ section, tips: [0], isCut: (x) => x < -1e-9, ...options });
  /** Each step moves the rim by a field of the polar coordinates. */
  const moveRim = (field: (r: number, angle: number) => { u?: number; v?: number; w?: number }) => {
    for (const node of body.nodesWhere(([x, y]) => Math.hypot(x, y) > 0.9)) {
      const [x, y] = body.places[node - 1];
      body.model.constraints.fix([node], field(Math.hypot(x, y), body.sides[node - 1] * Math.abs(Math.atan2(y, x))));
    }
    body.model.loads.defineSteps(range(1, 50), {});
  };
  if (isHalf)
    body.model.constraints.fix(
      body.nodesWhere(([x, y]) => x > -1e-9 && y < 1e-9),
      { v: 0 },
    );
  return { ...body, moveRim };
}

/** The first two terms of Williams' series in plane strain. */
export const williams =
  (opening: number, sliding = 0, tStress = 0) =>
  (r: number, angle: number) => {
    const kappa = 3 - 4 * POISSON;
    const size = Math.sqrt(r / (2 * Math.PI)) / (2 * SHEAR_MODULUS);
    const [c, s, cosine] = [Math.cos(angle / 2), Math.sin(angle / 2), Math.cos(angle)];
    return {
      u:
        size * (opening * c * (kappa - cosine) + sliding * s * (kappa + 2 + cosine)) +
        (tStress * r * cosine) / PLANE_MODULUS,
      v:
        size * (opening * s * (kappa - cosine) - sliding * c * (kappa - 2 + cosine)) -
        (tStress * r * Math.sin(angle) * POISSON * (1 + POISSON)) / YOUNG,
    };
  };

/** The half disc in plane strain, whose K grows by `opening` in each step. */
export function boundaryLayer(opening: number, ...options: [Partial<Sweep>?, number?, number?, number?]) {
  const body = crackedDisc(true, ...options);
  holdInPlaneStrain(body);
  body.moveRim(williams(opening));
  return body;
}

/** All through the thickness of a straight front. */
export const throughDomain = (front: number[], rings: number[], options: Partial<Domain> = {}): Domain => ({
  front,
  rings,
  normal: [0, 1, 0],
  order: front.length > 2 ? 'quadratic' : 'linear',
  type: 'd',
  ...options,
});

export const ringValues = ({ values }: DomainResult, quantity: keyof DomainResult['values']) =>
  (values[quantity] ?? []).map(({ value }) => value);

/** The coordinates and incidences of a deck. */
export const meshLines = ({ points, elements }: Pick<Body, 'points' | 'elements'>) =>
  [
    'coordinates',
    ...points.map((point, k) => ` ${k + 1} ${point.map((value) => value.toFixed(12)).join(' ')}`),
    'incidences',
    ...elements.map((nodes, k) => ` ${k + 1} ${nodes.join(' ')}`),
  ].join('\n');
