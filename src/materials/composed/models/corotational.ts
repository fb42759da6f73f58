// Bălan 2015: any gauge with saturating isotropic and kinematic hardening, in rate form, implicit or explicit.

import { choiceParameter, type MaterialModel } from '../../core/declaration.js';
import { composedModel } from '../composed-model.js';
import { COROTATIONAL } from '../drivers/corotational.js';
import { FRAME, followsSpin } from '../drivers/jaumann.js';
import { isotropicModuli, MODULI_PARAMETERS } from '../elasticity/moduli.js';
import { hookeLaw } from '../elasticity/strain-laws.js';
import { AdditiveReturn } from '../integrators/general-return.js';
import { RungeKutta, TABLEAUS } from '../integrators/runge-kutta.js';
import { BACK_SATURATION, BACK_STRESS, SATURATING_BACK_PARAMETERS, StressBackStress } from '../yielding/back-stress.js';
import { chooseGauge, GAUGE_PARAMETERS } from '../yielding/cazacu-barlat.js';
import { HARDENING_PARAMETERS, Hardening } from '../yielding/hardening.js';
import { MetalFlow } from '../yielding/metal-flow.js';

const INTEGRATOR = choiceParameter('integrator', ['backward_euler', ...Object.keys(TABLEAUS)]);

export const corotationalPlasticity: MaterialModel = composedModel({
  name: 'corotational_plasticity',
  driver: COROTATIONAL,
  parameters: [
    ...MODULI_PARAMETERS,
    FRAME,
    INTEGRATOR,
    ...GAUGE_PARAMETERS,
    ...HARDENING_PARAMETERS,
    ...SATURATING_BACK_PARAMETERS,
  ],
  variables: [BACK_STRESS],
  takesAxes: true,
  hasUnsymmetricTangent: (properties) =>
    properties.number(BACK_SATURATION) > 0 || properties.choice(INTEGRATOR) in TABLEAUS,
  compose(properties, workspace) {
    const [moduli, gauge, hardening] = [
      isotropicModuli(properties),
      chooseGauge(properties),
      new Hardening(properties),
    ];
    const back = new StressBackStress(properties, workspace, gauge);
    const tableau = TABLEAUS[properties.choice(INTEGRATOR)];
    const rate = tableau
      ? new RungeKutta(workspace, moduli, gauge, hardening, back, tableau)
      : new AdditiveReturn(
          workspace,
          hookeLaw(moduli),
          new MetalFlow(workspace, { gauge, hardening, back }),
          moduli.shear,
        );
    return { law: { rate, followsSpin: followsSpin(properties) }, moduli };
  },
});
