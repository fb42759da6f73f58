import { checkFinite, indicesOf, ModelError, type Numbers } from './checks.js';
import type { Mesh } from './mesh.js';
import type { Point } from './selection.js';

/** Values along the three axes. An axis that is left out is not touched. */
export interface Components {
  readonly u?: number;
  readonly v?: number;
  readonly w?: number;
}

export const COMPONENT_NAMES = ['u', 'v', 'w'] as const;

export interface ConstraintsData {
  /** Empty, or three entries per node: 1 where a component is fixed, and its increment per step. */
  fixed: Uint8Array;
  increments: Float64Array;
  /** Nodes with local axes. A later entry overrides an earlier one. `axes` has the three axes one after another. */
  transformations: { readonly nodes: readonly number[]; readonly axes: readonly number[] }[];
}

export function emptyConstraints(): ConstraintsData {
  return { fixed: new Uint8Array(0), increments: new Float64Array(0), transformations: [] };
}

const ORTHONORMAL_TOLERANCE = 1e-4;

/** Prescribed displacements. They may be changed between steps. */
export class Constraints {
  /** @internal */
  constructor(
    /** @internal */
    readonly data: ConstraintsData,
    private readonly mesh: Mesh,
  ) {}

  /** Removes all constraints and local axes. */
  clear(): void {
    Object.assign(this.data, emptyConstraints());
  }

  /** Prescribes the displacement that each step adds, which the step's constraints multiplier scales. */
  fix(nodes: Numbers, increments: Components): void {
    this.prescribe(nodes, increments, true);
  }

  /** Makes the constraints of some nodes act along local axes, each given in global components. */
  setAxes(nodes: Numbers, axes: readonly [Point, Point, Point]): void {
    const indices = indicesOf(nodes, this.mesh.nodeCount, 'node');
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        const product = axes[i].reduce((sum, value, k) => sum + value * axes[j][k], 0);
        if (Math.abs(product - (i === j ? 1 : 0)) <= ORTHONORMAL_TOLERANCE) continue;
        const fault =
          i === j
            ? `row ${i + 1} has length ${Math.sqrt(product).toPrecision(6)}`
            : `rows ${j + 1} and ${i + 1} are not at right angles`;
        throw new ModelError(`a transformation must be orthonormal to ${ORTHONORMAL_TOLERANCE}, but ${fault}`);
      }
    }
    this.data.transformations.push({ nodes: indices, axes: axes.flat() });
  }

  /**
   * Returns the indices of the nodes where a component was already fixed at another value.
   * @internal
   */
  prescribe(nodes: Numbers, increments: Components, overwrite: boolean): number[] {
    const { data, mesh } = this;
    const indices = indicesOf(nodes, mesh.nodeCount, 'node');
    if (data.fixed.length === 0) {
      data.fixed = new Uint8Array(3 * mesh.nodeCount);
      data.increments = new Float64Array(3 * mesh.nodeCount);
    }
    const clashes: number[] = [];
    for (const [axis, name] of COMPONENT_NAMES.entries()) {
      const value = increments[name];
      if (value === undefined) continue;
      checkFinite(value, name);
      for (const index of indices) {
        const entry = 3 * index + axis;
        if (data.fixed[entry] && data.increments[entry] !== value) clashes.push(index);
        if (overwrite || !data.fixed[entry]) data.increments[entry] = value;
        data.fixed[entry] = 1;
      }
    }
    return [...new Set(clashes)];
  }
}
