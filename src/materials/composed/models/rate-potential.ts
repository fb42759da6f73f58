// Rabahallah, Bălan, Bouvier and Teodosiu 2009: anisotropy as a potential of the plastic strain rate.

import { required } from '../../core/constants.js';
import { type MaterialModel, numberParameter, numbersParameter } from '../../core/declaration.js';
import { composedModel } from '../composed-model.js';
import { COROTATIONAL } from '../drivers/corotational.js';
import { FRAME, followsSpin } from '../drivers/jaumann.js';
import { isotropicModuli, MODULI_PARAMETERS } from '../elasticity/moduli.js';
import { PotentialReturn } from '../integrators/potential-return.js';
import {
  BACK_SATURATION,
  BACK_STRESS,
  SATURATING_BACK_PARAMETERS,
  SaturatingBackStress,
} from '../yielding/back-stress.js';
import { dualHillGauge, HILL } from '../yielding/gauges.js';
import { HARDENING_PARAMETERS, Hardening } from '../yielding/hardening.js';
import { SrpGauge } from '../yielding/srp.js';

const SRP = numbersParameter('srp', 18);
const EXPONENT = numberParameter('srp_exponent', 0, {
  contains: (b) => b > 1 && b <= 2,
  requirement: 'lie above 1 for a convex and smooth potential, and not above 2',
});

export const ratePotential: MaterialModel = composedModel({
  name: 'rate_potential',
  driver: COROTATIONAL,
  parameters: [
    ...MODULI_PARAMETERS,
    FRAME,
    HILL,
    SRP,
    EXPONENT,
    ...HARDENING_PARAMETERS,
    ...SATURATING_BACK_PARAMETERS,
  ],
  variables: [BACK_STRESS],
  takesAxes: true,
  hasUnsymmetricTangent: (properties) => properties.number(BACK_SATURATION) > 0,
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    const potential = properties.has(SRP)
      ? new SrpGauge([...properties.numbers(SRP)], required(properties, EXPONENT))
      : dualHillGauge(properties);
    const back = new SaturatingBackStress(properties, workspace);
    const rate = new PotentialReturn(workspace, moduli, potential, new Hardening(properties), back);
    return { law: { rate, followsSpin: followsSpin(properties) }, moduli };
  },
});
