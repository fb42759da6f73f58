import { checkFinite, type ModelContext, ModelError, type Numbers } from './checks.js';
import type { Mesh } from './mesh.js';
import type { Equation, TiedNode } from './multipoint.js';
import type { Point } from './selection.js';
import { type Surface, tieSurfaces } from './ties.js';
import { warnOfUnknownKeys } from './unknown-keys.js';

/** Values along the three axes. An axis that is left out is not touched. */
export interface Components {
  readonly u?: number;
  readonly v?: number;
  readonly w?: number;
}

export const COMPONENT_NAMES = ['u', 'v', 'w'] as const;

type Component = (typeof COMPONENT_NAMES)[number];

export interface EquationTerm {
  readonly node: number;
  readonly component: Component;
  readonly coefficient: number;
}

/** Constraints that were taken away, and the steps over which their forces fall to zero. */
export interface Release {
  readonly entries: readonly number[];
  readonly equations: readonly Equation[];
  readonly steps: number;
}

export interface ConstraintsData {
  equations: Equation[];
  readonly ties: TiedNode[];
  /** Every release since the run began. */
  readonly releases: Release[];
  /** Empty, or three entries per node: 1 where a component is fixed, and its increment per step. */
  fixed: Uint8Array;
  increments: Float64Array;
  /** Nodes with local axes. A later entry overrides an earlier one. `axes` has the three axes one after another. */
  transformations: { readonly nodes: readonly number[]; readonly axes: readonly number[] }[];
}

export function emptyConstraints(): ConstraintsData {
  return {
    fixed: new Uint8Array(0),
    increments: new Float64Array(0),
    transformations: [],
    equations: [],
    ties: [],
    releases: [],
  };
}

const ORTHONORMAL_TOLERANCE = 1e-4;

/** Prescribed displacements. They may be changed between steps. */
export class Constraints {
  /** @internal */
  constructor(
    /** @internal */
    readonly data: ConstraintsData,
    private readonly mesh: Mesh,
    private readonly context: ModelContext,
  ) {}

  /** Removes all constraints, local axes and multipoint equations, but not ties. */
  clear(): void {
    const { ties, releases } = this.data;
    Object.assign(this.data, emptyConstraints(), { ties, releases });
  }

  /** Σ coefficient × displacement = 0, in the local axes of each node. The first term depends on the others. */
  addEquation(terms: readonly EquationTerm[]): void {
    const entries = terms.map(({ node, component }) => this.entryOf(node, component));
    const coefficients = terms.map(({ coefficient }) => checkFinite(coefficient, 'a coefficient'));
    if (terms.length < 2 || coefficients[0] === 0)
      throw new ModelError('a multipoint equation needs two terms or more, and a first coefficient that is not 0');
    this.data.equations.push({ entries, coefficients });
  }

  /**
   * Makes each node of the secondary surface move with the nearest primary face, if that is within the tolerance.
   * Under WARP3D's conventions, a tie that is not `exact` leaves out the fixed nodes of a face, and disturbs the stress.
   */
  tie(
    primary: Surface,
    secondary: Surface,
    tolerance = 0.05,
    { exact = true }: { readonly exact?: boolean } = {},
  ): void {
    this.context.requireUnlocked('ties');
    const { tied, missed, distant } = tieSurfaces(this.mesh, primary, secondary, tolerance);
    if (tied.length === 0)
      throw new ModelError(`no node of the secondary surface lies within ${tolerance} of the primary one`);
    if (missed.length > 0)
      this.context.warn(
        `not tied, because no primary face lies within ${tolerance}: ${this.mesh.nodes.describe(missed)}`,
      );
    if (distant.length > 0)
      this.context.warn(
        `tied across a gap, because the tolerance of ${tolerance} is a length, and large for these faces: ${this.mesh.nodes.describe(distant)}`,
      );
    for (const node of tied) this.data.ties.push({ ...node, isRescaled: !exact });
  }

  /** Frees fixed displacements. Their reactions fall to zero in equal parts over the next steps. */
  release(nodes: Numbers, components: readonly Component[], steps = 1): void {
    const { fixed, increments } = this.data;
    const wanted = Array.from(nodes).flatMap((node) => components.map((component) => this.entryOf(node, component)));
    const idle = wanted.filter((entry) => !fixed[entry]).map((entry) => Math.floor(entry / 3));
    if (idle.length > 0)
      this.context.warn(`there is no such constraint to release at ${this.mesh.nodes.describe([...new Set(idle)])}`);
    const entries = [...new Set(wanted)].filter((entry) => fixed[entry]);
    this.addRelease({ entries, equations: [], steps });
    for (const entry of entries) [fixed[entry], increments[entry]] = [0, 0];
  }

  /**
   * Frees the multipoint equations that join just these two nodes. Their forces fall to zero in equal parts over the
   * next steps.
   */
  releaseEquations(node: number, partner: number, components: readonly Component[], steps = 1): void {
    const equations = components.map((component) => {
      const pair = [node, partner].map((each) => this.entryOf(each, component));
      const found = this.data.equations.find(
        ({ entries }) => entries.length === 2 && pair.every((entry) => entries.includes(entry)),
      );
      if (!found)
        throw new ModelError(`no multipoint equation joins just ${component} of nodes ${node} and ${partner}`);
      return found;
    });
    this.addRelease({ entries: [], equations, steps });
    this.data.equations = this.data.equations.filter((equation) => !equations.includes(equation));
  }

  private addRelease(release: Release): void {
    if (!Number.isInteger(release.steps) || release.steps < 1)
      throw new ModelError(`a release takes 1 step or more, not ${release.steps}`);
    this.data.releases.push(release);
  }

  private entryOf(node: number, component: Component): number {
    if (!COMPONENT_NAMES.includes(component)) throw new ModelError(`a component is u, v or w, not ${component}`);
    return 3 * this.mesh.nodes.indexOf(node) + COMPONENT_NAMES.indexOf(component);
  }

  /** Prescribes the displacement that each step adds, which the step's constraints multiplier scales. */
  fix(nodes: Numbers, increments: Components): void {
    warnOfUnknownKeys(increments, COMPONENT_NAMES, 'a constraint', this.context);
    this.prescribe(nodes, increments, true);
  }

  /** Makes the constraints of some nodes act along local axes, each given in global components. */
  setAxes(nodes: Numbers, axes: readonly [Point, Point, Point]): void {
    const indices = this.mesh.nodes.indicesOf(nodes);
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
   * Fixes components of some nodes. Returns the indices of the nodes where a component was already fixed at another
   * value, which is replaced only with `overwrite`.
   * @internal
   */
  prescribe(nodes: Numbers, increments: Components, overwrite: boolean): number[] {
    const { data, mesh } = this;
    const indices = mesh.nodes.indicesOf(nodes);
    if (data.fixed.length === 0) {
      data.fixed = new Uint8Array(3 * mesh.nodeCount);
      data.increments = new Float64Array(3 * mesh.nodeCount);
    }
    const clashes: number[] = [];
    for (let axis = 0; axis < 3; axis++) {
      const name = COMPONENT_NAMES[axis];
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
    return clashes.length > 1 ? [...new Set(clashes)] : clashes;
  }
}
