import { NOT_NEGATIVE, numberParameter, type Parameter, type Properties } from '../../core/declaration.js';
import type { UpdateFailure } from '../../core/point.js';
import type { PrincipalReturn } from '../drivers/principal.js';
import type { Moduli } from '../elasticity/moduli.js';
import type { Workspace } from '../workspace.js';

/** α and β of the yield function q + α p − c and the flow potential q + β p. Both must be constant during a step. */
export interface Cone {
  readonly friction: number;
  readonly dilatancy: number;
}

export const COHESION = numberParameter('cohesion', 0, NOT_NEGATIVE);
export const FRICTION = numberParameter('friction', 0, NOT_NEGATIVE);
const DILATANCY = numberParameter('dilatancy', 0);
export const CONE_PARAMETERS: readonly Parameter[] = [FRICTION, DILATANCY];

/** The flow is associated unless a dilatancy is given. */
export function coneOf(properties: Properties): Cone {
  return {
    friction: properties.number(FRICTION),
    dilatancy: properties.number(properties.has(DILATANCY) ? DILATANCY : FRICTION),
  };
}

/** The share of its elasticity that a point keeps at the apex, so that a region there leaves the stiffness regular. */
const APEX_STIFFNESS = 1e-7;

/**
 * Drucker and Prager's return in closed form (Tu et al. 2009, equations 3.5 to 3.7), with a separate return to the
 * apex.
 */
export class ConeReturn implements PrincipalReturn {
  private readonly direction = new Float64Array(3);

  constructor(
    private readonly workspace: Workspace,
    private readonly moduli: Moduli,
    cohesion: number,
    private readonly cone: Cone,
  ) {
    workspace.setInitialStrength(cohesion);
  }

  update(strains: Float64Array, stresses: Float64Array, moduli: Float64Array): UpdateFailure | undefined {
    const { workspace, direction } = this;
    const { bulk, shear } = this.moduli;
    const { friction, dilatancy } = this.cone;
    const cohesion = workspace.strength.before[0];
    const mean = (strains[0] + strains[1] + strains[2]) / 3;
    const radius = Math.hypot(strains[0] - mean, strains[1] - mean, strains[2] - mean);
    const trialMises = Math.sqrt(6) * shear * radius;
    const trialPressure = 3 * bulk * mean;
    const excess = trialMises + friction * trialPressure - cohesion;
    const isPlastic = workspace.yields(excess, trialMises + cohesion);
    const stiffness = 3 * shear + bulk * friction * dilatancy;
    if (isPlastic && !(stiffness > 0)) return 'the soil compacts faster than it relaxes, so it has no plastic state';
    const multiplier = isPlastic ? excess / stiffness : 0;
    // Without friction the cone is a cylinder, or a line, and has no apex.
    const isApex = isPlastic && friction > 0 && 3 * shear * multiplier >= trialMises;
    const kept = isApex
      ? APEX_STIFFNESS
      : isPlastic
        ? Math.max(APEX_STIFFNESS, 1 - (3 * shear * multiplier) / trialMises)
        : 1;
    const pressure = isApex
      ? cohesion / friction + APEX_STIFFNESS * (trialPressure - cohesion / friction)
      : trialPressure - bulk * dilatancy * multiplier;
    workspace.flow(isApex ? trialMises / (3 * shear) : multiplier);
    workspace.plasticWork =
      (kept * (1 - kept) * trialMises ** 2) / (3 * shear) + (pressure * (trialPressure - pressure)) / bulk;

    for (let i = 0; i < 3; i++) {
      direction[i] = radius > 0 ? (strains[i] - mean) / radius : 0;
      stresses[i] = pressure + 2 * shear * kept * (strains[i] - mean);
      strains[i] = pressure / (3 * bulk) + kept * (strains[i] - mean);
    }
    const isOnMantle = isPlastic && !isApex;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const flow = Math.sqrt(6) * shear * direction[i] + bulk * dilatancy;
        const normal = Math.sqrt(6) * shear * direction[j] + bulk * friction;
        moduli[3 * i + j] = (isApex ? kept : 1) * bulk + 2 * shear * kept * ((i === j ? 1 : 0) - 1 / 3);
        if (isOnMantle)
          moduli[3 * i + j] += 2 * shear * (1 - kept) * direction[i] * direction[j] - (flow * normal) / stiffness;
      }
    }
    return undefined;
  }
}
