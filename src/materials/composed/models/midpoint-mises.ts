// Jahanshahi 2015: neo-Hookean von Mises plasticity that returns at a point α within the step. α = 1 is Simo's scheme.

import { contract3, invert3, multiply3, trace3 } from '../../../tensor/dense.js';
import {
  addToDiagonal,
  combine3,
  copy3,
  determinant3,
  deviator3,
  IDENTITY,
  matrix3,
  multiplyBy,
  multiplyTransposed,
  norm3,
  pushBackward,
  pushForward,
  scale3,
  unimodular,
} from '../../../tensor/matrix.js';
import { Spectrum } from '../../../tensor/spectrum.js';
import { flagParameter, type MaterialModel, numberParameter, type Properties } from '../../core/declaration.js';
import type { UpdateFailure } from '../../core/point.js';
import { composedModel } from '../composed-model.js';
import { FINITE, type FiniteLaw } from '../drivers/finite.js';
import { unimodularMean } from '../elasticity/isochoric-measure.js';
import { isotropicModuli, MODULI_PARAMETERS, type Moduli } from '../elasticity/moduli.js';
import { chooseVolumetric, type Volumetric, volumetricParameter } from '../elasticity/volumetric.js';
import { NO_RETURN } from '../integrators/general-return.js';
import { RadialEquation } from '../integrators/radial.js';
import { matrixVariable, type Slot, type Workspace } from '../workspace.js';
import { BACK_STRESS } from '../yielding/back-stress.js';
import { HARDENING_PARAMETERS, Hardening, ISOTROPIC_SHARE } from '../yielding/hardening.js';

const MIDPOINT = numberParameter('midpoint', 1, {
  contains: (alpha) => alpha >= 0.5 && alpha <= 1,
  requirement: 'lie between 0.5 and 1',
});
const AS_PRINTED = flagParameter('as_printed');
const VOLUMETRIC = volumetricParameter('simo');
const INVERSE_METRIC = matrixVariable('inverse_plastic_metric', 'invCp', 'Inverse of the plastic metric');

/** b̄e and q̄ are kept pulled back by F̄, so that pushing them to any time is one product. */
class MidpointLaw implements FiniteLaw {
  readonly readsPrevious = true;
  private readonly alpha: number;
  private readonly isAsPrinted: boolean;
  private readonly shear: number;
  private readonly volumetric: Volumetric;
  private readonly equation: RadialEquation;
  private readonly inverseMetric: Slot;
  private readonly back: Slot;
  private readonly spectrum = new Spectrum();
  private readonly isochoric = matrix3();
  private readonly elastic = matrix3();
  private readonly spatialBack = matrix3();
  private readonly relative = matrix3();

  constructor(
    properties: Properties,
    private readonly workspace: Workspace,
    { bulk, shear }: Moduli,
  ) {
    this.alpha = properties.number(MIDPOINT);
    this.isAsPrinted = this.alpha < 1 && properties.flag(AS_PRINTED);
    this.shear = shear;
    this.volumetric = chooseVolumetric(properties, VOLUMETRIC, bulk);
    this.equation = new RadialEquation(workspace, new Hardening(properties), properties.number(ISOTROPIC_SHARE));
    this.inverseMetric = workspace.slot(INVERSE_METRIC, IDENTITY);
    this.back = workspace.slot(BACK_STRESS);
  }

  respond(gradient: Float64Array, previous: Float64Array, stress: Float64Array): UpdateFailure | undefined {
    const { isochoric, alpha, isAsPrinted } = this;
    this.interpolate(gradient, previous);
    let failure = this.returnAt(alpha, isAsPrinted ? 1 / alpha : 1);
    unimodular(gradient, isochoric);
    // Without a last return, the stress would oscillate about the surface in every step after the one that reaches it.
    if (alpha < 1 && !isAsPrinted) failure ??= this.returnAt(1, 1);
    pushForward(isochoric, this.inverseMetric.after, stress);
    deviator3(stress, stress);
    scale3(this.shear, stress, stress);
    addToDiagonal(stress, this.volumetric.pressure(Math.log(determinant3(gradient))));
    return failure;
  }

  /** Only the stretch of the step is interpolated. A mean of two F would make a strain of a rotation. */
  private interpolate(gradient: Float64Array, previous: Float64Array): void {
    const { isochoric, elastic, relative, alpha } = this;
    copy3(gradient, isochoric);
    if (alpha < 1) {
      invert3(previous, elastic);
      multiply3(gradient, elastic, relative);
      multiplyTransposed(relative, relative, elastic);
      this.spectrum.power(elastic, 0.5, isochoric);
      combine3(1 - alpha, IDENTITY, alpha, isochoric, isochoric);
      multiplyBy(isochoric, previous);
    }
    unimodular(isochoric, isochoric);
  }

  /**
   * Returns to the yield surface by equations 35 to 48. The yield condition takes αΔγ times `felt`; as printed, it
   * takes all of Δγ.
   */
  private returnAt(alpha: number, felt: number): UpdateFailure | undefined {
    const { workspace, isochoric, elastic, spatialBack, relative, shear, equation } = this;
    pushForward(isochoric, this.inverseMetric.after, elastic);
    pushForward(isochoric, this.back.after, spatialBack);
    combine3(shear, elastic, -1, spatialBack, relative);
    const ratio = trace3(relative) / (3 * shear);
    deviator3(relative, relative);
    const trial = Math.sqrt(1.5) * norm3(relative);
    if (!workspace.yields(trial - workspace.strength.after[0], trial)) return undefined;
    const increment =
      equation.solve(trial, 3 * shear * ratio * felt, ratio * felt, workspace.plasticStrain.after[0]) / alpha;
    if (Number.isNaN(increment) || ratio <= 0) return NO_RETURN;
    combine3(1, spatialBack, (ratio * equation.advance(increment)) / trial, relative, spatialBack);
    combine3(1, elastic, (-3 * ratio * increment) / trial, relative, elastic);
    deviator3(elastic, elastic);
    workspace.plasticWork +=
      increment * workspace.strength.after[0] + (1.5 * increment * contract3(spatialBack, relative)) / trial;
    addToDiagonal(elastic, unimodularMean(0.5 * contract3(elastic, elastic), determinant3(elastic)));
    pushBackward(isochoric, elastic, this.inverseMetric.after);
    pushBackward(isochoric, spatialBack, this.back.after);
    return undefined;
  }
}

export const midpointMises: MaterialModel = composedModel({
  name: 'midpoint_mises',
  driver: FINITE,
  parameters: [...MODULI_PARAMETERS, VOLUMETRIC, ...HARDENING_PARAMETERS, ISOTROPIC_SHARE, MIDPOINT, AS_PRINTED],
  variables: [INVERSE_METRIC, BACK_STRESS],
  hasUnsymmetricTangent: () => true,
  compose(properties, workspace) {
    const moduli = isotropicModuli(properties);
    return { law: new MidpointLaw(properties, workspace, moduli), moduli };
  },
  remarks(properties) {
    if (properties.number(MIDPOINT) === 1) return [];
    return properties.flag(AS_PRINTED)
      ? ['as printed, a step ends outside the yield surface by 3μ (1 - midpoint) times its strain']
      : ['with midpoint below 1, the stress swings along the yield surface in steps far beyond the yield strain'];
  },
});
