// Turns a mesh that is wholly inside out, and makes interface elements of its flat wedges.

import { type ElementType, typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { cross, difference, dot, length, type Vector3, weightedSum } from '../../tensor/vector.js';
import type { CellType } from './cell-types.js';
import type { RawCell, RawMesh } from './raw-mesh.js';

type Element = NonNullable<CellType['element']>;

/** A cell is flat if its thickness is below this share of its width. */
const FLAT = 1e-9;
/** The interface that a flat wedge becomes, with the wedge's node at each of its nodes. */
const INTERFACES: Readonly<Record<string, Element>> = {
  wedge6: { type: 'trint6', nodes: [0, 1, 2, 3, 4, 5] },
  wedge15: { type: 'trint12', nodes: [0, 1, 2, 6, 7, 8, 3, 4, 5, 9, 10, 11] },
};

const elementOf = ({ cellType }: RawCell): Element => cellType.element as Element;
const placesOf = (raw: RawMesh, nodes: readonly number[]): Vector3[] =>
  nodes.map((node) => raw.positionOf(node)).map(([x, y, z]) => [x, y, z]);
const isSolid = ({ cellType: { element } }: RawCell): boolean => element !== undefined && !typeOf(element).interface;

/** Returns the order of the nodes in the mirror image of an element. Bottom and top faces stay what they are. */
function mirrorOrder({ shape: { nodes }, kind, cornerCount }: ElementType): number[] {
  const isBrick = kind === 'solid' && cornerCount === 8;
  return nodes.map(([x, y, z], node) => {
    const image: Vector3 = isBrick ? [x, z, y] : [y, x, z];
    const first = kind === 'interface' && 2 * node >= nodes.length ? nodes.length / 2 : 0;
    return nodes.findIndex((other, k) => k >= first && length(difference(other, image)) === 0);
  });
}

/** Changes the elements that cells become. Cells of one type share their new type. */
function retype(raw: RawMesh, cells: Iterable<RawCell>, change: (element: Element) => Element): void {
  const types = new Map<CellType, CellType>();
  for (const cell of cells) {
    const cellType = cached(types, cell.cellType, () => ({ ...cell.cellType, element: change(elementOf(cell)) }));
    raw.cells.set(cell.number, { ...cell, cellType });
  }
}

const mirrored = (element: Element): Element => ({
  ...element,
  nodes: mirrorOrder(typeOf(element)).map((place) => element.nodes[place]),
});

/** Returns the sign of the volume of a solid, which is 0 if it is flat. */
function signOfVolume(raw: RawMesh, cell: RawCell, slopes: Map<ElementType, number[][][]>): number {
  const [type, { nodes }] = [typeOf(elementOf(cell)), elementOf(cell)];
  const [{ points, weights }] = type.rules;
  const places = placesOf(
    raw,
    nodes.map((place) => cell.nodes[place]),
  );
  const arms = places.map((place) => difference(place, places[0]));
  const atPoints = cached(slopes, type, () =>
    points.map((point) => [0, 1, 2].map((axis) => type.shape.derivatives(point).map((slope) => slope[axis]))),
  );
  const volume = atPoints.reduce((sum, alongAxes, p) => {
    const [a, b, c] = alongAxes.map((along) => weightedSum(along, arms));
    return sum + weights[p] * dot(a, cross(b, c));
  }, 0);
  return Math.abs(volume) > FLAT * Math.max(...arms.map(length)) ** 3 ? Math.sign(volume) : 0;
}

function isInsideOut(raw: RawMesh): boolean {
  const slopes = new Map<ElementType, number[][][]>();
  let hasNegative = false;
  for (const cell of raw.cells.values()) {
    const sign = isSolid(cell) ? signOfVolume(raw, cell, slopes) : 0;
    if (sign > 0) return false;
    hasNegative ||= sign < 0;
  }
  return hasNegative;
}

function isFlatWedge(raw: RawMesh, { cellType, nodes }: RawCell): boolean {
  if (!cellType.element || !INTERFACES[cellType.element.type]) return false;
  const places = placesOf(raw, nodes.slice(0, 6));
  const width = length(difference(places[1], places[0]));
  return [0, 1, 2].every((corner) => length(difference(places[corner + 3], places[corner])) <= FLAT * width);
}

/**
 * Returns the interfaces whose bottom face has its normal pointing away from the top. A flat cell does not show this,
 * but the solid on either face does. Such an interface would take an opening for a closing.
 */
function findReversed(raw: RawMesh, interfaces: readonly RawCell[]): RawCell[] {
  const solidsAt = new Map(
    interfaces.flatMap(({ nodes }) => [nodes[0], nodes[3]].map((node) => [node, [] as RawCell[]])),
  );
  for (const cell of raw.cells.values())
    if (isSolid(cell)) for (const node of cell.nodes) solidsAt.get(node)?.push(cell);
  return interfaces.filter((cell) => {
    const corners = elementOf(cell).nodes.map((place) => cell.nodes[place]);
    const [origin, a, b] = placesOf(raw, corners.slice(0, 3));
    const normal = cross(difference(a, origin), difference(b, origin));
    const [below, above] = [0, 3].map((first) => {
      const face = cell.nodes.slice(first, first + 3);
      const solid = solidsAt.get(face[0])?.find(({ nodes }) => face.every((node) => nodes.includes(node)));
      const places = placesOf(raw, solid?.nodes.slice(0, solid.cellType.cornerCount) ?? []);
      return places.reduce((height, place) => height + dot(difference(place, origin), normal), 0);
    });
    return below > above;
  });
}

/** Puts the nodes of the cells of a mesh in the order that their elements take. All nodes must be defined. */
export function orientCells(raw: RawMesh): void {
  const cellsWhere = (test: (cell: RawCell) => boolean): RawCell[] => [...raw.cells.values()].filter(test);
  const flat = cellsWhere((cell) => isFlatWedge(raw, cell));
  retype(raw, flat, ({ type, nodes }) => ({
    type: INTERFACES[type].type,
    nodes: INTERFACES[type].nodes.map((place) => nodes[place]),
  }));
  if (isInsideOut(raw)) {
    retype(
      raw,
      cellsWhere(({ cellType }) => cellType.element !== undefined),
      mirrored,
    );
    raw.notes.push('every solid was inside out, so the nodes of all elements are taken in the mirrored order');
  }
  if (flat.length === 0) return;
  const interfaces = flat.map(({ number }) => raw.cells.get(number) as RawCell);
  retype(raw, findReversed(raw, interfaces), mirrored);
  const types = new Set(interfaces.map((cell) => elementOf(cell).type));
  raw.notes.push(`${flat.length} wedges without thickness became the interface elements ${[...types].join(' and ')}`);
}
