// Montáns and Bathe 2005: von Mises plasticity in logarithmic strain, with mixed hardening and plastic spin.

import { matrix3, multiplyBy, multiplyTransposed, pushForward } from '../../../tensor/matrix.js';
import { Spectrum } from '../../../tensor/spectrum.js';
import { flagParameter, type MaterialModel, type Properties } from '../../core/declaration.js';
import type { UpdateFailure } from '../../core/point.js';
import { composedModel } from '../composed-model.js';
import { FINITE, type FiniteLaw } from '../drivers/finite.js';
import { LogarithmicLaw, PLASTIC_INVERSE, type StrainReturn } from '../drivers/logarithmic.js';
import { PrincipalLaw } from '../drivers/principal.js';
import { isotropicModuli, MODULI_PARAMETERS } from '../elasticity/moduli.js';
import { SplitLaw } from '../elasticity/strain-laws.js';
import { chooseVolumetric, LOGARITHMIC_VOLUME } from '../elasticity/volumetric.js';
import { LodeReturn } from '../integrators/lode-return.js';
import { RadialEquation, RadialReturn } from '../integrators/radial.js';
import type { Workspace } from '../workspace.js';
import { BACK_STRESS } from '../yielding/back-stress.js';
import { HARDENING_PARAMETERS, Hardening, ISOTROPIC_SHARE } from '../yielding/hardening.js';

const SPIN = flagParameter('plastic_spin');

const isKinematic = (properties: Properties): boolean => properties.number(ISOTROPIC_SHARE) < 1;

/** Turns the result of a return so that the stress keeps the principal axes of the trial (equations 56, 57 and 65). */
class PlasticSpin implements StrainReturn {
  private readonly trial = new Spectrum();
  private readonly returned = new Spectrum();
  private readonly rotation = matrix3();

  constructor(
    private readonly workspace: Workspace,
    private readonly radial: RadialReturn,
  ) {}

  update(strain: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { trial, returned, rotation, radial } = this;
    trial.decompose(strain);
    const failure = radial.update(strain, stress);
    if (failure || !this.workspace.hasYielded) return failure;
    pushForward(trial.vectors, strain, rotation);
    returned.decompose(rotation);
    multiplyTransposed(trial.vectors, returned.vectors, rotation);
    multiplyBy(rotation, trial.vectors);
    pushForward(rotation, strain, strain);
    pushForward(rotation, stress, stress);
    pushForward(rotation, radial.back.after, radial.back.after);
    return undefined;
  }
}

export const logMises: MaterialModel = composedModel<FiniteLaw>({
  name: 'log_mises',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, LOGARITHMIC_VOLUME, ...HARDENING_PARAMETERS, ISOTROPIC_SHARE, SPIN],
  variables: [PLASTIC_INVERSE, BACK_STRESS],
  variablesFor: (properties) => (isKinematic(properties) ? [PLASTIC_INVERSE, BACK_STRESS] : [PLASTIC_INVERSE]),
  hasUnsymmetricTangent: (properties) => isKinematic(properties) && properties.flag(SPIN),
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    const volumetric = chooseVolumetric(properties, LOGARITHMIC_VOLUME, moduli.bulk);
    const equation = new RadialEquation(workspace, new Hardening(properties), properties.number(ISOTROPIC_SHARE));
    if (!isKinematic(properties))
      return {
        law: new PrincipalLaw(workspace, new LodeReturn(workspace, volumetric, moduli.shear, equation)),
        moduli,
      };
    const radial = new RadialReturn(workspace, new SplitLaw(volumetric, moduli.shear), moduli.shear, equation);
    return {
      law: new LogarithmicLaw(workspace, properties.flag(SPIN) ? new PlasticSpin(workspace, radial) : radial),
      moduli,
    };
  },
});
