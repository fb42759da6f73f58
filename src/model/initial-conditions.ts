import { checkFinite, indicesOf, type ModelContext, type Numbers } from './checks.js';
import { COMPONENT_NAMES, type Components } from './constraints.js';
import type { Mesh } from './mesh.js';

/** Each array is empty until a value is given. */
export type InitialData = Record<'displacements' | 'velocities' | 'temperatures', Float64Array>;

export function emptyInitialData(): InitialData {
  return { displacements: new Float64Array(0), velocities: new Float64Array(0), temperatures: new Float64Array(0) };
}

/** The state at time zero. Whatever is not given is zero. */
export class InitialConditions {
  /** @internal */
  constructor(
    /** @internal */
    readonly data: InitialData,
    private readonly mesh: Mesh,
    private readonly context: ModelContext,
  ) {}

  /** These displacements cause no strain. */
  setDisplacement(nodes: Numbers, values: Components): void {
    this.set(
      'displacements',
      nodes,
      COMPONENT_NAMES.map((name) => values[name] ?? 0),
    );
  }

  setVelocity(nodes: Numbers, values: Components): void {
    this.set(
      'velocities',
      nodes,
      COMPONENT_NAMES.map((name) => values[name] ?? 0),
    );
  }

  /** This is also the temperature that is free of thermal strain. */
  setTemperature(nodes: Numbers, temperature: number): void {
    this.set('temperatures', nodes, [temperature]);
  }

  private set(field: keyof InitialData, nodes: Numbers, values: readonly number[]): void {
    this.context.requireUnlocked('initial conditions');
    const indices = indicesOf(nodes, this.mesh.nodeCount, 'node');
    for (const value of values) checkFinite(value, 'an initial value');
    if (this.data[field].length === 0) this.data[field] = new Float64Array(values.length * this.mesh.nodeCount);
    for (const index of indices) this.data[field].set(values, values.length * index);
  }
}
