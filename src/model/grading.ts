// Functionally graded materials: properties that are given at the nodes.

import { checkFinite, type ModelContext, ModelError, type Numbers } from './checks.js';
import { GRADED_PROPERTIES } from './materials.js';
import type { Mesh } from './mesh.js';

export type GradedProperty = (typeof GRADED_PROPERTIES)[number];

/** A value per node, for each property that has been given anywhere. */
export type GradingData = Partial<Record<GradedProperty, Float64Array>>;

/** The nodal values of the properties that a material gives as `fgm`. Those that are not set are 0. */
export class Grading {
  /** @internal */
  constructor(
    private readonly data: GradingData,
    private readonly mesh: Mesh,
    private readonly context: ModelContext,
  ) {}

  set(nodes: Numbers, values: Readonly<Partial<Record<GradedProperty, number>>>): void {
    this.context.requireUnlocked('graded properties');
    const indices = this.mesh.nodes.indicesOf(nodes);
    for (const name of Object.keys(values) as GradedProperty[]) {
      if (!GRADED_PROPERTIES.includes(name)) throw new ModelError(`${name} cannot be graded`);
      const field = this.data[name] ?? new Float64Array(this.mesh.nodeCount);
      this.data[name] = field;
      for (const index of indices) field[index] = checkFinite(values[name] as number, name);
    }
  }
}
