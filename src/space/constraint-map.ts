import type { LocalAxes } from '../linear/system.js';
import { sharedArray, sharedIntegers, sharedReals } from '../parallel/shared.js';
import { type Vector3, vectorAt } from '../tensor/vector.js';
import type { NodalSpace } from './nodal-space.js';

/** The local axes of nodes. */
export interface Frames {
  /** For each node, where its three axes begin in `axes`, or −1 if it has the global ones. */
  readonly offsets: Int32Array;
  readonly axes: Float64Array;
}

/** The prescribed displacements. Both arrays are indexed by entry, which is 3 × node + axis. */
interface Supports {
  readonly fixed: Uint8Array;
  readonly increments: Float64Array;
}

/** How crack growth has changed the supports; see terms/damage.ts. */
interface SupportChanges {
  readonly released: Uint8Array;
  readonly releasable: Uint8Array;
  readonly orphaned: Uint8Array;
}

interface Transformations {
  readonly transformations: readonly { readonly nodes: readonly number[]; readonly axes: readonly number[] }[];
}

export function findFrames({ transformations }: Transformations, nodeCount: number): Frames {
  const offsets = sharedArray(Int32Array, nodeCount).fill(-1);
  for (const [index, { nodes }] of transformations.entries()) for (const node of nodes) offsets[node] = 9 * index;
  return { offsets, axes: sharedReals(transformations.flatMap(({ axes }) => axes)) };
}

/** Returns the direction of one of a node's own axes, which are numbered from 0 to 2. */
export function axisAt({ offsets, axes }: Frames, node: number, axis: number): Vector3 {
  return offsets[node] < 0 ? [+(axis === 0), +(axis === 1), +(axis === 2)] : vectorAt(axes, offsets[node] / 3 + axis);
}

/**
 * The one map between nodal vectors in global axes and vectors of equations: u = T q. The free entries of q are
 * the unknowns, the fixed ones hold the prescribed values g, and those that depend on others are 0.
 */
export class ConstraintMap {
  /** Holds 1 for each free equation. */
  readonly free: Uint8Array;
  /** Holds 1 for each equation with a prescribed value. A dependent equation is neither free nor fixed. */
  readonly isFixed: Uint8Array;
  /** Holds 1 for each equation that is free, that crack growth may yet free, or that crack growth has fixed. */
  readonly mayBeFree: Uint8Array;
  /** The prescribed values g for a constraints multiplier of 1. They are zero at free equations. */
  readonly prescribed: Float64Array;
  /** Each term of the multipoint equations: a dependent equation, one that it follows, and the factor. */
  readonly terms: readonly (readonly [dependent: number, master: number, factor: number])[];
  private readonly dependents: readonly number[];
  private readonly notFree: Int32Array;

  constructor(
    private readonly space: NodalSpace,
    readonly frames: Frames,
    { fixed, increments }: Supports,
    { released, releasable, orphaned }: SupportChanges,
    freesDeadMasters = false,
  ) {
    const { nodeOfGroup, equationCount } = space;
    this.free = new Uint8Array(equationCount).fill(1);
    this.isFixed = new Uint8Array(equationCount);
    this.prescribed = new Float64Array(equationCount);
    this.mayBeFree = new Uint8Array(equationCount).fill(1);
    const notFree: number[] = [];
    for (let group = 0; group < nodeOfGroup.length; group++) {
      const node = nodeOfGroup[group];
      for (let axis = 0; axis < 3; axis++) {
        const entry = 3 * node + axis;
        const isHeld = fixed.length > 0 && fixed[entry] === 1 && !released[entry];
        if (!isHeld && !(orphaned[node] && !space.dependencies.has(entry))) continue;
        const equation = 3 * group + axis;
        notFree.push(equation);
        this.free[equation] = 0;
        this.isFixed[equation] = 1;
        if (isHeld && !orphaned[node]) this.prescribed[equation] = increments[entry];
        if (isHeld && !releasable[entry]) this.mayBeFree[equation] = 0;
      }
    }
    this.dependents = [...space.dependencies.keys()].map((entry) => space.equationOf(entry));
    this.terms = [...space.dependencies.values()].flatMap((factors, k) =>
      [...factors].map(([master, factor]) => [this.dependents[k], space.equationOf(master), factor] as const),
    );
    for (const equation of this.dependents) this.free[equation] = this.mayBeFree[equation] = 0;
    if (freesDeadMasters) this.freeDeadMasters(orphaned, (entry) => fixed[entry] === 1 && !released[entry]);
    this.notFree = new Int32Array([...notFree.filter((equation) => !this.free[equation]), ...this.dependents]);
  }

  /** Pinning a node that a living one follows would pin that too. One such node is freed, since a second would be loose. */
  private freeDeadMasters(orphaned: Uint8Array, isHeld: (entry: number) => boolean): void {
    const { space } = this;
    for (const [entry, factors] of space.dependencies) {
      if (orphaned[Math.floor(entry / 3)]) continue;
      const dead = [...factors.keys()].find((master) => orphaned[Math.floor(master / 3)] && !isHeld(master));
      if (dead === undefined) continue;
      this.free[space.equationOf(dead)] = 1;
      this.isFixed[space.equationOf(dead)] = 0;
    }
  }

  /** The local axes by group, as solvers take them, or undefined if no node has local axes. */
  get localAxes(): LocalAxes | undefined {
    const { offsets, axes } = this.frames;
    return axes.length === 0
      ? undefined
      : { axes, offsets: sharedIntegers(this.space.nodeOfGroup.map((node) => offsets[node])) };
  }

  /** Turns nodal forces into forces on the equations, q = Tᵀ nodal, and returns q. */
  reduce(nodal: Float64Array, q: Float64Array): Float64Array {
    this.toLocal(nodal, q);
    for (const [dependent, master, factor] of this.terms) q[master] += factor * q[dependent];
    for (const equation of this.dependents) q[equation] = 0;
    return q;
  }

  /** Turns the unknowns into nodal displacements, nodal = T q. Nodes without equations are left alone. */
  expand(q: Float64Array, nodal: Float64Array): void {
    for (const [dependent, master, factor] of this.terms) q[dependent] += factor * q[master];
    this.toGlobal(q, nodal);
    for (const equation of this.dependents) q[equation] = 0;
  }

  /** Returns the components of a nodal vector along each node's own axes, in the order of the equations. */
  toLocal(nodal: Float64Array, q: Float64Array = new Float64Array(this.free.length)): Float64Array {
    const { nodeOfGroup } = this.space;
    const { offsets, axes } = this.frames;
    for (let group = 0; group < nodeOfGroup.length; group++) {
      const source = 3 * nodeOfGroup[group];
      const frame = axes.length > 0 ? offsets[nodeOfGroup[group]] : -1;
      const x = nodal[source];
      const y = nodal[source + 1];
      const z = nodal[source + 2];
      if (frame < 0) {
        q[3 * group] = x;
        q[3 * group + 1] = y;
        q[3 * group + 2] = z;
      } else {
        for (let i = 0, axis = frame; i < 3; i++, axis += 3)
          q[3 * group + i] = axes[axis] * x + axes[axis + 1] * y + axes[axis + 2] * z;
      }
    }
    return q;
  }

  toGlobal(q: Float64Array, nodal: Float64Array): void {
    const { nodeOfGroup } = this.space;
    const { offsets, axes } = this.frames;
    for (let group = 0; group < nodeOfGroup.length; group++) {
      const target = 3 * nodeOfGroup[group];
      const frame = axes.length > 0 ? offsets[nodeOfGroup[group]] : -1;
      const u = q[3 * group];
      const v = q[3 * group + 1];
      const w = q[3 * group + 2];
      if (frame < 0) {
        nodal[target] = u;
        nodal[target + 1] = v;
        nodal[target + 2] = w;
      } else {
        for (let i = 0; i < 3; i++)
          nodal[target + i] = axes[frame + i] * u + axes[frame + i + 3] * v + axes[frame + i + 6] * w;
      }
    }
  }

  /** Whether any displacement follows from a multipoint equation. */
  get hasDependents(): boolean {
    return this.dependents.length > 0;
  }

  /** Sets the entries of q that are not free to zero. */
  clearPrescribed(q: Float64Array): void {
    const { notFree } = this;
    for (let k = 0; k < notFree.length; k++) q[notFree[k]] = 0;
  }

  /** Sets the entries of q that are not free to a multiple of the prescribed values g. */
  impose(multiplier: number, q: Float64Array): void {
    const { notFree, prescribed } = this;
    for (let k = 0; k < notFree.length; k++) q[notFree[k]] = multiplier * prescribed[notFree[k]];
  }
}
