// Supports and equations are gathered in the axes of the barrel, and then written as a view needs them.

import { COMPONENT_NAMES } from '../../src/model/constraints.js';
import { IDENTITY } from '../support/crystals.js';
import { apply, type Matrix } from '../support/numbers.js';
import type { Drawing, Triple } from './drawing.js';

type Term = [node: number, axis: number, coefficient: number];

export class Supports {
  readonly axes = new Map<number, Matrix>();
  /** The increments along the axes of each node. A free component has none. */
  readonly fixed = new Map<number, (number | undefined)[]>();
  readonly equations: Term[][] = [];
  /** The components that are freed after step 1. */
  readonly released: [node: number, axis: number][] = [];

  /**
   * A turned view gives local axes only to the nodes that cannot do without, so that supports and equations in local axes
   * are compared with those in global ones.
   */
  write(drawing: Drawing): void {
    const { model, view, nodeNumbers } = drawing;
    const partlyFixed = [...this.fixed].filter(([, values]) => values.includes(undefined)).map(([node]) => node);
    const leaders = this.equations.map(([[node]]) => node);
    const local = new Set([...this.axes.keys(), ...(view.turn === IDENTITY ? [] : [...partlyFixed, ...leaders])]);
    for (const node of local) {
      const axes = (this.axes.get(node) ?? IDENTITY).map((axis) => drawing.vector(axis));
      model.constraints.setAxes([nodeNumbers[node]], axes as [Triple, Triple, Triple]);
    }
    for (const [node, values] of this.fixed) {
      const along = local.has(node) || values.includes(undefined) ? values : apply(view.turn, values as number[]);
      const [u, v, w] = along.map((value) => value && value * view.length);
      model.constraints.fix([nodeNumbers[node]], { u, v, w });
    }
    const inModel = ([node, axis, coefficient]: Term) =>
      (local.has(node) ? IDENTITY[axis] : drawing.vector(IDENTITY[axis])).flatMap((cosine, i) =>
        cosine ? [{ node: nodeNumbers[node], component: COMPONENT_NAMES[i], coefficient: cosine * coefficient }] : [],
      );
    for (const terms of this.equations.toSorted(([[a]], [[b]]) => nodeNumbers[a] - nodeNumbers[b]))
      model.constraints.addEquation(terms.flatMap(inModel));
  }
}
