// Writes the mesh of a barrel into a model, as one view has it. The barrel itself stays in its own axes and units.

import { Model } from '../../src/index.js';
import { typeOf } from '../../src/model/sections.js';
import { apply, type Matrix, product, randomStream, tensorOf, transpose, voigtOf } from '../support/numbers.js';
import { hasSameNodes, pointsOf, turnsOf } from './cells.js';
import type { Barrel, Element, Node } from './mesh.js';
import type { View } from './view.js';

export type Triple = [number, number, number];

export const turnedTensor = (turn: Matrix, values: number[], shearFactor = 1) =>
  voigtOf(
    product(product(turn, tensorOf(values.map((value, k) => (k < 3 ? value : value / shearFactor)))), transpose(turn)),
    shearFactor,
  );

function numbersOf(count: number, seed: number): number[] {
  const random = randomStream(seed);
  let last = 0;
  const numbers = Array.from({ length: count }, () => {
    last += seed ? 1 + Math.floor(40 * Math.max(0, random())) : 1;
    return { number: last, rank: seed ? random() : last };
  });
  return numbers.sort((a, b) => a.rank - b.rank).map(({ number }) => number);
}

const ascending = (numbers: number[]) => [...numbers.keys()].sort((a, b) => numbers[a] - numbers[b]);

export class Drawing {
  readonly model: Model;
  /** The number in the model of each node and element of the barrel. */
  readonly nodeNumbers: number[];
  readonly elementNumbers: number[];
  /** The elements in the order of nodes that the view gives them, and where each of the barrel's points has gone. */
  readonly elements: (Element & { readonly pointOrder: number[] })[];

  constructor(
    readonly barrel: Barrel,
    readonly view: View,
    conventions: 'exact' | 'warp3d',
    readonly finiteStrain: boolean,
  ) {
    this.model = new Model('barrel', { conventions });
    this.nodeNumbers = numbersOf(barrel.nodes.length, view.numbering);
    this.elementNumbers = numbersOf(barrel.elements.length, 3 * view.numbering);
    const random = randomStream(view.nodeOrder);
    this.elements = barrel.elements.map((element) => this.reorder(element, random));
    // This is the way by which a mesh file enters, and the only one for numbers with gaps.
    const listed = ascending(this.elementNumbers).map((index) => this.elements[index]);
    const nodes = ascending(this.nodeNumbers);
    const rows = new Map(nodes.map((node, row) => [node, row]));
    const typeNames = [...new Set(listed.map(({ type }) => type))];
    this.model.mesh.load({
      coordinates: Float64Array.from(nodes.flatMap((node) => this.point(barrel.nodes[node].position))),
      incidences: Int32Array.from(listed.flatMap((element) => barrel.nodesOf(element).map((node) => rows.get(node)))),
      ...(view.numbering && {
        nodeNumbers: Int32Array.from(this.nodeNumbers).sort(),
        elementNumbers: Int32Array.from(this.elementNumbers).sort(),
      }),
      typeNames,
      types: Uint8Array.from(listed, ({ type }) => typeNames.indexOf(type)),
      sets: [],
      orientations: new Float64Array(0),
    });
  }

  get force(): number {
    return this.view.stress * this.view.length ** 2;
  }

  vector(values: number[], unit = 1): Triple {
    return apply(this.view.turn, values).map((value) => value * unit) as Triple;
  }

  point(position: number[]): Triple {
    return this.vector(position).map((value, i) => (value + this.view.shift[i]) * this.view.length) as Triple;
  }

  /** Returns the faces of the solids whose nodes all pass a test, in the order of the numbers of their elements. */
  surface(test: (node: Node) => boolean) {
    return ascending(this.elementNumbers).flatMap((index) =>
      this.barrel
        .facesOf(this.elements[index], test)
        .map(({ face }) => ({ elements: [this.elementNumbers[index]], face })),
    );
  }

  numbersOfKind(...kinds: string[]): number[] {
    return this.elementNumbers.filter((_, index) => kinds.includes(typeOf(this.elements[index]).kind));
  }

  /**
   * Draws an order of the nodes that leaves the integration points in their places. That rules out most orders of a brick
   * of transition, and some of a wedge with the rule of a collapsed brick.
   */
  private reorder(element: Element, random: () => number) {
    const { barrel } = this;
    const locate = (cell: Element) =>
      pointsOf(
        cell,
        barrel.nodesOf(cell).map((node) => barrel.nodes[node].position),
      );
    const points = locate(element);
    // In finite strain, the axes of an interface turn with its first edge.
    const isBound = this.finiteStrain && typeOf(element).kind === 'interface';
    const turns = this.view.nodeOrder && !isBound ? turnsOf(element) : [];
    const first = Math.floor(((random() + 1) / 2) * turns.length);
    for (const turned of [...turns.slice(first), ...turns]) {
      if (!hasSameNodes(turned, element)) continue;
      const moved = locate(turned);
      const pointOrder = points.map((point) =>
        moved.findIndex((other) => other.every((value, i) => Math.abs(value - point[i]) < 1e-9)),
      );
      if (!pointOrder.includes(-1)) return { ...turned, pointOrder };
    }
    return { ...element, pointOrder: [...points.keys()] };
  }
}
