import type { StateVariable } from './declaration.js';
import type { Material } from './material.js';
import { createPoint, type MaterialPoint } from './point.js';

/** The state variables that are positive after a first step with plastic flow. */
const FLOW_MARKS = ['yielding', 'equivalent_plastic_strain'];
/** A stress that flow changes by less than this share lies on the surface, but for the rounding of typed numbers. */
const TOLERANCE = 1e-3;
/** A time in which any viscous overstress relaxes. */
const LONG_TIME = 1e30;
/** Some models do not test their surface without a strain, so the step has this share of the stress's elastic strain. */
const NUDGE = 1e-6;

/** Finds whether initial stresses lie outside the yield surface, by giving the material a step with next to no strain. */
export class InitialYield {
  private readonly point: MaterialPoint;
  private readonly marks: number[] = [];

  constructor(variables: readonly StateVariable[]) {
    let offset = 0;
    for (const { name, size } of variables) {
      if (FLOW_MARKS.includes(name)) this.marks.push(offset);
      offset += size;
    }
    this.point = createPoint(offset, { timeStep: LONG_TIME, wantsTangent: false });
  }

  /** `state` is that of a new point with this stress. The answer is false for a material without a yield surface. */
  isOutside(material: Material, state: Float64Array, stress: ArrayLike<number>, temperature: number): boolean {
    const { point, marks } = this;
    if (marks.length === 0 || material.grains) return false;
    const [stiffness] = material.elasticStiffness(temperature);
    point.state.set(state);
    point.previousStress.set(stress);
    point.previousTemperature = temperature;
    point.temperature = temperature;
    for (let i = 0; i < 6; i++) point.strainIncrement[i] = ((i < 3 ? 1 : 2) * NUDGE * stress[i]) / stiffness;
    // An elastic step cannot fail, so a failure is that of a return to the surface.
    if (material.update(point)) return true;
    const change = Math.hypot(...point.stress.map((value, i) => value - stress[i]));
    return marks.some((mark) => point.state[mark] > 0) && change > TOLERANCE * Math.hypot(...point.previousStress);
  }
}
