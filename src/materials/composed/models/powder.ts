// Heisserer et al. 2008, section 2: the drop-shaped surface of Bier and Hartmann for the compaction of metal powder.

import { contract3, trace3 } from '../../../tensor/dense.js';
import { norm3 } from '../../../tensor/matrix.js';
import { type Constants, constantsOf, required } from '../../core/constants.js';
import {
  type MaterialModel,
  NOT_NEGATIVE,
  numberParameter,
  POSITIVE,
  PROPER_SHARE,
  type Properties,
  PropertyError,
} from '../../core/declaration.js';
import { composedModel } from '../composed-model.js';
import { FINITE } from '../drivers/finite.js';
import { PLASTIC_INVERSE } from '../drivers/logarithmic.js';
import { MandelLaw } from '../drivers/mandel.js';
import { SimoPisterEnergy } from '../elasticity/energies.js';
import { isotropicModuli, MODULI_PARAMETERS } from '../elasticity/moduli.js';
import type { FlowRule } from '../integrators/general-return.js';
import { type Slot, scalarVariable, type Workspace } from '../workspace.js';
import { distortionOf, Invariants } from '../yielding/invariants.js';
import { OVERSTRESS_PARAMETERS, Overstress } from '../yielding/overstress.js';

const PARAMETERS = {
  a1: numberParameter('compaction_linear', 0, NOT_NEGATIVE),
  a2: numberParameter('compaction_cubic', 0, NOT_NEGATIVE),
  a3: numberParameter('compaction_pole', 0, POSITIVE),
  limit: numberParameter('compaction_limit', 0, { contains: (value) => value < 0, requirement: 'be negative' }),
  alpha: numberParameter('aspect', 0, POSITIVE),
  cD: numberParameter('aspect_growth', 0, NOT_NEGATIVE),
  bD: numberParameter('aspect_recovery', 0, NOT_NEGATIVE),
  r: numberParameter('drop_shape', 0.3, PROPER_SHARE),
  c: numberParameter('blending', 0.01, PROPER_SHARE),
  I0: numberParameter('tensile_limit', 1, POSITIVE),
  delta: numberParameter('tip_rounding', 0.1, POSITIVE),
};

const COMPACTION = scalarVariable('compaction', 'r-K', 'Logarithm of the inelastic volume ratio');
const ASPECT = scalarVariable('aspect', 'aspect', 'Square of the axis ratio of the ellipsoid');

/** Equations 17 to 24. The strength is the half axis along I₁, I₀ − 3ξ. */
class PowderFlow implements FlowRule {
  readonly extraUnknowns = 1;
  private readonly constants: Constants<typeof PARAMETERS>;
  private readonly invariants = new Invariants();
  private readonly overstress: Overstress;
  private readonly compaction: Slot;
  private readonly aspect: Slot;

  constructor(
    properties: Properties,
    private readonly workspace: Workspace,
  ) {
    this.constants = constantsOf(properties, PARAMETERS);
    for (const parameter of [PARAMETERS.a3, PARAMETERS.limit, PARAMETERS.alpha]) required(properties, parameter);
    const { alpha, I0, delta } = this.constants;
    this.overstress = new Overstress(properties);
    this.compaction = workspace.slot(COMPACTION);
    this.aspect = workspace.slot(ASPECT, [alpha]);
    workspace.setInitialStrength(I0);
    if (Math.sqrt(delta / alpha) >= -I0 * Math.expm1(-this.steepness(I0) * I0))
      throw new PropertyError('zero stress lies outside the yield surface; lower tip_rounding, or raise tensile_limit');
  }

  harden(_stress: Float64Array, increment: Float64Array): void {
    const { workspace, compaction, aspect } = this;
    const { a1, a2, a3, limit, I0 } = this.constants;
    const volume = compaction.before[0] + trace3(increment);
    const centre = a1 * volume + a2 * volume ** 3 - a3 / (volume - limit) - a3 / limit;
    compaction.after[0] = volume;
    aspect.after[0] = aspect.before[0] + increment[9];
    workspace.strength.after[0] = volume > limit && 3 * centre < I0 ? I0 - 3 * centre : Number.NaN;
    workspace.flow(distortionOf(increment));
  }

  evaluate(stress: Float64Array, direction: Float64Array, multiplier: number): number {
    const { invariants, workspace } = this;
    const { c, I0, delta, cD, bD } = this.constants;
    const alpha = this.aspect.after[0];
    const halfAxis = workspace.strength.after[0];
    const k = Math.sqrt(alpha) * halfAxis;
    const steepness = this.steepness(halfAxis);
    invariants.find(stress);
    const offset = invariants.first - I0 + halfAxis;
    const ellipse = Math.sqrt(invariants.second + alpha * offset * offset);
    const rounded = Math.sqrt(invariants.second + delta);
    // Far outside the surface the exponential is continued by its tangent, so that a trial in tension does not
    // overflow.
    const power = steepness * (invariants.first - I0);
    const wall = k * Math.exp(Math.min(1, power));
    const first = ellipse - k;
    const second = rounded - k + wall * Math.max(1, power);
    const share = 1 / (1 + Math.exp((second - first) / (c * k)));
    const blend = Math.max(first, second) + c * k * Math.log((1 + Math.exp(-Math.abs(first - second) / (c * k))) / 2);

    const onEllipse = ellipse > 0 ? share / ellipse : 0;
    const byFirst = onEllipse * alpha * offset + (1 - share) * steepness * wall;
    invariants.findGradient(byFirst, 0.5 * (onEllipse + (1 - share) / rounded), 0, direction);
    const work = contract3(stress, direction) - (I0 - halfAxis) * byFirst;
    direction[9] = (cD * work) / alpha - bD * alpha * norm3(direction);
    return blend - this.overstress.atRate(multiplier / workspace.timeStep);
  }

  /** A₂ of equation 20. With it, A₁ exp(A₂ I₁) = k exp(A₂ (I₁ − I₀)). */
  private steepness(halfAxis: number): number {
    const { r } = this.constants;
    return -Math.log(1 - Math.sqrt(1 - r * r)) / (halfAxis * (1 + r));
  }
}

export const powder: MaterialModel = composedModel({
  name: 'powder',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, ...Object.values(PARAMETERS), ...OVERSTRESS_PARAMETERS],
  variables: [PLASTIC_INVERSE, COMPACTION, ASPECT],
  hasUnsymmetricTangent: () => true,
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    const rule = new PowderFlow(properties, workspace);
    return {
      law: new MandelLaw(workspace, {
        energy: new SimoPisterEnergy(moduli),
        shear: moduli.shear,
        isSymmetric: true,
        rule,
      }),
      moduli,
    };
  },
});
