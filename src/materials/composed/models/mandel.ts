// Two returns in the Mandel stress, for any energy and any gauge.

import type { MaterialModel } from '../../core/declaration.js';
import { type Composition, composedModel } from '../composed-model.js';
import { FINITE, type FiniteLaw } from '../drivers/finite.js';
import { PLASTIC_INVERSE } from '../drivers/logarithmic.js';
import { MandelLaw } from '../drivers/mandel.js';
import { chooseEnergy, ENERGY_PARAMETERS } from '../elasticity/energies.js';
import { ORTHOTROPIC } from '../elasticity/strain-laws.js';
import { CONE_PARAMETERS, coneOf } from '../integrators/cone-return.js';
import { BACK_STRESS, FLOW_BACK_PARAMETERS, FlowBackStress, RECALL } from '../yielding/back-stress.js';
import { chooseGauge, GAUGE_PARAMETERS } from '../yielding/cazacu-barlat.js';
import { HARDENING_PARAMETERS, Hardening } from '../yielding/hardening.js';
import { MetalFlow } from '../yielding/metal-flow.js';

const PARAMETERS = [...ENERGY_PARAMETERS, ...GAUGE_PARAMETERS, ...HARDENING_PARAMETERS, ...FLOW_BACK_PARAMETERS];

function mandelReturn(
  isVariational: boolean,
): Pick<Composition<FiniteLaw>, 'driver' | 'variables' | 'takesAxes' | 'compose'> {
  return {
    driver: FINITE,
    variables: [PLASTIC_INVERSE, BACK_STRESS],
    takesAxes: true,
    compose(properties, workspace) {
      const { energy, moduli } = chooseEnergy(properties);
      const rule = new MetalFlow(workspace, {
        gauge: chooseGauge(properties),
        hardening: new Hardening(properties),
        back: new FlowBackStress(properties, workspace),
        ...coneOf(properties),
      });
      const isSymmetric = !properties.has(ORTHOTROPIC);
      return {
        law: new MandelLaw(workspace, { energy, shear: moduli.shear, isSymmetric, rule, isVariational }),
        moduli,
      };
    },
  };
}

/** The model of Cheng and Jeremić, whose flow may be non-associated and depend on the pressure. */
export const mandelPlasticity: MaterialModel = composedModel({
  ...mandelReturn(false),
  name: 'mandel_plasticity',
  parameters: [...PARAMETERS, ...CONE_PARAMETERS],
  hasUnsymmetricTangent: () => true,
});

/** The variational update of Mosler and Bruhns 2009, and of Bleier and Mosler 2011. */
export const variationalPlasticity: MaterialModel = composedModel({
  ...mandelReturn(true),
  name: 'variational_plasticity',
  parameters: PARAMETERS,
  hasUnsymmetricTangent: (properties) => properties.number(RECALL) > 0,
});
