import { cached } from '../parallel/cached.js';
import { DisjointSets } from '../parallel/disjoint-sets.js';
import type { Lists } from '../parallel/lists.js';
import { listCount } from '../parallel/lists.js';
import { symmetricEigen } from '../tensor/eigen.js';
import type { Vector3 } from '../tensor/vector.js';
import { axisAt, type ConstraintMap } from './constraint-map.js';
import type { NodalSpace } from './nodal-space.js';

/** A rigid motion counts as free when its resistance is below this share of the resistance to all motions. */
const FREE_SHARE = 1e-13;

export const GLOBAL_AXES: readonly Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Returns the groups of each body that cells and multipoint equations connect. */
export function findBodies({ nodeOfGroup }: NodalSpace, groupsOfCell: Lists, { terms }: ConstraintMap): number[][] {
  const groupCount = nodeOfGroup.length;
  const sets = new DisjointSets(groupCount);
  const { start, entries } = groupsOfCell;
  for (let cell = 0; cell < listCount(groupsOfCell); cell++)
    for (let k = start[cell] + 1; k < start[cell + 1]; k++) sets.join(entries[k], entries[start[cell]]);
  for (const [dependent, master] of terms) sets.join(Math.floor(dependent / 3), Math.floor(master / 3));
  return sets.lists();
}

/**
 * A motion of rigid parts, as its shares of their unit motions: for each part three translations, and then, unless it is
 * a single node, three rotations about its first node.
 */
export type Motion = readonly number[];

/**
 * How far each unit motion moves something: the index of a motion, its distance, the index of the next, and so on.
 * Other motions do not move it.
 */
export type Row = readonly number[];

export function dotMotion(row: Row, motion: Motion): number {
  let sum = 0;
  for (let k = 0; k < row.length; k += 2) sum += row[k + 1] * motion[row[k]];
  return sum;
}

const scaledRow = (row: Row, factor: number): Row => row.map((value, k) => (k % 2 === 0 ? value : factor * value));

/** Adds the product of a row with itself to a matrix of this order. */
function addSquare(row: Row, matrix: Float64Array, order: number): void {
  for (let i = 0; i < row.length; i += 2) {
    if (row[i + 1] === 0) continue;
    for (let j = 0; j < row.length; j += 2) matrix[order * row[i] + row[j]] += row[i + 1] * row[j + 1];
  }
}

/** Returns the combinations of some motions that leave every one of the rows without effect. */
export function unresisted(motions: readonly Motion[], rows: Iterable<Row>, freeShare: number = FREE_SHARE): Motion[] {
  const [count, units] = [motions.length, motions[0].length];
  const ofUnits = new Float64Array(units * units);
  let scale = 0;
  for (const row of rows) {
    addSquare(row, ofUnits, units);
    for (let k = 1; k < row.length; k += 2) scale += row[k] * row[k];
  }
  const inner = (a: ArrayLike<number>, first: number, b: Motion): number =>
    b.reduce((sum, share, k) => sum + a[first + k] * share, 0);
  const forces = motions.map((motion) => motion.map((_, i) => inner(ofUnits, units * i, motion)));
  const resistance = Float64Array.from(forces.flatMap((force) => motions.map((motion) => inner(force, 0, motion))));
  const [values, vectors] = [new Float64Array(count), new Float64Array(count * count)];
  symmetricEigen(resistance, values, vectors);
  return Array.from(values.keys())
    .filter((k) => values[k] <= freeShare * scale)
    .map((k) =>
      motions[0].map((_, i) => motions.reduce((sum, motion, m) => sum + vectors[count * k + m] * motion[i], 0)),
    );
}

/** Two groups whose motions along a direction are the same. */
export interface Strut {
  readonly groups: readonly [number, number];
  readonly direction: Vector3;
}

export const unitCountOf = (groups: readonly number[]): number => (groups.length > 1 ? 6 : 3);

interface Part {
  readonly origin: number;
  readonly firstUnit: number;
  readonly unitCount: number;
  /** A unit rotation moves no node much farther than a unit translation does. */
  readonly size: number;
}

/**
 * The motions of rigid parts that share nodes, or that struts and equations join. Round-off can hide a free one from a
 * factorization, and an iteration never sees it.
 */
export class Linkage {
  private readonly groups: number[];
  private readonly largest: Part;
  /** The first part that has each group. It leaves out those of the largest part, which are most. */
  private readonly partOfGroup = new Map<number, Part>();
  /** Each later part that has a group. */
  private readonly joints: (readonly [group: number, part: Part])[] = [];
  private readonly unitCount: number = 0;
  private members: ReadonlySet<number> | undefined;

  /** `parts` has the groups of each part. */
  constructor(
    private readonly space: NodalSpace,
    private readonly map: ConstraintMap,
    parts: readonly (readonly number[])[],
    private readonly struts: readonly Strut[] = [],
  ) {
    const [largest, ...others] = parts.toSorted((a, b) => b.length - a.length);
    this.largest = this.describePart(largest, 0);
    this.groups = [...largest];
    this.unitCount = this.largest.unitCount;
    const seen = new Set(others.length > 0 ? largest : []);
    for (const groups of others) {
      const part = this.describePart(groups, this.unitCount);
      this.unitCount += part.unitCount;
      for (const group of groups) {
        if (seen.has(group)) this.joints.push([group, part]);
        else {
          seen.add(group);
          this.partOfGroup.set(group, part);
          this.groups.push(group);
        }
      }
    }
  }

  has(group: number): boolean {
    this.members ??= new Set(this.groups);
    return this.members.has(group);
  }

  /** Returns whether an equation belongs to a node that is a part of its own. */
  isLone(equation: number): boolean {
    return this.partOfGroup.get(Math.floor(equation / 3))?.unitCount === 3;
  }

  /** Returns how far the unit motions move a group in a direction. */
  along(group: number, direction: ArrayLike<number>, part: Part = this.partOfGroup.get(group) ?? this.largest): Row {
    const { positions } = this.space;
    const { firstUnit: unit, origin, size } = part;
    const a = direction[0];
    const b = direction[1];
    const c = direction[2];
    if (part.unitCount === 3) return [unit, a, unit + 1, b, unit + 2, c];
    const x = (positions[3 * group] - positions[3 * origin]) / size;
    const y = (positions[3 * group + 1] - positions[3 * origin + 1]) / size;
    const z = (positions[3 * group + 2] - positions[3 * origin + 2]) / size;
    return [
      unit,
      a,
      unit + 1,
      b,
      unit + 2,
      c,
      unit + 3,
      y * c - z * b,
      unit + 4,
      z * a - x * c,
      unit + 5,
      x * b - y * a,
    ];
  }

  /** The same for the direction of an equation. */
  atEquation(equation: number): Row {
    const group = Math.floor(equation / 3);
    return this.along(group, axisAt(this.map.frames, this.space.nodeOfGroup[group], equation % 3));
  }

  /** Returns the motions that all constraints leave free. Without `canTurn`, it looks only at the first part's translations. */
  freeMotions(canTurn: boolean): Motion[] {
    const { unitCount } = this;
    const units = Array.from({ length: canTurn ? unitCount : 3 }, (_, k) =>
      Array.from({ length: unitCount }, (_, i) => Number(i === k)),
    );
    return unresisted(units, this.constraintRows());
  }

  freeEquations(): number[] {
    return this.equations(1);
  }

  /** Returns the equations that are free, or those that are not. */
  private equations(isFree: 0 | 1): number[] {
    const { groups, map } = this;
    const found: number[] = [];
    for (let k = 0; k < groups.length; k++)
      for (let equation = 3 * groups[k]; equation < 3 * groups[k] + 3; equation++)
        if (map.free[equation] === isFree) found.push(equation);
    return found;
  }

  private describePart(groups: readonly number[], firstUnit: number): Part {
    const { positions } = this.space;
    const [origin] = groups;
    let size = 0;
    for (let k = 0; k < groups.length; k++)
      for (let i = 0; i < 3; i++)
        size = Math.max(size, Math.abs(positions[3 * groups[k] + i] - positions[3 * origin + i]));
    return { origin, firstUnit, unitCount: unitCountOf(groups), size: size || 1 };
  }

  private *constraintRows(): Generator<Row> {
    const { map } = this;
    const termsOf = new Map<number, (readonly number[])[]>();
    for (const term of map.terms) cached(termsOf, term[0], () => []).push(term);
    for (const equation of this.equations(0)) {
      const own = this.atEquation(equation);
      const masters = termsOf
        .get(equation)
        ?.flatMap(([, master, factor]) => scaledRow(this.atEquation(master), -factor));
      yield masters ? [...own, ...masters] : own;
    }
    for (const [group, part] of this.joints)
      for (const axis of GLOBAL_AXES)
        yield [...this.along(group, axis), ...scaledRow(this.along(group, axis, part), -1)];
    for (const { groups, direction } of this.struts)
      yield [...this.along(groups[0], direction), ...scaledRow(this.along(groups[1], direction), -1)];
  }
}
