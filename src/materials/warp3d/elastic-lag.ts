// In a plastic step, WARP3D's mises and gurson models advance the elastic strain by C₁⁻¹(σ₁ − σₙ). Where the moduli
// change with temperature that leaves out (C₁⁻¹ − Cₙ⁻¹)σₙ, so the stored strain lags behind the stress. The lag
// adds up, and lowers every later trial stress until an elastic step absorbs it.

import { trace } from '../../tensor/voigt.js';
import type { MaterialConventions } from '../core/conventions.js';
import { flagParameter, type Parameter, type Properties, type StateVariable } from '../core/declaration.js';
import { CURVES } from '../core/parameters.js';
import type { MaterialPoint } from '../core/point.js';
import { Thermoelastic } from '../core/thermoelasticity.js';

export const EXACT_ELASTICITY: Parameter & { kind: 'flag' } = flagParameter('exact_elasticity');

/** Returns whether the material lags under WARP3D's conventions. */
export function hasLag(properties: Properties): boolean {
  const moduli = properties
    .curves(CURVES)
    .map((curve) => (curve.kind === 'temperature' ? `${curve.e} ${curve.nu}` : ''));
  return new Set(moduli).size > 1 && !properties.flag(EXACT_ELASTICITY);
}

/**
 * Returns the state variable of the lag, if the material can have one. It must come last in a model's state, and stays
 * zero under conventions that correct the lag.
 */
export function lagState(properties: Properties): StateVariable[] {
  return hasLag(properties) ? [{ name: 'elastic_strain_lag', size: 6 }] : [];
}

export class LaggingElasticity extends Thermoelastic {
  private readonly lags: boolean;
  private readonly lag = new Float64Array(6);

  constructor(properties: Properties, { exactElasticity }: MaterialConventions) {
    super(properties);
    this.lags = !exactElasticity && hasLag(properties);
  }

  protected override carryStress(point: MaterialPoint, stress: Float64Array): void {
    super.carryStress(point, stress);
    if (!this.lags) return;
    for (let i = 0; i < 6; i++) this.lag[i] = point.state[point.state.length - 6 + i];
    this.addElasticStress(this.lag, -1, stress);
  }

  protected override finishElastic(point: MaterialPoint): undefined {
    if (this.lags) point.state.fill(0, -6);
    return super.finishElastic(point);
  }

  /** Adds this step's part to the lag. Call it at the end of a plastic update. */
  protected addLag(point: MaterialPoint): void {
    if (!this.lags) return;
    const { lag: difference } = this;
    const { state, previousStress } = point;
    // (C₁⁻¹ − Cₙ⁻¹)σₙ = C₁⁻¹(σₙ − C₁Cₙ⁻¹σₙ)
    super.carryStress(point, difference);
    for (let i = 0; i < 6; i++) difference[i] = previousStress[i] - difference[i];
    const mean = trace(difference) / 3;
    for (let i = 0; i < 3; i++) {
      state[state.length - 6 + i] += (difference[i] - mean) / (2 * this.shear) + mean / (3 * this.bulk);
      state[state.length - 3 + i] += difference[i + 3] / this.shear;
    }
  }
}
