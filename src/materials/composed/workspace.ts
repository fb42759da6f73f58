import type { StateVariable } from '../core/declaration.js';
import type { MaterialPoint } from '../core/point.js';

export interface Variable extends StateVariable {
  /** The label of the variable's columns in a `states` file, where eight letters fit. A matrix adds its two indices. */
  readonly label: string;
  readonly description: string;
}

export const scalarVariable = (name: string, label: string, description: string): Variable => ({
  name,
  size: 1,
  label,
  description,
});
export const matrixVariable = (name: string, label: string, description: string): Variable => ({
  name,
  size: 9,
  label,
  description,
});

const PLASTIC_STRAIN = scalarVariable('equivalent_plastic_strain', 'eps-p', 'Equivalent plastic strain');
const STRENGTH = scalarVariable('strength', 'strength', 'Size of the yield surface');
const YIELDING = scalarVariable('yielding', 'yielding', '1 if the last step was plastic');

/** The state of every composed material begins with these variables. They are c1, c2 and c3 of its stress output. */
export const COMMON_VARIABLES: readonly Variable[] = [PLASTIC_STRAIN, STRENGTH, YIELDING];

/** A state variable at the start of the step and at its end. */
export interface Slot {
  readonly before: Float64Array;
  readonly after: Float64Array;
}

/** Round-off must not make a point yield that stands still on its yield surface. */
const YIELD_TOLERANCE = 1e-10;

/**
 * The scratch state that the parts of one material share while they update a point. When an update begins, `after`
 * equals `before`, so a part need write only what changes.
 */
export class Workspace {
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** The state of a new point. */
  readonly initial: Float64Array;
  readonly plasticStrain: Slot;
  readonly strength: Slot;
  timeStep = 0;
  /** Whether the update must stay elastic, whatever the yield function says. */
  isElastic = false;
  /** Whether the same step was just solved with nearly the same strain, as it is for a tangent by differences. */
  isPerturbed = false;
  /** The step's plastic work, per unit of the volume that the driver's stress refers to. */
  plasticWork = 0;
  private readonly yielding: Slot;

  constructor(private readonly variables: readonly Variable[]) {
    const size = variables.reduce((sum, variable) => sum + variable.size, 0);
    this.before = new Float64Array(size);
    this.after = new Float64Array(size);
    this.initial = new Float64Array(size);
    this.plasticStrain = this.slot(PLASTIC_STRAIN);
    this.strength = this.slot(STRENGTH);
    this.yielding = this.slot(YIELDING);
  }

  /** Returns the offset of a variable in the state, or −1 if this material has no such variable. */
  offsetOf({ name }: Variable): number {
    const index = this.variables.findIndex((variable) => variable.name === name);
    return index < 0 ? -1 : this.variables.slice(0, index).reduce((sum, { size }) => sum + size, 0);
  }

  slot(variable: Variable, initial: ArrayLike<number> = []): Slot {
    const first = this.offsetOf(variable);
    if (first < 0) throw new Error(`the state variable ${variable.name} is not declared`);
    this.initial.set(initial, first);
    const end = first + variable.size;
    return { before: this.before.subarray(first, end), after: this.after.subarray(first, end) };
  }

  setInitialStrength(strength: number): void {
    this.slot(STRENGTH, [strength]);
  }

  load({ state, timeStep }: Pick<MaterialPoint, 'state' | 'timeStep'>, isElastic: boolean): void {
    this.before.set(state);
    this.timeStep = timeStep;
    this.isElastic = isElastic;
    this.isPerturbed = false;
    this.rewind();
  }

  store(state: Float64Array): void {
    state.set(this.after);
  }

  rewind(): void {
    this.after.set(this.before);
    this.yielding.after[0] = 0;
    this.plasticWork = 0;
  }

  /** Prepares to solve the step again for a tangent. A step that was elastic stays elastic. */
  perturb(): void {
    if (!this.isPerturbed) this.isElastic = !this.hasYielded;
    this.isPerturbed = true;
    this.rewind();
  }

  get hasYielded(): boolean {
    return this.yielding.after[0] === 1;
  }

  /** Decides whether the step is plastic, from the yield function at the trial state and the size of its terms. */
  yields(excess: number, size: number): boolean {
    const isPlastic = !this.isElastic && !(excess <= YIELD_TOLERANCE * size);
    if (isPlastic) this.yielding.after[0] = 1;
    return isPlastic;
  }

  /** Sets the equivalent plastic strain to that at the start plus `increment`. */
  flow(increment: number): void {
    this.plasticStrain.after[0] = this.plasticStrain.before[0] + increment;
  }
}
