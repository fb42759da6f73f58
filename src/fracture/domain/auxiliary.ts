// The auxiliary fields of the interaction integrals. For K they are Williams' fields of a unit K, and for T they are
// the fields of a unit force at the tip.

import type { InteractionQuantity } from '../../results/fracture-values.js';
import type { Vector3 } from '../../tensor/vector.js';

export type Mode = 'KI' | 'KII' | 'KIII' | 'T11' | 'T13';

/** A field holds σ₁₁, σ₂₂, σ₁₂, σ₁₃, σ₂₃ and then μ ∂uᵢ/∂X₁. */
const SIZE = 8;
const ANGLE_STEP = 1e-5;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** Writes the field of a mode at r = 1. The components that the mode lacks stay zero. */
function findAngularPart(mode: Mode, kappa: number, angle: number, field: Float64Array): void {
  if (mode === 'T11' || mode === 'T13') findForcePart(mode, kappa, Math.cos(angle), Math.sin(angle), field);
  else findWilliamsPart(mode, kappa, Math.cos(angle / 2), Math.sin(angle / 2), field);
}

function findForcePart(mode: Mode, kappa: number, cos: number, sin: number, field: Float64Array): void {
  if (mode === 'T13') {
    field[3] = field[7] = -cos / (2 * Math.PI);
    field[4] = -sin / (2 * Math.PI);
    return;
  }
  const cosOfThree = cos * (4 * cos * cos - 3);
  const sinOfThree = sin * (3 - 4 * sin * sin);
  field[0] = -(cos * cos * cos) / Math.PI;
  field[1] = -(cos * sin * sin) / Math.PI;
  field[2] = -(cos * cos * sin) / Math.PI;
  field[5] = -(kappa * cos + cosOfThree) / (8 * Math.PI);
  field[6] = -(sinOfThree - kappa * sin) / (8 * Math.PI);
}

/** `c` and `s` are the cosine and the sine of θ/2. */
function findWilliamsPart(mode: Mode, kappa: number, c: number, s: number, field: Float64Array): void {
  // These are cos(θ/2) cos(3θ/2) and sin(θ/2) sin(3θ/2).
  const cc = c * c * (4 * c * c - 3);
  const ss = s * s * (3 - 4 * s * s);
  if (mode === 'KI') {
    field[0] = c * (1 - ss);
    field[1] = c * (1 + ss);
    field[2] = s * cc;
    field[5] = (c * (kappa - 1 - 2 * ss)) / 4;
    field[6] = (s * (2 * cc - kappa - 1)) / 4;
  } else if (mode === 'KII') {
    field[0] = -s * (2 + cc);
    field[1] = s * cc;
    field[2] = c * (1 - ss);
    field[5] = (-s * (kappa + 1 + 2 * cc)) / 4;
    field[6] = (c * (1 - kappa - 2 * ss)) / 4;
  } else {
    field[3] = field[7] = -s;
    field[4] = c;
  }
  for (let k = 0; k < SIZE; k++) field[k] /= ROOT_TWO_PI;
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
  /** The angular part, its derivative in θ, and room for one more field. */
  private readonly field = new Float64Array(SIZE);
  private readonly turning = new Float64Array(SIZE);
  private readonly scratch = new Float64Array(SIZE);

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
    const { field } = this;
    findAngularPart(this.mode, this.kappa, angle, field);
    const scale = this.scaleAt(radius);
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

  /**
   * Finds the derivatives at the point that was last evaluated. It uses the chain rule, with central differences in θ
   * that are good to 10 digits.
   */
  differentiate(radius: number, angle: number): void {
    const { field, turning, scratch, decay } = this;
    findAngularPart(this.mode, this.kappa, angle + ANGLE_STEP, turning);
    findAngularPart(this.mode, this.kappa, angle - ANGLE_STEP, scratch);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const scale = this.scaleAt(radius) / radius;
    for (let k = 0; k < SIZE; k++) {
      turning[k] = (turning[k] - scratch[k]) / (2 * ANGLE_STEP);
      scratch[k] = -decay * cos * field[k] - sin * turning[k];
    }
    this.writeStress(scratch, scale, this.stressSlope);
    for (let i = 0; i < 3; i++) {
      this.curvature[3 * i] = (scale * scratch[5 + i]) / this.shear;
      this.curvature[3 * i + 1] = (scale * (-decay * sin * field[5 + i] + cos * turning[5 + i])) / this.shear;
    }
  }

  private scaleAt(radius: number): number {
    return 1 / (this.decay === 1 ? radius : Math.sqrt(radius));
  }

  private writeStress(field: Float64Array, scale: number, stress: Float64Array): void {
    stress[0] = scale * field[0];
    stress[4] = scale * field[1];
    stress[1] = stress[3] = scale * field[2];
    stress[2] = stress[6] = scale * field[3];
    stress[5] = stress[7] = scale * field[4];
    stress[8] = this.isPlaneStrain ? this.poisson * (stress[0] + stress[4]) : 0;
  }
}
