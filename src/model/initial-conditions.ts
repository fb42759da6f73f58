import { checkFinite, type ModelContext, ModelError, type Numbers } from './checks.js';
import { COMPONENT_NAMES, type Components } from './constraints.js';
import type { Mesh } from './mesh.js';
import { warnOfUnknownKeys } from './unknown-keys.js';

/** The initial values by node, or by element for the stresses. Each array is empty until a value is given. */
export type InitialData = Record<'displacements' | 'velocities' | 'temperatures' | 'stresses', Float64Array>;

export function emptyInitialData(): InitialData {
  return {
    displacements: new Float64Array(0),
    velocities: new Float64Array(0),
    temperatures: new Float64Array(0),
    stresses: new Float64Array(0),
  };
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

  /** Sets the initial displacements of some nodes. They strain the body, except under WARP3D's conventions. */
  setDisplacement(nodes: Numbers, values: Components): void {
    warnOfUnknownKeys(values, COMPONENT_NAMES, 'a displacement', this.context);
    this.set(
      'displacements',
      nodes,
      COMPONENT_NAMES.map((name) => values[name] ?? 0),
    );
  }

  setVelocity(nodes: Numbers, values: Components): void {
    warnOfUnknownKeys(values, COMPONENT_NAMES, 'a velocity', this.context);
    this.set(
      'velocities',
      nodes,
      COMPONENT_NAMES.map((name) => values[name] ?? 0),
    );
  }

  /** Sets the initial temperature of some nodes, which is also the temperature that is free of thermal strain. */
  setTemperature(nodes: Numbers, temperature: number): void {
    this.set('temperatures', nodes, [temperature]);
  }

  /**
   * Sets the stresses xx, yy, zz, xy, yz and xz at every point of the elements. Step 1 brings them into equilibrium.
   */
  setStress(elements: Numbers, stress: readonly number[]): void {
    if (stress.length !== 6) throw new ModelError('an initial stress has six components');
    this.set('stresses', elements, stress);
  }

  private set(field: keyof InitialData, numbers: Numbers, values: readonly number[]): void {
    this.context.requireUnlocked('initial conditions');
    const count = field === 'stresses' ? this.mesh.elementCount : this.mesh.nodeCount;
    const indices = this.mesh[field === 'stresses' ? 'elements' : 'nodes'].indicesOf(numbers);
    for (const value of values) checkFinite(value, 'an initial value');
    if (this.data[field].length === 0) this.data[field] = new Float64Array(values.length * count);
    for (const index of indices) this.data[field].set(values, values.length * index);
  }
}
