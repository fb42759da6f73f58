// Simo and Meschke 1993, sections 5 and 6.1: a capped, associated surface that depends on J₃, with hardening and softening.

import { matrix3 } from '../../../tensor/matrix.js';
import { type Constants, constantsOf, required } from '../../core/constants.js';
import {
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
import { isotropicModuli, MODULI_PARAMETERS } from '../elasticity/moduli.js';
import { hookeLaw } from '../elasticity/strain-laws.js';
import { AdditiveReturn, type FlowRule } from '../integrators/general-return.js';
import { COMMON_VARIABLES, type Slot, scalarVariable, Workspace } from '../workspace.js';
import { distortionOf, Invariants, TENSILE_SHIFT } from '../yielding/invariants.js';

/** Beyond this β the curve (1 + β cos 3φ)^(1/4) has a negative curvature. */
const MOST_BETA = 0.7559;

const PARAMETERS = {
  c1: numberParameter('cap_factor', 0, NOT_NEGATIVE),
  c2: numberParameter('cone_factor', 0, NOT_NEGATIVE),
  c3: numberParameter('cohesive_factor', 0, NOT_NEGATIVE),
  beta: numberParameter('lode_beta', 0, {
    contains: (beta) => Math.abs(beta) <= MOST_BETA,
    requirement: `lie between -${MOST_BETA} and ${MOST_BETA} for a convex yield surface`,
  }),
  n: numberParameter('cap_n', 4, { contains: (n) => n >= 2, requirement: 'be 2 or more for a convex yield surface' }),
  m: numberParameter('cap_m', -1),
  t: TENSILE_SHIFT,
  eta1: numberParameter('eta_1', 0, POSITIVE),
  eta2: numberParameter('eta_2', 1, NOT_NEGATIVE),
  alpha0: numberParameter('hardening_start', 0, POSITIVE),
  eta3: numberParameter('eta_3', 0, NOT_NEGATIVE),
  delay: numberParameter('softening_delay', 1),
  softeningStress: numberParameter('softening_stress', 1, POSITIVE),
};

const HARDENING = scalarVariable('hardening_variable', 'alpha-h', 'Hardening variable');
const SOFTENING = scalarVariable('softening_variable', 'alpha-s', 'Softening variable, a stress');

/** Equation 6.1, with Q = |q_h| and S = |q_s|. Each variable grows by λ̇ times the derivative of f by its own q. */
class GranularFlow implements FlowRule {
  readonly extraUnknowns = 2;
  private readonly constants: Constants<typeof PARAMETERS>;
  private readonly invariants = new Invariants();
  private readonly hardening: Slot;
  private readonly softening: Slot;
  /** The unknown of the softening variable is its increment over this stress. */
  private readonly unit: number;

  constructor(
    properties: Properties,
    private readonly workspace: Workspace,
    shear: number,
  ) {
    this.constants = constantsOf(properties, PARAMETERS);
    const { c1, c2, c3, eta2, n, m } = this.constants;
    if (c1 + c2 + c3 === 0) throw new PropertyError('it needs a cap_factor, a cone_factor or a cohesive_factor');
    if (n + m <= 0) throw new PropertyError('cap_n + cap_m must be positive, or the cap would shrink as it hardens');
    this.hardening = workspace.slot(HARDENING);
    this.softening = workspace.slot(SOFTENING);
    this.unit = 0.01 * shear;
    workspace.setInitialStrength(
      required(properties, PARAMETERS.eta1) * required(properties, PARAMETERS.alpha0) ** eta2,
    );
  }

  harden(_stress: Float64Array, increment: Float64Array): void {
    const { workspace, hardening, softening } = this;
    const { eta1, eta2, alpha0 } = this.constants;
    hardening.after[0] = hardening.before[0] + increment[9];
    softening.after[0] = softening.before[0] + this.unit * increment[10];
    workspace.strength.after[0] = eta1 * (hardening.after[0] + alpha0) ** eta2;
    workspace.flow(distortionOf(increment));
  }

  evaluate(stress: Float64Array, direction: Float64Array): number {
    const { invariants } = this;
    const { c1, c2, c3, beta, n, m, t, eta3, delay, softeningStress } = this.constants;
    const softened = Math.max(0, this.softening.after[0]) / softeningStress;
    const size = this.workspace.strength.after[0];
    const softness = eta3 > 0 ? (2 - Math.tanh(softened ** eta3 - delay)) / (2 + Math.tanh(delay)) : 1;
    invariants.find(stress);
    const compression = 3 * t - invariants.first;
    const offset = compression - size;
    const shape = Math.sqrt(1 + beta * invariants.lode);
    const shear = (shape * invariants.second) / softness;
    const capSlope = c1 * size ** m * Math.abs(offset) ** (n - 2) * offset;
    const root = Math.sqrt(shear + capSlope * offset);
    const tip = Math.sqrt(c1 * size ** (n + m));
    const half = 0.5 / root;
    invariants.findGradient(
      c2 - half * n * capSlope,
      (half * shape) / softness,
      (half * shear * beta) / (2 * shape * shape),
      direction,
    );
    direction[9] = half * capSlope * (n - (m * offset) / size) + ((n + m) * tip) / (2 * size) + c3;
    direction[10] = eta3 > 0 ? (half * shear) / (softness * this.unit) : 0;
    return root - c2 * compression - tip - c3 * size;
  }
}

export const granular: MaterialModel = composedModel({
  name: 'granular',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, ...Object.values(PARAMETERS)],
  variables: [PLASTIC_INVERSE, HARDENING, SOFTENING],
  hasUnsymmetricTangent: () => false,
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    const rule = new GranularFlow(properties, workspace, moduli.shear);
    return {
      law: new LogarithmicLaw(workspace, new AdditiveReturn(workspace, hookeLaw(moduli), rule, moduli.shear)),
      moduli,
    };
  },
  remarks(properties) {
    const workspace = new Workspace([...COMMON_VARIABLES, HARDENING, SOFTENING]);
    const rule = new GranularFlow(properties, workspace, 1);
    workspace.load({ state: workspace.initial, timeStep: 1 }, true);
    const isOutside =
      rule.evaluate(matrix3(), new Float64Array(11)) >
      1e-9 * properties.number(TENSILE_SHIFT) + 1e-12 * workspace.strength.after[0];
    return isOutside
      ? ['zero stress lies beyond the cap, so the soil compacts in the first step without any load']
      : [];
  },
});
