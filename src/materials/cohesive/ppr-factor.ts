import { PropertyError } from '../core/declaration.js';
import { findRoot } from '../core/scalar-root.js';

export interface ModeConstants {
  readonly name: 'normal' | 'shear';
  readonly energy: number;
  readonly strength: number;
  readonly shape: number;
  /** The opening at the peak traction, divided by the final opening. */
  readonly ratio: number;
}

/** One factor of the potential of Park, Paulino and Roesler (2009): Γ (1 − x/δ)^α (m/α + x/δ)^m + ⟨G − G_other⟩. */
export class PotentialFactor {
  readonly finalOpening: number;
  readonly peakOpening: number;
  /** The opening at which the factor vanishes, and with it the traction of the other mode. */
  readonly conjugateOpening: number;
  readonly initialCurvature: number;
  /** The factor and its derivative, at the opening that was last given to `evaluate`. */
  value = 0;
  derivative = 0;
  /** The derivative as it enters the traction, which differs by `slopeOffset`, and the derivative of that in turn. */
  slope = 0;
  curvature = 0;
  private readonly shape: number;
  private readonly exponent: number;
  private readonly scale: number;
  private readonly excess: number;
  private readonly slopeOffset: number;

  /** `isPotential` says that the traction is the derivative of the factor. */
  constructor({ name, energy, strength, shape, ratio }: ModeConstants, other: ModeConstants, isPotential: boolean) {
    if (!(shape * ratio ** 2 < 1))
      throw new PropertyError(`shape_${name} times the square of ratio_${name} must be less than 1`);
    const m = (shape * (shape - 1) * ratio ** 2) / (1 - shape * ratio ** 2);
    const carriesEnergy = energy > other.energy || (energy === other.energy && name === 'normal');
    this.shape = shape;
    this.exponent = m;
    this.scale = (shape / m) ** m * (carriesEnergy ? -energy : 1);
    this.excess = Math.max(energy - other.energy, 0);
    // WARP3D has the normal shape in one term of the shear traction, where the paper has the shear one.
    this.slopeOffset = m / (name === 'shear' && !isPotential ? other.shape : shape);
    this.finalOpening =
      (energy / strength) *
      shape *
      ratio *
      (1 - ratio) ** (shape - 1) *
      (shape / m + 1) *
      ((shape * ratio) / m + 1) ** (m - 1);
    this.peakOpening = ratio * this.finalOpening;
    this.initialCurvature = (-this.scale * (m / shape) ** (m - 1) * (shape + m)) / this.finalOpening ** 2;
    this.conjugateOpening =
      this.excess > 0 ? findRoot(this, 0, this.finalOpening, this.peakOpening, 1e-14 * energy) : this.finalOpening;
  }

  evaluate(opening: number): number {
    const { shape: a, exponent: m, scale, finalOpening } = this;
    const x = Math.min(opening / finalOpening, 1);
    const rest = 1 - x;
    const base = m / a + x;
    const shifted = this.slopeOffset + x;
    const decay = rest > 0 ? scale * rest ** (a - 2) : 0;
    const rise = base ** (m - 1);
    const shiftedRise = this.slopeOffset === m / a ? rise : shifted ** (m - 1);
    this.value = decay * rest * rest * rise * base + this.excess;
    // In this form no digits cancel near the origin.
    this.derivative = (-decay * rest * (a + m) * x * rise) / finalOpening;
    this.slope = this.derivative + (decay * rest * rest * m * (shiftedRise - rise)) / finalOpening;
    this.curvature =
      (decay * (m * rest * shiftedRise * (((m - 1) * rest) / shifted - a) + a * rise * ((a - 1) * base - m * rest))) /
      finalOpening ** 2;
    return this.value;
  }
}
