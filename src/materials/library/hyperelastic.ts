import { composedModel } from '../blocks/composed-model.js';
import { FINITE } from '../blocks/drivers/finite.js';
import { chooseEnergy, ENERGY_PARAMETERS, HyperelasticLaw } from '../blocks/elasticity/energies.js';
import type { MaterialModel } from '../declaration.js';

export const hyperelastic: MaterialModel = composedModel({
  name: 'hyperelastic',
  driver: FINITE,
  parameters: ENERGY_PARAMETERS,
  variables: [],
  takesAxes: true,
  hasUnsymmetricTangent: () => false,
  compose(properties) {
    const { energy, moduli } = chooseEnergy(properties);
    return { law: new HyperelasticLaw(energy), moduli };
  },
});
