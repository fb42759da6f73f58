import { invert3, multiplyVector } from '../../../tensor/dense.js';
import type { FlowStress } from '../../core/flow-stress.js';

interface GursonConstants {
  readonly q1: number;
  readonly q2: number;
  readonly q3: number;
  /** f_N, s_N and ε_N of Chu and Needleman's nucleation. f_N is 0 without it. */
  readonly nucleatingFraction: number;
  readonly nucleationSpread: number;
  readonly nucleationStrain: number;
}

const MAXIMUM_ITERATIONS = 60;
const TOLERANCE = 1e-11;
/** √(2π), to the digits that WARP3D uses. */
const ROOT_TWO_PI = 2.50663;

/**
 * One backward Euler return to the Gurson–Tvergaard surface (Aravas 1987). With p = −tr σ/3,
 *
 *     Φ = (q/σ̄)² + 2 q₁ f cosh(3 q₂ p/2σ̄) − 1 − q₃ f²
 *     p = p_trial + K Δε_p,   q = q_trial − 3 G Δε_q,   f = (fₙ + Δε_p + A Δε̄)/(1 + Δε_p)
 *
 * and the unknowns Δε_p, Δε_q and Δε̄ satisfy normality, Φ = 0, and equal plastic work in solid and matrix.
 */
export class PorousReturn {
  // The caller sets these before `solve`.
  bulk = 0;
  shear = 0;
  trialPressure = 0;
  trialMises = 0;
  previousStrain = 0;
  previousPorosity = 0;
  timeStep = 0;
  temperature = 0;

  // `solve` sets these.
  /** Δε_p, Δε_q and Δε̄. */
  readonly increments = new Float64Array(3);
  pressure = 0;
  mises = 0;
  porosity = 0;
  /** dσ̄/dΔε̄ */
  modulus = 0;

  private nucleationRate = 0;
  private nucleationSlope = 0;
  private readonly residuals = new Float64Array(3);
  /** The derivatives of each residual by p, q, σ̄ and f. */
  private readonly partials = new Float64Array(12);
  /** The derivatives of each residual by the increments, with p, q, σ̄ and f held fixed. */
  private readonly direct = new Float64Array(9);
  private readonly jacobian = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  private readonly step = new Float64Array(3);
  private readonly start = new Float64Array(3);
  private readonly changes = new Float64Array(3);

  constructor(
    private readonly constants: GursonConstants,
    private readonly flow: FlowStress,
  ) {}

  yieldFunction(pressure: number, mises: number, flowStress: number, porosity: number): number {
    const { q1, q2, q3 } = this.constants;
    const voids = porosity === 0 ? 0 : 2 * q1 * porosity * Math.cosh((1.5 * q2 * pressure) / flowStress);
    return (mises / flowStress) ** 2 + voids - 1 - q3 * porosity * porosity;
  }

  /** Solves for a trial state outside the surface of the given flow stress. Returns whether it converged. */
  solve(flowStress: number): boolean {
    const yieldStrain = flowStress / (3 * this.shear);
    this.guessAtFixedPressure(flowStress);
    if (this.iterate(yieldStrain)) return true;
    this.guessRadially(flowStress);
    return this.iterate(yieldStrain);
  }

  /**
   * Whether WARP3D would leave a virgin point where it is. Its Newton iteration starts at the trial stress and stops
   * when a correction is below 10⁻⁵ yield strains, and Φ below 10⁻³ times the yield stress in the units of the deck. A
   * power law starts so steeply that the very first correction is that small, until the trial stress lies about 14 %
   * outside the surface.
   */
  staysAtTrial(yieldStress: number, young: number): boolean {
    const { increments, residuals, step } = this;
    const yieldStrain = yieldStress / young;
    increments.fill(0);
    this.evaluate(yieldStrain);
    // Far outside the surface the correction would be small again, so such a point is ruled out first.
    const excess = this.yieldFunction(this.pressure, this.mises, this.flow.stress, this.porosity);
    if (!(excess < 1 && excess <= 1e-3 * yieldStress)) return false;
    this.invertJacobian();
    multiplyVector(this.inverse, residuals, step);
    return Math.max(Math.abs(step[0]), Math.abs(step[1])) <= 1e-5 * yieldStrain;
  }

  /** Takes the end of a solved return as its trial state, so that `propagate` gives the continuum rates. */
  forgetReturn(): void {
    const { increments } = this;
    this.trialPressure = this.pressure;
    this.trialMises = this.mises;
    this.previousPorosity = this.porosity - this.nucleationRate * increments[2];
    increments.fill(0, 0, 2);
    this.evaluate(1);
    this.invertJacobian();
  }

  /**
   * Linearizes a solved return. `variation` holds changes of p_trial, q_trial, ε̄ₙ and fₙ, and gets those of
   * p, q, ε̄ and f.
   */
  propagate(variation: Float64Array): void {
    const { partials, changes, step, increments } = this;
    const dilution = 1 / (1 + increments[0]);
    const flowChange = this.flow.strainSlope * variation[2];
    const porosityChange = dilution * (variation[3] + this.nucleationSlope * increments[2] * variation[2]);
    for (let i = 0; i < 3; i++) {
      const stressPart = partials[4 * i] * variation[0] + partials[4 * i + 1] * variation[1];
      changes[i] = stressPart + partials[4 * i + 2] * flowChange + partials[4 * i + 3] * porosityChange;
    }
    multiplyVector(this.inverse, changes, step);
    variation[0] -= this.bulk * step[0];
    variation[1] += 3 * this.shear * step[1];
    variation[2] -= step[2];
    variation[3] = porosityChange - this.porosityByVolume() * step[0] - this.porosityByStrain() * step[2];
  }

  private porosityByVolume(): number {
    return (1 - this.porosity) / (1 + this.increments[0]);
  }

  private porosityByStrain(): number {
    return (this.nucleationRate + this.nucleationSlope * this.increments[2]) / (1 + this.increments[0]);
  }

  /** Keeps the trial pressure as far as the old surface reaches, and takes q from that surface. */
  private guessAtFixedPressure(flowStress: number): void {
    const { q1, q2, q3 } = this.constants;
    const f = this.previousPorosity;
    const reach = (Math.acosh(Math.max(1, (1 + q3 * f * f) / (2 * q1 * f))) * flowStress) / (1.5 * q2);
    const pressure = Math.abs(this.trialPressure) > reach ? Math.sign(this.trialPressure) * reach : this.trialPressure;
    const mises = flowStress * Math.sqrt(Math.max(0, -this.yieldFunction(pressure, 0, flowStress, f)));
    this.guessFrom(pressure, Math.min(mises, this.trialMises), flowStress);
  }

  /** Scales the trial stress back to the old surface. */
  private guessRadially(flowStress: number): void {
    let scale = 0;
    for (let half = 0.5; half > 1e-6; half /= 2) {
      const tried = scale + half;
      if (
        this.yieldFunction(tried * this.trialPressure, tried * this.trialMises, flowStress, this.previousPorosity) < 0
      )
        scale = tried;
    }
    this.guessFrom(scale * this.trialPressure, scale * this.trialMises, flowStress);
  }

  private guessFrom(pressure: number, mises: number, flowStress: number): void {
    const { increments, previousPorosity: f } = this;
    increments[0] = Math.max((pressure - this.trialPressure) / this.bulk, -0.9 * f);
    increments[1] = (this.trialMises - mises) / (3 * this.shear);
    increments[2] = (mises * increments[1] - pressure * increments[0]) / ((1 - f) * flowStress);
  }

  /** Newton's method, halving any step that does not lower the residual or that leaves the physical range. */
  private iterate(yieldStrain: number): boolean {
    const { increments, residuals, step, start } = this;
    const strainScale = yieldStrain + increments[2];
    let error = this.evaluate(strainScale);
    for (let iteration = 0; iteration < MAXIMUM_ITERATIONS && error < Number.POSITIVE_INFINITY; iteration++) {
      this.invertJacobian();
      if (error <= TOLERANCE) return true;
      multiplyVector(this.inverse, residuals, step);
      for (let i = 0; i < 3; i++) start[i] = increments[i];
      const startError = error;
      for (let length = 1; !(error < startError); length /= 2) {
        if (length < 1e-6) return false;
        for (let i = 0; i < 3; i++) increments[i] = start[i] - length * step[i];
        // Δε̄ may approach zero but not cross it, where the power law has no value.
        increments[2] = Math.max(increments[2], 0.01 * start[2]);
        error = this.evaluate(strainScale);
      }
    }
    return false;
  }

  /** Sets the state, the residuals and their derivatives from the increments. Returns the size of the residuals. */
  private evaluate(strainScale: number): number {
    const { q1, q2, q3, nucleatingFraction, nucleationSpread, nucleationStrain } = this.constants;
    const { increments, residuals, partials, direct, flow } = this;
    const volumetric = increments[0];
    const deviatoric = increments[1];
    const matrix = increments[2];
    const strain = this.previousStrain + matrix;
    flow.evaluate(strain, matrix / this.timeStep, this.temperature);
    this.modulus = flow.strainSlope + flow.rateSlope / this.timeStep;
    if (nucleatingFraction > 0) {
      const distance = (strain - nucleationStrain) / nucleationSpread;
      this.nucleationRate =
        (nucleatingFraction / (ROOT_TWO_PI * nucleationSpread)) * Math.exp(-0.5 * distance * distance);
      this.nucleationSlope = (-distance / nucleationSpread) * this.nucleationRate;
    }
    this.pressure = this.trialPressure + this.bulk * volumetric;
    this.mises = this.trialMises - 3 * this.shear * deviatoric;
    this.porosity = (this.previousPorosity + volumetric + this.nucleationRate * matrix) / (1 + volumetric);

    const f = this.porosity;
    const compliance = 1 / flow.stress;
    const p = this.pressure * compliance;
    const q = this.mises * compliance;
    const c = 1.5 * q2;
    const exponential = Math.exp(c * p);
    const cosh = 0.5 * (exponential + 1 / exponential);
    const sinh = 0.5 * (exponential - 1 / exponential);
    // Half of σ̄ ∂Φ/∂p, and its derivative by p/σ̄.
    const dilatancy = q1 * f * c * sinh;
    const dilatancySlope = q1 * f * c * c * cosh;

    residuals[0] = volumetric * q + deviatoric * dilatancy;
    partials[0] = deviatoric * dilatancySlope * compliance;
    partials[1] = volumetric * compliance;
    partials[3] = deviatoric * q1 * c * sinh;
    direct[0] = q;
    direct[1] = dilatancy;

    residuals[1] = q * q + 2 * q1 * f * cosh - 1 - q3 * f * f;
    partials[4] = 2 * dilatancy * compliance;
    partials[5] = 2 * q * compliance;
    partials[7] = 2 * (q1 * cosh - q3 * f);

    residuals[2] = (1 - f) * matrix + p * volumetric - q * deviatoric;
    partials[8] = volumetric * compliance;
    partials[9] = -deviatoric * compliance;
    partials[11] = -matrix;
    direct[6] = p;
    direct[7] = -q;
    direct[8] = 1 - f;

    // σ̄ enters only through p/σ̄ and q/σ̄.
    for (let i = 0; i < 12; i += 4) partials[i + 2] = -(p * partials[i] + q * partials[i + 1]);
    if (f < -Number.EPSILON || q < -TOLERANCE || !(flow.stress > 0)) return Number.POSITIVE_INFINITY;
    return Math.sqrt((residuals[0] ** 2 + residuals[2] ** 2) / strainScale ** 2 + residuals[1] ** 2);
  }

  private invertJacobian(): void {
    const { partials, direct, jacobian } = this;
    const byVolume = this.porosityByVolume();
    const byStrain = this.porosityByStrain();
    for (let i = 0; i < 3; i++) {
      jacobian[3 * i] = direct[3 * i] + this.bulk * partials[4 * i] + byVolume * partials[4 * i + 3];
      jacobian[3 * i + 1] = direct[3 * i + 1] - 3 * this.shear * partials[4 * i + 1];
      jacobian[3 * i + 2] = direct[3 * i + 2] + this.modulus * partials[4 * i + 2] + byStrain * partials[4 * i + 3];
    }
    invert3(jacobian, this.inverse);
  }
}
