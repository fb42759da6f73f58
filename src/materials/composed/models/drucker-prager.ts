// Simo and Meschke 1993, section 6.2: a cone in the principal Kirchhoff stresses, with Hencky's elasticity.

import { type MaterialModel, PropertyError } from '../../core/declaration.js';
import { composedModel } from '../composed-model.js';
import { FINITE } from '../drivers/finite.js';
import { PLASTIC_INVERSE } from '../drivers/logarithmic.js';
import { PrincipalLaw } from '../drivers/principal.js';
import { isotropicModuli, MODULI_PARAMETERS } from '../elasticity/moduli.js';
import { COHESION, CONE_PARAMETERS, ConeReturn, coneOf } from '../integrators/cone-return.js';

export const druckerPrager: MaterialModel = composedModel({
  name: 'drucker_prager',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, COHESION, ...CONE_PARAMETERS],
  variables: [PLASTIC_INVERSE],
  hasUnsymmetricTangent: (properties) => coneOf(properties).friction !== coneOf(properties).dilatancy,
  compose(properties, workspace) {
    const [moduli, cone, cohesion] = [isotropicModuli(properties), coneOf(properties), properties.number(COHESION)];
    if (cohesion === 0 && cone.friction === 0) throw new PropertyError('it needs cohesion or friction');
    return { law: new PrincipalLaw(workspace, new ConeReturn(workspace, moduli, cohesion, cone)), moduli };
  },
});
