import type { MaterialModel } from '../../core/declaration.js';
import { composedModel } from '../composed-model.js';
import { FINITE } from '../drivers/finite.js';
import { chooseEnergy, ENERGY_PARAMETERS, HyperelasticLaw } from '../elasticity/energies.js';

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
