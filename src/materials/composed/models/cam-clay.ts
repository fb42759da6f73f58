// Simo and Meschke 1993, section 4: modified Cam-Clay at finite strain.

import { trace3 } from '../../../tensor/dense.js';
import { required } from '../../core/constants.js';
import {
  flagParameter,
  type MaterialModel,
  NOT_NEGATIVE,
  numberParameter,
  POSITIVE,
  type Properties,
  PropertyError,
} from '../../core/declaration.js';
import { composedModel } from '../composed-model.js';
import { FINITE } from '../drivers/finite.js';
import { LogarithmicLaw, PLASTIC_INVERSE } from '../drivers/logarithmic.js';
import { SHEAR } from '../elasticity/moduli.js';
import { SplitLaw } from '../elasticity/strain-laws.js';
import type { Volumetric } from '../elasticity/volumetric.js';
import { AdditiveReturn, type FlowRule } from '../integrators/general-return.js';
import type { Workspace } from '../workspace.js';
import { distortionOf, Invariants, TENSILE_SHIFT } from '../yielding/invariants.js';

const COMPRESSION = numberParameter('compression_index', 0, POSITIVE);
const SWELLING = numberParameter('swelling_index', 0, POSITIVE);
const VOLUME = numberParameter('specific_volume', 0, POSITIVE);
const UNIT = numberParameter('unit_pressure', 1, POSITIVE);
const SLOPE = numberParameter('critical_slope', 0, POSITIVE);
const CONSOLIDATION = numberParameter('consolidation', 0, POSITIVE);
const LEAST_CONSOLIDATION = numberParameter('least_consolidation', 0, NOT_NEGATIVE);
const LAGGED = flagParameter('lagged_hardening');

/** Equations 4.4 to 4.7: v = N − λ ln P with P = (t − p)/unit, straight below P = 1, and εᵉ = (κ/λ) ln(v/v₀). */
class ClayPressure implements Volumetric {
  slope = 0;
  readonly compression: number;
  readonly swelling: number;
  readonly shift: number;
  private readonly reference: number;
  private readonly unit: number;
  private readonly initialVolume: number;

  constructor(properties: Properties) {
    this.compression = required(properties, COMPRESSION);
    this.swelling = required(properties, SWELLING);
    this.reference = required(properties, VOLUME);
    this.unit = properties.number(UNIT);
    this.shift = properties.number(TENSILE_SHIFT);
    this.initialVolume = this.specificVolume(0);
    if (this.swelling >= this.compression)
      throw new PropertyError('swelling_index must be less than compression_index');
    if (this.initialVolume <= 0)
      throw new PropertyError('the specific volume at zero stress is not positive; check unit_pressure');
    this.pressure(0);
  }

  specificVolume(pressure: number): number {
    const load = (this.shift - pressure) / this.unit;
    return this.reference - this.compression * (load >= 1 ? Math.log(load) : load - 1);
  }

  pressure(logVolume: number): number {
    const volume = this.initialVolume * Math.exp((logVolume * this.compression) / this.swelling);
    const excess = (this.reference - volume) / this.compression;
    const load = excess >= 0 ? Math.exp(excess) : 1 + excess;
    this.slope = (this.unit * Math.max(1, load) * volume) / this.swelling;
    return this.shift - this.unit * load;
  }
}

class ClayFlow implements FlowRule {
  readonly extraUnknowns = 0;
  readonly isLagged: boolean;
  private readonly invariants = new Invariants();
  private readonly slope: number;
  private readonly least: number;

  constructor(
    properties: Properties,
    private readonly workspace: Workspace,
    private readonly clay: ClayPressure,
  ) {
    const consolidation = required(properties, CONSOLIDATION);
    this.isLagged = properties.flag(LAGGED);
    this.slope = required(properties, SLOPE);
    this.least = properties.number(LEAST_CONSOLIDATION);
    if (consolidation < Math.max(clay.shift, this.least))
      throw new PropertyError('consolidation must not be less than tensile_shift or least_consolidation');
    workspace.setInitialStrength(consolidation);
  }

  /** Equation 4.12, in the specific volumes of the trial and of the end. */
  harden(stress: Float64Array, increment: Float64Array): void {
    const { workspace, clay } = this;
    const ratio = clay.swelling / clay.compression;
    const loss = clay.specificVolume(trace3(stress) / 3) * Math.expm1(trace3(increment) / ratio);
    const growth = Math.exp((-ratio * loss) / (clay.compression - clay.swelling));
    workspace.strength.after[0] = Math.max(this.least, workspace.strength.before[0] * growth);
    workspace.flow(distortionOf(increment));
  }

  /** Equation 4.8, times √3. */
  evaluate(stress: Float64Array, direction: Float64Array): number {
    const { invariants, slope } = this;
    const radius = 0.5 * this.workspace.strength.after[0];
    invariants.find(stress);
    const offset = slope * (invariants.first / 3 - this.clay.shift + radius);
    const root = Math.sqrt(3 * invariants.second + offset * offset);
    invariants.findGradient((slope * offset) / (3 * root), 1.5 / root, 0, direction);
    return root - slope * radius;
  }
}

export const camClay: MaterialModel = composedModel({
  name: 'cam_clay',
  driver: FINITE,
  parameters: [
    SHEAR,
    COMPRESSION,
    SWELLING,
    VOLUME,
    UNIT,
    SLOPE,
    CONSOLIDATION,
    LEAST_CONSOLIDATION,
    TENSILE_SHIFT,
    LAGGED,
  ],
  variables: [PLASTIC_INVERSE],
  hasUnsymmetricTangent: (properties) => !properties.flag(LAGGED),
  compose(properties, workspace) {
    const clay = new ClayPressure(properties);
    const moduli = { bulk: clay.slope, shear: required(properties, SHEAR) };
    const rule = new ClayFlow(properties, workspace, clay);
    return {
      law: new LogarithmicLaw(
        workspace,
        new AdditiveReturn(workspace, new SplitLaw(clay, moduli.shear), rule, moduli.shear),
      ),
      moduli,
    };
  },
});
