// Panteghini, Rubin and Bardella 2025: yield that depends on the Lode angle, in Hencky strain or in B̄e.

import { choiceParameter, type MaterialModel, numberParameter, POSITIVE } from '../../core/declaration.js';
import { composedModel } from '../composed-model.js';
import { FINITE } from '../drivers/finite.js';
import { PLASTIC_INVERSE } from '../drivers/logarithmic.js';
import { PrincipalLaw } from '../drivers/principal.js';
import { IsochoricMeasure } from '../elasticity/isochoric-measure.js';
import { isotropicModuli, MODULI_PARAMETERS } from '../elasticity/moduli.js';
import { LinearPressure } from '../elasticity/volumetric.js';
import { LodeReturn } from '../integrators/lode-return.js';
import { RadialEquation } from '../integrators/radial.js';
import { HARDENING_PARAMETERS, Hardening, hardens } from '../yielding/hardening.js';
import { LodeShape } from '../yielding/lode-shape.js';

const SCALE = numberParameter('lode_a', 1, POSITIVE);
const SHARPNESS = numberParameter('lode_b', 0.9999, {
  contains: (b) => b >= 0 && b <= 0.999999,
  requirement: 'lie between 0 and 0.999999 for a convex and smooth yield surface',
});
const SKEW = numberParameter('lode_c', 1, {
  contains: (c) => c >= 0 && c <= 2,
  requirement: 'lie between 0 and 2 for a convex yield surface',
});
const MEASURE = choiceParameter('strain_measure', ['hencky', 'isochoric_b']);

export const lodePlasticity: MaterialModel = composedModel({
  name: 'lode_plasticity',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, MEASURE, SCALE, SHARPNESS, SKEW, ...HARDENING_PARAMETERS],
  variables: [PLASTIC_INVERSE],
  // The equivalent plastic strain is not conjugate to the equivalent stress.
  hasUnsymmetricTangent: (properties) =>
    properties.choice(MEASURE) !== 'hencky' || (properties.number(SHARPNESS) > 0 && hardens(properties)),
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    const [b, c] = [properties.number(SHARPNESS), properties.number(SKEW)];
    const a = properties.has(SCALE) ? properties.number(SCALE) : 1 / new LodeShape(1, b, c).evaluate(0);
    const equation = new RadialEquation(workspace, new Hardening(properties), 1);
    const lode = new LodeReturn(
      workspace,
      new LinearPressure(moduli.bulk),
      moduli.shear,
      equation,
      new LodeShape(a, b, c),
    );
    const measure = properties.choice(MEASURE) === 'hencky' ? undefined : new IsochoricMeasure();
    return { law: new PrincipalLaw(workspace, lode, measure), moduli };
  },
});
