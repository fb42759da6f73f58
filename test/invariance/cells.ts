// The nodes of an element follow from its corners, which can be listed in several orders.

import { ruleOf, typeOf } from '../../src/model/sections.js';
import { ELEMENT_TYPES } from '../../src/space/element-types.js';

export interface Cell {
  readonly type: string;
  readonly rule?: string;
  readonly corners: readonly number[];
}

/** The orders of the corners that turn each reference cell into itself, as the closure of a few turns. */
function allTurns(...generators: string[]): number[][] {
  const found = new Set(generators);
  for (const order of found) for (const turn of generators) found.add([...turn].map((k) => order[Number(k)]).join(''));
  return [...found].map((order) => [...order].map(Number));
}

const SOLID_TURNS: Record<number, number[][]> = {
  4: allTurns('1203', '1032'),
  5: allTurns('12304'),
  6: allTurns('120453', '354021'),
  8: allTurns('12305674', '04513762'),
};
/** An interface keeps its bottom face, since its `surface` names a side. */
const OTHER_TURNS: Record<number, number[][]> = { 2: allTurns('10'), 6: allTurns('120453'), 8: allTurns('12305674') };
const LINEAR_SOLIDS: Record<number, string> = { 4: 'tet4', 5: 'pyramid5', 6: 'wedge6', 8: 'l3disop' };
const TRINT12_ENDS = '0 1 2 01 12 20 3 4 5 34 45 53'.split(' ').map((ends) => [...ends].map(Number));

/** Returns for each node of a type the one corner that it is, or the two between which it lies. */
function endsOf(type: string): number[][] {
  const { shape, kind, cornerCount } = typeOf({ type });
  if (type === 'trint12') return TRINT12_ENDS;
  if (kind !== 'solid') return shape.nodes.map((_, a) => [a]);
  const linear = typeOf({ type: LINEAR_SOLIDS[cornerCount] }).shape;
  return shape.nodes.map((node) => linear.values(node).flatMap((weight, a) => (weight > 0.1 ? [a] : [])));
}

const ENDS = new Map(ELEMENT_TYPES.map(({ name }) => [name, endsOf(name)]));

/** Returns a name for each node of a cell. The cells that share a node give it the same name. */
export const nodeNamesOf = ({ type, corners }: Cell) =>
  ENDS.get(type).map((ends) => [...new Set(ends.map((a) => corners[a]))].sort((a, b) => a - b).join());

export function turnsOf<T extends Cell>(cell: T): T[] {
  const turns = (typeOf(cell).kind === 'solid' ? SOLID_TURNS : OTHER_TURNS)[cell.corners.length];
  return turns.map((turn) => ({ ...cell, corners: turn.map((a) => cell.corners[a]) }));
}

/** Returns where the integration points of a cell lie, if its nodes lie at these positions. */
export function pointsOf(cell: Cell, positions: number[][]): number[][] {
  return ruleOf(cell).points.map((point) => {
    const weights = typeOf(cell).shape.values(point);
    return [0, 1, 2].map((i) => positions.reduce((sum, position, a) => sum + weights[a] * position[i], 0));
  });
}

export const hasSameNodes = (a: Cell, b: Cell) => `${nodeNamesOf(a).sort()}` === `${nodeNamesOf(b).sort()}`;
