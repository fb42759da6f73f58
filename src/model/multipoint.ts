// Linear equations between displacements. An entry is 3 × the node's index + the axis.

import type { Dependencies } from '../space/nodal-space.js';
import { ModelError } from './checks.js';
import type { Numeration } from './numeration.js';

/** Σ coefficient × displacement = 0. The first entry depends on the others. */
export interface Equation {
  readonly entries: readonly number[];
  readonly coefficients: readonly number[];
}

/** A node that moves with the face it is tied to: Σ weight × the displacement of each of the face's nodes. */
export interface TiedNode {
  readonly node: number;
  readonly masters: readonly number[];
  readonly weights: readonly number[];
  /** Whether the tie follows WARP3D in leaving out fixed nodes. See `freeShare`. */
  readonly isRescaled?: boolean;
}

interface Given {
  readonly fixed: Uint8Array;
  readonly equations: readonly Equation[];
  readonly ties: readonly TiedNode[];
  readonly transformations: readonly { readonly nodes: readonly number[]; readonly axes: readonly number[] }[];
}

const GLOBAL_AXES = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export const describeEntry = (entry: number, nodes: Numeration): string =>
  `${'uvw'[entry % 3]} of ${nodes.describe([Math.floor(entry / 3)])}`;

/**
 * Returns the sum of the weights of a face's free nodes. WARP3D leaves the fixed nodes out of a tie, and divides the
 * other weights by this sum. The result is 1 for a tie that is not rescaled.
 */
function freeShare({ masters, weights, isRescaled }: TiedNode, axis: number, fixed: Uint8Array): number {
  const share = masters.reduce((sum, master, k) => sum - (fixed[3 * master + axis] ? weights[k] : 0), 1);
  return isRescaled && Math.abs(share) > 1e-6 ? share : 1;
}

/** The tied nodes that do not quite follow their faces, because of `freeShare`. */
export function findRescaledNodes({ ties, fixed }: Given): number[] {
  const isOff = (tie: TiedNode, axis: number): boolean =>
    !fixed[3 * tie.node + axis] && Math.abs(freeShare(tie, axis, fixed) - 1) > 1e-4;
  return ties.filter((tie) => [0, 1, 2].some((axis) => isOff(tie, axis))).map(({ node }) => node);
}

function directTerms(
  { fixed, equations, ties, transformations }: Given,
  numeration: Numeration,
): Map<number, [number, number][]> {
  const terms = new Map<number, [number, number][]>();
  for (const { entries, coefficients } of equations) {
    const [dependent, ...others] = entries;
    if (fixed[dependent])
      throw new ModelError(
        `${describeEntry(dependent, numeration)} is fixed, and is also the first term of a multipoint equation`,
      );
    if (terms.has(dependent))
      throw new ModelError(`${describeEntry(dependent, numeration)} is the first term of two multipoint equations`);
    terms.set(
      dependent,
      others.map((entry, k) => [entry, -coefficients[k + 1] / coefficients[0]]),
    );
  }
  const axesOf = new Map(
    ties.length === 0 ? [] : transformations.flatMap(({ nodes, axes }) => nodes.map((node) => [node, axes] as const)),
  );
  const cosine = (a: number, i: number, b: number, j: number): number =>
    [0, 1, 2].reduce(
      (sum, k) => sum + (axesOf.get(a) ?? GLOBAL_AXES)[3 * i + k] * (axesOf.get(b) ?? GLOBAL_AXES)[3 * j + k],
      0,
    );
  for (const tie of ties) {
    const { node, masters } = tie;
    for (const axis of [0, 1, 2]) {
      // A tie gives way to a constraint, as where a plane of symmetry crosses it.
      if (fixed[3 * node + axis] || terms.has(3 * node + axis)) continue;
      const share = freeShare(tie, axis, fixed);
      const weights = tie.weights.map((weight, k) =>
        share !== 1 && fixed[3 * masters[k] + axis] ? 0 : weight / share,
      );
      terms.set(
        3 * node + axis,
        masters.flatMap((master, k) =>
          [0, 1, 2].map((j): [number, number] => [3 * master + j, weights[k] * cosine(node, axis, master, j)]),
        ),
      );
    }
  }
  return terms;
}

/** Follows chains of equations to their ends. Throws if they conflict or form a cycle. */
export function resolveDependencies(given: Given, numeration: Numeration): Dependencies {
  const terms = directTerms(given, numeration);
  const resolved = new Map<number, Map<number, number>>();
  for (const first of terms.keys()) {
    const path = [first];
    const isOnPath = new Set(path);
    for (let entry = path.at(-1); entry !== undefined; entry = path.at(-1)) {
      const own = (terms.get(entry) ?? []).filter(([, factor]) => factor !== 0);
      const [waiting] = own.find(([other]) => terms.has(other) && !resolved.has(other)) ?? [];
      if (waiting !== undefined && isOnPath.has(waiting))
        throw new ModelError(
          `multipoint equations or ties form a cycle: ${[...path.slice(path.indexOf(waiting)), waiting].map((each) => describeEntry(each, numeration)).join(' depends on ')}`,
        );
      if (waiting !== undefined) {
        path.push(waiting);
        isOnPath.add(waiting);
        continue;
      }
      const factors = new Map<number, number>();
      for (const [other, factor] of own)
        for (const [end, share] of resolved.get(other) ?? [[other, 1]])
          factors.set(end, (factors.get(end) ?? 0) + factor * share);
      resolved.set(entry, factors);
      isOnPath.delete(path.pop() as number);
    }
  }
  return resolved;
}
