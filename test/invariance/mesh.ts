// A distorted barrel of about unit size, in two halves that lie one on the other along z.

import { typeOf } from '../../src/model/sections.js';
import { TETRAHEDRA } from '../support/meshes.js';
import { range } from '../support/models.js';
import { type Cell, nodeNamesOf, turnsOf } from './cells.js';

/** What joins the halves. Each but the first gives them their own nodes, and a tie gives them unlike meshes. */
export const JOINTS = ['shared nodes', 'tie', 'rigid equations', 'links', 'interface'] as const;
export type Joint = (typeof JOINTS)[number];

/** How the bricks of the grid are cut up: into one type, into several, into collapsed bricks, or into wedges on their sides. */
export const FILLING_NAMES = ['plain', 'mixed', 'collapsed', 'sideways'] as const;

export interface MeshRecipe {
  /** The type and the rule that the mesh must have. Other types come with it, where they conform. */
  readonly type: string;
  readonly rule: string;
  readonly filling: (typeof FILLING_NAMES)[number];
  readonly joint: Joint;
  readonly hasBars: boolean;
  /** The cells along each edge of the barrel, in place of the fewest that will do. */
  readonly divisions?: number;
  /** Makes the barrel a cube with a regular grid. Round-off then decides between faces, axes and principal stresses. */
  readonly isRegular?: boolean;
}

export interface Element extends Cell {
  readonly half: number;
}

export interface Node {
  /** The place in the unit cube from which the barrel is made. */
  readonly place: number[];
  readonly position: number[];
  readonly half: number;
}

const digits = (text: string) => text.split(' ').map((word) => [...word].map(Number));
/** The corners of the cells that fill a brick, by their count. Corner 8 is the centre of the brick. */
const FILLINGS: Record<number, number[][]> = {
  4: TETRAHEDRA,
  5: digits('01238 47658 04518 15628 26738 37408'),
  6: digits('012456 023467'),
  8: digits('01234567'),
};
const COLLAPSED = digits('01224566 02334677');
const SIDEWAYS = digits('045376 051362');
const BRICK_PLACES = [...digits('000 100 110 010 001 101 111 011'), [0.5, 0.5, 0.5]];
/** Tetrahedra take the place of the pyramid at the least x, and so meet the other five. */
const PYRAMIDS_AND_TETRAHEDRA = [...FILLINGS[5].slice(0, 5), ...digits('3748 3408')];
const LINEAR: Record<number, string> = { 4: 'tet4', 5: 'pyramid5', 6: 'wedge6', 8: 'l3disop' };
const QUADRATIC: Record<number, string> = { 4: 'tet10', 5: 'pyramid13', 6: 'wedge15', 8: 'q3disop' };
/** The columns of a plan of two by two that are quadratic, so that the others are of a type of transition. */
const QUADRATIC_COLUMNS: Record<string, string[]> = { ts9isop: ['0,0'], ts12isop: ['1,0'], ts15isop: ['1,0', '0,1'] };
const BESIDE_INTERFACE: Record<string, string> = { inter_8: 'l3disop', trint6: 'tet4', trint12: 'tet10' };
/** Rules that leave no mode without stiffness. */
const FULL_RULES: Record<string, string> = { q3disop: '14pt_rule', ts12isop: '14pt_rule', ts15isop: '14pt_rule' };

/** Returns the brick, and the order of its corners, that has just the mid-side nodes that its neighbours have. */
function transition(cell: Element, middles: Set<string>): Element {
  const wanted = nodeNamesOf({ ...cell, type: 'q3disop' }).filter((name) => middles.has(name));
  const type = { 0: 'l3disop', 1: 'ts9isop', 4: 'ts12isop', 7: 'ts15isop', 12: 'q3disop' }[wanted.length] as string;
  return turnsOf({ ...cell, type }).find((turned) => wanted.every((name) => nodeNamesOf(turned).includes(name)));
}

/** Returns the cells that fill a brick in the column (i, j). Columns of bricks, wedges and pyramids all meet in quadrilaterals. */
function piecesOf(solid: string, filling: MeshRecipe['filling'], i: number, j: number): number[][] {
  const { cornerCount } = typeOf({ type: solid });
  if (solid in QUADRATIC_COLUMNS) return FILLINGS[8];
  if (filling === 'mixed' && i === 0 && j === 0) return PYRAMIDS_AND_TETRAHEDRA;
  if (filling === 'mixed') return FILLINGS[cornerCount === 4 ? 6 : i > 1 ? 8 : cornerCount];
  if (filling === 'collapsed' && i === 0 && solid.endsWith('3disop')) return COLLAPSED;
  return filling === 'sideways' && cornerCount === 6 ? SIDEWAYS : FILLINGS[cornerCount];
}

export class Barrel {
  readonly nodes: Node[] = [];
  readonly elements: Element[] = [];
  /** The nodes that coincide where the halves meet: the lower one, and the upper one. */
  readonly pairs: number[][];
  readonly joint: Joint;
  private readonly indices = new Map<string, number>();
  private readonly waves: number[][];

  constructor(
    readonly recipe: MeshRecipe,
    random: () => number,
  ) {
    const { type, rule } = recipe;
    const solid = typeOf(recipe).kind === 'solid' ? type : (BESIDE_INTERFACE[type] ?? 'l3disop');
    const joint = type in BESIDE_INTERFACE ? 'interface' : type === 'link2' ? 'links' : recipe.joint;
    const filling = type in BESIDE_INTERFACE ? 'plain' : recipe.filling;
    // No interface fits a collapsed face, or a quadrilateral with mid-side nodes.
    const takesInterface =
      solid === 'hex8i' || Object.values(LINEAR).includes(solid)
        ? filling !== 'collapsed'
        : filling === 'plain' && ['tet10', 'wedge15'].includes(solid);
    this.joint = joint === 'interface' && !takesInterface ? 'tie' : joint;
    this.waves = range(1, 6).map(() => range(1, 4).map(() => 8 * random()));
    for (const half of [0, 1]) this.fillHalf(solid, filling, half);
    for (const element of this.elements) this.nodesOf(element);
    const onJoint = (half: number) => this.nodesWhere((node) => node.half === half && node.place[2] === 0.5);
    const twinOf = (node: number) =>
      this.nodesWhere(({ place, half }) => half === 1 && `${place}` === `${this.nodes[node].place}`);
    this.pairs = onJoint(0).flatMap((lower) => twinOf(lower).map((upper) => [lower, upper]));
    if (this.joint === 'links')
      for (const corners of this.pairs) this.elements.push({ type: 'link2', corners, half: 0 });
    if (this.joint === 'interface') this.addInterfaces();
    if (recipe.hasBars || type === 'bar2') this.addBars();
    this.giveRule(type, rule);
  }

  nodesWhere(test: (node: Node) => boolean): number[] {
    return [...this.nodes.keys()].filter((index) => test(this.nodes[index]));
  }

  /** Returns the nodes of a cell, and makes those at the middles of its edges if they are new. */
  nodesOf(cell: Cell): number[] {
    return nodeNamesOf(cell).map((name) => {
      const [first, second] = name.split(',').map((index) => this.nodes[Number(index)]);
      if (!second) return Number(name);
      const place = first.place.map((value, i) => (value + second.place[i]) / 2);
      const bend = this.wave(place, 3);
      const position = first.position.map((value, i) => (value + second.position[i]) / 2 + 0.15 * bend[i]);
      return this.addNode(name, { place, position, half: Math.max(first.half, second.half) });
    });
  }

  /** Returns the faces of a cell whose nodes all pass a test, with their numbers from 1. */
  facesOf(cell: Cell, test: (node: Node) => boolean) {
    const nodes = this.nodesOf(cell);
    return typeOf(cell).faces.flatMap((face, k) => {
      const own = face.nodes.map((a) => nodes[a]);
      const corners = new Set(own.filter((node) => cell.corners.includes(node)));
      return corners.size >= 3 && own.every((node) => test(this.nodes[node]))
        ? [{ face: k + 1, corners: [...corners] }]
        : [];
    });
  }

  /** A field that is rough on the scale of a cell, and is the same for both halves. */
  private wave([x, y, z]: number[], first: number): number[] {
    const size = this.recipe.isRegular ? 0 : 0.06 / (this.recipe.divisions ?? 2);
    return this.waves.slice(first, first + 3).map(([a, b, c, d]) => size * Math.sin(a * x + b * y + c * z + d));
  }

  private addNode(name: string, node: Node): number {
    if (!this.indices.has(name)) this.indices.set(name, this.nodes.push(node) - 1);
    return this.indices.get(name);
  }

  private corner(place: number[], ownHalf: number): number {
    const half = this.joint === 'shared nodes' && place[2] === 0.5 ? 0 : ownHalf;
    const width = this.recipe.isRegular ? 1 : 1 + 0.25 * Math.sin(Math.PI * place[2]);
    const position = this.wave(place, 0).map((shift, i) => shift + (i < 2 ? 0.5 + width * (place[i] - 0.5) : place[i]));
    return this.addNode(`${half}: ${place}`, { place, position, half });
  }

  private fillHalf(solid: string, filling: MeshRecipe['filling'], half: number): void {
    const { cornerCount, shape } = typeOf({ type: solid });
    const columns = QUADRATIC_COLUMNS[solid];
    const family = shape.nodes.length > cornerCount ? QUADRATIC : LINEAR;
    const { divisions = 0 } = this.recipe;
    const isUnlike = this.joint === 'tie' && half === 1 && !columns;
    const isWide = columns || filling === 'mixed' || shape.nodes.length === 8;
    const [nx, ny, nz] = [
      (divisions || (isWide ? 2 : 1)) + (isUnlike ? 1 : 0),
      divisions || (columns ? 2 : 1),
      Math.ceil(divisions / 2) || 1,
    ];
    const cells: Element[] = [];
    const middles = new Set<string>();
    for (const k of range(0, nz - 1))
      for (const j of range(0, ny - 1))
        for (const i of range(0, nx - 1)) {
          const corner = (a: number) => {
            const [x, y, z] = BRICK_PLACES[a];
            return this.corner([(i + x) / nx, (j + y) / ny, (half + (k + z) / nz) / 2], half);
          };
          for (const piece of piecesOf(solid, filling, i, j)) {
            const type = piece.length === cornerCount ? solid : family[piece.length];
            const cell = { type, corners: piece.map(corner), half };
            cells.push(cell);
            if (columns?.includes(`${i},${j}`))
              for (const name of nodeNamesOf({ ...cell, type: 'q3disop' }).slice(8)) middles.add(name);
          }
        }
    this.elements.push(...(columns ? cells.map((cell) => transition(cell, middles)) : cells));
  }

  private addInterfaces(): void {
    const above = new Map(this.pairs.map(([lower, upper]) => [lower, upper]));
    for (const element of this.elements.filter(({ half }) => half === 0))
      for (const { corners } of this.facesOf(element, ({ place }) => place[2] === 0.5)) {
        const centre = [0, 1].map((i) => corners.reduce((sum, a) => sum + this.nodes[a].place[i] / corners.length, 0));
        const angle = (a: number) => Math.atan2(this.nodes[a].place[1] - centre[1], this.nodes[a].place[0] - centre[0]);
        const bottom = corners.toSorted((a, b) => angle(a) - angle(b));
        const isQuadratic = Object.values(QUADRATIC).includes(element.type);
        const type = corners.length === 4 ? 'inter_8' : isQuadratic ? 'trint12' : 'trint6';
        this.elements.push({ type, corners: [...bottom, ...bottom.map((a) => above.get(a))], half: 0 });
      }
  }

  /** Two bars cross the lower half, from its base to the joint. */
  private addBars(): void {
    for (const y of [0, 1]) {
      const corners = [this.corner([0, y, 0], 0), this.corner([1, 1 - y, 0.5], 0)];
      this.elements.push({ type: 'bar2', corners, half: 0 });
    }
  }

  /** A rule may be too weak for a whole mesh, so only one element of each half takes it. The others hold that one. */
  private giveRule(type: string, rule: string): void {
    const chosen = [0, 1].map((half) =>
      this.elements.findIndex((element) => element.type === type && element.half === half),
    );
    for (const [k, element] of this.elements.entries())
      this.elements[k] = { ...element, rule: chosen.includes(k) ? rule : FULL_RULES[element.type] };
  }
}
