import type { MaterialPoint, UpdateFailure } from './point.js';
import { createPoint } from './point.js';

/** A stress update that does not give its tangent. */
export interface Integrator {
  /**
   * Updates the stress and the state. `isPerturbed` marks the calls for the tangent, in which it should repeat the
   * discrete choices of the unperturbed call.
   */
  integrate(point: MaterialPoint, isPerturbed: boolean): UpdateFailure | undefined;
}

/** The strain perturbation lies far below any yield strain, and far above round-off. */
const PERTURBATION = 1e-9;

/** Finds tangents by forward differences. */
export class NumericalTangent {
  private probe: MaterialPoint = createPoint(0);
  private startState = new Float64Array(0);

  update(integrator: Integrator, point: MaterialPoint): UpdateFailure | undefined {
    if (!point.wantsTangent) return integrator.integrate(point, false);
    if (this.startState.length !== point.state.length) {
      this.probe = createPoint(point.state.length);
      this.startState = new Float64Array(point.state.length);
    }
    const { probe, startState } = this;
    for (let i = 0; i < startState.length; i++) startState[i] = point.state[i];
    let failure = integrator.integrate(point, false);
    probe.previousStress.set(point.previousStress);
    probe.previousTemperature = point.previousTemperature;
    probe.temperature = point.temperature;
    probe.timeStep = point.timeStep;
    probe.wantsTangent = false;
    probe.deformation = point.deformation;
    for (let j = 0; j < 6 && failure === undefined; j++) {
      for (let i = 0; i < startState.length; i++) probe.state[i] = startState[i];
      for (let i = 0; i < 6; i++) probe.strainIncrement[i] = point.strainIncrement[i] + (i === j ? PERTURBATION : 0);
      failure = integrator.integrate(probe, true);
      for (let i = 0; i < 6; i++) point.tangent[6 * i + j] = (probe.stress[i] - point.stress[i]) / PERTURBATION;
    }
    return failure;
  }
}
