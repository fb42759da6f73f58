import { cached } from '../parallel/cached.js';
import type { Lists } from '../parallel/lists.js';
import { listCount } from '../parallel/lists.js';
import { symmetricEigen } from '../tensor/eigen.js';
import { axisAt, type ConstraintMap } from './constraint-map.js';
import type { NodalSpace } from './nodal-space.js';

/** A rigid motion counts as free when its resistance is below this share of the resistance to all motions. */
const FREE_SHARE = 1e-13;

/** Returns the groups of each body that cells and multipoint equations connect. */
export function findBodies({ nodeOfGroup }: NodalSpace, groupsOfCell: Lists, { terms }: ConstraintMap): number[][] {
  const groupCount = nodeOfGroup.length;
  const parents = Int32Array.from({ length: groupCount }, (_, group) => group);
  const rootOf = (group: number): number => {
    let root = group;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  };
  for (let cell = 0; cell < listCount(groupsOfCell); cell++) {
    const root = rootOf(groupsOfCell.entries[groupsOfCell.start[cell]]);
    for (let k = groupsOfCell.start[cell]; k < groupsOfCell.start[cell + 1]; k++)
      parents[rootOf(groupsOfCell.entries[k])] = root;
  }
  for (const [dependent, master] of terms) parents[rootOf(Math.floor(dependent / 3))] = rootOf(Math.floor(master / 3));
  const bodies = new Map<number, number[]>();
  for (let group = 0; group < groupCount; group++) cached(bodies, rootOf(group), () => []).push(group);
  return [...bodies.values()];
}

/** A rigid motion, as its shares of three unit translations and of three rotations about the body's first node. */
export type Motion = readonly number[];

export const dotMotion = (a: Motion, b: Motion): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Returns the combinations of some motions that leave every one of the rows without effect. */
export function unresisted(motions: readonly Motion[], rows: Iterable<Motion>): Motion[] {
  const count = motions.length;
  const resistance = new Float64Array(count * count);
  let scale = 0;
  for (const row of rows) {
    const effects = motions.map((motion) => dotMotion(row, motion));
    scale += dotMotion(row, row);
    for (let i = 0; i < count; i++)
      for (let j = 0; j < count; j++) resistance[count * i + j] += effects[i] * effects[j];
  }
  const [values, vectors] = [new Float64Array(count), new Float64Array(count * count)];
  symmetricEigen(resistance, values, vectors);
  return Array.from(values.keys())
    .filter((k) => values[k] <= FREE_SHARE * scale)
    .map((k) =>
      motions[0].map((_, i) => motions.reduce((sum, motion, m) => sum + vectors[count * k + m] * motion[i], 0)),
    );
}

/** The rigid motions of one connected body. Round-off can hide a free one from a factorization, and an iteration never sees it. */
export class RigidBody {
  /** A unit rotation moves no node much farther than a unit translation does. */
  private readonly size: number;

  constructor(
    private readonly space: NodalSpace,
    private readonly map: ConstraintMap,
    readonly groups: readonly number[],
  ) {
    const { positions } = space;
    let size = 0;
    for (const group of groups)
      for (let i = 0; i < 3; i++)
        size = Math.max(size, Math.abs(positions[3 * group + i] - positions[3 * groups[0] + i]));
    this.size = size || 1;
  }

  /** Returns how far each of the six unit motions moves a group in a direction. */
  along(group: number, [a, b, c]: ArrayLike<number> & Iterable<number>): Motion {
    const { positions } = this.space;
    const [x, y, z] = [0, 1, 2].map((i) => (positions[3 * group + i] - positions[3 * this.groups[0] + i]) / this.size);
    return [a, b, c, y * c - z * b, z * a - x * c, x * b - y * a];
  }

  /** The same for the direction of an equation. */
  atEquation(equation: number): Motion {
    const group = Math.floor(equation / 3);
    return this.along(group, axisAt(this.map.frames, this.space.nodeOfGroup[group], equation % 3));
  }

  /** Returns the motions that supports and multipoint equations leave free. */
  freeMotions(canTurn: boolean): Motion[] {
    const units = Array.from({ length: canTurn ? 6 : 3 }, (_, k) => [0, 1, 2, 3, 4, 5].map((i) => Number(i === k)));
    return unresisted(units, this.constraintRows());
  }

  /** Returns the free equations of the body. */
  freeEquations(): number[] {
    return this.groups
      .flatMap((group) => [3 * group, 3 * group + 1, 3 * group + 2])
      .filter((equation) => this.map.free[equation]);
  }

  private *constraintRows(): Generator<Motion> {
    const { map } = this;
    const termsOf = new Map<number, (readonly number[])[]>();
    for (const term of map.terms) cached(termsOf, term[0], () => []).push(term);
    for (const group of this.groups) {
      for (let equation = 3 * group; equation < 3 * group + 3; equation++) {
        if (map.free[equation]) continue;
        const row = [...this.atEquation(equation)];
        for (const [, master, factor] of termsOf.get(equation) ?? [])
          for (const [i, motion] of this.atEquation(master).entries()) row[i] -= factor * motion;
        yield row;
      }
    }
  }
}
