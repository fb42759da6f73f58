// The auxiliary fields of the interaction integrals. For K they are Williams' fields of a unit K, and for T they are
// the fields of a unit force at the tip.

import type { InteractionQuantity } from '../../results/fracture-values.js';
import type { Vector3 } from '../../tensor/vector.js';

export type Mode = 'KI' | 'KII' | 'KIII' | 'T11' | 'T13';

/** A field holds σ₁₁, σ₂₂, σ₁₂, σ₁₃, σ₂₃ and then μ ∂uᵢ/∂X₁. */
const SIZE = 8;
const ANGLE_STEP = 1e-5;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** Returns the field of a mode at r = 1. */
function angularPart(mode: Mode, kappa: number, angle: number): number[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  if (mode === 'T13') return [0, 0, 0, cos, sin, 0, 0, cos].map((value) => -value / (2 * Math.PI));
  if (mode === 'T11') {
    const along = (kappa * cos + Math.cos(3 * angle)) / 8;
    const across = (Math.sin(3 * angle) - kappa * sin) / 8;
    return [cos ** 3, cos * sin * sin, cos * cos * sin, 0, 0, along, across, 0].map((value) => -value / Math.PI);
  }
  const [c, s, c3, s3] = [Math.cos(angle / 2), Math.sin(angle / 2), Math.cos(1.5 * angle), Math.sin(1.5 * angle)];
  const [cc, ss] = [c * c3, s * s3];
  const values =
    mode === 'KI'
      ? [c * (1 - ss), c * (1 + ss), s * cc, 0, 0, (c * (kappa - 1 - 2 * ss)) / 4, (s * (2 * cc - kappa - 1)) / 4, 0]
      : mode === 'KII'
        ? [
            -s * (2 + cc),
            s * cc,
            c * (1 - ss),
            0,
            0,
            (-s * (kappa + 1 + 2 * cc)) / 4,
            (c * (1 - kappa - 2 * ss)) / 4,
            0,
          ]
        : [0, 0, 0, -s, c, 0, 0, -s];
  return values.map((value) => value / ROOT_TWO_PI);
}

export class AuxiliaryField {
  readonly quantity: InteractionQuantity;
  /** The stress σᵃ at the last point that was evaluated, and ∂uᵃ/∂X₁ there as the first column of a gradient. */
  readonly stress = new Float64Array(9);
  readonly gradient = new Float64Array(9);
  /** The derivatives ∂σᵃ/∂X₁ and ∂²uᵃᵢ/∂X₁∂Xⱼ, which `differentiate` finds. */
  readonly stressSlope = new Float64Array(9);
  readonly curvature = new Float64Array(9);
  /** The factor that turns the interaction integral into the quantity. */
  readonly modulus: number;
  private readonly kappa: number;
  private readonly shear: number;
  /** The field is proportional to r to the power of minus this. */
  private readonly decay: number;

  constructor(
    readonly mode: Mode,
    readonly isPlaneStrain: boolean,
    young: number,
    private readonly poisson: number,
  ) {
    const isAntiPlane = mode === 'KIII' || mode === 'T13';
    this.quantity = isAntiPlane ? mode : `${mode} plane ${isPlaneStrain ? 'strain' : 'stress'}`;
    this.kappa = isPlaneStrain ? 3 - 4 * poisson : (3 - poisson) / (1 + poisson);
    this.shear = young / (2 * (1 + poisson));
    this.decay = mode.startsWith('K') ? 0.5 : 1;
    this.modulus = isAntiPlane ? this.shear : (this.decay * young) / (isPlaneStrain ? 1 - poisson ** 2 : 1);
  }

  evaluate(radius: number, angle: number): void {
    const field = angularPart(this.mode, this.kappa, angle);
    const scale = radius ** -this.decay;
    this.writeStress(field, scale, this.stress);
    for (let i = 0; i < 3; i++) this.gradient[3 * i] = (scale * field[5 + i]) / this.shear;
  }

  /**
   * Returns ∂uᵃ/∂X₁ on a crack face, where it has one component. On the flank of a blunt notch the others do not vanish,
   * but neither does the auxiliary traction, and leaving out both is the smaller error. T₁₃ has no such term.
   */
  slopeOnFace(radius: number, angle: number): Vector3 {
    const { mode, kappa, shear } = this;
    if (mode === 'T13') return [0, 0, 0];
    if (mode === 'T11') return [(kappa + 1) / (8 * Math.PI * shear * radius), 0, 0];
    const slope = (Math.cos(angle) * Math.sin(angle / 2)) / (shear * ROOT_TWO_PI * Math.sqrt(radius));
    const inPlane = ((kappa + 1) * slope) / 4;
    return mode === 'KI' ? [0, inPlane, 0] : mode === 'KII' ? [inPlane, 0, 0] : [0, 0, slope];
  }

  /** Finds the derivatives by the chain rule, with central differences in θ that are good to 10 digits. */
  differentiate(radius: number, angle: number): void {
    const [field, above, below] = [0, ANGLE_STEP, -ANGLE_STEP].map((step) =>
      angularPart(this.mode, this.kappa, angle + step),
    );
    const along = (radial: number, turning: number): number[] =>
      Array.from(
        { length: SIZE },
        (_, k) => -this.decay * radial * field[k] + (turning * (above[k] - below[k])) / (2 * ANGLE_STEP),
      );
    const slopes = [along(Math.cos(angle), -Math.sin(angle)), along(Math.sin(angle), Math.cos(angle))];
    const scale = radius ** (-this.decay - 1);
    this.writeStress(slopes[0], scale, this.stressSlope);
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 2; j++) this.curvature[3 * i + j] = (scale * slopes[j][5 + i]) / this.shear;
  }

  private writeStress([xx, yy, xy, xz, yz]: readonly number[], scale: number, stress: Float64Array): void {
    stress.set([xx, xy, xz, xy, yy, yz, xz, yz, this.isPlaneStrain ? this.poisson * (xx + yy) : 0]);
    for (let k = 0; k < 9; k++) stress[k] *= scale;
  }
}
